/* The laws of the random keys, by their inverse distribution functions. */
#ifndef DMC_CASE_QUANTILE_H
#define DMC_CASE_QUANTILE_H

#include "case/parameter.h"

/* The value below which `share` of the law lies, for 0 < share < 1. For a CSV column, the value
 * that far down the file. */
double dmc_parameter_quantile(const dmc_parameter *parameter, double share);

/* The share of an uncut gamma, beta, lognormal, triangular or PERT law that lies under `value`. */
double dmc_share_under(const dmc_parameter *law, double value);

/* A law ends at the furthest normal score, which one draw in 10^9 would pass. */
#define DMC_FURTHEST_SCORE 6.0

/* A field takes too many values to invert its law for each, so it has a table by normal score. */
enum { DMC_SCORE_STEPS = 384 };
const double *dmc_tabulate_law(const dmc_parameter *law, dmc_arena *arena);

static inline double dmc_value_by_score(const dmc_parameter *law, double score)
{
    double at = (score + DMC_FURTHEST_SCORE) * (DMC_SCORE_STEPS / 2.0 / DMC_FURTHEST_SCORE);
    at = at > 0 ? at < DMC_SCORE_STEPS ? at : DMC_SCORE_STEPS : 0;
    const int node = at < DMC_SCORE_STEPS ? (int)at : DMC_SCORE_STEPS - 1;
    return law->by_score[node] + (at - node) * (law->by_score[node + 1] - law->by_score[node]);
}

#endif
