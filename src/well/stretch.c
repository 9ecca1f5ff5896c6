#include "well/stretch.h"

#include "well/path.h"
#include "well/ratings.h"
#include "well/wall.h"

#include <math.h>

static const double hair = 1e-9; /* m; what rounding may leave between two depths that are one */

/* The part just below a depth, and where it ends. */
static const dmc_part *part_below(const dmc_input *input, double bit_depth, double depth,
                                  double *bottom)
{
    const dmc_part *part = input->parts + input->part_count - 1;
    for (*bottom = bit_depth; part > input->parts && *bottom - part->length > depth + hair; part--)
        *bottom -= part->length;
    return part;
}

double dmc_next_change(const dmc_input *input, double bit_depth, double top)
{
    double bottom;
    part_below(input, bit_depth, top, &bottom);
    const double shoe = dmc_hole_at(input, top + hair).bottom;
    return shoe < bottom - hair ? shoe : bottom;
}

static const double longest_stretch = 15; /* m */
enum { FEWEST_STRETCHES = 20 };

int dmc_most_edges(const dmc_input *input, double bit_depth)
{
    const dmc_path *path = input->well.survey.table;
    return (int)(bit_depth / longest_stretch) + FEWEST_STRETCHES + input->part_count +
           input->hole_count + (path ? (int)fmin(path->station_count, bit_depth + 1) : 0) + 3;
}

int dmc_cut_string(const dmc_input *input, double bit_depth, const dmc_edge *deeper,
                   dmc_edge *edges)
{
    const double longest = fmin(longest_stretch, bit_depth / FEWEST_STRETCHES);
    int count = 0;
    dmc_edge edge = {0};
    for (double top = 0, change = 0; top < bit_depth;) {
        if (top >= change) {
            edge.part = (int)(part_below(input, bit_depth, top, &change) - input->parts);
            change = dmc_next_change(input, bit_depth, top);
        }
        while (edge.interval < input->hole_count && input->holes[edge.interval].bottom < top + hair)
            edge.interval++;
        const double end = dmc_arc_end(input, top, change);
        for (int left = (int)ceil((end - top) / longest); left > 0; left--) {
            while (deeper && deeper->at.depth < top)
                deeper++;
            edge.at = deeper && deeper->at.depth == top ? deeper->at : dmc_path_at(input, top);
            edges[count++] = edge;
            top = end - (end - top) * (left - 1) / left;
        }
    }
    edges[count].at = dmc_path_at(input, bit_depth);
    return count;
}

/* Of the arcs between two points, so that a long stretch does not even a dogleg out. */
static double sharpest_curvature(const dmc_input *input, const dmc_path_point *from,
                                 const dmc_path_point *to)
{
    double most = 0;
    dmc_path_point at = *from;
    while (at.depth < to->depth) {
        const double end = dmc_arc_end(input, at.depth, to->depth);
        const dmc_path_point next = end < to->depth ? dmc_path_at(input, end) : *to;
        most = fmax(most, (next.turning - at.turning) / (end - at.depth));
        at = next;
    }
    return most;
}

dmc_tube dmc_tube_of(const dmc_input *input, int index)
{
    const dmc_part part = dmc_part_with_material(input, input->parts[index]);
    const dmc_section s = dmc_part_section(input, &part);
    dmc_part worn = part; /* from the outside */
    const double wall = part.wall_left > 0 ? part.wall_left : part.wall_of_class;
    worn.outer_diameter = part.inner_diameter + wall * (part.outer_diameter - part.inner_diameter);
    const dmc_section left = wall < 1 ? dmc_part_section(input, &worn) : s;
    const double weight = dmc_part_weight(input, &part), flexural = s.youngs * s.i4,
                 hanging = cbrt(flexural * weight * weight);
    const bool upset = part.joint_diameter > part.outer_diameter;
    const double half = (part.joint_spacing > 0 ? part.joint_spacing
                         : upset                ? dmc_usual_spacing(&part)
                                                : 0) /
                        2;
    const double emptiness =
        part.fill < 0 || input->mud.density == 0 ? 0 : 1 - part.fill / input->mud.density;
    double endurance[2];
    dmc_part_endurance(input, &part, endurance);
    return (dmc_tube){
        .mass = s.density * s.area,
        .inertia = dmc_part_inertia(input, &part),
        .weight = weight,
        .radius = dmc_part_widest(&part) / 2,
        .displaced = s.area + emptiness * M_PI / 4 * part.inner_diameter * part.inner_diameter,
        .axial = s.youngs * s.area,
        .torsional = s.youngs / (2 * (1 + part.poisson_ratio)) * (2 * s.i4),
        .flexural = flexural,
        .snakes = 1.94 * hanging,
        .coils = 5.55 * hanging,
        .per_tension = 1 / left.area,
        .per_torque = left.radius / (2 * left.i4),
        .per_curvature = s.youngs * left.radius,
        .slenderness = half * half / flexural,
        .standoff = upset ? (part.joint_diameter - part.outer_diameter) / (2 * half * half) : 1,
        .strength = dmc_part_strength(input, &part),
        .weakness = 1 / dmc_part_strength(input, &part),
        .makeup = part.makeup_torque > 0 ? part.makeup_torque : 1e30,
        .endurance = fmin(endurance[0], 1e30),
        .endurance_slope = endurance[1],
    };
}

/* Adds a length in which neither the part nor the hole changes. */
static void add_piece(const dmc_input *input, int part, double top, double bottom, dmc_stretch *sum)
{
    const dmc_tube tube = dmc_tube_of(input, part);
    const dmc_hole hole = dmc_hole_at(input, (top + bottom) / 2);
    const dmc_wall wall = dmc_wall_between(input, top, bottom);
    const dmc_path_point from = dmc_path_at(input, top), to = dmc_path_at(input, bottom);
    const double length = bottom - top;
    sum->mass += length * tube.mass;
    sum->inertia += length * tube.inertia;
    sum->stretching += length / tube.axial;
    sum->twisting += length / tube.torsional;
    sum->weight_along += tube.weight * (to.tvd - from.tvd);
    sum->weight_across += tube.weight * (to.level - from.level);
    sum->turning += to.turning - from.turning;
    sum->building += to.inclination - from.inclination;
    sum->friction += length * tube.mass * wall.friction;
    sum->radius += length * tube.mass * tube.radius;
    sum->wave_speed =
        fmax(sum->wave_speed, sqrt(fmax(tube.axial / tube.mass, tube.torsional / tube.inertia)));
    const double tortuosity = wall.tortuosity, arc = sharpest_curvature(input, &from, &to);
    const double curvature = tortuosity > 0 ? hypot(arc, tortuosity) : arc;
    sum->winding += length * tortuosity;
    sum->curvature = fmax(sum->curvature, curvature);
    if (tube.per_tension > sum->per_tension) {
        sum->per_tension = tube.per_tension;
        sum->bending = tube.per_curvature * curvature;
    }
    sum->per_torque = fmax(sum->per_torque, tube.per_torque);
    const double gap = fmax(hole.diameter / 2 - tube.radius, DMC_LEAST_GAP);
    if (sum->gap == 0 || tube.flexural * fabs(tube.weight) / gap <
                             sum->tube.flexural * fabs(sum->tube.weight) / sum->gap) {
        sum->part = part;
        sum->tube = tube;
        sum->gap = gap;
    }
}

dmc_stretch dmc_stretch_of(const dmc_input *input, double bit_depth, double top, double bottom)
{
    dmc_stretch sum = {.top = top, .bottom = bottom};
    while (top < bottom) {
        double end;
        const dmc_part *part = part_below(input, bit_depth, top, &end);
        end = dmc_next_change(input, bit_depth, top);
        end = end < bottom - hair && end > top ? end : bottom;
        add_piece(input, (int)(part - input->parts), top, end, &sum);
        top = end;
    }
    sum.friction /= sum.mass;
    sum.radius /= sum.mass;
    return sum;
}
