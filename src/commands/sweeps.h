/* A search that chooses its next realizations from those so far, as `calibrate` and `risk` do.
 *
 * Rank 0 searches, and each of its sweeps is the next stretch of one campaign, which all ranks
 * compute. A resumed job searches in the same way, and finds its sweeps saved. */
#ifndef DMC_COMMANDS_SWEEPS_H
#define DMC_COMMANDS_SWEEPS_H

#include "campaign/archive.h"
#include "sample/probe.h"

typedef struct dmc_sweeps {
    const char *name, *stage; /* as in dmc_plan */
    const dmc_engine *engine;
    int scalar; /* of the engine, which the probe gives */
    int particles;
    int64_t most; /* sweeps */
    /* Called on rank 0 alone. */
    dmc_status (*search)(void *context, const dmc_probe *probe, dmc_error *error);
    void *context;
    /* If not NULL, the probe gives this of all the scalars instead. Called on any rank. */
    double (*combine)(void *context, const double *scalars);
} dmc_sweeps;

/* Collective. Sweeps end with their search, but the archive keeps what lies in `arena`. */
dmc_status dmc_sweeps_run(const dmc_job *job, dmc_archive *archive, const dmc_sweeps *plan,
                          dmc_arena *arena, dmc_error *error);

#endif
