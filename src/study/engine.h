/* From inputs to outcomes: a reduced model, its steps and a kernel, the same on every rank. */
#ifndef DMC_STUDY_ENGINE_H
#define DMC_STUDY_ENGINE_H

#include "base/memory.h"
#include "rom/outcome.h"
#include "rom/stepping.h"

#include <mpi.h>

enum { DMC_MAX_LANES = 8 };

typedef struct dmc_engine {
    dmc_input nominal;
    dmc_model model;
    dmc_stepping stepping;
    const struct dmc_kernel *kernel;
    const char *kernel_name; /* generic, avx2 or avx512; scalar for the implicit scheme */
    int lanes;               /* realizations that one dmc_engine_run can take */
    double *start;           /* [modes] the nominal static equilibrium */
    double *wall_force;      /* [nodes] normal force in that state, N */
    double start_stress;     /* largest von Mises stress in that state, Pa */
    dmc_arena arena;
} dmc_engine;

/* Collective; every rank gets the same status and message. Rank 0 builds the model and broadcasts
 * it. `stiffest` is as in dmc_stepping_choose, or NULL for the nominal input. `kernel` names one,
 * or is NULL for DRILLMC_KERNEL or else the widest that every rank can run; one that is unknown or
 * that some rank cannot run is DMC_BAD_INPUT. Free the engine with dmc_engine_free. */
dmc_status dmc_engine_create(MPI_Comm comm, const dmc_input *nominal, const dmc_input *stiffest,
                             const char *kernel, dmc_engine **engine, dmc_error *error);

/* Local. Integrates `count` <= lanes realizations from their own static equilibria. The inputs may
 * differ from the nominal one in any key that leaves the basis and the time axis alone. An outcome
 * depends on its own input only. Returns DMC_STOPPED if `poll`, which may be NULL, abandons it. */
dmc_status dmc_engine_run(const dmc_engine *engine, int count, const dmc_input *inputs,
                          dmc_outcome *outcomes, const dmc_poll *poll, dmc_error *error);

/* Local. Core-seconds that a realization in a full batch takes here, from a trial of about 0.1 s.
 */
dmc_status dmc_engine_cost(const dmc_engine *engine, double *seconds, dmc_error *error);

#endif
