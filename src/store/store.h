/* Writing a results file. It is built under a temporary name and appears whole or not at all.
 *
 * Only the calls marked so are collective. The others write on rank 0 and do nothing elsewhere, so
 * make them on all ranks or on rank 0 alone. They return nothing: the first failure is kept, later
 * calls are skipped, and dmc_store_commit reports it. No call keeps a pointer that it is given.
 *
 *     dmc_store_group(store, "/static");
 *     dmc_store_axis(store, DMC_LABEL("x", "distance from the drive", "m"), nodes, x);
 *     dmc_store_array(store, DMC_LABEL("w", "deflection", "m"), "x", w);
 */
#ifndef DMC_STORE_STORE_H
#define DMC_STORE_STORE_H

#include "base/output.h"
#include "base/status.h"

#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct dmc_store dmc_store;

/* The label of a dataset that is not a channel or a scalar. Units of "1" mean none. */
#define DMC_LABEL(name, long_name, si) (&(dmc_output){name, long_name, DMC_AS(si, NULL, 0)})

/* For a program that owns its process; call it before MPI starts. Even claimed space can run out,
 * on a file system that copies on write, and HDF5 then crashes while it tidies up at exit. */
void dmc_store_skip_exit_cleanup(void);

/* Collective. Locks `path` against other jobs and starts the temporary file. DMC_BAD_INPUT if it is
 * locked or cannot be written, or if it exists and `replace` is false. Commands open the store
 * before they compute, through campaign/results.h or campaign/archive.h. */
dmc_status dmc_store_open(MPI_Comm comm, const char *path, bool replace, dmc_store **store,
                          dmc_error *error);

/* Revises `replace`, for a caller that had to hold the lock before it could decide. */
void dmc_store_allow_replacing(dmc_store *store, bool replace);

/* Collective. DMC_BAD_INPUT unless every rank sees the folder of the file. */
dmc_status dmc_store_check_shared(dmc_store *store, dmc_error *error);

/* Shows other hosts that this job lives; see store/lock.h. Call it often during long work. */
void dmc_store_keep_alive(dmc_store *store);

/* The descriptor of a file of this rank's own on the same disk, which vanishes when it is closed;
 * or -1 and errno. */
int dmc_store_scratch(const dmc_store *store);

/* Collective. Flushes the file to disk, seals it, reads back any rows, and gives it its name.
 * Nothing can be written afterwards. */
dmc_status dmc_store_commit(dmc_store *store, dmc_error *error);

/* Drops whatever was not committed, and the lock. Call it on every rank; NULL is allowed. */
void dmc_store_free(dmc_store *store);

/* Makes the group at that absolute path the current one, creating it and its parents if need be.
 * Names and paths below are relative to it unless they start with a slash. */
void dmc_store_group(dmc_store *store, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Axes, which are dimension scales: of values, of the integers from `first` on, or of names. */
void dmc_store_axis(dmc_store *store, const dmc_output *label, int64_t count, const double *values);
void dmc_store_index_axis(dmc_store *store, const char *name, const char *long_name, int64_t first,
                          int64_t count);
void dmc_store_name_axis(dmc_store *store, const char *name, const char *long_name, int64_t count,
                         const char *const *names);

/* Datasets. `axes` lists the paths of existing axes, slowest first, between spaces, as in
 * "mode /static/x"; they give the shape, and NULL a single value. An axis of another group is
 * copied into this one, as its coordinate; any dataset of one dimension will do for that. */
void dmc_store_array(dmc_store *store, const dmc_output *label, const char *axes,
                     const double *values);
void dmc_store_integers(dmc_store *store, const dmc_output *label, const char *axes,
                        const int *values);
void dmc_store_scalar(dmc_store *store, const dmc_output *label, double value);

/* The values of a random key, on /sample. Scripts list such a group to learn the keys, so it gets
 * no copy of the axis. */
void dmc_store_draws(dmc_store *store, const dmc_output *key, const double *values);

/* Local. Reads such a dataset back from a finished file; false unless it has `count` values. */
bool dmc_store_read_draws(const char *path, const char *dataset, int64_t count, double *values);

/* An array in the units of `quantity`, whose long name is "WHAT of QUANTITY". */
void dmc_store_statistic(dmc_store *store, const dmc_output *quantity, const char *name,
                         const char *what, const char *axes, const double *values);

/* Attributes of `object`, which is a dataset's or a group's path, or "." for the current group. */
void dmc_store_set_text(dmc_store *store, const char *object, const char *name, const char *text);
void dmc_store_set_number(dmc_store *store, const char *object, const char *name, double value);
void dmc_store_set_integer(dmc_store *store, const char *object, const char *name, int64_t value);
void dmc_store_set_integers(dmc_store *store, const char *object, const char *name, int count,
                            const int64_t *values);

/* The root attributes petsc_version, slepc_version, hdf5_version, gsl_version and mpi_version. */
void dmc_store_set_versions(dmc_store *store);

/* Arrays of 32-bit floats on two axes that are too large for one rank. Reserve them first. Between
 * the collective `begin` and `end` all ranks have the file open and make no other
 * call than dmc_store_rows, which is collective too: each gives its own rows, perhaps none, of the
 * dataset at the absolute `path`. A successful `begin` must be followed by `end`. */
void dmc_store_reserve(dmc_store *store, const dmc_output *label, const char *axes);
dmc_status dmc_store_begin_rows(dmc_store *store, dmc_error *error);
void dmc_store_rows(dmc_store *store, const char *path, int64_t first, int64_t count,
                    const float *values);
dmc_status dmc_store_end_rows(dmc_store *store, dmc_error *error);

#endif
