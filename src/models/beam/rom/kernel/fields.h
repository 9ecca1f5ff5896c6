/* The fields that the smooth forces need at a group of stations, and the way back to the modes. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_FIELDS_H
#define DMC_MODELS_BEAM_ROM_KERNEL_FIELDS_H

#include "models/beam/rom/kernel/inertia.h"
#include "models/beam/rom/kernel/project.h"
#include "models/beam/rom/kernel/strain.h"

/* The string as a continuum, with the model's modulus. Its forces and stresses are to be multiplied
 * by a lane's ratio of moduli, so `drag` and `inertia` come divided by that. */
typedef struct medium {
    const dmc_rule *rule;
    const int *modes, *first; /* by family */
    bool uniform;             /* it is one tube */
    bool published, in_mud;
    bool exhaustive;       /* visit every stress point */
    real drag;             /* the mud's density times its drag coefficient */
    real inertia;          /* over the model's */
    number torsion, sense; /* dmc_torsion_ratio and dmc_gyroscopic_sense */
} medium;

/* A deformation, or its force, at a group of stations. The flexural tables give -theta_y. */
typedef struct group_fields {
    real du[DMC_GROUP], dv[DMC_GROUP], dw[DMC_GROUP];
    real tx[DMC_GROUP], minus_ty[DMC_GROUP], tz[DMC_GROUP];
    real dtx[DMC_GROUP], minus_dty[DMC_GROUP], dtz[DMC_GROUP];
} group_fields;

INLINE group flexural_rows(const medium *s, const double *table, int first)
{
    return consecutive_rows(table, s->modes[DMC_FLEXURAL_V], first);
}

INLINE group rod_rows(const medium *s, dmc_family family, const double *table, int first)
{
    return consecutive_rows(table, s->modes[family], first);
}

INLINE void gather_fields(const medium *s, const dmc_shapes *at, int first, const real *q,
                          bool published, group_fields *f)
{
    const real *twist = q + s->first[DMC_TORSIONAL], *flexural = q + s->first[DMC_FLEXURAL_V];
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

INLINE void scatter_fields(const medium *s, int first, const group_fields *f, real *force)
{
    const dmc_shapes *at = &s->rule->points;
    real *twist = force + s->first[DMC_TORSIONAL], *flexural = force + s->first[DMC_FLEXURAL_V];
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

INLINE void gather_rates(const medium *s, int first, const motion *m, group_rates *r)
{
    const dmc_shapes *at = &s->rule->points;
    const int x = s->first[DMC_TORSIONAL], z = s->first[DMC_FLEXURAL_V],
              y = s->first[DMC_FLEXURAL_W];
    gather_many(rod_rows(s, DMC_TORSIONAL, at->twist, first), 2,
                (const real *[]){m->v + x, m->a + x}, (real *[]){r->x, r->x_acceleration});
    gather_many(flexural_rows(s, at->rotation, first), 3,
                (const real *[]){m->v + y, m->v + z, m->a + z},
                (real *[]){r->minus_y, r->z, r->z_acceleration});
}

#endif
