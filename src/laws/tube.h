/* The stress in the wall of a tube that lies along the hole, and what the tube can bear. */
#ifndef DMC_LAWS_TUBE_H
#define DMC_LAWS_TUBE_H

#include "lanes/elementary.h"
#include "well/stretch.h"

/* A dmc_tube in lanes. */
#if LANES == 1
typedef dmc_tube tube;
#else
typedef struct tube {
#define X(name) real name;
    DMC_EACH_OF_TUBE(X)
#undef X
} tube;
#endif

static inline void tube_set_lane(tube *t, int lane, const dmc_tube *own)
{
#define X(name) LANE(t->name, lane) = own->name;
    DMC_EACH_OF_TUBE(X)
#undef X
}

/* The squared von Mises stress at the surface, from the stresses of the effective tension, of
 * bending and of shear. The true tension is the effective one less the mud's pressure times the
 * area. That pressure also acts across the tube and around it, so it drops out. */
INLINE real stress_squared(real tension, real per_tension, real bending, real shear)
{
    return square(mad(magnitude(tension), per_tension, bending)) + 3 * square(shear);
}

/* How much more than its hole a tube bends between its joints (Lubinski; Paslay and Cernocky). With
 * x = half their distance x sqrt(|tension| / EI), that is x / tanh x in tension and x / sin x in
 * compression.
 *
 * The middle of the tube meanwhile nears the wall. Once it touches, the excess is cut so as to have
 * the right limits: that of a tube drawn tight around the curve, and that of a wave as high as the
 * standoff. */
static inline real bending_factor(const tube *t, real curvature, real tension)
{
    const mask pulled = less(splat(0), tension);
    const real any_x = larger(root(magnitude(tension) * t->slenderness), splat(1e-3));
    const real x = choose(pulled, any_x, smaller(any_x, splat(3.1)));
    real sine, cosine;
    sine_cosine(x / 2, &sine, &cosine);
    const real half = choose(pulled, hyperbolic_tangent(x / 2), sine / cosine);
    const real excess = x * (1 + half * half) / (2 * half) - 1;
    const real room = smaller(t->standoff / (curvature * magnitude(half / x - 0.5)), splat(1));
    return 1 + only(less(splat(1e-3), any_x), excess * choose(pulled, root(room), room));
}

/* No less than that, and far cheaper. */
INLINE real bending_factor_bound(const tube *t, real tension)
{
    const real squared = tension * t->slenderness;
    return choose(less(squared, splat(-5)), splat(75),
                  mad(magnitude(squared), splat(0.4), splat(1)));
}

INLINE real endurance_limit(const tube *t, real tension)
{
    return larger(t->endurance - t->endurance_slope * positive(tension) * t->per_tension,
                  0.01 * t->endurance);
}

/* Tension and torque as shares of those at which each alone would yield the tube. Together they do
 * so when the squares of the shares add up to 1. */
INLINE real tension_share(const tube *t, real tension)
{
    return tension * t->per_tension * t->weakness;
}

INLINE real torque_share(const tube *t, real torque)
{
    return sqrt(3) * torque * t->per_torque * t->weakness;
}

/* The most of the one that it carries beside the other. Its connections carry their make-up torque.
 */
INLINE real tension_capacity(const tube *t, real torque)
{
    return root(positive(1 - square(torque_share(t, torque)))) / tension_share(t, splat(1));
}

INLINE real torque_capacity(const tube *t, real tension)
{
    return smaller(root(positive(1 - square(tension_share(t, tension)))) /
                       torque_share(t, splat(1)),
                   t->makeup);
}

#endif
