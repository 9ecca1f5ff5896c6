#include "parallel/collective.h"

#include "parallel/watch.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

int dmc_rank(MPI_Comm comm)
{
    int rank = 0;
    if (comm != MPI_COMM_SELF)
        MPI_Comm_rank(comm, &rank);
    return rank;
}

int dmc_ranks(MPI_Comm comm)
{
    int ranks = 1;
    if (comm != MPI_COMM_SELF)
        MPI_Comm_size(comm, &ranks);
    return ranks;
}

void dmc_doze(double waited)
{
    const double shortest = 2e-5, longest = 1e-2; /* s */
    const double seconds = fmin(waited / 8, longest);
    if (seconds < shortest)
        sched_yield();
    else
        nanosleep(&(struct timespec){.tv_nsec = (long)(seconds * 1e9)}, NULL);
}

void dmc_doze_until(MPI_Request request)
{
    const double start = MPI_Wtime();
    for (int done = 0; !done;) {
        MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE);
        if (!done)
            dmc_doze(MPI_Wtime() - start);
    }
}

/* A collective call does not say which rank it lacks, so under a watchdog each reports to rank 0.
 */
static void call_the_roll(MPI_Comm comm)
{
    enum { PRESENT = 99 }; /* the tag */
    if (dmc_rank(comm) != 0) {
        dmc_watch_wait(0, DMC_WAIT_FOR_WORK);
        MPI_Send(NULL, 0, MPI_BYTE, 0, PRESENT, comm);
        return;
    }
    for (int rank = 1; rank < dmc_ranks(comm); rank++) {
        MPI_Request answer;
        dmc_watch_pulse();
        dmc_watch_wait(rank, DMC_WAIT_FOR_SHARE);
        MPI_Irecv(NULL, 0, MPI_BYTE, rank, PRESENT, comm, &answer);
        dmc_doze_until(answer);
        MPI_Wait(&answer, MPI_STATUS_IGNORE);
    }
    dmc_watch_wait(DMC_UNKNOWN_RANK, DMC_WAIT_FOR_SHARE);
}

int dmc_least(MPI_Comm comm, int value)
{
    if (dmc_process_watch.active)
        call_the_roll(comm);
    if (comm != MPI_COMM_SELF) {
        MPI_Request request;
        MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MIN, comm, &request);
        dmc_doze_until(request);
        MPI_Wait(&request, MPI_STATUS_IGNORE);
    }
    dmc_watch_pulse();
    return value;
}

void dmc_broadcast(MPI_Comm comm, int from, void *bytes, size_t size)
{
    for (size_t sent = 0; comm != MPI_COMM_SELF && sent < size; sent += INT_MAX)
        MPI_Bcast((char *)bytes + sent, size - sent < INT_MAX ? (int)(size - sent) : INT_MAX,
                  MPI_BYTE, from, comm);
}

bool dmc_any(MPI_Comm comm, bool flag)
{
    return !dmc_least(comm, !flag);
}

dmc_status dmc_agree(MPI_Comm comm, dmc_status status, dmc_error *error)
{
    const int rank = dmc_rank(comm), ranks = dmc_ranks(comm);
    const int first = dmc_least(comm, status == DMC_OK        ? INT_MAX
                                      : status == DMC_STOPPED ? ranks + rank
                                                              : rank);
    if (first == INT_MAX)
        return DMC_OK;
    error->status = status;
    if (first == rank && rank != 0) {
        const dmc_error own = *error;
        dmc_error_set(error, status, "rank %d on %s: %s", rank, dmc_this_host().name, own.message);
    }
    dmc_broadcast(comm, first % ranks, error, sizeof *error);
    return error->status;
}

dmc_host dmc_this_host(void)
{
    dmc_host host = {""};
    if (gethostname(host.name, sizeof host.name - 1) != 0 || !host.name[0])
        host = (dmc_host){"unnamed"};
    return host;
}

dmc_status dmc_hosts(MPI_Comm comm, dmc_arena *arena, dmc_host **hosts, dmc_error *error)
{
    const dmc_host own = dmc_this_host();
    *hosts = DMC_NEW(arena, dmc_host, dmc_ranks(comm));
    DMC_TRY(dmc_agree(comm, dmc_arena_check(arena, "the names of the hosts", error), error));
    MPI_Allgather(&own, sizeof own, MPI_BYTE, *hosts, sizeof own, MPI_BYTE, comm);
    return DMC_OK;
}

dmc_status dmc_patience(MPI_Comm comm, double *seconds, dmc_error *error)
{
    const char *given = getenv("DRILLMC_PATIENCE");
    char *rest = "";
    *seconds = given && *given ? strtod(given, &rest) : 60;
    *seconds = *rest ? 0 : *seconds;
    MPI_Bcast(seconds, 1, MPI_DOUBLE, 0, comm);
    if (*seconds > 0)
        return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT, "DRILLMC_PATIENCE must be a number of seconds, as in 60");
}
