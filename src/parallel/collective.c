#include "parallel/collective.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <time.h>

int dmc_rank(MPI_Comm comm)
{
    int rank;
    MPI_Comm_rank(comm, &rank);
    return rank;
}

int dmc_ranks(MPI_Comm comm)
{
    int ranks;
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

static int least(MPI_Comm comm, int value)
{
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MIN, comm, &request);
    dmc_doze_until(request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return value;
}

bool dmc_any(MPI_Comm comm, bool flag)
{
    return !least(comm, !flag);
}

dmc_status dmc_agree(MPI_Comm comm, dmc_status status, dmc_error *error)
{
    const int rank = dmc_rank(comm), ranks = dmc_ranks(comm);
    const int first = least(comm, status == DMC_OK        ? INT_MAX
                                  : status == DMC_STOPPED ? ranks + rank
                                                          : rank);
    if (first == INT_MAX)
        return DMC_OK;
    error->status = status;
    MPI_Bcast(error, sizeof *error, MPI_BYTE, first % ranks, comm);
    return error->status;
}
