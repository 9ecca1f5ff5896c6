/* The commands that take no case. One rank carries them out. */
#ifndef DMC_CLI_LOCAL_H
#define DMC_CLI_LOCAL_H

#include "cli/request.h"

/* `help`, --help and --version; and `init`. Neither needs MPI. */
dmc_status cli_help(const cli_request *request, dmc_arena *arena, dmc_error *error);
dmc_status cli_init(const cli_request *request, dmc_arena *arena, dmc_error *error);

/* Fills `report`, also when a check fails. */
dmc_status cli_verify(dmc_report *report, dmc_error *error);

#endif
