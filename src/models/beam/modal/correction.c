#include "models/beam/modal/correction.h"

#include <petscksp.h>

/* a' A b for shapes held in plain arrays. */
static PetscErrorCode product(Mat matrix, int length, const double *a, const double *b,
                              double *result)
{
    Vec left, right, work;
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, length, a, &left));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, length, b, &right));
    PetscCall(VecDuplicate(left, &work));
    PetscCall(MatMult(matrix, right, work));
    PetscCall(VecDot(left, work, result));
    PetscCall(VecDestroy(&left));
    PetscCall(VecDestroy(&right));
    return VecDestroy(&work);
}

/* The response to a unit load at one node. The shift holds the free rod, and is so far below the
 * modes that are left out that it does not change their share. */
static PetscErrorCode respond(const dmc_matrices *rod, double shift, int node, int length,
                              double *response)
{
    Mat held;
    KSP solver;
    PC factor;
    Vec load, result;
    PetscCall(MatDuplicate(rod->stiffness, MAT_COPY_VALUES, &held));
    PetscCall(MatAXPY(held, shift, rod->mass, DIFFERENT_NONZERO_PATTERN));
    PetscCall(KSPCreate(PETSC_COMM_SELF, &solver));
    PetscCall(KSPSetOperators(solver, held, held));
    PetscCall(KSPSetType(solver, KSPPREONLY));
    PetscCall(KSPGetPC(solver, &factor));
    PetscCall(PCSetType(factor, PCLU));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, length, response, &result));
    PetscCall(VecDuplicate(result, &load));
    PetscCall(VecZeroEntries(load));
    PetscCall(VecSetValue(load, node, 1, INSERT_VALUES));
    PetscCall(VecAssemblyBegin(load));
    PetscCall(VecAssemblyEnd(load));
    PetscCall(KSPSolve(solver, load, result));
    PetscCall(VecDestroy(&load));
    PetscCall(VecDestroy(&result));
    PetscCall(KSPDestroy(&solver));
    return MatDestroy(&held);
}

/* Makes the next shape orthonormal to those before it. The second pass removes the round-off of
 * the first, which cancels nearly everything. */
static PetscErrorCode append(Mat mass, dmc_modes *modes)
{
    double *shape = modes->shapes + (size_t)modes->count * modes->length, overlap;
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < modes->count; k++) {
            const double *other = modes->shapes + (size_t)k * modes->length;
            PetscCall(product(mass, modes->length, other, shape, &overlap));
            for (int i = 0; i < modes->length; i++)
                shape[i] -= overlap * other[i];
        }
    PetscCall(product(mass, modes->length, shape, shape, &overlap));
    for (int i = 0; i < modes->length; i++)
        shape[i] /= sqrt(overlap);
    modes->count++;
    return 0;
}

void dmc_modes_uncouple(dmc_modes *modes, double aa, double ab, double bb)
{
    double *a = modes->shapes + (size_t)(modes->count - 2) * modes->length, *b = a + modes->length;
    const double angle = atan2(2 * ab, bb - aa) / 2, c = cos(angle), s = sin(angle);
    for (int i = 0; i < modes->length; i++) {
        const double softer = c * a[i] - s * b[i];
        b[i] = s * a[i] + c * b[i];
        a[i] = softer;
    }
    const double spread = hypot(2 * ab, bb - aa);
    modes->stiffness[modes->count - 2] = (aa + bb - spread) / 2;
    modes->stiffness[modes->count - 1] = (aa + bb + spread) / 2;
}

PetscErrorCode dmc_modes_add_correction(const dmc_matrices *rod, double shift, dmc_modes *modes)
{
    const int ends[DMC_CORRECTION_MODES] = {0, modes->length - 1};
    for (int end = 0; end < DMC_CORRECTION_MODES; end++) {
        double *next = modes->shapes + (size_t)modes->count * modes->length;
        PetscCall(respond(rod, shift, ends[end], modes->length, next));
        PetscCall(append(rod->mass, modes));
    }
    const double *a = modes->shapes + (size_t)(modes->count - 2) * modes->length,
                 *b = a + modes->length;
    double aa, ab, bb;
    PetscCall(product(rod->stiffness, modes->length, a, a, &aa));
    PetscCall(product(rod->stiffness, modes->length, a, b, &ab));
    PetscCall(product(rod->stiffness, modes->length, b, b, &bb));
    dmc_modes_uncouple(modes, aa, ab, bb);
    return 0;
}
