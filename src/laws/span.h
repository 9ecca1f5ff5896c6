/* A short length of string in its hole: how the wall presses on it, how it passes steady loads up,
 * and when it buckles. Loads are effective ones, and tension is positive. */
#ifndef DMC_LAWS_SPAN_H
#define DMC_LAWS_SPAN_H

#include "laws/friction.h"
#include "laws/tube.h"
#include "well/stretch.h"

/* The wall presses under the tension T with the root of `square` T^2 + `linear` T + `constant`. */
typedef struct pressing {
    real square, linear, constant;
} pressing;

/* The force per length is | T dt/ds + w (d - (d.t) t) |. Its two vectors are summed by their sizes,
 * so that the doglegs within a span do not cancel, and their scalar product is -w sin(i) di/ds. */
INLINE pressing pressing_of(real turning, real building, real weight_across)
{
    return (pressing){turning * turning, -2 * building * weight_across,
                      weight_across * weight_across};
}

INLINE real side_force_squared(const pressing *n, real tension)
{
    return positive(mad(mad(n->square, tension, n->linear), tension, n->constant));
}

typedef struct span {
    real weight_along, mass, inertia, friction, radius;
    pressing pressing;
    real stiffness; /* 4 EI / (gap x length): Dawson and Paslay's load, squared, per side force */
    real hanging[2];
    tube_law tube;
} span;

#if LANES == 1
static inline span span_of(const dmc_stretch *s)
{
    return (span){s->weight_along,
                  s->mass,
                  s->inertia,
                  s->friction,
                  s->radius,
                  pressing_of(s->turning, s->building, s->weight_across),
                  4 * s->tube.flexural / (s->gap * (s->bottom - s->top)),
                  {s->tube.hanging[0], s->tube.hanging[1]},
                  {s->per_tension, s->per_torque, s->bending, 1 / s->tube.strength}};
}
#endif

INLINE real side_force(const span *s, real tension)
{
    return root(side_force_squared(&s->pressing, tension));
}

/* A string that moves steadily. */
typedef struct passage {
    real speed, spin;
    slip share; /* of the friction, as steady_friction gives it for the span's radius */
    real tension, torque;
} passage;

enum { MOST_PASSAGES = 8 };

/* Takes each from the bottom of the span to its top. The wall presses by the mean tension, and each
 * pass cuts the error of that by friction x turning / 2. They go abreast, so that their roots
 * overlap. */
INLINE void climb(const span *s, real damping, int count, passage *all)
{
    real free[MOST_PASSAGES], grip[MOST_PASSAGES];
    for (int i = 0; i < count; i++) {
        free[i] = all[i].tension + s->weight_along - damping * s->mass * all[i].speed;
        grip[i] = splat(0);
    }
    for (int passes = any(less(splat(0), s->pressing.square)) ? 4 : 1; passes > 0; passes--)
        for (int i = 0; i < count; i++)
            grip[i] = s->friction *
                      side_force(s, (all[i].tension + free[i] - grip[i] * all[i].share.along) / 2);
    for (int i = 0; i < count; i++) {
        all[i].tension = free[i] - grip[i] * all[i].share.along;
        all[i].torque = all[i].torque + damping * s->inertia * all[i].spin +
                        grip[i] * all[i].share.around * s->radius;
    }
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

INLINE mask is_buckled(const span *s, int mode, real load)
{
    const mask heavy = less(s->hanging[mode], load);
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
    return larger(high, s->hanging[mode]);
}

#endif
