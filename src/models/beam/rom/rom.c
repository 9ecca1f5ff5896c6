#include "models/beam/rom/rom.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Hands out consecutive pieces of a block. Without a block it only adds up their sizes. */
typedef struct carver {
    char *block;
    size_t used;
} carver;

static void *carve(carver *from, size_t count, size_t size)
{
    void *piece = from->block ? from->block + from->used : NULL;
    from->used += (count * size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    return piece;
}

static double *carve_table(carver *from, int rows, int columns)
{
    return carve(from, (size_t)rows * (size_t)columns, sizeof(double));
}

static void carve_shapes(carver *from, dmc_shapes *shapes, int stations, const int *modes)
{
    shapes->x = carve_table(from, stations, 1);
    shapes->part = carve(from, (size_t)stations, sizeof(int));
    shapes->axial = carve_table(from, stations, modes[DMC_AXIAL]);
    shapes->axial_slope = carve_table(from, stations, modes[DMC_AXIAL]);
    shapes->twist = carve_table(from, stations, modes[DMC_TORSIONAL]);
    shapes->twist_slope = carve_table(from, stations, modes[DMC_TORSIONAL]);
    shapes->deflection = carve_table(from, stations, modes[DMC_FLEXURAL_V]);
    shapes->slope = carve_table(from, stations, modes[DMC_FLEXURAL_V]);
    shapes->rotation = carve_table(from, stations, modes[DMC_FLEXURAL_V]);
    shapes->curvature = carve_table(from, stations, modes[DMC_FLEXURAL_V]);
}

static void carve_rule(carver *from, dmc_rule *rule, int points, const int *modes)
{
    rule->count = points;
    carve_shapes(from, &rule->points, points, modes);
    carve_shapes(from, &rule->stress_points, DMC_GROUP * points, modes);
    rule->slices = carve(from, (size_t)points, sizeof(dmc_slice));
}

static size_t lay_out(dmc_rom *model)
{
    const dmc_rom_size *size = &model->size;
    carver from = {model->block, 0};
    model->stiffness = carve_table(&from, model->modes, 1);
    model->rigid = carve_table(&from, 2, 1);
    carve_shapes(&from, &model->nodes, size->nodes, size->modes);
    carve_rule(&from, &model->rule, size->points, size->modes);
    carve_rule(&from, &model->paired, size->points / 2, size->modes);
    carve_shapes(&from, &model->gauges, DMC_GAUGES, size->modes);
    model->contact_radius = carve_table(&from, size->nodes, 1);
    model->reach = carve_table(&from, size->nodes, 1);
    model->weight = carve_table(&from, size->points, 1);
    model->sections = carve(&from, (size_t)size->parts, sizeof(dmc_section));
    model->added_mass = carve_table(&from, size->parts, 1);
    model->axial_integral = carve_table(&from, size->parts, size->modes[DMC_AXIAL]);
    model->deflection_integral = carve_table(&from, size->parts, size->modes[DMC_FLEXURAL_V]);
    model->deflection_square = carve_table(&from, size->parts, size->modes[DMC_FLEXURAL_V]);
    if (size->surveyed) {
        model->curve.fall = carve_table(&from, size->parts, model->modes);
        model->curve.bending = carve_table(&from, model->modes, 1);
        model->curve.slack =
            carve_table(&from, size->modes[DMC_AXIAL], 2 * size->modes[DMC_FLEXURAL_V]);
        model->curve.curvature = carve_table(&from, DMC_GROUP * size->points, 2);
    }
    return from.used;
}

dmc_status dmc_rom_allocate(dmc_rom *model, const dmc_rom_size *size, dmc_error *error)
{
    *model = (dmc_rom){.size = *size};
    for (int family = 0; family < DMC_FAMILIES; family++) {
        model->first[family] = model->modes;
        model->modes += size->modes[family];
    }
    model->block_bytes = lay_out(model);
    model->block = calloc(1, model->block_bytes);
    if (!model->block)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the reduced model (%zu MB)",
                        model->block_bytes >> 20);
    lay_out(model);
    return DMC_OK;
}

void dmc_rom_free(dmc_rom *model)
{
    free(model->block);
    *model = (dmc_rom){0};
}

/* `from` has `width` doubles for each point. */
static void pair_table(const void *from, void *to, int pairs, size_t width)
{
    const double *values = from;
    for (size_t pair = 0; pair < (size_t)pairs; pair++, values += 2 * width) {
        for (size_t i = 0; i < width; i++) {
            const float both[2] = {(float)values[i], (float)values[width + i]};
            memcpy((double *)to + pair * width + i, both, sizeof both);
        }
    }
}

static void pair_shapes(const dmc_rom *model, const dmc_shapes *from, dmc_shapes *to,
                        size_t stations_a_point)
{
    const int pairs = model->paired.count, *modes = model->size.modes;
    pair_table(from->axial_slope, to->axial_slope, pairs, stations_a_point * modes[DMC_AXIAL]);
    pair_table(from->twist, to->twist, pairs, stations_a_point * modes[DMC_TORSIONAL]);
    pair_table(from->twist_slope, to->twist_slope, pairs, stations_a_point * modes[DMC_TORSIONAL]);
    const size_t flexural = stations_a_point * modes[DMC_FLEXURAL_V];
    pair_table(from->deflection, to->deflection, pairs, flexural);
    pair_table(from->slope, to->slope, pairs, flexural);
    pair_table(from->rotation, to->rotation, pairs, flexural);
    pair_table(from->curvature, to->curvature, pairs, flexural);
}

void dmc_rom_pair(dmc_rom *model)
{
    pair_shapes(model, &model->rule.points, &model->paired.points, 1);
    pair_shapes(model, &model->rule.stress_points, &model->paired.stress_points, DMC_GROUP);
    pair_table(model->rule.slices, model->paired.slices, model->paired.count,
               sizeof(dmc_slice) / sizeof(double));
}

dmc_family dmc_rom_family(const dmc_rom *model, int mode)
{
    int family = DMC_FAMILIES - 1;
    while (mode < model->first[family])
        family--;
    return (dmc_family)family;
}

double dmc_rom_length(const dmc_rom *model)
{
    return model->nodes.x[model->size.nodes - 1];
}

double dmc_rom_frequency(const dmc_rom *model, int mode)
{
    return sqrt(model->stiffness[mode]) / (2 * M_PI);
}

/* The root of 1 / spring + sum phi(0)^2 / (omega_k^2 - omega^2), which rises monotonically between
 * the free mode of that order and the next. */
double dmc_held_frequency(int count, const double *stiffness, const double *shape, size_t stride,
                          double spring, int order)
{
    if (order > 0 && order + 1 >= count)
        return NAN;
    double low = order > 0 ? stiffness[order] : 0,
           high = count > 1 ? stiffness[order + 1] : spring * shape[0] * shape[0];
    for (int halving = 0; count > 1 && halving < 100; halving++) {
        const double middle = (low + high) / 2;
        double compliance = spring > 0 ? 1 / spring : 0;
        for (int k = 0; k < count; k++)
            compliance += shape[k * stride] * shape[k * stride] / (stiffness[k] - middle);
        *(compliance < 0 ? &low : &high) = middle;
    }
    return sqrt(high) / (2 * M_PI);
}

double dmc_rom_held_frequency(const dmc_rom *model, dmc_family family, double spring, int order)
{
    return dmc_held_frequency(model->size.modes[family], model->stiffness + model->first[family],
                              family == DMC_AXIAL ? model->gauges.axial : model->gauges.twist, 1,
                              spring, order);
}

double dmc_damping_ratio(const dmc_input *input, double omega)
{
    return input->string.damping_ratio +
           (dmc_is_joined(input) ? fmin(input->string.damping_time * omega / 2, 0.5) : 0);
}

static bool keeps_no_fault(const dmc_input *input)
{
    return input->model.formulation == DMC_OBJECTIVE && input->model.compatibility == DMC_TODAY;
}

bool dmc_fully_corrected(const dmc_input *input)
{
    return input->model.static_correction && keeps_no_fault(input);
}

double dmc_gyroscopic_sense(const dmc_input *input)
{
    return keeps_no_fault(input) ? -1 : 1;
}

static double expand(const dmc_rom *model, dmc_family family, const double *table, int node,
                     const double *q)
{
    const int count = model->size.modes[family];
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += table[(size_t)node * count + k] * q[model->first[family] + k];
    return sum;
}

dmc_displacement dmc_rom_at_node(const dmc_rom *model, int node, const double *q)
{
    return (dmc_displacement){
        .u = expand(model, DMC_AXIAL, model->nodes.axial, node, q),
        .v = expand(model, DMC_FLEXURAL_V, model->nodes.deflection, node, q),
        .w = expand(model, DMC_FLEXURAL_W, model->nodes.deflection, node, q),
        .twist = expand(model, DMC_TORSIONAL, model->nodes.twist, node, q),
    };
}

int dmc_interval_of(const double *x, int count, double at)
{
    int low = 0, high = count - 1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(x[middle] <= at ? &low : &high) = middle;
    }
    return low;
}

/* The cubic through the nodal deflections and slopes. */
static double bend(const dmc_rom *model, dmc_family plane, int node, double t, const double *q)
{
    const dmc_shapes *nodes = &model->nodes;
    const double h = nodes->x[node + 1] - nodes->x[node];
    const double left = expand(model, plane, nodes->deflection, node, q);
    const double rise = expand(model, plane, nodes->deflection, node + 1, q) - left;
    const double leaving = h * expand(model, plane, nodes->slope, node, q) - rise;
    const double arriving = h * expand(model, plane, nodes->slope, node + 1, q) - rise;
    return left + t * rise + t * (1 - t) * ((1 - t) * leaving - t * arriving);
}

dmc_displacement dmc_rom_at(const dmc_rom *model, double x, const double *q)
{
    const double *nodes = model->nodes.x;
    const int node = dmc_interval_of(nodes, model->size.nodes, x);
    const double t = (x - nodes[node]) / (nodes[node + 1] - nodes[node]);
    const dmc_displacement left = dmc_rom_at_node(model, node, q);
    const dmc_displacement right = dmc_rom_at_node(model, node + 1, q);
    return (dmc_displacement){
        .u = left.u + t * (right.u - left.u),
        .v = bend(model, DMC_FLEXURAL_V, node, t, q),
        .w = bend(model, DMC_FLEXURAL_W, node, t, q),
        .twist = left.twist + t * (right.twist - left.twist),
    };
}
