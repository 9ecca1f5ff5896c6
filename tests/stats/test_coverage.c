/* Estimates and their 95 % intervals against known answers, over seeded repeats of each sampling.
 */
#include "case/case.h"
#include "support/check.h"

#include "sample/stream.h"
#include "stats/sobol.h"
#include "well/input.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

/* Some eighty intervals are checked. With 200 repeats, chance alone would put several exact ones
 * outside 92-98 %. */
enum { REPEATS = 1000, ROWS = 512, INPUTS = 4, REPLICATES = 8 };

typedef struct problem {
    double (*function)(const double *x); /* ignores its last input */
    double (*law)(double share);
    double scatter; /* deviation of a noise that every run draws anew, as chaos does */
    double mean, variance, first[INPUTS], total[INPUTS]; /* the last two as variances */
} problem;

static double ishigami(const double *x)
{
    return sin(x[0]) * (1 + 0.1 * pow(x[2], 4)) + 7 * pow(sin(x[1]), 2);
}

static double angle(double share)
{
    return M_PI * (2 * share - 1);
}

static double linear_sum(const double *x)
{
    return 100 + x[0] + 2 * x[1] + 3 * x[2];
}

static problem ishigami_problem(void)
{
    const double v1 = pow(1 + 0.02 * pow(M_PI, 4), 2) / 2, v2 = 49.0 / 8;
    const double v13 = 0.08 * pow(M_PI, 8) / 225;
    return (problem){ishigami, angle, 0, 3.5, v1 + v2 + v13, {v1, v2}, {v1 + v13, v2, v13}};
}

static problem linear_problem(double scatter)
{
    return (problem){linear_sum, gsl_cdf_ugaussian_Pinv, scatter,
                     100,        14 + scatter * scatter, {1, 4, 9},
                     {1, 4, 9}};
}

static double evaluate(const problem *model, const double *x, int nudged)
{
    if (model->scatter == 0)
        return model->function(x);
    uint64_t key = (uint64_t)nudged;
    for (int i = 0; i < INPUTS - 1; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &x[i], sizeof bits);
        key = dmc_stream_key(key, "", bits);
    }
    const double share = dmc_stream_uniform((dmc_stream){.key = key}, 0);
    return model->function(x) + model->scatter * sqrt(12) * (share - 0.5);
}

typedef struct results {
    double base[ROWS], other[ROWS], nudged[ROWS], mixed[INPUTS][ROWS];
} results;

typedef struct design {
    double shares[2][INPUTS][ROWS];
} design;

static void draw(int sampling, int seed, design *drawn)
{
    const int dimensions[2][INPUTS] = {{0, 1, 2, 6}, {3, 4, 5, 9}}; /* as the sampler's */
    for (int copy = 0; copy < 2; copy++) {
        for (int i = 0; i < INPUTS; i++) {
            const int dimension = dimensions[copy][i];
            const dmc_stream stream = {sampling, REPLICATES, dmc_stream_key(seed, "x", dimension),
                                       dimension};
            for (int row = 0; row < ROWS; row++)
                drawn->shares[copy][i][row] = dmc_stream_uniform(stream, row);
        }
    }
}

static void run(const problem *model, const design *drawn, results *out)
{
    for (int row = 0; row < ROWS; row++) {
        double x[2][INPUTS];
        for (int copy = 0; copy < 2; copy++)
            for (int i = 0; i < INPUTS; i++)
                x[copy][i] = model->law(drawn->shares[copy][i][row]);
        out->base[row] = evaluate(model, x[0], 0);
        out->other[row] = evaluate(model, x[1], 0);
        out->nudged[row] = evaluate(model, x[0], 1);
        for (int i = 0; i < INPUTS; i++) {
            double mixed[INPUTS];
            memcpy(mixed, x[0], sizeof mixed);
            mixed[i] = x[1][i];
            out->mixed[i][row] = evaluate(model, mixed, 1);
        }
    }
}

typedef struct score {
    const char *name;
    double truth, sum;
    int covered, count;
} score;

static void record(score *s, const char *name, double truth, dmc_interval interval)
{
    s->name = name;
    s->truth = truth;
    s->sum += interval.value;
    s->covered += interval.lower <= truth && truth <= interval.upper;
    s->count++;
}

static void score_statistics(const problem *model, dmc_series series, score *scores)
{
    double scratch[ROWS];
    const dmc_mean mean = dmc_mean_of(series);
    const double std = sqrt(model->variance);
    record(scores++, "mean", model->mean,
           (dmc_interval){mean.value, mean.value - mean.half_width, mean.value + mean.half_width});
    record(scores++, "std", std, dmc_std_interval(series));
    if (model->function != linear_sum || model->scatter > 0)
        return;
    const double shares[] = {0.025, 0.5, 0.975};
    for (int i = 0; i < 3; i++)
        record(scores++, "quantile", model->mean + gsl_cdf_gaussian_Pinv(shares[i], std),
               dmc_quantile_interval(series, shares[i], scratch));
}

static void score_indices(const problem *model, const results *out, int replicates, score *scores)
{
    double scratch[ROWS];
    for (int i = 0; i < INPUTS; i++) {
        const dmc_indices found = dmc_sobol_indices(
            (dmc_pick_freeze){out->base, out->other, out->nudged, out->mixed[i], ROWS, replicates},
            scratch);
        if (i < INPUTS - 1) {
            record(scores++, "first", model->first[i] / model->variance, found.first);
            record(scores++, "total", model->total[i] / model->variance, found.total);
            continue;
        }
        assert_true(found.first.lower == 0 && found.first.upper == 0);
        assert_true(found.total.lower == 0 && found.total.upper == 0);
        if (model->scatter > 0)
            record(scores, "chaos", pow(model->scatter, 2) / model->variance, found.chaos);
        else
            assert_true(found.chaos.upper == 0);
    }
}

static void check_score(const score *s)
{
    const double coverage = (double)s->covered / s->count;
    if (coverage < 0.92 || coverage > 0.98)
        fail_msg("the %s of %g is covered %.1f %% of the time", s->name, s->truth, 100 * coverage);
    assert_near(s->sum / s->count, s->truth, 0.01 * fmax(1, s->truth));
}

static void check_coverage(int sampling)
{
    enum { PROBLEMS = 3, STATISTICS = 5, SCORES = STATISTICS + 2 * INPUTS };
    static design drawn;
    static results out;
    const problem problems[PROBLEMS] = {ishigami_problem(), linear_problem(0), linear_problem(3)};
    const int replicates = sampling == DMC_SAMPLING_RANDOM ? 0 : REPLICATES;
    score scores[PROBLEMS][SCORES] = {0};
    for (int seed = 1; seed <= REPEATS; seed++) {
        draw(sampling, seed, &drawn);
        for (int p = 0; p < PROBLEMS; p++) {
            run(&problems[p], &drawn, &out);
            score_statistics(&problems[p], (dmc_series){out.base, ROWS, replicates}, scores[p]);
            score_indices(&problems[p], &out, replicates, scores[p] + STATISTICS);
        }
    }
    for (int p = 0; p < PROBLEMS; p++)
        for (int i = 0; i < SCORES; i++)
            if (scores[p][i].count > 0)
                check_score(&scores[p][i]);
}

static void random_intervals_cover_the_truth(void **state)
{
    (void)state;
    check_coverage(DMC_SAMPLING_RANDOM);
}

static void lhs_intervals_cover_the_truth(void **state)
{
    (void)state;
    check_coverage(DMC_SAMPLING_LHS);
}

static void sobol_intervals_cover_the_truth(void **state)
{
    (void)state;
    check_coverage(DMC_SAMPLING_SOBOL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_intervals_cover_the_truth),
        cmocka_unit_test(lhs_intervals_cover_the_truth),
        cmocka_unit_test(sobol_intervals_cover_the_truth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
