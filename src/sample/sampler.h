/* From (seed, index) to the input of a realization. Nothing here is collective, and no draw depends
 * on the number of realizations, so a study can be extended under every sampling. */
#ifndef DMC_SAMPLE_SAMPLER_H
#define DMC_SAMPLE_SAMPLER_H

#include "case/draw.h"
#include "sample/stream.h"

/* The highest `sobol` that a key may have. A place is two dimensions, and the rest are spare. */
enum { DMC_SOBOL_PLACES = DMC_SOBOL_DIMENSIONS / 2 - DMC_MAX_PARAMETERS };

/* A dmc_drawer without a context: writes the values of realization `index` over the draw, which may
 * have been put to an operation. */
bool dmc_sampler_apply(void *unused, int64_t index, dmc_draw draw);

/* The draw of the case's `parameter`-th random key alone. Copy 0 is the one above; copy 1 is
 * independent of it, for sensitivity studies. */
double dmc_sampler_value(const dmc_case *source, int parameter, int64_t index, int copy);

/* A search has a point of independent standard normal `scores`, one for each random key, in place
 * of an index. These give a key's own score, which the correlations have mixed, and its value. A
 * law ends at the furthest score, which one draw in 10^9 would pass. */
#define DMC_FURTHEST_SCORE 6.0
double dmc_sampler_score(const dmc_case *source, int parameter, const double *scores);
double dmc_sampler_value_at(const dmc_case *source, int parameter, const double *scores);

/* Whether two of the case's random keys are one, correlated, or columns of one CSV file. */
bool dmc_sampler_linked(const dmc_case *source, int parameter, int other);

/* Puts each random key of the draw at the end of its range that asks for the smallest step. An
 * unbounded law counts up to the value that is passed with that chance. */
#define DMC_RARE_DRAW 1e-6
void dmc_sampler_stiffest(dmc_draw draw, double chance);

/* For dmc_series: study.replicates under lhs and sobol, 0 under random sampling. */
int dmc_sampler_replicates(const dmc_case *source);

#endif
