#include "analysis/likelihood.h"

#include "stats/describe.h"

#include <gsl/gsl_cdf.h>

/* The sizes over which the likelihood is summed: from 1/8 to 16, a quarter of a factor of two
 * apart. */
enum { SIZES = 29, UNIT_SIZE = 12, MOST_PASSES = 30 };

static const double wild_share = 0.01, wild_width = 3; /* the second in deviations */

static double octaves_at(int index)
{
    return (index - UNIT_SIZE) / 4.0;
}

double dmc_feature_miss(const dmc_feature *feature, double predicted)
{
    const double base = feature->value + feature->floor;
    return feature->by_ratio ? base * log((fmax(predicted, 0) + feature->floor) / base)
                             : predicted - feature->value;
}

double dmc_feature_missed_by(const dmc_feature *feature, double miss)
{
    const double base = feature->value + feature->floor;
    return feature->by_ratio ? fmax(base * exp(miss / base) - feature->floor, 0)
                             : feature->value + miss;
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

/* What a group says of its shared error, as a share of the features' scales. */
typedef struct verdict {
    double log_likelihood, mean, deviation;
} verdict;

/* What the shared error is a share of. If for many points that followed the measured values,
 * predictions that are all too low would pay for it once, and gain in every point by their smaller
 * scatter. Among the few features of a motion that gain is under 1 %. */
static double shared_scale(const dmc_features *set, const dmc_feature *feature, double predicted)
{
    return dmc_is_point_by_kind(set, feature) && !feature->by_ratio
               ? fmax(feature->scale + fabs(predicted) - fabs(feature->value), 0)
               : feature->scale;
}

/* The shared error is sought by weighted least squares, and summed out by Laplace's method. Without
 * wild points one pass finds it, and that is exact. */
static verdict weigh_group(const dmc_features *set, const dmc_error_group *group,
                           const double *predicted, double size, double known)
{
    const double share = size * set->measured->model_error * M_SQRT1_2;
    double shared = isnan(known) ? 0 : known, deviation = 0;
    for (int pass = 0, last = !isnan(known) || share == 0;; pass++) {
        double sum = 0, overlap = 0, strength = 0;
        for (const int *i = group->members; i < group->members + group->count; i++) {
            const dmc_feature *feature = &set->all[*i];
            const double variance = pow(share * feature->scale, 2) + noise_variance(set, feature),
                         unit = shared_scale(set, feature, predicted[*i]),
                         miss = dmc_feature_miss(feature, predicted[*i]),
                         square = pow(miss - unit * shared, 2) / variance;
            double weight = 1 / variance;
            if (feature->may_be_wild) {
                const double reach = wild_width * wild_width + square,
                             tame = square < 200 ? (1 - wild_share) * exp(-square / 2) : 0,
                             wild = wild_share * M_2_SQRTPI * M_SQRT1_2 * wild_width / reach;
                weight *= (tame + 2 * wild / reach) / (tame + wild);
                sum += last ? log(variance / pow(feature->scale * (tame + wild), 2)) : 0;
            } else if (last) {
                sum += square + log(variance / (feature->scale * feature->scale));
            }
            overlap += weight * unit * miss;
            strength += weight * unit * unit;
        }
        if (last && deviation > 0)
            sum += pow(shared / share, 2) + log1p(share * share * strength);
        if (last)
            return (verdict){-sum / 2, shared, deviation};
        deviation = share / sqrt(1 + share * share * strength);
        const double step = overlap * deviation * deviation - shared;
        shared += step;
        last = !set->all[*group->members].may_be_wild || !(fabs(step) > 0.1 * deviation) ||
               pass == MOST_PASSES;
    }
}

static double learnt(const dmc_features *set, const double *scores, int error)
{
    return error < set->known_errors && scores ? scores[set->first_score + error] : NAN;
}

static double at_size(const dmc_features *set, int sensor, const double *predicted,
                      const double *scores, double octaves)
{
    double sum = 0;
    for (const dmc_error_group *group = set->groups; group < set->groups + set->group_count;
         group++)
        if (group->sensor == sensor)
            sum +=
                weigh_group(set, group, predicted, exp2(octaves), learnt(set, scores, group->error))
                    .log_likelihood;
    return sum;
}

/* Sets the posterior of a sensor's size, which sums to 1, and gives the log of what it summed to.
 */
static double weigh_sizes(const dmc_features *set, int sensor, const double *predicted,
                          const double *scores, double weights[SIZES])
{
    double fit = 0;
    for (int k = 0; k < SIZES; k++) {
        if (k == 0 || set->measured->model_error > 0)
            fit = at_size(set, sensor, predicted, scores, octaves_at(k));
        weights[k] = fit - pow(octaves_at(k), 2) / 2;
    }
    return dmc_shares_of_logs(SIZES, weights);
}

double dmc_log_likelihood(const dmc_features *set, const double *predicted, const double *scores)
{
    double sum = 0, weights[SIZES];
    for (int s = 0; s < set->sensor_count; s++) {
        const double octaves = learnt(set, scores, set->sensors[s].error);
        sum += isnan(octaves) ? weigh_sizes(set, s, predicted, scores, weights)
                              : at_size(set, s, predicted, scores, octaves);
    }
    return sum;
}

double dmc_log_likelihood_constant(const dmc_features *set)
{
    double sum = 0, prior = 0;
    for (int k = 0; k < SIZES; k++)
        prior += exp(-pow(octaves_at(k), 2) / 2);
    for (int s = 0; s < set->sensor_count; s++)
        sum -= set->sensors[s].error < set->known_errors ? 0 : log(prior);
    for (const dmc_feature *feature = set->all; feature < set->all + set->matched; feature++)
        sum -= log(sqrt(2 * M_PI) * feature->scale);
    return sum;
}

static double uniform(dmc_stream stream, int error, int64_t index)
{
    stream.key = error ? dmc_stream_key(stream.key, "", (uint64_t)error) : stream.key;
    return dmc_stream_uniform(stream, index);
}

void dmc_errors_draw(const dmc_features *set, const double *predicted, const double *scores,
                     dmc_stream stream, int64_t index, double *errors)
{
    for (int e = 0; e < set->error_count; e++)
        errors[e] = learnt(set, scores, e);
    for (int s = 0; s < set->sensor_count; s++) {
        const int error = set->sensors[s].error;
        if (!isnan(errors[error]))
            continue;
        double weights[SIZES], share = uniform(stream, error, index);
        weigh_sizes(set, s, predicted, scores, weights);
        int k = 0;
        while (k < SIZES - 1 && (share -= weights[k]) > 0)
            k++;
        errors[error] = octaves_at(k);
    }
    for (const dmc_error_group *group = set->groups; group < set->groups + set->group_count;
         group++)
        if (group->error < set->error_count && isnan(errors[group->error])) {
            const verdict found = weigh_group(set, group, predicted,
                                              exp2(errors[set->sensors[group->sensor].error]), NAN);
            errors[group->error] =
                found.mean +
                found.deviation * gsl_cdf_ugaussian_Pinv(uniform(stream, group->error, index));
        }
}
