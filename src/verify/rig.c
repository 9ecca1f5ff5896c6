#include "verify/rig.h"

#include "case/case.h"
#include "rom/kernel.h"
#include "verify/energy.h"

#include <math.h>
#include <string.h>

enum { MOST_SETTINGS = 64 };

static dmc_status create_engine(dmc_rig *rig, const char *settings, dmc_error *error)
{
    char *copy = DMC_NEW(&rig->arena, char, strlen(settings) + 1), *rest;
    DMC_TRY(dmc_arena_check(&rig->arena, "a check", error));
    memcpy(copy, settings, strlen(settings) + 1);
    const char *overrides[MOST_SETTINGS];
    dmc_case_source source = {
        .path = "verify",
        .text = "[random]\nbit.force_limit = none\nbit.force_rate = none\nbit.friction = none\n",
        .overrides = overrides};
    for (char *item = strtok_r(copy, ";", &rest); item && source.override_count < MOST_SETTINGS;
         item = strtok_r(NULL, ";", &rest))
        overrides[source.override_count++] = item + strspn(item, " ");

    dmc_case *loaded;
    DMC_TRY(dmc_case_read(&source, &loaded, error));
    const dmc_status status =
        dmc_engine_create(MPI_COMM_SELF, &loaded->input, NULL, NULL, &rig->engine, error);
    dmc_case_free(loaded);
    return status;
}

dmc_status dmc_rig_open(dmc_rig *rig, const char *settings, dmc_error *error)
{
    dmc_rig_close(rig);
    DMC_TRY(create_engine(rig, settings, error));
    rig->model = &rig->engine->model;
    rig->input = &rig->engine->nominal;
    rig->section = rig->model->sections[0];
    rig->times = dmc_output_count(rig->input);
    rig->start = DMC_NEW(&rig->arena, double, rig->model->modes);
    rig->push = DMC_NEW(&rig->arena, double, rig->model->modes);
    DMC_TRY(dmc_arena_check(&rig->arena, "a check", error));
    memcpy(rig->start, rig->engine->start, (size_t)rig->model->modes * sizeof(double));
    return DMC_OK;
}

dmc_status dmc_rig_run(dmc_rig *rig, dmc_error *error)
{
    dmc_arena *arena = &rig->arena;
    rig->trace = (dmc_trace){.position = DMC_NEW(arena, double, rig->times * rig->model->modes),
                             .velocity = DMC_NEW(arena, double, rig->times * rig->model->modes),
                             .bit_force = DMC_NEW(arena, double, rig->times),
                             .bit_torque = DMC_NEW(arena, double, rig->times),
                             .shocks = DMC_NEW(arena, double, rig->times),
                             .node_shocks = DMC_NEW(arena, double, rig->model->size.nodes)};
    rig->outcome = (dmc_outcome){.channels = DMC_NEW(arena, double, rig->times *DMC_CHANNELS),
                                 .trace = &rig->trace};
    DMC_TRY(dmc_arena_check(arena, "a check", error));
    const dmc_request request = {.model = rig->model,
                                 .stepping = &rig->engine->stepping,
                                 .count = 1,
                                 .inputs = &rig->input,
                                 .starts = (const double *[]){rig->start},
                                 .outcomes = (dmc_outcome *[]){&rig->outcome},
                                 .push = rig->push,
                                 .exhaustive = rig->exhaustive};
    return rig->engine->kernel->integrate(&request, arena, error);
}

dmc_status dmc_rig_solve(dmc_rig *rig, const char *settings, dmc_error *error)
{
    DMC_TRY(dmc_rig_open(rig, settings, error));
    return dmc_rig_run(rig, error);
}

void dmc_rig_close(dmc_rig *rig)
{
    dmc_engine_free(rig->engine);
    dmc_arena_free(&rig->arena);
    *rig = (dmc_rig){0};
}

static int64_t entry_at(const dmc_rig *rig, double time)
{
    return llround(time / rig->input->time.output_step);
}

const double *dmc_rig_position(const dmc_rig *rig, double time)
{
    return rig->trace.position + entry_at(rig, time) * rig->model->modes;
}

const double *dmc_rig_velocity(const dmc_rig *rig, double time)
{
    return rig->trace.velocity + entry_at(rig, time) * rig->model->modes;
}

double dmc_rig_channel(const dmc_rig *rig, int channel, double time)
{
    return rig->outcome.channels[channel * rig->times + entry_at(rig, time)];
}

/* Losses count by their size, whatever the sign of their force: one that fed the motion would break
 * the balance rather than enter it. */
dmc_ledger dmc_rig_ledger(const dmc_rig *rig)
{
    const double step = rig->input->time.output_step;
    dmc_ledger ledger = {0};
    for (int64_t i = 0; i < rig->times; i++) {
        const bool first = i == 0, last = i == rig->times - 1;
        const double time = (double)i * step, dt = first || last ? step / 2 : step;
        const double *q = dmc_rig_position(rig, time), *v = dmc_rig_velocity(rig, time);
        const dmc_displacement drive = dmc_model_at_node(rig->model, 0, v);
        const dmc_displacement bit = dmc_model_at_node(rig->model, rig->model->size.nodes - 1, v);
        const dmc_losses losses = dmc_energy_losses(rig->model, rig->input, q, v);
        ledger.drive += dt * (drive.u * dmc_rig_channel(rig, DMC_DRIVE_FORCE, time) +
                              drive.twist * dmc_rig_channel(rig, DMC_DRIVE_TORQUE, time));
        ledger.bit += dt * (fabs(bit.u * rig->trace.bit_force[i]) +
                            fabs(bit.twist * rig->trace.bit_torque[i]));
        ledger.friction += dt * losses.friction;
        ledger.damping += dt * losses.damping;
        if (first || last)
            ledger.stored += (last ? 1 : -1) * dmc_energy_total(rig->model, rig->input, q, v);
    }
    return ledger;
}
