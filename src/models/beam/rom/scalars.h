/* From the totals of a motion to its scalars. */
#ifndef DMC_MODELS_BEAM_ROM_SCALARS_H
#define DMC_MODELS_BEAM_ROM_SCALARS_H

#include "model/model.h"
#include "models/beam/rom/rom.h"
#include "models/common/outputs.h"

/* The bit is stuck below this share of the drive's rotation speed. */
#define DMC_STUCK_SHARE 0.1

/* What the time steppers accumulate. x+ is max(x, 0); v and w are at the sensor. */
#define DMC_EACH_TOTAL(X)                                                                          \
    /* Over the whole run: */                                                                      \
    X(penetration) /* integral of the bit's velocity+ */                                           \
    X(bit_work)                                                                                    \
    X(drive_work)                                                                                  \
    X(square_norm)                                                                                 \
    X(stress_squared) /* the largest */                                                            \
    X(slope_squared)  /* the largest */                                                            \
    /* After the start-up: */                                                                      \
    X(steady_time)                                                                                 \
    X(drive_impulse)                                                                               \
    X(drive_angular_impulse)                                                                       \
    X(bit_impulse)                                                                                 \
    X(turned) /* by the bit */                                                                     \
    X(least_spin)                                                                                  \
    X(most_spin)                                                                                   \
    X(stuck_time)                                                                                  \
    X(swept)                /* integral of v w_rate - w v_rate */                                  \
    X(offset_squared)       /* integral of v^2 + w^2 */                                            \
    X(acceleration_squared) /* the largest */

typedef struct dmc_totals {
#define X(name) double name;
    DMC_EACH_TOTAL(X)
#undef X
    double duration, advance, final_velocity, final_spin;
} dmc_totals;

void dmc_scalars_from(const dmc_totals *totals, const dmc_input *input, double *scalars);

/* More of one motion than its channels hold. `times` is dmc_output_count. */
typedef struct dmc_trace {
    double *position, *velocity;    /* [times][modes] modal coordinates */
    double *bit_force, *bit_torque; /* [times] of the rock on the bit */
    double *shocks;                 /* [times] nodes that met the wall since the previous entry */
    double *node_shocks;            /* [nodes] times that each met the wall */
} dmc_trace;

/* dmc_outcome_fail, and likewise for its trace. */
void dmc_motion_fail(dmc_outcome *outcome, dmc_ending ending, const dmc_rom *model, int64_t from,
                     int64_t times);

#endif
