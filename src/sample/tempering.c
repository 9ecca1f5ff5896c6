#include "sample/tempering.h"

#include "case/case.h"
#include "sample/stream.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

enum { MOST_MOVES = 10, LAST_MOVES = 2 * MOST_MOVES, REACHES = 6, SCATTERING_REACH = 3 };

typedef struct population {
    const dmc_probe *probe;
    dmc_tempering *found;
    int size, dimensions;
    double power;
    double tried[REACHES], accepted[REACHES]; /* of late, for each reach of a proposal */
    int *reaches;                             /* of each particle's present one */
    double *points, *likelihoods, *trials, *trial_likelihoods;
    double *weights;
    bool *copies; /* which particles the resampling has just made a second time */
    double mean[DMC_MAX_SCORES],
        factor[DMC_MAX_SCORES][DMC_MAX_SCORES]; /* Cholesky's, of the covariance */
    int64_t drawn;                              /* random numbers so far */
    int populations_left;
    double crowding; /* the variance of a mean over the particles, over that of independent ones */
} population;

static double uniform(population *p)
{
    const dmc_stream stream = {DMC_SAMPLING_RANDOM,
                               .key = dmc_stream_key(p->probe->seed, "tempering", 0)};
    return dmc_stream_uniform(stream, p->drawn++);
}

static dmc_status evaluate(population *p, const double *points, double *likelihoods,
                           dmc_error *error)
{
    /* The power tends to treble in a stage. */
    const double stages = p->power > 0 ? -log(p->power) / log(3) : 5;
    const int left = (int)((stages + p->populations_left) * MOST_MOVES * 0.7);
    DMC_TRY(p->probe->sweep(p->probe->context, points, likelihoods, left, error));
    p->found->sweeps++;
    for (int i = 0; i < p->size; i++)
        likelihoods[i] = isnan(likelihoods[i]) ? -INFINITY : likelihoods[i];
    return DMC_OK;
}

/* Sets the weights, which sum to 1, of raising the power by `rise`; gives their effective number.
 */
static double weigh(population *p, double rise)
{
    double best = -INFINITY, sum = 0, squares = 0;
    for (int i = 0; i < p->size; i++)
        best = fmax(best, p->likelihoods[i]);
    for (int i = 0; i < p->size; i++)
        sum += p->weights[i] =
            isinf(p->likelihoods[i]) ? 0 : exp(rise * (p->likelihoods[i] - best));
    for (int i = 0; i < p->size; i++) {
        p->weights[i] /= sum;
        squares += p->weights[i] * p->weights[i];
    }
    return 1 / squares;
}

static void take_step(population *p, double rise)
{
    const double loss = p->size / weigh(p, rise) - 1;
    int heaviest = 0;
    for (int i = 0; i < p->size; i++)
        heaviest = p->weights[i] > p->weights[heaviest] ? i : heaviest;
    p->found->evidence += rise * p->likelihoods[heaviest] - log(p->size * p->weights[heaviest]);
    p->found->evidence_error = hypot(p->found->evidence_error, sqrt(p->crowding * loss / p->size));
    p->crowding += 1.5 * loss; /* the resampling adds half as much as the weights */
}

static void raise_power(population *p)
{
    const double wanted = 0.6 * weigh(p, 0);
    double low = 0, high = 1 - p->power;
    if (weigh(p, high) >= wanted) {
        take_step(p, high);
        p->power = 1;
        return;
    }
    for (int halving = 0; halving < 60; halving++) {
        const double middle = (low + high) / 2;
        *(weigh(p, middle) >= wanted ? &low : &high) = middle;
    }
    p->power += high;
    take_step(p, high);
}

/* A little wider than the weighted population, so that it reaches the tails and never collapses.
 * GSL's Cholesky has no floor under its pivots, and saved sweeps must be retraced. */
static void fit_gaussian(population *p)
{
    const int d = p->dimensions;
    for (int j = 0; j < d; j++) {
        p->mean[j] = 0;
        for (int i = 0; i < p->size; i++)
            p->mean[j] += p->weights[i] * p->points[i * d + j];
        for (int k = 0; k <= j; k++) {
            double sum = 0;
            for (int i = 0; i < p->size; i++)
                sum += 1.15 * p->weights[i] * (p->points[i * d + j] - p->mean[j]) *
                       (p->points[i * d + k] - p->mean[k]);
            const double least = 1e-6 * sum + 1e-20;
            for (int m = 0; m < k; m++)
                sum -= p->factor[j][m] * p->factor[k][m];
            p->factor[j][k] = j == k ? sqrt(fmax(sum, least)) : sum / p->factor[k][k];
        }
    }
}

static void copy_particle(const population *p, const double *points, const double *likelihoods,
                          int from, double *to_points, double *to_likelihoods, int to)
{
    memmove(to_points + to * p->dimensions, points + from * p->dimensions,
            (size_t)p->dimensions * sizeof *points);
    to_likelihoods[to] = likelihoods[from];
}

/* Systematic, and shuffled so that copies of one particle do not stand together. */
static void resample(population *p)
{
    const double offset = uniform(p);
    double reached = p->size * p->weights[0];
    for (int i = 0, from = 0, previous = -1; i < p->size; i++, previous = from) {
        while (reached < i + offset && from + 1 < p->size)
            reached += p->size * p->weights[++from];
        const int place = (int)(uniform(p) * (i + 1));
        copy_particle(p, p->trials, p->trial_likelihoods, place, p->trials, p->trial_likelihoods,
                      i);
        copy_particle(p, p->points, p->likelihoods, from, p->trials, p->trial_likelihoods, place);
        p->copies[i] = p->copies[place];
        p->copies[place] = from == previous;
    }
    for (int i = 0; i < p->size; i++) {
        copy_particle(p, p->trials, p->trial_likelihoods, i, p->points, p->likelihoods, i);
        p->weights[i] = 1.0 / p->size;
    }
}

/* Sets the point in the coordinates in which the fitted Gaussian is standard, and gives the log of
 * the prior over that Gaussian. */
static double whiten(const population *p, const double *point, double *white)
{
    double ratio = 0;
    for (int j = 0; j < p->dimensions; j++) {
        white[j] = point[j] - p->mean[j];
        for (int k = 0; k < j; k++)
            white[j] -= p->factor[j][k] * white[k];
        white[j] /= p->factor[j][j];
        ratio += (white[j] * white[j] - point[j] * point[j]) / 2;
    }
    return ratio;
}

/* The share of its start that a proposal forgets: all of it, a third, a ninth, and so on. */
static double loss_at(int reach)
{
    return pow(3, -reach);
}

/* Mostly the reach that has moved particles furthest. The share accepted would be a poor guide: in
 * stick-slip the likelihood is rough at every scale, and no short step raises it much. */
static int choose_reach(population *p)
{
    double odds[REACHES], sum = 0;
    for (int k = 0; k < REACHES; k++)
        sum += odds[k] = pow(loss_at(k) * (p->accepted[k] + 1) / (p->tried[k] + 2), 2);
    double left = uniform(p) * sum;
    int reach = 0;
    while (reach < REACHES - 1 && (left -= odds[reach]) > 0)
        reach++;
    return reach;
}

/* One Metropolis step of every particle. `*kept` is cut by the share of their starts that they
 * lose. A fresh copy takes a short step whatever comes of it: a draw that matches an irregular
 * motion by luck would otherwise hold all its copies, and pass for a narrow posterior. */
static dmc_status sweep(population *p, double *kept, dmc_error *error)
{
    const int d = p->dimensions;
    double white[DMC_MAX_SCORES];
    for (int i = 0; i < p->size; i++) {
        p->reaches[i] = p->copies[i] ? SCATTERING_REACH : choose_reach(p);
        const double correlation = 1 - loss_at(p->reaches[i]);
        whiten(p, p->points + i * d, white);
        for (int j = 0; j < d; j++) {
            white[j] = correlation * white[j] +
                       sqrt(1 - correlation * correlation) * gsl_cdf_ugaussian_Pinv(uniform(p));
            p->trials[i * d + j] = p->mean[j];
            for (int k = 0; k <= j; k++)
                p->trials[i * d + j] += p->factor[j][k] * white[k];
        }
    }
    DMC_TRY(evaluate(p, p->trials, p->trial_likelihoods, error));
    for (int k = 0; k < REACHES; k++)
        p->tried[k] *= 0.7, p->accepted[k] *= 0.7;
    double lost = 0;
    for (int i = 0; i < p->size; i++) {
        const double gain = p->power * (p->trial_likelihoods[i] - p->likelihoods[i]) +
                            whiten(p, p->trials + i * d, white) -
                            whiten(p, p->points + i * d, white);
        if (p->copies[i]) {
            p->copies[i] = false;
            if (isfinite(p->trial_likelihoods[i]))
                copy_particle(p, p->trials, p->trial_likelihoods, i, p->points, p->likelihoods, i);
            continue;
        }
        p->tried[p->reaches[i]]++;
        if (log(uniform(p)) < gain) {
            copy_particle(p, p->trials, p->trial_likelihoods, i, p->points, p->likelihoods, i);
            p->accepted[p->reaches[i]]++;
            lost += loss_at(p->reaches[i]) / p->size;
        }
    }
    *kept *= 1 - lost;
    return DMC_OK;
}

static dmc_status move(population *p, int most, double enough, dmc_error *error)
{
    double kept = 1;
    for (int moves = 0; moves < most && kept > enough; moves++)
        DMC_TRY(sweep(p, &kept, error));
    p->found->mixing = 1 - kept;
    p->crowding = 1 + (p->crowding - 1) * kept;
    return DMC_OK;
}

static dmc_status temper(population *p, dmc_error *error)
{
    for (int i = 0; i < p->size * p->dimensions; i++)
        p->points[i] = gsl_cdf_ugaussian_Pinv(uniform(p));
    DMC_TRY(evaluate(p, p->points, p->likelihoods, error));
    if (!(weigh(p, 0) >= 4))
        return dmc_fail(error, DMC_FAILED,
                        "almost no draw of the priors gives a valid case that finishes; see what "
                        "`drillmc check` and `drillmc run` say of them");
    for (; p->power < 1; p->found->stages++) {
        if (p->found->sweeps + LAST_MOVES > DMC_MAX_SWEEPS)
            return dmc_fail(error, DMC_FAILED,
                            "the posterior was not reached in %d sweeps, as the record leaves next "
                            "to no room; raise calibrate.model_error",
                            DMC_MAX_SWEEPS);
        raise_power(p);
        fit_gaussian(p);
        resample(p);
        DMC_TRY(p->power < 1 ? move(p, MOST_MOVES, 0.3, error) : move(p, LAST_MOVES, 0.05, error));
    }
    return DMC_OK;
}

int64_t dmc_tempering_capacity(int particles, int64_t count)
{
    return DMC_MAX_SWEEPS + MOST_MOVES * (count / particles);
}

dmc_status dmc_tempering_run(const dmc_probe *probe, int64_t count, double *draws,
                             dmc_tempering *found, dmc_error *error)
{
    dmc_arena arena = {0};
    const int n = probe->particles, d = probe->dimensions;
    *found = (dmc_tempering){0};
    population p = {probe,
                    found,
                    n,
                    d,
                    .points = DMC_NEW(&arena, double, (n * d)),
                    .likelihoods = DMC_NEW(&arena, double, n),
                    .trials = DMC_NEW(&arena, double, (n * d)),
                    .trial_likelihoods = DMC_NEW(&arena, double, n),
                    .weights = DMC_NEW(&arena, double, n),
                    .reaches = DMC_NEW(&arena, int, n),
                    .copies = DMC_NEW(&arena, bool, n),
                    .populations_left = (int)((count + n - 1) / n),
                    .crowding = 1};
    dmc_status status = dmc_arena_check(&arena, "the particles", error);
    if (status == DMC_OK)
        status = temper(&p, error);
    const double mixing = found->mixing;
    found->effective = fmin((double)count, n) / p.crowding;
    for (int64_t done = 0; status == DMC_OK && done < count; done += n) {
        p.populations_left--;
        if (done > 0) {
            status = move(&p, MOST_MOVES, 0.3, error);
            found->effective +=
                fmin((double)(count - done), n) / p.crowding * found->mixing / (2 - found->mixing);
        }
        memcpy(draws + done * d, p.points,
               (size_t)((count - done < n ? count - done : n) * d) * sizeof *draws);
    }
    found->mixing = mixing;
    dmc_arena_free(&arena);
    return status;
}
