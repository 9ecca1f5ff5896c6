/* Starting MPI for a program that has not. */
#ifndef DMC_PARALLEL_START_H
#define DMC_PARALLEL_START_H

#include <stdbool.h>

/* MPI is then finalized at exit. False if the program has already finalized it, which is for good.
 */
bool dmc_mpi_start(void);

#endif
