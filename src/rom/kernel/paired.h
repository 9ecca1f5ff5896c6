/* The smooth forces in single precision, two stations a lane, which halves their cost. They are
 * small corrections: their round-off is about 1e-4 of the string's weight. */
#ifndef DMC_ROM_KERNEL_PAIRED_H
#define DMC_ROM_KERNEL_PAIRED_H

#include "rom/kernel/lanes.h"
#include "rom/model.h"

#ifndef KERNEL
#define KERNEL scalar
#endif
#define PASTE(prefix, name) prefix##name
#define OF_KERNEL(prefix, name) PASTE(prefix, name)
#define add_paired_forces OF_KERNEL(dmc_paired_, KERNEL)

typedef struct paired_call {
    const dmc_model *model;
    bool published, in_mud, exhaustive;
    wide drag;
    const wide *q, *v, *a; /* [modes] */
    void *work;            /* room for 4 x modes vectors */
    wide stress, slope;    /* the largest squares, which the call raises */
} paired_call;

/* Adds to `force`, [modes]. */
void add_paired_forces(paired_call *call, wide *force);

#endif
