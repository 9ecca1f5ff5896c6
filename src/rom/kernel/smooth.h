/* The forces that are spread along the string and change slowly: gravity, the nonlinear elastic
 * force, the inertial couplings and the mud's drag. Also the peak of stress, which shares their
 * strains. */
#ifndef DMC_ROM_KERNEL_SMOOTH_H
#define DMC_ROM_KERNEL_SMOOTH_H

#include "rom/kernel/drillstring.h"
#include "rom/kernel/strain.h"

#include <string.h>

/* The largest squares so far. */
typedef struct peaks {
    real stress, slope;
} peaks;

/* A deformation, or its force, at a group of stations. The flexural tables give -theta_y. */
typedef struct group_fields {
    real du[DMC_GROUP], dv[DMC_GROUP], dw[DMC_GROUP];
    real tx[DMC_GROUP], minus_ty[DMC_GROUP], tz[DMC_GROUP];
    real dtx[DMC_GROUP], minus_dty[DMC_GROUP], dtz[DMC_GROUP];
} group_fields;

INLINE group flexural_rows(const drillstring *s, const double *table, int first)
{
    return consecutive_rows(table, s->plane_modes, first);
}

INLINE group rod_rows(const drillstring *s, dmc_family family, const double *table, int first)
{
    return consecutive_rows(table, s->rods[family].modes, first);
}

INLINE void gather_fields(const drillstring *s, const dmc_shapes *at, int first, const real *q,
                          bool published, group_fields *f)
{
    const real *twist = q + s->rods[DMC_TORSIONAL].first, *flexural = q + s->flexural;
    gather(rod_rows(s, DMC_AXIAL, at->axial_slope, first), q, f->du);
    gather(rod_rows(s, DMC_TORSIONAL, at->twist_slope, first), twist, f->dtx);
    if (published)
        gather(rod_rows(s, DMC_TORSIONAL, at->twist, first), twist, f->tx);
    else
        EACH_OF_GROUP (j)
            f->tx[j] = splat(0);
    gather_planes(flexural_rows(s, at->slope, first), flexural, f->dv, f->dw);
    gather_planes(flexural_rows(s, at->rotation, first), flexural, f->tz, f->minus_ty);
    gather_planes(flexural_rows(s, at->curvature, first), flexural, f->dtz, f->minus_dty);
}

INLINE void scatter_fields(const drillstring *s, int first, const group_fields *f, real *force)
{
    const dmc_shapes *at = &s->model->points;
    real *twist = force + s->rods[DMC_TORSIONAL].first, *flexural = force + s->flexural;
    scatter(rod_rows(s, DMC_AXIAL, at->axial_slope, first), f->du, force);
    scatter(rod_rows(s, DMC_TORSIONAL, at->twist_slope, first), f->dtx, twist);
    scatter(rod_rows(s, DMC_TORSIONAL, at->twist, first), f->tx, twist);
    scatter_planes(flexural_rows(s, at->slope, first), f->dv, f->dw, flexural);
    scatter_planes(flexural_rows(s, at->rotation, first), f->tz, f->minus_ty, flexural);
    scatter_planes(flexural_rows(s, at->curvature, first), f->dtz, f->minus_dty, flexural);
}

INLINE deformation deformation_at(const group_fields *f, int j)
{
    return (deformation){f->du[j], f->dv[j],  f->dw[j],         f->tx[j], -f->minus_ty[j],
                         f->tz[j], f->dtx[j], -f->minus_dty[j], f->dtz[j]};
}

INLINE void put_force(group_fields *f, int j, deformation elastic, moments inertial)
{
    f->du[j] = elastic.du;
    f->dv[j] = elastic.dv;
    f->dw[j] = elastic.dw;
    f->tx[j] = elastic.tx + inertial.x;
    f->minus_ty[j] = -(elastic.ty + inertial.y);
    f->tz[j] = elastic.tz + inertial.z;
    f->dtx[j] = elastic.dtx;
    f->minus_dty[j] = -elastic.dty;
    f->dtz[j] = elastic.dtz;
}

typedef struct group_rates {
    real x[DMC_GROUP], minus_y[DMC_GROUP], z[DMC_GROUP];
    real x_acceleration[DMC_GROUP], z_acceleration[DMC_GROUP];
} group_rates;

INLINE void gather_rates(const drillstring *s, int first, const motion *m, group_rates *r)
{
    const dmc_shapes *at = &s->model->points;
    const int x = s->rods[DMC_TORSIONAL].first, z = s->flexural, y = z + s->plane_modes;
    gather_many(rod_rows(s, DMC_TORSIONAL, at->twist, first), 2,
                (const real *[]){m->v + x, m->a + x}, (real *[]){r->x, r->x_acceleration});
    gather_many(flexural_rows(s, at->rotation, first), 3,
                (const real *[]){m->v + y, m->v + z, m->a + z},
                (real *[]){r->minus_y, r->z, r->z_acceleration});
}

static inline void add_mud_drag(const drillstring *s, const real *velocity, real *force)
{
    const dmc_model *model = s->model;
    for (int first = 0; first < model->size.points; first += DMC_GROUP) {
        const group rows = flexural_rows(s, model->points.deflection, first);
        real v[DMC_GROUP], w[DMC_GROUP];
        gather_planes(rows, velocity + s->flexural, v, w);
        EACH_OF_GROUP (j) {
            const double radius = model->sections[model->points.part[first + j]].radius;
            const real resistance =
                model->weight[first + j] * mud_resistance(s->drag, radius, v[j], w[j]);
            v[j] *= resistance;
            w[j] *= resistance;
        }
        scatter_planes(rows, v, w, force + s->flexural);
    }
}

/* Raises the peak of the marked lanes to the stress around one quadrature point: at its group of
 * stress points, every 15 degrees of the outer surface. */
static inline void seek_stress(const drillstring *s, const real *q, int point, mask lanes,
                               peaks *peak)
{
    const double cos15 = 0.96592582628906829, sin15 = 0.25881904510252076;
    const dmc_section *section = &s->model->sections[s->model->points.part[point]];
    group_fields fields;
    gather_fields(s, &s->model->stress_points, DMC_GROUP * point, q, s->published, &fields);
    for (int j = 0; j < DMC_GROUP; j++) {
        const strain e = strain_of(deformation_at(&fields, j), s->published);
        const mask higher = lanes & less(peak->stress, stress_squared_bound(section, &e));
        double y = section->radius, z = 0;
        for (int angle = 0; angle < 24 && any(higher); angle++) {
            peak->stress = larger(peak->stress, only(higher, stress_squared_at(section, &e, y, z)));
            const double turned = y * cos15 - z * sin15;
            z = y * sin15 + z * cos15;
            y = turned;
        }
    }
}

/* The stress can set a record near a quadrature point only if it is already high there. */
INLINE void watch_peaks(const drillstring *s, const real *q, int point, const dmc_section *section,
                        const strain *e, peaks *peak)
{
    const double share = s->exhaustive ? -1 : 0.85 * 0.85;
    const mask high = less(share * peak->stress, stress_squared_bound(section, e));
    if (any(high))
        seek_stress(s, q, point, high, peak);
    peak->slope = larger(peak->slope, e->sv * e->sv + e->sw * e->sw);
}

INLINE void add_section_forces(const drillstring *s, const motion *m, bool published, real *force,
                               peaks *peak)
{
    const dmc_model *model = s->model;
    for (int first = 0; first < model->size.points; first += DMC_GROUP) {
        group_fields fields;
        group_rates rates;
        gather_fields(s, &model->points, first, m->q, published, &fields);
        gather_rates(s, first, m, &rates);
        for (int j = 0; j < DMC_GROUP; j++) {
            const dmc_section *section = &model->sections[model->points.part[first + j]];
            const double length = model->weight[first + j];
            const deformation d = deformation_at(&fields, j);
            const strain e = strain_of(d, published);
            const section_turning turning = {d.ty,
                                             rates.x[j],
                                             -rates.minus_y[j],
                                             rates.z[j],
                                             rates.x_acceleration[j],
                                             rates.z_acceleration[j]};
            put_force(&fields, j, elastic_force(section, length, d, &e, published),
                      inertial_moments(length * 2 * section->density * section->i4, turning));
            if (peak)
                watch_peaks(s, m->q, first + j, section, &e, peak);
        }
        scatter_fields(s, first, &fields, force);
    }
}

/* Sets `force`, [modes], and raises `peak` unless that is NULL. */
static inline void smooth_forces(const drillstring *s, const motion *m, real *force, peaks *peak)
{
    memcpy(force, s->gravity, (size_t)s->model->modes * sizeof(real));
    if (s->published) /* a constant in each call, so that each formulation gets its own code */
        add_section_forces(s, m, true, force, peak);
    else
        add_section_forces(s, m, false, force, peak);
    if (s->in_mud)
        add_mud_drag(s, m->v, force);
}

#endif
