/* The scalars and channels of a drillstring. A model lists those for which it has the physics, and
 * writes each scalar at its index here. */
#ifndef DMC_MODELS_COMMON_OUTPUTS_H
#define DMC_MODELS_COMMON_OUTPUTS_H

#include "case/outputs.h"
#include "well/input.h"
#include "well/operations.h"

/* The stick-slip index of a bit that does not turn, and the most that any can have. */
#define DMC_STALLED_INDEX 100.0

/* The tension at the top of a locked string, N: the hook is empty, and no more weight can be set
 * down. */
#define DMC_LOCKED (-1.0)

/* What an output needs of a model, if it is not DMC_STEADY. */
enum {
    DMC_MOTION = DMC_MODEL_FLAG,
    DMC_LATERAL = 2 * DMC_MODEL_FLAG, /* motion across the hole */
    DMC_SURFACE = 4 * DMC_MODEL_FLAG, /* a string that reaches the rig. Such channels come last, so
                                         that the others' indices are the beam's */
    DMC_MOTORED = 8 * DMC_MODEL_FLAG, /* a motor, */
    DMC_PRESSURED = 16 * DMC_MODEL_FLAG, /* and its rated pressure */
    DMC_TRIED = 32 * DMC_MODEL_FLAG,     /* other starts than its own can be tried */
    DMC_POINT = 64 * DMC_MODEL_FLAG      /* one operation, which is asked for alone */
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

#define WITH_SPOT(scalar) scalar, scalar##_AT
#define LOADS_OF(id, ...) DMC_##id##_HOOK_LOAD, DMC_##id##_TORQUE,

enum {
    DMC_ROP,
    DMC_MEAN_VELOCITY,
    DMC_EFFICIENCY,
    WITH_SPOT(DMC_MAX_STRESS),
    DMC_SQUARE_NORM,
    DMC_FINAL_BIT_VELOCITY,
    DMC_FINAL_BIT_ANGULAR_VELOCITY,
    WITH_SPOT(DMC_STRESS_RATIO),
    DMC_MEAN_DRIVE_FORCE,
    DMC_MEAN_DRIVE_TORQUE,
    DMC_MEAN_BIT_FORCE,
    DMC_STICK_SLIP_INDEX,
    DMC_STUCK_FRACTION,
    DMC_PEAK_LATERAL_ACCELERATION,
    DMC_WHIRL_RATE,
    DMC_WHIRL_DIRECTION,
    DMC_SPECIFIC_ENERGY,
    WITH_SPOT(DMC_BUCKLING_MARGIN),
    WITH_SPOT(DMC_HELICAL_MARGIN),
    DMC_MAX_SLOPE,
    DMC_STEADY_ROP,
    DMC_PEAK_BIT_SPEED,
    DMC_PEAK_DRIVE_TORQUE,
    DMC_STICK_SLIP_PERIOD,
    DMC_MEAN_HOOK_LOAD,
    DMC_MAX_BENDING_STRESS,
    DMC_SHOCK_RATE,
    DMC_PEAK_BIT_FORCE,
    WITH_SPOT(DMC_LEAST_HOOK_WEIGHT),
    WITH_SPOT(DMC_MOTION_OVERPULL),
    WITH_SPOT(DMC_MOTION_TORQUE_MARGIN),
    WITH_SPOT(DMC_MOTION_FATIGUE_RATIO),
    DMC_MEAN_BIT_SPEED,
    DMC_WIND_UP,
    DMC_TOOLFACE_SWING,
    DMC_STRING_STICK_SLIP_INDEX,
    DMC_STALLED_FRACTION,
    DMC_MOTOR_PRESSURE,
    DMC_STICK_SLIP_GROWTH,
    DMC_HARD_START_INDEX,
    DMC_LATENT_INDEX,
    DMC_EACH_OPERATION(LOADS_OF) DMC_REACH,
    DMC_SHORTFALL,
    DMC_SLIDE_WEIGHT,
    DMC_BIT_CLEARANCE,
    WITH_SPOT(DMC_DRAG_BUCKLING_MARGIN),
    WITH_SPOT(DMC_DRAG_HELICAL_MARGIN),
    WITH_SPOT(DMC_DRAG_STRESS),
    WITH_SPOT(DMC_DRAG_STRESS_RATIO),
    WITH_SPOT(DMC_OVERPULL),
    WITH_SPOT(DMC_TORQUE_MARGIN),
    WITH_SPOT(DMC_FATIGUE_RATIO),
    DMC_POINT_HOOK_LOAD,
    DMC_POINT_TORQUE,
    DMC_POINT_ROP,
    DMC_SCALARS
};

#undef WITH_SPOT
#undef LOADS_OF

extern const dmc_output dmc_channels[DMC_CHANNELS], dmc_scalars[DMC_SCALARS];

/* Histories of the nominal motion alone. */
extern const dmc_output dmc_bit_force, dmc_bit_torque;

/* The outputs of a model that has what the flags `physics` stand for. Those of the steady loads
 * alone have the loads of each operation for their channels too, against the depth of the bit. */
void dmc_outputs_with(unsigned physics, dmc_outputs *outputs);

/* Those flags for a whole well, but for the lateral one. */
unsigned dmc_physics_of_well(const dmc_input *input);

/* A channel's index in a model that does not move sideways. */
int dmc_rod_channel_index(int channel);

#endif
