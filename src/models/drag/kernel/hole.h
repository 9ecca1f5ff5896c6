/* A batch of strings in their hole, and one climb of them from the bit to the surface. The lanes
 * share the path and the stretches, and have their own tubes, frictions and loads. */
#ifndef DMC_MODELS_DRAG_KERNEL_HOLE_H
#define DMC_MODELS_DRAG_KERNEL_HOLE_H

#include "models/common/worst.h"
#include "models/drag/trips.h"

/* A part, and how it rubs in each operation. */
typedef struct part {
    tube tube;
    slip shares[DMC_OPERATIONS];
} part;

typedef struct interval {
    real friction, bore, tortuosity;
} interval;

typedef struct batch {
    const dmc_input *input; /* the first, for what all have alike */
    dmc_edge *deepest;      /* the string's, at the greatest depth that it will have; */
    dmc_edge *edges;        /* and at */
    double depth;           /* this one */
    int stretches;
    interval intervals[DMC_MAX_HOLES + 1];
    part *parts;
    rig rig;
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
        LANE(b->intervals[i].tortuosity, lane) = hole.open ? input->well.tortuosity : 0;
    }
    for (int i = 0; i < input->part_count; i++) {
        const dmc_tube own = dmc_tube_of(input, i);
        tube_set_lane(&b->parts[i].tube, lane, &own);
    }
    rig_set_lane(&b->rig, lane, input);
    LANE(b->worst.turns, lane) = input->drive.rotation_speed > 0 ? UINT64_MAX : 0;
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
    *b = (batch){trips->inputs, .parts = DMC_NEW(arena, part, trips->inputs->part_count),
                 .worst = worst_create()};
    DMC_TRY(dmc_arena_check(arena, "the steady loads", error));
    const double deepest = fmax(dmc_bit_depth(b->input), trips->curves_to);
    b->deepest = DMC_NEW(arena, dmc_edge, dmc_most_edges(b->input, deepest));
    b->edges = DMC_NEW(arena, dmc_edge, dmc_most_edges(b->input, deepest));
    DMC_TRY(dmc_arena_check(arena, "the steady loads", error));
    dmc_cut_string(b->input, deepest, NULL, b->deepest);
    weakening law;
    EACH_LANE (lane) {
        const dmc_input *input = &trips->inputs[lane < trips->count ? lane : 0];
        set_lane(b, lane, input, first, last, arena);
        weakening_set_lane(&law, lane, input->wall.static_ratio, input->wall.fade_speed);
    }
    for (part *p = b->parts; p < b->parts + b->input->part_count; p++)
        for (int kind = first; kind <= last; kind++)
            p->shares[kind] = steady_friction(
                &law, (slip){b->at_bit[kind].speed, p->tube.radius * b->at_bit[kind].spin});
    return dmc_arena_check(arena, "the steady loads", error);
}

static inline void put_bit_at(batch *b, double depth)
{
    b->depth = depth;
    b->stretches = dmc_cut_string(b->input, depth, b->deepest, b->edges);
}

enum { MOST_PASSAGES = 8 };

/* Several operations that climb abreast. */
typedef struct climbers {
    int kinds[MOST_PASSAGES];
    passage loads[MOST_PASSAGES]; /* at the bit, and afterwards at the surface */
    mask locked[MOST_PASSAGES];
    real hanging; /* the string's weight along the hole */
} climbers;

/* The operations that have their bit in `judged` go into the worst; those that are known to be
 * locked, only up to where they coil. */
INLINE void climb_string(batch *b, int count, unsigned judged, climbers *c)
{
    const dmc_edge *known = NULL;
    span s = {0};
    real stiffness = splat(0), tortuosity = splat(0);
    c->hanging = splat(0);
    for (const dmc_edge *edge = b->edges + b->stretches - 1; edge >= b->edges; edge--) {
        const part *p = &b->parts[edge->part];
        if (!known || known->part != edge->part || known->interval != edge->interval) {
            const interval *hole = &b->intervals[edge->interval];
            s = (span){&p->tube, .friction = hole->friction, p->tube.radius,
                       .gap = larger(hole->bore / 2 - p->tube.radius, splat(DMC_LEAST_GAP))};
            stiffness = 4 * p->tube.flexural / s.gap;
            tortuosity = hole->tortuosity;
            for (int i = 0; i < count; i++)
                c->loads[i].share = p->shares[c->kinds[i]];
            known = edge;
        }
        const dmc_path_point *top = &edge->at, *bottom = &edge[1].at;
        const double length = bottom->depth - top->depth, turning = bottom->turning - top->turning;
        s.weight_along = p->tube.weight * (bottom->tvd - top->tvd);
        s.mass = length * p->tube.mass;
        s.inertia = length * p->tube.inertia;
        s.pressing = pressing_of(splat(turning), length * tortuosity,
                                 splat(bottom->inclination - top->inclination),
                                 p->tube.weight * (bottom->level - top->level));
        s.stiffness = stiffness * (1 / length);
        c->hanging += s.weight_along;
        real below[MOST_PASSAGES], least = splat(1e20), most = -least, torque = splat(0);
        mask sound[MOST_PASSAGES];
#pragma GCC unroll MOST_PASSAGES
        for (int i = 0; i < count; i++) {
            passage *load = &c->loads[i];
            below[i] = load->tension;
            sound[i] = ~c->locked[i] | less(load->coiled, splat(1));
            climb(&s, b->damping, load);
            if (judged >> c->kinds[i] & 1) {
                least = choose(sound[i], smaller(least, smaller(below[i], load->tension)), least);
                most = larger(most, larger(below[i], load->tension));
                torque = larger(torque, magnitude(load->torque));
            }
        }
        if (!judged)
            continue;
        s.curvature = root(s.pressing.square) * (1 / length);
        if (!may_worsen(&b->worst, &s, least, most, torque))
            continue;
        const double spots[] = {dmc_spot_at(edge->part, top->depth),
                                dmc_spot_at(edge->part, bottom->depth)};
        for (int i = 0; i < count; i++)
            if (judged >> c->kinds[i] & 1) {
                const double when = dmc_spot_during(c->kinds[i], b->depth);
                judge_span(&b->worst, &s, sound[i], c->kinds[i], c->loads[i].tension, below[i],
                           c->loads[i].torque, (double[]){when + spots[0], when + spots[1]});
            }
    }
    for (int i = 0; i < count; i++)
        c->locked[i] = is_locked(&c->loads[i], c->hanging);
}

/* The tension at the surface as the rig reads it. */
INLINE real hook_weight(const climbers *c, int i)
{
    return choose(c->locked[i], splat(DMC_LOCKED), c->loads[i].tension);
}

#endif
