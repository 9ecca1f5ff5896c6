/* The two-node Timoshenko element. */
#ifndef DMC_MODELS_BEAM_FEM_ELEMENT_H
#define DMC_MODELS_BEAM_FEM_ELEMENT_H

#include "models/beam/fem/mesh.h"
#include "well/derived.h"

/* The unknowns of a node, in order. */
enum { DMC_U, DMC_V, DMC_W, DMC_THETA_X, DMC_THETA_Y, DMC_THETA_Z, DMC_NODE_UNKNOWNS };
enum { DMC_ELEMENT_UNKNOWNS = 2 * DMC_NODE_UNKNOWNS };

typedef struct dmc_element {
    dmc_section section;
    double twisting;   /* the modulus in torsion, Pa */
    double spinning;   /* dmc_inertia_ratio */
    double added_mass; /* kg/m, on v and w */
    double length;
} dmc_element;

dmc_element dmc_element_of(const dmc_input *input, const dmc_mesh *mesh, int index);

/* Bending in one plane, as weights on (deflection, rotation) of the left node, then the right. */
typedef struct dmc_bending {
    double deflection[4], slope[4], rotation[4], curvature[4];
} dmc_bending;

/* The interdependent cubic and quadratic, which do not lock, at t = x / length. */
dmc_bending dmc_element_bending(const dmc_element *element, double t);

typedef struct dmc_element_matrix {
    double at[DMC_ELEMENT_UNKNOWNS][DMC_ELEMENT_UNKNOWNS];
} dmc_element_matrix;

void dmc_element_matrices(const dmc_element *element, dmc_element_matrix *stiffness,
                          dmc_element_matrix *mass);

/* A Gauss rule on [0, 1] that is exact for products of the element's shapes. */
enum { DMC_ELEMENT_POINTS = 4 };
extern const double dmc_element_abscissas[DMC_ELEMENT_POINTS];
extern const double dmc_element_weights[DMC_ELEMENT_POINTS];

#endif
