#include "sample/stream.h"

#include "case/input.h"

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

/* From the second dimension on: a primitive polynomial, as bits, and the first direction numbers.
 * They are those of S. Joe and F. Y. Kuo (2008), as in SciPy. GSL's generator has fewer dimensions
 * and no random access. */
static const struct {
    uint16_t polynomial;
    uint8_t start[8];
} directions[DMC_SOBOL_DIMENSIONS - 1] = {
    {3, {1}},
    {7, {1, 3}},
    {11, {1, 3, 1}},
    {13, {1, 1, 1}},
    {19, {1, 1, 3, 3}},
    {25, {1, 3, 5, 13}},
    {37, {1, 1, 5, 5, 17}},
    {41, {1, 1, 5, 5, 5}},
    {47, {1, 1, 7, 11, 19}},
    {55, {1, 1, 5, 1, 1}},
    {59, {1, 1, 1, 3, 11}},
    {61, {1, 3, 5, 5, 31}},
    {67, {1, 3, 3, 9, 7, 49}},
    {91, {1, 1, 1, 15, 21, 21}},
    {97, {1, 3, 1, 13, 27, 49}},
    {103, {1, 1, 1, 15, 7, 5}},
    {109, {1, 3, 1, 15, 13, 25}},
    {115, {1, 1, 5, 5, 19, 61}},
    {131, {1, 3, 7, 11, 23, 15, 103}},
    {137, {1, 3, 7, 13, 13, 15, 69}},
    {143, {1, 1, 3, 13, 7, 35, 63}},
    {145, {1, 3, 5, 9, 1, 25, 53}},
    {157, {1, 3, 1, 13, 9, 35, 107}},
    {167, {1, 3, 1, 5, 27, 61, 31}},
    {171, {1, 1, 5, 11, 19, 41, 61}},
    {185, {1, 3, 5, 3, 3, 13, 69}},
    {191, {1, 1, 7, 13, 1, 19, 1}},
    {193, {1, 3, 7, 5, 13, 19, 59}},
    {203, {1, 1, 3, 9, 25, 29, 41}},
    {211, {1, 3, 5, 13, 23, 1, 55}},
    {213, {1, 3, 7, 3, 13, 59, 17}},
    {229, {1, 3, 1, 3, 5, 53, 69}},
    {239, {1, 1, 5, 5, 23, 33, 13}},
    {241, {1, 1, 7, 7, 1, 61, 123}},
    {247, {1, 1, 7, 9, 13, 61, 49}},
    {253, {1, 3, 3, 5, 3, 55, 33}},
    {285, {1, 3, 1, 15, 31, 13, 49, 245}},
    {299, {1, 3, 5, 15, 31, 59, 63, 97}},
    {301, {1, 3, 1, 11, 11, 11, 77, 249}},
    {333, {1, 3, 1, 11, 27, 43, 71, 9}},
    {351, {1, 1, 7, 15, 21, 11, 81, 45}},
    {355, {1, 3, 7, 3, 25, 31, 65, 79}},
    {357, {1, 3, 1, 1, 19, 11, 3, 205}},
    {361, {1, 1, 5, 9, 19, 21, 29, 157}},
    {369, {1, 3, 7, 11, 1, 33, 89, 185}},
    {391, {1, 3, 3, 3, 15, 9, 79, 71}},
    {397, {1, 3, 7, 11, 15, 39, 119, 27}},
};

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
