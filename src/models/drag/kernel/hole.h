/* A batch of strings in their hole, and one climb of them from the bit to the surface. The lanes
 * share the path and the stretches, and have their own tubes, frictions and loads. */
#ifndef DMC_MODELS_DRAG_KERNEL_HOLE_H
#define DMC_MODELS_DRAG_KERNEL_HOLE_H

#include "models/common/worst.h"
#include "models/drag/trips.h"
#include "well/keys.h"
#include "well/rock.h"
#include "well/wall.h"

/* A part, and how it rubs in each operation. */
typedef struct part {
    tube tube;
    slip shares[DMC_OPERATIONS];
} part;

/* A field of each lane, on the knots that they share. */
typedef struct field {
    const dmc_course *first; /* the first lane's, or NULL for none */
    real *sums;
} field;

typedef struct interval {
    real friction, bore, tortuosity;
    field frictions, tortuosities; /* in place of those */
} interval;

typedef struct batch {
    const dmc_input *input; /* the first, for what all have alike */
    dmc_input *movers;      /* copies of the lanes' inputs, if some key follows the bit's depth */
    int lanes, first, last; /* those in use; and the operations that they are ready for */
    dmc_arena *arena;
    dmc_edge *deepest; /* the string's, at the greatest depth that it will have; */
    dmc_edge *edges;   /* and at */
    double depth;      /* this one */
    int stretches;
    interval intervals[DMC_MAX_HOLES + 1];
    part *parts;
    rig rig;
    real damping;
    passage at_bit[DMC_OPERATIONS];
    worst worst;
} batch;

static inline void set_wall(batch *b, int lane, const dmc_input *input)
{
    for (int i = 0; i <= input->hole_count; i++) {
        const dmc_hole hole =
            dmc_hole_at(input, i < input->hole_count ? input->holes[i].bottom : INFINITY);
        LANE(b->intervals[i].friction, lane) = hole.friction;
        LANE(b->intervals[i].bore, lane) = hole.diameter;
        LANE(b->intervals[i].tortuosity, lane) = hole.open ? input->well.tortuosity : 0;
    }
}

static inline void set_movement(batch *b, int lane, const dmc_input *input, int kind)
{
    const dmc_movement movement = dmc_movement_of(input, kind, b->arena);
    LANE(b->at_bit[kind].speed, lane) = movement.speed;
    LANE(b->at_bit[kind].spin, lane) = movement.spin;
    LANE(b->at_bit[kind].tension, lane) = -movement.bit_force;
    LANE(b->at_bit[kind].torque, lane) = movement.bit_torque;
}

static inline void set_lane(batch *b, int lane, const dmc_input *input)
{
    LANE(b->damping, lane) = input->string.damping;
    set_wall(b, lane, input);
    for (int i = 0; i < input->part_count; i++) {
        const dmc_tube own = dmc_tube_of(input, i);
        tube_set_lane(&b->parts[i].tube, lane, &own);
    }
    rig_set_lane(&b->rig, lane, input);
    LANE(b->worst.turns, lane) = input->drive.rotation_speed > 0 ? UINT64_MAX : 0;
    for (int kind = b->first; kind <= b->last; kind++)
        set_movement(b, lane, input, kind);
}

static inline void set_shares(batch *b)
{
    weakening law;
    EACH_LANE (lane) {
        const dmc_input *input = &b->input[lane < b->lanes ? lane : 0];
        weakening_set_lane(&law, lane, input->wall.static_ratio, input->wall.fade_speed);
    }
    for (part *p = b->parts; p < b->parts + b->input->part_count; p++)
        for (int kind = b->first; kind <= b->last; kind++)
            p->shares[kind] = steady_friction(
                &law, (slip){b->at_bit[kind].speed, p->tube.radius * b->at_bit[kind].spin});
}

static inline field field_of(batch *b, const dmc_course *(*find)(const dmc_input *, int),
                             int interval, double deepest)
{
    const dmc_course *first = find(b->input, interval);
    const int knots = first ? (int)fmin(first->knots, deepest / first->step + 1) : 0;
    real *sums = first ? DMC_NEW(b->arena, real, first->knots + 1) : NULL;
    for (int lane = 0; sums && lane < b->lanes; lane++) {
        const dmc_course *own = find(b->input + lane, interval);
        for (int k = 0; k <= knots && k <= own->knots; k++)
            LANE(sums[k], lane) = own->sums[k];
    }
    return (field){first, sums};
}

/* Each lane's integral of the field from the surface. */
INLINE real integral_to(const field *f, double depth)
{
    double share;
    const real *sums = f->sums + dmc_course_knot(f->first, depth, &share);
    return sums[0] + share * (sums[1] - sums[0]);
}

/* For the operations from `first` to `last`. Lanes beyond the count repeat the first. */
static inline dmc_status batch_prepare(batch *b, const dmc_trips *trips, int first, int last,
                                       dmc_arena *arena, dmc_error *error)
{
    *b = (batch){trips->inputs,
                 .lanes = trips->count,
                 first,
                 last,
                 arena,
                 .parts = DMC_NEW(arena, part, trips->inputs->part_count),
                 .worst = worst_create()};
    DMC_TRY(dmc_arena_check(arena, "the steady loads", error));
    const double deepest = fmax(dmc_bit_depth(b->input), trips->curves_to);
    b->deepest = DMC_NEW(arena, dmc_edge, dmc_most_edges(b->input, deepest));
    b->edges = DMC_NEW(arena, dmc_edge, dmc_most_edges(b->input, deepest));
    DMC_TRY(dmc_arena_check(arena, "the steady loads", error));
    dmc_cut_string(b->input, deepest, NULL, b->deepest);
    EACH_LANE (lane)
        set_lane(b, lane, &trips->inputs[lane < trips->count ? lane : 0]);
    set_shares(b);
    for (int i = 0; i <= b->input->hole_count; i++) {
        b->intervals[i].frictions = field_of(b, dmc_friction_field, i, deepest);
        b->intervals[i].tortuosities = field_of(b, dmc_tortuosity_field, i, deepest);
    }
    if (first < last &&
        (b->input->formation_count > 0 || (b->input->drawn && b->input->drawn->follows_bit)))
        b->movers = DMC_NEW(arena, dmc_input, b->lanes);
    for (int lane = 0; b->movers && lane < b->lanes; lane++) {
        b->movers[lane] = trips->inputs[lane];
        if (b->input->drive.control == DMC_BY_FORCE) { /* the weight stays that of its own depth */
            b->movers[lane].drive.control = DMC_BY_WEIGHT_ON_BIT;
            b->movers[lane].drive.weight_on_bit = -LANE(b->at_bit[DMC_DRILL].tension, lane);
        }
        dmc_group_detach(&dmc_holes, &b->movers[lane], arena);
        dmc_group_detach(&dmc_formations, &b->movers[lane], arena);
    }
    return dmc_arena_check(arena, "the steady loads", error);
}

/* The rock is that of each depth of a trip. */
static inline void follow_bit(batch *b, double depth)
{
    for (int lane = 0; lane < b->lanes; lane++) {
        dmc_input *input = &b->movers[lane];
        if (input->drawn && input->drawn->follows_bit)
            input->drawn->move((dmc_draw){input->drawn->source, input, b->arena}, depth);
        const dmc_bit keys = input->bit;
        input->bit = dmc_bit_at(input, depth);
        input->formation_count = 0;
        for (int kind = b->first; kind <= b->last; kind++)
            if (dmc_operations[kind].drills)
                set_movement(b, lane, input, kind);
        input->bit = keys;
        input->formation_count = b->input->formation_count;
    }
    set_shares(b);
}

static inline void put_bit_at(batch *b, double depth)
{
    if (b->movers)
        follow_bit(b, depth);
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
    const interval *hole = b->intervals;
    real stiffness = splat(0), rubbed = splat(0), wound = splat(0); /* the fields' integrals */
    c->hanging = splat(0);
    for (const dmc_edge *edge = b->edges + b->stretches - 1; edge >= b->edges; edge--) {
        const part *p = &b->parts[edge->part];
        if (!known || known->part != edge->part || known->interval != edge->interval) {
            hole = &b->intervals[edge->interval];
            rubbed =
                hole->frictions.first ? integral_to(&hole->frictions, edge[1].at.depth) : rubbed;
            wound = hole->tortuosities.first ? integral_to(&hole->tortuosities, edge[1].at.depth)
                                             : wound;
            s = (span){&p->tube, .friction = hole->friction, p->tube.radius,
                       .gap = larger(hole->bore / 2 - p->tube.radius, splat(DMC_LEAST_GAP))};
            stiffness = 4 * p->tube.flexural / s.gap;
            for (int i = 0; i < count; i++)
                c->loads[i].share = p->shares[c->kinds[i]];
            known = edge;
        }
        const dmc_path_point *top = &edge->at, *bottom = &edge[1].at;
        const double length = bottom->depth - top->depth, turning = bottom->turning - top->turning;
        real winding = length * hole->tortuosity;
        if (hole->frictions.first) {
            const real to_top = integral_to(&hole->frictions, top->depth);
            s.friction = (rubbed - to_top) * (1 / length);
            rubbed = to_top;
        }
        if (hole->tortuosities.first) {
            const real to_top = integral_to(&hole->tortuosities, top->depth);
            winding = wound - to_top;
            wound = to_top;
        }
        s.weight_along = p->tube.weight * (bottom->tvd - top->tvd);
        s.mass = length * p->tube.mass;
        s.inertia = length * p->tube.inertia;
        s.pressing =
            pressing_of(splat(turning), winding, splat(bottom->inclination - top->inclination),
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
