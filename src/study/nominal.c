#include "study/nominal.h"

#include "study/fields.h"
#include "study/modes.h"
#include "study/spectra.h"

#include <math.h>

/* Arrays over time: /time, the channels, the five of write_histories, and the spectra. */
enum { HISTORIES = 1 + DMC_CHANNELS + 5 + DMC_SPECTRA + 1 };

static dmc_status allocate(const dmc_engine *engine, dmc_nominal *nominal, dmc_error *error)
{
    dmc_arena *arena = &nominal->arena;
    const int64_t times = dmc_output_count(&engine->nominal);
    nominal->trace = (dmc_trace){
        .position = DMC_NEW(arena, double, engine->model.modes *times),
        .velocity = DMC_NEW(arena, double, engine->model.modes *times),
        .bit_force = DMC_NEW(arena, double, times),
        .bit_torque = DMC_NEW(arena, double, times),
        .shocks = DMC_NEW(arena, double, times),
        .node_shocks = DMC_NEW(arena, double, engine->model.size.nodes),
    };
    nominal->outcome = (dmc_outcome){.channels = DMC_NEW(arena, double, DMC_CHANNELS *times),
                                     .trace = &nominal->trace};
    nominal->time = DMC_NEW(arena, double, times);
    nominal->mid_radial_displacement = DMC_NEW(arena, double, times);
    nominal->mid_angular_velocity = DMC_NEW(arena, double, times);
    return dmc_arena_check(arena, "the nominal motion; raise time.output_step", error);
}

static void derive_histories(const dmc_engine *engine, dmc_nominal *nominal)
{
    const dmc_model *model = &engine->model;
    const int64_t times = dmc_output_count(&engine->nominal);
    const double middle = engine->nominal.string.length / 2;
    const dmc_trace *trace = &nominal->trace;
    for (int64_t t = 0; t < times; t++) {
        const dmc_displacement at = dmc_model_at(model, middle, trace->position + t * model->modes);
        nominal->time[t] = (double)t * engine->nominal.time.output_step;
        nominal->mid_radial_displacement[t] = hypot(at.v, at.w);
        nominal->mid_angular_velocity[t] =
            dmc_model_at(model, middle, trace->velocity + t * model->modes).twist;
    }
}

dmc_status dmc_nominal_run(const dmc_engine *engine, const dmc_poll *poll, dmc_nominal *nominal,
                           dmc_error *error)
{
    DMC_TRY(allocate(engine, nominal, error));
    DMC_TRY(dmc_engine_run(engine, 1, &engine->nominal, &nominal->outcome, poll, error));
    derive_histories(engine, nominal);
    if (nominal->outcome.fate != DMC_FINISHED)
        return DMC_OK;
    return dmc_spectra_compute(&engine->nominal, nominal, error);
}

static void write_histories(dmc_store *store, const dmc_nominal *nominal, int64_t times)
{
    for (int i = 0; i < DMC_CHANNELS; i++)
        dmc_store_array(store, &dmc_channels[i], "/time", nominal->outcome.channels + i * times);
    const struct {
        dmc_output label;
        const double *values;
    } more[] = {
        {{"bit_force", "force of the rock on the bit", "N", "kN", 1e-3}, nominal->trace.bit_force},
        {{"bit_torque", "torque of the rock on the bit", "N m", "kN.m", 1e-3},
         nominal->trace.bit_torque},
        {{"mid_radial_displacement", "radial displacement at mid-length", "m", "mm", 1e3},
         nominal->mid_radial_displacement},
        {{"mid_angular_velocity", "angular velocity at mid-length", "rad s-1", "rpm", 30 / M_PI},
         nominal->mid_angular_velocity},
        {{"shocks", "shocks since the previous output", "1", "", 1}, nominal->trace.shocks},
    };
    for (int i = 0; i < DMC_COUNT(more); i++)
        dmc_store_array(store, &more[i].label, "/time", more[i].values);
}

dmc_status dmc_nominal_write(dmc_store *store, const dmc_engine *engine, const dmc_nominal *nominal,
                             dmc_error *error)
{
    const int64_t times = dmc_output_count(&engine->nominal);
    dmc_store_group(store, "/");
    dmc_store_axis(store, DMC_LABEL("time", "time", "s"), times, nominal->time);
    DMC_TRY(dmc_modes_write(store, engine, error));
    DMC_TRY(dmc_fields_write_static(store, engine, error));

    dmc_store_group(store, "/nominal");
    dmc_store_set_text(store, ".", "status", dmc_fate_names[nominal->outcome.fate]);
    write_histories(store, nominal, times);
    for (int i = 0; i < DMC_SCALARS; i++)
        dmc_store_scalar(store, &dmc_scalars[i], nominal->outcome.scalars[i]);
    dmc_store_array(store, &(dmc_output){"node_shocks", "shocks at the node", "1", "", 1},
                    "/static/x", nominal->trace.node_shocks);

    dmc_spectra_write(store, nominal->spectra);
    DMC_TRY(dmc_fields_write_shape(store, engine, &nominal->trace, error));
    return dmc_fields_write_probes(store, engine, &nominal->trace, error);
}

double dmc_nominal_file_bytes(const dmc_input *input)
{
    return (double)dmc_output_count(input) * HISTORIES * sizeof(double) +
           dmc_fields_file_bytes(input);
}

double dmc_nominal_memory_bytes(const dmc_input *input, int modes)
{
    return (double)dmc_output_count(input) * (HISTORIES + 2.0 * modes) * sizeof(double) +
           dmc_fields_memory_bytes(input);
}

void dmc_nominal_free(dmc_nominal *nominal)
{
    dmc_arena_free(&nominal->arena);
    *nominal = (dmc_nominal){0};
}
