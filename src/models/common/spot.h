/* A spot: where along the string, and when, a result was at its worst. It is a whole number, which
 * a double holds exactly: the sum of a where and a when. 0 says neither. */
#ifndef DMC_MODELS_COMMON_SPOT_H
#define DMC_MODELS_COMMON_SPOT_H

#include "case/case.h"
#include "well/input.h"

/* From the lowest bit on: the part from 1, the depth in decimetres, the kind of operation, and the
 * depth of the bit in decimetres or else the share of the duration. */
enum { DMC_SPOT_DEPTH = 1 << 11, DMC_SPOT_SHARES = 1 << 19, DMC_SPOT_MOTION = 15 };
#define DMC_SPOT_KIND 0x1p29
#define DMC_SPOT_WHEN 0x1p33

/* A part of -1 is the rig. */
static inline double dmc_spot_at(int part, double depth)
{
    return part + 1 + DMC_SPOT_DEPTH * (double)(int)(10 * depth + 0.5);
}

static inline double dmc_spot_during(int operation, double bit_depth)
{
    return operation * DMC_SPOT_KIND + DMC_SPOT_WHEN * (int)(10 * bit_depth + 0.5);
}

static inline double dmc_spot_in_motion(const dmc_input *input, double time)
{
    return DMC_SPOT_MOTION * DMC_SPOT_KIND +
           DMC_SPOT_WHEN * round(time / input->time.duration * DMC_SPOT_SHARES);
}

/* A briefing's `locate`. */
const char *dmc_spot_words(const dmc_case *source, double spot, dmc_arena *arena);

#endif
