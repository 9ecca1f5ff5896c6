#include "models/rod/modes.h"

#include "models/common/slepc.h"

/* A mode with k half-waves is too low by (k pi / cells)^2 / 24: 2e-5 at the eighth, and 0.4 % at
 * the last. */
enum { USUAL_MODES = 8, MOST_MODES = 100, CELLS = 1000, STATION_STRIDE = 2 };

const char *const dmc_rod_family_names[DMC_ROD_FAMILIES] = {"axial", "torsional"};

typedef struct problem {
    dmc_cells cells;
    double up_to;
    dmc_rod_modes *modes;
    bool too_many;
    Mat stiffness, mass;
    Vec shape;
    EPS solver;
} problem;

/* The unknowns are the nodes below the top. */
static PetscErrorCode assemble(problem *p, bool axial)
{
    PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, CELLS, CELLS, 3, NULL, &p->stiffness));
    PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, CELLS, CELLS, 1, NULL, &p->mass));
    for (PetscInt i = 0; i < CELLS; i++) {
        const dmc_stretch *cell = &p->cells.springs[i], *node = &p->cells.nodes.stretches[i + 1];
        const double k = 1 / (axial ? cell->stretching : cell->twisting);
        const PetscInt ends[] = {i - 1, i}; /* PETSc passes over a negative index */
        PetscCall(MatSetValues(p->stiffness, 2, ends, 2, ends, (PetscScalar[]){k, -k, -k, k},
                               ADD_VALUES));
        PetscCall(MatSetValue(p->mass, i, i, axial ? node->mass : node->inertia, INSERT_VALUES));
    }
    Mat both[] = {p->stiffness, p->mass};
    for (int i = 0; i < DMC_COUNT(both); i++) {
        PetscCall(MatAssemblyBegin(both[i], MAT_FINAL_ASSEMBLY));
        PetscCall(MatAssemblyEnd(both[i], MAT_FINAL_ASSEMBLY));
    }
    return MatCreateVecs(p->mass, &p->shape, NULL);
}

static PetscErrorCode keep_mode(problem *p, int family, int k)
{
    dmc_rod_modes *modes = p->modes;
    PetscScalar squared;
    PetscReal peak;
    const PetscScalar *values;
    PetscCall(EPSGetEigenpair(p->solver, k, &squared, NULL, p->shape, NULL));
    PetscCall(VecNorm(p->shape, NORM_INFINITY, &peak));
    PetscCall(VecGetArrayRead(p->shape, &values));
    for (int i = 1; i < modes->stations; i++)
        modes->shapes[modes->count * modes->stations + i] =
            values[i * STATION_STRIDE - 1] / copysign(peak, values[0]);
    modes->families[modes->count] = family;
    modes->frequencies[modes->count++] = sqrt(squared) / (2 * M_PI);
    return VecRestoreArrayRead(p->shape, &values);
}

static PetscErrorCode solve_family(problem *p, int family)
{
    int count = USUAL_MODES;
    PetscCall(assemble(p, family == DMC_AXIAL_MODES));
    PetscCall(p->up_to > 0 ? dmc_solve_up_to(p->stiffness, p->mass, &p->solver, 0, p->up_to,
                                             MOST_MODES, &count, NULL)
                           : dmc_solve_lowest(p->stiffness, p->mass, &p->solver, 0, count, NULL));
    p->too_many |= count > MOST_MODES;
    for (int k = 0; k < count && !p->too_many; k++)
        PetscCall(keep_mode(p, family, k));
    return 0;
}

static PetscErrorCode solve_families(void *context)
{
    problem *p = context;
    PetscErrorCode code = 0;
    for (int family = 0; family < DMC_ROD_FAMILIES && !code; family++) {
        code = solve_family(p, family);
        (void)EPSDestroy(&p->solver);
        (void)VecDestroy(&p->shape);
        (void)MatDestroy(&p->stiffness);
        (void)MatDestroy(&p->mass);
    }
    return code;
}

dmc_status dmc_rod_modes_find(const dmc_input *input, double up_to, dmc_arena *arena,
                              dmc_rod_modes *modes, dmc_error *error)
{
    const int room = DMC_ROD_FAMILIES * (up_to > 0 ? MOST_MODES : USUAL_MODES),
              stations = CELLS / STATION_STRIDE + 1;
    *modes = (dmc_rod_modes){0, stations, DMC_NEW(arena, int, room), DMC_NEW(arena, double, room),
                             DMC_NEW(arena, double, (room * stations))};
    problem p = {.up_to = up_to, .modes = modes};
    DMC_TRY(dmc_cells_create(input, dmc_bit_depth(input), (dmc_rod_mesh){.count = CELLS}, arena,
                             &p.cells, error));
    DMC_TRY(dmc_with_slepc(solve_families, &p, error));
    if (p.too_many)
        return dmc_fail(
            error, DMC_BAD_INPUT,
            "--up-to: this asks for more than %d modes of a family, the limit; lower it",
            MOST_MODES);
    return DMC_OK;
}
