#include "engine/engine.h"

#include "engine/list.h"
#include "parallel/collective.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The layers below know keys but not files: "time.step: ..." becomes "a.ini:3: time.step: ...". */
static dmc_status place_in_case(const dmc_case *source, dmc_status status, dmc_error *error)
{
    if (status != DMC_BAD_INPUT)
        return status;
    const dmc_error bare = *error;
    const int length = (int)strspn(bare.message, "abcdefghijklmnopqrstuvwxyz_.");
    if (bare.message[length] != ':' || !memchr(bare.message, '.', (size_t)length))
        return status;
    char key[64];
    snprintf(key, sizeof key, "%.*s", length, bare.message);
    return dmc_fail(error, DMC_BAD_INPUT, "%s: %s", dmc_case_where(source, key), bare.message);
}

static dmc_status build(const dmc_job *job, dmc_setup setup, dmc_engine *engine, dmc_error *error)
{
    setup.stiffest = setup.stiffest ? setup.stiffest : setup.nominal;
    memcpy(engine->nominal, setup.nominal, engine->input_size);
    engine->model->outputs(setup.nominal, &engine->outputs);
    DMC_TRY(place_in_case(job->source, engine->model->create(job, &setup, &engine->state, error),
                          error));
    engine->model->info(engine->state, &engine->info);

    if (setup.alone)
        dmc_outputs_drop(&engine->outputs, DMC_STEADY);
    if (engine->model == dmc_model_of_drag() ||
        dmc_output_flagged(engine->outputs.scalars, engine->outputs.scalar_count, DMC_STEADY) < 0)
        return DMC_OK;
    return dmc_engine_create(job, dmc_model_of_drag(),
                             (dmc_setup){setup.nominal, .kernel = setup.kernel}, &engine->steady,
                             error);
}

dmc_status dmc_engine_create(const dmc_job *job, const dmc_model *model, dmc_setup setup,
                             dmc_engine **created, dmc_error *error)
{
    dmc_engine *engine = calloc(1, sizeof *engine);
    if (engine) {
        engine->model = model;
        engine->input_size = job->source->schema->input_size;
        engine->nominal = dmc_arena_alloc(&engine->arena, 1, engine->input_size);
    }
    const bool lacking = !engine || !engine->nominal;
    const dmc_status status = dmc_any(job->comm, lacking) || lacking
                                  ? dmc_fail(error, DMC_FAILED, "not enough memory for the model")
                                  : build(job, setup, engine, error);
    if (status != DMC_OK)
        dmc_engine_free(engine);
    *created = status == DMC_OK ? engine : NULL;
    return status;
}

void dmc_engine_free(dmc_engine *engine)
{
    if (!engine)
        return;
    dmc_engine_free(engine->steady);
    if (engine->state)
        engine->model->destroy(engine->state);
    dmc_arena_free(&engine->arena);
    free(engine);
}

/* A NaN that no arithmetic makes. */
static const union {
    uint64_t bits;
    double value;
} unset = {0x7ff8dead0000beef};

/* Marks every output as unset, and then adds the steady loads. */
static dmc_status begin(const dmc_engine *engine, int count, void *inputs, dmc_outcome *outcomes,
                        dmc_error *error)
{
    const dmc_engine *steady = engine->steady;
    dmc_outcome beside[DMC_MAX_LANES];
    for (int i = 0; i < count; i++) {
        for (int s = 0; s < DMC_MAX_SCALARS; s++)
            outcomes[i].scalars[s] = unset.value;
        for (int c = 0; outcomes[i].channels && c < engine->outputs.channel_count; c++)
            outcomes[i].channels[c * engine->info.times] = unset.value;
        beside[i] = outcomes[i];
        beside[i].channels = NULL;
    }
    if (steady)
        DMC_TRY(steady->model->run(steady->state, count, inputs, beside, NULL, error));
    for (int i = 0; steady && i < count; i++)
        memcpy(outcomes[i].scalars, beside[i].scalars, sizeof beside[i].scalars);
    return DMC_OK;
}

static void gather(const dmc_outputs *outputs, dmc_outcome *outcome)
{
    const dmc_outcome written = *outcome;
    for (int s = 0; s < outputs->scalar_count + outputs->spot_count; s++)
        outcome->scalars[s] = written.scalars[outputs->slots[s] ? outputs->slots[s] - 1 : s];
}

static dmc_status check_set(const dmc_engine *engine, const dmc_output *row, double value,
                            dmc_error *error)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits != unset.bits
               ? DMC_OK
               : dmc_fail(error, DMC_FAILED, "the %s model lists %s, but has not computed it",
                          engine->model->name, row->name);
}

static dmc_status conclude(const dmc_engine *engine, dmc_outcome *outcome, dmc_error *error)
{
    const dmc_outputs *outputs = &engine->outputs;
    gather(outputs, outcome);
    if (outcome->ending != DMC_FINISHED)
        return DMC_OK;
    for (int s = 0; s < outputs->scalar_count + outputs->spot_count; s++)
        DMC_TRY(check_set(engine, &outputs->scalars[s], outcome->scalars[s], error));
    for (int c = 0; outcome->channels && c < outputs->channel_count; c++)
        DMC_TRY(check_set(engine, &outputs->channels[c], outcome->channels[c * engine->info.times],
                          error));
    return DMC_OK;
}

dmc_status dmc_engine_run(const dmc_engine *engine, int count, void *inputs, dmc_outcome *outcomes,
                          const dmc_poll *poll, dmc_error *error)
{
    DMC_TRY(begin(engine, count, inputs, outcomes, error));
    DMC_TRY(engine->model->run(engine->state, count, inputs, outcomes, poll, error));
    for (int i = 0; i < count; i++)
        DMC_TRY(conclude(engine, &outcomes[i], error));
    return DMC_OK;
}

dmc_status dmc_engine_run_items(const dmc_engine *engine, const dmc_case *source,
                                dmc_drawer *drawer, void *context, int count, const int64_t *items,
                                dmc_outcome *outcomes, const dmc_poll *poll, dmc_error *error)
{
    dmc_arena arena = {0};
    char *inputs = dmc_arena_alloc(&arena, (size_t)count, engine->input_size);
    dmc_outcome possible[DMC_MAX_LANES], *homes[DMC_MAX_LANES];
    int lanes = 0;
    for (int i = 0; inputs && i < count; i++) {
        if (drawer(context, items[i],
                   dmc_draw_begin(source, inputs + lanes * engine->input_size, &arena))) {
            possible[lanes] = outcomes[i];
            homes[lanes++] = &outcomes[i];
        } else {
            dmc_outcome_fail(&outcomes[i], DMC_IMPOSSIBLE, engine->outputs.channel_count, 0,
                             engine->info.times);
        }
    }
    dmc_status status = dmc_arena_check(&arena, "a batch of realizations", error);
    if (status == DMC_OK && lanes > 0)
        status = dmc_engine_run(engine, lanes, inputs, possible, poll, error);
    for (int lane = 0; lane < lanes; lane++)
        *homes[lane] = possible[lane];
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_engine_foretell(const dmc_engine *engine, dmc_outcome *outcome, dmc_error *error)
{
    *outcome = (dmc_outcome){.ending = DMC_FINISHED};
    DMC_TRY(begin(engine, 1, engine->nominal, outcome, error));
    if (engine->model->foretell)
        DMC_TRY(engine->model->foretell(engine->state, outcome, error));
    gather(&engine->outputs, outcome);
    return DMC_OK;
}

dmc_status dmc_engine_run_nominal(const dmc_engine *engine, dmc_nominal *nominal,
                                  const dmc_poll *poll, dmc_error *error)
{
    void *input = dmc_arena_alloc(&nominal->arena, 1, engine->input_size);
    DMC_TRY(dmc_arena_check(&nominal->arena, "a realization", error));
    memcpy(input, engine->nominal, engine->input_size);
    if (!engine->model->run_nominal)
        return dmc_engine_run(engine, 1, input, &nominal->outcome, poll, error);
    DMC_TRY(begin(engine, 1, input, &nominal->outcome, error));
    DMC_TRY(engine->model->run_nominal(engine->state, nominal, poll, error));
    return conclude(engine, &nominal->outcome, error);
}

dmc_status dmc_engine_describe(const dmc_engine *engine, dmc_topic topic,
                               const dmc_nominal *nominal, const dmc_job *job, dmc_store *store,
                               dmc_error *error)
{
    if (engine->model->describe)
        return engine->model->describe(engine->state, topic, nominal, job, store, error);
    if (topic != DMC_ABOUT_MODES && topic != DMC_ABOUT_STATIC)
        return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT, "the %s model has no command %s", engine->model->name,
                    job->command);
}

void dmc_engine_warn(const dmc_engine *engine, const dmc_motions *motions, const dmc_job *job)
{
    if (engine->model->warn && dmc_rank(job->comm) == 0)
        engine->model->warn(engine->state, motions, job);
}

/* Unlike the wall's clock, it does not count the time that other jobs have the core. */
static double core_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* What comes before the first poll is done once, however long the motion, and its start may be
 * dearer than the rest. So the pace is that since `from`, which lies in the trial's latter part. */
typedef struct trial {
    struct moment {
        double time, done;
    } first, from, next, now;
} trial;

static bool trial_is_over(void *context, double done)
{
    trial *t = context;
    t->now = (struct moment){core_seconds(), done};
    if (t->first.time == 0)
        t->first = t->from = t->next = t->now;
    const double spent = t->now.time - t->first.time;
    if (done > t->from.done && spent > (done > 0.1 ? 0.2 : 2))
        return true;
    if (spent > 1.5 * (t->next.time - t->first.time)) {
        t->from = t->next;
        t->next = t->now;
    }
    return false;
}

dmc_status dmc_engine_cost(const dmc_engine *engine, const dmc_case *source, dmc_drawer *drawer,
                           double *seconds, dmc_error *error)
{
    const int count = engine->info.lanes;
    const int64_t items[DMC_MAX_LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    trial t = {0};
    dmc_outcome outcomes[DMC_MAX_LANES] = {0};
    const double started = core_seconds();
    const dmc_status status = dmc_engine_run_items(engine, source, drawer, NULL, count, items,
                                                   outcomes, &(dmc_poll){trial_is_over, &t}, error);
    const double left = status == DMC_STOPPED ? (t.now.time - t.from.time) * (1 - t.now.done) /
                                                    (t.now.done - t.from.done)
                                              : 0;
    *seconds = (core_seconds() - started + left) / count;
    return status == DMC_STOPPED ? DMC_OK : status;
}

int dmc_engine_mode_count(const dmc_engine *engine)
{
    return engine->info.mode_count;
}

double dmc_engine_mode_frequency(const dmc_engine *engine, int mode)
{
    return dmc_engine_mode_family(engine, mode) ? engine->info.frequencies[mode] : NAN;
}

const char *dmc_engine_mode_family(const dmc_engine *engine, int mode)
{
    return mode >= 0 && mode < engine->info.mode_count ? engine->info.families[mode] : NULL;
}
