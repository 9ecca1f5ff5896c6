#include "models/common/profile.h"

#include "models/common/worst.h"
#include "well/keys.h"
#include "well/path.h"

static const dmc_output depth_axis = {"depth", "measured depth", DMC_AS_DEPTH};

dmc_status dmc_path_write(const dmc_input *input, dmc_store *store, dmc_error *error)
{
    static const dmc_output labels[] = {{"inclination", "inclination", DMC_AS_ANGLE},
                                        {"azimuth", "azimuth", DMC_AS_ANGLE},
                                        {"north", "distance north of the wellhead", DMC_AS_DEPTH},
                                        {"east", "distance east of the wellhead", DMC_AS_DEPTH},
                                        {"tvd", "true vertical depth", DMC_AS_DEPTH}};
    const dmc_path *path = input->well.survey.table;
    if (!path)
        return DMC_OK;
    /* The stations, a point in about every 30 m between them, and the bit. */
    const double bit = dmc_bit_depth(input), spacing = 30;
    const int room = path->station_count + (int)(bit / spacing) + 2;
    dmc_arena arena = {0};
    double *depth = DMC_NEW(&arena, double, (1 + DMC_COUNT(labels)) * room);
    DMC_TRY(dmc_arena_check(&arena, "the path", error));
    int count = 1;
    for (int i = 1; depth[count - 1] < bit; i++) {
        const double end = i < path->station_count && path->stations[i].depth < bit - 1e-6
                               ? path->stations[i].depth
                               : bit;
        for (int left = (int)fmax(1, round((end - depth[count - 1]) / spacing - 0.5)); left > 0;
             left--, count++)
            depth[count] = end - (end - depth[count - 1]) * (left - 1) / left;
    }
    for (int i = 0; i < count; i++) {
        const dmc_path_point at = dmc_path_exactly(path, depth[i]);
        const double row[] = {at.inclination, at.azimuth, at.north, at.east, at.tvd};
        for (int c = 0; c < DMC_COUNT(labels); c++)
            depth[(1 + c) * room + i] = row[c];
    }
    dmc_store_group(store, "/path");
    dmc_store_axis(store, &depth_axis, count, depth);
    for (int c = 0; c < DMC_COUNT(labels); c++)
        dmc_store_array(store, &labels[c], "depth", depth + (1 + c) * room);
    dmc_arena_free(&arena);
    return DMC_OK;
}

/* At a point, for the stretch on one side of it. */
static void derive(const dmc_profile *profile, int point, const dmc_stretch *stretch,
                   double values[DMC_PROFILE_RESULTS])
{
    const dmc_input *input = profile->loads->input;
    const double tension = profile->loads->tension[point];
    const double pressure =
        input->mud.density * input->well.gravity * dmc_path_at(input, profile->depth[point]).tvd;
    const span s = span_of(stretch);
    const double torque = profile->loads->torque[point];
    worst here = worst_create();
    judge_span(&here, &s, EVERY_LANE, DMC_PULL, tension, tension, torque, (double[2]){0});
    values[DMC_TENSION] = tension;
    values[DMC_TORQUE] = torque;
    values[DMC_TRUE_TENSION] = tension - pressure * stretch->tube.displaced;
    values[DMC_SIDE_FORCE] =
        side_force(&s, tension, &(double){0}) / (stretch->bottom - stretch->top);
    values[DMC_STRESS] = here.of[WORST_MAX_STRESS].value;
    values[DMC_BENDING] = bending_stress(&s, tension);
    values[DMC_SNAKING_MARGIN] = here.of[WORST_BUCKLING_MARGIN].value;
    values[DMC_COILING_MARGIN] = here.of[WORST_HELICAL_MARGIN].value;
}

dmc_status dmc_profile_of(const dmc_loads *loads, dmc_arena *arena, dmc_profile *profile,
                          dmc_error *error)
{
    const int last = loads->count;
    *profile = (dmc_profile){loads, .depth = DMC_NEW(arena, double, last + 1)};
    for (int c = 0; c < DMC_PROFILE_RESULTS; c++)
        profile->along[c] = DMC_NEW(arena, double, last + 1);
    DMC_TRY(dmc_arena_check(arena, "the loads along the string", error));
    for (int i = 0; i <= last; i++) {
        profile->depth[i] = i < last ? loads->stretches[i].top : loads->stretches[i - 1].bottom;
        /* Where the part or the hole changes, a point has the worse of the two sides. */
        double above[DMC_PROFILE_RESULTS], below[DMC_PROFILE_RESULTS];
        derive(profile, i, &loads->stretches[i > 0 ? i - 1 : 0], above);
        derive(profile, i, &loads->stretches[i < last ? i : i - 1], below);
        for (int c = 0; c < DMC_PROFILE_RESULTS; c++) {
            double (*const worse)(double, double) = c >= DMC_SNAKING_MARGIN ? fmin : fmax;
            profile->along[c][i] = i < loads->locked ? NAN : worse(above[c], below[c]);
            profile->worst[c] = worse(i ? profile->worst[c] : NAN, profile->along[c][i]);
        }
    }
    return DMC_OK;
}

void dmc_profile_write_axis(const dmc_profile *profile, dmc_store *store)
{
    dmc_store_axis(store, &depth_axis, profile->loads->count + 1, profile->depth);
}

void dmc_profile_write(const dmc_profile *profile, const char *axis, dmc_store *store)
{
    static const dmc_output labels[DMC_PROFILE_RESULTS] = {
        {"tension", "effective tension", DMC_AS_FORCE},
        {"torque", "torque", DMC_AS_TORQUE},
        {"true_tension", "true tension", DMC_AS_FORCE},
        {"side_force", "side force", DMC_AS("N m-1", "kN/m", 1e-3)},
        {"stress", "von Mises stress", DMC_AS_STRESS},
        {"bending_stress", "bending stress", DMC_AS_STRESS},
        {"buckling_margin", "margin to sinusoidal buckling", DMC_AS_FORCE},
        {"helical_margin", "margin to helical buckling", DMC_AS_FORCE}};
    for (int c = 0; c < DMC_PROFILE_RESULTS; c++)
        dmc_store_array(store, &labels[c], axis, profile->along[c]);
}

dmc_table *dmc_profile_table(struct dmc_report *report, const char *title)
{
    static const char *const columns[][2] = {{"operation", ""},       {"hook_load", "kN"},
                                             {"torque", "kN.m"},      {"max_side_force", "kN/m"},
                                             {"max_stress", "MPa"},   {"buckling_margin", "kN"},
                                             {"helical_margin", "kN"}};
    dmc_table *table = dmc_report_table(report, "loads", "%s", title);
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c][0], columns[c][1]);
    return table;
}

void dmc_profile_row(dmc_table *table, int operation, const dmc_profile *profile)
{
    dmc_table_text(table, "%s", dmc_operations[operation].name);
    dmc_table_estimate(
        table, 1e-3 * (*profile->along[DMC_TENSION] + profile->loads->input->drive.block_weight),
        1);
    dmc_table_estimate(table, 1e-3 * *profile->along[DMC_TORQUE], 0.1);
    dmc_table_estimate(table, 1e-3 * profile->worst[DMC_SIDE_FORCE], 0.1);
    dmc_table_estimate(table, 1e-6 * profile->worst[DMC_STRESS], 1);
    dmc_table_estimate(table, 1e-3 * profile->worst[DMC_SNAKING_MARGIN], 1);
    dmc_table_estimate(table, 1e-3 * profile->worst[DMC_COILING_MARGIN], 1);
}

void dmc_parts_describe(const dmc_input *input, struct dmc_report *report, dmc_store *store,
                        dmc_arena *arena)
{
    static const dmc_output labels[] = {{"yield_strength", "yield strength", DMC_AS_STRESS},
                                        {"tension", "tension that yields the tube", DMC_AS_FORCE},
                                        {"torsion", "torque that yields the tube", DMC_AS_TORQUE},
                                        {"makeup_torque", "make-up torque", DMC_AS_TORQUE}};
    const int count = input->part_count;
    const char **names = DMC_NEW(arena, const char *, count);
    double *values = DMC_NEW(arena, double, DMC_COUNT(labels) * count);
    dmc_table *table =
        dmc_report_table(report, "parts", "What each part can bear, as worn as it is");
    if (count > 30)
        dmc_table_for_scripts(table);
    dmc_table_column(table, "part", "");
    dmc_table_column(table, "kind", "");
    for (int c = 0; c < DMC_COUNT(labels); c++)
        dmc_table_column(table, labels[c].name, labels[c].shown_units);
    for (int i = 0; names && values && i < count; i++) {
        const dmc_part *part = &input->parts[i];
        const dmc_tube t = dmc_tube_of(input, i);
        const double row[] = {t.strength, 1 / tension_share(&t, 1), 1 / torque_share(&t, 1),
                              part->makeup_torque > 0 ? t.makeup : NAN};
        dmc_text kind = {.arena = arena};
        dmc_choice_type.write(NULL, dmc_key_in(dmc_part_keys, "kind"), &part->kind, &kind);
        dmc_table_text(table, "%s", names[i] = part->name);
        dmc_table_text(table, "%s", dmc_text_string(&kind));
        for (int c = 0; c < DMC_COUNT(labels); c++)
            dmc_table_estimate(table, (values[c * count + i] = row[c]) * labels[c].shown_scale,
                               c < 2 ? 10 : 1);
    }
    if (!store || !names || !values)
        return;
    dmc_store_group(store, "/parts");
    dmc_store_name_axis(store, "part", "part", count, names);
    for (int c = 0; c < DMC_COUNT(labels); c++)
        dmc_store_array(store, &labels[c], "part", values + c * count);
}
