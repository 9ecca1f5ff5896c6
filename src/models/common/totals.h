/* The running sums and extremes at the two ends of a string, and the scalars that follow from them.
 */
#ifndef DMC_MODELS_COMMON_TOTALS_H
#define DMC_MODELS_COMMON_TOTALS_H

#include "models/common/outputs.h"
#include "well/input.h"

/* The bit is stuck below this share of the drive's rotation speed, and a motor stalled below that
 * of its free one. */
#define DMC_STUCK_SHARE 0.1

/* x+ is max(x, 0). */
#define DMC_EACH_END_TOTAL(X)                                                                      \
    X(penetration) /* integral of the bit's velocity+; the furthest advance of one that cuts */    \
    X(travel)      /* integral of its velocity */                                                  \
    X(twist)       /* from the top to the string's end */                                          \
    X(lead)        /* of that end on the set rotation */                                           \
    X(bit_work)                                                                                    \
    X(drive_work)                                                                                  \
    DMC_EACH_STEADY_TOTAL(X)

/* Those that begin after the start-up. */
#define DMC_EACH_STEADY_TOTAL(X)                                                                   \
    X(steady_time)                                                                                 \
    X(steady_travel)                                                                               \
    X(drive_impulse)                                                                               \
    X(drive_angular_impulse)                                                                       \
    X(bit_impulse)                                                                                 \
    X(twist_integral)                                                                              \
    X(motor_turned)                                                                                \
    X(motor_impulse) /* of its torque */                                                           \
    X(stalled_time)                                                                                \
    X(least_lead)                                                                                  \
    X(most_lead)                                                                                   \
    X(least_excess) /* of the bit's speed over the set one */                                      \
    X(most_excess)                                                                                 \
    X(most_bit_spin)                                                                               \
    X(turned) /* from here on, a spin is that of the string's end: of the bit, or above its motor  \
               */                                                                                  \
    X(least_spin)                                                                                  \
    X(most_spin)                                                                                   \
    X(most_drive_torque)                                                                           \
    X(most_bit_force)                                                                              \
    X(least_share) /* under a schedule: of the bit's speed in the set speed of the moment */       \
    X(most_share)                                                                                  \
    X(shares) /* their integral, over the time that the drive turns */                             \
    X(turning_time)                                                                                \
    X(stuck_time)                                                                                  \
    X(slowed) /* 1 if the bit has been under half the drive's speed since it last passed that      \
                 speed */                                                                          \
    X(slips)  /* times that it then passed it */                                                   \
    X(first_slip)                                                                                  \
    X(last_slip)

typedef struct dmc_end_totals {
#define X(name) double name;
    DMC_EACH_END_TOTAL(X)
#undef X
    bool scheduled;
    double duration, advance, final_velocity, final_spin, max_stress;
} dmc_end_totals;

/* A share of nothing is 0: a string that is not driven has no efficiency, and no stick-slip. */
static inline double dmc_ratio(double part, double whole)
{
    return whole > 0 ? part / whole : 0;
}

/* When the steady time begins, s. */
static inline double dmc_startup(const dmc_input *input)
{
    return input->time.startup < 0 ? input->time.duration / 2 : input->time.startup;
}

/* Whether the start-up is what the case describes, and so is judged too; or only sets the string
 * going. */
static inline bool dmc_start_counts(const dmc_input *input)
{
    return input->drive.schedule.table || input->time.start == DMC_START_AT_REST;
}

/* Sets those of the DMC_SCALARS that are neither lateral nor margins to buckling. */
void dmc_end_scalars(const dmc_end_totals *totals, const dmc_input *input, double *scalars);

#endif
