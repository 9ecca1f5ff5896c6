/* A mud motor. It turns the bit relative to the string, ever more slowly as the torque rises, and
 * passes that torque on to the string. The bit below it has no inertia. */
#ifndef DMC_LAWS_MOTOR_H
#define DMC_LAWS_MOTOR_H

#include "lanes/elementary.h"
#include "well/motor.h"

typedef struct motor_law {
    bool present;
    real free_speed, stall_torque, exponent;
} motor_law;

static inline void motor_set_lane(motor_law *motor, int lane, const dmc_input *input)
{
    motor->present = dmc_has_motor(input);
    if (!motor->present)
        return;
    LANE(motor->free_speed, lane) = dmc_motor_free_speed(input);
    LANE(motor->stall_torque, lane) = dmc_stall_torque(input);
    LANE(motor->exponent, lane) =
        log(input->motor.droop) / log(input->motor.rated_torque / dmc_stall_torque(input));
}

/* A torque that drives it makes it no faster. */
INLINE real motor_speed(const motor_law *motor, real torque)
{
    const real share = larger(torque / motor->stall_torque, splat(1e-30));
    return only(less(share, splat(1)), motor->free_speed * (1 - power(share, motor->exponent)));
}

/* The torque that holds the bit still, or else the `most` that the rock can give. The string's end
 * will turn at `free` - `give` x torque. Newton's steps come down a concave curve, so none
 * overshoots. */
static inline real motor_torque_to_hold(const motor_law *motor, real free, real give, real most)
{
    real torque = smaller(most, motor->stall_torque);
    const mask stalled = less(give * motor->stall_torque, free);
    for (int pass = 0; pass < 6; pass++) {
        const real speed = motor_speed(motor, torque),
                   slope =
                       motor->exponent * (motor->free_speed - speed) / larger(torque, splat(1e-9));
        torque += (free - give * torque + speed) / (give + slope);
    }
    return smaller(larger(choose(stalled, free / give, torque), -most), most);
}

#endif
