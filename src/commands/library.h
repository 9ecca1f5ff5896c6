/* What the command needs of the library beyond include/drillmc.h. */
#ifndef DMC_COMMANDS_LIBRARY_H
#define DMC_COMMANDS_LIBRARY_H

#include "base/memory.h"

#include <mpi.h>

/* The communicator that a `comm` of drillmc.h stands for. Starts MPI if nobody has. */
MPI_Comm dmc_library_comm(const void *comm);

/* The results file of a case for which none is named. */
const char *dmc_default_output(dmc_arena *arena, const char *case_path);

#endif
