#include "models/beam/in_well.h"

#include "models/beam/fem/mesh.h"
#include "well/wall.h"

#include <string.h>

static dmc_status cut_parts(const dmc_input *well, dmc_input *beam, dmc_arena *arena,
                            dmc_error *error)
{

    int first = well->part_count - 1;
    double left = beam->string.length;
    while (first > 0 && well->parts[first].length < left - 1e-6)
        left -= well->parts[first--].length;
    beam->part_count = well->part_count - first;
    dmc_part *parts = DMC_NEW(arena, dmc_part, beam->part_count);
    DMC_TRY(dmc_arena_check(arena, "the beam", error));
    for (int i = 0; i < beam->part_count; i++) {
        dmc_part *part = &parts[i];
        *part = dmc_part_with_material(well, well->parts[first + i]);
        if (part->joint_diameter > 0 && part->joint_spacing == 0)
            part->joint_spacing =
                fmin(dmc_usual_spacing(part), first + i > 0 ? part->length : INFINITY);
    }
    parts[0].length = left;
    beam->parts = parts;
    return DMC_OK;
}

static double inclination_at_top(const dmc_input *beam)
{
    return dmc_path_at(beam, beam->junction.depth).inclination;
}

/* Where it comes down on the wall, its moment has died away. */
double dmc_clamp_reach(const dmc_input *beam)
{
    double reach = 0, x = 0;
    for (const dmc_part *part = beam->parts; part < beam->parts + beam->part_count && x <= reach;
         x += part++->length)
        reach = fmax(reach, dmc_part_sag_length(beam, part, inclination_at_top(beam),
                                                (beam->well.diameter - part->outer_diameter) / 2));
    return reach;
}

/* A clamp bears two thirds of the length that sags, and at most five eighths of a whole span. */
static double clamp_force(const dmc_input *beam)
{
    const dmc_part *top = beam->parts;
    const double inclination = inclination_at_top(beam),
                 gap = (beam->well.diameter - dmc_part_widest(top)) / 2;
    return fabs(dmc_part_weight(beam, top) * sin(inclination)) *
           fmin(2 * dmc_part_sag_length(beam, top, inclination, gap) / 3,
                5 * beam->string.length / 8);
}

dmc_status dmc_beam_in_well(const dmc_input *well, dmc_input *beam, dmc_arena *arena,
                            dmc_error *error)
{
    const double top = dmc_rod_length(well), bit = dmc_bit_depth(well), length = bit - top;
    const dmc_hole hole = dmc_hole_at(well, top + length / 2);
    *beam = *well;
    beam->string.length = length;
    DMC_TRY(cut_parts(well, beam, arena, error));
    beam->hole_count = 0;
    beam->well.bit_depth = 0;
    beam->well.diameter = hole.diameter;
    beam->wall.friction = dmc_wall_between(well, top, bit).friction;
    if (well->well.survey.table) { /* the mean, for whatever needs only its rough size */
        const dmc_path_point from = dmc_path_at(well, top), to = dmc_path_at(well, bit);
        beam->well.inclination = atan2(to.level - from.level, to.tvd - from.tvd);
    }
    memset(&beam->drive, 0, sizeof beam->drive);
    beam->drive.rotation_speed = well->drive.rotation_speed;
    beam->drive.block_weight = well->drive.block_weight;
    beam->junction.depth = top;
    beam->junction.clamped = fmin(1.2 * dmc_clamp_reach(beam), length / 3);
    beam->junction.clamp_force = clamp_force(beam);
    beam->output.sensor =
        well->output.sensor < 0 ? length - fmin(10, length / 3) : well->output.sensor - top;
    dmc_list *probes = &beam->output.probes;
    probes->count = 0;
    for (int i = 0; i < well->output.probes.count; i++)
        if (well->output.probes.values[i] > top)
            probes->values[probes->count++] = well->output.probes.values[i] - top;
    return DMC_OK;
}

/* A load on the top of a free rod strains it by the share of the inertia that lies below. */
double dmc_lacking_compliance(const dmc_rom *model, const dmc_input *input, dmc_family family)
{
    const bool torsion = family == DMC_TORSIONAL;
    double compliance = 0, below = 0;
    for (int p = input->part_count - 1; p >= 0; p--) {
        const dmc_part *part = &input->parts[p];
        const dmc_section *s = &model->sections[p];
        const double rigidity =
            torsion ? s->shear * dmc_torsion_ratio(input) * 2 * s->i4 : s->youngs * s->area;
        const double above =
            below + part->length *
                        (torsion ? dmc_part_inertia(input, part) : s->density * s->area) /
                        pow(model->rigid[family], 2);
        compliance += part->length / rigidity * (above * above + above * below + below * below) / 3;
        below = above;
    }
    const double *at_top = torsion ? model->gauges.twist : model->gauges.axial;
    for (int k = 1; k < model->size.modes[family]; k++)
        compliance -= at_top[k] * at_top[k] / model->stiffness[model->first[family] + k];
    return fmax(compliance, 0);
}
