/* The kinds of quantity of a well's keys. */
#ifndef DMC_WELL_MEASURES_H
#define DMC_WELL_MEASURES_H

#include "base/units.h"

extern const dmc_measure dmc_length, dmc_diameter, dmc_angle, dmc_duration, dmc_short_time,
    dmc_rate, dmc_frequency, dmc_speed, dmc_slip, dmc_slowness, dmc_spin, dmc_acceleration,
    dmc_mass, dmc_inertia, dmc_mass_density, dmc_force, dmc_modulus, dmc_stress, dmc_spring,
    dmc_cubic_spring, dmc_damper, dmc_cubic_damper, dmc_torsion_spring, dmc_torsion_damper,
    dmc_linear_mass, dmc_velocity, dmc_torque, dmc_slow_spin, dmc_flow, dmc_pressure;

#endif
