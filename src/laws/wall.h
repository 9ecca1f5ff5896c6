/* The wall's contact with a node of a beam. */
#ifndef DMC_LAWS_WALL_H
#define DMC_LAWS_WALL_H

#include "lanes/elementary.h"
#include "laws/friction.h"
#include "well/input.h"

typedef struct wall_law {
    real hole_radius, linear, cubic, damping, friction, slip_speed;
    weakening weakening;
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

/* `radius` is the tube's where it touches. Exactly zero in the lanes that are off the wall. With a
 * `memory` it sticks as a rod does, and is stronger at rest; it must then be called once a `step`.
 */
INLINE node_load wall_load(const wall_law *wall, double radius, node_motion node, slip *memory,
                           double step)
{
    const real gap = wall->hole_radius - radius, offset = larger(norm(node.v, node.w), gap);
    const real inverse = 1 / offset, out_v = node.v * inverse, out_w = node.w * inverse;
    const real normal =
        wall_normal_force(wall, offset - gap, node.v_rate * out_v + node.w_rate * out_w);
    const real grip = wall->friction * normal;
    node_load load = {.normal = normal, .v = -normal * out_v, .w = -normal * out_w};
    if (wall->along_slip) {
        const real around = node.w_rate * out_v - node.v_rate * out_w + node.spin * radius;
        slip speed = {node.u_rate, around};
        real strength = grip;
        if (memory) {
            strength *= strength_at(&wall->weakening, norm(speed.along, speed.around));
            speed = remembered_slip(speed, wall->slip_speed, less(splat(0), normal), step, memory);
        }
        const real resistance =
            strength / larger(norm(speed.along, speed.around), wall->slip_speed);
        const real tangential = -resistance * speed.around;
        load.u = -resistance * speed.along;
        load.v -= tangential * out_w;
        load.w += tangential * out_v;
        load.torque = tangential * radius;
    } else {
        load.u = -grip * sliding_sign(wall, node.u_rate);
        load.torque = -grip * wall->hole_radius * sliding_sign(wall, node.spin * wall->hole_radius);
    }
    return load;
}

/* The slopes of the normal force by the depth and by its rate, at rest at that depth. */
INLINE real wall_stiffness(const wall_law *wall, real depth)
{
    return wall->linear + 3 * wall->cubic * depth * depth;
}

INLINE real wall_damping(const wall_law *wall, real depth)
{
    return wall->damping * depth * depth * depth;
}

#if LANES == 1 && !defined(PAIRED)
/* An entry of the stiffness of a node that rests at (v, w) = `at`. Across the wall its spring acts,
 * and along it the normal force, as on a pendulum. */
INLINE real wall_tangent(const wall_law *wall, real depth, const real at[2], int row, int column)
{
    const real offset = hypot(at[0], at[1]), across = at[row] / offset * (at[column] / offset);
    return wall_stiffness(wall, depth) * across +
           wall_normal_force(wall, depth, 0) / offset * ((row == column) - across);
}
#endif

/* How deep a node dents it with that kinetic energy, which is k1 depth^2 / 2 + k2 depth^4 / 4. */
INLINE real wall_dent(const wall_law *wall, real energy)
{
    const real resistance =
        wall->linear + root(wall->linear * wall->linear + 4 * wall->cubic * energy);
    return only(less(splat(0), resistance), root(4 * energy / resistance));
}

static inline void wall_set_lane(wall_law *wall, int lane, const dmc_input *input)
{
    wall->along_slip = input->wall.friction_model == DMC_FRICTION_VECTOR;
    LANE(wall->hole_radius, lane) = input->well.diameter / 2;
    LANE(wall->linear, lane) = input->wall.linear_stiffness;
    LANE(wall->cubic, lane) = input->wall.cubic_stiffness;
    LANE(wall->damping, lane) = input->wall.damping;
    LANE(wall->friction, lane) = input->wall.friction;
    LANE(wall->slip_speed, lane) = input->wall.slip_speed;
    weakening_set_lane(&wall->weakening, lane, input->wall.static_ratio, input->wall.fade_speed);
}

#endif
