#include "models/beam/modal/reduce.h"

static dmc_status tabulate(dmc_basis *basis, dmc_arena *arena, dmc_rom *model, dmc_error *error)
{
    const dmc_input *input = basis->input;
    basis->spans = DMC_NEW(arena, dmc_span, input->model.elements);
    DMC_TRY(dmc_arena_check(arena, "the mesh", error));
    basis->span_count = dmc_spans_find(input, &basis->mesh, basis->spans);

    int points;
    DMC_TRY(dmc_spans_size(input, &basis->mesh, basis->modes, basis->spans, basis->span_count,
                           &points, error));

    const int flexural = basis->modes[DMC_FLEXURAL_V].count;
    const dmc_rom_size size = {
        .modes = {basis->modes[DMC_AXIAL].count, basis->modes[DMC_TORSIONAL].count, flexural,
                  flexural},
        .nodes = basis->mesh.elements + 1,
        .points = points,
        .parts = input->part_count,
        .joined = dmc_is_joined(input),
        .surveyed = input->well.survey.table != NULL,
        .clamped = input->junction.clamped,
        .density = input->string.density,
    };
    DMC_TRY(dmc_rom_allocate(model, &size, error));
    dmc_basis_tabulate(basis, model);
    return DMC_OK;
}

dmc_status dmc_modal_reduce(const dmc_input *input, double fastest, const dmc_poll *poll,
                            dmc_rom *model, dmc_choice *choice, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_basis basis = {.input = input};
    *model = (dmc_rom){0};
    dmc_status status = dmc_basis_choose(&basis, fastest, poll, &arena, choice, error);
    if (status == DMC_OK)
        status = tabulate(&basis, &arena, model, error);
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_modal_up_to(const dmc_input *input, double frequency, dmc_rom *model,
                           dmc_error *error)
{
    const dmc_mode_request all = {.cutoff = frequency, .key = "--up-to"};
    dmc_arena arena = {0};
    dmc_basis basis = {.input = input};
    *model = (dmc_rom){0};
    dmc_status status = dmc_mesh_create(input, &arena, &basis.mesh, error);
    if (status == DMC_OK)
        status = dmc_modes_solve(input, &basis.mesh, (dmc_mode_request[]){all, all, all}, NULL,
                                 &arena, basis.modes, error);
    if (status == DMC_OK)
        status = tabulate(&basis, &arena, model, error);
    dmc_arena_free(&arena);
    return status;
}
