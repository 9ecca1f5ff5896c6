#include "models/common/totals.h"

#include "well/derived.h"

void dmc_end_scalars(const dmc_end_totals *t, const dmc_input *input, double *scalars)
{
    const double diameter = dmc_bit_diameter(input), hole_area = M_PI / 4 * diameter * diameter;
    const double mean_spin = dmc_ratio(fabs(t->turned), t->steady_time);
    scalars[DMC_ROP] = t->penetration / t->duration;
    scalars[DMC_MEAN_VELOCITY] = t->advance / t->duration;
    scalars[DMC_EFFICIENCY] = dmc_ratio(t->bit_work, t->drive_work);
    scalars[DMC_MAX_STRESS] = t->max_stress;
    scalars[DMC_FINAL_BIT_VELOCITY] = t->final_velocity;
    scalars[DMC_FINAL_BIT_ANGULAR_VELOCITY] = t->final_spin;
    scalars[DMC_STRESS_RATIO] = t->max_stress / input->string.tensile_strength;
    scalars[DMC_MEAN_DRIVE_FORCE] = dmc_ratio(t->drive_impulse, t->steady_time);
    scalars[DMC_MEAN_DRIVE_TORQUE] = dmc_ratio(t->drive_angular_impulse, t->steady_time);
    scalars[DMC_MEAN_BIT_FORCE] = dmc_ratio(t->bit_impulse, t->steady_time);
    scalars[DMC_STICK_SLIP_INDEX] = input->drive.rotation_speed > 0
                                        ? dmc_ratio(t->most_spin - t->least_spin, 2 * mean_spin)
                                        : 0;
    scalars[DMC_STUCK_FRACTION] = dmc_ratio(t->stuck_time, t->steady_time);
    scalars[DMC_SPECIFIC_ENERGY] = dmc_ratio(t->bit_work, hole_area * t->penetration);
    scalars[DMC_STEADY_ROP] = dmc_ratio(fmax(t->steady_travel, 0), t->steady_time);
    scalars[DMC_PEAK_BIT_SPEED] = t->steady_time > 0 ? t->most_spin : 0;
    scalars[DMC_PEAK_DRIVE_TORQUE] = t->steady_time > 0 ? t->most_drive_torque : 0;
    scalars[DMC_STICK_SLIP_PERIOD] = dmc_ratio(t->last_slip - t->first_slip, t->slips - 1);
    scalars[DMC_MEAN_HOOK_LOAD] = input->drive.block_weight - scalars[DMC_MEAN_DRIVE_FORCE];
}
