/* How likely the measured features are, given a model's.
 *
 * The model's error is Gaussian. In each feature its deviation is `size` x calibrate.model_error x
 * the feature's scale, and half of its variance is common to a group, so that many like features do
 * not pass for independent evidence. `size` is unknown: its logarithm is normal, 1 give or take a
 * factor of two. The noise of the measurements comes on top. */
#ifndef DMC_ANALYSIS_LIKELIHOOD_H
#define DMC_ANALYSIS_LIKELIHOOD_H

#include "analysis/features.h"

/* Of the measured features, given the predicted ones, up to a constant. */
double dmc_log_likelihood(const dmc_features *features, const double *predicted);

/* The `size` that that share of its posterior lies under. */
double dmc_error_size(const dmc_features *features, const double *predicted, double share);

/* The deviation of a feature's error at that size, with the noise. */
double dmc_feature_error(const dmc_features *features, int feature, double predicted, double size);

/* Predicted less measured. That of a period is by their ratio, as its errors are. */
double dmc_feature_miss(const dmc_feature *feature, double predicted);

#endif
