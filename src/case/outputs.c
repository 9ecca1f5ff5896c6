#include "case/outputs.h"

#include <math.h>
#include <string.h>

#define SPEED "m s-1", "m/h", 3600
#define SPIN "rad s-1", "rpm", 30 / M_PI
#define LENGTH "m", "mm", 1e3
#define FORCE "N", "kN", 1e-3
#define TORQUE "N m", "kN.m", 1e-3
#define STRESS "Pa", "MPa", 1e-6
#define SHARE "1", "%", 100
#define NUMBER "1", "", 1

const dmc_output dmc_channels[DMC_CHANNELS] = {
    {"bit_displacement", "bit displacement", LENGTH},
    {"bit_velocity", "bit velocity", SPEED},
    {"bit_rotation", "bit rotation", "rad", "rev", 0.5 / M_PI},
    {"bit_angular_velocity", "bit angular velocity", SPIN},
    {"mid_deflection", "deflection at mid-length", LENGTH},
    {"mid_deflection_velocity", "deflection velocity at mid-length", "m s-1", "mm/s", 1e3},
    {"drive_force", "drive force", FORCE},
    {"drive_torque", "drive torque", TORQUE},
    {"modal_sketch", "modal coordinates summed with random signs", "kg0.5 m", "kg0.5.m", 1},
};

const dmc_output dmc_scalars[DMC_SCALARS] = {
    {"rop", "rate of penetration", SPEED},
    {"mean_velocity", "mean bit velocity", SPEED},
    {"efficiency", "drilling efficiency", SHARE},
    {"max_stress", "largest von Mises stress", STRESS},
    {"square_norm", "time integral of the squared modal norm", "kg m2 s", "kg.m2.s", 1},
    {"final_bit_velocity", "bit velocity at the end", SPEED},
    {"final_bit_angular_velocity", "bit angular velocity at the end", SPIN},
    {"stress_ratio", "largest stress over tensile strength", SHARE},
    {"mean_drive_force", "mean drive force after start-up", FORCE},
    {"mean_drive_torque", "mean drive torque after start-up", TORQUE},
    {"mean_bit_force", "mean weight on bit after start-up", FORCE},
    {"stick_slip_index", "stick-slip index", NUMBER},
    {"stuck_fraction", "share of time stuck", SHARE},
    {"peak_lateral_acceleration", "peak lateral acceleration", "m s-2", "g", 1 / 9.80665},
    {"whirl_rate", "whirl rate, forward positive", SPIN},
    {"whirl_direction", "whirl direction: 1 forward, 0 none, -1 backward", NUMBER},
    {"specific_energy", "mechanical specific energy", STRESS},
    {"buckling_margin", "margin to sinusoidal buckling", FORCE},
    {"helical_margin", "margin to helical buckling", FORCE},
    {"max_slope", "largest slope to the hole's axis", "rad", "deg", 180 / M_PI},
};

const char *const dmc_fate_names[DMC_FATES] = {
    "finished", "diverged", "not_converged", "no_equilibrium", "impossible_draw", "not_run",
};

int dmc_scalar_find(const char *name)
{
    for (int i = 0; i < DMC_SCALARS; i++)
        if (strcmp(name, dmc_scalars[i].name) == 0)
            return i;
    return -1;
}
