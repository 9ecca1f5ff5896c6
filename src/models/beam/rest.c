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
    for (int node = 0; node <= sag.mesh.elements; node++) {
        const dmc_displacement at = dmc_rom_at(model, sag.mesh.x[node], rest->q);
        off = fmax(off, hypot(at.v - sag.shape[0][2 * node], at.w - sag.shape[1][2 * node]));
    }
    rest->sag_error = sag.found ? off / fmax(sag.deepest, DMC_LEAST_SAG) : NAN;
    double stress = model->size.joined ? 0 : rest->stress;
    for (int i = 0; i < DMC_GROUP * model->size.points; i++)
        stress = fmax(stress, rest->bending[i]);
    rest->stress_error =
        sag.found ? fabs(stress - sag.stress) / fmax(sag.stress, DMC_LEAST_STRESS) : NAN;
    return DMC_OK;
}

static dmc_status refuse_unless(bool found, dmc_error *error)
{
    return found ? DMC_OK
                 : dmc_fail(
                       error, DMC_FAILED,
                       "found no static equilibrium: the string may buckle under its own weight, "
                       "or the wall be too soft to carry it");
}

void dmc_rest_guess(const dmc_rom *model, const dmc_choice *choice, double *q)
{
    for (int plane = 0; plane < 2; plane++)
        memcpy(q + model->first[DMC_FLEXURAL_V + plane], choice->sag[plane],
               (size_t)model->size.modes[DMC_FLEXURAL_W] * sizeof(double));
}

dmc_status dmc_rest_find(const dmc_rom *model, const dmc_input *input, const dmc_choice *choice,
                         const dmc_poll *poll, dmc_arena *arena, dmc_rest *rest, dmc_error *error)
{
    double *guess = DMC_NEW(arena, double, model->modes),
           *still = DMC_NEW(arena, double, model->modes),
           *force = DMC_NEW(arena, double, model->modes);
    rest->q = DMC_NEW(arena, double, model->modes);
    rest->wall_force = DMC_NEW(arena, double, model->size.nodes);
    rest->bending = DMC_NEW(arena, double, DMC_GROUP * model->size.points);
    dmc_forces *forces;
    DMC_TRY(dmc_forces_create(model, input, arena, &forces, error));
    dmc_rest_guess(model, choice, guess);
    dmc_statics problem = {model, input, dmc_equilibrium_as_released(model, input) ? NULL : guess,
                           .poll = poll};
    bool found;
    DMC_TRY(dmc_equilibrium_solve(&problem, rest->q, &found, error));
    DMC_TRY(refuse_unless(found, error));
    rest->stress = dmc_forces_stress(forces, rest->q, rest->bending);
    dmc_arena scratch = {0};
    const dmc_status status = measure_errors(model, input, &scratch, rest, error);
    dmc_arena_free(&scratch);
    DMC_TRY(status);
    if (model->size.joined) {
        memcpy(guess, rest->q, (size_t)model->modes * sizeof(double));
        DMC_TRY(dmc_equilibrium_at_start(&problem, rest->q, &found, error));
        DMC_TRY(refuse_unless(found, error));
        rest->weight_on_bit = problem.weight_on_bit;
        rest->stress = dmc_forces_stress(forces, rest->q, rest->bending);
    }
    dmc_forces_wall(forces, rest->q, still, force, rest->wall_force);
    return DMC_OK;
}
