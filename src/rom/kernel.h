/* The time steppers, and the choice among the builds of the explicit one. */
#ifndef DMC_ROM_KERNEL_H
#define DMC_ROM_KERNEL_H

#include "base/memory.h"
#include "rom/outcome.h"
#include "rom/stepping.h"

/* Realizations to integrate together. They share the formulation, the kind of drive and the times.
 */
typedef struct dmc_request {
    const dmc_model *model;
    const dmc_stepping *stepping;
    int count; /* 1 to the kernel's lanes */
    const dmc_input *const *inputs;
    const double *const *starts; /* each [modes] */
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
} dmc_kernel;

/* The paper's implicit scheme, one realization at a time. */
extern const dmc_kernel dmc_kernel_implicit;

/* How many builds of the explicit scheme this processor can run; they are dmc_kernel_at(0) and on,
 * by rising width. The first has one lane. */
int dmc_kernels_supported(void);
const dmc_kernel *dmc_kernel_at(int index);

/* The kernel of that name among the first `supported`. With no name, the one that DRILLMC_KERNEL
 * names, or else the widest. */
dmc_status dmc_kernel_choose(const char *name, int supported, int *index, dmc_error *error);

#endif
