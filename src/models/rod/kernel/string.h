/* The string between the top and the bit, one realization a lane, and one step of it.
 *
 * The scheme is leapfrog: tensions and torques belong to whole steps, and speeds to the halves
 * between. It keeps the loads of the cells, not the displacements, which grow without bound. */
#ifndef DMC_MODELS_ROD_KERNEL_STRING_H
#define DMC_MODELS_ROD_KERNEL_STRING_H

#include "laws/span.h"
#include "models/rod/cells.h"

/* A node, and the cell above it. */
typedef struct node {
    real tension, torque; /* their elastic parts */
    real velocity, spin, slip;
    real felt_slip; /* that the friction answers to */
    real stiffness, torsional_stiffness;
    real weight;
    real mobility, turning; /* speed per load, over a step */
    real radius;
    pressing pressing; /* scaled so that its root is the grip of `rub` */
    real lightness, heaviness;

} node;

/* What else a node needs once it has buckled. Its side force is `scale` times its grip. */
typedef struct helix {
    real buckles; /* the sum of the tensions either side under which it does */
    real scale, stiffness, snakes, coils;
} helix;

/* What is watched of a cell, now and then: how hard it has been pressed in each way, and the
 * dmc_moment of that. */
typedef struct gauge {
    real per_tension, per_torque, bending;
    real most[DMC_MOMENTS];
    struct {
        real tension, torque, time;
    } moments[DMC_MOMENTS];
} gauge;

typedef struct string {
    int cells;
    node *nodes;     /* [cells + 1] */
    helix *helices;  /* likewise */
    double *buckles; /* likewise, the highest of any lane */
    gauge *gauges;   /* [cells + 1], the first for the top */
    real step, damping_time;
    real kept;  /* what the damping leaves of a speed in a step */
    real ahead; /* the share of a step by which a slip is extrapolated */
    real least; /* for `rub` */
    weakening friction;
} string;

static inline void string_set_lane(string *s, int lane, const dmc_cells *cells, double step)
{
    const dmc_input *input = cells->nodes.input;
    const double kept = 1 / (1 + input->string.damping * step);
    LANE(s->step, lane) = step;
    LANE(s->kept, lane) = kept;
    LANE(s->least, lane) = dmc_rod_is_plain(input) ? INFINITY : 1e-9;
    LANE(s->ahead, lane) = dmc_rod_is_plain(input) ? 0 : 0.5;
    LANE(s->damping_time, lane) = input->string.damping_time;
    weakening_set_lane(&s->friction, lane, input->wall.static_ratio, input->wall.fade_speed);
    for (int i = 0; i <= s->cells; i++) {
        node *n = &s->nodes[i];
        const dmc_stretch *own = &cells->nodes.stretches[i],
                          *above = &cells->springs[i > 0 ? i - 1 : 0];
        pressing wall = pressing_of(splat(own->turning), splat(own->winding), splat(own->building),
                                    splat(own->weight_across));
        const double mobility = kept * step / own->mass, turning = kept * step / own->inertia;
        const double around = turning * own->radius * own->radius,
                     scale = own->friction * around * own->friction * around;
        LANE(n->stiffness, lane) = 1 / above->stretching;
        LANE(n->torsional_stiffness, lane) = 1 / above->twisting;
        LANE(n->weight, lane) = own->weight_along;
        LANE(n->mobility, lane) = mobility;
        LANE(n->turning, lane) = turning;
        LANE(n->radius, lane) = own->radius;
        /* For the sum of the tensions either side, which is twice their mean. */
        LANE(n->pressing.square, lane) = scale * LANE(wall.square, lane) / 4;
        LANE(n->pressing.linear, lane) = scale * LANE(wall.linear, lane) / 2;
        LANE(n->pressing.constant, lane) = scale * LANE(wall.constant, lane);
        LANE(n->lightness, lane) = mobility / around;
        LANE(n->heaviness, lane) = around / mobility;
        helix *h = &s->helices[i];
        LANE(h->buckles, lane) = own->friction > 0 ? -2 * cells->buckling_loads[i] : -INFINITY;
        s->buckles[i] = fmax(lane > 0 ? s->buckles[i] : -INFINITY, LANE(h->buckles, lane));
        LANE(h->scale, lane) = own->friction > 0 ? 1 / sqrt(scale) : 1;
        LANE(h->stiffness, lane) = 4 * own->tube.flexural / (own->gap * (own->bottom - own->top));
        LANE(h->snakes, lane) = own->tube.snakes;
        LANE(h->coils, lane) = own->tube.coils;
        gauge *g = &s->gauges[i];
        LANE(g->per_tension, lane) = above->per_tension;
        LANE(g->per_torque, lane) = above->per_torque;
        LANE(g->bending, lane) = above->bending;
        for (int k = 0; k < DMC_MOMENTS; k++)
            LANE(g->most[k], lane) = -INFINITY;
    }
}

typedef struct loads {
    real tension, torque;
} loads;

/* Strains the cell above a node for a step, and gives its loads. Neither end has moved on yet. */
INLINE loads strain_cell(const string *s, node *n)
{
    const real stretching = n->stiffness * (n->velocity - n[-1].velocity);
    const real twisting = n->torsional_stiffness * (n[-1].spin - n->spin);
    n->tension = mad(s->step, stretching, n->tension);
    n->torque = mad(s->step, twisting, n->torque);
    return (loads){mad(s->damping_time, stretching, n->tension),
                   mad(s->damping_time, twisting, n->torque)};
}

/* The speeds after a step without the wall. */
typedef struct speeds {
    real velocity, spin;
} speeds;

INLINE speeds free_speeds(const string *s, const node *n, loads above, loads below)
{
    return (speeds){
        mad(n->mobility, below.tension - above.tension + n->weight, s->kept * n->velocity),
        mad(n->turning, above.torque - below.torque, s->kept * n->spin)};
}

INLINE real grip_of_helix(const helix *h, real sum, real grip)
{
    const real load = -sum / 2;
    return only(less(sum, h->buckles),
                helix_force(load, coiling(load, grip * h->scale, h->stiffness, h->snakes, h->coils),
                            h->stiffness) /
                    h->scale);
}

INLINE void move_node(const string *s, int index, loads above, loads below)
{
    node *n = s->nodes + index;
    const speeds free = free_speeds(s, n, above, below);
    const real sum = above.tension + below.tension;
    real grip = root(side_force_squared(&n->pressing, sum));
    if (__builtin_expect(any(less(sum, splat(s->buckles[index]))), 0))
        grip += grip_of_helix(&s->helices[index], sum, grip);
    grip *= strength_at(&s->friction, n->felt_slip);
    const rubbed after = rub(n->velocity, (slip){free.velocity, n->radius * free.spin}, grip,
                             n->lightness, n->heaviness, s->least);
    n->velocity = after.along;
    n->spin = after.kept * free.spin;
    n->felt_slip = positive(mad(s->ahead, after.speed - n->slip, after.speed));
    n->slip = after.speed;
}

/* Moves the nodes between the top and `end`, and gives the loads of the first cell and of the last.
 */
static inline void move_between(const string *whole, int end, loads *first, loads *last)
{
    const string s = *whole;
    loads above = *first = strain_cell(&s, s.nodes + 1);
    for (int i = 1; i < end; i++) {
        const loads below = strain_cell(&s, s.nodes + i + 1);
        move_node(&s, i, above, below);
        above = below;
    }
    *last = above;
}

/* Gives the squared stress. */
INLINE real watch(gauge *g, mask lanes, real tension, real torque, real time)
{
    const real now[DMC_MOMENTS] = {
        [DMC_MOST_COMPRESSED] = -tension,
        [DMC_MOST_PULLED] = tension,
        [DMC_MOST_TWISTED] = magnitude(torque),
        [DMC_MOST_STRESSED] =
            stress_squared(tension, g->per_tension, g->bending, torque * g->per_torque)};
    mask renewed = {0};
    for (int k = 0; k < DMC_MOMENTS; k++)
        renewed |= less(g->most[k], now[k]);
    for (int k = 0; any(renewed) && k < DMC_MOMENTS; k++) {
        const mask harder = lanes & less(g->most[k], now[k]);
        if (!any(harder))
            continue;

        g->most[k] = choose(harder, now[k], g->most[k]);
        g->moments[k].tension = choose(harder, tension, g->moments[k].tension);
        g->moments[k].torque = choose(harder, torque, g->moments[k].torque);
        g->moments[k].time = choose(harder, time, g->moments[k].time);
    }
    return now[DMC_MOST_STRESSED];
}

/* The largest squared stress. The gauges note it in those lanes. */
static inline real watch_cells(const string *s, mask lanes, real top_tension, real time)
{
    real most = watch(s->gauges, lanes, top_tension, s->nodes[1].torque, time);
    for (int i = 1; i <= s->cells; i++)
        most = larger(most,
                      watch(&s->gauges[i], lanes, s->nodes[i].tension, s->nodes[i].torque, time));
    return most;
}

#endif
