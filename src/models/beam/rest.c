#include "models/beam/rest.h"

#include "models/beam/fem/sag.h"
#include "models/beam/modal/equilibrium.h"
#include "models/beam/rom/forces.h"

#include <string.h>

void dmc_spread_wall(dmc_input *input, double factor)
{
    input->wall.linear_stiffness /= factor;
    input->wall.cubic_stiffness /= factor;
    input->wall.damping /= factor;
}

static dmc_status measure_errors(const dmc_rom *model, const dmc_input *input, dmc_arena *arena,
                                 dmc_rest *rest, dmc_error *error)
{
    dmc_input *fine = DMC_NEW(arena, dmc_input, 1);
    DMC_TRY(dmc_arena_check(arena, "the sag", error));
    *fine = *input;
    fine->model.fitted_mesh = true;
    fine->model.elements = (int)fmax(2 * dmc_mesh_fit(input), input->model.elements);
    dmc_spread_wall(fine, (double)fine->model.elements / input->model.elements);
    dmc_sag sag;
    DMC_TRY(dmc_sag_solve(fine, arena, &sag, error));
    double off = 0;
    for (int node = 0; node <= sag.mesh.elements; node++)
        off = fmax(off, fabs(dmc_rom_at(model, sag.mesh.x[node], rest->q).w - sag.shape[2 * node]));
    rest->sag_error = sag.found ? off / fmax(sag.deepest, DMC_LEAST_SAG) : NAN;
    rest->stress_error =
        sag.found ? fabs(rest->stress - sag.stress) / fmax(sag.stress, DMC_LEAST_STRESS) : NAN;
    return DMC_OK;
}

dmc_status dmc_rest_find(const dmc_rom *model, const dmc_input *input, const dmc_choice *choice,
                         const dmc_poll *poll, dmc_arena *arena, dmc_rest *rest, dmc_error *error)
{
    double *guess = DMC_NEW(arena, double, model->modes),
           *still = DMC_NEW(arena, double, model->modes),
           *force = DMC_NEW(arena, double, model->modes);
    rest->q = DMC_NEW(arena, double, model->modes);
    rest->wall_force = DMC_NEW(arena, double, model->size.nodes);
    dmc_forces *forces;
    DMC_TRY(dmc_forces_create(model, input, arena, &forces, error));
    memcpy(guess + model->first[DMC_FLEXURAL_W], choice->sag,
           (size_t)model->size.modes[DMC_FLEXURAL_W] * sizeof(double));
    const dmc_statics problem = {
        model, input, dmc_equilibrium_as_released(model, input) ? NULL : guess, .poll = poll};
    bool found;
    DMC_TRY(dmc_equilibrium_solve(&problem, rest->q, &found, error));
    if (!found)
        return dmc_fail(error, DMC_FAILED,
                        "found no static equilibrium: the string may buckle under its own weight, "
                        "or the wall be too soft to carry it");
    dmc_forces_wall(forces, rest->q, still, force, rest->wall_force);
    rest->stress = dmc_forces_stress(forces, rest->q);
    dmc_arena scratch = {0};
    const dmc_status status = measure_errors(model, input, &scratch, rest, error);
    dmc_arena_free(&scratch);
    return status;
}
