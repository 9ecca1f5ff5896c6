/* dmc_end_totals in lanes, for the time steppers. */
#ifndef DMC_MODELS_COMMON_ENDS_H
#define DMC_MODELS_COMMON_ENDS_H

#include "lanes/lanes.h"
#include "models/common/totals.h"

/* Each pair is axial, then torsional. */
typedef struct end_loads {
    real drive[2], bit[2];
} end_loads;

typedef struct end_speeds {
    real drive[2], bit[2];
    real set_spin;
} end_speeds;

/* At a dmc_junction, for one step of the rod. */
typedef struct handover {
    /* From the rod. The load on the beam's top is to be `damper` x (`free` - the top's speed), less
     * its mean over the step before. */
    real free[2], damper[2];
    real drive_loads[2], drive_speeds[2], set_spin; /* at the surface */
    /* From the beam. */
    real speeds[2]; /* the means of its top */
    bool over;      /* every lane has failed */
} handover;

typedef struct end_totals {
#define X(name) real name;
    DMC_EACH_END_TOTAL(X)
#undef X
    bool cuts; /* the bit remembers the bottom, so ground that it wins back is no new hole */
} end_totals;

static inline end_totals end_totals_create(bool cuts)
{
    return (end_totals){.least_spin = splat(INFINITY),
                        .most_spin = splat(-INFINITY),
                        .most_drive_torque = splat(-INFINITY),
                        .cuts = cuts};
}

/* For lanes whose start-ups end at different steps: forgets what one has added as steady so far. */
static inline void end_totals_begin_steady(end_totals *t, int lane)
{
    end_totals fresh = end_totals_create(t->cuts);
#define X(name) LANE(t->name, lane) = LANE(fresh.name, lane);
    DMC_EACH_STEADY_TOTAL(X)
#undef X
}

INLINE void count_slips(end_totals *t, real spin, real set_spin)
{
    t->slowed = larger(t->slowed, only(less(spin, 0.5 * set_spin), splat(1)));
    const mask passes = less(set_spin, t->slowed * spin) & less(splat(0), set_spin);
    if (!any(passes))
        return;
    t->first_slip += only(passes & less(t->slips, splat(1)), t->steady_time);
    t->last_slip = larger(t->last_slip, only(passes, t->steady_time));
    t->slips += only(passes, splat(1));
    t->slowed = only(~passes, t->slowed);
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
    if (!steady)
        return;
    t->steady_time += dt;
    t->steady_travel += t->cuts ? t->penetration - reached : dt * velocity;
    t->drive_impulse += dt * loads->drive[0];
    t->drive_angular_impulse += dt * loads->drive[1];
    t->bit_impulse -= dt * loads->bit[0];
    t->turned += dt * spin;
    t->least_spin = smaller(t->least_spin, spin);
    t->most_spin = larger(t->most_spin, spin);
    t->most_drive_torque = larger(t->most_drive_torque, loads->drive[1]);
    t->stuck_time += only(less(magnitude(spin), DMC_STUCK_SHARE * speeds->set_spin), dt);
    count_slips(t, spin, speeds->set_spin);
}

static inline dmc_end_totals end_totals_lane(end_totals *t, int lane)
{
    dmc_end_totals totals = {0};
#define X(name) totals.name = LANE(t->name, lane);
    DMC_EACH_END_TOTAL(X)
#undef X
    return totals;
}

#endif
