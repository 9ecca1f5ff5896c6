/* The scalars and channels of a drillstring. A model yields those for which it has the physics. */
#ifndef DMC_MODELS_COMMON_OUTPUTS_H
#define DMC_MODELS_COMMON_OUTPUTS_H

#include "case/outputs.h"

#include <stdint.h>

/* The stick-slip index of a bit that does not turn, and the most that any can have. */
#define DMC_STALLED_INDEX 100.0

/* What an output needs of a model. */
enum {
    DMC_LATERAL = DMC_MODEL_FLAG,    /* motion across the hole */
    DMC_SURFACE = 2 * DMC_MODEL_FLAG /* a string that reaches the rig. These come last, so that the
                                        others' indices are the beam's */
};

enum {
    DMC_BIT_DISPLACEMENT,
    DMC_BIT_VELOCITY,
    DMC_BIT_ROTATION,
    DMC_BIT_ANGULAR_VELOCITY,
    DMC_MID_DEFLECTION,
    DMC_MID_DEFLECTION_VELOCITY,
    DMC_DRIVE_FORCE,
    DMC_DRIVE_TORQUE,
    /* The sum of the modal coordinates, with signs that change from entry to entry but are the same
     * in every realization. Its variance over an ensemble estimates that of the whole vector. */
    DMC_MODAL_SKETCH,
    DMC_HOOK_LOAD,
    DMC_DRIVE_ANGULAR_VELOCITY,
    DMC_CHANNELS
};

enum {
    DMC_ROP,
    DMC_MEAN_VELOCITY,
    DMC_EFFICIENCY,
    DMC_MAX_STRESS,
    DMC_SQUARE_NORM,
    DMC_FINAL_BIT_VELOCITY,
    DMC_FINAL_BIT_ANGULAR_VELOCITY,
    DMC_STRESS_RATIO,
    DMC_MEAN_DRIVE_FORCE,
    DMC_MEAN_DRIVE_TORQUE,
    DMC_MEAN_BIT_FORCE,
    DMC_STICK_SLIP_INDEX,
    DMC_STUCK_FRACTION,
    DMC_PEAK_LATERAL_ACCELERATION,
    DMC_WHIRL_RATE,
    DMC_WHIRL_DIRECTION,
    DMC_SPECIFIC_ENERGY,
    DMC_BUCKLING_MARGIN,
    DMC_HELICAL_MARGIN,
    DMC_MAX_SLOPE,
    DMC_STEADY_ROP,
    DMC_PEAK_BIT_SPEED,
    DMC_PEAK_DRIVE_TORQUE,
    DMC_STICK_SLIP_PERIOD,
    DMC_MEAN_HOOK_LOAD,
    DMC_MAX_BENDING_STRESS,
    DMC_SHOCK_RATE,
    DMC_SCALARS
};

extern const dmc_output dmc_channels[DMC_CHANNELS], dmc_scalars[DMC_SCALARS];

/* Histories of the nominal motion alone. */
extern const dmc_output dmc_bit_force, dmc_bit_torque;

/* The outputs of a model that lacks what the flags `lacking` stand for. */
void dmc_outputs_without(unsigned lacking, dmc_outputs *outputs);

/* Copies the values of the rows of `table` that it has, `stride` apart. */
void dmc_values_without(unsigned lacking, const dmc_output *table, int count, const double *values,
                        double *kept, int64_t stride);

/* How many of the first `count` rows it has, which is also its index of the next. */
int dmc_count_without(unsigned lacking, const dmc_output *table, int count);

#endif
