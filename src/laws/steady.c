#include "laws/steady.h"

#include "laws/bit.h"

_Static_assert(LANES == 1, "here a real is a double");

static bit_law law_of(const dmc_input *input)
{
    bit_law bit = {0};
    bit_set_lane(&bit, 0, input);
    return bit;
}

/* A bit that cuts, turns at `spin`, and is fed at `speed`, or else under `force`. */
static dmc_bit_state cutting(bit_law *bit, double speed, double force, double spin)
{
    bit_feel_speed(bit, spin);
    const double depth = force > 0 ? depth_under(bit, force) : 2 * M_PI * speed / spin;
    return (dmc_bit_state){weight_at(bit, depth, 0), spin > 0 ? torque_at(bit, depth, spin) : 0,
                           depth * spin / (2 * M_PI), depth, .spin = spin};
}

/* The same below a motor. A slower bit has more torque, so the search comes down from the free
 * speed, to the highest that can last. */
static dmc_bit_state driven(bit_law *bit, double speed, double force, double spin)
{
    if (!bit->motor.present)
        return cutting(bit, speed, force, spin);
    dmc_bit_state state;
    double motor = bit->motor.free_speed;
    for (int pass = 0; pass < 1000 && spin + motor > 0; pass++) {
        state = cutting(bit, speed, force, spin + motor);
        state.motor_speed = motor;
        motor = motor_speed(&bit->motor, state.torque);
        if (fabs(motor - state.motor_speed) < 1e-13 * bit->motor.free_speed || pass == 999)
            return state;
    }
    bit_feel_speed(bit, 0);
    double depth = depth_under(bit, force);
    for (int halving = 0; force == 0 && halving < 50; halving++)
        depth += ldexp(torque_at(bit, depth + ldexp(1, -halving), 0) < bit->motor.stall_torque,
                       -halving);
    return (dmc_bit_state){weight_at(bit, depth, 0), bit->motor.stall_torque, .depth = depth};
}

dmc_bit_state dmc_free_bit(const dmc_input *input, double spin)
{
    const double motor = dmc_motor_free_speed(input);
    return (dmc_bit_state){.spin = spin + motor, .motor_speed = motor};
}

dmc_bit_state dmc_bit_at_speed(const dmc_input *input, double speed, double spin)
{
    bit_law bit = law_of(input);
    dmc_bit_state state = dmc_free_bit(input, spin);
    if (bit.kind == DMC_PAPER_BIT) {
        state.force = -bit_force(&bit, speed).value;
        state.torque = -bit_torque(&bit, -state.force, spin).value;
    } else if (bit_cuts(&bit) && speed > 0 && state.spin > 0) {
        state = driven(&bit, speed, 0, spin);
    }
    state.speed = speed;
    return state;
}

dmc_bit_state dmc_bit_at_force(const dmc_input *input, double force, double spin)
{
    bit_law bit = law_of(input);
    if (force <= 0 || force >= dmc_bit_most_force(input) || bit.kind == DMC_NO_BIT)
        return dmc_free_bit(input, spin);
    if (bit_cuts(&bit))
        return driven(&bit, 0, force, spin);
    return dmc_bit_at_speed(input, bit_speed_under(&bit, force), spin);
}

double dmc_bit_most_force(const dmc_input *input)
{
    return input->bit.law == DMC_PAPER_BIT ? dmc_bit_at(input, dmc_bit_depth(input)).force_limit
                                           : INFINITY;
}

/* In the hardest layer of rough rock. */
static bit_law hardest_law_of(const dmc_input *input)
{
    bit_law bit = law_of(input);
    const double factor = 1 + rough_excess(bit.rough.spread, roughest);
    bit.cutting = bit.usual_cutting *= factor;
    bit.force_rate *= factor;
    return bit;
}

double dmc_bit_stiffness(const dmc_input *input)
{
    bit_law bit = hardest_law_of(input);
    bit_feel_speed(&bit, 3 * input->drive.rotation_speed + dmc_motor_free_speed(input));
    return bit_cuts(&bit) ? bit.depth_per_advance * shallow_slope(&bit) : 0;
}

double dmc_bit_damping(const dmc_input *input)
{
    const bit_law bit = hardest_law_of(input);
    return bit.kind == DMC_PAPER_BIT ? bit_force(&bit, 0).resistance : 0;
}
