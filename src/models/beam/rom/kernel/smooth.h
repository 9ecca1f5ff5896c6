/* The forces that are spread along the string and change slowly: the nonlinear elastic force, the
 * inertial couplings and the mud's drag. Also the peak of stress, which shares their strains. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_SMOOTH_H
#define DMC_MODELS_BEAM_ROM_KERNEL_SMOOTH_H

#include "models/beam/rom/kernel/fields.h"

/* The largest squares so far. */
typedef struct peaks {
    real stress, slope;
} peaks;

static inline void add_mud_drag(const medium *s, const real *velocity, real *force)
{
    const int flexural = s->first[DMC_FLEXURAL_V];
    for (int first = 0; first < s->rule->count; first += DMC_GROUP) {
        const group rows = flexural_rows(s, s->rule->points.deflection, first);
        real v[DMC_GROUP], w[DMC_GROUP];
        gather_planes(rows, velocity + flexural, v, w);
        EACH_OF_GROUP (j) {
            const real resistance =
                mud_resistance(&s->rule->slices[first + j], s->drag, v[j], w[j]);
            v[j] *= resistance;
            w[j] *= resistance;
        }
        scatter_planes(rows, v, w, force + flexural);
    }
}

/* Raises the peak of the marked lanes to the stress around one quadrature point: at its group of
 * stress points, every 15 degrees of the outer surface. */
static inline void seek_stress(const medium *s, const real *q, int point, mask lanes, peaks *peak)
{
    const number cos15 = (number)0.96592582628906829, sin15 = (number)0.25881904510252076;
    const dmc_slice *slice = &s->rule->slices[point];
    group_fields fields;
    gather_fields(s, &s->rule->stress_points, DMC_GROUP * point, q, s->published, &fields);
    for (int j = 0; j < DMC_GROUP; j++) {
        const strain e = strain_of(deformation_at(&fields, j), s->published);
        const mask higher =
            lanes & less(peak->stress, stress_squared_bound(slice, s->torsion, loading_of(&e)));
        real y = spread(&slice->radius), z = splat(0);
        for (int angle = 0; angle < 24 && any(higher); angle++) {
            peak->stress =
                larger(peak->stress, only(higher, stress_squared_at(slice, s->torsion, &e, y, z)));
            const real turned = y * cos15 - z * sin15;
            z = y * sin15 + z * cos15;
            y = turned;
        }
    }
}

/* The stress can be the largest yet near a quadrature point only if it is already high there. */
INLINE void watch_stress(const medium *s, const real *q, int first, const loading *loads,
                         peaks *peak)
{
    const number share = s->exhaustive ? -1 : (number)(0.85 * 0.85);
    const dmc_slice *slices = s->rule->slices + first;
    const loading worst =
        worse_loading(worse_loading(loads[0], loads[1]), worse_loading(loads[2], loads[3]));
    if (s->uniform &&
        !any(less(share * peak->stress, stress_squared_bound(slices, s->torsion, worst))))
        return;
    for (int j = 0; j < DMC_GROUP; j++) {
        const mask high =
            less(share * peak->stress, stress_squared_bound(slices + j, s->torsion, loads[j]));
        if (any(high))
            seek_stress(s, q, first + j, high, peak);
    }
}

INLINE void add_slice_forces(const medium *s, const motion *m, bool published, real *force,
                             peaks *peak)
{
    for (int first = 0; first < s->rule->count; first += DMC_GROUP) {
        group_fields fields;
        group_rates rates;
        loading loads[DMC_GROUP];
        gather_fields(s, &s->rule->points, first, m->q, published, &fields);
        gather_rates(s, first, m, &rates);
        for (int j = 0; j < DMC_GROUP; j++) {
            const dmc_slice *slice = &s->rule->slices[first + j];
            const deformation d = deformation_at(&fields, j);
            const strain e = strain_of(d, published);
            const turning t = {d.ty,
                               rates.x[j],
                               -rates.minus_y[j],
                               rates.z[j],
                               rates.x_acceleration[j],
                               rates.z_acceleration[j]};
            if (peak) {
                loads[j] = loading_of(&e);
                peak->slope = larger(peak->slope, d.dv * d.dv + d.dw * d.dw);
            }
            put_force(&fields, j, elastic_force(slice, d, &e, published),
                      inertial_moments(slice, s->inertia, published ? 1 : s->sense, t));
        }
        scatter_fields(s, first, &fields, force);
        if (peak)
            watch_stress(s, m->q, first, loads, peak);
    }
}

/* Adds to `force`, [modes], and raises `peak` unless that is NULL. */
INLINE void add_smooth_forces(const medium *s, const motion *m, real *force, peaks *peak)
{
    if (s->published) /* a constant in each call, so that each formulation gets its own code */
        add_slice_forces(s, m, true, force, peak);
    else
        add_slice_forces(s, m, false, force, peak);
    if (s->in_mud)
        add_mud_drag(s, m->v, force);
}

#endif
