/* The forces on a slice that come from its motion: the inertial couplings and the mud's drag. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_INERTIA_H
#define DMC_MODELS_BEAM_ROM_KERNEL_INERTIA_H

#include "lanes/lanes.h"
#include "models/beam/rom/rom.h"

typedef struct turning {
    real y; /* theta_y */
    real x_rate, y_rate, z_rate, x_acceleration, z_acceleration;
} turning;

typedef struct moments {
    real x, y, z;
} moments;

/* From the kinetic energy (J / 2) (x_rate + sense y z_rate)^2, less its part in the mass matrix. */
INLINE moments inertial_moments(const dmc_slice *slice, real share, number sense, turning t)
{
    t.y *= sense;
    t.y_rate *= sense;
    const real inertia = share * spread(&slice->inertia), spin = t.x_rate + t.y * t.z_rate;
    const real coupling = t.y * t.z_acceleration + t.y_rate * t.z_rate;
    return (moments){
        .x = -inertia * coupling,
        .y = sense * inertia * spin * t.z_rate,
        .z = -inertia * (t.y * (t.x_acceleration + coupling) + t.y_rate * spin),
    };
}

/* Lateral force per unit of lateral velocity. `drag` is the mud's density times its coefficient. */
INLINE real mud_resistance(const dmc_slice *slice, real drag, real v_rate, real w_rate)
{
    return -drag * spread(&slice->frontage) * norm(v_rate, w_rate);
}

#endif
