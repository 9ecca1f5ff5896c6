/* The running sums and extremes behind a realization's scalars. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_TOTALS_H
#define DMC_MODELS_BEAM_ROM_KERNEL_TOTALS_H

#include "models/beam/rom/kernel/drillstring.h"
#include "models/beam/rom/scalars.h"

/* dmc_totals, in lanes. */
typedef struct totals {
#define X(name) real name;
    DMC_EACH_TOTAL(X)
#undef X

} totals;

INLINE const double *gauge_row(const drillstring *s, int gauge)
{
    return s->model->gauges.deflection + gauge * s->plane_modes;
}

INLINE real at_gauge(const drillstring *s, int gauge, dmc_family plane, const real *modal)
{
    return expand(gauge_row(s, gauge), modal + s->model->first[plane], s->plane_modes);
}

static inline totals totals_create(void)
{
    return (totals){.least_spin = splat(INFINITY), .most_spin = splat(-INFINITY)};
}

INLINE void totals_steady(const drillstring *s, const motion *m, const end_loads *loads, real spin,
                          double dt, totals *t)
{
    t->steady_time += dt;
    t->drive_impulse += dt * loads->drive[DMC_AXIAL];
    t->drive_angular_impulse += dt * loads->drive[DMC_TORSIONAL];
    t->bit_impulse -= dt * loads->bit[DMC_AXIAL];
    t->turned += dt * spin;
    t->least_spin = smaller(t->least_spin, spin);
    t->most_spin = larger(t->most_spin, spin);
    const real stuck_below = DMC_STUCK_SHARE * s->rods[DMC_TORSIONAL].drive.speed;
    t->stuck_time += only(less(magnitude(spin), stuck_below), splat(dt));

    real v[3], w[3]; /* position, velocity and acceleration at the sensor */
    const real *modal[3] = {m->q, m->v, m->a};
    for (int rate = 0; rate < 3; rate++) {
        v[rate] = at_gauge(s, DMC_AT_SENSOR, DMC_FLEXURAL_V, modal[rate]);
        w[rate] = at_gauge(s, DMC_AT_SENSOR, DMC_FLEXURAL_W, modal[rate]);
    }
    t->swept += dt * (v[0] * w[1] - w[0] * v[1]);
    t->offset_squared += dt * (v[0] * v[0] + w[0] * w[0]);
    t->acceleration_squared = larger(t->acceleration_squared, v[2] * v[2] + w[2] * w[2]);
}

/* Adds one instant, which stands for `dt` seconds; `steady` once the start-up is over. */
INLINE void totals_add(const drillstring *s, const motion *m, const end_loads *loads, double dt,
                       bool steady, totals *t)
{
    real at_the_bit[RODS];
    for (int family = 0; family < RODS; family++) {
        const rod *r = &s->rods[family];
        /* A drive that imposes a force has the speed of the string's end. */
        const real drive_speed = r->drive.by_force ? at_drive(r, m->v) : r->drive.speed;
        at_the_bit[family] = at_bit(r, m->v);
        t->bit_work += dt * positive(at_the_bit[family]) * positive(-loads->bit[family]);
        t->drive_work += dt * positive(drive_speed) * positive(loads->drive[family]);
    }
    t->penetration += dt * positive(at_the_bit[DMC_AXIAL]);
    t->square_norm += dt * squared_distance(m->q, NULL, s->model->modes);
    if (steady)
        totals_steady(s, m, loads, at_the_bit[DMC_TORSIONAL], dt, t);
}

static inline dmc_totals totals_lane(totals *t, int lane)
{
    dmc_totals totals = {0};
#define X(name) totals.name = LANE(t->name, lane);
    DMC_EACH_TOTAL(X)
#undef X
    return totals;
}

#endif
