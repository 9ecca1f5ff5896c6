#include "engine/engine.h"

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
    return DMC_OK;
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
    if (engine->state)
        engine->model->destroy(engine->state);
    dmc_arena_free(&engine->arena);
    free(engine);
}

static dmc_status run_once(const dmc_engine *engine, dmc_outcome *outcome, const dmc_poll *poll,
                           dmc_error *error)
{
    void *input = malloc(engine->input_size);
    if (!input)
        return dmc_fail(error, DMC_FAILED, "not enough memory for a realization");
    memcpy(input, engine->nominal, engine->input_size);
    const dmc_status status = engine->model->run(engine->state, 1, input, outcome, poll, error);
    free(input);
    return status;
}

dmc_status dmc_engine_run_nominal(const dmc_engine *engine, dmc_nominal *nominal,
                                  const dmc_poll *poll, dmc_error *error)
{
    return engine->model->run_nominal
               ? engine->model->run_nominal(engine->state, nominal, poll, error)
               : run_once(engine, &nominal->outcome, poll, error);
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

dmc_status dmc_engine_cost(const dmc_engine *engine, int count, void *inputs, double *seconds,
                           dmc_error *error)
{
    trial t = {0};
    dmc_outcome outcomes[DMC_MAX_LANES] = {0};
    const double started = core_seconds();
    const dmc_status status = engine->model->run(engine->state, count, inputs, outcomes,
                                                 &(dmc_poll){trial_is_over, &t}, error);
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
