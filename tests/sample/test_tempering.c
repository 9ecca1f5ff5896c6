#include "sample/tempering.h"

#include "stats/describe.h"
#include "support/check.h"

#include <gsl/gsl_randist.h>

enum { PARTICLES = 256, DRAWS = 4096 };

typedef struct problem {
    double (*log_likelihood)(const double *point, const double *data);
    double data[3];
} problem;

static dmc_status evaluate(void *context, const double *points, double *likelihoods, int left,
                           dmc_error *error)
{
    (void)left, (void)error;
    const problem *self = context;
    for (int i = 0; i < PARTICLES; i++)
        likelihoods[i] = self->log_likelihood(points + 2 * i, self->data);
    return DMC_OK;
}

static dmc_tempering draw(problem *self, uint64_t seed, int count, double *draws)
{
    const dmc_probe probe = {2, PARTICLES, seed, evaluate, self};
    dmc_error error;
    dmc_tempering found;
    assert_int_equal(dmc_tempering_run(&probe, count, draws, &found, &error), DMC_OK);
    return found;
}

/* x + 2 y is measured, give or take 0.1. */
static double linear(const double *point, const double *data)
{
    return -pow((point[0] + 2 * point[1] - data[0]) / 0.1, 2) / 2;
}

static void a_linear_gaussian_case_gives_its_closed_form(void **state)
{
    (void)state;
    static double draws[DRAWS][2];
    draw(&(problem){linear, {3}}, 1, DRAWS, *draws);
    const double slope[] = {1, 2}, variance = 5 + 0.01;
    double mean[2] = {0}, sum_variance = 0;
    for (int i = 0; i < DRAWS; i++)
        for (int j = 0; j < 2; j++)
            mean[j] += draws[i][j] / DRAWS;
    for (int j = 0; j < 2; j++) {
        assert_near(mean[j], slope[j] * 3 / variance, 0.05);
        for (int k = 0; k < 2; k++) {
            double covariance = 0;
            for (int i = 0; i < DRAWS; i++)
                covariance += (draws[i][j] - mean[j]) * (draws[i][k] - mean[k]) / DRAWS;
            assert_near(covariance, (j == k) - slope[j] * slope[k] / variance, 0.05);
            sum_variance += slope[j] * slope[k] * covariance;
        }
    }
    assert_near(sum_variance, 5 * 0.01 / variance, 0.001);
}

/* The evidence has a closed form, and the scatter of the mean over seeds tells the effective size.
 */
static void the_evidence_and_the_effective_size_are_what_repeats_show(void **state)
{
    (void)state;
    enum { REPEATS = 200, COUNT = 4 * PARTICLES };
    static double draws[COUNT][2];
    const double variance = 5 + 0.01, exact = log(0.1 / sqrt(variance)) - 9 / variance / 2;
    double bias = 0, scatter = 0, stated = 0, miss = 0, effective = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const dmc_tempering found = draw(&(problem){linear, {3}}, (uint64_t)repeat, COUNT, *draws);
        double mean = 0;
        for (int i = 0; i < COUNT; i++)
            mean += draws[i][0] / COUNT;
        miss += pow(mean - 3 / variance, 2) / REPEATS;
        effective += found.effective / REPEATS;
        bias += (found.evidence - exact) / REPEATS;
        scatter += pow(found.evidence - exact, 2) / REPEATS;
        stated += found.evidence_error / REPEATS;
    }
    print_message("%g %g %g, %g %g\n", bias, sqrt(scatter), stated, effective,
                  (1 - 1 / variance) / miss);
    assert_near(bias, 0, 0.1);
    assert_near(sqrt(scatter) / stated, 1, 0.3);
    assert_near(effective * miss / (1 - 1 / variance), 1, 0.3);
}

/* Two curved ridges, as x and -x nearly do alike. */
static void predict(const double *point, double *data)
{
    data[0] = point[0] * point[0] + point[1];
    data[1] = 0.1 * point[0] + 0.2 * sin(2 * point[1]);
}

static double curved(const double *point, const double *data)
{
    double predicted[2];
    predict(point, predicted);
    return -(pow(predicted[0] - data[0], 2) + pow(predicted[1] - data[1], 2)) / (2 * 0.1 * 0.1);
}

/* With the truth drawn from the prior, a right posterior covers it exactly as often as it says. */
static void nine_intervals_in_ten_hold_the_truth(void **state)
{
    (void)state;
    enum { REPEATS = 400 };
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    double covered[2] = {0};
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double truth[] = {gsl_ran_ugaussian(random), gsl_ran_ugaussian(random)};
        problem record = {curved, {0}};
        predict(truth, record.data);
        for (int k = 0; k < 2; k++)
            record.data[k] += gsl_ran_gaussian(random, 0.1);
        double draws[PARTICLES][2];
        draw(&record, (uint64_t)repeat, PARTICLES, *draws);
        for (int j = 0; j < 2; j++) {
            double rank = 0;
            for (int i = 0; i < PARTICLES; i++)
                rank += (draws[i][j] < truth[j]) / (double)PARTICLES;
            covered[j] += (rank > 0.05 && rank < 0.95) / (double)REPEATS;
        }
    }
    gsl_rng_free(random);
    print_message("covered: %g and %g\n", covered[0], covered[1]);
    for (int j = 0; j < 2; j++)
        assert_near(covered[j], 0.9, 0.045); /* three standard errors */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_linear_gaussian_case_gives_its_closed_form),
        cmocka_unit_test(the_evidence_and_the_effective_size_are_what_repeats_show),
        cmocka_unit_test(nine_intervals_in_ten_hold_the_truth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
