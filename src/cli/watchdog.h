/* Ends a job of several ranks that stands still, because one is stopped or its host is cut off.
 * Finished work is on disk at every moment, so leaving at once loses none. */
#ifndef DMC_CLI_WATCHDOG_H
#define DMC_CLI_WATCHDOG_H

#include "base/status.h"

/* Collective. Starts the thread that watches. `go_on` is the command that resumes the job. */
dmc_status cli_watchdog_start(const dmc_options *options, const char *go_on, dmc_error *error);

/* The command has come to this status. If the job now stands still, it ends with that one. */
void cli_watchdog_conclude(dmc_status status);

#endif
