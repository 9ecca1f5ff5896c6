/* The resolved values of a case, in SI. Plain data without pointers: a realization is a copy of
 * the nominal input with its random keys overwritten. Members are named as their keys. */
#ifndef DMC_WELL_INPUT_H
#define DMC_WELL_INPUT_H

#include <stdbool.h>

#include "case/keys.h"
#include <stdint.h>

enum { DMC_MAX_PARTS = 1024 };

enum { DMC_OBJECTIVE, DMC_PUBLISHED };                     /* model.formulation */
enum { DMC_EXPLICIT, DMC_IMPLICIT };                       /* time.integrator */
enum { DMC_FRICTION_SEPARATE, DMC_FRICTION_VECTOR };       /* wall.friction_model */
enum { DMC_BY_SPEED, DMC_BY_FORCE, DMC_BY_WEIGHT_ON_BIT }; /* which axial key drives */

/* The name of the one part of a uniform string. With its space, no given part can have it. */
#define DMC_WHOLE_STRING "the string"

/* A uniform length of tube. */
typedef struct dmc_part {
    char name[DMC_NAME_SIZE];
    double length, outer_diameter, inner_diameter;
    double density, youngs_modulus, poisson_ratio;
    double blade_diameter;                /* a stabilizer's, along the whole part; 0 for none */
    double joint_diameter, joint_spacing; /* tool joints, the first half a spacing in; 0 for none */
    double weight;                        /* kg/m with the joints; 0 for that of the tube */
} dmc_part;

typedef struct dmc_input {
    struct {
        double length; /* of all parts together */
        double outer_diameter, inner_diameter, density, youngs_modulus, poisson_ratio;
        double shear_factor, damping, damping_ratio, tensile_strength;
    } string;
    /* From the drive to the bit. A case without parts has one, made from [string]. */
    int part_count;
    dmc_part parts[DMC_MAX_PARTS];
    struct {
        double diameter, gravity, inclination;
    } well;
    struct {
        double density;
        double added_mass; /* coefficient on the displaced mud; negative for auto (confined) */
        double drag;       /* coefficient of the lateral drag */
    } mud;
    struct {
        double linear_stiffness, cubic_stiffness, damping, friction;
        double slip_speed; /* friction rises linearly to its full value at this sliding speed */
        int friction_model;
    } wall;
    struct {
        double force_limit, force_rate, friction;
    } bit;
    struct {
        int control; /* says which of the next three was given */
        double axial_speed, axial_force, weight_on_bit;
        double rotation_speed;
        /* A stiffness of 0 stands for `rigid`. Values derived from the pipe are filled in. */
        double torsional_stiffness, torsional_damping, inertia;
        double axial_stiffness, axial_damping, mass;
        double pipe_length, pipe_outer_diameter, pipe_inner_diameter;
    } drive;
    struct {
        int formulation, elements;
        double flexural_cutoff, rod_cutoff;
        int flexural_modes, axial_modes, torsional_modes; /* 0 for auto */
        int quadrature_points;                            /* 0 for auto */
        bool static_correction;
    } model;
    struct {
        double duration, output_step;
        double step, smooth_step; /* 0 for auto */
        double startup;           /* left out of the steady scalars; negative for auto (half) */
        int integrator;
        double numerical_damping, iteration_tolerance; /* implicit only */
        int refinements;                               /* implicit only: most halvings of a step */
    } time;

    struct {

        double sensor; /* x of the lateral acceleration and whirl; negative for auto (middle) */
        double shape_step;
        dmc_list probes;
    } output;
    struct {
        int control; /* the key on the first axis, which may differ from the drive's */
    } map;
} dmc_input;

#endif
