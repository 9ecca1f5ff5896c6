/* Keeping ranks in step: one outcome for all of them, and waiting without spinning.
 *
 * Over MPI_COMM_SELF, the calls down to dmc_broadcast do not use MPI, which then need not have been
 * started. The rod and the steady loads keep to those. */
#ifndef DMC_PARALLEL_COLLECTIVE_H
#define DMC_PARALLEL_COLLECTIVE_H

#include "base/memory.h"

#include <mpi.h>
#include <stdbool.h>

int dmc_rank(MPI_Comm comm);
int dmc_ranks(MPI_Comm comm);

/* Collective. DMC_OK if that is every rank's `status`. Otherwise all get the status and message of
 * one rank: the lowest that failed, or else the lowest that stopped. A failure that rank 0 does not
 * share begins with its rank and host. Early ranks sleep. */
dmc_status dmc_agree(MPI_Comm comm, dmc_status status, dmc_error *error);

/* Collective. Whether `flag` is set on any rank. Early ranks sleep. */
bool dmc_any(MPI_Comm comm, bool flag);

/* Collective. The least of every rank's `value`. Early ranks sleep. */
int dmc_least(MPI_Comm comm, int value);

/* Collective. Every rank gets the bytes of rank `from`. */
void dmc_broadcast(MPI_Comm comm, int from, void *bytes, size_t size);

typedef struct dmc_host {
    char name[72];
} dmc_host;

dmc_host dmc_this_host(void);

/* Collective. The host of every rank, in `arena`. */
dmc_status dmc_hosts(MPI_Comm comm, dmc_arena *arena, dmc_host **hosts, dmc_error *error);

/* Collective. The seconds for which a working rank may be silent: rank 0's DRILLMC_PATIENCE. */
dmc_status dmc_patience(MPI_Comm comm, double *seconds, dmc_error *error);

/* Yields the core for a time that grows with `waited`, the seconds spent waiting so far. MPI's own
 * waits spin, which takes the core from a rank that shares it. */
void dmc_doze(double waited);

/* Dozes until MPI_Wait would return at once. */
void dmc_doze_until(MPI_Request request);

#endif
