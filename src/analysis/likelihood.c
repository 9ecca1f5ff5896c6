#include "analysis/likelihood.h"

/* The sizes over which the likelihood is summed: from 1/8 to 16, a quarter of a factor of two
 * apart. */
enum { SIZES = 29, UNIT_SIZE = 12 };

static double size_at(int index)
{
    return exp2((index - UNIT_SIZE) / 4.0);
}

double dmc_feature_miss(const dmc_feature *feature, double predicted)
{
    return feature->kind == DMC_WINDOW_PERIOD && feature->value > 0
               ? feature->value * log(predicted / feature->value)
               : predicted - feature->value;
}

static double noise_variance(const dmc_features *set, const dmc_feature *feature)
{
    return pow(feature->noise, 2) + pow(set->measured->noise * feature->scale, 2);
}

double dmc_feature_error(const dmc_features *set, int index, double predicted, double size)
{
    const dmc_feature *feature = &set->all[index];
    const double scale = index < set->matched ? feature->scale : predicted;
    return sqrt(pow(size * set->measured->model_error * scale, 2) + noise_variance(set, feature));
}

/* The covariance of a group is diagonal plus one outer product, which Sherman and Morrison invert.
 * If that followed the measured values, predictions that are all too low would pay for it once, and
 * gain in every feature by their smaller scatter. */
static double at_size(const dmc_features *set, const double *predicted, double size)
{
    double sum = 0, overlap[DMC_MAX_GROUPS] = {0}, strength[DMC_MAX_GROUPS] = {0};
    for (int i = 0; i < set->matched; i++) {
        const dmc_feature *feature = &set->all[i];
        const double share = size * set->measured->model_error * M_SQRT1_2,
                     own = share * feature->scale;
        const bool follows = set->measured->by_prediction && feature->operation &&
                             feature->operation->kind > DMC_OWN_OPERATION;
        const double common =
            follows ? share * fmax(feature->scale + fabs(predicted[i]) - fabs(feature->value), 0)
                    : own;
        const double variance = own * own + noise_variance(set, feature),
                     miss = dmc_feature_miss(feature, predicted[i]);
        sum += miss * miss / variance + log(variance / (feature->scale * feature->scale));
        overlap[feature->group] += common * miss / variance;
        strength[feature->group] += common * common / variance;
    }
    for (int group = 0; group < DMC_MAX_GROUPS; group++)
        if (strength[group] > 0)
            sum += log1p(strength[group]) - overlap[group] * overlap[group] / (1 + strength[group]);
    return -sum / 2;
}

/* Sets the posterior of the size, which sums to 1, and gives the log of what it summed to. */
static double weigh_sizes(const dmc_features *set, const double *predicted, double weights[SIZES])
{
    double best = -INFINITY, sum = 0;
    for (int k = 0; k < SIZES; k++) {
        weights[k] = at_size(set, predicted, size_at(k)) - pow(log2(size_at(k)), 2) / 2;
        best = fmax(best, weights[k]);
    }
    for (int k = 0; k < SIZES; k++)
        sum += weights[k] = exp(weights[k] - best);
    for (int k = 0; k < SIZES; k++)
        weights[k] /= sum;
    return best + log(sum);
}

double dmc_log_likelihood(const dmc_features *set, const double *predicted)
{
    double weights[SIZES];
    return weigh_sizes(set, predicted, weights);
}

double dmc_error_size(const dmc_features *set, const double *predicted, double share)
{
    double weights[SIZES];
    weigh_sizes(set, predicted, weights);
    int k = 0;
    while (k < SIZES - 1 && (share -= weights[k]) > 0)
        k++;
    return size_at(k);
}
