/* The equation of motion with every force taken at one instant, as the implicit scheme needs it. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_BALANCE_H
#define DMC_MODELS_BEAM_ROM_KERNEL_BALANCE_H

#include "models/beam/rom/kernel/contact.h"
#include "models/beam/rom/kernel/unbalance.h"
#include "models/beam/rom/kernel/watch.h"

/* Sets `force` to gravity and the smooth forces, and raises `peak` unless that is NULL. */
static inline void smooth_forces(const drillstring *s, const motion *m, real *force, peaks *peak)
{
    const medium tube = medium_of(s);
    for (int k = 0; k < s->model->modes; k++)
        force[k] = s->gravity[k] / s->modulus;
    add_smooth_forces(&tube, &(motion){without_slack(s, m->q), m->v, m->a}, force, peak);
    for (int k = 0; k < s->model->modes; k++)
        force[k] *= s->modulus;
    add_curve_forces(s, m->q, force);
    add_unbalance(s, m, force);
}

/* Sets `force` to all but the linear springs, the damping and a rigid drive's reactions. */
static inline void applied_forces(const drillstring *s, contact *c, double time, const motion *m,
                                  real *force, end_loads *loads)
{
    smooth_forces(s, m, force, NULL);
    add_wall_forces(s, c, m->q, m->v, force);
    loads->bit[DMC_AXIAL] = bit_force(&s->bit, at_bit(&s->rods[DMC_AXIAL], m->v)).value;
    loads->bit[DMC_TORSIONAL] =
        bit_torque(&s->bit, loads->bit[DMC_AXIAL], at_bit(&s->rods[DMC_TORSIONAL], m->v)).value;
    for (int family = 0; family < RODS; family++) {
        const rod *r = &s->rods[family];
        loads->drive[family] =
            r->drive.rigid ? splat(0)
                           : drive_load(&r->drive, time, at_drive(r, m->q), at_drive(r, m->v));
        add_end_loads(r, loads->drive[family], loads->bit[family], force);
    }
}

/* Turns applied forces into accelerations. Over a step they move q by `q_gain` a and v by `v_gain`
 * a from those given, which the linear terms take into account; with no step both gains are zero.
 * A rigid drive's reaction is a Lagrange multiplier, from the Schur complement of that diagonal
 * system. Its constraint is linear in time and holds at the start, so it holds as long as the end
 * does not accelerate. */
static inline void solve_accelerations(const drillstring *s, const real *q, const real *v,
                                       double q_gain, double v_gain, real *restrict force,
                                       real *restrict compliance, end_loads *loads)
{
    const real *stiffness = s->stiffness;
    for (int k = 0; k < s->model->modes; k++) {
        compliance[k] =
            1 / (1 + v_gain * s->damping[k] + q_gain * stiffness[k] * s->inverse_mass[k]);
        force[k] = compliance[k] *
                   (s->inverse_mass[k] * (force[k] - stiffness[k] * q[k]) - s->damping[k] * v[k]);
    }
    for (int family = 0; family < RODS; family++) {
        const rod *r = &s->rods[family];
        if (!r->drive.rigid)
            continue;
        real schur = splat(0);
        for (int k = 0; k < r->modes; k++)
            schur += r->at_drive[k] * r->at_drive[k] * compliance[r->first + k];
        const real reaction = -at_drive(r, force) / schur;
        loads->drive[family] = reaction / r->inverse_mass;
        for (int k = 0; k < r->modes; k++)
            force[r->first + k] += compliance[r->first + k] * r->at_drive[k] * reaction;
    }
}

#endif
