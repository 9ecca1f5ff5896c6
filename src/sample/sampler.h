/* From (seed, index) to the input of a realization. Nothing here is collective, and no draw depends
 * on the number of realizations, so a study can be extended under every sampling. */
#ifndef DMC_SAMPLE_SAMPLER_H
#define DMC_SAMPLE_SAMPLER_H

#include "case/input.h"

struct dmc_case;

/* Writes realization `index` to `input`: the case's nominal input with its random keys drawn and
 * what derives from them brought up to date. `values`, unless NULL, gets the draws in the order of
 * the case's random keys. False if the draw is no valid case (DMC_IMPOSSIBLE): do not run it. */
bool dmc_sampler_draw(const struct dmc_case *source, int64_t index, dmc_input *input,
                      double *values);

/* The same draws written over another input, such as a point of a map. */
bool dmc_sampler_apply(const struct dmc_case *source, int64_t index, dmc_input *input,
                       double *values);

/* The draw of the case's `parameter`-th random key alone. Copy 0 is the one above; copy 1 is
 * independent of it, for sensitivity studies. */
double dmc_sampler_value(const struct dmc_case *source, int parameter, int64_t index, int copy);

/* Sets the case's `parameter`-th random key. Call dmc_input_complete after the last. */
void dmc_sampler_set(const struct dmc_case *source, int parameter, double value, dmc_input *input);

/* Whether two of the case's random keys are one, or columns of one CSV file. */
bool dmc_sampler_linked(const struct dmc_case *source, int parameter, int other);

/* The input with each random key at the end of its range that asks for the smallest step. An
 * unbounded law counts up to the value that one draw in a million exceeds. */
void dmc_sampler_stiffest(const struct dmc_case *source, dmc_input *input);

/* For dmc_series: study.replicates under lhs and sobol, 0 under random sampling. */
int dmc_sampler_replicates(const struct dmc_case *source);

#endif
