#include "sample/bank.h"

#include "case/case.h"
#include "sample/stream.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

/* An error's size is its usual one times a power of `rung`. */
enum { SIZES = 18, USUAL_SIZE = 10, TAIL = 7, MOST_FILTERS = 1024 };
static const double rung = 1.7;

/* The chances that one error is so many rungs over the others of its kind. */
static const double tail[TAIL] = {0.93, 0.035, 0.018, 0.009, 0.004, 0.0025, 0.0015};

/* Of the logarithm of a rate: the deviation of its own and of the part that all share, at the start
 * and in a step. */
static const double own_rate[2] = {0.6, 0.22}, shared_rate[2] = {0.5, 0.15};

/* Jumps are rare, so more filters try one than their chance asks for, and weigh less for it. */
static const double tried_jumps = 0.125;

typedef struct dmc_filter {
    double weight;
    double rates[DMC_MAX_DRIFTS];
    double sizes[DMC_MAX_ERROR_KINDS][SIZES]; /* the chance of each */
    double *mean, *covariance;
} filter;

/* Stratified over the filters, and another for each name, variant and step. */
static dmc_stream stream_of(const dmc_bank *bank, const char *name, int variant)
{
    const uint64_t key = dmc_stream_key(bank->seed, name, (uint64_t)bank->steps);
    return (dmc_stream){DMC_SAMPLING_LHS, 1, dmc_stream_key(key, "", (uint64_t)variant), -1};
}

/* The rate of a drift that is `idle` meets no evidence, so it goes back to where it started. */
static void shake_rates(dmc_bank *bank, int stage, const bool *idle)
{
    const dmc_stream all = stream_of(bank, "rates", DMC_MAX_DRIFTS);
    dmc_stream each[DMC_MAX_DRIFTS];
    for (int r = 0; r < DMC_MAX_DRIFTS; r++)
        each[r] = stream_of(bank, "rates", r);
    for (int i = 0; i < bank->count; i++) {
        const double shared =
            shared_rate[stage] * gsl_cdf_ugaussian_Pinv(dmc_stream_uniform(all, i));
        double *rates = bank->filters[i].rates;
        for (int r = 0; r < DMC_MAX_DRIFTS; r++)
            rates[r] = (idle[r] ? 0.95 * rates[r] : 0.985 * rates[r] + shared) +
                       own_rate[stage] * gsl_cdf_ugaussian_Pinv(dmc_stream_uniform(each[r], i));
    }
}

static filter *create_filters(int size, int count, dmc_arena *arena)
{
    filter *filters = DMC_NEW(arena, filter, count);
    double *numbers = DMC_NEW(arena, double, (count * size * (size + 1)));
    for (int i = 0; filters && numbers && i < count; i++) {
        filters[i].mean = numbers + i * size * (size + 1);
        filters[i].covariance = filters[i].mean + size;
    }
    return filters;
}

dmc_bank dmc_bank_create(int size, int count, const double *means, const double *deviations,
                         uint64_t seed, dmc_arena *arena)
{
    count = count < MOST_FILTERS ? count : MOST_FILTERS;
    dmc_bank bank = {size, count, seed, .filters = create_filters(size, count, arena),
                     .spare = create_filters(size, count, arena)};
    if (arena->exhausted)
        return bank;
    double chances[SIZES], sum = 0;
    for (int s = 0; s < SIZES; s++) /* a log may be far cleaner than usual, but hardly far worse */
        sum += chances[s] = exp(-pow((s - USUAL_SIZE) / (s < USUAL_SIZE ? 3.0 : 1.5), 2) / 2);
    for (filter *f = bank.filters; f < bank.filters + count; f++) {
        f->weight = 1.0 / count;
        for (int j = 0; j < size; j++) {
            f->mean[j] = means[j];
            f->covariance[j * size + j] = deviations[j] * deviations[j];
        }
        for (int kind = 0; kind < DMC_MAX_ERROR_KINDS; kind++)
            for (int s = 0; s < SIZES; s++)
                f->sizes[kind][s] = chances[s] / sum;
    }
    shake_rates(&bank, 0, (bool[DMC_MAX_DRIFTS]){false});
    return bank;
}

static void normalize(dmc_bank *bank)
{
    double sum = 0;
    for (int i = 0; i < bank->count; i++)
        sum += bank->filters[i].weight;
    for (int i = 0; i < bank->count; i++)
        bank->filters[i].weight /= sum;
}

/* Systematic resampling. */
static void resample(const dmc_bank *bank, int count, filter *into)
{
    const double start = dmc_stream_uniform(stream_of(bank, "resampling", 0), 0);
    const filter *from = bank->filters;
    double passed = from->weight;
    for (int i = 0; i < count; i++) {
        while (passed < (i + start) / count && from + 1 < bank->filters + bank->count)
            passed += (++from)->weight;
        double *numbers = into[i].mean;
        memcpy(numbers, from->mean, (size_t)(bank->size * (bank->size + 1)) * sizeof *numbers);
        into[i] = *from;
        into[i].weight = 1.0 / count;
        into[i].mean = numbers;
        into[i].covariance = numbers + bank->size;
    }
}

void dmc_bank_thin(const dmc_bank *bank, dmc_bank *few)
{
    resample(bank, few->count, few->filters);
    few->steps = bank->steps;
}

/* The size of an error may change too, if slowly. */
static void blur_sizes(double *sizes)
{
    const double leaks = 0.04;
    double carried = 0;
    for (int s = 0; s < SIZES; s++) {
        const double flow = s + 1 < SIZES ? leaks * (sizes[s] - sizes[s + 1]) : 0;
        sizes[s] += carried - flow;
        carried = flow;
    }
}

static void spread(const dmc_bank *bank, filter *f, const double *direction, double variance)
{
    for (int j = 0; j < bank->size; j++)
        for (int k = 0; direction[j] != 0 && k < bank->size; k++)
            f->covariance[j * bank->size + k] += variance * direction[j] * direction[k];
}

void dmc_bank_drift(dmc_bank *bank, int count, const dmc_drift *drifts)
{
    filter *former = bank->filters;
    bank->steps++;
    resample(bank, bank->count, bank->spare);
    bank->filters = bank->spare;
    bank->spare = former;
    bool idle[DMC_MAX_DRIFTS] = {false};
    for (int r = 0; r < count; r++) {
        idle[r] = true;
        for (int j = 0; j < bank->size; j++)
            idle[r] &= drifts[r].direction[j] == 0;
    }
    shake_rates(bank, 1, idle);
    for (int r = 0; r < count; r++) {
        const dmc_drift *drift = &drifts[r];
        const dmc_stream stream = stream_of(bank, "jumps", r);
        const double tried = drift->jumps > 0 ? fmax(drift->jumps, tried_jumps) : 0;
        for (int i = 0; i < bank->count; i++) {
            filter *f = &bank->filters[i];
            const bool jumps = tried > 0 && dmc_stream_uniform(stream, i) < tried;
            f->weight *= jumps ? drift->jumps / tried : (1 - drift->jumps) / (1 - tried);
            spread(bank, f, drift->direction,
                   pow(drift->usual * exp(f->rates[r]), 2) + jumps * drift->jump * drift->jump);
        }
    }

    normalize(bank);
}

void dmc_bank_couple(dmc_bank *bank, const double *direction, int source)
{
    const int n = bank->size;
    for (filter *f = bank->filters; f < bank->filters + bank->count; f++) {
        const double value = f->mean[source], variance = f->covariance[source * n + source];
        double with[DMC_MAX_STATE];
        memcpy(with, f->covariance + source * n, (size_t)n * sizeof *with);
        for (int j = 0; j < n; j++) {
            f->mean[j] += direction[j] * value;
            for (int k = 0; direction[j] != 0 && k < n; k++) {
                f->covariance[j * n + k] += direction[j] * with[k];
                f->covariance[k * n + j] += direction[j] * with[k];
            }
        }
        spread(bank, f, direction, variance);
    }
}

/* Gives the variance of a reading without its error. `with` gets its covariance with the state. */
static double project(const dmc_bank *bank, const filter *f, const dmc_linear *reading,
                      double *mean, double *restrict with)
{
    const int n = bank->size;
    double variance = 0;
    *mean = reading->constant;
    memset(with, 0, (size_t)n * sizeof *with);
    for (int j = 0; j < n; j++) {
        const double slope = reading->slopes[j];
        *mean += slope * f->mean[j];
        for (int k = 0; slope != 0 && k < n; k++)
            with[k] += slope * f->covariance[j * n + k];
    }
    for (int j = 0; j < n; j++)
        variance += reading->slopes[j] * with[j];
    return fmax(variance, 0);
}

static void list_variances(const dmc_linear *reading, double *variances)
{
    for (int s = 0; s < SIZES + TAIL; s++)
        variances[s] = pow(reading->error * pow(rung, s - USUAL_SIZE), 2);
}

/* The chances of the size of the next error. */
static void next_sizes(const double *sizes, double *chances)
{
    memset(chances, 0, (SIZES + TAIL) * sizeof *chances);
    for (int s = 0; s < SIZES; s++)
        for (int t = 0; t < TAIL; t++)
            chances[s + t] += sizes[s] * tail[t];
}

static int pick(const double *chances, double share)
{
    int s = 0;
    while (s + 2 < SIZES + TAIL && (share -= chances[s]) > 0)
        s++;
    return s;
}

/* Weighs the filter and its sizes by a miss, and draws the size of this error. */
static int weigh(filter *f, double *sizes, const double *variances, double variance, double miss,
                 double share)
{
    double likely[SIZES + TAIL], chances[SIZES + TAIL], sum = 0;
    next_sizes(sizes, chances);
    for (int s = 0; s < SIZES + TAIL; s++) {
        const double whole = variance + variances[s], exponent = miss * miss / (2 * whole);
        likely[s] = exponent < 200 ? exp(-exponent) / sqrt(whole) : 0;
        sum += chances[s] *= likely[s];
    }
    if (!(sum > 0)) { /* no error is so large, so the reading is nonsense */
        f->weight *= 1e-100;
        return SIZES + TAIL - 1;
    }
    f->weight *= sum;
    for (int s = 0; s < SIZES; s++) {
        double given = 0;
        for (int t = 0; t < TAIL; t++)
            given += tail[t] * likely[s + t];
        sizes[s] = fmax(sizes[s] * given / sum, 1e-12);
    }
    blur_sizes(sizes);
    return pick(chances, share * sum);
}

void dmc_bank_read(dmc_bank *bank, const dmc_linear *reading)
{
    const int n = bank->size;
    const dmc_stream stream = stream_of(bank, "sizes", reading->kind);
    double variances[SIZES + TAIL];
    list_variances(reading, variances);
    for (int i = 0; i < bank->count; i++) {
        filter *f = &bank->filters[i];
        double mean, with[DMC_MAX_STATE];
        const double variance = project(bank, f, reading, &mean, with),
                     miss = reading->value - mean;
        const double whole =
            variance + variances[weigh(f, f->sizes[reading->kind], variances, variance, miss,
                                       dmc_stream_uniform(stream, i))];
        for (int j = 0; j < n; j++) {
            const double gain = with[j] / whole;
            double *restrict row = f->covariance + j * n;
            f->mean[j] += gain * miss;
            for (int k = 0; k < n; k++)
                row[k] -= gain * with[k];
        }
    }
    normalize(bank);
}

void dmc_bank_moments(const dmc_bank *bank, double *means, double *deviations)
{
    const filter *end = bank->filters + bank->count;
    for (int j = 0; j < bank->size; j++) {
        double mean = 0, variance = 0;
        for (const filter *f = bank->filters; f < end; f++)
            mean += f->weight * f->mean[j];
        for (const filter *f = bank->filters; f < end; f++)
            variance += f->weight * (f->covariance[j * bank->size + j] +
                                     (f->mean[j] - mean) * (f->mean[j] - mean));
        means[j] = mean;
        deviations[j] = sqrt(fmax(variance, 0));
    }
}

/* Of a mixture of normal laws: Newton's method, within a bracket. */
static double quantile_of(const dmc_bank *bank, const double *means, const double *deviations,
                          double share)
{
    const double score = gsl_cdf_ugaussian_Pinv(share);
    double low = INFINITY, high = -INFINITY, at = 0;
    for (int i = 0; i < bank->count; i++) {
        const double own = means[i] + score * deviations[i];
        low = fmin(low, own);
        high = fmax(high, own);
        at += bank->filters[i].weight * own;
    }
    for (int round = 0; round < 60 && low < high; round++) {
        double excess = -share, density = 0;
        for (int i = 0; i < bank->count; i++) {
            const double z = (at - means[i]) / deviations[i], weight = bank->filters[i].weight;
            excess += weight * erfc(-z * M_SQRT1_2) / 2;
            density += weight * exp(-fmin(z * z / 2, 200)) / (sqrt(2 * M_PI) * deviations[i]);
        }
        *(excess < 0 ? &low : &high) = at;
        const double next = at - excess / density;
        const bool within = next > low && next < high;
        if (fabs(excess) < 0.02 * fmin(share, 1 - share))
            return within ? next : at;
        at = within ? next : (low + high) / 2;
    }
    return at;
}

void dmc_bank_quantiles(const dmc_bank *bank, const dmc_linear *reading, int count,
                        const double *shares, double *values)
{
    const dmc_stream stream = stream_of(bank, "forecast", reading->kind);
    double means[MOST_FILTERS], deviations[MOST_FILTERS], variances[SIZES + TAIL];
    list_variances(reading, variances);
    for (int i = 0; i < bank->count; i++) {
        const filter *f = &bank->filters[i];
        double with[DMC_MAX_STATE], chances[SIZES + TAIL];
        double variance = project(bank, f, reading, &means[i], with);
        if (reading->error > 0) {
            next_sizes(f->sizes[reading->kind], chances);
            variance += variances[pick(chances, dmc_stream_uniform(stream, i))];
        }
        deviations[i] = sqrt(variance) + 1e-100;
    }
    for (int k = 0; k < count; k++)
        values[k] = quantile_of(bank, means, deviations, shares[k]);
}

double dmc_bank_rate(const dmc_bank *bank, int drift)
{
    double square = 0;
    for (const filter *f = bank->filters; f < bank->filters + bank->count; f++)
        square += f->weight * exp(2 * f->rates[drift]);
    return sqrt(square);
}

/* Each entry is drawn given those before it. One that they fix has no variance left. */
static void draw_from(const dmc_bank *bank, const filter *f, int size, int64_t index, double *draw)
{
    double left[DMC_MAX_STATE][DMC_MAX_STATE];
    for (int j = 0; j < size; j++) {
        draw[j] = f->mean[j];
        memcpy(left[j], f->covariance + j * bank->size, (size_t)size * sizeof(double));
    }
    for (int j = 0; j < size; j++) {
        const double variance = left[j][j];
        if (!(variance > 1e-14))
            continue;
        const double score =
            gsl_cdf_ugaussian_Pinv(dmc_stream_uniform(stream_of(bank, "draws", j), index));
        for (int k = j; k < size; k++) {
            draw[k] += left[j][k] / sqrt(variance) * score;
            for (int m = k; k > j && m < size; m++)
                left[k][m] -= left[j][k] * left[j][m] / variance;
        }
    }
}

void dmc_bank_draw(const dmc_bank *bank, int size, int64_t count, double *draws)
{
    const dmc_stream stream = stream_of(bank, "filters", 0);
    for (int64_t i = 0; i < count; i++) {
        const filter *f = bank->filters;
        for (double share = dmc_stream_uniform(stream, i);
             f + 1 < bank->filters + bank->count && (share -= f->weight) > 0;)
            f++;
        draw_from(bank, f, size, i, draws + i * size);
    }
}

/* A filter's numbers before its pointers, and then those that they point to. */
enum { OWN_NUMBERS = offsetof(filter, mean) / sizeof(double) };

int64_t dmc_bank_packed_size(const dmc_bank *bank)
{
    return 1 + (int64_t)bank->count * (OWN_NUMBERS + bank->size * (bank->size + 1));
}

void dmc_bank_pack(const dmc_bank *bank, double *numbers)
{
    const size_t state = (size_t)bank->size * (bank->size + 1);
    *numbers++ = bank->steps;
    for (int i = 0; i < bank->count; i++, numbers += OWN_NUMBERS + state) {
        memcpy(numbers, &bank->filters[i], OWN_NUMBERS * sizeof *numbers);
        memcpy(numbers + OWN_NUMBERS, bank->filters[i].mean, state * sizeof *numbers);
    }
}

void dmc_bank_unpack(dmc_bank *bank, const double *numbers)
{
    const size_t state = (size_t)bank->size * (bank->size + 1);
    bank->steps = (int)*numbers++;
    for (int i = 0; i < bank->count; i++, numbers += OWN_NUMBERS + state) {
        memcpy(&bank->filters[i], numbers, OWN_NUMBERS * sizeof *numbers);
        memcpy(bank->filters[i].mean, numbers + OWN_NUMBERS, state * sizeof *numbers);
    }
}
