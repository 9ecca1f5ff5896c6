/* Fitting a time step to a case. A refusal is DMC_BAD_INPUT, and starts with the key and a colon.
 */
#ifndef DMC_MODELS_COMMON_STEPS_H
#define DMC_MODELS_COMMON_STEPS_H

#include "engine/job.h"
#include "well/input.h"

dmc_status dmc_refuse_beyond(double limit, const char *key, double step, const char *cause,
                             dmc_error *error);

/* The longest step up to `asked` that divides the output step; the steps between two outputs, and
 * in the duration. `remedy` says how else than by a shorter duration to need fewer. */
dmc_status dmc_divide_time(const dmc_input *input, double asked, const char *remedy, double *step,
                           int64_t *output_stride, int64_t *steps, dmc_error *error);

/* Says so if the step is not the one that the case asked for. */
void dmc_note_step(const dmc_job *job, double asked, double used);

#endif
