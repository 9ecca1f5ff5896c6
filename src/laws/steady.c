#include "laws/steady.h"

#include "laws/bit.h"

_Static_assert(LANES == 1, "here a real is a double");

static bit_law law_of(const dmc_input *input)
{
    bit_law bit;
    bit_set_lane(&bit, 0, input);
    return bit;
}

static dmc_bit_state at_depth(const bit_law *bit, double depth, double spin)
{
    return (dmc_bit_state){weight_at(bit, depth, 0), spin > 0 ? torque_at(bit, depth, spin) : 0,
                           depth * spin / (2 * M_PI), depth};
}

dmc_bit_state dmc_bit_at_speed(const dmc_input *input, double speed, double spin)
{
    const bit_law bit = law_of(input);
    dmc_bit_state state = {0};
    if (bit.kind == DMC_PAPER_BIT) {
        state.force = -bit_force(&bit, speed).value;
        state.torque = -bit_torque(&bit, -state.force, spin).value;
    } else if (bit_cuts(&bit) && speed > 0 && spin > 0) {
        state = at_depth(&bit, 2 * M_PI * speed / spin, spin);
    }
    state.speed = speed;
    return state;
}

dmc_bit_state dmc_bit_at_force(const dmc_input *input, double force, double spin)
{
    const bit_law bit = law_of(input);
    if (force <= 0 || force >= dmc_bit_most_force(input) || bit.kind == DMC_NO_BIT)
        return (dmc_bit_state){0};
    if (bit_cuts(&bit))
        return at_depth(&bit, depth_under(&bit, force), spin);
    return dmc_bit_at_speed(input, bit_speed_under(&bit, force), spin);
}

double dmc_bit_most_force(const dmc_input *input)
{
    return input->bit.law == DMC_PAPER_BIT ? input->bit.force_limit : INFINITY;
}

double dmc_bit_stiffness(const dmc_input *input)
{
    const bit_law bit = law_of(input);
    return bit_cuts(&bit) ? bit.depth_per_advance * shallow_slope(&bit) : 0;
}

double dmc_bit_damping(const dmc_input *input)
{
    const bit_law bit = law_of(input);
    return bit.kind == DMC_PAPER_BIT ? bit_force(&bit, 0).resistance : 0;
}
