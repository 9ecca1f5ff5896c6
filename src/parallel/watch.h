/* What this process tells a watchdog: whether its job still moves, and which rank it waits for.
 * MPI cannot report a rank that is stopped or cut off, and nothing collective ends without that
 * rank. The library only keeps this note; cli/watchdog.c reads it and ends the process. */
#ifndef DMC_PARALLEL_WATCH_H
#define DMC_PARALLEL_WATCH_H

#include <stdatomic.h>

/* How long a job may stand still, in multiples of dmc_patience. */
enum {
    DMC_WAIT_FOR_SILENT = 1, /* for a rank that has already been silent that long */
    DMC_WAIT_FOR_SHARE = 10, /* for a rank that has about as much to do as this one */
    DMC_WAIT_FOR_WORK = 60,  /* for work that one rank does alone */
    DMC_UNKNOWN_RANK = -1
};

typedef struct dmc_watch {
    atomic_bool active; /* set by the watchdog, on all ranks between the same collective calls */
    atomic_uint pulses;
    atomic_int awaited, allowance;
} dmc_watch;

extern dmc_watch dmc_process_watch;

/* The job has moved, and this rank waits for nobody. */
void dmc_watch_pulse(void);

/* Until the next pulse, this rank waits for that one. */
void dmc_watch_wait(int rank, int allowance);

#endif
