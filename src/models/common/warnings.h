/* Warnings that any model of a drillstring may have to give. */
#ifndef DMC_MODELS_COMMON_WARNINGS_H
#define DMC_MODELS_COMMON_WARNINGS_H

#include "engine/model.h"
#include "well/input.h"

/* The finished motions in which a scalar lies beyond a limit. */
typedef struct dmc_excess {
    int64_t count;
    double worst;
    char where[128]; /* "in 3 of 64 realizations" */
} dmc_excess;

/* Above `limit`, or with a `sign` of -1 below it. */
dmc_excess dmc_excess_of(const dmc_job *job, const dmc_motions *motions, const char *scalar,
                         int sign, double limit);

/* Each warns if its margin, N, is negative. `where` is as above. */
void dmc_warn_of_buckling(const dmc_job *job, const char *where, double margin);
void dmc_warn_of_helix(const dmc_job *job, const char *where, double margin);

/* Both, from the margins of some motions. */
void dmc_warn_of_margins(const dmc_job *job, const dmc_motions *motions);

/* If the steady time has fewer than three of that `period`, s, which is the slowest mode's. */
void dmc_warn_of_short_time(const dmc_job *job, const dmc_input *input, double period);

/* If the swing of the bit's speed differs between the halves of the steady time. A schedule changes
 * it at will. */
void dmc_warn_of_drift(const dmc_job *job, const dmc_input *input, const dmc_outcome *outcome);

/* If a beam's lateral motion still builds up. */
void dmc_warn_of_growth(const dmc_job *job, const dmc_input *input, const dmc_outcome *outcome);

/* If the bit stalls, or else if it sticks for longer than the steady time can show. */
void dmc_warn_of_stalls(const dmc_job *job, const dmc_motions *motions);

/* A note that names the physical keys which the case leaves at their defaults. */
void dmc_note_defaults(const dmc_job *job);

#endif
