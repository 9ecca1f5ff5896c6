#include "sample/rare.h"

#include "sample/mixture.h"
#include "sample/stream.h"
#include "stats/describe.h"
#include "stats/interval.h"

#include <float.h>
#include <gsl/gsl_cdf.h>

enum { SCATTERS = 8, CLIMBS = 16, MOST_PILOTS = 6, FEWEST_COUNTED = 1000 };

typedef struct search {
    const dmc_probe *probe;
    dmc_rare *found;
    int size, dimensions;
    int64_t drawn; /* random numbers so far */
    int planned;   /* sweeps in all, as a guess */
    double *trials, *trial_values;
    /* The chains, with the sizes of their two kinds of step. */
    int chains;
    double *points, *values, (*steps)[2];
    dmc_mixture mixture;
} search;

static double uniform(search *s)
{
    const dmc_stream stream = {DMC_SAMPLING_RANDOM,
                               .key = dmc_stream_key(s->probe->seed, "rare", 0)};
    return dmc_stream_uniform(stream, s->drawn++);
}

static double normal(search *s)
{
    return gsl_cdf_ugaussian_Pinv(uniform(s));
}

static dmc_status sweep(search *s, dmc_error *error)
{
    const int left = s->planned - ++s->found->sweeps;
    DMC_TRY(
        s->probe->sweep(s->probe->context, s->trials, s->trial_values, left > 0 ? left : 0, error));
    for (int i = 0; i < s->size; i++)
        s->found->nearest = fmax(s->found->nearest, s->trial_values[i]);
    return DMC_OK;
}

static void set_chain(search *s, int chain, const double *point, double value)
{
    memmove(s->points + chain * s->dimensions, point, (size_t)s->dimensions * sizeof *point);
    s->values[chain] = value;
}

/* Keeps the chains that have reached `level`, and gives how many they are. Copies of them take the
 * other places. */
static int breed(search *s, double level)
{
    int kept = 0;
    for (int i = 0; i < s->chains; i++)
        if (s->values[i] >= level)
            set_chain(s, kept++, s->points + i * s->dimensions, s->values[i]);
    s->chains = kept > 0 ? s->size : 0;
    for (int i = 0; i < s->chains; i++) {
        set_chain(s, i, s->points + i % kept * s->dimensions, s->values[i % kept]);
        s->steps[i][0] = s->steps[i][1] = 0.4;
    }
    return kept;
}

static dmc_status scatter(search *s, dmc_error *error)
{
    for (int k = 0; k < SCATTERS && s->chains < s->size / 8; k++) {
        for (int i = 0; i < s->size * s->dimensions; i++)
            s->trials[i] = fmin(1 + k / 2.0, 3) * normal(s);
        DMC_TRY(sweep(s, error));
        int finished = 0;
        for (int i = 0; i < s->size; i++) {
            finished += !isnan(s->trial_values[i]);
            if (s->trial_values[i] > 0 && s->chains < s->size)
                set_chain(s, s->chains++, s->trials + i * s->dimensions, s->trial_values[i]);
        }
        if (k > 0)
            continue;
        if (finished == 0)
            return dmc_fail(error, DMC_FAILED,
                            "no draw gives a valid case that finishes; see what "
                            "`drillmc check` and `drillmc run` say of them");
        s->found->upper = dmc_binomial_interval(s->chains, finished).upper;
    }
    return DMC_OK;
}

/* One step of every chain, which it takes if it stays at `level`. Both kinds leave the standard
 * normal law as it is. One shifts all scores a little; the other draws a few afresh, which soon
 * brings home those that do not matter. */
static dmc_status walk(search *s, double level, dmc_error *error)
{
    const int d = s->dimensions, kind = d > 1 && s->found->sweeps % 2;
    for (int i = 0; i < s->size; i++) {
        const double step = s->steps[i][kind], *from = s->points + i * d;
        const int certain = (int)(uniform(s) * d);
        for (int j = 0; j < d; j++) {
            const double fresh = kind == 0 ? step : j == certain || uniform(s) < step;
            s->trials[i * d + j] = sqrt(1 - fresh * fresh) * from[j] + fresh * normal(s);
        }
    }
    DMC_TRY(sweep(s, error));
    for (int i = 0; i < s->size; i++) {
        const bool taken = s->trial_values[i] >= level;
        if (taken)
            set_chain(s, i, s->trials + i * d, s->trial_values[i]);
        s->steps[i][kind] = fmin(s->steps[i][kind] * (taken ? 1.4 : 0.7), 1);
    }
    return DMC_OK;
}

static dmc_status climb(search *s, dmc_error *error)
{
    for (int i = 0; i < s->size; i++)
        if (!isnan(s->trial_values[i]))
            set_chain(s, s->chains++, s->trials + i * s->dimensions, s->trial_values[i]);
    double level = -INFINITY;
    for (int k = 0, stalled = 0; k < CLIMBS && stalled < 3 && s->chains > 0; k++) {
        memcpy(s->trial_values, s->values, (size_t)s->chains * sizeof *s->values);
        const double next = dmc_order_statistic(s->trial_values, s->chains, 3 * s->chains / 4);
        if (next > 0)
            break;
        stalled = next > level ? 0 : stalled + 1;
        breed(s, level = next);
        s->planned++;
        DMC_TRY(walk(s, level, error));
    }
    return DMC_OK;
}

static int settling_sweeps(const search *s)
{
    return s->dimensions < 32 ? 6 + s->dimensions : 38;
}

static dmc_status settle(search *s, dmc_error *error)
{
    for (int k = 0; k < settling_sweeps(s); k++)
        DMC_TRY(walk(s, DBL_MIN, error));
    for (int i = 0; i < s->size; i++)
        s->values[i] = 1;
    dmc_mixture_start(&s->mixture, s->dimensions, s->size, s->points);
    dmc_mixture_fit(&s->mixture, s->size, s->points, s->values);
    return DMC_OK;
}

/* Of the weights of the draws that met the event. */
typedef struct totals {
    double sum, squares, heaviest, unfinished;
} totals;

static dmc_status sweep_mixture(search *s, totals *t, dmc_error *error)
{
    const int d = s->dimensions;
    dmc_rare *found = s->found;
    for (int i = 0; i < s->size; i++) {
        for (int j = 0; j < d; j++)
            s->trials[i * d + j] = normal(s);
        dmc_mixture_place(&s->mixture, uniform(s), s->trials + i * d);
    }
    DMC_TRY(sweep(s, error));
    for (int i = 0; i < s->size; i++) {
        const double weight = dmc_mixture_weight(&s->mixture, s->trials + i * d);
        t->unfinished += isnan(s->trial_values[i]) ? weight : 0;
        if (!(s->trial_values[i] > 0))
            continue;
        *t = (totals){t->sum + weight, t->squares + weight * weight, fmax(t->heaviest, weight),
                      t->unfinished};
        if (found->hits < DMC_KEPT_HITS) {
            memcpy(found->points + found->hits * d, s->trials + i * d,
                   (size_t)d * sizeof *s->trials);
            found->weights[found->hits++] = weight;
        }
    }
    return DMC_OK;
}

static double effective_hits(const dmc_rare *found)
{
    double sum = 0, squares = 0;
    for (int i = 0; i < found->hits; i++) {
        sum += found->weights[i];
        squares += found->weights[i] * found->weights[i];
    }
    return sum * sum / squares;
}

/* Until one draw in twelve counts in full. A fit to a few heavy weights would be worse than none,
 * so they are evened out. */
static dmc_status refit(search *s, dmc_error *error)
{
    dmc_rare *found = s->found;
    bool good = false;
    for (int k = 0; k < MOST_PILOTS && !good; k++) {
        for (int half = 0; half < 2; half++)
            DMC_TRY(sweep_mixture(s, &(totals){0}, error));
        good = k > 0 && effective_hits(found) > fmin(2 * s->size / 12.0, found->hits / 3.0);
        while (effective_hits(found) < fmin(100, found->hits / 2.0))
            for (int i = 0; i < found->hits; i++)
                found->weights[i] = pow(found->weights[i], 0.8);
        if (found->hits > 4 * DMC_MIXTURE_PARTS)
            dmc_mixture_fit(&s->mixture, found->hits, found->points, found->weights);
        found->hits = 0;
    }
    return DMC_OK;
}

/* The interval is even in the logarithm, as the weights are skewed. */
static dmc_status count(search *s, double tolerance, int most, dmc_error *error)
{
    dmc_rare *found = s->found;
    for (totals t = {0}; found->counted < most && !found->met; found->counted++) {
        DMC_TRY(sweep_mixture(s, &t, error));
        const double n = (double)(found->counted + 1) * s->size;
        const double reach =
            gsl_cdf_ugaussian_Qinv(0.025) * sqrt(fmax(t.squares / (t.sum * t.sum) - 1 / n, 0));
        found->chance = fmin(t.sum / n, 1);
        found->lower = fmin(t.sum / n * exp(-reach), 1);
        found->upper = t.sum > 0 ? fmin(t.sum / n * exp(reach), 1) : found->upper;
        found->unfinished = t.unfinished / n;
        found->met = n >= FEWEST_COUNTED && t.sum > 0 && sinh(reach) <= tolerance &&
                     t.heaviest <= tolerance / 4 * t.sum;
        memcpy(found->trace[found->counted], (double[]){found->chance, found->lower, found->upper},
               sizeof *found->trace);
        s->planned = found->sweeps +
                     (int)fmin((found->counted + 1) * pow(reach / tolerance, 2), most) -
                     found->counted;
    }
    return DMC_OK;
}

dmc_status dmc_rare_run(const dmc_probe *probe, double tolerance, int most, dmc_arena *arena,
                        dmc_rare *found, dmc_error *error)
{
    const int n = probe->particles, d = probe->dimensions;
    *found = (dmc_rare){.nearest = -INFINITY,
                        .trace = dmc_arena_alloc(arena, most, sizeof *found->trace),
                        .points = DMC_NEW(arena, double, (DMC_KEPT_HITS * d)),
                        .weights = DMC_NEW(arena, double, DMC_KEPT_HITS)};
    search s = {probe,
                found,
                n,
                d,
                .trials = DMC_NEW(arena, double, (n * d)),
                .trial_values = DMC_NEW(arena, double, n),
                .points = DMC_NEW(arena, double, (n * d)),
                .values = DMC_NEW(arena, double, n),
                .steps = dmc_arena_alloc(arena, n, sizeof *s.steps)};
    DMC_TRY(dmc_arena_check(arena, "the search", error));
    s.planned = SCATTERS / 2 + settling_sweeps(&s) + MOST_PILOTS + FEWEST_COUNTED / n + 1;
    DMC_TRY(scatter(&s, error));
    if (s.chains == 0)
        DMC_TRY(climb(&s, error));
    found->reached = breed(&s, DBL_MIN) > 0;
    if (!found->reached)
        return DMC_OK;
    DMC_TRY(settle(&s, error));
    DMC_TRY(refit(&s, error));
    return count(&s, tolerance, most, error);
}
