/* The smooth forces in single precision, two stations a lane, which halves their cost. They are
 * small corrections: their round-off is about 1e-4 of the string's weight. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_PAIRED_H
#define DMC_MODELS_BEAM_ROM_KERNEL_PAIRED_H

#include "lanes/lanes.h"
#include "models/beam/rom/rom.h"

#define add_paired_forces OF_KERNEL(dmc_paired_, KERNEL)

typedef struct paired_call {
    const dmc_rom *model;
    bool published, in_mud, exhaustive;
    wide modulus, drag, inertia; /* the last two as in a medium */
    double torsion, sense;
    const wide *q, *v, *a; /* [modes] */
    void *work;            /* room for 4 x modes vectors */
    wide stress, slope;    /* the largest squares, which the call raises, but not below a rod */
} paired_call;

/* Sets `force` to `base` and these forces; both are [modes]. */
void add_paired_forces(paired_call *call, const wide *base, wide *force);

#endif
