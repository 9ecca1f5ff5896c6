/* Tension and torque along a string that moves steadily, from the bit up. */
#ifndef DMC_MODELS_COMMON_LOADS_H
#define DMC_MODELS_COMMON_LOADS_H

#include "base/memory.h"
#include "laws/steady.h"
#include "well/stretch.h"

/* How a string moves in an operation, and what its bit carries. */
typedef struct dmc_movement {
    double speed, spin; /* down the hole, and clockwise */
    double bit_force, bit_torque;
    double
        holding; /* if nothing moves: the share of the wall's friction that holds the string up */
} dmc_movement;

/* The string from the surface to the bit. */
typedef struct dmc_loads {
    const dmc_input *input;
    int count;
    dmc_stretch *stretches;
    double *tension, *torque; /* [count + 1] at the top of each stretch, and last at the bit */
    int locked; /* if not 0 the string is, and its loads mean nothing above the top of this stretch,
                   where it has coiled */
    bool crushed; /* its compression has even run away */
} dmc_loads;

/* With zeroed stretches; check the arena. */
dmc_loads dmc_loads_create(const dmc_input *input, int count, dmc_arena *arena);

/* With the stretches of dmc_cut_string. */
dmc_status dmc_loads_along(const dmc_input *input, double bit_depth, dmc_arena *arena,
                           dmc_loads *loads, dmc_error *error);

/* Sets the tension and the torque. */
void dmc_loads_solve(dmc_loads *loads, dmc_movement movement);

/* That of a kind of operation, at the input's own speeds and weight. The weight is the one that
 * reaches the bit. The arena may run out. */
dmc_movement dmc_movement_of(const dmc_input *input, int kind, dmc_arena *arena);

/* The twist from the top to the bit, rad. */
double dmc_loads_wind_up(const dmc_loads *loads);

/* The tension at the top when the case drills by a force or by a weight on bit. */
double dmc_loads_held_by(dmc_loads *loads);

/* Likewise sets them, for steady drilling at these set speeds, or with the case's force. */
typedef struct dmc_drilling {
    dmc_movement movement;
    dmc_bit_state bit;
} dmc_drilling;

dmc_drilling dmc_loads_drill(dmc_loads *loads, double set_speed, double set_spin);

#endif
