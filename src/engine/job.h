/* One command on one case: what the caller asks for. Each command is a collective function
 * dmc_study_COMMAND(job, error) that gives every rank the same status and message. */
#ifndef DMC_ENGINE_JOB_H
#define DMC_ENGINE_JOB_H

#include "base/report.h"

#include <mpi.h>
#include <signal.h>
#include <stdbool.h>

typedef struct dmc_job {
    MPI_Comm comm;
    const struct dmc_case *source; /* the same on every rank */
    const char *command;           /* run, solve, ... */
    const char *command_line;      /* as typed, quoted for a shell */
    const char *output;            /* the results file */
    bool force, resume;
    bool partial;      /* compute nothing: report what the saved work holds */
    double time_limit; /* s; 0 for none */
    double up_to;      /* modes: Hz, DMC_ROD_CUTOFF, or 0 for the basis alone */
    bool loaded;       /* modes: about the loaded equilibrium */
    bool evaluates;    /* nothing will describe the model, and MPI may not have been started */
    const volatile sig_atomic_t *stop; /* set on any rank to stop all of them; may be NULL */
    /* Called on rank 0, often; counts are realizations, `saved` of them from an earlier attempt. */
    void (*progress)(void *context, const char *stage, double done, double saved, double total);
    /* Called on rank 0, as soon as there is something to say. */
    void (*warn)(void *context, const char *text);
    void *context;
    struct dmc_report *report; /* tables and notes for the user, filled on rank 0 */
} dmc_job;

/* Local; acts on rank 0 only. Tells the user at once, and keeps the line for the results file
 * (dmc_report_warning_lines). A warning that was given before is not repeated. */
void dmc_job_warn(const dmc_job *job, const char *format, ...) DMC_PRINTF(2);

#endif
