/* The motion at the case's own values, in all its detail. */
#ifndef DMC_STUDY_NOMINAL_H
#define DMC_STUDY_NOMINAL_H

#include "study/engine.h"
#include "study/job.h"

struct dmc_results; /* an open results file, see store/ */

/* Starts as {0}; release it with dmc_nominal_free, whatever became of the calls below. */
typedef struct dmc_nominal {
    dmc_arena arena;
    dmc_outcome outcome; /* its fate and scalars are on every rank, its arrays on rank 0 */
    dmc_trace trace;
    struct dmc_detail *detail; /* shape, probes and spectra, on rank 0 */
} dmc_nominal;

/* Local, for rank 0, so that the others can work meanwhile. Returns DMC_STOPPED if `poll`, which
 * may be NULL, abandons it. A motion that does not finish is DMC_OK: see outcome.fate. */
dmc_status dmc_nominal_run(const dmc_engine *engine, const dmc_poll *poll, dmc_nominal *nominal,
                           dmc_error *error);

/* Collective. Writes /time, /modes, /static, /nominal, /shape, /probes and /spectra from what rank
 * 0 holds. Call it before writing anything else that has /time as an axis. */
dmc_status dmc_nominal_write(struct dmc_results *results, MPI_Comm comm, const dmc_engine *engine,
                             dmc_nominal *nominal, dmc_error *error);

/* Bytes that it adds to the file; rank 0 needs about as many of memory, and those of the trace. */
double dmc_nominal_bytes(const dmc_engine *engine);

void dmc_nominal_free(dmc_nominal *nominal);

#endif
