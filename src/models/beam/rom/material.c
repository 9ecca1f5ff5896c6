#include "models/beam/rom/material.h"

#include <math.h>

static bool same(double a, double b)
{
    return fabs(a - b) <= 1e-12 * b;
}

/* One factor on the whole stiffness or mass matrix leaves the shapes as they are. Masses that
 * change unevenly change them by no more than that share, and leave the statics exact. But the
 * shape that corrects the sag is that of the nominal weight over stiffness, and misses the stress
 * by up to half of a change in it. */
dmc_material dmc_material_of(const dmc_rom *model, const dmc_input *input)
{
    const double density = input->string.density / model->size.density;
    dmc_material found = {.lightest = density, .mass = {1, 1}};
    double softest = INFINITY, sums[] = {input->drive.mass, input->drive.inertia};
    bool even = input->drive.pipe_length > 0 || sums[0] + sums[1] == 0;
    for (int p = 0; p < input->part_count; p++) {
        const dmc_part *part = &input->parts[p];
        const dmc_section s = dmc_part_section(input, part);
        found.modulus = fmax(found.modulus, s.youngs / model->sections[p].youngs);
        softest = fmin(softest, s.youngs / model->sections[p].youngs);
        even &= same(s.density / model->sections[p].density, density);
        sums[DMC_AXIAL] += part->length * s.density * s.area;
        sums[DMC_TORSIONAL] += part->length * s.density * 2 * s.i4 * dmc_inertia_ratio(input, part);
    }
    for (int family = DMC_AXIAL; density != 1 && family <= DMC_TORSIONAL; family++)
        found.mass[family] = even ? density : sums[family] / pow(model->rigid[family], 2);
    if (!even)
        found.lightest = fmin(density, fmin(1, found.mass[DMC_TORSIONAL]));
    const double tolerance = input->model.tolerance, sag = found.mass[DMC_AXIAL] / found.modulus;
    found.fits = same(softest, found.modulus) && (even || fabs(density - 1) <= tolerance) &&
                 (!dmc_fully_corrected(input) || fabs(log(sag)) <= tolerance);
    return found;
}

/* Without a law for the key, a case is recorded with the string's value in place of each auto
 * (dmc_beam_fix_parts). So where no part is auto, those that have that value follow. */
dmc_status dmc_material_spread(const dmc_input *nominal, dmc_input *input, dmc_arena *arena,
                               dmc_error *error)
{
    if (dmc_is_joined(input))
        return DMC_OK;
    dmc_part *parts = DMC_NEW(arena, dmc_part, input->part_count);
    DMC_TRY(dmc_arena_check(arena, "the string", error));
    bool auto_density = false, auto_modulus = false;
    for (int p = 0; p < input->part_count; p++) {
        auto_density |= input->parts[p].density < 0;
        auto_modulus |= input->parts[p].youngs_modulus < 0;
    }
    for (int p = 0; p < input->part_count; p++) {
        dmc_part part = input->parts[p];
        if (!auto_density && part.density == nominal->string.density)
            part.density = -1;
        if (!auto_modulus && part.youngs_modulus == nominal->string.youngs_modulus)
            part.youngs_modulus = -1;
        parts[p] = dmc_part_with_material(input, part);
    }
    input->parts = parts;
    return DMC_OK;
}
