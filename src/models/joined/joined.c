#include "models/joined/joined.h"

#include "base/checksum.h"
#include "models/beam/beam.h"
#include "models/beam/describe.h"
#include "models/beam/warnings.h"
#include "models/joined/state.h"
#include "models/rod/rod.h"
#include "models/rod/trace.h"
#include "parallel/collective.h"

#include <stdlib.h>
#include <string.h>

/* The first two are those of the rod and of the beam, which have them at the same places. */
enum { STEP, MODES, LENGTH };

static void lengthen_beam(dmc_input *well, double factor)
{
    well->model.beam_length.length *= factor;
    int *const counts[] = {&well->model.elements, &well->model.flexural_modes,
                           &well->model.axial_modes, &well->model.torsional_modes,
                           &well->model.quadrature_points};
    for (int i = 0; i < DMC_COUNT(counts); i++)
        *counts[i] = (int)ceil(*counts[i] * factor);
}

static dmc_status list_modes(dmc_joined *joined, dmc_error *error)
{
    const dmc_rod *rod = joined->rod;
    const dmc_beam *beam = joined->beam;
    const int first = beam->model.first[DMC_FLEXURAL_V];
    joined->mode_count = rod->mode_count + beam->model.modes - first;
    joined->frequencies = DMC_NEW(&joined->arena, double, joined->mode_count);
    joined->families = DMC_NEW(&joined->arena, const char *, joined->mode_count);
    DMC_TRY(dmc_arena_check(&joined->arena, "the modes", error));
    for (int k = 0, lateral = first - rod->mode_count; k < joined->mode_count; k++, lateral++) {
        joined->frequencies[k] =
            k < rod->mode_count ? rod->frequencies[k] : beam->frequencies[lateral];
        joined->families[k] = k < rod->mode_count ? rod->families[k] : beam->families[lateral];
    }
    return DMC_OK;
}

static dmc_status create_parts(const dmc_job *job, const dmc_setup *setup, dmc_joined *joined,
                               dmc_error *error)
{
    dmc_input wells[] = {*(const dmc_input *)setup->nominal, *(const dmc_input *)setup->stiffest},
              beams[2];
    const dmc_joined *base = setup->base;
    const bool longer = base && setup->refinement == LENGTH;
    const double factor = fmin(2, dmc_longest_beam(wells) / wells->model.beam_length.length);
    for (int i = 0; longer && i < 2; i++)
        lengthen_beam(&wells[i], factor);
    if (longer && factor < 2)
        dmc_job_warn(job, "the hole has room for only %.3g times the beam's length, not twice",
                     factor);

    dmc_setup part = {wells,
                      wells + 1,
                      setup->kernel,
                      setup->at_rest,
                      .base = base ? base->rod : NULL,
                      setup->refinement};
    void *state = NULL;
    dmc_status status = dmc_rod_model.create(job, &part, &state, error);
    joined->rod = state;
    DMC_TRY(status);
    for (int i = 0; status == DMC_OK && i < 2; i++)
        status = dmc_joined_place(joined->rod, &wells[i], &beams[i], &joined->arena,
                                  &(dmc_loads){0}, error);
    DMC_TRY(dmc_agree(job->comm, status, error));
    part = (dmc_setup){beams,
                       beams + 1,
                       setup->kernel,
                       setup->at_rest,
                       .base = base && !longer ? base->beam : NULL,
                       setup->refinement};
    state = NULL;
    status = dmc_beam_model.create(job, &part, &state, error);
    joined->beam = state;
    DMC_TRY(status);
    return dmc_agree(job->comm, list_modes(joined, error), error);
}

static dmc_status create(const dmc_job *job, const dmc_setup *setup, void **state, dmc_error *error)
{
    dmc_joined *joined = *state = calloc(1, sizeof *joined);
    if (dmc_any(job->comm, !joined) || !joined)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the model");
    return create_parts(job, setup, joined, error);
}

static void destroy(void *state)
{
    dmc_joined *joined = state;
    if (joined->rod)
        dmc_rod_model.destroy(joined->rod);
    dmc_beam_free(joined->beam);
    dmc_arena_free(&joined->arena);
    free(joined);
}

static void info(const void *state, dmc_model_info *info)
{
    const dmc_joined *joined = state;
    dmc_model_info rod;
    dmc_rod_model.info(joined->rod, &rod);
    dmc_beam_model.info(joined->beam, info);
    info->fingerprint = dmc_checksum(info->fingerprint, &rod.fingerprint, sizeof rod.fingerprint);
    info->batch_bytes += rod.batch_bytes;
    info->nominal_file_bytes += rod.nominal_file_bytes;
    info->nominal_memory_bytes += rod.nominal_memory_bytes;
    const struct dmc_resolution resolution[DMC_MAX_EXTRAS] = {
        {"step", "s", info->step},
        {"rod_step", "s", rod.step},
        {"modes", "", joined->beam->model.modes},
        {"cells", "", joined->rod->mesh.count},
        {"beam_length", "m", joined->beam->nominal.string.length}};
    memcpy(info->resolution, resolution, sizeof resolution);
    info->mode_count = joined->mode_count;
    info->frequencies = joined->frequencies;
    info->families = joined->families;
}

static dmc_status run(const void *state, int count, void *drawn, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *error)
{
    const dmc_joined *joined = state;
    dmc_input *inputs = drawn;
    for (int i = 0; i < count; i++) /* which a refinement may have changed */
        inputs[i].model = joined->rod->nominal.model;
    dmc_arena arena = {0};
    const dmc_status status = dmc_joined_run(joined, count, inputs, outcomes, poll, &arena, error);
    dmc_arena_free(&arena);
    return status;
}

static dmc_status run_nominal(const void *state, dmc_nominal *nominal, const dmc_poll *poll,
                              dmc_error *error)
{
    const dmc_joined *joined = state;
    dmc_arena *arena = &nominal->arena;
    dmc_joined_trace made = {.beam = dmc_trace_create(joined->beam, arena)},
                     *trace = DMC_NEW(arena, dmc_joined_trace, 1);
    DMC_TRY(dmc_rod_trace_create(joined->rod, arena, &made.rod, error));
    *trace = made;
    nominal->outcome.trace = trace;
    DMC_TRY(
        dmc_joined_run(joined, 1, &joined->rod->nominal, &nominal->outcome, poll, arena, error));
    DMC_TRY(dmc_beam_add_histories(joined->beam, &trace->beam, nominal, error));
    dmc_rod_add_motor_histories(trace->rod, nominal);
    const int64_t times = dmc_output_count(&joined->rod->nominal);
    for (const int *c = (const int[]){DMC_DRIVE_TORQUE, DMC_HOOK_LOAD, -1}; *c >= 0; c++)
        dmc_add_signal(nominal, dmc_channels[*c], nominal->outcome.channels + *c * times);
    return DMC_OK;
}

/* The whole well's groups are the rod's, and the beam's lie in /beam. */
static dmc_status describe(const void *state, dmc_topic topic, const dmc_nominal *nominal,
                           const dmc_job *job, dmc_store *store, dmc_error *error)
{
    const dmc_joined *joined = state;
    dmc_joined_trace *trace = nominal ? nominal->outcome.trace : NULL;
    dmc_nominal of_part = nominal ? *nominal : (dmc_nominal){0};
    dmc_job for_part = *job;
    for_part.loaded = false;
    of_part.outcome.trace = trace ? trace->rod : NULL;
    DMC_TRY(dmc_rod_model.describe(joined->rod, topic, &of_part, &for_part, store, error));
    if (topic == DMC_ABOUT_FILE)
        return DMC_OK;
    for_part.loaded = job->loaded;
    for_part.up_to = 0;
    of_part.outcome.trace = trace ? &trace->beam : NULL;
    return dmc_beam_describe(joined->beam, topic, &of_part, &for_part, store, error);
}

static void warn(const void *state, const dmc_motions *motions, const dmc_job *job)
{
    const dmc_joined *joined = state;
    if (motions)
        dmc_range_check_motions(job, motions);
    else
        dmc_rod_model.warn(joined->rod, NULL, job);
}

static dmc_status foretell(const void *state, dmc_outcome *outcome, dmc_error *error)
{
    return dmc_rod_model.foretell(((const dmc_joined *)state)->rod, outcome, error);
}

static void list_outputs(const void *input, dmc_outputs *outputs)
{
    dmc_outputs_with(dmc_physics_of_well(input) | DMC_LATERAL, outputs);
}

const dmc_model dmc_joined_model = {
    .name = "joined",
    .revision = 2,
    .refinements = {[STEP] = {"step", "half the step"},
                    [MODES] = {"modes", "twice the modes and cells"},
                    [LENGTH] = {"beam_length", "twice the beam"}},
    .outputs = list_outputs,
    .create = create,
    .destroy = destroy,
    .info = info,
    .run = run,
    .run_nominal = run_nominal,
    .foretell = foretell,
    .describe = describe,
    .warn = warn,
};
