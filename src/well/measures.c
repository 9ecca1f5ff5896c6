#include "well/measures.h"

#include <stddef.h>

const dmc_measure dmc_length = {"length", "m", "m", "ft mm in"};
const dmc_measure dmc_diameter = {"length", "m", "mm", "in m"};
const dmc_measure dmc_angle = {"angle", "rad", "deg", "rad"};
const dmc_measure dmc_duration = {"time", "s", "s", "ms min"};
const dmc_measure dmc_short_time = {"time", "s", "ms", "us s"};
const dmc_measure dmc_rate = {"rate", "s-1", "1/s", NULL};
const dmc_measure dmc_frequency = {"frequency", "s-1", "Hz", NULL};
const dmc_measure dmc_speed = {"speed", "m s-1", "m/h", "ft/h m/s"};
const dmc_measure dmc_slip = {"speed", "m s-1", "mm/s", "m/s"};
const dmc_measure dmc_slowness = {"time per length", "s m-1", "s/m", "h/m h/ft"};
const dmc_measure dmc_spin = {"rotation speed", "rad s-1", "rpm", "rad/s"};
const dmc_measure dmc_acceleration = {"acceleration", "m s-2", "m/s2", "ft/s2"};
const dmc_measure dmc_mass = {"mass", "kg", "kg", "t lb"};
const dmc_measure dmc_inertia = {"moment of inertia", "kg m2", "kg.m2", "lb.ft2"};
const dmc_measure dmc_mass_density = {"density", "kg m-3", "kg/m3", "ppg sg lb/ft3 lb/in3"};
const dmc_measure dmc_force = {"force", "N", "kN", "klbf lbf N"};
const dmc_measure dmc_modulus = {"stress", "Pa", "GPa", "MPa ksi psi"};
const dmc_measure dmc_stress = {"stress", "Pa", "MPa", "ksi psi"};
const dmc_measure dmc_spring = {"stiffness", "N m-1", "N/m", "kN/m lbf/in"};
const dmc_measure dmc_cubic_spring = {"cubic stiffness", "N m-3", "N/m3", NULL};
const dmc_measure dmc_damper = {"damping", "N s m-1", "N.s/m", "lbf.s/ft"};
const dmc_measure dmc_cubic_damper = {"cubic damping", "N s m-4", "N.s/m4", NULL};
const dmc_measure dmc_torsion_spring = {"torsional stiffness", "N m rad-1", "N.m/rad",
                                        "ft.lbf/rad"};
const dmc_measure dmc_torsion_damper = {"torsional damping", "N m s rad-1", "N.m.s/rad",
                                        "ft.lbf.s/rad"};
const dmc_measure dmc_linear_mass = {"mass per length", "kg m-1", "kg/m", "lb/ft"};

const dmc_measure dmc_torque = {"torque", "N m", "kN.m", "kft.lbf ft.lbf N.m"};
const dmc_measure dmc_slow_spin = {"rotation speed", "rad s-1", "rad/s", "rpm"};

const dmc_measure dmc_velocity = {"speed", "m s-1", "m/s", "ft/min m/min mm/s"};
const dmc_measure dmc_flow = {"flow rate", "m3 s-1", "L/min", "gpm m3/min"};
const dmc_measure dmc_pressure = {"pressure", "Pa", "bar", "psi kPa MPa"};
