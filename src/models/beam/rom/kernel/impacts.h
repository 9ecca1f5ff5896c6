/* Short steps for the wall alone, taken only while something touches it.
 *
 * Between two kicks of the other forces the string drifts in a straight line. The hole is convex,
 * so a node that is clear at both ends of a drift is clear throughout. Otherwise the drift is
 * retraced in parts, with a kick of the wall in the middle of each. Only the departure from the
 * straight line is summed, and that is exactly zero in a lane which touches nothing, so a lane's
 * bits do not depend on whether its neighbours ask for the parts. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_IMPACTS_H
#define DMC_MODELS_BEAM_ROM_KERNEL_IMPACTS_H

#include "models/beam/rom/kernel/batch.h"

typedef struct impacts {
    int parts;    /* of a step; with 1 the wall is a force like any other */
    bool near;    /* some lane may touch at the start of the next drift */
    bool touched; /* some lane did in the last one, and `mean` counts */
    /* Each [modes]. */
    real *mean;          /* the wall's force over the last drift */
    real *force, *shift; /* its force in one part, and the departure so far */
    real *gain;
    motion within;
} impacts;

static inline impacts impacts_create(const dmc_rom *model, int parts, dmc_arena *arena)
{
    return (impacts){.parts = parts,
                     .near = true,
                     .mean = DMC_NEW(arena, real, model->modes),
                     .force = DMC_NEW(arena, real, model->modes),
                     .gain = DMC_NEW(arena, real, model->modes),
                     .shift = DMC_NEW(arena, real, model->modes),
                     .within = motion_create(model, arena)};
}

static inline bool touches_now(batch *b)
{
    find_touching(&b->string, &b->contact, b->now.q + b->string.flexural);
    return b->contact.touching.count > 0;
}

/* Adds a part's force to the mean, and finds the velocity that the wall has given so far. A rigid
 * drive lets none of it reach its end. */
static inline void find_gain(impacts *p, const drillstring *s, double step)
{
    const impacts own = *p;
    const real *inverse_mass = s->inverse_mass;
    EACH_MODE (k, s->model) {
        const real mean = own.mean[k] + own.force[k] * (1.0 / own.parts);
        own.mean[k] = mean;
        own.gain[k] = step * inverse_mass[k] * mean;
    }
    for (const rod *r = s->rods; r < s->rods + RODS; r++)
        if (r->drive.rigid)
            add_end_loads(r, at_drive(r, p->gain) * (-1 / r->drive_on_drive), splat(0), p->gain);
}

/* `back` is the time from the middle of the part to the end of the drift. */
static inline void take_part(impacts *p, batch *b, const real *velocity, double step, double back)
{
    const drillstring *s = &b->string;
    const int modes = s->model->modes;
    const impacts own = *p;
    const real part = splat(step / p->parts), *q = b->now.q;
    for (int k = 0; k < modes; k++) {
        const real gain = own.gain[k];
        own.shift[k] += part * gain;
        own.within.v[k] = velocity[k] + gain;
        own.force[k] = splat(0);
    }
    for (int k = s->flexural; k < modes; k++)
        own.within.q[k] = q[k] - back * velocity[k] + own.shift[k];
    add_wall_forces(s, &b->contact, p->within.q, p->within.v, p->force);
    batch_count_shocks(b);
    if (b->contact.touching.count == 0)
        return;
    p->touched = true;
    find_gain(p, s, step);
}

/* Mends the positions and the flexural velocities after a drift of `step` at `velocity`. The rods
 * get their friction from `mean` in the next kick, where the drive's share of it is counted. */
static inline void resolve_impacts(impacts *p, batch *b, real *velocity, double step)
{
    const drillstring *s = &b->string;
    p->touched = false;
    if (!p->near && !touches_now(b)) {
        batch_count_shocks(b);
        return;
    }
    for (int k = 0; k < s->model->modes; k++)
        p->mean[k] = p->gain[k] = p->shift[k] = splat(0);
    const double part = step / p->parts;
    for (int i = 0; i < p->parts; i++)
        take_part(p, b, velocity, step, step - (i + 0.5) * part);
    for (int k = 0; k < s->model->modes; k++)
        b->now.q[k] += p->shift[k] + part / 2 * p->gain[k];
    for (int k = s->flexural; k < s->model->modes; k++)
        velocity[k] += p->gain[k];
    p->near = p->touched || touches_now(b);
}

/* The present motion, with the wall's share of the lateral acceleration. */
static inline motion felt_motion(impacts *p, const batch *b)
{
    const drillstring *s = &b->string;
    if (!p->touched)
        return b->now;
    for (int k = s->flexural; k < s->model->modes; k++)
        p->within.a[k] = b->now.a[k] + s->inverse_mass[k] * p->mean[k];
    return (motion){b->now.q, b->now.v, p->within.a};
}

#endif
