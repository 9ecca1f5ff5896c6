/* What the laws say of one realization in steady motion, and of their stiffest slopes. */
#ifndef DMC_LAWS_STEADY_H
#define DMC_LAWS_STEADY_H

#include "well/input.h"

/* A bit that drills steadily. The loads are sizes. */
typedef struct dmc_bit_state {
    double force, torque, speed;
    double depth;             /* of cut per turn; 0 for the paper's bit */
    double spin, motor_speed; /* the first includes the second */
} dmc_bit_state;

/* Off bottom. Here and below, `spin` is the string's. */
dmc_bit_state dmc_free_bit(const dmc_input *input, double spin);

/* A bit that is fed faster than its motor can turn it has the loads of the stall. */

dmc_bit_state dmc_bit_at_speed(const dmc_input *input, double speed, double spin);

/* A force that the bit cannot carry leaves it at rest and unloaded. */
dmc_bit_state dmc_bit_at_force(const dmc_input *input, double force, double spin);

/* The force that it approaches at great speed; it may be infinite. */
double dmc_bit_most_force(const dmc_input *input);

/* The steepest that its force rises with its advance, N/m, and with its speed, N s/m. */
double dmc_bit_stiffness(const dmc_input *input);
double dmc_bit_damping(const dmc_input *input);

#endif
