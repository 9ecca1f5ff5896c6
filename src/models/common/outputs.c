#include "models/common/outputs.h"

#include "well/motor.h"

#define SIZE .domain = DMC_NOT_NEGATIVE
#define MAIN (DMC_HEADLINE | DMC_AT_BEST)
/* A headline only for a string that reaches the rig; only for one that does not; and minor for one
 * that does, where steady_rop says it better. A headline only for a study of the steady loads; and
 * only with a motor. */
enum {
    AT_RIG = 2 * DMC_POINT,
    DOWNHOLE = 4 * DMC_POINT,
    MINOR_AT_RIG = 8 * DMC_POINT,
    OF_DRAG = 16 * DMC_POINT,
    OF_MOTOR = 32 * DMC_POINT
};
#define SPOT(scalar, needs)                                                                        \
    {                                                                                              \
        scalar "_at", "spot of " scalar, DMC_AS_NUMBER, .flags = DMC_SPOT | (needs)                \
    }
#define STEADY .flags = DMC_STEADY
#define LOADS_OF(id, name, when, ...)                                                              \
    {name "_hook_load", "hook load " when, DMC_AS_FORCE, STEADY},                                  \
        {name "_torque", "surface torque " when, DMC_AS_TORQUE, STEADY},

_Static_assert((int)DMC_SCALARS <= DMC_MAX_SCALARS, "an outcome has room for every scalar");

const dmc_output dmc_channels[DMC_CHANNELS] = {
    {"bit_displacement", "bit displacement", DMC_AS_LENGTH},
    {"bit_velocity", "bit velocity", DMC_AS_SPEED},
    {"bit_rotation", "bit rotation", DMC_AS_TURNS},
    {"bit_angular_velocity", "bit angular velocity", DMC_AS_SPIN},
    {"mid_deflection", "deflection at mid-length", DMC_AS_LENGTH, .flags = DMC_LATERAL},
    {"mid_deflection_velocity", "deflection velocity at mid-length", DMC_AS_VELOCITY,
     .flags = DMC_LATERAL},
    {"drive_force", "drive force", DMC_AS_FORCE},
    {"drive_torque", "drive torque", DMC_AS_TORQUE},
    {"modal_sketch", "modal coordinates summed with random signs", DMC_AS("kg0.5 m", "kg0.5.m", 1),
     .flags = DMC_SKETCH | DMC_LATERAL},
    {"hook_load", "hook load", DMC_AS_FORCE, .flags = DMC_SURFACE},
    {"drive_angular_velocity", "rotation speed of the top drive", DMC_AS_SPIN,
     .flags = DMC_SURFACE},
};

const dmc_output dmc_scalars[DMC_SCALARS] = {
    {"rop", "rate of penetration", DMC_AS_SPEED, .flags = MAIN | MINOR_AT_RIG, SIZE},
    {"mean_velocity", "mean bit velocity", DMC_AS_SPEED, .flags = MAIN | DMC_MINOR},
    {"efficiency", "drilling efficiency", DMC_AS_SHARE, .flags = MAIN, SIZE},
    {"max_stress", "largest von Mises stress", DMC_AS_STRESS, .flags = MAIN, SIZE},
    SPOT("max_stress", DMC_SURFACE),
    {"square_norm", "time integral of the squared modal norm", DMC_AS("kg m2 s", "kg.m2.s", 1),
     .flags = DMC_HEADLINE | DMC_MINOR | DMC_NORM | DMC_LATERAL, SIZE},
    {"final_bit_velocity", "bit velocity at the end", DMC_AS_SPEED, .flags = DOWNHOLE | DMC_MINOR},
    {"final_bit_angular_velocity", "bit angular velocity at the end", DMC_AS_SPIN,
     .flags = DOWNHOLE | DMC_MINOR},
    {"stress_ratio", "largest stress over tensile strength", DMC_AS_SHARE,
     .limit = "max_stress <= string.tensile_strength", SIZE},
    SPOT("stress_ratio", DMC_SURFACE),
    {"mean_drive_force", "mean drive force after start-up", DMC_AS_FORCE, .flags = DOWNHOLE},
    {"mean_drive_torque", "mean drive torque after start-up", DMC_AS_TORQUE, .flags = DMC_HEADLINE},
    {"mean_bit_force", "mean weight on bit after start-up", DMC_AS_FORCE, .flags = OF_MOTOR},
    {"stick_slip_index", "stick-slip index", DMC_AS_NUMBER, .flags = DMC_HEADLINE, SIZE,
     .jumps = true, .fatal = {DMC_STALLED_INDEX, "the bit stalls"}},
    {"stuck_fraction", "share of time stuck", DMC_AS_SHARE, .domain = DMC_FRACTION, .jumps = true},
    {"peak_lateral_acceleration", "peak lateral acceleration", DMC_AS("m s-2", "g", 1 / 9.80665),
     .flags = DMC_LATERAL | AT_RIG, SIZE},
    {"whirl_rate", "whirl rate, forward positive", DMC_AS_SPIN, .flags = DMC_LATERAL},
    {"whirl_direction", "whirl direction: 1 forward, 0 none, -1 backward", DMC_AS_NUMBER,
     .flags = DMC_CATEGORY | DMC_LATERAL},
    {"specific_energy", "mechanical specific energy", DMC_AS_STRESS, SIZE},
    {"buckling_margin", "margin to sinusoidal buckling", DMC_AS_FORCE},
    SPOT("buckling_margin", DMC_SURFACE),
    {"helical_margin", "margin to helical buckling", DMC_AS_FORCE},
    SPOT("helical_margin", DMC_SURFACE),
    {"max_slope", "largest slope to the hole's axis", DMC_AS_ANGLE, .flags = DMC_LATERAL, SIZE},
    {"steady_rop", "rate of penetration after start-up", DMC_AS_SPEED, .flags = AT_RIG, SIZE},
    {"peak_bit_speed", "highest rotation speed of the bit after start-up", DMC_AS_SPIN},
    {"peak_drive_torque", "highest drive torque after start-up", DMC_AS_TORQUE, .flags = AT_RIG},
    {"stick_slip_period", "period of stick-slip; 0 without two slips", DMC_AS_TIME, SIZE},
    {"mean_hook_load", "mean hook load after start-up", DMC_AS_FORCE,
     .flags = DMC_HEADLINE | DMC_SURFACE},
    {"max_bending_stress", "largest bending stress in the beam after start-up", DMC_AS_STRESS,
     .flags = DMC_HEADLINE | DMC_LATERAL | DMC_SURFACE, SIZE},
    {"shock_rate", "shocks against the wall per second after start-up", DMC_AS("s-1", "1/s", 1),
     .flags = DMC_HEADLINE | DMC_LATERAL | DMC_SURFACE, SIZE},
    {"peak_bit_force", "highest weight on bit after start-up", DMC_AS_FORCE, .flags = DMC_SURFACE,
     SIZE},
    {"least_hook_weight", "least weight of the string on the hook", DMC_AS_FORCE,
     .flags = DMC_SURFACE},
    SPOT("least_hook_weight", DMC_SURFACE),
    {"motion_overpull", "least margin of overpull in the motion", DMC_AS_FORCE,
     .flags = DMC_SURFACE},
    SPOT("motion_overpull", DMC_SURFACE),
    {"motion_torque_margin", "least margin of torque in the motion", DMC_AS_TORQUE,
     .flags = DMC_SURFACE},
    SPOT("motion_torque_margin", DMC_SURFACE),
    {"motion_fatigue_ratio", "largest bending stress in the motion over the endurance limit",
     DMC_AS_SHARE, .flags = DMC_SURFACE, SIZE},
    SPOT("motion_fatigue_ratio", DMC_SURFACE),
    {"mean_bit_speed", "mean rotation speed of the bit after start-up", DMC_AS_SPIN,
     .flags = DMC_SURFACE | OF_MOTOR},
    {"wind_up", "mean twist from the top to the motor or bit", DMC_AS_TURNS,
     .flags = DMC_SURFACE | OF_MOTOR},
    {"toolface_swing", "swing of the motor's housing about the set rotation",
     DMC_AS("rad", "deg", 180 / M_PI), .flags = DMC_MOTORED | OF_MOTOR, SIZE},
    {"string_stick_slip_index", "stick-slip index above the motor", DMC_AS_NUMBER,
     .flags = DMC_MOTORED, SIZE, .jumps = true, .fatal = {DMC_STALLED_INDEX, "the string stalls"}},
    {"stalled_fraction", "share of time for which the motor stalls", DMC_AS_SHARE,
     .flags = DMC_MOTORED, .domain = DMC_FRACTION, .jumps = true,
     .fatal = {1e-9, "the motor stalls"}},
    {"motor_pressure", "mean pressure across the motor", DMC_AS("Pa", "bar", 1e-5),
     .flags = DMC_PRESSURED | OF_MOTOR},
    {"stick_slip_growth", "rate at which a small swing of the bit's speed grows",
     DMC_AS("s-1", "1/s", 1), .flags = DMC_TRIED},
    {"hard_start_index", "stick-slip index long after the bit was stopped", DMC_AS_NUMBER,
     .flags = DMC_TRIED, SIZE, .jumps = true},
    {"latent_index", "index of stick-slip that a hard start sets off, and a gentle one does not",
     DMC_AS_NUMBER, .flags = DMC_TRIED, SIZE, .jumps = true},
    DMC_EACH_OPERATION(LOADS_OF){"reach", "depth to which the string runs in under its own weight",
                                 DMC_AS_DEPTH, STEADY | OF_DRAG, SIZE},
    {"shortfall", "length by which that falls short of the bit's depth", DMC_AS_DEPTH, STEADY,
     SIZE},
    {"slide_weight", "most weight that gets to the bit without rotation", DMC_AS_FORCE,
     STEADY | OF_DRAG, SIZE},
    {"bit_clearance", "least bore above the bit less its diameter, or 0 if it passes",
     DMC_AS_LENGTH, STEADY},
    {"drag_buckling_margin", "least steady margin to sinusoidal buckling", DMC_AS_FORCE,
     STEADY | OF_DRAG},
    SPOT("drag_buckling_margin", DMC_STEADY),
    {"drag_helical_margin", "least steady margin to helical buckling", DMC_AS_FORCE, STEADY},
    SPOT("drag_helical_margin", DMC_STEADY),
    {"drag_stress", "largest steady von Mises stress", DMC_AS_STRESS, STEADY | OF_DRAG, SIZE},
    SPOT("drag_stress", DMC_STEADY),
    {"drag_stress_ratio", "largest steady stress over the strength", DMC_AS_SHARE, STEADY, SIZE},
    SPOT("drag_stress_ratio", DMC_STEADY),
    {"overpull", "margin of overpull", DMC_AS_FORCE, STEADY | OF_DRAG},
    SPOT("overpull", DMC_STEADY),
    {"torque_margin", "margin of torque", DMC_AS_TORQUE, STEADY | OF_DRAG},
    SPOT("torque_margin", DMC_STEADY),
    {"fatigue_ratio", "largest bending stress of rotating pipe over its endurance limit",
     DMC_AS_SHARE, STEADY | OF_DRAG, SIZE},
    SPOT("fatigue_ratio", DMC_STEADY),
    {"hook_load", "hook load", DMC_AS_FORCE, .flags = DMC_POINT},
    {"drive_torque", "drive torque", DMC_AS_TORQUE, .flags = DMC_POINT},
    {"rop", "rate of penetration", DMC_AS_SPEED, .flags = DMC_POINT},
};

const dmc_output dmc_bit_force = {"bit_force", "force of the rock on the bit", DMC_AS_FORCE};
const dmc_output dmc_bit_torque = {"bit_torque", "torque of the rock on the bit", DMC_AS_TORQUE};

static bool is_computed(const dmc_output *row, unsigned physics)
{
    const unsigned needs = row->flags & (DMC_LATERAL | DMC_SURFACE | DMC_MOTORED | DMC_PRESSURED |
                                         DMC_TRIED | DMC_STEADY | DMC_POINT);
    return !((needs & (DMC_STEADY | DMC_POINT) ? needs : needs | DMC_MOTION) & ~physics);
}

static dmc_output as_shown(dmc_output row, unsigned physics)
{
    const bool at_rig = physics & DMC_SURFACE, moves = physics & DMC_MOTION;
    row.flags |= row.flags & (!moves ? OF_DRAG : at_rig ? AT_RIG : DOWNHOLE) ? DMC_HEADLINE : 0;
    row.flags |= physics & DMC_MOTORED && row.flags & OF_MOTOR ? DMC_HEADLINE : 0;
    row.flags |= at_rig && row.flags & (MINOR_AT_RIG | DMC_STEADY) ? DMC_MINOR : 0;
    return row;
}

void dmc_outputs_with(unsigned physics, dmc_outputs *outputs)
{
    *outputs = (dmc_outputs){.norm_units = "kg0.5 m s0.5"};
    for (int spots = 0, count = 0; spots < 2; spots++)
        for (int s = 0; s < DMC_SCALARS; s++)
            if (is_computed(&dmc_scalars[s], physics) &&
                !!(dmc_scalars[s].flags & DMC_SPOT) == spots) {
                outputs->scalars[count] = as_shown(dmc_scalars[s], physics);
                outputs->slots[count++] = s + 1;
                ++*(spots ? &outputs->spot_count : &outputs->scalar_count);
            }
    for (int c = 0; c < DMC_CHANNELS; c++)
        if (is_computed(&dmc_channels[c], physics))
            outputs->channels[outputs->channel_count++] = dmc_channels[c];
    for (int s = DMC_PULL_HOOK_LOAD; physics == DMC_STEADY && s < DMC_REACH; s++)
        outputs->channels[outputs->channel_count++] = dmc_scalars[s];
    for (int c = 0; c < outputs->channel_count; c++)
        outputs->channels[c].axis = physics == DMC_STEADY ? "/drag/depth" : "/time";
}

unsigned dmc_physics_of_well(const dmc_input *input)
{
    /* A schedule is its own start, and the few cells of a trial cannot carry bit bounce. */
    const bool tried = !input->drive.schedule.table && input->bit.law != DMC_REGENERATIVE_BIT;
    return DMC_MOTION | DMC_SURFACE | DMC_STEADY | tried * DMC_TRIED |
           dmc_has_motor(input) *
               (DMC_MOTORED | (input->motor.rated_pressure > 0 ? DMC_PRESSURED : 0));
}

int dmc_rod_channel_index(int channel)
{
    int index = 0;
    for (int c = 0; c < channel; c++)
        index += !(dmc_channels[c].flags & DMC_LATERAL);
    return index;
}
