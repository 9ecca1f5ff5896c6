#include "cli/watchdog.h"

#include "base/text.h"
#include "parallel/collective.h"
#include "parallel/watch.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { UNDECIDED = -1 };

/* It outlives main, since MPI_Finalize can hang too. */
static struct {
    dmc_arena arena;
    dmc_host *hosts;
    const char *go_on;
    const volatile sig_atomic_t *stop;
    double patience, deadline; /* s; the second by seconds_now, or infinite */
    int rank;
    atomic_int outcome;
} watched = {.outcome = UNDECIDED};

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Not through stdio: the main thread may be stuck with its lock. */
static void give_up(bool on_request)
{
    const int outcome = watched.outcome, awaited = dmc_process_watch.awaited;
    char who[128] = "some rank or the disk";
    if (awaited != DMC_UNKNOWN_RANK)
        snprintf(who, sizeof who, "rank %d on %s", awaited, watched.hosts[awaited].name);
    if (outcome == UNDECIDED)
        dprintf(STDERR_FILENO,
                "%sdrillmc: %s does not answer, so the job ends%s, with the work so far saved. If "
                "it is only slow, raise DRILLMC_PATIENCE from %g seconds\n"
                "drillmc: to go on:\n    %s\n",
                isatty(STDERR_FILENO) ? "\r\033[K" : "", who, on_request ? " as asked" : "",
                watched.patience, watched.go_on);
    _exit(outcome == UNDECIDED ? DMC_STOPPED : outcome);
}

/* It counts its own ticks and not the clock, so that a job may be suspended. Rank 0 knows best who
 * is missing, so it gives up first, and the launcher then ends the others. If rank 0 is the one,
 * rank 1 says so. */
static void *watch(void *unused)
{
    (void)unused;
    const double tick = fmin(watched.patience / 16, 0.5); /* s */
    const double deference = watched.rank > 1 ? 2 : watched.rank;
    double still = 0, stopping = 0; /* in patiences */
    for (unsigned seen = 0;; usleep((useconds_t)(1e6 * tick))) {
        const unsigned pulses = dmc_process_watch.pulses;
        still = pulses == seen ? still + tick / watched.patience : 0;
        seen = pulses;
        if (*watched.stop || seconds_now() > watched.deadline)
            stopping += tick / watched.patience;
        const int allowance =
            watched.outcome == UNDECIDED ? dmc_process_watch.allowance : DMC_WAIT_FOR_SHARE;
        if (still > allowance + deference || stopping > DMC_WAIT_FOR_SILENT + deference / 2)
            give_up(stopping > 0);
    }
    return NULL;
}

dmc_status cli_watchdog_start(const dmc_options *options, const char *go_on, dmc_error *error)
{
    if (dmc_ranks(MPI_COMM_WORLD) == 1)
        return DMC_OK;
    watched.rank = dmc_rank(MPI_COMM_WORLD);
    watched.go_on = dmc_text_copy(&watched.arena, go_on);
    watched.stop = options->stop;
    watched.deadline = options->time_limit > 0 ? seconds_now() + options->time_limit : INFINITY;
    DMC_TRY(dmc_patience(MPI_COMM_WORLD, &watched.patience, error));
    DMC_TRY(dmc_hosts(MPI_COMM_WORLD, &watched.arena, &watched.hosts, error));
    dmc_process_watch.active = true;
    /* A job that cannot have one more thread still gives the right results. */
    pthread_t thread;
    if (pthread_create(&thread, NULL, watch, NULL) == 0)
        pthread_detach(thread);
    return DMC_OK;
}

void cli_watchdog_conclude(dmc_status status)
{
    dmc_watch_pulse();
    watched.outcome = (int)status;
}
