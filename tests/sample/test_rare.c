/* Events whose chance has a closed form, each in many seeded repeats. */
#include "sample/rare.h"

#include "support/check.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>

enum { PARTICLES = 256 };

typedef struct event {
    const char *name;
    int dimensions;
    double (*excess)(const struct event *self, const double *x);
    double chance, level;
} event;

/* Every score matters alike. */
static double slope(const event *self, const double *x)
{
    double sum = 0;
    for (int j = 0; j < self->dimensions; j++)
        sum += x[j];
    return sum / sqrt(self->dimensions) - self->level;
}

/* The result falls toward a cliff, behind which it jumps. */
static double cliff(const event *self, const double *x)
{
    return x[0] > self->level ? 1 : -10 - x[0] + 0.1 * x[1];
}

static double two_causes(const event *self, const double *x)
{
    return x[0] > self->level || x[1] < -self->level ? 1 : -1;
}

static double corner(const event *self, const double *x)
{
    return fmin(x[0], x[1]) - self->level;
}

static double shell(const event *self, const double *x)
{
    double sum = 0;
    for (int j = 0; j < self->dimensions; j++)
        sum += x[j] * x[j];
    return sum - self->level;
}

/* Too small for the scatter to meet it often. */
static double island(const event *self, const double *x)
{
    double furthest = 0;
    for (int j = 0; j < self->dimensions; j++)
        furthest = fmax(furthest, fabs(x[j] - 1.5));
    return self->level - furthest;
}

static dmc_status sweep(void *context, const double *points, double *values, int left,
                        dmc_error *error)
{
    (void)left, (void)error;
    const event *self = context;
    for (int i = 0; i < PARTICLES; i++)
        values[i] = self->excess(self, points + i * self->dimensions);
    return DMC_OK;
}

static dmc_rare estimate(const event *self, int seed, dmc_arena *arena)
{
    const dmc_probe probe = {self->dimensions, PARTICLES, (uint64_t)seed, sweep, (void *)self};
    dmc_rare found;
    dmc_error error;
    assert_int_equal(dmc_rare_run(&probe, 0.2, 400, arena, &found, &error), DMC_OK);
    return found;
}

/* The share of intervals that hold the truth; and how many times more realizations plain sampling
 * needs for the error that the estimates really had. */
static double repeat(const event *self, int repeats, double *gain)
{
    double covered = 0, squares = 0, realizations = 0;
    for (int seed = 0; seed < repeats; seed++) {
        dmc_arena arena = {0};
        const dmc_rare found = estimate(self, seed, &arena);
        covered += found.met && found.lower <= self->chance && self->chance <= found.upper;
        squares += pow(found.chance / self->chance - 1, 2) / repeats;
        realizations += (double)found.sweeps * PARTICLES / repeats;
        dmc_arena_free(&arena);
    }
    *gain = 1 / (self->chance * squares * realizations);
    print_message("%-10s %2d keys, %.0e: %3.0f %% covered, %5.0f realizations, gain %.0f\n",
                  self->name, self->dimensions, self->chance, 100 * covered / repeats, realizations,
                  *gain);
    return covered / repeats;
}

static void intervals_hold_the_truth_from_one_in_a_thousand_to_one_in_a_million(void **state)
{
    (void)state;
    const char *asked = getenv("DRILLMC_REPEATS");
    const int repeats = asked ? (int)strtol(asked, NULL, 10) : 10;
    double covered = 0, events = 0;
    for (int power = 3; power <= 6; power++) {
        const double p = pow(10, -power), beyond = gsl_cdf_ugaussian_Qinv(p);
        const event all[] = {
            {"slope", 1, slope, p, beyond},
            {"slope", 10, slope, p, beyond},
            {"cliff", 6, cliff, p, beyond},
            {"two causes", 6, two_causes, p, gsl_cdf_ugaussian_Qinv(1 - sqrt(1 - p))},
            {"corner", 4, corner, p, gsl_cdf_ugaussian_Qinv(sqrt(p))},
            {"shell", 4, shell, p, gsl_cdf_chisq_Qinv(p, 4)},
        };
        for (int i = 0; i < DMC_COUNT(all); i++, events++) {
            double gain;
            const double share = repeat(&all[i], repeats, &gain);
            assert_true(share >= 0.95 - 4 * sqrt(0.95 * 0.05 / repeats));
            assert_true(power != 5 || gain >= 200);
            covered += share;
        }
    }
    assert_true(covered / events >= 0.9);
}

static void a_small_island_is_climbed_to(void **state)
{
    (void)state;
    const double chance = pow(gsl_cdf_ugaussian_P(2.1) - gsl_cdf_ugaussian_P(0.9), 6);
    double gain;
    assert_true(repeat(&(event){"island", 6, island, chance, 0.6}, 5, &gain) >= 0.8);
}

static void an_event_that_is_never_met_has_only_a_plain_bound(void **state)
{
    (void)state;
    dmc_arena arena = {0};
    const dmc_rare found = estimate(&(event){"", 2, island, 0, -1}, 1, &arena);
    assert_false(found.reached || found.met);
    assert_near(found.chance, 0, 0);
    assert_near(found.upper, 3.84 / (PARTICLES + 3.84), 1e-4);
    assert_near(found.nearest, -1, 0.05);
    dmc_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_hold_the_truth_from_one_in_a_thousand_to_one_in_a_million),
        cmocka_unit_test(a_small_island_is_climbed_to),
        cmocka_unit_test(an_event_that_is_never_met_has_only_a_plain_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
