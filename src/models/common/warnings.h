/* Warnings that any model of a drillstring may have to give. */
#ifndef DMC_MODELS_COMMON_WARNINGS_H
#define DMC_MODELS_COMMON_WARNINGS_H

#include "engine/model.h"
#include "well/input.h"

/* The values of a scalar of the job's case, which its motions have. */
const double *dmc_values_of(const dmc_job *job, const dmc_motions *motions, const char *scalar);

/* If the steady time has fewer than three of that `period`, s, which is the slowest mode's. */
void dmc_warn_of_short_time(const dmc_job *job, const dmc_input *input, double period);

/* If the swing of the bit's speed differs between the halves of the steady time. A schedule changes
 * it at will. */
void dmc_warn_of_drift(const dmc_job *job, const dmc_input *input, const dmc_outcome *outcome);

/* If a beam's lateral motion still builds up. */
void dmc_warn_of_growth(const dmc_job *job, const dmc_input *input, const dmc_outcome *outcome);

/* If the bit sticks for longer than the steady time can show. */
void dmc_warn_of_long_sticks(const dmc_job *job, const dmc_motions *motions);

/* A note that names the physical keys which the case leaves at their defaults. */
void dmc_note_defaults(const dmc_job *job);

#endif
