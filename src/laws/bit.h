/* The bit and the rock. Loads are those on the string: a force or torque that resists is negative.
 *
 * The paper's bit answers to its speeds. The other two answer to the depth of cut per turn, which
 * is how far the bit is below the bottom that it remembers. */
#ifndef DMC_LAWS_BIT_H
#define DMC_LAWS_BIT_H

#include "base/memory.h"
#include "lanes/elementary.h"
#include "laws/friction.h"
#include "laws/motor.h"
#include "laws/rough.h"
#include "laws/steady.h"
#include "well/derived.h"
#include "well/rock.h"

typedef struct bit_law {
    int kind; /* bit.law */
    real force_limit, force_rate;
    real arm; /* friction coefficient times hole radius */
    real blades;
    real radius; /* for the torque */
    real depth_per_advance;
    real cutting; /* the cutters' force per depth of cut */
    real force_ratio, flat_force, flat_depth, friction;
    weakening weakening;
    bool hardens; /* in any lane; `cutting` then follows the speed */
    real usual_cutting, rate_exponent;
    motor_law motor;
    rough_law rough;
    struct {
        real force_rate, arm, radius, cutting;
    } mean; /* of those that rough rock changes */
} bit_law;

static inline void bit_set_lane(bit_law *bit, int lane, const dmc_input *input)
{
    const double diameter = dmc_bit_diameter(input);
    const dmc_bit own = dmc_bit_at(input, dmc_bit_depth(input));
    bit->kind = own.law;
    LANE(bit->force_limit, lane) = own.force_limit;
    LANE(bit->force_rate, lane) = LANE(bit->mean.force_rate, lane) = own.force_rate;
    LANE(bit->arm, lane) = LANE(bit->mean.arm, lane) = own.friction * diameter / 2;
    LANE(bit->blades, lane) = own.blades;
    LANE(bit->radius, lane) = LANE(bit->mean.radius, lane) = diameter / 2;
    LANE(bit->depth_per_advance, lane) = (bit->kind == DMC_CUTTING_BIT ? 2 : 1) * own.blades;
    LANE(bit->cutting, lane) = LANE(bit->usual_cutting, lane) = LANE(bit->mean.cutting, lane) =
        own.specific_energy * diameter / 2;
    LANE(bit->rate_exponent, lane) = own.rate_exponent;
    bit->hardens = (lane > 0 && bit->hardens) || own.rate_exponent > 0;
    motor_set_lane(&bit->motor, lane, input);
    rough_set_lane(&bit->rough, lane, input, &own);
    LANE(bit->force_ratio, lane) = own.force_ratio;
    LANE(bit->flat_force, lane) = own.flat_force;
    LANE(bit->flat_depth, lane) = own.flat_depth;
    LANE(bit->friction, lane) = own.friction;
    weakening_set_lane(&bit->weakening, lane, own.static_ratio, own.fade_speed);
}

INLINE bool bit_cuts(const bit_law *bit)
{
    return bit->kind == DMC_CUTTING_BIT || bit->kind == DMC_REGENERATIVE_BIT;
}

/* The paper's bit. */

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

#if LANES == 1
/* The inverse of that, for a force under the limit. */
INLINE real bit_speed_under(const bit_law *bit, real weight)
{
    return -log1p(-weight / bit->force_limit) / bit->force_rate;
}
#endif

INLINE response bit_torque(const bit_law *bit, real force, real spin)
{
    const real plateau = hyperbolic_tangent(spin), bell = 1 / (1 + spin * spin);
    const real slope = 1 - plateau * plateau + 2 * (1 - spin * spin) * bell * bell;
    return (response){bit->arm * force * (plateau + 2 * spin * bell), -bit->arm * force * slope};
}

/* One Newton step on load = law(speed + speed_per_load load), with the law taken at `guess`. Where
 * the law feeds the motion rather than resisting it, it is slow, and is taken as it is. */
INLINE real settle(real speed, real speed_per_load, real guess, response law)
{
    const real resistance = positive(law.resistance);
    return (law.value - resistance * (speed - guess)) / (1 + resistance * speed_per_load);
}

/* How the bit's two speeds depend on its loads, which are still unknown. */
typedef struct bit_approach {
    real speed, speed_per_force, spin, spin_per_torque;
} bit_approach;

/* Improves the guesses of the loads by one such step each. */
INLINE void bit_settle(const bit_law *bit, bit_approach free, real *force, real *torque)
{
    const real velocity = positive(free.speed + free.speed_per_force * *force);
    const real spin = free.spin + free.spin_per_torque * *torque;
    /* A bit that backs off is free. */
    *force = only(less(splat(0), free.speed),
                  settle(free.speed, free.speed_per_force, velocity, bit_force(bit, velocity)));
    *torque = settle(free.spin, free.spin_per_torque, spin, bit_torque(bit, *force, spin));
}

/* The bits that cut. */

/* The rock is as given at 100 rpm, and harder beyond. Under 10 rpm it gets no softer. */
INLINE void bit_feel_speed(bit_law *bit, real spin)
{
    if (bit->hardens)
        bit->cutting =
            bit->usual_cutting *
            power(larger(magnitude(spin) * (0.3 / M_PI), splat(0.1)), bit->rate_exponent);
}

/* The weight per depth of cut: before the wear flats carry all that they can, and after. */
INLINE real shallow_slope(const bit_law *bit)
{
    return bit->force_ratio * bit->cutting + bit->flat_force / bit->flat_depth;
}

INLINE real deep_slope(const bit_law *bit)
{
    return bit->force_ratio * bit->cutting;
}

/* The weight on a bit whose depth of cut is `depth` less `give` times that weight. The law is the
 * lesser of two straight lines, and so is its solution. */
INLINE real weight_at(const bit_law *bit, real depth, real give)
{
    const real shallow = shallow_slope(bit), deep = deep_slope(bit);
    return positive(smaller(shallow * depth / (1 + shallow * give),
                            (deep * depth + bit->flat_force) / (1 + deep * give)));
}

INLINE real depth_under(const bit_law *bit, real weight)
{
    return larger(weight / shallow_slope(bit), (weight - bit->flat_force) / deep_slope(bit));
}

/* The size of the torque while the bit turns, and the most that holds it still. */
INLINE real torque_at(const bit_law *bit, real depth, real spin)
{
    const real flat = bit->flat_force * smaller(splat(1), depth / bit->flat_depth);
    return (bit->cutting * depth + bit->friction * flat) * bit->radius / 2 *
           strength_at(&bit->weakening, magnitude(spin));
}

/* The regenerative bit keeps the bottom at this many angles between two blades. */
enum { BOTTOM_POINTS = 256 };

typedef struct bit_memory {
    real position; /* the bit's, when it was last advanced */
    real bottom;   /* under the blades */
    real motor_speed, motor_angle;
    real felt_spin; /* that the rock answers to */
    rough_memory rough;
    /* Regenerative only: */
    real *profile; /* [BOTTOM_POINTS] as the last blade to pass left it */
    real behind;   /* the point just passed, as it was before that */
    real furthest; /* the angle reached, in points from the first */
    real
        turned_back; /* from there, likewise. The blades meet no new rock until that is made good */
    /* A stepper that meets the rock implicitly learns where it did so only in the next step. The
     * blades then leave the bottom `late`, by the angle `unswept`. */
    bool late;
    real unswept;
} bit_memory;

/* Check the arena. */
static inline bit_memory bit_memory_create(dmc_arena *arena)
{
    return (bit_memory){.profile = DMC_NEW(arena, real, BOTTOM_POINTS)};
}

/* The bit is at `position`, and has long been in that state. */
static inline void bit_reset(const bit_law *bit, bit_memory *memory, int lane, double position,
                             dmc_bit_state state)
{
    const double lead = state.depth / LANE(bit->depth_per_advance, lane);
    LANE(memory->motor_speed, lane) = state.motor_speed;
    LANE(memory->motor_angle, lane) = 0;
    rough_reset(&bit->rough, &memory->rough, lane, position);
    LANE(memory->felt_spin, lane) = state.spin;
    LANE(memory->position, lane) = position;
    LANE(memory->bottom, lane) = LANE(memory->behind, lane) = position - lead;
    LANE(memory->furthest, lane) = LANE(memory->turned_back, lane) = LANE(memory->unswept, lane) =
        0;
    for (int point = 0; point < BOTTOM_POINTS; point++)
        LANE(memory->profile[point], lane) =
            position - (point ? lead * (1 - (double)point / BOTTOM_POINTS) : 0);
}

/* Once a step, for any law, if the rock is rough: the bit has come to `position`. */
INLINE void bit_meet_rock(bit_law *bit, bit_memory *memory, real position)
{
    real excess[ROUGH_FACTORS];
    rough_advance(&bit->rough, &memory->rough, position, excess);
    bit->cutting = bit->usual_cutting = bit->mean.cutting * (1 + excess[HARDNESS]);
    bit->force_rate = bit->mean.force_rate * (1 + excess[HARDNESS]);
    bit->radius = bit->mean.radius * (1 + excess[GRIP]);
    bit->arm = bit->mean.arm * (1 + excess[GRIP]);
}

static inline void sweep_lane(bit_memory *memory, int lane, double swept, double position)
{
    const double from = LANE(memory->furthest, lane), to = from + swept,
                 start = LANE(memory->position, lane);
    for (int point = (int)from + 1; point <= to; point++) {
        real *bottom = &memory->profile[point % BOTTOM_POINTS];
        const double blade = start + (position - start) * (point - from) / swept;
        LANE(memory->behind, lane) = LANE(*bottom, lane);
        LANE(*bottom, lane) = blade > LANE(*bottom, lane) ? blade : LANE(*bottom, lane);
    }
    const double now = to + LANE(memory->unswept, lane),
                 behind = (int)now > (int)to ? LANE(memory->profile[(int)now % BOTTOM_POINTS], lane)
                                             : LANE(memory->behind, lane),
                 ahead = LANE(memory->profile[((int)now + 1) % BOTTOM_POINTS], lane);
    LANE(memory->bottom, lane) = behind + (now - (int)now) * (ahead - behind);
    LANE(memory->furthest, lane) = to < BOTTOM_POINTS ? to : to - BOTTOM_POINTS;
}

/* The string's end has turned at `spin` for a step, on its way to `position`; or from it, if the
 * memory is `late`. */
INLINE void bit_advance(const bit_law *bit, bit_memory *memory, real position, real spin, real step)
{
    const real angle = step * (spin + memory->motor_speed);
    memory->motor_angle += step * memory->motor_speed;
    if (bit->kind == DMC_CUTTING_BIT) {
        /* The bottom advances by the depth of cut in a turn; this is the trapezoidal rule. */
        const real share = positive(angle) * bit->depth_per_advance * (0.25 / M_PI);
        const real halfway =
            mad(share, positive(memory->position - memory->bottom), memory->bottom);
        memory->bottom = halfway + share * positive(position - halfway) / (1 + share);
    } else {
        const real forward =
            angle * bit->blades * (BOTTOM_POINTS / (2 * M_PI)) - memory->turned_back;
        /* In this order the bounds also take the NaN of a lane that has diverged to 0. */
        const real turned = smaller(positive(forward), splat(BOTTOM_POINTS - 1)),
                   swept = memory->late ? memory->unswept : turned;
        memory->unswept = memory->late ? turned : splat(0);
        memory->turned_back = positive(-forward);
        EACH_LANE (lane)
            sweep_lane(memory, lane, LANE(swept, lane), LANE(position, lane));
    }
    memory->position = position;
}

/* The loads over a step. The rock's stiffness is implicit: it meets the bit at `reach` - `give` x
 * weight. `spin` is that of the string's end before the step, and `free` gives the one after it.
 * The torque stops the bit if it can.
 *
 * A motor's speed follows the torque at once. The rock then takes 20 steps to feel it, or the two
 * would chase each other from step to step. */
INLINE void bit_cut(bit_law *bit, bit_memory *memory, real reach, real give, real spin,
                    bit_approach free, real *force, real *torque)
{
    spin += memory->motor_speed;
    memory->felt_spin =
        bit->motor.present ? mad(splat(0.05), spin - memory->felt_spin, memory->felt_spin) : spin;
    bit_feel_speed(bit, memory->felt_spin);
    const real depth = bit->depth_per_advance * (reach - memory->bottom),
               yield = bit->depth_per_advance * give;
    const real weight = weight_at(bit, depth, yield),
               most = torque_at(bit, positive(depth - yield * weight), spin),
               mobility = larger(free.spin_per_torque, splat(1e-100));
    *force = -weight;
    if (!bit->motor.present) {
        *torque = -smaller(larger(free.spin / mobility, -most), most);
        return;
    }
    *torque = -most;
    memory->motor_speed = motor_speed(&bit->motor, most);
    const mask held = less(free.spin + memory->motor_speed, mobility * most);
    if (!any(held))
        return;
    *torque = -choose(held, motor_torque_to_hold(&bit->motor, free.spin, mobility, most), most);
    memory->motor_speed = motor_speed(&bit->motor, -*torque);
}

#endif
