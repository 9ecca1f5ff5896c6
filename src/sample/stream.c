#include "sample/stream.h"

#include "case/case.h"
#include "sample/directions.h"

#include <gsl/gsl_randist.h>

enum { DIGITS = 32 };

/* The output function of SplitMix64. */
static uint64_t mix(uint64_t x)
{
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

static uint64_t hash(uint64_t key, uint64_t counter)
{
    return mix(key ^ mix((counter + 1) * 0x9e3779b97f4a7c15));
}

uint64_t dmc_stream_key(uint64_t seed, const char *name, uint64_t variant)
{
    uint64_t key = hash(hash(0, seed), variant);
    for (const char *letter = name; *letter; letter++)
        key = hash(key, (unsigned char)*letter);
    return key;
}

/* The first dimension, van der Corput's sequence. */
static uint32_t reverse_digits(uint32_t point)
{
    uint32_t digits = 0;
    for (int k = 0; k < DIGITS; k++)
        digits = digits << 1 | (point >> k & 1);
    return digits;
}

uint32_t dmc_sobol_point(int dimension, uint32_t point)
{
    if (dimension == 0)
        return reverse_digits(point);
    const unsigned polynomial = directions[dimension - 1].polynomial;
    const int degree = DIGITS - 1 - __builtin_clz(polynomial);
    uint32_t direction[DIGITS] = {0}, digits = 0;
    for (int k = 0; point; k++, point >>= 1) {
        if (k < degree) {
            direction[k] = (uint32_t)directions[dimension - 1].start[k] << (DIGITS - 1 - k);
        } else {
            direction[k] = direction[k - degree] >> degree;
            for (int back = 1; back <= degree; back++)
                if (polynomial >> (degree - back) & 1)
                    direction[k] ^= direction[k - back];
        }
        if (point & 1)
            digits ^= direction[k];
    }
    return digits;
}

/* Owen's scrambling: each digit flips or not by a coin tossed for the digits before it. Strata stay
 * whole, and each value becomes uniform. The digits past the given ones are random. */
static uint64_t scramble(uint64_t key, uint32_t digits)
{
    const uint64_t path = (uint64_t)1 << DIGITS | digits; /* the 1 marks where a prefix starts */
    uint64_t flips = 0;
    for (int rest = DIGITS; rest > 0; rest--)
        flips = flips << 1 | (hash(key, path >> rest) & 1);
    return (digits ^ flips) << DIGITS | hash(key, path) >> DIGITS;
}

/* Permutes the points from 2^k to 2^(k+1) - 1 among themselves, by the swap-or-not shuffle. Each
 * doubling of a Latin hypercube then fills the empty strata in an order of each stream's own. */
static uint32_t shuffle(uint64_t key, uint32_t point)
{
    if (point < 2)
        return point;
    const int octave = DIGITS - 1 - __builtin_clz(point);
    key = hash(key, (uint64_t)octave);
    for (int round = 0; round < 16 + 4 * octave; round++) {
        const uint64_t round_key = hash(key, (uint64_t)round);
        const uint32_t partner = point ^ ((uint32_t)round_key & ((1U << octave) - 1));
        if (hash(round_key, point > partner ? point : partner) & 1)
            point = partner;
    }
    return point;
}

static uint64_t stratified_bits(dmc_stream stream, int64_t index)
{
    const uint64_t key = hash(stream.key, (uint64_t)(index % stream.replicates));
    const uint32_t point = (uint32_t)(index / stream.replicates);
    if (stream.sampling == DMC_SAMPLING_SOBOL && stream.dimension >= 0)
        return scramble(key, dmc_sobol_point(stream.dimension, point));
    return scramble(key, reverse_digits(shuffle(mix(~key), point)));
}

double dmc_stream_uniform(dmc_stream stream, int64_t index)
{
    const uint64_t bits = stream.sampling == DMC_SAMPLING_RANDOM ? hash(stream.key, (uint64_t)index)
                                                                 : stratified_bits(stream, index);
    return ((double)(bits >> 12) + 0.5) * 0x1p-52;
}

static unsigned long next_bits(void *state)
{
    return mix(*(uint64_t *)state += 0x9e3779b97f4a7c15) >> DIGITS;
}

static double next_share(void *state)
{
    return (double)next_bits(state) * 0x1p-32;
}

double dmc_stream_normal(uint64_t key, int64_t index)
{
    static const gsl_rng_type type = {"stream", UINT32_MAX, .get = next_bits, next_share};
    uint64_t state = key ^ mix((uint64_t)index + 1);
    return gsl_ran_gaussian_ziggurat(&(gsl_rng){&type, &state}, 1);
}
