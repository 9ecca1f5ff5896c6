/* The forces of a centre of mass that lies off the axis, at e (cos, sin) of the section's angle.
 * They follow from the energies m e x_rate (w_rate cos - v_rate sin) and m g e sin. The offset adds
 * m e^2 to the polar inertia too, which is negligible. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_UNBALANCE_H
#define DMC_MODELS_BEAM_ROM_KERNEL_UNBALANCE_H

#include "models/beam/rom/kernel/drillstring.h"

static inline void add_unbalance_of_group(const drillstring *s, const motion *m, int first,
                                          real *force)
{
    const dmc_shapes *at = &s->model->nodes;
    const int twist = s->rods[DMC_TORSIONAL].first, last = s->model->size.nodes - 1;
    int nodes[DMC_GROUP];
    EACH_OF_GROUP (j)
        nodes[j] = first + j < last ? first + j : last;
    const group turning = listed_rows(at->twist, s->rods[DMC_TORSIONAL].modes, nodes),
                bending = listed_rows(at->deflection, s->plane_modes, nodes);
    real angle[DMC_GROUP], spin[DMC_GROUP], spin_rate[DMC_GROUP], v[DMC_GROUP], w[DMC_GROUP],
        torque[DMC_GROUP];
    gather_many(turning, 3, (const real *[]){m->q + twist, m->v + twist, m->a + twist},
                (real *[]){angle, spin, spin_rate});
    gather_planes(bending, m->a + s->flexural, v, w);
    for (int j = 0; j < DMC_GROUP; j++) {
        const real unbalance = s->unbalance[first + j];
        real sine, cosine;
        sine_cosine(angle[j], &sine, &cosine);
        torque[j] = unbalance * (v[j] * sine - (w[j] + s->fall) * cosine);
        v[j] = unbalance * (square(spin[j]) * cosine + spin_rate[j] * sine);
        w[j] = unbalance * (square(spin[j]) * sine - spin_rate[j] * cosine);
    }
    scatter(turning, torque, force + twist);
    scatter_planes(bending, v, w, force + s->flexural);
}

/* Adds to `force`, [modes]; exactly zero in a balanced lane. */
static inline void add_unbalance(const drillstring *s, const motion *m, real *force)
{
    for (int first = 0; s->unbalance && first < s->model->size.nodes; first += DMC_GROUP) {
        const real *at = s->unbalance + first;
        if (any(less(splat(0), at[0] + at[1] + at[2] + at[3])))
            add_unbalance_of_group(s, m, first, force);
    }
}

#endif
