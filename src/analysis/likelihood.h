/* How likely the measured features are, given a model's.
 *
 * In each feature the model's error has a deviation of `size` x calibrate.model_error x the
 * feature's scale. Half of its variance is shared by a group, so that many like features do not
 * pass for independent evidence. Each sensor has its own `size`, which is unknown: its logarithm is
 * normal, 1 give or take a factor of two. The noise of the measurements comes on top. All this is
 * Gaussian, but that one steady point in a hundred may be wild: its error then has Cauchy's law.
 *
 * Sizes and shared errors are summed out, unless the case's posterior has learnt them. They are
 * then among a draw's `scores`, which may otherwise be NULL. */
#ifndef DMC_ANALYSIS_LIKELIHOOD_H
#define DMC_ANALYSIS_LIKELIHOOD_H

#include "analysis/features.h"
#include "sample/stream.h"

/* Of the measured features, given the predicted ones; less the constant that the second gives,
 * with which it is a density over their values in SI. */
double dmc_log_likelihood(const dmc_features *features, const double *predicted,
                          const double *scores);
double dmc_log_likelihood_constant(const dmc_features *features);

/* Draws features->error_count errors from their posterior, given those predictions. */
void dmc_errors_draw(const dmc_features *features, const double *predicted, const double *scores,
                     dmc_stream stream, int64_t index, double *errors);

/* The deviation of a feature's error at that size, with the noise. */
double dmc_feature_error(const dmc_features *features, int feature, double predicted, double size);

/* Predicted less measured, in the measure of that error; and the prediction with such a miss. That
 * of a period or of a rate of penetration goes by their ratio, so that its band stays positive. */
double dmc_feature_miss(const dmc_feature *feature, double predicted);
double dmc_feature_missed_by(const dmc_feature *feature, double miss);

#endif
