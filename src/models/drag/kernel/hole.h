/* A batch of strings in their hole, and one climb of them from the bit to the surface. The lanes
 * share the path and the stretches, and have their own tubes, frictions and loads. */
#ifndef DMC_MODELS_DRAG_KERNEL_HOLE_H
#define DMC_MODELS_DRAG_KERNEL_HOLE_H

#include "models/common/worst.h"
#include "models/drag/trips.h"

/* A dmc_tube in lanes, and how it rubs in each operation. */
typedef struct tube {
    real mass, inertia, weight, radius, flexural, per_curvature, hanging[2];
    tube_law law;
    slip shares[DMC_OPERATIONS];
} tube;

typedef struct interval {
    real friction, bore;
} interval;

typedef struct batch {
    const dmc_input *input; /* the first, for what all have alike */
    dmc_edge *edges;        /* room for the string at any depth */
    interval intervals[DMC_MAX_HOLES + 1];
    tube *tubes;
    real damping;
    passage at_bit[DMC_OPERATIONS];
    worst worst;
} batch;

/* For the operations from `first` to `last`. */
static inline void set_lane(batch *b, int lane, const dmc_input *input, int first, int last,
                            dmc_arena *arena)
{
    LANE(b->damping, lane) = input->string.damping;
    for (int i = 0; i <= input->hole_count; i++) {
        const dmc_hole hole =
            dmc_hole_at(input, i < input->hole_count ? input->holes[i].bottom : INFINITY);
        LANE(b->intervals[i].friction, lane) = hole.friction;
        LANE(b->intervals[i].bore, lane) = hole.diameter;
    }
    for (int i = 0; i < input->part_count; i++) {
        const dmc_tube own = dmc_tube_of(input, i);
        tube *t = &b->tubes[i];
        LANE(t->mass, lane) = own.mass;
        LANE(t->inertia, lane) = own.inertia;
        LANE(t->weight, lane) = own.weight;
        LANE(t->radius, lane) = own.radius;
        LANE(t->flexural, lane) = own.flexural;
        LANE(t->per_curvature, lane) = own.per_curvature;
        for (int mode = SNAKING; mode <= COILING; mode++)
            LANE(t->hanging[mode], lane) = own.hanging[mode];
        LANE(t->law.per_tension, lane) = own.per_tension;
        LANE(t->law.per_torque, lane) = own.per_torque;
        LANE(t->law.weakness, lane) = 1 / own.strength;
    }
    for (int kind = first; kind <= last; kind++) {
        const dmc_movement movement = dmc_movement_of(input, kind, arena);
        LANE(b->at_bit[kind].speed, lane) = movement.speed;
        LANE(b->at_bit[kind].spin, lane) = movement.spin;
        LANE(b->at_bit[kind].tension, lane) = -movement.bit_force;
        LANE(b->at_bit[kind].torque, lane) = movement.bit_torque;
    }
}

/* Lanes beyond the count repeat the first. */
static inline dmc_status batch_prepare(batch *b, const dmc_trips *trips, int first, int last,
                                       dmc_arena *arena, dmc_error *error)
{
    *b = (batch){trips->inputs, .tubes = DMC_NEW(arena, tube, trips->inputs->part_count),
                 .worst = worst_create()};
    DMC_TRY(dmc_arena_check(arena, "the steady loads", error));
    b->edges = DMC_NEW(arena, dmc_edge,
                       dmc_most_edges(b->input, fmax(dmc_bit_depth(b->input), trips->curves_to)));
    weakening law;
    EACH_LANE (lane) {
        const dmc_input *input = &trips->inputs[lane < trips->count ? lane : 0];
        set_lane(b, lane, input, first, last, arena);
        weakening_set_lane(&law, lane, input->wall.static_ratio, input->wall.fade_speed);
    }
    for (tube *t = b->tubes; t < b->tubes + b->input->part_count; t++)
        for (int kind = first; kind <= last; kind++)
            t->shares[kind] = steady_friction(
                &law, (slip){b->at_bit[kind].speed, t->radius * b->at_bit[kind].spin});
    return dmc_arena_check(arena, "the steady loads", error);
}

/* `stiffness` is that of a span of unit length. */
INLINE span span_between(const dmc_path_point *top, const dmc_path_point *bottom, const tube *t,
                         real friction, real stiffness)
{
    const double length = bottom->depth - top->depth, turning = bottom->turning - top->turning;
    span s = {t->weight * (bottom->tvd - top->tvd),
              length * t->mass,
              length * t->inertia,
              friction,
              t->radius,
              pressing_of(splat(turning), splat(bottom->inclination - top->inclination),
                          t->weight * (bottom->level - top->level)),
              stiffness * (1 / length),
              {t->hanging[0], t->hanging[1]},
              t->law};
    s.tube.bending = t->per_curvature * (turning / length);
    return s;
}

/* Takes `count` operations from `first` on, with the bit at a depth. Those that have their bit in
 * `judged` go into the worst. `loads` gets them at the surface. */
INLINE void climb_from(batch *b, double depth, int first, int count, unsigned judged,
                       passage *loads)
{
    memcpy(loads, b->at_bit + first, (size_t)count * sizeof *loads);
    const dmc_edge *known = NULL;
    real stiffness = splat(0);
    for (int e = dmc_cut_string(b->input, depth, b->edges) - 1; e >= 0; e--) {
        const dmc_edge *top = &b->edges[e];
        const tube *t = &b->tubes[top->part];
        const interval *hole = &b->intervals[top->interval];
        if (!known || known->part != top->part || known->interval != top->interval) {
            stiffness = 4 * t->flexural / larger(hole->bore / 2 - t->radius, splat(DMC_LEAST_GAP));
            for (int i = 0; i < count; i++)
                loads[i].share = t->shares[first + i];
            known = top;
        }
        const span s = span_between(&top->at, &top[1].at, t, hole->friction, stiffness);
        const double spots[] = {dmc_spot_at(top->part, top->at.depth),
                                dmc_spot_at(top->part, top[1].at.depth)};
        real below[MOST_PASSAGES];
        for (int i = 0; i < count; i++)
            below[i] = loads[i].tension;
        climb(&s, b->damping, count, loads);
        for (int i = 0; i < count; i++)
            if (judged >> (first + i) & 1)
                judge_span(&b->worst, &s, EVERY_LANE, loads[i].tension, below[i], loads[i].torque,
                           dmc_spot_during(first + i, depth), spots);
    }
}

#endif
