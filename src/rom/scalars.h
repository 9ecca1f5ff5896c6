/* From the totals of a motion to its scalars. */
#ifndef DMC_ROM_SCALARS_H
#define DMC_ROM_SCALARS_H

#include "rom/model.h"
#include "rom/outcome.h"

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

/* Gives an outcome its fate, with NaN for its scalars and for its entries from `from` on. */
void dmc_outcome_fail(dmc_outcome *outcome, dmc_fate fate, const dmc_model *model, int64_t from,
                      int64_t times);

#endif
