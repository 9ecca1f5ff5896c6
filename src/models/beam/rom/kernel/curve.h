/* A beam in a curved hole. Its axial strain lacks curvature x deflection: the slack. The elastic
 * forces are those of the coordinates without it, carried back by the chain rule. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_CURVE_H
#define DMC_MODELS_BEAM_ROM_KERNEL_CURVE_H

#include "models/beam/rom/kernel/drillstring.h"

/* The coordinates that strain the string, until the next call. In a straight hole they are q. */
static inline real *without_slack(const drillstring *s, real *q)
{
    const double *slack = s->model->curve.slack;
    if (!slack)
        return q;
    const int flexural = 2 * s->plane_modes;
    memcpy(s->taut, q, (size_t)s->model->modes * sizeof(real));
    for (int k = 1; k < s->rods[DMC_AXIAL].modes; k++)
        s->taut[k] -= expand(slack + k * flexural, q + s->flexural, flexural);
    return s->taut;
}

/* `force` holds gravity and the smooth forces of without_slack(q). The springs will act on q. */
static inline void add_curve_forces(const drillstring *s, const real *q, real *force)
{
    const double *slack = s->model->curve.slack;
    const real *stiffness = s->stiffness;
    const int flexural = 2 * s->plane_modes;
    for (int k = 1; slack && k < s->rods[DMC_AXIAL].modes; k++) {
        const real tension = stiffness[k] * s->taut[k] - (force[k] - s->gravity[k]);
        force[k] += stiffness[k] * (q[k] - s->taut[k]);
        for (int j = 0; j < flexural; j++)
            force[s->flexural + j] =
                mad(splat(slack[k * flexural + j]), tension, force[s->flexural + j]);
    }
}

#endif
