#include "models/beam/modes.h"

#include "case/case.h"
#include "models/beam/fields.h"
#include "models/beam/modal/reduce.h"
#include "models/beam/warnings.h"

#include <math.h>

/* The flexural planes are alike, so one is counted. */
enum { COUNTED_FAMILIES = DMC_FLEXURAL_V + 1 };
static const char *const counted_names[COUNTED_FAMILIES] = {"axial", "torsional", "flexural"};

dmc_mode_list dmc_modes_list(const dmc_rom *model, double up_to, dmc_arena *arena)
{
    dmc_mode_list list = {.family = DMC_NEW(arena, int, model->modes),
                          .order = DMC_NEW(arena, int, model->modes),
                          .frequency = DMC_NEW(arena, double, model->modes)};
    for (int mode = 0; mode < model->modes && !arena->exhausted; mode++) {
        if (dmc_rom_frequency(model, mode) > up_to)
            continue;
        const dmc_family family = dmc_rom_family(model, mode);
        list.family[list.count] = (int)family;
        list.order[list.count] = mode - model->first[family];
        list.frequency[list.count++] = dmc_rom_frequency(model, mode);
    }
    return list;
}

static void write_list(dmc_store *store, const dmc_mode_list *list)
{
    dmc_store_index_axis(store, "mode", "mode", 0, list->count);
    dmc_store_array(store, DMC_LABEL("frequency", "natural frequency", "Hz"), "mode",
                    list->frequency);
    dmc_store_integers(
        store, DMC_LABEL("family", "family: 0 axial, 1 torsional, 2 flexural v, 3 flexural w", "1"),
        "mode", list->family);
}

void dmc_modes_report_list(dmc_table *table, const dmc_mode_list *list)
{
    dmc_table_column(table, "mode", "");
    dmc_table_column(table, "family", "");
    dmc_table_column(table, "order", "");
    dmc_table_column(table, "frequency", "Hz");
    for (int i = 0; i < list->count; i++) {
        /* So numbered, mode k of any family has k half-waves, and a rigid mode is mode 0. */
        const bool flexural = list->family[i] >= DMC_FLEXURAL_V;
        dmc_table_integer(table, i);
        dmc_table_text(table, "%s", dmc_family_names[list->family[i]]);
        dmc_table_integer(table, list->order[i] + flexural);
        dmc_table_estimate(table, list->frequency[i], 1e-5);
    }
}

/* A frequency at which a family vibrates in the well, 0 being the lowest; NaN beyond the basis. The
 * rod modes of the basis are free-free, which is how the string vibrates only along the axis and
 * only if a force drives it. */
static double driven_frequency(const dmc_beam *beam, dmc_family family, int order)
{
    const dmc_rom *model = &beam->model;
    const dmc_input *input = &beam->nominal;
    if (family == DMC_TORSIONAL)
        return dmc_rom_held_frequency(model, family, input->drive.torsional_stiffness, order);
    if (family == DMC_AXIAL && input->drive.control == DMC_BY_SPEED)
        return dmc_rom_held_frequency(model, family, input->drive.axial_stiffness, order);
    order += family == DMC_AXIAL; /* past the rigid mode */
    return order < model->size.modes[family]
               ? dmc_rom_frequency(model, model->first[family] + order)
               : NAN;
}

/* The upper half of a family is shaped by where the basis ends, and is left out. */
static void write_driven(dmc_store *store, const dmc_beam *beam)
{
    enum { ORDERS = 6 };
    dmc_store_group(store, "/driven_modes");
    dmc_store_index_axis(store, "order", "order of the mode", 1, ORDERS);
    for (dmc_family family = 0; family <= DMC_FLEXURAL_V; family++) {
        double found[ORDERS];
        for (int k = 0; k < ORDERS; k++)
            found[k] =
                2 * k < beam->model.size.modes[family] ? driven_frequency(beam, family, k) : NAN;
        dmc_store_array(store,
                        DMC_LABEL(counted_names[family], "natural frequency as driven", "Hz"),
                        "order", found);
    }
}

void dmc_modes_write_list(dmc_store *store, const dmc_beam *beam, const dmc_mode_list *list)
{
    dmc_store_group(store, "%s/modes", dmc_beam_root(beam));
    write_list(store, list);
    if (beam->model.size.joined) /* the whole well has those */
        return;
    dmc_store_scalar(store,
                     DMC_LABEL("first_axial_frequency", "first axial frequency as driven", "Hz"),
                     driven_frequency(beam, DMC_AXIAL, 0));
    dmc_store_scalar(
        store, DMC_LABEL("first_torsional_frequency", "first torsional frequency as driven", "Hz"),
        driven_frequency(beam, DMC_TORSIONAL, 0));
}

dmc_status dmc_modes_write(dmc_store *store, const dmc_beam *beam, dmc_error *error)
{
    dmc_arena arena = {0};
    const dmc_mode_list list = dmc_modes_list(&beam->model, INFINITY, &arena);
    const dmc_status status = dmc_arena_check(&arena, "the list of modes", error);
    if (!beam->model.size.joined)
        write_driven(store, beam);
    if (status == DMC_OK)
        dmc_modes_write_list(store, beam, &list);
    dmc_arena_free(&arena);
    return status;
}

dmc_table *dmc_modes_report(struct dmc_report *report, const dmc_beam *beam)
{
    dmc_table *table =
        dmc_report_table(report, beam->model.size.joined ? "beam_modes" : "modes",
                         "The basis: rod modes free-free, flexural modes clamped-pinned");
    if (table) {
        const dmc_mode_list list = dmc_modes_list(&beam->model, INFINITY, &report->arena);
        dmc_modes_report_list(table, &list);
    }
    return table;
}

void dmc_modes_report_families(struct dmc_report *report, const dmc_beam *beam)
{
    const dmc_rom *model = &beam->model;
    dmc_table *table =
        dmc_report_table(report, "families", "%d modes in the basis; first frequencies with the %s",
                         model->modes, model->size.joined ? "junction held" : "drive attached");
    dmc_table_column(table, "family", "");
    dmc_table_column(table, "modes", "");
    dmc_table_column(table, "first_frequency", "Hz");
    dmc_table_column(table, "highest_frequency", "Hz");
    for (dmc_family family = 0; family < DMC_FAMILIES; family++) {
        const int count = model->size.modes[family];
        dmc_table_text(table, "%s", dmc_family_names[family]);
        dmc_table_integer(table, count);
        dmc_table_estimate(table, driven_frequency(beam, family, 0), 1e-3);
        dmc_table_estimate(table, dmc_rom_frequency(model, model->first[family] + count - 1), 1e-3);
    }
}

/* The shape at the nodes, scaled so that its largest value is 1. */
static void scaled_shape(const dmc_rom *model, int family, int order, double *shape)
{
    const double *table = family == DMC_AXIAL       ? model->nodes.axial
                          : family == DMC_TORSIONAL ? model->nodes.twist
                                                    : model->nodes.deflection;
    double largest = 0;
    for (int node = 0; node < model->size.nodes; node++) {
        shape[node] = table[node * model->size.modes[family] + order];
        largest = fmax(largest, fabs(shape[node]));
    }
    for (int node = 0; node < model->size.nodes && largest > 0; node++)
        shape[node] /= largest;
}

/* A histogram of the modes against f L / c_L. */
typedef struct histogram {
    int bins;
    double *centre, *density[COUNTED_FAMILIES];
} histogram;

static histogram count_modes(const dmc_mode_list *list, double up_to, double unit, dmc_arena *arena)
{
    /* Axial modes lie 0.5 apart: narrower bins would show only their spacing. */
    histogram counts = {.bins = (int)fmax(4, fmin(200, round(up_to / unit / 0.5)))};
    const double width = up_to / unit / counts.bins;
    counts.centre = DMC_NEW(arena, double, counts.bins);
    for (int family = 0; family < COUNTED_FAMILIES; family++)
        counts.density[family] = DMC_NEW(arena, double, counts.bins);
    if (arena->exhausted)
        return counts;
    for (int bin = 0; bin < counts.bins; bin++)
        counts.centre[bin] = (bin + 0.5) * width;
    for (int i = 0; i < list->count; i++) {
        const int bin = (int)fmin(list->frequency[i] / unit / width, counts.bins - 1);
        if (list->family[i] < COUNTED_FAMILIES)
            counts.density[list->family[i]][bin] += 1 / width;
    }
    return counts;
}

static void write_density(const dmc_job *job, dmc_store *store, const histogram *counts)
{
    dmc_store_group(store, "/survey/density");
    dmc_store_axis(store, DMC_LABEL("frequency", "dimensionless frequency f L / c_L", "1"),
                   counts->bins, counts->centre);
    dmc_table *table =
        dmc_report_table(job->report, "density",
                         "Modal density: modes per unit of f L / c_L, flexural in one plane");
    dmc_table_column(table, "dimensionless_frequency", "");
    for (int family = 0; family < COUNTED_FAMILIES; family++) {
        dmc_store_array(store, DMC_LABEL(counted_names[family], "modes per unit of f L / c_L", "1"),
                        "frequency", counts->density[family]);
        dmc_table_column(table, counted_names[family], "");
    }
    for (int bin = 0; bin < counts->bins; bin++) {
        dmc_table_estimate(table, counts->centre[bin], counts->centre[0] / 2);
        for (int family = 0; family < COUNTED_FAMILIES; family++)
            dmc_table_estimate(table, counts->density[family][bin], 1);
    }
}

static dmc_status write_all(const dmc_job *job, dmc_store *store, const dmc_input *input,
                            const dmc_rom *model, double up_to, dmc_arena *arena, dmc_error *error)
{
    const int nodes = model->size.nodes;
    const dmc_mode_list list = dmc_modes_list(model, up_to, arena);
    const histogram counts = count_modes(&list, up_to, 1 / dmc_transit_time(input), arena);
    double *shapes = DMC_NEW(arena, double, nodes *(int64_t)list.count);
    DMC_TRY(dmc_arena_check(arena, "the shapes of the modes", error));
    for (int i = 0; i < list.count; i++)
        scaled_shape(model, list.family[i], list.order[i], shapes + (int64_t)i * nodes);

    dmc_store_group(store, "/survey");
    dmc_store_set_number(store, ".", "up_to", up_to);
    write_list(store, &list);
    dmc_store_axis(store, DMC_X_AXIS, nodes, model->nodes.x);
    dmc_store_array(store, DMC_LABEL("shape", "mode shape, scaled to a peak of 1", "1"), "mode x",
                    shapes);
    dmc_modes_report_list(dmc_report_table(job->report, "survey", "All modes up to %.6g Hz", up_to),
                          &list);
    write_density(job, store, &counts);
    return DMC_OK;
}

dmc_status dmc_modes_up_to(const dmc_job *job, const dmc_input *input, dmc_store *store,
                           dmc_error *error)
{
    const double up_to =
        job->up_to == DMC_ROD_CUTOFF ? dmc_rod_cutoff(input) / dmc_transit_time(input) : job->up_to;
    dmc_rom model;
    DMC_TRY(dmc_modal_up_to(input, up_to, &model, error));
    dmc_range_check_mesh(job, &model);
    dmc_arena arena = {0};
    const dmc_status status = write_all(job, store, input, &model, up_to, &arena, error);
    dmc_arena_free(&arena);
    dmc_rom_free(&model);
    return status;
}
