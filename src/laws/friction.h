/* Dry friction that is strongest at rest, and that sticks exactly. */
#ifndef DMC_LAWS_FRICTION_H
#define DMC_LAWS_FRICTION_H

#include "lanes/lanes.h"

typedef struct weakening {
    real excess, rate; /* static_ratio - 1, and 1 / fade_speed */
} weakening;

static inline void weakening_set_lane(weakening *law, int lane, double static_ratio,
                                      double fade_speed)
{
    LANE(law->excess, lane) = static_ratio - 1;
    LANE(law->rate, lane) = 1 / fade_speed;
}

/* 1 + excess exp(-speed / fade_speed), for a speed >= 0. The exponential is the sixteenth power of
 * a cubic, which is within 6e-5 of it and takes a third of the work. */
INLINE real strength_at(const weakening *law, real speed)
{
    const real x = smaller(speed * law->rate, splat(24));
    const real part =
        mad(mad(mad(x, splat(-1.0 / 24576), splat(1.0 / 512)), x, splat(-1.0 / 16)), x, splat(1));
    return mad(square(square(square(square(part)))), law->excess, splat(1));
}

/* A surface that slips along the hole and around it. */
typedef struct slip {
    real along, around;
} slip;

/* Friction in steady slip: the share of its size that opposes each direction. */
INLINE slip steady_friction(const weakening *law, slip speed)
{
    const real size = norm(speed.along, speed.around);
    const real share = only(less(splat(0), size), strength_at(law, size) / size);
    return (slip){share * speed.along, share * speed.around};
}

/* An explicit step needs friction to rise from zero over a speed `full`, and then a node would
 * creep. So the node also remembers how far it has slipped, up to `full` x 10 ms, and that holds it
 * once it stops. This gives the slip that friction then answers to, and moves `memory` on by a step
 * in the lanes that touch. */
INLINE slip remembered_slip(slip speed, real full, mask touches, double step, slip *memory)
{
    const real share = splat(step / 0.01);
    const slip moved = {mad(share, speed.along, memory->along),
                        mad(share, speed.around, memory->around)};
    const real kept = full / larger(norm(moved.along, moved.around), full);
    *memory = (slip){only(touches, kept * moved.along) + only(~touches, memory->along),
                     only(touches, kept * moved.around) + only(~touches, memory->around)};
    return (slip){speed.along + memory->along, speed.around + memory->around};
}

typedef struct rubbed {
    real along; /* the speed along the hole after the step */
    real kept;  /* the share of the free speed around it that is left */
    real speed; /* of the slip */
} rubbed;

/* One step of a node. Without friction its surface would go from the axial speed `before` to the
 * speeds `free`. Friction can take `grip` off the speed around the hole, or `lightness` <= 1 times
 * that off the speed along it; `heaviness` is the inverse.
 *
 * The force must oppose the slip at the end of the step, or hold the node if it can. With unequal
 * masses that has no closed form. So its direction is taken from the slip that the node would reach
 * with the lighter mass both ways. In steady slip that is the true direction, and at rest the true
 * test of sticking; in between it takes a few steps to turn, and never feeds the motion.
 *
 * That test holds a node a little before its speed along the hole is spent. Only a speed under
 * `least` is then lost at once, and a higher one within a few steps: such a jolt would keep a
 * strongly damped string chattering. */
INLINE rubbed rub(real before, slip free, real grip, real lightness, real heaviness, real least)
{
    const real along = mad(heaviness, free.along - before, before), size = norm(along, free.around);
    const mask slips = less(grip, size);
    const real taken = smaller(grip / size, splat(1));
    return (rubbed){
        only(slips | less(least, magnitude(before)), mad(-taken, lightness * along, free.along)),
        1 - taken, positive(size - grip)};
}

#endif
