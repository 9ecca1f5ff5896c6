/* The motion at the case's own values, in all its detail. Everything here is local, for rank 0, so
 * that the other ranks can work meanwhile. */
#ifndef DMC_STUDY_NOMINAL_H
#define DMC_STUDY_NOMINAL_H

#include "store/store.h"
#include "study/engine.h"

/* Starts as {0}; release it with dmc_nominal_free, whatever became of the calls below. */
typedef struct dmc_nominal {
    dmc_arena arena;
    dmc_outcome outcome;
    dmc_trace trace;
    double *time, *mid_radial_displacement, *mid_angular_velocity; /* [times] */
    struct dmc_spectra *spectra; /* NULL if the motion did not finish */
} dmc_nominal;

/* Returns DMC_STOPPED if `poll`, which may be NULL, abandons it. A motion that does not finish is
 * DMC_OK: see outcome.fate. */
dmc_status dmc_nominal_run(const dmc_engine *engine, const dmc_poll *poll, dmc_nominal *nominal,
                           dmc_error *error);

/* Writes /time, /modes, /static, /nominal, /shape, /probes and /spectra. Call it before writing
 * anything else that has /time as an axis. */
dmc_status dmc_nominal_write(dmc_store *store, const dmc_engine *engine, const dmc_nominal *nominal,
                             dmc_error *error);

/* Bytes that this adds to the results file, and that it needs of memory. */
double dmc_nominal_file_bytes(const dmc_input *input);
double dmc_nominal_memory_bytes(const dmc_input *input, int modes);

void dmc_nominal_free(dmc_nominal *nominal);

#endif
