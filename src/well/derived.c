#include "well/derived.h"

#include "well/motor.h"
#include "well/path.h"

#include <math.h>

dmc_part dmc_part_with_material(const dmc_input *input, dmc_part part)
{
    part.density = part.density < 0 ? input->string.density : part.density;
    part.youngs_modulus =
        part.youngs_modulus < 0 ? input->string.youngs_modulus : part.youngs_modulus;
    part.poisson_ratio = part.poisson_ratio < 0 ? input->string.poisson_ratio : part.poisson_ratio;
    return part;
}

double dmc_bit_depth(const dmc_input *input)
{
    return input->well.bit_depth > 0 ? input->well.bit_depth : input->string.length;
}

double dmc_rod_length(const dmc_input *input)
{
    double change = dmc_bit_depth(input);
    if (!dmc_is_joined(input))
        return change;
    const double junction = change - input->model.beam_length.length;
    for (int i = input->part_count - 1; i > 0; i--) {
        change -= input->parts[i].length;
        if (fabs(change - junction) < 0.1)
            return change;
    }
    return junction;
}

dmc_hole dmc_hole_at(const dmc_input *input, double depth)
{
    dmc_hole hole = {"", .open = true, INFINITY, -1, -1};
    for (int i = input->hole_count - 1; i >= 0 && input->holes[i].bottom >= depth; i--)
        hole = input->holes[i];
    hole.diameter = hole.diameter < 0 ? input->well.diameter : hole.diameter;
    hole.friction = hole.friction < 0 ? input->wall.friction : hole.friction;
    return hole;
}

double dmc_bit_diameter(const dmc_input *input)
{
    const double slack = 1e-3; /* m; the last interval is often meant to end at the bit */
    return dmc_hole_at(input, dmc_bit_depth(input) - slack).diameter;
}

double dmc_bit_clearance(const dmc_input *input)
{
    double least = dmc_bit_diameter(input);
    for (int i = 0; i < input->hole_count && input->holes[i].bottom < dmc_bit_depth(input); i++)
        least = fmin(least, dmc_hole_at(input, input->holes[i].bottom).diameter);
    const double clearance = least - dmc_bit_diameter(input);
    return clearance < -1e-4 ? clearance : 0; /* a diameter is given to that, in another unit */
}

bool dmc_string_turns(const dmc_input *input)
{
    const dmc_schedule *schedule = input->drive.schedule.table;
    bool found = input->drive.rotation_speed > 0;
    for (int i = 0; schedule && i < schedule->count; i++)
        found |= schedule->rotation_speed[i] != 0;
    return found;
}

unsigned dmc_judged_operations(const dmc_input *input, double depth)
{
    const bool drills = dmc_string_drills(input) && depth == dmc_bit_depth(input);
    unsigned judged = 0;
    for (int kind = DMC_PULL; kind < DMC_OPERATIONS; kind++)
        judged |= (unsigned)(!dmc_operations[kind].drills ||
                             (drills && (dmc_operations[kind].turns || dmc_can_slide(input))))
                  << kind;
    return judged;
}

dmc_section dmc_part_section(const dmc_input *input, const dmc_part *part)
{
    const double re = part->outer_diameter / 2, ri = part->inner_diameter / 2;
    const double area = M_PI * (re * re - ri * ri);
    return (dmc_section){
        .area = area,
        .i4 = M_PI / 4 * (pow(re, 4) - pow(ri, 4)),
        .i6 = M_PI / 24 * (pow(re, 6) - pow(ri, 6)),
        .radius = re,
        .density = part->weight > 0 ? part->weight / area : part->density,
        .youngs = part->youngs_modulus,
        .shear =
            input->string.shear_factor * part->youngs_modulus / (2 * (1 + part->poisson_ratio)),
    };
}

double dmc_torsion_ratio(const dmc_input *input)
{
    const double factor = input->string.torsion_factor;
    return factor > 0 ? factor / input->string.shear_factor : 1;
}

double dmc_part_inertia(const dmc_input *input, const dmc_part *part)
{
    const dmc_section tube = dmc_part_section(input, part);
    const double radius = dmc_part_widest(part) / 2, polar = 2 * tube.i4;
    const double joints = (tube.density * tube.area - part->density * tube.area) *
                          (radius * radius + tube.radius * tube.radius) / 2;
    return fmax(part->density * polar + joints, tube.density * polar / 2);
}

double dmc_inertia_ratio(const dmc_input *input, const dmc_part *part)
{
    const dmc_section tube = dmc_part_section(input, part);
    return dmc_is_joined(input) ? dmc_part_inertia(input, part) / (tube.density * 2 * tube.i4) : 1;
}

double dmc_part_widest(const dmc_part *part)
{
    return fmax(part->outer_diameter, fmax(part->blade_diameter, part->joint_diameter));
}

double dmc_part_weight(const dmc_input *input, const dmc_part *part)
{
    const dmc_section section = dmc_part_section(input, part);
    const double joints = section.density / part->density;
    const double lift = part->fill < 0 ? 0
                                       : (input->mud.density - part->fill) * M_PI / 4 *
                                             part->inner_diameter * part->inner_diameter;
    return (part->density - input->mud.density) * section.area * input->well.gravity * joints -
           lift * input->well.gravity;
}

double dmc_part_added_mass(const dmc_input *input, const dmc_part *part)
{
    const double hole = input->well.diameter * input->well.diameter;
    const double outer = part->outer_diameter * part->outer_diameter;
    const double inner = part->inner_diameter * part->inner_diameter;
    /* Potential flow between concentric cylinders. */
    const double confined = (hole + outer) / (hole - outer);
    const double coefficient = input->mud.added_mass < 0 ? confined : input->mud.added_mass;
    const double lacking =
        part->fill < 0 ? 0 : (input->mud.density - part->fill) * M_PI / 4 * inner;
    return input->mud.density * M_PI / 4 * (inner + coefficient * outer) - lacking;
}

double dmc_transit_time(const dmc_input *input)
{
    double time = 0;
    for (const dmc_part *part = input->parts; part < input->parts + input->part_count; part++)
        time += part->length * sqrt(dmc_part_section(input, part).density / part->youngs_modulus);
    return time;
}

double dmc_string_weight(const dmc_input *input)
{
    double weight = 0;
    for (int i = 0; i < input->part_count; i++)
        weight += dmc_part_weight(input, &input->parts[i]) * input->parts[i].length;
    return weight;
}

double dmc_hanging_weight(const dmc_input *input)
{
    if (!input->well.survey.table)
        return dmc_string_weight(input) * sin(M_PI / 2 - input->well.inclination);
    double weight = 0, top = input->junction.depth;
    for (const dmc_part *part = input->parts; part < input->parts + input->part_count; part++) {
        weight += dmc_part_weight(input, part) *
                  (dmc_path_at(input, top + part->length).tvd - dmc_path_at(input, top).tvd);
        top += part->length;
    }
    return weight;
}

void dmc_drive_from_pipe(dmc_input *input)
{
    const dmc_part pipe = {.outer_diameter = input->drive.pipe_outer_diameter,
                           .inner_diameter = input->drive.pipe_inner_diameter,
                           .density = input->string.density,
                           .youngs_modulus = input->string.youngs_modulus,
                           .poisson_ratio = input->string.poisson_ratio};
    const dmc_section section = dmc_part_section(input, &pipe);
    const double length = input->drive.pipe_length;
    const double shear_modulus = section.shear / input->string.shear_factor;
    const bool held_at_top = input->drive.control == DMC_BY_SPEED;
    /* Rayleigh: a third of a spring's own inertia moves with its free end. */
    input->drive.torsional_stiffness = shear_modulus * 2 * section.i4 / length;
    input->drive.inertia = section.density * 2 * section.i4 * length / 3;
    input->drive.axial_stiffness = held_at_top ? section.youngs * section.area / length : 0;
    input->drive.mass = section.density * section.area * length / (held_at_top ? 3 : 1);
}

int64_t dmc_output_count(const dmc_input *input)
{
    return (int64_t)floor(input->time.duration / input->time.output_step * (1 + 1e-12)) + 1;
}
