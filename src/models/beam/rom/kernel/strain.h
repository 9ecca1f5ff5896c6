/* The Green strains of a section, their stress, and the gradient of their energy. The symbols are
 * those of models/beam/README.md. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_STRAIN_H
#define DMC_MODELS_BEAM_ROM_KERNEL_STRAIN_H

#include "lanes/elementary.h"
#include "models/beam/rom/rom.h"

/* What the strains depend on, or the derivatives of the energy by those. d is the slope along x. */
typedef struct deformation {
    real du, dv, dw;
    real tx, ty, tz, dtx, dty, dtz; /* the angles theta */
} deformation;

/*   e_xx = a0 + a1 y + a2 z + b1 y^2 + b2 z^2 + b3 y z
 *   g_xy = g1 + h1 y - h2 z        g_xz = g2 + h3 y + h4 z   */
typedef struct strain {
    real a0, a1, a2, b1, b2, b3, g1, g2, h1, h2, h3, h4;
    /* On the way there: */
    real c, s;   /* cos and sin of the frame in which ty and tz are measured */
    real sv, sw; /* the slopes in that frame */
    real ky, kz; /* the curvatures */
} strain;

INLINE strain strain_of(deformation d, bool published)
{
    strain e = {.c = splat(1), .sv = d.dv, .sw = d.dw, .ky = d.dty, .kz = d.dtz};
    if (published) {
        sine_cosine(d.tx, &e.s, &e.c);
        e.sv = d.dv * e.c + d.dw * e.s;
        e.sw = d.dw * e.c - d.dv * e.s;
    } else {
        e.ky += d.dtx * d.tz;
        e.kz -= d.dtx * d.ty;
    }
    const real p = 1 + d.du;
    e.a0 = d.du + (d.du * d.du + d.dv * d.dv + d.dw * d.dw) / 2;
    e.a1 = d.dtx * e.sw - p * e.kz;
    e.a2 = p * e.ky - d.dtx * e.sv;
    e.b1 = (e.kz * e.kz + d.dtx * d.dtx) / 2;
    e.b2 = (e.ky * e.ky + d.dtx * d.dtx) / 2;
    e.b3 = -e.ky * e.kz;
    e.g1 = e.sv - p * d.tz;
    e.g2 = e.sw + p * d.ty;
    e.h1 = d.tz * e.kz;
    e.h2 = d.dtx + d.tz * e.ky;
    e.h3 = d.dtx - d.ty * e.kz;
    e.h4 = d.ty * e.ky;
    return e;
}

/* The derivatives, by each strain coefficient, of the energy in a slice. */
INLINE strain resultants(const dmc_slice *slice, const strain *e)
{
    const real ea = spread(&slice->ea), ei = spread(&slice->ei), ei6 = spread(&slice->ei6);
    const real ga = spread(&slice->ga), gi = spread(&slice->gi);
    return (strain){
        .a0 = ea * e->a0 + ei * (e->b1 + e->b2),
        .a1 = ei * e->a1,
        .a2 = ei * e->a2,
        .b1 = ei * e->a0 + ei6 * (3 * e->b1 + e->b2),
        .b2 = ei * e->a0 + ei6 * (3 * e->b2 + e->b1),
        .b3 = ei6 * e->b3,
        .g1 = ga * e->g1,
        .g2 = ga * e->g2,
        .h1 = gi * e->h1,
        .h2 = gi * e->h2,
        .h3 = gi * e->h3,
        .h4 = gi * e->h4,
    };
}

/* The gradient of W: the chain rule, back through strain_of. */
INLINE deformation energy_gradient(deformation d, const strain *e, strain r, bool published)
{
    const real p = 1 + d.du;
    const real sv = r.g1 - r.a2 * d.dtx, sw = r.g2 + r.a1 * d.dtx;
    const real ky = r.a2 * p + r.b2 * e->ky - r.b3 * e->kz + r.h2 * d.tz + r.h4 * d.ty;
    const real kz = r.b1 * e->kz - r.a1 * p - r.b3 * e->ky + r.h1 * d.tz - r.h3 * d.ty;
    deformation g = {
        .du = r.a0 * p - r.a1 * e->kz + r.a2 * e->ky - r.g1 * d.tz + r.g2 * d.ty,
        .dv = r.a0 * d.dv,
        .dw = r.a0 * d.dw,
        .ty = r.g2 * p - r.h3 * e->kz + r.h4 * e->ky,
        .tz = r.h1 * e->kz + r.h2 * e->ky - r.g1 * p,
        .dtx = r.a1 * e->sw - r.a2 * e->sv + (r.b1 + r.b2) * d.dtx + r.h2 + r.h3,
        .dty = ky,
        .dtz = kz,
    };
    if (published) {
        g.dv += sv * e->c - sw * e->s;
        g.dw += sv * e->s + sw * e->c;
        g.tx = sv * e->sw - sw * e->sv;
    } else {
        g.dv += sv;
        g.dw += sw;
        g.dtx += ky * d.tz - kz * d.ty;
        g.ty -= kz * d.dtx;
        g.tz += ky * d.dtx;
    }
    return g;
}

/* The nonlinear elastic force on a slice: minus the gradient of W - W0. The stiffness
 * matrix carries W0, the energy of the strains' linear parts. */
INLINE deformation elastic_force(const dmc_slice *slice, deformation d, const strain *e,
                                 bool published)
{
    const strain linear_part = {
        .a0 = d.du, .a1 = -d.dtz, .a2 = d.dty, .g1 = d.dv - d.tz, .g2 = d.dw + d.ty, .h2 = d.dtx};
    const strain linear = resultants(slice, &linear_part);
    const deformation g = energy_gradient(d, e, resultants(slice, e), published);
    return (deformation){
        .du = linear.a0 - g.du,
        .dv = linear.g1 - g.dv,
        .dw = linear.g2 - g.dw,
        .tx = -g.tx,
        .ty = linear.g2 - g.ty,
        .tz = -linear.g1 - g.tz,
        .dtx = 2 * linear.h2 - g.dtx,
        .dty = linear.a2 - g.dty,
        .dtz = -linear.a1 - g.dtz,
    };
}

INLINE real von_mises_squared(const dmc_slice *slice, real normal, real shear_squared)
{
    return square(spread(&slice->youngs) * normal) +
           3 * square(spread(&slice->shear)) * shear_squared;
}

/* `torsion` is dmc_torsion_ratio. */
INLINE real stress_squared_at(const dmc_slice *slice, number torsion, const strain *e, real y,
                              real z)
{
    const real normal = e->a0 + (e->a1 + e->b1 * y + e->b3 * z) * y + (e->a2 + e->b2 * z) * z;
    const real arm_y = torsion * y, arm_z = torsion * z;
    const real xy = e->g1 + e->h1 * arm_y - e->h2 * arm_z,
               xz = e->g2 + e->h3 * arm_y + e->h4 * arm_z;
    return von_mises_squared(slice, normal, xy * xy + xz * xz);
}

/* The sizes of the strains that make most of a section's stress. */
typedef struct loading {
    real stretch, twist, bending_squared, shear_squared;
} loading;

INLINE loading loading_of(const strain *e)
{
    return (loading){magnitude(e->a0), magnitude(e->h2), mad(e->a1, e->a1, square(e->a2)),
                     mad(e->g1, e->g1, square(e->g2))};
}

INLINE loading worse_loading(loading a, loading b)
{
    return (loading){larger(a.stretch, b.stretch), larger(a.twist, b.twist),
                     larger(a.bending_squared, b.bending_squared),
                     larger(a.shear_squared, b.shear_squared)};
}

/* The squared stress if bending and shear peaked at the same place on the surface. Up to terms of
 * second order in the strains, no place exceeds it. */
INLINE real stress_squared_bound(const dmc_slice *slice, number torsion, loading l)
{
    const real radius = spread(&slice->radius);
    const real normal = l.stretch + radius * root(l.bending_squared);
    const real shear = root(l.shear_squared) + torsion * radius * l.twist;
    return von_mises_squared(slice, normal, shear * shear);
}

#endif
