#include "well/stretch.h"

#include "well/path.h"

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

/* Adds a length in which neither the part nor the hole changes. */
static void add_piece(const dmc_input *input, const dmc_part *given, double top, double bottom,
                      dmc_stretch *sum)
{
    const dmc_part part = dmc_part_with_material(input, *given);
    const dmc_section tube = dmc_part_section(input, &part);
    const dmc_hole hole = dmc_hole_at(input, (top + bottom) / 2);
    const dmc_path_point from = dmc_path_at(input, top), to = dmc_path_at(input, bottom);
    const double length = bottom - top, radius = dmc_part_widest(&part) / 2, polar = 2 * tube.i4;
    const double mass = tube.density * tube.area, weight = dmc_part_weight(input, &part);
    const double inertia = dmc_part_inertia(input, &part);
    const double axial = tube.youngs * tube.area,
                 torsional = tube.youngs / (2 * (1 + part.poisson_ratio)) * polar;

    sum->mass += length * mass;
    sum->inertia += length * inertia;
    sum->stretching += length / axial;
    sum->twisting += length / torsional;
    sum->weight_along += weight * (to.tvd - from.tvd);
    sum->weight_across += weight * (to.level - from.level);
    sum->turning += to.turning - from.turning;
    sum->building += to.inclination - from.inclination;
    sum->friction += length * mass * hole.friction;
    sum->radius += length * mass * radius;
    sum->wave_speed = fmax(sum->wave_speed, sqrt(fmax(axial / mass, torsional / inertia)));
    if (1 / tube.area > sum->per_tension) {
        sum->per_tension = 1 / tube.area;
        sum->bending = tube.youngs * tube.radius * sharpest_curvature(input, &from, &to);
    }
    sum->per_torque = fmax(sum->per_torque, tube.radius / polar);
    const double gap = fmax(hole.diameter / 2 - radius, 1e-4), stiffness = tube.youngs * tube.i4;
    if (sum->gap == 0 ||
        stiffness * fabs(weight) / gap < sum->bending_stiffness * fabs(sum->weight) / sum->gap) {
        sum->bending_stiffness = stiffness;
        sum->gap = gap;
        sum->weight = weight;
        sum->area = tube.area;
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
        add_piece(input, part, top, end, &sum);
        top = end;
    }
    sum.friction /= sum.mass;
    sum.radius /= sum.mass;
    return sum;
}

/* The force per length is | T dt/ds + w (d - (d.t) t) |. Its two vectors are summed by their sizes,
 * so that the doglegs within a stretch do not cancel, and their scalar product is -w sin(i) di/ds.
 */
dmc_pressing dmc_pressing_of(const dmc_stretch *s)
{
    return (dmc_pressing){s->turning * s->turning, -2 * s->building * s->weight_across,
                          s->weight_across * s->weight_across};
}

double dmc_side_force(const dmc_stretch *stretch, double tension)
{
    const dmc_pressing n = dmc_pressing_of(stretch);
    return sqrt(fmax((n.square * tension + n.linear) * tension + n.constant, 0));
}

/* In a curve the compression itself changes the side force. This is the least one that reaches
 * `factor` times Dawson and Paslay's load under that force. */
static double load_on_the_wall(const dmc_stretch *s, double factor)
{
    const double length = s->bottom - s->top;
    const double per_root = factor * dmc_buckling_load(s->bending_stiffness, 1 / length, s->gap);
    /* The side force is at most turning x load + weight, which bounds the load. */
    double low = 0, high = per_root * (per_root * s->turning + sqrt(fabs(s->weight_across)));
    /* Where the hole drops there may be several: the first is at or before the least side force. */
    const double lifted = s->building * s->weight_across < 0
                              ? -s->building * s->weight_across / (s->turning * s->turning)
                              : high;
    if (lifted < high && lifted >= per_root * sqrt(dmc_side_force(s, -lifted)))
        high = lifted;
    for (int halving = 0; halving < 32; halving++) {
        const double middle = (low + high) / 2;
        *(middle < per_root * sqrt(dmc_side_force(s, -middle)) ? &low : &high) = middle;
    }
    return high;
}

void dmc_buckling_loads(const dmc_stretch *s, double loads[2])
{
    dmc_hanging_buckling_loads(s->bending_stiffness, s->weight, loads);
    loads[0] = fmax(load_on_the_wall(s, 1), loads[0]);
    loads[1] = fmax(load_on_the_wall(s, DMC_HELIX_FACTOR), loads[1]);
}
