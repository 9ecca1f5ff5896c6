#include "models/beam/rom/forces.h"

#include "models/beam/rom/kernel/balance.h"

_Static_assert(LANES == 1, "here a real is a double");

struct dmc_forces {
    drillstring string;
    contact contact;
    real *work, *rest, *force, *probe; /* [modes]; `rest` is zero */
};

dmc_status dmc_forces_create(const dmc_rom *model, const dmc_input *input, dmc_arena *arena,
                             dmc_forces **forces, dmc_error *error)
{
    dmc_forces made = {.contact = contact_create(model, arena),
                       .work = DMC_NEW(arena, real, model->modes),
                       .rest = DMC_NEW(arena, real, model->modes),
                       .force = DMC_NEW(arena, real, model->modes),
                       .probe = DMC_NEW(arena, real, model->modes)};
    *forces = DMC_NEW(arena, dmc_forces, 1);
    DMC_TRY(drillstring_create(&made.string, model, 1, &input, arena, error));
    **forces = made;
    return DMC_OK;
}

/* The force routines only read a motion. */
static motion view(const double *q, const double *v, const double *a)
{
    return (motion){(real *)q, (real *)v, (real *)a};
}

void dmc_forces_smooth(dmc_forces *forces, const double *q, const double *v, const double *a,
                       double *force)
{
    const motion m = view(q, v, a);
    smooth_forces(&forces->string, &m, force, NULL);
}

void dmc_forces_tangent(dmc_forces *forces, const double *q, int count, const int *which,
                        double *tangent)
{
    const dmc_rom *model = forces->string.model;
    const double nudge = 1e-8 * model->rigid[DMC_AXIAL]; /* about 10 nm */
    double *trial = memcpy(forces->work, q, (size_t)model->modes * sizeof(double));
    dmc_forces_smooth(forces, q, forces->rest, forces->rest, forces->force);
    for (int j = 0; j < count; j++) {
        const int k = which[j];
        trial[k] = q[k] + nudge;
        dmc_forces_smooth(forces, trial, forces->rest, forces->rest, forces->probe);
        trial[k] = q[k];
        for (int i = 0; i < count; i++)
            tangent[i * count + j] = (forces->force[which[i]] - forces->probe[which[i]]) / nudge;
        tangent[j * count + j] += forces->string.stiffness[k];
    }
}

void dmc_forces_wall(dmc_forces *forces, const double *q, const double *v, double *force,
                     double *normal)
{
    add_wall_forces(&forces->string, &forces->contact, q, v, force);
    if (!normal)
        return;
    memset(normal, 0, (size_t)forces->string.model->size.nodes * sizeof(double));
    for (int i = 0; i < forces->contact.touching.count; i++)
        normal[forces->contact.touching.nodes[i]] = forces->contact.normal[i];
}

void dmc_forces_accelerate(dmc_forces *forces, double time, const double *q, const double *v,
                           const double *a, double *acceleration, double *drive)
{
    const motion m = view(q, v, a);
    end_loads loads;
    applied_forces(&forces->string, &forces->contact, time, &m, acceleration, &loads);
    solve_accelerations(&forces->string, q, v, 0, 0, acceleration, forces->work, &loads);
    memcpy(drive, loads.drive, sizeof loads.drive);
}

double dmc_forces_stress(dmc_forces *forces, const double *q, double *bending)
{
    const medium tube = medium_of(&forces->string);
    peaks peak = {0};
    const dmc_rom *model = forces->string.model;
    if (model->size.joined) {
        memset(bending, 0, DMC_GROUP * (size_t)model->size.points * sizeof(double));
        watch_below_clamp(&forces->string, q, &peak, bending);
        for (int i = 0; i < DMC_GROUP * model->size.points; i++)
            bending[i] = sqrt(bending[i]);
        return sqrt(peak.stress);
    }
    for (int point = 0; point < model->size.points; point++)
        seek_stress(&tube, q, point, ~(mask)0, &peak);
    return sqrt(peak.stress);
}
