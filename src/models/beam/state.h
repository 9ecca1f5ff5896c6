/* A beam that is ready to be stepped: its reduced model, its steps and a kernel. */
#ifndef DMC_MODELS_BEAM_STATE_H
#define DMC_MODELS_BEAM_STATE_H

#include "models/beam/rest.h"
#include "models/beam/rom/kernel.h"

typedef struct dmc_beam {
    dmc_input nominal;
    dmc_rom model;
    dmc_stepping stepping;
    const dmc_kernel *kernel;
    dmc_choice choice; /* on rank 0; the others have its count of modes */
    /* Absent if the set-up was `at_rest`. The other ranks have its coordinates alone. */
    dmc_rest rest;
    double *frequencies;   /* [modes] */
    const char **families; /* [modes] */
    bool split;            /* it has twice the case's elements */
    bool serves_all;       /* its shapes fit the material of even the stiffest draw */
    bool of_draw;          /* it serves one draw, and `rest.q` is only a guess */
    dmc_arena arena;
} dmc_beam;

extern const char *const dmc_family_names[DMC_FAMILIES];

/* The context of a poll that shows the progress of a set-up, and stops it as the job asks. */
typedef struct dmc_wait {
    const dmc_job *job;
    double started; /* by MPI_Wtime */
} dmc_wait;

bool dmc_keep_waiting(void *wait, double done);

/* Collective; every rank gets the same status and message. Rank 0 builds the reduced model, finds
 * its equilibrium and broadcasts both; it calls `poll`, which may be NULL, meanwhile. */
dmc_status dmc_beam_create(MPI_Comm comm, const dmc_setup *setup, const dmc_poll *poll,
                           dmc_beam **beam, dmc_error *error);
void dmc_beam_free(void *beam);

/* Does something with the inputs from `first` on, at most a batch, which that beam can take. */
typedef dmc_status dmc_beam_task(void *context, const dmc_beam *beam, int first, int count,
                                 dmc_error *error);

/* Local. Calls `task` for all the inputs in turn: with this beam where its shapes fit their
 * material (rom/material.h), and else for one at a time, with a beam of its own. */
dmc_status dmc_beam_in_turns(const dmc_beam *beam, int count, const dmc_input *inputs,
                             const dmc_poll *poll, dmc_beam_task *task, void *context,
                             dmc_error *error);

/* Local. Integrates `count` <= lanes realizations from their own static equilibria. The inputs may
 * differ from the nominal one in its material, and in any key that leaves the basis and the time
 * axis alone. */
dmc_status dmc_beam_run(const dmc_beam *beam, int count, const dmc_input *inputs,
                        dmc_outcome *outcomes, const dmc_poll *poll, dmc_error *error);

/* Likewise, for inputs that dmc_beam_in_well has made and that fit; but it only readies the motions
 * in the arena, and fills in the junction through which a rod then takes them on.  */
dmc_status dmc_beam_join(const dmc_beam *beam, int count, const dmc_input *inputs,
                         dmc_outcome *outcomes, const dmc_poll *poll, dmc_junction *junction,
                         dmc_arena *arena, dmc_error *error);

/* The group of the results file that holds the beam's groups: none, or /beam below a rod. */
static inline const char *dmc_beam_root(const dmc_beam *beam)
{
    return beam->model.size.joined ? "/beam" : "";
}

/* Zeroed room for the trace of a motion; check the arena. */
dmc_trace dmc_trace_create(const dmc_beam *beam, dmc_arena *arena);

#endif
