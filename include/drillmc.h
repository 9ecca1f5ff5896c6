/* drillmc: Monte Carlo dynamics of drillstrings. Build with `pkg-config --cflags --libs drillmc`.
 *
 * A `comm` below is the address of an MPI_Comm, or NULL for MPI_COMM_WORLD, so that a program need
 * not know of MPI. If it has not started MPI, the first collective call does, and MPI is
 * finalized at exit. A program that starts MPI itself, and calls from another thread than its main
 * one, needs MPI_THREAD_SERIALIZED.
 *
 * A collective call is made by every rank with equal arguments, and gives all of them the same
 * status and message. No call prints, exits or handles signals. Use one thread at a time. */
#ifndef DRILLMC_H
#define DRILLMC_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DMC_VERSION "1.1.0"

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

/* Each dmc_..._free takes NULL too. */
typedef struct dmc_case dmc_case;     /* a case file, checked and resolved */
typedef struct dmc_engine dmc_engine; /* its reduced model, ready to be stepped */
typedef struct dmc_report dmc_report; /* the tables that the command would print */

/* Collective; only rank 0 reads files. `overrides` is NULL, or a list of "section.key=value" that
 * ends with NULL. `*loaded` is NULL on failure. */
dmc_status dmc_case_load(const void *comm, const char *path, const char *const *overrides,
                         dmc_case **loaded, dmc_error *error);
void dmc_case_free(dmc_case *loaded);

/* The same for this process alone, which may be any rank or none: it does not start MPI. `files` is
 * NULL, or a list of a path, its text, the next path and so on, which ends with NULL. Those texts
 * stand for the files on disk. */
dmc_status dmc_case_load_local(const char *path, const char *const *overrides,
                               const char *const *files, dmc_case **loaded, dmc_error *error);

/* The text and path of each file that the case has read, itself included; NULL past the last. As
 * `files` they load the case again, anywhere. The case owns them. A file of over 64 MiB is not
 * among them, and is read again from the disk. */
const char *dmc_case_text(const dmc_case *loaded, int index, const char **path);

/* Collective. Builds the model, to look at it; a study builds its own. `*engine` is NULL on
 * failure, and does not need the case any more. */
dmc_status dmc_engine_build(const void *comm, const dmc_case *source, dmc_engine **engine,
                            dmc_error *error);
void dmc_engine_free(dmc_engine *engine);

/* Its modes, by family and then rising. Past either end the frequency (Hz) is NaN and the family
 * (axial, torsional, flexural_v or flexural_w) is NULL. */
int dmc_engine_mode_count(const dmc_engine *engine);
double dmc_engine_mode_frequency(const dmc_engine *engine, int mode);
const char *dmc_engine_mode_family(const dmc_engine *engine, int mode);

#define DMC_ROD_CUTOFF (-1.0) /* as `up_to`: the frequency of model.rod_cutoff */

/* The command's options; zero is the default of each. Members will only be added at the end. */
typedef struct dmc_options {
    const void *comm;
    const char *output; /* NULL for the case's name with .h5, in the current folder */
    bool force, resume, partial;
    bool model;               /* converge --model */
    double time_limit;        /* s */
    double up_to;             /* modes --up-to, Hz */
    const char *command_line; /* recorded in the results file */
    /* Set it on any rank, from a signal handler say, and all stop with DMC_STOPPED. */
    const volatile sig_atomic_t *stop;
    /* Called on rank 0, often; counts are realizations, `saved` of them from an earlier attempt. */
    void (*progress)(void *context, const char *stage, double done, double saved, double total);
    /* Called on rank 0, as soon as there is something to say. */
    void (*warn)(void *context, const char *text);
    void *context;
} dmc_options;

/* Collective. Carries out `command`: run, compare (with study.with), solve, modes, static, check,
 * converge, sensitivity, map, drag, calibrate, track or risk; or modes-loaded, which is `modes
 * --loaded`. `options` and `report` may be NULL. Whatever the status, rank 0 gets a report to free,
 * and the other ranks get NULL: a study in which some realization failed still has its results. */
dmc_status dmc_study(const dmc_case *source, const char *command, const dmc_options *options,
                     dmc_report **report, dmc_error *error);

/* A cell, found by the names that `--format json` shows; a row is named by its first cell. Numbers
 * are in the units that the table gives: ("summary", "rop", "mean") is in m/h, which is the text of
 * ("summary", "rop", "units"). NaN or NULL if there is no such cell. The report owns the text. */
double dmc_report_number(const dmc_report *report, const char *table, const char *row,
                         const char *column);
const char *dmc_report_text(const dmc_report *report, const char *table, const char *row,
                            const char *column);
void dmc_report_free(dmc_report *report);

/* The model as a function: values of some keys in, scalars and channels out, with no file. These
 * calls are local, so under MPI each rank makes an evaluator of its own and takes its own rows.
 * A rod needs no MPI. A beam's modes come from SLEPc, for which MPI is started if it is not yet. */
typedef struct dmc_evaluator dmc_evaluator;

/* Builds the model once. `keys` ends with NULL; each must be one that may be random. All other keys
 * keep the case's own values. The case must outlive the evaluator. Of `options`, which may be NULL,
 * these calls use `stop`, `progress`, `warn` and `context`. */
dmc_status dmc_evaluator_create(const dmc_case *source, const char *const *keys,
                                const dmc_options *options, dmc_evaluator **evaluator,
                                dmc_error *error);
void dmc_evaluator_free(dmc_evaluator *evaluator);

/* The names and SI units of its scalars and channels, and the name of a status; NULL past the last.
 */
const char *dmc_evaluator_scalar(const dmc_evaluator *evaluator, int index, const char **units);
const char *dmc_evaluator_channel(const dmc_evaluator *evaluator, int index, const char **units);
const char *dmc_evaluator_status(int status);
/* The entries of a channel, from time 0 on, and the seconds between them. */
int64_t dmc_evaluator_times(const dmc_evaluator *evaluator, double *interval);

/* Computes `rows` realizations on `threads` threads; all is in SI. `values` is [rows][keys],
 * `scalars` [rows][scalars], `channels` [rows][channels][times] or NULL, and `statuses` [rows] or
 * NULL. A row that is no valid case or does not finish has NaN, a status above 0, and a warning.
 *
 * A row gets the digits that `run` gives for the same draw. A beam's step suits the case's laws; if
 * the values go beyond those, it is built again with a step that suits them too. */
dmc_status dmc_evaluate(dmc_evaluator *evaluator, int64_t rows, const double *values,
                        double *scalars, double *channels, int *statuses, int threads,
                        const dmc_options *options, dmc_error *error);

#ifdef __cplusplus
}
#endif

#endif
