/* From (seed, index) to the input of a realization. Nothing here is collective, and no draw depends
 * on the number of realizations, so a study can be extended under every sampling. */
#ifndef DMC_SAMPLE_SAMPLER_H
#define DMC_SAMPLE_SAMPLER_H

#include "case/draw.h"
#include "case/quantile.h"
#include "sample/stream.h"

/* The highest `sobol` that a key may have. A place is two dimensions, and the rest are spare. */
enum { DMC_SOBOL_PLACES = DMC_SOBOL_DIMENSIONS / 2 - DMC_MAX_PARAMETERS };

/* A dmc_drawer without a context: writes the values of realization `index` over the draw, which may
 * have been put to an operation. */
bool dmc_sampler_apply(void *unused, int64_t index, dmc_draw draw);

/* The same, for sensitivity studies. Each key comes from copy 0, which is the draw above, or from
 * copy 1, which is independent of it. It is then moved by the share `nudge` toward its mean. Draws
 * of different `run` have independent noise. */
bool dmc_sampler_mix(dmc_draw draw, int64_t index, const int *copies, double nudge, int run);

/* The draw of the case's `parameter`-th random key alone. That of a key with a course is its
 * number at the case's depth. */
double dmc_sampler_value(const dmc_case *source, int parameter, int64_t index, int copy);

/* A search has a `point` of independent standard normal scores, as case/scores.h lays them out, in
 * place of an index. These give the draw; the keys' places in their priors, which correlations and
 * a posterior have mixed; and one key's value. */
bool dmc_sampler_place(dmc_draw draw, const double *point);
void dmc_sampler_scores(const dmc_case *source, const double *point, double *scores);
double dmc_sampler_value_at(const dmc_case *source, int parameter, const double *point);

/* The case, with the keys of its posterior at their medians as their own values. It is `source`, or
 * lives in the arena. */
dmc_status dmc_sampler_centre(const dmc_case *source, dmc_arena *arena, const dmc_case **centred,
                              dmc_error *error);

/* The i-th of `count` values that stand for a key's law before any search. */
double dmc_sampler_usual(const dmc_case *source, int parameter, int64_t i, int64_t count);

/* Whether two of the case's random keys are one, correlated, columns of one CSV file, or both
 * learnt. */
bool dmc_sampler_linked(const dmc_case *source, int parameter, int other);

/* Puts each random key of the draw at the end of its range that asks for the smallest step. An
 * unbounded law counts up to the value that is passed with that chance. */
#define DMC_RARE_DRAW 1e-6
void dmc_sampler_stiffest(dmc_draw draw, double chance);

/* For dmc_series: study.replicates under lhs and sobol, 0 under random sampling. */
int dmc_sampler_replicates(const dmc_case *source);

#endif
