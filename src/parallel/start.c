#include "parallel/start.h"

#include <mpi.h>
#include <stdlib.h>

static bool has_ended(void)
{
    int finalized;
    MPI_Finalized(&finalized);
    return finalized;
}

static void finalize(void)
{
    if (!has_ended())
        MPI_Finalize();
}

bool dmc_mpi_start(void)
{
    int started;
    MPI_Initialized(&started);
    if (!started) {
        int granted; /* the library may be called from any thread, one at a time */
        MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &granted);
        atexit(finalize);
    }
    return !has_ended();
}
