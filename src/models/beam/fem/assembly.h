/* Sparse mass and stiffness matrices, on PETSC_COMM_SELF. */
#ifndef DMC_MODELS_BEAM_FEM_ASSEMBLY_H
#define DMC_MODELS_BEAM_FEM_ASSEMBLY_H

#include "models/beam/fem/mesh.h"
#include "models/beam/rom/rom.h"

#include <petscmat.h>

/* Starts as {0}; the owner calls dmc_matrices_destroy, also after a failure. */
typedef struct dmc_matrices {
    Mat stiffness, mass;
} dmc_matrices;

/* The free string, six unknowns a node, with the drive's mass and inertia on the first. */
PetscErrorCode dmc_matrices_assemble(const dmc_input *input, const dmc_mesh *mesh,
                                     dmc_matrices *whole);

/* One family's rows and columns, in rising order. Rods are free at both ends. A flexural plane is
 * clamped at the drive and pinned at the bit. */
PetscErrorCode dmc_matrices_of_family(const dmc_matrices *whole, dmc_family family,
                                      dmc_matrices *block);

void dmc_matrices_destroy(dmc_matrices *matrices);

#endif
