#include "models/beam/modal/reduce.h"

#include "models/beam/modal/tabulate.h"

static dmc_status build_in(dmc_arena *arena, const dmc_input *input,
                           const dmc_mode_request *requests, dmc_rom *model, dmc_error *error)
{
    dmc_basis basis = {.input = input};
    basis.spans = DMC_NEW(arena, dmc_span, input->model.elements);
    DMC_TRY(dmc_arena_check(arena, "the mesh", error));
    DMC_TRY(dmc_mesh_create(input, arena, &basis.mesh, error));
    DMC_TRY(dmc_modes_solve(input, &basis.mesh, requests, arena, basis.modes, error));
    basis.span_count = dmc_spans_find(input, &basis.mesh, basis.spans);

    int points;
    DMC_TRY(dmc_spans_size(input, &basis.mesh, basis.modes, basis.spans, basis.span_count, &points,
                           error));

    const int flexural = basis.modes[DMC_FLEXURAL_V].count;
    const dmc_rom_size size = {
        .modes = {basis.modes[DMC_AXIAL].count, basis.modes[DMC_TORSIONAL].count, flexural,
                  flexural},
        .nodes = basis.mesh.elements + 1,
        .points = points,
        .parts = input->part_count,
    };
    DMC_TRY(dmc_rom_allocate(model, &size, error));
    dmc_basis_tabulate(&basis, model);
    return DMC_OK;
}

static dmc_status build(const dmc_input *input, const dmc_mode_request *requests, dmc_rom *model,
                        dmc_error *error)
{
    dmc_arena arena = {0};
    *model = (dmc_rom){0};
    const dmc_status status = build_in(&arena, input, requests, model, error);
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_modal_reduce(const dmc_input *input, dmc_rom *model, dmc_error *error)
{
    const double rod_cutoff = input->model.rod_cutoff / dmc_transit_time(input);
    /* Not in torsion: a correction mode moves the bit as much as many true ones, and the bit's
     * torque, which falls with speed, would drive it into an oscillation that the string has not.
     */
    const bool corrected = input->model.static_correction;
    const int axial = input->model.axial_modes, torsional = input->model.torsional_modes;
    const int flexural = input->model.flexural_modes;
    const dmc_mode_request requests[DMC_DISTINCT_FAMILIES] = {
        {axial, rod_cutoff, axial ? "model.axial_modes" : "model.rod_cutoff", corrected},
        {torsional, rod_cutoff, torsional ? "model.torsional_modes" : "model.rod_cutoff", false},
        {flexural, input->model.flexural_cutoff,
         flexural ? "model.flexural_modes" : "model.flexural_cutoff", false},
    };
    return build(input, requests, model, error);
}

dmc_status dmc_modal_up_to(const dmc_input *input, double frequency, dmc_rom *model,
                           dmc_error *error)
{
    const dmc_mode_request all = {.cutoff = frequency, .key = "--up-to"};
    return build(input, (dmc_mode_request[]){all, all, all}, model, error);
}
