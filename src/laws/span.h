/* A short length of string in its hole: how the wall presses on it, how it passes steady loads up,
 * and when it buckles. Loads are effective ones, and tension is positive. */
#ifndef DMC_LAWS_SPAN_H
#define DMC_LAWS_SPAN_H

#include "laws/friction.h"
#include "laws/tube.h"

/* The wall presses under the tension T with the root of `square` T^2 + `linear` T + `constant`. */
typedef struct pressing {
    real square, linear, constant;
} pressing;

/* The force per length is | T dt/ds + w (d - (d.t) t) |. Its two vectors are summed by their sizes,
 * so that the doglegs within a span do not cancel, and their scalar product is -w sin(i) di/ds. The
 * `winding` of a tortuous path goes every way, so it adds by its square. */
INLINE pressing pressing_of(real turning, real winding, real building, real weight_across)
{
    return (pressing){turning * turning + winding * winding, -2 * building * weight_across,
                      weight_across * weight_across};
}

INLINE real side_force_squared(const pressing *n, real tension)
{
    return positive(mad(mad(n->square, tension, n->linear), tension, n->constant));
}

typedef struct span {
    const tube *tube; /* the one in it that buckles first */
    real weight_along, mass, inertia, friction, radius;
    pressing pressing;
    real gap, curvature;
    real stiffness; /* 4 EI / (gap x length): Dawson and Paslay's load, squared, per side force */
} span;

#if LANES == 1
static inline span span_of(const dmc_stretch *s)
{
    return (span){&s->tube,
                  s->weight_along,
                  s->mass,
                  s->inertia,
                  s->friction,
                  s->radius,
                  pressing_of(s->turning, s->winding, s->building, s->weight_across),
                  s->gap,
                  s->curvature,
                  4 * s->tube.flexural / (s->gap * (s->bottom - s->top))};
}
#endif

/* How far a compression has coiled the string: 0 up to the load at which it snakes, and 1 from that
 * of the helix on. Both follow the side force that it would have unbuckled. */
INLINE real coiling(real load, real unbuckled, real stiffness, real snakes, real coils)
{
    const real lying = root(stiffness * unbuckled), from = larger(lying, snakes),
               to = larger(M_SQRT2 * lying, coils);
    return smaller(positive(load - from) / larger(to - from, splat(1e-9)), splat(1));
}

/* That share of Mitchell's side force of a helix, which is gap x load^2 / 4 EI per length. */
INLINE real helix_force(real load, real coiled, real stiffness)
{
    return coiled * square(load) / stiffness;
}

INLINE mask may_coil(const span *s, real tension, real unbuckled)
{
    return less(tension, -s->tube->snakes) & less(s->stiffness * unbuckled, square(tension));
}

/* With that of a helix; `coiled` gets the share. */
INLINE real side_force(const span *s, real tension, real *coiled)
{
    const real unbuckled = root(side_force_squared(&s->pressing, tension));
    const mask buckles = may_coil(s, tension, unbuckled);
    *coiled = splat(0);
    if (!any(buckles))
        return unbuckled;
    *coiled =
        only(buckles, coiling(-tension, unbuckled, s->stiffness, s->tube->snakes, s->tube->coils));
    return unbuckled + helix_force(tension, *coiled, s->stiffness);
}

/* A string that moves steadily. */
typedef struct passage {
    real speed, spin;
    slip share; /* of the friction, as steady_friction gives it for the span's radius */
    real tension, torque;
    real coiled; /* the most so far; CRUSHED once its compression has run away */
} passage;

enum { CRUSHED = 2 };

/* The unbuckled side force N under the tension `free` - `relief` N, which is a quadratic's root. */
INLINE real settled_force(const pressing *n, real free, real relief)
{
    const real small = n->square * square(relief),
               half = relief * mad(n->square, free, 0.5 * n->linear);
    return (root(positive(mad(1 - small, side_force_squared(n, free), square(half)))) - half) *
           ((1 + small) * (1 + square(small)));
}

/* Takes it from the bottom of the span to its top. The wall presses by the mean tension, which its
 * own friction changes. For a helix that takes passes. */
INLINE void climb(const span *s, real damping, passage *p)
{
    const real gain = s->weight_along - damping * s->mass * p->speed,
               free = mad(splat(0.5), gain, p->tension),
               relief = 0.5 * s->friction * p->share.along;
    real force = settled_force(&s->pressing, free, relief),
         top = p->tension + gain - 2 * relief * force;
    const mask buckles = may_coil(s, free - relief * force, force);
    if (any(buckles)) {
        real coiled;
        for (int pass = 0; pass < 3; pass++)
            force = choose(buckles, side_force(s, free - relief * force, &coiled), force);
        top = p->tension + gain - 2 * relief * force;
        const real crushing = -1 / tension_share(s->tube, splat(1));
        const mask crushed = buckles & less(top, crushing);
        top = choose(crushed, crushing, top);
        p->coiled = larger(p->coiled, choose(crushed, splat(CRUSHED), only(buckles, coiled)));
    }
    p->tension = top;
    p->torque += damping * s->inertia * p->spin + s->friction * force * p->share.around * s->radius;
}

/* At the surface. A string is locked if its compression has run away, or if it has coiled and all
 * the weight that it hangs with does not move it. One that has none, as in a level hole, is pushed.
 */
INLINE mask is_locked(const passage *p, real hanging_weight)
{
    return less(splat(1), p->coiled) | (~less(p->coiled, splat(1)) & less(p->tension, splat(0)) &
                                        less(splat(1), hanging_weight));
}

enum { SNAKING, COILING };

/* Whether a compression passes Dawson and Paslay's load under the side force that it makes itself;
 * or for a helix, the root of 2 times that. */
INLINE mask passes_wall(const span *s, int mode, real load)
{
    return ~less(square(square(load)),
                 square((1 + mode) * s->stiffness) * side_force_squared(&s->pressing, -load));
}

/* Where the hole drops, a compression lifts the string, and several may just buckle it. The first
 * is at or before the least side force. This is that compression if it passes, and else `load`. */
INLINE real first_to_pass(const span *s, int mode, real load)
{
    const real lifted = s->pressing.linear / (2 * s->pressing.square);
    return choose(less(splat(0), lifted) & less(lifted, load) & passes_wall(s, mode, lifted),
                  lifted, load);
}

INLINE real hanging_load(const span *s, int mode)
{
    return mode == SNAKING ? s->tube->snakes : s->tube->coils;
}

INLINE mask is_buckled(const span *s, int mode, real load)
{
    const mask heavy = less(hanging_load(s, mode), load);
    return any(heavy) ? heavy & passes_wall(s, mode, first_to_pass(s, mode, load)) : heavy;
}

/* The least compression at which it is. */
static inline real buckling_load(const span *s, int mode)
{
    /* The side force is at most turning x load + weight, which bounds the load. */
    const real per_root = root((1 + mode) * s->stiffness), turning = root(s->pressing.square);
    real low = splat(0),
         high = first_to_pass(s, mode,
                              per_root * (per_root * turning + root(root(s->pressing.constant))));
    const mask curved = less(splat(0), turning);
    for (int halving = any(curved) ? 32 : 0; halving > 0; halving--) {
        const real middle = (low + high) / 2;
        const mask passes = curved & passes_wall(s, mode, middle);
        high = choose(passes, middle, high);
        low = choose(passes, low, middle);
    }
    return larger(high, hanging_load(s, mode));
}

/* That of the hole's curve, and that of a helix, which is load x gap x Re / 2 I. */
static inline real bending_stress(const span *s, real tension)
{
    real coiled;
    side_force(s, tension, &coiled);
    return s->tube->per_curvature * s->curvature * bending_factor(s->tube, s->curvature, tension) -
           coiled * tension * s->gap * s->tube->per_torque;
}

INLINE real bending_stress_bound(const span *s, real tension)
{
    return s->tube->per_curvature * s->curvature * bending_factor_bound(s->tube, tension) +
           positive(-tension) * s->gap * s->tube->per_torque;
}

#endif
