#include "engine/threads.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

typedef struct team {
    const dmc_job *job;
    const dmc_evaluation *task;
    _Atomic int64_t taken, done; /* rows */
    atomic_int busy;             /* threads beside the caller's */
    atomic_bool halted;
} team;

typedef struct worker {
    team *team;
    bool leads;
    pthread_t thread;

    dmc_status status;
    dmc_error error;
} worker;

static bool must_halt(void *context, double share)
{
    (void)share;
    const worker *self = context;
    team *all = self->team;
    const dmc_job *job = all->job;
    if (self->leads && job->progress)
        job->progress(job->context, "realizations", (double)all->done, 0, (double)all->task->count);
    if (self->leads && job->stop && *job->stop)
        all->halted = true;
    return all->halted;
}

static dmc_status run_batch(worker *self, int64_t first, int64_t end)
{
    const dmc_evaluation *task = self->team->task;
    const dmc_engine *engine = task->engine;
    const dmc_outputs *outputs = &engine->outputs;
    const int count = (int)(end - first);
    dmc_outcome outcomes[DMC_MAX_LANES] = {0};
    int64_t rows[DMC_MAX_LANES];
    for (int i = 0; i < count; i++) {
        rows[i] = first + i;
        if (task->channels)
            outcomes[i].channels =
                task->channels + rows[i] * outputs->channel_count * engine->info.times;
    }
    const dmc_poll poll = {must_halt, self};
    DMC_TRY(dmc_poll_at(&poll, 0, &self->error));
    DMC_TRY(dmc_engine_run_items(engine, self->team->job->source, task->drawer, task->context,
                                 count, rows, outcomes, &poll, &self->error));
    for (int i = 0; i < count; i++) {
        task->endings[rows[i]] = (unsigned char)outcomes[i].ending;
        for (int s = 0; s < outputs->scalar_count + outputs->spot_count; s++)
            task->scalars[s * task->count + rows[i]] = outcomes[i].scalars[s];
    }
    self->team->done += end - first;
    return DMC_OK;
}

static void *work(void *context)
{
    worker *self = context;
    team *all = self->team;
    const int64_t lanes = all->task->engine->info.lanes, count = all->task->count;
    for (int64_t first;
         self->status == DMC_OK && (first = atomic_fetch_add(&all->taken, lanes)) < count;)
        self->status = run_batch(self, first, first + lanes < count ? first + lanes : count);
    if (self->status != DMC_OK)
        all->halted = true;
    all->busy -= !self->leads;
    return NULL;
}

/* A thread that cannot be started leaves its rows to the others. */
static dmc_status work_together(worker *workers, int count, dmc_error *error)
{
    team *all = workers->team;
    int started = 1;
    for (; started < count; started++) {
        all->busy++;
        if (pthread_create(&workers[started].thread, NULL, work, &workers[started]) != 0) {
            all->busy--;
            break;
        }
    }
    for (work(workers); all->busy > 0; must_halt(workers, 0))
        nanosleep(&(struct timespec){.tv_nsec = 500000}, NULL);
    const worker *failed = workers;
    for (const worker *other = workers + 1; other < workers + started; other++) {
        pthread_join(other->thread, NULL);
        if (failed->status == DMC_OK || other->status == DMC_FAILED)
            failed = other;
    }
    *error = failed->error;
    return failed->status;
}

dmc_status dmc_run_on_threads(const dmc_job *job, const dmc_evaluation *task, int threads,
                              dmc_error *error)
{
    const int lanes = task->engine->info.lanes;
    const int count = (int)fmax(fmin(threads, ceil((double)task->count / lanes)), 1);
    dmc_arena arena = {0};
    team all = {job, .task = task};
    worker *workers = DMC_NEW(&arena, worker, count);
    for (int i = 0; workers && i < count; i++)
        workers[i] = (worker){&all, .leads = i == 0};
    dmc_status status = dmc_arena_check(&arena, "the threads", error);
    if (status == DMC_OK && workers)
        status = work_together(workers, count, error);
    dmc_arena_free(&arena);
    return status;
}
