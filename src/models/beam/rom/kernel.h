/* The time steppers, and the choice among the builds of the explicit one. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_H
#define DMC_MODELS_BEAM_ROM_KERNEL_H

#include "base/memory.h"
#include "engine/model.h"
#include "models/beam/rom/scalars.h"
#include "models/beam/rom/stepping.h"
#include "models/common/junction.h"

/* Realizations to integrate together. They share the formulation, the kind of drive and the times.
 */
typedef struct dmc_request {
    const dmc_rom *model;
    const dmc_stepping *stepping;
    int count; /* 1 to the kernel's lanes */
    const dmc_input *const *inputs;
    const double *const
        *starts; /* each [modes]; for a steady start, as dmc_steady_start makes it */
    dmc_outcome *const *outcomes;
    const dmc_poll *poll; /* or NULL */
    /* For verification: */
    const double *push; /* [modes] added to the velocities at the start, or NULL */
    bool exhaustive;    /* test every node and every stress point, every time */
} dmc_request;

typedef struct dmc_kernel {
    const char *name;
    int lanes;
    /* Takes its working memory from the arena before the first step. */
    dmc_status (*integrate)(const dmc_request *request, dmc_arena *arena, dmc_error *error);
    /* Likewise, but only readies the motion, for a rod to take it on through `junction`, and sets
     * the loads of the junction's starts. What the request points to must last. NULL if it cannot.
     */
    dmc_status (*join)(const dmc_request *request, dmc_junction *junction, dmc_arena *arena,
                       dmc_error *error);
} dmc_kernel;

/* The paper's implicit scheme, one realization at a time. */
extern const dmc_kernel dmc_kernel_implicit;

/* The build of the explicit scheme for an instruction set of lanes/isa.h. */
const dmc_kernel *dmc_kernel_at(int isa);

#endif
