#include "models/beam/fem/assembly.h"

#include "models/beam/fem/element.h"

static PetscErrorCode create(PetscInt size, Mat *matrix)
{
    /* An unknown meets at most two of each of three nodes. */
    PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, size, size, 6, NULL, matrix));
    return MatSetOption(*matrix, MAT_IGNORE_ZERO_ENTRIES, PETSC_TRUE);
}

static PetscErrorCode add_element(Mat matrix, int index, const dmc_element_matrix *values)
{
    PetscInt rows[DMC_ELEMENT_UNKNOWNS];
    for (int i = 0; i < DMC_ELEMENT_UNKNOWNS; i++)
        rows[i] = DMC_NODE_UNKNOWNS * index + i;
    return MatSetValues(matrix, DMC_ELEMENT_UNKNOWNS, rows, DMC_ELEMENT_UNKNOWNS, rows,
                        &values->at[0][0], ADD_VALUES);
}

static PetscErrorCode finish(Mat matrix)
{
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

PetscErrorCode dmc_matrices_assemble(const dmc_input *input, const dmc_mesh *mesh,
                                     dmc_matrices *whole)
{
    PetscCall(create(DMC_NODE_UNKNOWNS * (mesh->elements + 1), &whole->stiffness));
    PetscCall(create(DMC_NODE_UNKNOWNS * (mesh->elements + 1), &whole->mass));
    for (int index = 0; index < mesh->elements; index++) {
        const dmc_element element = dmc_element_of(input, mesh, index);
        dmc_element_matrix stiffness, mass;
        dmc_element_matrices(&element, &stiffness, &mass);
        if (index == 0) {
            mass.at[DMC_U][DMC_U] += input->drive.mass;
            mass.at[DMC_THETA_X][DMC_THETA_X] += input->drive.inertia;
        }
        PetscCall(add_element(whole->stiffness, index, &stiffness));
        PetscCall(add_element(whole->mass, index, &mass));
    }
    PetscCall(finish(whole->stiffness));
    return finish(whole->mass);
}

static PetscErrorCode select_unknowns(PetscInt nodes, dmc_family family, IS *unknowns)
{
    if (family == DMC_AXIAL || family == DMC_TORSIONAL)
        return ISCreateStride(PETSC_COMM_SELF, nodes, family == DMC_AXIAL ? DMC_U : DMC_THETA_X,
                              DMC_NODE_UNKNOWNS, unknowns);
    const bool lateral = family == DMC_FLEXURAL_V;
    PetscInt *list, count = 0;
    PetscCall(PetscMalloc1(2 * nodes, &list));
    for (PetscInt node = 1; node < nodes; node++) {
        if (node < nodes - 1)
            list[count++] = DMC_NODE_UNKNOWNS * node + (lateral ? DMC_V : DMC_W);
        list[count++] = DMC_NODE_UNKNOWNS * node + (lateral ? DMC_THETA_Z : DMC_THETA_Y);
    }
    return ISCreateGeneral(PETSC_COMM_SELF, count, list, PETSC_OWN_POINTER, unknowns);
}

PetscErrorCode dmc_matrices_of_family(const dmc_matrices *whole, dmc_family family,
                                      dmc_matrices *block)
{
    PetscInt size;
    IS rows;
    PetscCall(MatGetSize(whole->mass, &size, NULL));
    PetscCall(select_unknowns(size / DMC_NODE_UNKNOWNS, family, &rows));
    PetscCall(
        MatCreateSubMatrix(whole->stiffness, rows, rows, MAT_INITIAL_MATRIX, &block->stiffness));
    PetscCall(MatCreateSubMatrix(whole->mass, rows, rows, MAT_INITIAL_MATRIX, &block->mass));
    return ISDestroy(&rows);
}

void dmc_matrices_destroy(dmc_matrices *matrices)
{
    (void)MatDestroy(&matrices->stiffness);
    (void)MatDestroy(&matrices->mass);
}
