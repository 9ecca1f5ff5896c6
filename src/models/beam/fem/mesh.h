/* Nodes along the string. Every change of tube or of contact diameter falls on a node. */
#ifndef DMC_MODELS_BEAM_FEM_MESH_H
#define DMC_MODELS_BEAM_FEM_MESH_H

#include "base/memory.h"
#include "well/path.h"

#include <math.h>

typedef struct dmc_mesh {
    int elements;
    double *x;              /* [elements + 1] */
    double *contact_radius; /* [elements + 1] */
    int *part;              /* [elements] equal neighbouring parts all count as the first */
    dmc_lie *lie;           /* [elements] */
} dmc_mesh;

/* Of f L / c_L: the paper's, with which an automatic basis starts. */
#define DMC_USUAL_ROD_CUTOFF 4.0

/* Below a rod, the shortest half-wave need be no shorter than a cell, nor than six elements. */
static inline double dmc_rod_cutoff(const dmc_input *input)
{
    if (input->model.rod_cutoff > 0)
        return input->model.rod_cutoff;
    if (input->junction.cell == 0)
        return DMC_USUAL_ROD_CUTOFF;
    return fmax(
        fmin(input->string.length / (2 * input->junction.cell), input->model.elements / 12.0),
        1.25);
}

/* The length over which a part sags from a clamp to a wall `gap` below it; infinite without weight.
 */
double dmc_part_sag_length(const dmc_input *input, const dmc_part *part, double inclination,
                           double gap);

/* The shortest length over which the string sags from a support to the wall, and the shortest
 * half-wave of bending at `frequency`, Hz; m. */
double dmc_sag_length(const dmc_input *input);
double dmc_half_wave(const dmc_input *input, double frequency);

/* The elements that model.tolerance and the modes ask for. */
int dmc_mesh_fit(const dmc_input *input);

/* The arrays live in the arena. */
dmc_status dmc_mesh_create(const dmc_input *input, dmc_arena *arena, dmc_mesh *mesh,
                           dmc_error *error);

/* Whether two parts have the same stiffness and mass. */
bool dmc_same_tube(const dmc_part *a, const dmc_part *b);

#endif
