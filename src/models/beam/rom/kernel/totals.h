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
    end_totals ends;
} totals;

INLINE const double *gauge_row(const drillstring *s, int gauge)
{
    return s->model->gauges.deflection + gauge * s->plane_modes;
}

INLINE real at_gauge(const drillstring *s, int gauge, dmc_family plane, const real *modal)
{
    return expand(gauge_row(s, gauge), modal + s->model->first[plane], s->plane_modes);
}

INLINE void totals_steady(const drillstring *s, const motion *m, double dt, totals *t)
{
    const double *row = gauge_row(s, DMC_AT_SENSOR);
    const int y = s->flexural, z = y + s->plane_modes;
    real v[6], *w = v + 3; /* position, velocity and acceleration at the sensor */
    expand_many(6, (const double *[]){row, row, row, row, row, row},
                (const real *[]){m->q + y, m->v + y, m->a + y, m->q + z, m->v + z, m->a + z},
                s->plane_modes, v);
    t->swept += dt * (v[0] * w[1] - w[0] * v[1]);
    t->offset_squared += dt * (v[0] * v[0] + w[0] * w[0]);
    t->acceleration_squared = larger(t->acceleration_squared, v[2] * v[2] + w[2] * w[2]);
}

INLINE end_speeds speeds_of_ends(const drillstring *s, const real *velocity)
{
    end_speeds speeds = {.set.now = s->rods[DMC_TORSIONAL].drive.speed};
    for (int family = 0; family < RODS; family++) {
        const rod *r = &s->rods[family];
        /* A drive that imposes a force has the speed of the string's end. */
        speeds.drive[family] = r->drive.by_force ? at_drive(r, velocity) : r->drive.speed;
        speeds.bit[family] = at_bit(r, velocity);
    }
    return speeds;
}

/* Adds one instant, which stands for `dt` seconds; `steady` once the start-up is over. */
INLINE void totals_add(const drillstring *s, const motion *m, const end_speeds *speeds,
                       const end_loads *loads, double dt, bool steady, totals *t)
{
    end_totals_add(&t->ends, speeds, loads, splat(dt), steady);
    t->square_norm += dt * squared_distance(m->q, NULL, s->model->modes);
    if (steady)
        totals_steady(s, m, dt, t);
}

static inline dmc_totals totals_lane(totals *t, int lane)
{
    dmc_totals totals = {.ends = end_totals_lane(&t->ends, lane)};
#define X(name) totals.name = LANE(t->name, lane);
    DMC_EACH_TOTAL(X)
#undef X
    return totals;
}

#endif
