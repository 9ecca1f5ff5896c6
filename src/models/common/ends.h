/* dmc_end_totals in lanes, for the time steppers. */
#ifndef DMC_MODELS_COMMON_ENDS_H
#define DMC_MODELS_COMMON_ENDS_H

#include "laws/bit.h"
#include "models/common/totals.h"

/* Each pair is axial, then torsional. */
typedef struct end_loads {
    real drive[2], bit[2];
} end_loads;

/* What the driller asks of the drive. */
typedef struct set_spin {
    real now;
    /* If it follows a schedule: as late as it can reach the bit, and the least that counts as
     * turning. */
    bool scheduled;
    real late, least;
} set_spin;

typedef struct end_speeds {
    real drive[2], bit[2]; /* above a motor, the latter are the string's */
    set_spin set;
    real motor;
} end_speeds;

/* At a dmc_junction, for one step of the rod. */
typedef struct handover {
    /* From the rod. The load on the beam's top is to be `damper` x (`free` - the top's speed), less
     * its mean over the step before. */
    real free[2], damper[2];
    real drive_loads[2], drive_speeds[2]; /* at the surface */
    set_spin set;
    /* From the beam. */
    real speeds[2]; /* the means of its top */
    bool over;      /* every lane has failed */
} handover;

typedef struct end_totals {
#define X(name) real name;
    DMC_EACH_END_TOTAL(X)
#undef X
    bool scheduled;
    bool cuts; /* the bit remembers the bottom, so ground that it wins back is no new hole */
    bool motored;
    real stalling; /* the motor's speed */
} end_totals;

static inline end_totals end_totals_create(const bit_law *bit)
{
    return (end_totals){.least_lead = splat(INFINITY),
                        .most_lead = splat(-INFINITY),
                        .least_excess = splat(INFINITY),
                        .most_excess = splat(-INFINITY),
                        .least_spin = splat(INFINITY),
                        .most_spin = splat(-INFINITY),
                        .most_drive_torque = splat(-INFINITY),

                        .least_share = splat(INFINITY),
                        .most_share = splat(-INFINITY),
                        .cuts = bit_cuts(bit),
                        .motored = bit->motor.present,
                        .stalling = DMC_STUCK_SHARE * bit->motor.free_speed};
}

/* For lanes whose start-ups end at different steps: forgets what one has added as steady so far. */
static inline void end_totals_begin_steady(end_totals *t, int lane)
{
    end_totals fresh = end_totals_create(&(bit_law){0});
#define X(name) LANE(t->name, lane) = LANE(fresh.name, lane);
    DMC_EACH_STEADY_TOTAL(X)
#undef X
}

INLINE void count_slips(end_totals *t, real spin, real set)
{
    t->slowed = larger(t->slowed, only(less(spin, 0.5 * set), splat(1)));
    const mask passes = less(set, t->slowed * spin) & less(splat(0), set);
    if (!any(passes))
        return;
    t->first_slip += only(passes & less(t->slips, splat(1)), t->steady_time);
    t->last_slip = larger(t->last_slip, only(passes, t->steady_time));
    t->slips += only(passes, splat(1));
    t->slowed = only(~passes, t->slowed);
}

/* A change of the set speed takes a while to get down, so any speed between the present one and the
 * late one counts as that which was asked for. */
INLINE void compare_with_schedule(end_totals *t, real spin, const set_spin *set, real dt)
{
    const real low = smaller(set->now, set->late), high = larger(set->now, set->late);
    const mask turning = less(set->least, low) | less(high, -set->least);
    const real share = spin / smaller(larger(spin, low), high);
    t->least_share = choose(turning, smaller(t->least_share, share), t->least_share);
    t->most_share = choose(turning, larger(t->most_share, share), t->most_share);
    t->shares += only(turning, dt * share);
    t->turning_time += only(turning, dt);
    t->scheduled = true;
}

INLINE void add_motor(end_totals *t, const end_speeds *speeds, real torque, real dt, bool steady)
{
    const real spin = speeds->bit[1], bit = spin + speeds->motor, now = speeds->set.now,
               late = speeds->set.scheduled ? speeds->set.late : now;
    t->bit_work += dt * (positive(bit) - positive(spin)) * positive(torque);
    t->drive_work += dt * speeds->motor * positive(torque);
    t->lead += dt * (spin - now);
    if (!steady)
        return;
    const real excess = bit - smaller(larger(spin, smaller(now, late)), larger(now, late));
    t->motor_turned += dt * speeds->motor;
    t->motor_impulse += dt * torque;
    t->stalled_time += only(less(speeds->motor, t->stalling), dt);
    t->least_lead = smaller(t->least_lead, t->lead);
    t->most_lead = larger(t->most_lead, t->lead);
    t->least_excess = smaller(t->least_excess, excess);
    t->most_excess = larger(t->most_excess, excess);
    t->most_bit_spin = larger(t->most_bit_spin, bit);
}

/* Adds one instant, which stands for `dt` seconds; `steady` once the start-up is over. */
INLINE void end_totals_add(end_totals *t, const end_speeds *speeds, const end_loads *loads, real dt,
                           bool steady)
{
    for (int i = 0; i < 2; i++) {
        t->bit_work += dt * positive(speeds->bit[i]) * positive(-loads->bit[i]);
        t->drive_work += dt * positive(speeds->drive[i]) * positive(loads->drive[i]);
    }
    const real velocity = speeds->bit[0], spin = speeds->bit[1];
    const real reached = t->penetration;
    t->travel += dt * velocity;
    t->penetration =
        t->cuts ? larger(t->penetration, t->travel) : t->penetration + dt * positive(velocity);
    t->twist += dt * (speeds->drive[1] - spin);
    if (t->motored)
        add_motor(t, speeds, -loads->bit[1], dt, steady);
    if (!steady)
        return;
    t->steady_time += dt;
    t->twist_integral += dt * t->twist;
    t->steady_travel += t->cuts ? t->penetration - reached : dt * velocity;
    t->drive_impulse += dt * loads->drive[0];
    t->drive_angular_impulse += dt * loads->drive[1];
    t->bit_impulse -= dt * loads->bit[0];
    t->turned += dt * spin;
    t->least_spin = smaller(t->least_spin, spin);
    t->most_spin = larger(t->most_spin, spin);
    t->most_drive_torque = larger(t->most_drive_torque, loads->drive[1]);
    t->stuck_time += only(less(magnitude(spin), DMC_STUCK_SHARE * speeds->set.now), dt);
    count_slips(t, spin, speeds->set.now);

    t->most_bit_force = larger(t->most_bit_force, -loads->bit[0]);
    if (speeds->set.scheduled)
        compare_with_schedule(t, spin, &speeds->set, dt);
}

static inline dmc_end_totals end_totals_lane(end_totals *t, int lane)
{
    dmc_end_totals totals = {.scheduled = t->scheduled};
#define X(name) totals.name = LANE(t->name, lane);
    DMC_EACH_END_TOTAL(X)
#undef X
    return totals;
}

#endif
