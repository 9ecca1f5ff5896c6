/* The resolved values of a well's case, in SI. A draw overwrites some of its numbers; its pointers
 * lead to the path, parts, holes and tables, which all draws share with the case. Members are
 * named as their keys. */
#ifndef DMC_WELL_INPUT_H
#define DMC_WELL_INPUT_H

#include <stdbool.h>

#include "well/operations.h"
#include "well/track_keys.h"
#include <stdint.h>

enum { DMC_MAX_PARTS = 1024, DMC_MAX_HOLES = 32, DMC_MAX_FORMATIONS = 64, DMC_WORD_SIZE = 32 };

#define DMC_MAX_STEPS 1e11

/* In each of these four, the first is replaced by another while the case is read. */
enum { DMC_AUTO, DMC_ALL_BEAM, DMC_NO_BEAM, DMC_JOINED }; /* model.beam_length */
enum { DMC_PAPER_BIT = 1, DMC_CUTTING_BIT, DMC_REGENERATIVE_BIT, DMC_NO_BIT }; /* bit.law */
enum { DMC_START_UNTWISTED = 1, DMC_START_STEADY, DMC_START_AT_REST };         /* time.start */
enum { DMC_FITTED = 1, DMC_PLAIN };                                            /* model.scheme */

enum { DMC_OBJECTIVE, DMC_PUBLISHED };                                  /* model.formulation */
enum { DMC_EXPLICIT, DMC_IMPLICIT };                                    /* time.integrator */
enum { DMC_FRICTION_SEPARATE, DMC_FRICTION_VECTOR, DMC_FRICTION_AUTO }; /* wall.friction_model */
enum { DMC_TODAY, DMC_AS_RELEASE_1 };                                   /* model.compatibility */
enum { DMC_BY_SPEED, DMC_BY_FORCE, DMC_BY_WEIGHT_ON_BIT };              /* which axial key drives */

/* The name of the one part of a uniform string. With its space, no given part can have it. */
#define DMC_WHOLE_STRING "the string"

/* part.NAME.kind, after auto */
#define DMC_PART_KINDS "pipe heavy_weight collar stabilizer motor bit casing tool"
enum {
    DMC_PIPE = 1,
    DMC_HEAVY_WEIGHT,
    DMC_COLLAR,
    DMC_STABILIZER,
    DMC_MOTOR,
    DMC_BIT,
    DMC_CASING,
    DMC_TOOL
};

/* A uniform length of tube. */
typedef struct dmc_part {
    char name[DMC_NAME_SIZE];
    int given_kind, kind; /* the second is never auto */
    double length, outer_diameter, inner_diameter;
    double density, youngs_modulus, poisson_ratio; /* negative for the string's */
    double blade_diameter;                /* a stabilizer's, along the whole part; 0 for none */
    double joint_diameter, joint_spacing; /* tool joints, the first half a spacing in; 0 for none */
    double weight;                        /* kg/m with the joints; 0 for that of the tube */
    double eccentricity;                  /* of the centre of mass; negative for the string's */
    double fill; /* the density of what is inside; negative for the mud's */
    /* Its ratings. Each is 0 if it has none; well/ratings.h fills in what the words say. */
    char grade[DMC_WORD_SIZE], wear_class[DMC_WORD_SIZE];
    double yield_strength, wall_left, makeup_torque;
    double yield_of_grade, wall_of_class;
} dmc_part;

enum { DMC_CASED = 1, DMC_OPEN }; /* hole.NAME.kind, after auto */

/* A cased or open interval, from the one above it down to `bottom`. */
typedef struct dmc_hole {
    char name[DMC_NAME_SIZE];
    int given_kind; /* hole.NAME.kind */
    bool open;
    double bottom;
    double diameter, friction; /* negative for well.diameter and wall.friction */
} dmc_hole;

/* The bit, and from `force_limit` on the rock. */
typedef struct dmc_bit {
    int law;
    double blades;
    double force_limit, force_rate, friction;
    double specific_energy, force_ratio, flat_force, flat_depth;
    double static_ratio, fade_speed, rate_exponent;
    double roughness, roughness_length;
} dmc_bit;

/* A rock, from its top down to the next one's. */
typedef struct dmc_formation {
    char name[DMC_NAME_SIZE];
    double top;
    dmc_bit rock;  /* negative for that of [bit] */
    dmc_bit above; /* [bit] as the case gives it */
} dmc_formation;

/* The set speeds over time, joined by straight lines and held beyond the ends. */
typedef struct dmc_schedule {
    int count;
    double *time, *rotation_speed, *axial_speed; /* the last may be NULL */
} dmc_schedule;

/* How much of the string is a beam. */
typedef struct dmc_extent {
    int kind;
    double length; /* if DMC_JOINED */
} dmc_extent;

typedef struct dmc_input {
    struct {
        double length; /* of all parts together */
        double outer_diameter, inner_diameter, density, youngs_modulus, poisson_ratio;
        double shear_factor, damping, damping_ratio, damping_time, tensile_strength;
        double torsion_factor; /* 0 for the shear factor */
        double eccentricity, imperfection;
    } string;
    int part_count, hole_count, formation_count;
    /* From the drive to the bit. A case without parts has one, made from [string]. */
    const dmc_part *parts;
    const dmc_hole *holes;           /* from the surface down */
    const dmc_formation *formations; /* likewise */
    const struct dmc_drawn *drawn;   /* no key: what else a draw holds; NULL in the case itself */
    struct {
        double diameter, gravity, inclination, tortuosity;
        double bit_depth;      /* 0 for the string's length */
        dmc_table_file survey; /* a dmc_path */
        int survey_unit;
        const char *name; /* or NULL */
    } well;
    struct {
        double density;
        double added_mass; /* coefficient on the displaced mud; negative for auto (confined) */
        double drag;       /* coefficient of the lateral drag */
        double flow_rate;
    } mud;
    struct {
        double speed_ratio; /* 0 for no motor */
        double rated_torque, droop;
        double stall_torque, rated_pressure; /* 0 for auto, and for none */
    } motor;
    struct {
        double linear_stiffness, cubic_stiffness, damping, friction;
        double slip_speed; /* friction rises linearly to its full value at this sliding speed */
        int friction_model;
        double static_ratio, fade_speed;
    } wall;
    dmc_bit bit; /* above the first formation; the physics asks dmc_bit_at */
    struct {
        int control; /* says which of the next three was given */
        double axial_speed, axial_force, weight_on_bit;
        double rotation_speed;
        /* A stiffness of 0 stands for `rigid`. Values derived from the pipe are filled in. */
        double torsional_stiffness, torsional_damping, inertia;
        double axial_stiffness, axial_damping, mass;
        double pipe_length, pipe_outer_diameter, pipe_inner_diameter;
        double torque_limit, hook_limit; /* 0 for none */
        double block_weight;
        bool tuning;             /* soft; the gains are filled in */
        dmc_table_file schedule; /* a dmc_schedule; the speeds above are then its last */
        bool repeat;             /* the schedule, for ever */
    } drive;
    struct {
        double speed;
        int points;
        dmc_list frictions;
    } drag;
    struct {
        double stick_slip_index, lateral_acceleration, buckling_margin, stress_ratio, rop,
            shortfall, bit_clearance, critical_speed, overpull, torque_margin, fatigue_ratio,
            slack_off, stalled_fraction, toolface_swing;
    } limits;
    struct {
        dmc_table_file record; /* a dmc_measured */
        const char *match, *windows, *columns;
        double model_error, noise;
        int particles;
        bool by_kind; /* calibrate.errors */
    } calibrate;
    struct {
        double hook_load, torque, weight_on_bit;
    } offset; /* what each sensor reads too much */
    dmc_track_keys track;
    struct {
        dmc_extent beam_length;
        double cell; /* 0 for auto */
        int scheme;
        int formulation, elements;
        bool fitted_mesh; /* `elements` is auto, and has been filled in */
        double tolerance;
        double flexural_cutoff, rod_cutoff;               /* 0 for auto */
        int flexural_modes, axial_modes, torsional_modes; /* 0 for auto */
        int quadrature_points;                            /* 0 for auto */
        bool static_correction;
        int compatibility;
    } model;
    struct {
        double duration, output_step;
        double step, smooth_step; /* 0 for auto */
        int impact_steps;         /* 0 for auto */
        double startup;           /* left out of the steady scalars; negative for auto (half) */
        int start;
        double disturbance;
        int integrator, iteration_test;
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
    int operation; /* no key: the kind of the one that this input has been put to */
    /* No keys: the place of a beam in its well, in the input that models/beam/in_well.h makes. */
    struct {
        double depth;       /* of the beam's top */
        double clamped;     /* the length below it whose bending is the clamp's doing */
        double clamp_force; /* the side force that the clamp takes from the wall */
        double cell, step;  /* the rod's, like the next */
        int64_t steps;
        /* The steady motion at the start: */
        double speed, spin, holding, bit_force, bit_torque, depth_of_cut, motor_speed, wind_up;
    } junction;
} dmc_input;

static inline bool dmc_has_rod(const dmc_input *input)
{
    return input->model.beam_length.kind >= DMC_NO_BEAM;
}

static inline bool dmc_has_beam(const dmc_input *input)
{
    return input->model.beam_length.kind != DMC_NO_BEAM;
}

static inline bool dmc_is_joined(const dmc_input *input)
{
    return input->model.beam_length.kind == DMC_JOINED;
}

#endif
