/* The stress of a beam below a rod. It has the bending of the hole's curve too, and leaves out the
 * length that the clamp at the junction bends. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_WATCH_H
#define DMC_MODELS_BEAM_ROM_KERNEL_WATCH_H

#include "models/beam/rom/kernel/curve.h"
#include "models/beam/rom/kernel/smooth.h"

static inline medium medium_of(const drillstring *s)
{
    return (medium){&s->model->rule,
                    s->model->size.modes,
                    s->model->first,
                    s->model->size.parts == 1,
                    s->published,
                    s->in_mud,
                    s->exhaustive,
                    s->drag / s->modulus,
                    s->inertia / s->modulus,
                    s->torsion,
                    s->sense};
}

/* Raises `peak`, and unless it is NULL the squared stresses of `bending`, [stress points]. The
 * string turns, so each point of its surface meets the worst of bending and of shear. */
static inline void watch_below_clamp(const drillstring *s, const real *q, peaks *peak,
                                     real *bending)
{
    const medium tube = medium_of(s);
    const dmc_shapes *at = &tube.rule->stress_points;
    const double *curvature = s->model->curve.curvature, clamped = s->model->size.clamped;
    q = without_slack(s, (real *)q);
    for (int point = 0, first = 0; point < tube.rule->count; point++, first += DMC_GROUP) {
        if (at->x[first + DMC_GROUP - 1] < clamped)
            continue;
        const dmc_slice *slice = &tube.rule->slices[point];
        group_fields fields;
        gather_fields(&tube, at, first, q, false, &fields);
        for (int j = 0, i = first; j < DMC_GROUP; j++, i++) {
            if (at->x[i] < clamped)
                continue;
            deformation d = deformation_at(&fields, j);
            d.dtz += curvature ? curvature[2 * i] : 0;
            d.dty -= curvature ? curvature[2 * i + 1] : 0;
            const strain e = strain_of(d, false);
            const double fibre = slice->youngs * slice->radius;
            peak->stress =
                larger(peak->stress, stress_squared_bound(slice, s->torsion, loading_of(&e)));
            peak->slope = larger(peak->slope, d.dv * d.dv + d.dw * d.dw);
            if (bending)
                bending[i] = larger(bending[i], fibre * fibre * (e.a1 * e.a1 + e.a2 * e.a2));
        }
    }
}

#endif
