/* drillmc: Monte Carlo dynamics of drillstrings. */
#ifndef DRILLMC_H
#define DRILLMC_H

#define DMC_VERSION "1.0.0"

/* The values are also the command's exit statuses. */
typedef enum dmc_status {
    DMC_OK = 0,
    DMC_FAILED = 1,    /* failed while running, or some realization did not finish */
    DMC_BAD_INPUT = 2, /* refused before any work */
    DMC_STOPPED = 75   /* stopped on request, with its work saved */
} dmc_status;

/* Filled by any call that does not return DMC_OK: what went wrong, and the remedy. */
typedef struct dmc_error {
    dmc_status status;
    char message[2048];
} dmc_error;

#endif
