#include "models/rod/verify/harness.h"

#include "engine/list.h"
#include "laws/span.h"
#include "models/rod/rod.h"

#include <string.h>

static dmc_status read_survey(void *survey, const char *path, dmc_file *file, dmc_error *error)
{
    *file = (dmc_file){strdup(survey), strlen(survey)};
    return file->bytes ? DMC_OK : dmc_fail(error, DMC_FAILED, "not enough memory for %s", path);
}

dmc_status dmc_rod_open(dmc_rod_harness *harness, const char *text, const char *survey,
                        dmc_error *error)
{
    dmc_rod_close(harness);
    const dmc_case_source source = {&dmc_models_schema, "verify", text, .read = read_survey,
                                    .context = (void *)survey};
    DMC_TRY(dmc_case_read(&source, &harness->source, error));
    harness->input = harness->source->input;
    harness->times = dmc_output_count(harness->input);
    const dmc_job job = {.comm = MPI_COMM_SELF, .source = harness->source};
    void *state = NULL;
    const dmc_status status = dmc_rod_model.create(
        &job, &(dmc_setup){harness->input, harness->input, .at_rest = true}, &state, error);
    harness->rod = state;
    return status;
}

void dmc_rod_close(dmc_rod_harness *harness)
{
    if (harness->rod)
        dmc_rod_model.destroy(harness->rod);
    dmc_case_free(harness->source);
    dmc_arena_free(&harness->arena);
    *harness = (dmc_rod_harness){0};
}

const double *dmc_rod_channel(const dmc_rod_harness *harness, int channel)
{
    return harness->outcome.channels +
           (dmc_is_joined(harness->input) ? channel : dmc_rod_channel_index(channel)) *
               harness->times;
}

/* The energies and the losses are written apart from the forces. A loss counts by its size, so a
 * force that fed the motion would break the balance rather than enter it. */
static void keep_balance(dmc_rod_watcher *watcher, const dmc_rod_view *view)
{
    dmc_rod_harness *harness = (dmc_rod_harness *)watcher;
    dmc_rod_balance *sum = &harness->balance;
    const dmc_input *input = harness->input;
    const int last = view->cells->count,
              ends = (view->output == harness->times - 1) - (view->output == 0);
    const double dt = input->time.output_step / (ends ? 2 : 1), *v = view->velocity,
                 *spin = view->spin;
    sum->drive += dt * (dmc_rod_channel(harness, DMC_DRIVE_FORCE)[view->output] * v[0] +
                        dmc_rod_channel(harness, DMC_DRIVE_TORQUE)[view->output] * spin[0]);
    sum->stored += ends * input->drive.inertia * spin[0] * spin[0] / 2;
    sum->drive -= dt * view->bit_torque * view->motor_speed;
    sum->bit += dt * (fabs(view->bit_torque * (spin[last] + view->motor_speed)) -
                      view->bit_force * v[last]);
    for (int i = 0; i <= last; i++) {
        const dmc_stretch *node = &view->cells->nodes.stretches[i];
        const double twice_kinetic = node->mass * v[i] * v[i] + node->inertia * spin[i] * spin[i];
        const double sliding = hypot(v[i], node->radius * spin[i]);
        const double tension =
            (view->tension[i > 0 ? i - 1 : 0] + (i < last ? view->tension[i] : view->bit_force)) /
            2;
        const span rubbing = span_of(node);
        sum->stored += ends * twice_kinetic / 2 - dt * node->weight_along * v[i];
        sum->damping += dt * input->string.damping * twice_kinetic;
        sum->friction +=
            dt * node->friction * side_force(&rubbing, tension, &(double){0}) * sliding *
            (1 + (input->wall.static_ratio - 1) * exp(-sliding / input->wall.fade_speed));
    }
    for (int i = 0; i < last; i++) {
        const dmc_stretch *cell = &view->cells->springs[i];
        sum->stored += ends *
                       (pow(view->tension[i], 2) * cell->stretching +
                        pow(view->torque[i], 2) * cell->twisting) /
                       2;
        sum->damping += dt * input->string.damping_time *
                        (pow(v[i + 1] - v[i], 2) / cell->stretching +
                         pow(spin[i + 1] - spin[i], 2) / cell->twisting);
    }
}

dmc_status dmc_rod_prepare(dmc_rod_harness *harness, dmc_error *error)
{
    harness->watcher.see = keep_balance;
    harness->balance = (dmc_rod_balance){0};
    harness->outcome =
        (dmc_outcome){.channels = DMC_NEW(&harness->arena, double, DMC_CHANNELS * harness->times),
                      .trace = harness};
    return dmc_arena_check(&harness->arena, "a check", error);
}

dmc_status dmc_rod_solve(dmc_rod_harness *harness, dmc_error *error)
{
    DMC_TRY(dmc_rod_prepare(harness, error));
    return harness->rod->kernel->integrate(harness->rod, 1, harness->input, NULL, &harness->outcome,
                                           NULL, &harness->arena, error);
}
