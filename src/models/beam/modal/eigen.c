#include "models/beam/modal/eigen.h"

#include "models/beam/modal/correction.h"
#include "models/common/slepc.h"

static const char *const family_names[DMC_DISTINCT_FAMILIES] = {"axial", "torsional", "flexural"};

typedef struct problem {
    const dmc_input *input;
    const dmc_mesh *mesh;
    const dmc_mode_request *requests;
    const dmc_poll *poll;
    dmc_arena *arena;
    dmc_modes *modes;
    dmc_status status; /* of anything but PETSc */
    dmc_error *error;
    dmc_matrices whole, block;
    EPS solver;
} problem;

/* A squared angular frequency well below the first elastic one of either rod family. */
static double rod_shift(const dmc_input *input)
{
    const dmc_section section = dmc_part_section(input, &input->parts[0]);
    return 0.01 * section.shear / section.density / pow(input->string.length, 2);
}

/* Writes a shape at unit modal mass, positive next to the drive. */
static PetscErrorCode normalise(Mat mass, Vec shape)
{
    Vec work;
    PetscScalar modal_mass, first;
    const PetscInt zero = 0;
    PetscCall(VecDuplicate(shape, &work));
    PetscCall(MatMult(mass, shape, work));
    PetscCall(VecDot(shape, work, &modal_mass));
    PetscCall(VecGetValues(shape, 1, &zero, &first));
    PetscCall(VecScale(shape, copysign(1 / sqrt(modal_mass), first)));
    return VecDestroy(&work);
}

static PetscErrorCode read_mode(problem *p, dmc_family family, int k, int size)
{
    dmc_modes *modes = &p->modes[family];
    const bool rod = family != DMC_FLEXURAL_V;
    /* Bending has no unknowns at the clamped node. */
    double *values = modes->shapes + (size_t)k * modes->length + (rod ? 0 : 2);
    Vec shape;
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, values, &shape));
    if (rod && k == 0) /* exactly rigid: it turns without bound and must strain nothing */
        PetscCall(VecSet(shape, 1));
    else
        PetscCall(EPSGetEigenpair(p->solver, k, &modes->stiffness[k], NULL, shape, NULL));
    PetscCall(normalise(p->block.mass, shape));
    PetscCall(VecDestroy(&shape));
    if (!rod) { /* nor a deflection at the pinned one */
        values[size] = values[size - 1];
        values[size - 1] = 0;
    }
    return 0;
}

static void refuse(problem *p, dmc_family family, int most)
{
    const char *key = p->requests[family].key;
    if (most == DMC_MAX_FAMILY_MODES)
        p->status = dmc_fail(p->error, DMC_BAD_INPUT,
                             "%s: this asks for more than %d %s modes, the limit; lower it", key,
                             most, family_names[family]);
    else
        p->status = dmc_fail(p->error, DMC_BAD_INPUT,
                             "%s: %d elements have room for only %d %s modes; "
                             "lower it or raise model.elements",
                             key, p->mesh->elements, most, family_names[family]);
}

static PetscErrorCode solve_family(problem *p, dmc_family family)
{
    const dmc_mode_request *request = &p->requests[family];
    const bool rod = family != DMC_FLEXURAL_V;
    const double shift = rod ? rod_shift(p->input) : 0;
    const int extra = request->static_correction ? DMC_CORRECTION_MODES : 0;
    PetscInt size;
    dmc_matrices_destroy(&p->block);
    PetscCall(dmc_matrices_of_family(&p->whole, family, &p->block));
    PetscCall(MatGetSize(p->block.mass, &size, NULL));

    const int most = (int)PetscMin(size - extra, DMC_MAX_FAMILY_MODES);
    int count = request->count;
    if (count == 0)
        PetscCall(dmc_solve_up_to(p->block.stiffness, p->block.mass, &p->solver, shift,
                                  request->cutoff, most, &count, p->poll));
    else if (count <= most)
        PetscCall(
            dmc_solve_lowest(p->block.stiffness, p->block.mass, &p->solver, shift, count, p->poll));
    if (count > most) {
        refuse(p, family, most);
        return 0;
    }

    dmc_modes *modes = &p->modes[family];
    *modes = (dmc_modes){.count = count, .length = (rod ? 1 : 2) * (p->mesh->elements + 1)};
    modes->stiffness = DMC_NEW(p->arena, double, count + DMC_CORRECTION_MODES);
    modes->shapes =
        DMC_NEW(p->arena, double, (size_t)(count + DMC_CORRECTION_MODES) * modes->length);
    p->status = dmc_arena_check(p->arena, "the mode shapes", p->error);
    if (p->status != DMC_OK)
        return 0;
    for (int k = 0; k < count; k++)
        PetscCall(read_mode(p, family, k, (int)size));
    return extra ? dmc_modes_add_correction(&p->block, shift, modes) : 0;
}

static PetscErrorCode solve_families(void *context)
{
    problem *p = context;
    PetscErrorCode code = dmc_matrices_assemble(p->input, p->mesh, &p->whole);
    for (int family = 0; family < DMC_DISTINCT_FAMILIES && !code && p->status == DMC_OK; family++)
        code = solve_family(p, (dmc_family)family);
    (void)EPSDestroy(&p->solver);
    dmc_matrices_destroy(&p->block);
    dmc_matrices_destroy(&p->whole);
    return code;
}

dmc_status dmc_modes_solve(const dmc_input *input, const dmc_mesh *mesh,
                           const dmc_mode_request requests[DMC_DISTINCT_FAMILIES],
                           const dmc_poll *poll, dmc_arena *arena,
                           dmc_modes modes[DMC_DISTINCT_FAMILIES], dmc_error *error)
{
    problem p = {.input = input,
                 .mesh = mesh,
                 .requests = requests,
                 .poll = poll,
                 .arena = arena,
                 .modes = modes,
                 .error = error};
    const dmc_status status = dmc_with_slepc(solve_families, &p, error);
    DMC_TRY(dmc_poll_at(poll, 0.4, error)); /* which is why it failed, if it was stopped */
    return status == DMC_OK ? p.status : status;
}
