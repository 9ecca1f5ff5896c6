/* The process and its surroundings: launcher, threads, signals and terminal. */
#ifndef DMC_CLI_PROCESS_H
#define DMC_CLI_PROCESS_H

#include "base/memory.h"

#include <signal.h>

/* The rank that mpirun, srun or the like has given this process, or 0. It needs no MPI. */
int cli_launched_rank(void);

/* Starts MPI, as quickly as it can be, with one thread a rank. DMC_BAD_INPUT if the launcher has
 * started several tasks that MPI cannot join into one job. */
dmc_status cli_start_mpi(dmc_error *error);

/* What goes before the command to start it as this one was: "mpirun -n 4 ", "srun " or "". */
const char *cli_launcher(dmc_arena *arena);

/* From now on SIGTERM, SIGUSR1 and SIGINT set the flag returned. A second SIGINT kills. */
const volatile sig_atomic_t *cli_catch_signals(void);

/* Columns of the terminal that shows standard error, also through mpirun; 0 if none does. */
int cli_terminal_width(void);

#endif
