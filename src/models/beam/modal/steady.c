#include "models/beam/modal/steady.h"

#include "models/beam/rom/forces.h"
#include "models/beam/rom/material.h"
#include "models/beam/sliding.h"
#include "well/motor.h"

#include <string.h>

/* Adds to `q` what the loads do to a rod family whose drive balances them, and returns its load. */
static double strain_family(const dmc_rom *model, dmc_family family, double modulus, double at_bit,
                            const double *force, double *q)
{
    const int count = model->size.modes[family], first = model->first[family];
    const double *drive = family == DMC_AXIAL ? model->gauges.axial : model->gauges.twist,
                 *bit = drive + DMC_AT_BIT * count;
    const double load = (at_bit * bit[0] - force[first]) / drive[0];
    for (int k = 1; k < count; k++) {
        const double change = (force[first + k] + load * drive[k] - at_bit * bit[k]) /
                              (modulus * model->stiffness[first + k]);
        q[first + k] += change;
        q[first] -= change * drive[k] / drive[0];
    }
    return load;
}

/* A rotation speed that falls in proportion to x, by `drop` at the bit. */
static void slow_the_bit(const dmc_rom *model, double drop, double *velocity)
{
    const int count = model->size.modes[DMC_TORSIONAL];
    const dmc_rule *rule = &model->rule;
    velocity += model->first[DMC_TORSIONAL];
    for (int k = 1; k < count; k++) {
        for (int point = 0; point < rule->count; point++)
            velocity[k] -= drop * rule->points.x[point] / dmc_rom_length(model) *
                           rule->slices[point].inertia * rule->points.twist[point * count + k];
        velocity[0] -= velocity[k] * model->gauges.twist[k] / model->gauges.twist[0];
    }
}

dmc_status dmc_steady_start(const dmc_rom *model, const dmc_input *input, const double *at_rest,
                            double carried, dmc_arena *arena, const double **start,
                            dmc_error *error)
{
    const int modes = model->modes;
    double *q = DMC_NEW(arena, double, 2 * modes + 2), *sliding = DMC_NEW(arena, double, modes),
           *force = DMC_NEW(arena, double, modes);
    dmc_forces *forces;
    DMC_TRY(dmc_forces_create(model, input, arena, &forces, error));
    const dmc_material material = dmc_material_of(model, input);
    const dmc_bit_state bit = dmc_sliding_bit(input);
    const double speeds[] = {bit.speed, dmc_sliding_spin(input)},
                 at_bit[] = {bit.force - carried, bit.torque};
    for (dmc_family family = DMC_AXIAL; family <= DMC_TORSIONAL; family++) {
        const int rigid = model->first[family];
        sliding[rigid] = model->rigid[family] * speeds[family];
        force[rigid] = -input->string.damping * material.mass[family] * sliding[rigid];
    }
    /* However slowly it slides, its friction soon becomes full. */
    if (dmc_slides(input) && bit.speed > 0)
        sliding[model->first[DMC_AXIAL]] =
            model->rigid[DMC_AXIAL] * fmax(bit.speed, input->wall.slip_speed);
    dmc_forces_wall(forces, at_rest, sliding, force, NULL);
    memcpy(q, at_rest, (size_t)modes * sizeof(double));
    for (dmc_family family = DMC_AXIAL; family <= DMC_TORSIONAL; family++)
        q[2 * modes + family] =
            strain_family(model, family, material.modulus, at_bit[family], force, q);
    q[2 * modes + DMC_AXIAL] += carried - dmc_hanging_weight(input);
    const double drop = input->time.disturbance * speeds[DMC_TORSIONAL],
                 above = input->junction.depth / (input->junction.depth + input->string.length);
    slow_the_bit(model, drop * (1 - above), q + modes);
    q[modes + model->first[DMC_TORSIONAL]] -= drop * above * model->rigid[DMC_TORSIONAL];
    *start = q;
    return DMC_OK;
}
