/* Realizations in memory, on the threads of one process. Nothing here calls MPI. */
#ifndef DMC_ENGINE_THREADS_H
#define DMC_ENGINE_THREADS_H

#include "engine/engine.h"

typedef struct dmc_evaluation {
    const dmc_engine *engine;
    int64_t count;
    dmc_drawer *drawer; /* of the job's case, by row */
    void *context;
    unsigned char *endings; /* [count] */
    double *scalars;        /* [scalars and spots][count] */
    double *channels;       /* [count][channels][times], or NULL */
} dmc_evaluation;

/* The caller's thread is one of them, and the only one that calls job->progress. */
dmc_status dmc_run_on_threads(const dmc_job *job, const dmc_evaluation *task, int threads,
                              dmc_error *error);

#endif
