/* The instruction sets for which each time stepper is built, and the choice among them. */
#ifndef DMC_LANES_ISA_H
#define DMC_LANES_ISA_H

#include "base/status.h"

#include <mpi.h>

/* Applies X to the name of each, by rising width. The first has one lane. */
#ifdef __x86_64__
#define DMC_EACH_ISA(X) X(scalar) X(generic) X(avx2) X(avx512)
#else
#define DMC_EACH_ISA(X) X(scalar) X(generic)
#endif

/* How many of them this processor can run. */
int dmc_isas_supported(void);

/* Collective. The index of the one with that name. With NULL, of the one that DRILLMC_KERNEL names,
 * or else of the widest that every rank can run. An unknown one, or one that some rank cannot run,
 * is DMC_BAD_INPUT. */
dmc_status dmc_isa_choose(MPI_Comm comm, const char *name, int *index, dmc_error *error);

#endif
