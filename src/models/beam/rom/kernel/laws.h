/* The laws of the wall, the bit and the drive. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_LAWS_H
#define DMC_MODELS_BEAM_ROM_KERNEL_LAWS_H

#include "lanes/elementary.h"

/* The wall. */

typedef struct wall_law {
    real hole_radius, linear, cubic, damping, friction, slip_speed;
    bool along_slip; /* friction_model = vector */
} wall_law;

typedef struct node_motion {
    real v, w, u_rate, v_rate, w_rate, spin;
} node_motion;

typedef struct node_load {
    real normal, u, v, w, torque;
} node_load;

/* The sign of a sliding speed, rising linearly through zero. */
INLINE real sliding_sign(const wall_law *wall, real speed)
{
    return clamp(speed * (1 / wall->slip_speed), 1);
}

INLINE real wall_normal_force(const wall_law *wall, real depth, real depth_rate)
{
    const real stiffening = mad(wall->damping, depth_rate, wall->cubic);
    return positive(depth * mad(depth * depth, stiffening, wall->linear));
}

/* `radius` is the tube's where it touches. Exactly zero in the lanes that are off the wall. */
INLINE node_load wall_load(const wall_law *wall, double radius, node_motion node)
{
    const real gap = wall->hole_radius - radius, offset = larger(norm(node.v, node.w), gap);
    const real inverse = 1 / offset, out_v = node.v * inverse, out_w = node.w * inverse;
    const real normal =
        wall_normal_force(wall, offset - gap, node.v_rate * out_v + node.w_rate * out_w);
    const real grip = wall->friction * normal;
    node_load load = {.normal = normal, .v = -normal * out_v, .w = -normal * out_w};
    if (wall->along_slip) {
        const real around = node.w_rate * out_v - node.v_rate * out_w + node.spin * radius;
        const real resistance = grip / larger(norm(node.u_rate, around), wall->slip_speed);
        const real tangential = -resistance * around;
        load.u = -resistance * node.u_rate;
        load.v -= tangential * out_w;
        load.w += tangential * out_v;
        load.torque = tangential * radius;
    } else {
        load.u = -grip * sliding_sign(wall, node.u_rate);
        load.torque = -grip * wall->hole_radius * sliding_sign(wall, node.spin * wall->hole_radius);
    }
    return load;
}

/* The bit. */

typedef struct bit_law {
    real force_limit, force_rate;
    real arm; /* friction coefficient times hole radius */
} bit_law;

/* A load, and how fast it falls with the speed that causes it. */
typedef struct response {
    real value, resistance;
} response;

/* The resistance is that of a cutting bit, also at speeds below zero. */
INLINE response bit_force(const bit_law *bit, real velocity)
{
    const real spare = bit->force_limit * decay(bit->force_rate * positive(velocity));
    return (response){spare - bit->force_limit, bit->force_rate * spare};
}

INLINE response bit_torque(const bit_law *bit, real force, real spin)
{
    const real plateau = hyperbolic_tangent(spin), bell = 1 / (1 + spin * spin);
    const real slope = 1 - plateau * plateau + 2 * (1 - spin * spin) * bell * bell;
    return (response){bit->arm * force * (plateau + 2 * spin * bell), -bit->arm * force * slope};
}

/* The drive, in advance or in rotation. */

typedef struct drive_law {
    real speed, preload, spring, damper;
    bool rigid;    /* the string's end has the drive's speed, and the load is whatever that takes */
    bool by_force; /* the preload is all, and `speed` is only the speed at the start */
} drive_law;

INLINE real drive_load(const drive_law *drive, double time, real position, real velocity)
{
    return drive->preload + drive->spring * (drive->speed * time - position) +
           drive->damper * (drive->speed - velocity);
}

#endif
