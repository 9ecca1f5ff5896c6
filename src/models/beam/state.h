/* A beam that is ready to be stepped: its reduced model, its steps and a kernel. */
#ifndef DMC_MODELS_BEAM_STATE_H
#define DMC_MODELS_BEAM_STATE_H

#include "models/beam/rom/kernel.h"

typedef struct dmc_beam {
    dmc_input nominal;
    dmc_rom model;
    dmc_stepping stepping;
    const dmc_kernel *kernel;
    double *start;         /* [modes] the nominal static equilibrium */
    double *wall_force;    /* [nodes] normal force in that state, N */
    double start_stress;   /* largest von Mises stress in that state, Pa */
    double *frequencies;   /* [modes] */
    const char **families; /* [modes] */
    bool split;            /* it has twice the case's elements */
    dmc_arena arena;
} dmc_beam;

extern const char *const dmc_family_names[DMC_FAMILIES];

/* Collective; every rank gets the same status and message. Rank 0 builds the reduced model and
 * broadcasts it. `stiffest` is as in dmc_stepping_choose, and `kernel` as in dmc_isa_choose. */
dmc_status dmc_beam_create(MPI_Comm comm, const dmc_input *nominal, const dmc_input *stiffest,
                           const char *kernel, dmc_beam **beam, dmc_error *error);
void dmc_beam_free(void *beam);

/* Local. Integrates `count` <= lanes realizations from their own static equilibria. The inputs may
 * differ from the nominal one in any key that leaves the basis and the time axis alone. */
dmc_status dmc_beam_run(const dmc_beam *beam, int count, const dmc_input *inputs,
                        dmc_outcome *outcomes, const dmc_poll *poll, dmc_error *error);

/* Zeroed room for the trace of a motion; check the arena. */
dmc_trace dmc_trace_create(const dmc_beam *beam, dmc_arena *arena);

#endif
