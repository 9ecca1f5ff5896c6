#include "models/common/outputs.h"

#define SIZE .domain = DMC_NOT_NEGATIVE
#define MAIN (DMC_HEADLINE | DMC_AT_BEST)
/* A headline only for a string that reaches the rig; only for one that does not; and minor for one
 * that does, where steady_rop says it better. */
enum { AT_RIG = 2 * DMC_SURFACE, DOWNHOLE = 4 * DMC_SURFACE, MINOR_AT_RIG = 8 * DMC_SURFACE };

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
    {"square_norm", "time integral of the squared modal norm", DMC_AS("kg m2 s", "kg.m2.s", 1),
     .flags = DMC_HEADLINE | DMC_MINOR | DMC_NORM | DMC_LATERAL, SIZE},
    {"final_bit_velocity", "bit velocity at the end", DMC_AS_SPEED, .flags = DOWNHOLE | DMC_MINOR},
    {"final_bit_angular_velocity", "bit angular velocity at the end", DMC_AS_SPIN,
     .flags = DOWNHOLE | DMC_MINOR},
    {"stress_ratio", "largest stress over tensile strength", DMC_AS_SHARE,
     .limit = "max_stress <= string.tensile_strength", SIZE},
    {"mean_drive_force", "mean drive force after start-up", DMC_AS_FORCE, .flags = DOWNHOLE},
    {"mean_drive_torque", "mean drive torque after start-up", DMC_AS_TORQUE, .flags = DMC_HEADLINE},
    {"mean_bit_force", "mean weight on bit after start-up", DMC_AS_FORCE},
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
    {"helical_margin", "margin to helical buckling", DMC_AS_FORCE},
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
};

const dmc_output dmc_bit_force = {"bit_force", "force of the rock on the bit", DMC_AS_FORCE};
const dmc_output dmc_bit_torque = {"bit_torque", "torque of the rock on the bit", DMC_AS_TORQUE};

static int copy_rows(const dmc_output *table, int count, unsigned lacking, dmc_output *kept)
{
    const bool at_rig = !(lacking & DMC_SURFACE);
    int size = 0;
    for (const dmc_output *row = table; row < table + count; row++)
        if (!(row->flags & lacking)) {
            kept[size] = *row;
            kept[size].flags |= row->flags & (at_rig ? AT_RIG : DOWNHOLE) ? DMC_HEADLINE : 0;
            kept[size++].flags |= at_rig && row->flags & MINOR_AT_RIG ? DMC_MINOR : 0;
        }
    return size;
}

void dmc_outputs_without(unsigned lacking, dmc_outputs *outputs)
{
    outputs->scalar_count = copy_rows(dmc_scalars, DMC_SCALARS, lacking, outputs->scalars);
    outputs->channel_count = copy_rows(dmc_channels, DMC_CHANNELS, lacking, outputs->channels);
    outputs->norm_units = "kg0.5 m s0.5";
}

void dmc_values_without(unsigned lacking, const dmc_output *table, int count, const double *values,
                        double *kept, int64_t stride)
{
    for (int i = 0, size = 0; i < count; i++)
        if (!(table[i].flags & lacking))
            kept[size++ * stride] = values[i];
}

int dmc_count_without(unsigned lacking, const dmc_output *table, int count)
{
    int size = 0;
    for (int i = 0; i < count; i++)
        size += !(table[i].flags & lacking);
    return size;
}
