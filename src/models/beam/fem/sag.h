/* The sag of the string on the wall, by the finite elements themselves. It costs next to nothing,
 * and shows what a basis lacks. The beam is linear here, but stiffened by the tension of its
 * weight. */
#ifndef DMC_MODELS_BEAM_FEM_SAG_H
#define DMC_MODELS_BEAM_FEM_SAG_H

#include "models/beam/fem/mesh.h"

/* Less than these, in m and in Pa, is nothing to measure an error by. */
#define DMC_LEAST_SAG 1e-6
#define DMC_LEAST_STRESS 1e5

/* Row i of a symmetric matrix of bending: its entries in the columns i, i - 1, i - 2 and i - 3. */
typedef double dmc_band_row[4];

/* Vectors have the deflection and the rotation of each node, as a flexural mode has. */
typedef struct dmc_sag {
    dmc_mesh mesh;
    int length; /* of a vector */
    dmc_band_row *stiffness, *mass;
    bool found;
    double *shape[2];  /* v, which is zero in a straight hole, and w */
    double *sprung[2]; /* likewise, of a weightless string that springs straight through the wall */
    /* The largest deflection, m, and stress, Pa. Below a rod that is of bending alone, and leaves
     * the clamp's length out. */
    double deepest, stress;
    /* [elements] The mean stress of tension and the largest of bending that counts, Pa; and slope^2
     * / 2, by which the string draws back. */
    struct dmc_sag_strain {
        double tension, bending, drawing;
    } * strains;
} dmc_sag;

/* Local. The arrays live in the arena. */
dmc_status dmc_sag_solve(const dmc_input *input, dmc_arena *arena, dmc_sag *sag, dmc_error *error);

/* a' matrix b. */
double dmc_band_product(const dmc_sag *sag, dmc_band_row *matrix, const double *a, const double *b);

/* The largest deflection of two vectors, one in each plane. */
double dmc_sag_largest(const dmc_sag *sag, double *const vectors[2]);

#endif
