#include "models/beam/verify/harness.h"

#include "engine/list.h"
#include "models/beam/rom/kernel.h"
#include "models/beam/verify/energy.h"

#include <math.h>
#include <string.h>

enum { MOST_SETTINGS = 64 };

static const char papers_case[] =
    "[string]\ntorsion_factor = shear_factor\nimperfection = 0\n"
    "[wall]\nlinear_stiffness = 1e10\ncubic_stiffness = 1e16\ndamping = 1e6\nfriction_model = "
    "separate\n"
    "[model]\nelements = 500\nflexural_cutoff = 5\nrod_cutoff = 4\nstatic_correction = no\n"
    "[random]\nbit.force_limit = none\nbit.force_rate = none\nbit.friction = none\n";

static dmc_status create_beam(dmc_harness *harness, const char *settings, dmc_error *error)
{
    char *copy = DMC_NEW(&harness->arena, char, strlen(settings) + 1), *rest;
    DMC_TRY(dmc_arena_check(&harness->arena, "a check", error));
    memcpy(copy, settings, strlen(settings) + 1);
    const char *overrides[MOST_SETTINGS];
    dmc_case_source source = {.schema = &dmc_models_schema,
                              .path = "verify",
                              .text = papers_case,
                              .overrides = overrides};
    for (char *item = strtok_r(copy, ";", &rest); item && source.override_count < MOST_SETTINGS;
         item = strtok_r(NULL, ";", &rest))
        overrides[source.override_count++] = item + strspn(item, " ");

    DMC_TRY(dmc_case_read(&source, &harness->source, error));
    const void *input = harness->source->input;
    return dmc_beam_create(MPI_COMM_SELF, &(dmc_setup){input, .stiffest = input}, NULL,
                           &harness->beam, error);
}

dmc_status dmc_harness_open(dmc_harness *harness, const char *settings, dmc_error *error)
{
    dmc_harness_close(harness);
    DMC_TRY(create_beam(harness, settings, error));
    harness->model = &harness->beam->model;
    harness->input = &harness->beam->nominal;
    harness->section = harness->model->sections[0];
    harness->times = dmc_output_count(harness->input);
    harness->start = DMC_NEW(&harness->arena, double, harness->model->modes);
    harness->push = DMC_NEW(&harness->arena, double, harness->model->modes);
    DMC_TRY(dmc_arena_check(&harness->arena, "a check", error));
    memcpy(harness->start, harness->beam->rest.q, (size_t)harness->model->modes * sizeof(double));
    return DMC_OK;
}

dmc_status dmc_harness_run(dmc_harness *harness, dmc_error *error)
{
    dmc_arena *arena = &harness->arena;
    harness->trace = dmc_trace_create(harness->beam, arena);
    harness->outcome =
        (dmc_outcome){.channels = DMC_NEW(arena, double, harness->times *DMC_BEAM_CHANNELS),
                      .trace = &harness->trace};
    DMC_TRY(dmc_arena_check(arena, "a check", error));
    const dmc_request request = {.model = harness->model,
                                 .stepping = &harness->beam->stepping,
                                 .count = 1,
                                 .inputs = &harness->input,
                                 .starts = (const double *[]){harness->start},
                                 .outcomes = (dmc_outcome *[]){&harness->outcome},
                                 .push = harness->push,
                                 .exhaustive = harness->exhaustive};
    return harness->beam->kernel->integrate(&request, arena, error);
}

dmc_status dmc_harness_solve(dmc_harness *harness, const char *settings, dmc_error *error)
{
    DMC_TRY(dmc_harness_open(harness, settings, error));
    return dmc_harness_run(harness, error);
}

void dmc_harness_close(dmc_harness *harness)
{
    dmc_beam_free(harness->beam);
    dmc_case_free(harness->source);
    dmc_arena_free(&harness->arena);
    *harness = (dmc_harness){0};
}

static int64_t entry_at(const dmc_harness *harness, double time)
{
    return llround(time / harness->input->time.output_step);
}

const double *dmc_harness_position(const dmc_harness *harness, double time)
{
    return harness->trace.position + entry_at(harness, time) * harness->model->modes;
}

const double *dmc_harness_velocity(const dmc_harness *harness, double time)
{
    return harness->trace.velocity + entry_at(harness, time) * harness->model->modes;
}

double dmc_harness_channel(const dmc_harness *harness, int channel, double time)
{
    return harness->outcome.channels[channel * harness->times + entry_at(harness, time)];
}

/* Losses count by their size, whatever the sign of their force: one that fed the motion would break
 * the balance rather than enter it. */
dmc_balance dmc_harness_balance(const dmc_harness *harness)
{
    const double step = harness->input->time.output_step;
    dmc_balance balance = {0};
    for (int64_t i = 0; i < harness->times; i++) {
        const bool first = i == 0, last = i == harness->times - 1;
        const double time = (double)i * step, dt = first || last ? step / 2 : step;
        const double *q = dmc_harness_position(harness, time),
                     *v = dmc_harness_velocity(harness, time);
        const dmc_displacement drive = dmc_rom_at_node(harness->model, 0, v);
        const dmc_displacement bit =
            dmc_rom_at_node(harness->model, harness->model->size.nodes - 1, v);
        const dmc_losses losses = dmc_energy_losses(harness->model, harness->input, q, v);
        balance.drive += dt * (drive.u * dmc_harness_channel(harness, DMC_DRIVE_FORCE, time) +
                               drive.twist * dmc_harness_channel(harness, DMC_DRIVE_TORQUE, time));
        balance.bit += dt * (fabs(bit.u * harness->trace.bit_force[i]) +
                             fabs(bit.twist * harness->trace.bit_torque[i]));
        balance.friction += dt * losses.friction;
        balance.damping += dt * losses.damping;
        if (first || last)
            balance.stored +=
                (last ? 1 : -1) * dmc_energy_total(harness->model, harness->input, q, v);
    }
    return balance;
}
