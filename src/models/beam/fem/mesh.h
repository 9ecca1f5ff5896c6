/* Nodes along the string. Every change of tube or of contact diameter falls on a node. */
#ifndef DMC_MODELS_BEAM_FEM_MESH_H
#define DMC_MODELS_BEAM_FEM_MESH_H

#include "base/memory.h"
#include "well/input.h"

typedef struct dmc_mesh {
    int elements;
    double *x;              /* [elements + 1] */
    double *contact_radius; /* [elements + 1] */
    int *part;              /* [elements] equal neighbouring parts all count as the first */
} dmc_mesh;

/* The arrays live in the arena. */
dmc_status dmc_mesh_create(const dmc_input *input, dmc_arena *arena, dmc_mesh *mesh,
                           dmc_error *error);

/* Whether two parts have the same stiffness and mass. */
bool dmc_same_tube(const dmc_part *a, const dmc_part *b);

#endif
