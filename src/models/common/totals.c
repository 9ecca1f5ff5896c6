#include "models/common/totals.h"

#include "well/derived.h"
#include "well/motor.h"
#include "well/ratings.h"

/* The index alone would take a bit that creeps evenly, or not at all, for one that turns smoothly.
 * A beam's drive has no slip, so there a bit that never gains half its speed is being wound up. */
static double stick_slip_index(const dmc_end_totals *t, const dmc_input *input)
{
    const double speed = input->drive.rotation_speed;
    if (t->turning_time > 0) {
        const double mean = t->shares / t->turning_time;
        return mean < DMC_STUCK_SHARE
                   ? DMC_STALLED_INDEX
                   : fmin((t->most_share - t->least_share) / (2 * mean), DMC_STALLED_INDEX);
    }
    if (!(speed > 0) || t->scheduled)
        return 0;
    const double index =
        dmc_ratio(t->most_spin - t->least_spin, 2 * dmc_ratio(fabs(t->turned), t->steady_time));
    if (input->model.compatibility == DMC_AS_RELEASE_1)
        return index;
    const bool stuck = fabs(t->turned) < DMC_STUCK_SHARE * speed * t->steady_time &&
                       t->stuck_time > t->steady_time / 2;
    const bool winding = !dmc_has_rod(input) && t->steady_time > 0 && t->most_spin < speed / 2;
    return stuck || winding ? DMC_STALLED_INDEX : fmin(index, DMC_STALLED_INDEX);
}

/* A bit that its motor does not turn has no stick-slip, but a stall. */
static void motor_scalars(const dmc_end_totals *t, const dmc_input *input, double *scalars)
{
    const double speed =
        fmax(scalars[DMC_MEAN_BIT_SPEED], DMC_STUCK_SHARE * dmc_motor_free_speed(input));
    scalars[DMC_STRING_STICK_SLIP_INDEX] = scalars[DMC_STICK_SLIP_INDEX];
    scalars[DMC_STICK_SLIP_INDEX] = fmax(t->most_excess - t->least_excess, 0) / (2 * speed);
    scalars[DMC_PEAK_BIT_SPEED] = t->most_bit_spin;
    scalars[DMC_TOOLFACE_SWING] = fmax(t->most_lead - t->least_lead, 0);
    scalars[DMC_STALLED_FRACTION] = fmin(dmc_ratio(t->stalled_time, t->steady_time), 1);
    scalars[DMC_MOTOR_PRESSURE] =
        dmc_motor_pressure(input, dmc_ratio(t->motor_impulse, t->steady_time));
}

void dmc_end_scalars(const dmc_end_totals *t, const dmc_input *input, double *scalars)
{
    const double diameter = dmc_bit_diameter(input), hole_area = M_PI / 4 * diameter * diameter;
    scalars[DMC_ROP] = t->penetration / t->duration;
    scalars[DMC_MEAN_VELOCITY] = t->advance / t->duration;
    scalars[DMC_EFFICIENCY] = dmc_ratio(t->bit_work, t->drive_work);
    scalars[DMC_MAX_STRESS] = t->max_stress;
    scalars[DMC_FINAL_BIT_VELOCITY] = t->final_velocity;
    scalars[DMC_FINAL_BIT_ANGULAR_VELOCITY] = t->final_spin;
    scalars[DMC_STRESS_RATIO] = t->max_stress / dmc_string_strength(input);
    scalars[DMC_MEAN_DRIVE_FORCE] = dmc_ratio(t->drive_impulse, t->steady_time);
    scalars[DMC_MEAN_DRIVE_TORQUE] = dmc_ratio(t->drive_angular_impulse, t->steady_time);
    scalars[DMC_MEAN_BIT_FORCE] = dmc_ratio(t->bit_impulse, t->steady_time);
    scalars[DMC_STICK_SLIP_INDEX] = stick_slip_index(t, input);
    scalars[DMC_STUCK_FRACTION] = dmc_ratio(t->stuck_time, t->steady_time);
    scalars[DMC_SPECIFIC_ENERGY] = dmc_ratio(t->bit_work, hole_area * t->penetration);
    scalars[DMC_STEADY_ROP] = dmc_ratio(fmax(t->steady_travel, 0), t->steady_time);
    scalars[DMC_PEAK_BIT_SPEED] = t->steady_time > 0 ? t->most_spin : 0;
    scalars[DMC_PEAK_DRIVE_TORQUE] = t->steady_time > 0 ? t->most_drive_torque : 0;
    scalars[DMC_PEAK_BIT_FORCE] = t->most_bit_force;
    scalars[DMC_STICK_SLIP_PERIOD] = dmc_ratio(t->last_slip - t->first_slip, t->slips - 1);
    scalars[DMC_MEAN_HOOK_LOAD] = input->drive.block_weight - scalars[DMC_MEAN_DRIVE_FORCE];
    scalars[DMC_MEAN_BIT_SPEED] = dmc_ratio(t->turned + t->motor_turned, t->steady_time);
    scalars[DMC_WIND_UP] = dmc_ratio(t->twist_integral, t->steady_time);
    if (dmc_has_motor(input))
        motor_scalars(t, input, scalars);
    /* A string that hangs off bottom moves by round-off, which is no rate of penetration. */
    const int speeds[] = {DMC_ROP, DMC_MEAN_VELOCITY, DMC_STEADY_ROP, DMC_FINAL_BIT_VELOCITY};
    for (int i = 0; input->bit.law == DMC_NO_BIT && i < DMC_COUNT(speeds); i++)
        scalars[speeds[i]] = fabs(scalars[speeds[i]]) < 1e-12 ? 0 : scalars[speeds[i]];
}
