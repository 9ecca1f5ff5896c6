#include "models/beam/modal/tabulate.h"

#include "models/beam/fem/element.h"

#include <math.h>
#include <string.h>

/* A place in the mesh: t runs from 0 to 1 along the element. */
typedef struct place {
    const dmc_span *span;
    int element;
    double t;
} place;

static place locate(const dmc_mesh *mesh, const dmc_span *span, double x)
{
    const int e =
        span->first + dmc_interval_of(mesh->x + span->first, span->last - span->first + 2, x);
    return (place){span, e, (x - mesh->x[e]) / (mesh->x[e + 1] - mesh->x[e])};
}

/* A rod's slope is constant in an element and most accurate at its centre. Joining the centres by
 * straight lines gives the smooth strain that a Gauss rule over many elements needs. */
static void tabulate_rod(const dmc_mesh *mesh, const dmc_modes *modes, place at, double *values,
                         double *slopes)
{
    const double *x = mesh->x;
    const int e = at.element, nearer = at.t < 0.5 ? e - 1 : e + 1;
    const int other = nearer < at.span->first || nearer > at.span->last ? e : nearer;
    const double h = x[e + 1] - x[e], other_h = x[other + 1] - x[other];
    const double blend = fabs(2 * at.t - 1) * h / (h + other_h);
    for (int k = 0; k < modes->count; k++) {
        const double *shape = modes->shapes + (size_t)k * modes->length;
        const double rise = shape[e + 1] - shape[e];
        values[k] = shape[e] + at.t * rise;
        slopes[k] = (1 - blend) * rise / h + blend * (shape[other + 1] - shape[other]) / other_h;
    }
}

static double weigh(const double *weights, const dmc_modes *modes, int k, int element)
{
    const double *nodal = modes->shapes + (size_t)k * modes->length + 2 * element;
    return weights[0] * nodal[0] + weights[1] * nodal[1] + weights[2] * nodal[2] +
           weights[3] * nodal[3];
}

static void tabulate_station(const dmc_basis *basis, const dmc_span *span, double x,
                             dmc_shapes *shapes, int station)
{
    const dmc_modes *axial = &basis->modes[DMC_AXIAL], *twist = &basis->modes[DMC_TORSIONAL];
    const dmc_modes *flexural = &basis->modes[DMC_FLEXURAL_V];
    const place at = locate(&basis->mesh, span, x);
    shapes->x[station] = x;
    shapes->part[station] = basis->mesh.part[at.element];

    size_t row = (size_t)station * axial->count;
    tabulate_rod(&basis->mesh, axial, at, shapes->axial + row, shapes->axial_slope + row);
    row = (size_t)station * twist->count;
    tabulate_rod(&basis->mesh, twist, at, shapes->twist + row, shapes->twist_slope + row);

    const dmc_element element = dmc_element_of(basis->input, &basis->mesh, at.element);
    const dmc_bending bending = dmc_element_bending(&element, at.t);
    row = (size_t)station * flexural->count;
    for (int k = 0; k < flexural->count; k++) {
        shapes->deflection[row + k] = weigh(bending.deflection, flexural, k, at.element);
        shapes->slope[row + k] = weigh(bending.slope, flexural, k, at.element);
        shapes->rotation[row + k] = weigh(bending.rotation, flexural, k, at.element);
        shapes->curvature[row + k] = weigh(bending.curvature, flexural, k, at.element);
    }
}

static void tabulate_anywhere(const dmc_basis *basis, double x, dmc_shapes *shapes, int station)
{
    const dmc_span *span = basis->spans;
    while (span < basis->spans + basis->span_count - 1 && basis->mesh.x[span->last + 1] <= x)
        span++;
    tabulate_station(basis, span, x, shapes, station);
}

static void tabulate_nodes(const dmc_basis *basis, dmc_rom *model)
{
    const int count = model->size.modes[DMC_FLEXURAL_V];
    for (int node = 0; node < model->size.nodes; node++) {
        tabulate_anywhere(basis, basis->mesh.x[node], &model->nodes, node);
        model->contact_radius[node] = basis->mesh.contact_radius[node];
        for (int k = 0; k < count; k++)
            model->reach[node] =
                hypot(model->reach[node], model->nodes.deflection[(size_t)node * count + k]);
    }
}

static dmc_slice slice_of(const dmc_input *input, const dmc_part *part, double length)
{
    const dmc_section section = dmc_part_section(input, part), *s = &section;
    const double torsion_ratio = dmc_torsion_ratio(input);
    return (dmc_slice){.ea = length * s->youngs * s->area,
                       .ei = length * s->youngs * s->i4,
                       .ei6 = length * s->youngs * s->i6,
                       .ga = length * s->shear * s->area,
                       .gi = length * s->shear * torsion_ratio * s->i4,
                       .inertia = length * s->density * 2 * s->i4 * dmc_inertia_ratio(input, part),
                       .frontage = length * s->radius,
                       .youngs = s->youngs,
                       .shear = s->shear,
                       .radius = s->radius};
}

/* The corrected sag has a peak of stress at each tool joint and blade. This is one within `reach`
 * of x, or else x. */
static double nearby_support(const dmc_basis *basis, const dmc_span *span, double x, double reach)
{
    const dmc_mesh *mesh = &basis->mesh;
    const place at = locate(mesh, span, x);
    const double tube = basis->input->parts[mesh->part[at.element]].outer_diameter / 2;
    for (int node = at.element; basis->corrected && node <= at.element + 1; node++)
        if (mesh->contact_radius[node] > tube && fabs(mesh->x[node] - x) <= reach)
            return mesh->x[node];
    return x;
}

/* The stress points divide each quadrature point's share of the span evenly, except that the
 * outermost two sit on its ends, where a clamp or a change of tube puts a peak. */
static void tabulate_span(const dmc_basis *basis, const dmc_span *span, int first, dmc_rom *model)
{
    const double start = basis->mesh.x[span->first], end = basis->mesh.x[span->last + 1];
    dmc_gauss_rule(span->points, start, end, model->rule.points.x + first, model->weight + first);
    double covered = start;
    for (int point = first; point < first + span->points; point++) {
        tabulate_station(basis, span, model->rule.points.x[point], &model->rule.points, point);
        model->rule.slices[point] =
            slice_of(basis->input, &basis->input->parts[basis->mesh.part[span->first]],
                     model->weight[point]);
        for (int j = 0; j < DMC_GROUP; j++) {
            const int station = DMC_GROUP * point + j;
            double x = covered + model->weight[point] * (j + 0.5) / DMC_GROUP;
            x = nearby_support(basis, span, x, model->weight[point] / (2 * DMC_GROUP));
            if (station == DMC_GROUP * first)
                x = start;
            if (station == DMC_GROUP * (first + span->points) - 1)
                x = end;
            tabulate_station(basis, span, x, &model->rule.stress_points, station);
            if (model->size.surveyed)
                memcpy(model->curve.curvature + 2 * station,
                       basis->mesh.lie[locate(&basis->mesh, span, x).element].bend,
                       2 * sizeof(double));
        }
        covered += model->weight[point];
    }
}

static void integrate_element(const dmc_basis *basis, int e, dmc_rom *model)
{
    const dmc_modes *axial = &basis->modes[DMC_AXIAL], *flexural = &basis->modes[DMC_FLEXURAL_V];
    const dmc_element element = dmc_element_of(basis->input, &basis->mesh, e);
    const int part = basis->mesh.part[e];
    for (int k = 0; k < axial->count; k++) {
        const double *nodal = axial->shapes + (size_t)k * axial->length + e;
        model->axial_integral[part * axial->count + k] +=
            element.length * (nodal[0] + nodal[1]) / 2;
    }
    for (int point = 0; point < DMC_ELEMENT_POINTS; point++) {
        const dmc_bending bending = dmc_element_bending(&element, dmc_element_abscissas[point]);
        const double dx = dmc_element_weights[point] * element.length;
        for (int k = 0; k < flexural->count; k++) {
            const double deflection = weigh(bending.deflection, flexural, k, e);
            model->deflection_integral[part * flexural->count + k] += dx * deflection;
            model->deflection_square[part * flexural->count + k] += dx * deflection * deflection;
        }
    }
}

/* The slack is the strain -curvature x deflection, projected on the axial modes. What they cannot
 * follow of it would stiffen the string, which in truth is free to slide. */
static void integrate_curve(const dmc_basis *basis, int e, dmc_rom *model)
{
    const dmc_modes *axial = &basis->modes[DMC_AXIAL], *flexural = &basis->modes[DMC_FLEXURAL_V];
    const dmc_element element = dmc_element_of(basis->input, &basis->mesh, e);
    const dmc_section *s = &element.section;
    const dmc_lie *lie = &basis->mesh.lie[e];
    const dmc_curve *curve = &model->curve;
    const int first = model->first[DMC_FLEXURAL_V], planar = flexural->count;
    double *fall = curve->fall + (size_t)basis->mesh.part[e] * model->modes;
    const double *nodal = axial->shapes + e;
    for (int k = 0; k < axial->count; k++, nodal += axial->length)
        fall[k] += lie->along * element.length * (nodal[0] + nodal[1]) / 2;
    double mean[4] = {0}; /* of the deflection */
    for (int point = 0; point < DMC_ELEMENT_POINTS; point++)
        for (int i = 0; i < 4; i++)
            mean[i] += dmc_element_weights[point] *
                       dmc_element_bending(&element, dmc_element_abscissas[point]).deflection[i];
    for (int j = 0; j < 2 * planar; j++) {
        const double deflection = weigh(mean, flexural, j % planar, e),
                     bend = lie->bend[j / planar];
        fall[first + j] += lie->across[j / planar] * element.length * deflection;
        curve->bending[first + j] -= s->youngs * s->i4 * bend *
                                     weigh((const double[]){0, -1, 0, 1}, flexural, j % planar, e);
        nodal = axial->shapes + axial->length + e;
        for (int k = 1; k < axial->count; k++, nodal += axial->length)
            curve->slack[k * 2 * planar + j] += s->youngs * s->area * (nodal[1] - nodal[0]) * bend *
                                                deflection / axial->stiffness[k];
    }
}

void dmc_basis_tabulate(const dmc_basis *basis, dmc_rom *model)
{
    const dmc_input *input = basis->input;
    for (int family = 0; family < DMC_FAMILIES; family++) {
        const dmc_modes *modes = &basis->modes[family == DMC_FLEXURAL_W ? DMC_FLEXURAL_V : family];
        memcpy(model->stiffness + model->first[family], modes->stiffness,
               (size_t)modes->count * sizeof(double));
    }
    model->rigid[DMC_AXIAL] = 1 / basis->modes[DMC_AXIAL].shapes[0];
    model->rigid[DMC_TORSIONAL] = 1 / basis->modes[DMC_TORSIONAL].shapes[0];
    for (int part = 0; part < input->part_count; part++) {
        model->sections[part] = dmc_part_section(input, &input->parts[part]);
        model->added_mass[part] = dmc_part_added_mass(input, &input->parts[part]);
    }
    for (int e = 0; e < basis->mesh.elements; e++) {
        integrate_element(basis, e, model);
        if (model->size.surveyed)
            integrate_curve(basis, e, model);
    }

    tabulate_nodes(basis, model);
    for (int i = 0, first = 0; i < basis->span_count; first += basis->spans[i++].points)
        tabulate_span(basis, &basis->spans[i], first, model);
    dmc_rom_pair(model);

    const double length = dmc_rom_length(model);
    const double sensor = input->output.sensor < 0 ? length / 2 : input->output.sensor;
    const double gauges[DMC_GAUGES] = {0, length, length / 2, sensor};
    for (int gauge = 0; gauge < DMC_GAUGES; gauge++)
        tabulate_anywhere(basis, gauges[gauge], &model->gauges, gauge);
}
