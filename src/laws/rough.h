/* Rough rock. It lies in thin layers, each with two factors of its own: on the work that it takes
 * to drill, and on the bit's torque. The first alone would hardly shake the string, which is so
 * much softer than the rock that the weight stays the same, and the torque with it.
 *
 * The factors are independent and lognormal, with the mean 1 and the deviation bit.roughness. Their
 * logarithms have the correlation exp(-distance / bit.roughness_length). A layer depends on the
 * realization's key and its own number alone, so every step and every model meets the same rock. */
#ifndef DMC_LAWS_ROUGH_H
#define DMC_LAWS_ROUGH_H

#include "case/drawn.h"
#include "lanes/lanes.h"
#include "well/input.h"

enum { HARDNESS, GRIP, ROUGH_FACTORS };
enum { LAYERS_PER_LENGTH = 8 };

/* No layer lies more deviations than this from the mean, so that a step can be stable in all. */
static const double roughest = 4;

typedef struct rough_law {
    bool present; /* in any lane */
    real spread;  /* of the logarithms */
    real layers;  /* per metre */
    mask key;
} rough_law;

/* SplitMix64's finalizer (Steele, Lea and Flood). */
static inline uint64_t scramble(uint64_t x)
{
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

static inline void rough_set_lane(rough_law *law, int lane, const dmc_input *input,
                                  const dmc_bit *rock)
{
    law->present = (lane > 0 && law->present) || rock->roughness > 0;
    LANE(law->spread, lane) = sqrt(log1p(rock->roughness * rock->roughness));
    LANE(law->layers, lane) = rock->roughness > 0 ? LAYERS_PER_LENGTH / rock->roughness_length : 0;
    LANE(law->key, lane) = scramble(input->drawn ? input->drawn->noise : 0);
}

/* A factor less 1, at that many deviations. */
static inline double rough_excess(double spread, double score)
{
    return expm1(spread * (fmin(fmax(score, -roughest), roughest) - spread / 2));
}

typedef struct rough_memory {
    real start;                                       /* the bit's position */
    real drilled, layer;                              /* both in layers; the second is whole */
    real score[ROUGH_FACTORS], excess[ROUGH_FACTORS]; /* of that layer */
} rough_memory;

/* Draws the layer of that number, which follows the present one or is the first. */
static inline void enter_layer(const rough_law *law, rough_memory *memory, int lane, double layer)
{
    const uint64_t bits =
        scramble(LANE(law->key, lane) + (uint64_t)(layer + 1) * 0x9e3779b97f4a7c15);
    const double radius = sqrt(-2 * log(((double)(bits >> 32) + 0.5) * 0x1p-32)),
                 angle = 2 * M_PI * (double)(uint32_t)bits * 0x1p-32,
                 fresh[ROUGH_FACTORS] = {radius * cos(angle), radius * sin(angle)},
                 kept = layer > 0 ? exp(-1.0 / LAYERS_PER_LENGTH) : 0;
    for (int k = 0; k < ROUGH_FACTORS; k++) {
        const double score = kept * LANE(memory->score[k], lane) + sqrt(1 - kept * kept) * fresh[k];
        LANE(memory->score[k], lane) = score;
        LANE(memory->excess[k], lane) = rough_excess(LANE(law->spread, lane), score);
    }
    LANE(memory->layer, lane) = layer;
}

static inline void rough_reset(const rough_law *law, rough_memory *memory, int lane,
                               double position)
{
    LANE(memory->start, lane) = position;
    LANE(memory->drilled, lane) = 0;
    enter_layer(law, memory, lane, 0);
}

static inline void cross_layers(const rough_law *law, rough_memory *memory, int lane, double to,
                                real *excess)
{
    const double from = LANE(memory->drilled, lane);
    double sums[ROUGH_FACTORS] = {0};
    for (double at = from; at < to;) {
        if (at >= LANE(memory->layer, lane) + 1)
            enter_layer(law, memory, lane, at);
        const double end = fmin(LANE(memory->layer, lane) + 1, to);
        for (int k = 0; k < ROUGH_FACTORS; k++)
            sums[k] += (end - at) * LANE(memory->excess[k], lane);
        at = end;
    }
    for (int k = 0; k < ROUGH_FACTORS; k++)
        LANE(excess[k], lane) = sums[k] / (to - from);
}

/* Gives each factor less 1, as the mean over what the bit has drilled on its way to `position`. */
INLINE void rough_advance(const rough_law *law, rough_memory *memory, real position, real *excess)
{
    /* In this order the bounds also hold a lane that has diverged, be it to NaN. */
    const real to = smaller(larger((position - memory->start) * law->layers, memory->drilled),
                            memory->drilled + 1e4);
    const mask crosses = less(memory->layer + 1, to);
    for (int k = 0; k < ROUGH_FACTORS; k++)
        excess[k] = memory->excess[k];
    for (int lane = 0; any(crosses) && lane < NUMBERS; lane++)
        if (LANE(crosses, lane))
            cross_layers(law, memory, lane, LANE(to, lane), excess);
    memory->drilled = to;
}

#endif
