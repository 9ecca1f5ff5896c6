#include "models/rod/cells.h"

#include "case/drawn.h"
#include "models/common/worst.h"
#include "well/motor.h"
#include "well/path.h"

#include <math.h>

/* An end that the drive or the beam moves leaves its friction to the node beside it. */
static void pass_friction(const dmc_input *input, dmc_stretch *end, dmc_stretch *beside)
{
    if (input->drawn && input->drawn->course_count > 0) /* the two may then rub very differently */
        beside->friction +=
            (end->friction - beside->friction) * end->mass / (end->mass + beside->mass);
    beside->weight_across += end->weight_across;
    beside->turning += end->turning;
    beside->winding += end->winding;
    beside->building += end->building;
    beside->top = fmin(beside->top, end->top);
    beside->bottom = fmax(beside->bottom, end->bottom);
    end->friction = 0;
}

static double depth_below(const dmc_cells *cells, double count)
{
    return count * cells->length * (1 + cells->grading * (1 - count / cells->count));
}

double dmc_cells_above(const dmc_cells *cells, double depth)
{
    const double even = depth / cells->length, half = (1 + cells->grading) / 2;
    return even / (half + sqrt(fmax(half * half - cells->grading * even / cells->count, 0)));
}

dmc_status dmc_cells_create(const dmc_input *input, double bottom, dmc_rod_mesh mesh,
                            dmc_arena *arena, dmc_cells *cells, dmc_error *error)
{
    const int count = mesh.count;
    const double depth = dmc_bit_depth(input);
    *cells = (dmc_cells){count,
                         bottom / count,
                         mesh.grading,
                         DMC_NEW(arena, dmc_stretch, count),
                         dmc_loads_create(input, count + 1, arena),
                         DMC_NEW(arena, double, count + 1)};
    DMC_TRY(dmc_arena_check(arena, "the cells of the string", error));
    dmc_stretch *nodes = cells->nodes.stretches;
    for (int i = 0; i <= count; i++) {
        if (i < count)
            cells->springs[i] = dmc_stretch_of(input, depth, depth_below(cells, i),
                                               fmin(depth_below(cells, i + 1), bottom));
        nodes[i] = dmc_stretch_of(input, depth, i > 0 ? depth_below(cells, i - 0.5) : 0,
                                  i < count ? depth_below(cells, i + 0.5) : bottom);
    }
    pass_friction(input, &nodes[0], &nodes[1]);
    return DMC_OK;
}

void dmc_cells_join(dmc_cells *cells, const dmc_junction *junction, int lane)
{
    const dmc_input *input = cells->nodes.input;
    dmc_stretch *end = &cells->nodes.stretches[cells->count],
                *last = &cells->springs[cells->count - 1];
    end->weight_across += junction->clamp_forces[lane];
    pass_friction(input, end, end - 1);
    last->stretching += junction->compliance[0];
    last->twisting += junction->compliance[1];
    const dmc_stretch watched =
        dmc_stretch_of(input, dmc_bit_depth(input), last->top, last->bottom + junction->clamped);
    last->per_tension = watched.per_tension;
    last->per_torque = watched.per_torque;
    last->bending = watched.bending;
}

static double side_force_of_arcs(const dmc_input *input, const dmc_stretch *node, double tension)
{
    dmc_path_point from = dmc_path_at(input, node->top);
    const double weight =
                     node->weight_across / (dmc_path_at(input, node->bottom).level - from.level),
                 winding = node->winding / (node->bottom - node->top);
    double sum = 0;
    while (from.depth < node->bottom) {
        const dmc_path_point to = dmc_path_at(input, dmc_arc_end(input, from.depth, node->bottom));
        const pressing arc =
            pressing_of(to.turning - from.turning, winding * (to.depth - from.depth),
                        to.inclination - from.inclination, weight * (to.level - from.level));
        sum += sqrt(side_force_squared(&arc, tension));
        from = to;
    }
    return sum;
}

/* The force is right without tension and under a great one, so `building` takes up the difference.
 */
void dmc_cells_fit_side_forces(dmc_cells *cells)
{
    const dmc_input *input = cells->nodes.input;
    const bool slides = dmc_slides(input);
    dmc_loads_solve(&cells->nodes,
                    (dmc_movement){input->drive.control == DMC_BY_SPEED ? input->drive.axial_speed
                                                                        : slides * 1e-3,
                                   slides ? 0 : input->drive.rotation_speed,
                                   .bit_force = input->drive.control == DMC_BY_WEIGHT_ON_BIT
                                                    ? input->drive.weight_on_bit
                                                    : 0});
    for (int i = 1; i <= cells->count; i++) {
        dmc_stretch *node = &cells->nodes.stretches[i];
        const double tension = (cells->nodes.tension[i] + cells->nodes.tension[i + 1]) / 2,
                     pull = fabs(tension * node->turning), weight = fabs(node->weight_across);
        if (!(fmin(pull, weight) > 1e-4 * fmax(pull, weight)))
            continue;
        const pressing whole = span_of(node).pressing;
        const double lacking =
            square(side_force_of_arcs(input, node, tension)) - side_force_squared(&whole, tension);
        node->building =
            clamp(node->building - lacking / (2 * tension * node->weight_across), node->turning);
    }
}

void dmc_cells_find_buckling_loads(dmc_cells *cells)
{
    for (int i = 0; i <= cells->count; i++) {
        const span s = span_of(&cells->nodes.stretches[i]);
        cells->buckling_loads[i] = buckling_load(&s, SNAKING);
    }
}

/* Stodola's iteration. It needs no SLEPc, so every rank can do it while it reads the case. */
double dmc_first_frequency(const dmc_cells *cells, double spring)
{
    const dmc_stretch *nodes = cells->nodes.stretches;
    double *twist = cells->nodes.tension, *torque = cells->nodes.torque, squared = 1;
    for (int i = 0; i <= cells->count; i++)
        twist[i] = 1;
    for (int pass = 0; pass < 30; pass++) {
        torque[cells->count + 1] = 0;
        for (int i = cells->count; i >= 0; i--)
            torque[i] = torque[i + 1] +
                        squared * twist[i] *
                            (nodes[i].inertia + (i ? 0 : cells->nodes.input->drive.inertia));
        const double at_bit = twist[cells->count];
        twist[0] = spring > 0 ? torque[0] / spring : 0;
        for (int i = 0; i < cells->count; i++)
            twist[i + 1] = twist[i] + torque[i + 1] * cells->springs[i].twisting;
        squared *= at_bit / twist[cells->count];
    }
    return sqrt(squared);
}

/* Each part and arc within a cell counts on its own. For buckling it has the weight between it and
 * the cell's middle too. */
static void judge_cell(worst *w, const dmc_input *input, const dmc_stretch *cell,
                       const dmc_moment *moments, const dmc_moment *at_top)
{
    const double depth = dmc_bit_depth(input);
    const dmc_moment *least = &moments[DMC_MOST_COMPRESSED];
    double above =
        least->tension +
        dmc_stretch_of(input, depth, cell->top, (cell->top + cell->bottom) / 2).weight_along;
    for (double top = cell->top; top < cell->bottom - 1e-6; at_top = NULL) {
        const double end = fmin(dmc_next_change(input, depth, top), cell->bottom);
        const dmc_stretch piece = dmc_stretch_of(input, depth, top, dmc_arc_end(input, top, end));
        const span s = span_of(&piece);
        const double where = dmc_spot_at(piece.part, top);
        judge_buckling(w, &s, EVERY_LANE, above - fmax(piece.weight_along, 0),
                       where + dmc_spot_in_motion(input, least->time));
        for (int k = 0; k < (at_top ? 2 : 1) * DMC_MOMENTS; k++) {
            const dmc_moment *m = k < DMC_MOMENTS ? &moments[k] : &at_top[k - DMC_MOMENTS];
            const double spot = where + dmc_spot_in_motion(input, m->time);
            judge_stress(w, &s, EVERY_LANE, w->turns, m->tension, m->torque, spot);
            if (k % DMC_MOMENTS != DMC_MOST_STRESSED) /* which may be of the start-up */
                judge_ratings(w, s.tube, EVERY_LANE, EVERY_LANE, m->tension, m->torque, spot);
        }
        above -= piece.weight_along;
        top = piece.bottom;
    }
}

void dmc_cells_judge(const dmc_cells *cells, const dmc_moment (*moments)[DMC_MOMENTS],
                     dmc_moment drive, double *scalars)
{
    const dmc_input *input = cells->nodes.input;
    worst w = worst_create();
    w.turns = dmc_string_turns(input) ? EVERY_LANE : 0;
    for (int i = 0; i < cells->count; i++)
        judge_cell(&w, input, &cells->springs[i], moments[i + 1], i ? NULL : moments[0]);
    /* A cell that spans two parts, or the clamp of a beam, may have a greater stress than its
     * pieces. */
    const double stress = scalars[DMC_MAX_STRESS], pieces = w.of[WORST_MAX_STRESS].value;
    for (int k = WORST_MAX_STRESS; stress > pieces && pieces > 0 && k <= WORST_STRESS_RATIO; k++)
        w.of[k].value = w.of[k].value / pieces * stress;
    rig limits;
    rig_set_lane(&limits, 0, input);
    const dmc_moment *pulled = &moments[0][DMC_MOST_PULLED],
                     *slack = &moments[0][DMC_MOST_COMPRESSED];
    judge_rig(&w, &limits, EVERY_LANE, pulled->tension, 0, dmc_spot_in_motion(input, pulled->time));
    judge_rig(&w, &limits, EVERY_LANE, slack->tension, drive.torque,
              dmc_spot_in_motion(input, drive.time));
    scalars[DMC_LEAST_HOOK_WEIGHT] = slack->tension;
    scalars[DMC_LEAST_HOOK_WEIGHT_AT] = dmc_spot_in_motion(input, slack->time);
    worst_write(&w, 0, false, scalars);
}
