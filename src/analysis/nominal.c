#include "analysis/nominal.h"

dmc_status dmc_nominal_compute(const dmc_engine *engine, const dmc_poll *poll, dmc_nominal_run *run,
                               dmc_error *error)
{
    dmc_nominal *motion = &run->motion;
    const int64_t times = engine->info.times;
    motion->outcome.channels =
        DMC_NEW(&motion->arena, double, (engine->outputs.channel_count * times));
    run->time = DMC_NEW(&motion->arena, double, times);
    DMC_TRY(dmc_arena_check(&motion->arena, "the nominal motion; raise time.output_step", error));
    for (int64_t t = 0; t < times; t++)
        run->time[t] = (double)t * engine->info.output_step;
    DMC_TRY(dmc_engine_run_nominal(engine, motion, poll, error));
    if (motion->outcome.ending != DMC_FINISHED || engine->info.duration == 0)
        return DMC_OK;
    const bool has_signals = motion->signal_count > 0;
    for (int c = 0; !has_signals && c < engine->outputs.channel_count; c++)
        if (!(engine->outputs.channels[c].flags & DMC_SKETCH))
            dmc_add_signal(motion, engine->outputs.channels[c],
                           motion->outcome.channels + c * times);
    return dmc_spectra_compute(&engine->info, motion, &run->spectra, error);
}

dmc_status dmc_nominal_write(const dmc_job *job, const dmc_engine *engine,
                             const dmc_nominal_run *run, dmc_store *store, dmc_error *error)
{
    const dmc_nominal *motion = &run->motion;
    const dmc_outputs *outputs = &engine->outputs;
    const int64_t times = engine->info.times;
    /* No coordinate of the root, or a tree of xarray's would want every group's `time` to be this.
     */
    dmc_store_group(store, "/");
    if (engine->info.duration > 0) {
        dmc_store_index_axis(store, "output", "index of the output", 0, times);
        dmc_store_array(store, DMC_LABEL("time", "time", "s"), "output", run->time);
    } else {
        DMC_TRY(dmc_engine_describe(engine, DMC_ABOUT_STATIC, motion, job, store, error));
    }
    dmc_store_group(store, "/nominal");
    dmc_store_set_text(store, ".", "status", dmc_ending_names[motion->outcome.ending]);
    for (int i = 0; engine->info.duration > 0 && i < outputs->channel_count; i++)
        dmc_store_array(store, &outputs->channels[i], outputs->channels[i].axis,
                        motion->outcome.channels + i * times);
    for (int i = 0; i < motion->history_count; i++)
        dmc_store_array(store, &motion->histories[i].label, "/time", motion->histories[i].values);
    for (int i = 0; i < outputs->scalar_count; i++)
        dmc_store_scalar(store, &outputs->scalars[i], motion->outcome.scalars[i]);
    dmc_spectra_write(store, run->spectra);
    return dmc_engine_describe(engine, DMC_ABOUT_MOTION, motion, job, store, error);
}
