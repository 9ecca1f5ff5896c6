/* The process and its surroundings: launcher, threads, signals and terminal. */
#ifndef DMC_CLI_PROCESS_H
#define DMC_CLI_PROCESS_H

#include "base/memory.h"

#include <signal.h>

/* Whether mpirun, srun or the like started this process. MPI need not have started. */
bool cli_launched(void);

/* Starts MPI, as quickly as it can be, with one thread a rank. Returns the rank. */
int cli_start_mpi(void);

/* What goes before the command to start it as this one was: "mpirun -n 4 ", "srun " or "". */
const char *cli_launcher(dmc_arena *arena);

/* The tasks that srun started, if MPI has failed to join them into one job; else 0. */
int cli_stray_tasks(void);

/* From now on SIGTERM, SIGUSR1 and SIGINT set the flag returned. A second SIGINT kills. */
const volatile sig_atomic_t *cli_catch_signals(void);

/* Columns of the terminal that shows standard error, also through mpirun; 0 if none does. */
int cli_terminal_width(void);

#endif
