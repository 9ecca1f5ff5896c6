#include "models/common/profile.h"

#include "laws/tube.h"
#include "models/common/concerns.h"
#include "models/common/warnings.h"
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

static double depth_of(const dmc_loads *loads, int point)
{
    return point < loads->count ? loads->stretches[point].top : loads->stretches[point - 1].bottom;
}

dmc_status dmc_profile_write_axis(const dmc_loads *loads, dmc_store *store, dmc_error *error)
{
    dmc_arena arena = {0};
    double *depth = DMC_NEW(&arena, double, loads->count + 1);
    DMC_TRY(dmc_arena_check(&arena, "the loads along the string", error));
    for (int i = 0; i <= loads->count; i++)
        depth[i] = depth_of(loads, i);
    dmc_store_axis(store, &depth_axis, loads->count + 1, depth);
    dmc_arena_free(&arena);
    return DMC_OK;
}

enum { TRUE_TENSION, SIDE_FORCE, STRESS, BUCKLING, HELICAL, DERIVED };

/* At a point, for the stretch on one side of it. */
static void derive(const dmc_loads *loads, int point, const dmc_stretch *s, double values[DERIVED])
{
    const dmc_input *input = loads->input;
    const double tension = loads->tension[point];
    const double pressure =
        input->mud.density * input->well.gravity * dmc_path_at(input, depth_of(loads, point)).tvd;
    dmc_buckling_loads(s, values + BUCKLING);
    values[BUCKLING] += tension;
    values[HELICAL] += tension;
    values[TRUE_TENSION] = tension - pressure * s->area;
    values[SIDE_FORCE] = dmc_side_force(s, tension) / (s->bottom - s->top);
    values[STRESS] = sqrt(tube_stress_squared(
        &(tube_law){s->per_tension, s->per_torque, s->bending}, tension, loads->torque[point]));
}

static struct dmc_extreme extreme_of(const dmc_loads *loads, const double *values, int sign)
{
    int at = 0;
    for (int i = 1; i <= loads->count; i++)
        at = sign * values[i] > sign * values[at] ? i : at;
    return (struct dmc_extreme){values[at], depth_of(loads, at)};
}

dmc_status dmc_profile_write(const dmc_loads *loads, const char *axis, dmc_store *store,
                             dmc_extremes *extremes, dmc_error *error)
{
    static const dmc_output labels[DERIVED] = {
        {"true_tension", "true tension", DMC_AS_FORCE},
        {"side_force", "side force", DMC_AS("N m-1", "kN/m", 1e-3)},
        {"stress", "von Mises stress", DMC_AS_STRESS},
        {"buckling_margin", "margin to sinusoidal buckling", DMC_AS_FORCE},
        {"helical_margin", "margin to helical buckling", DMC_AS_FORCE}};
    const int points = loads->count + 1;
    dmc_arena arena = {0};
    double *values = DMC_NEW(&arena, double, DERIVED *points);
    DMC_TRY(dmc_arena_check(&arena, "the loads along the string", error));
    for (int i = 0; i < points; i++) {
        /* Where the part or the hole changes, a point has the worse of the two sides. */
        double above[DERIVED], below[DERIVED];
        derive(loads, i, &loads->stretches[i > 0 ? i - 1 : 0], above);
        derive(loads, i, &loads->stretches[i < loads->count ? i : i - 1], below);
        for (int c = 0; c < DERIVED; c++)
            values[c * points + i] = (c >= BUCKLING ? fmin : fmax)(above[c], below[c]);
    }
    *extremes = (dmc_extremes){extreme_of(loads, values + SIDE_FORCE * points, 1),
                               extreme_of(loads, values + STRESS * points, 1),
                               extreme_of(loads, values + BUCKLING * points, -1),
                               extreme_of(loads, values + HELICAL * points, -1)};
    if (store) {
        dmc_store_array(store, &(dmc_output){"tension", "effective tension", DMC_AS_FORCE}, axis,
                        loads->tension);
        dmc_store_array(store, &(dmc_output){"torque", "torque", DMC_AS_TORQUE}, axis,
                        loads->torque);
        for (int c = 0; c < DERIVED; c++)
            dmc_store_array(store, &labels[c], axis, values + c * points);
    }
    dmc_arena_free(&arena);
    return DMC_OK;
}

dmc_table *dmc_profile_table(struct dmc_report *report, const char *name, const char *title)
{
    static const char *const columns[][2] = {{"operation", ""},       {"hook_load", "kN"},
                                             {"torque", "kN.m"},      {"max_side_force", "kN/m"},
                                             {"max_stress", "MPa"},   {"buckling_margin", "kN"},
                                             {"helical_margin", "kN"}};
    dmc_table *table = dmc_report_table(report, name, "%s", title);
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c][0], columns[c][1]);
    return table;
}

void dmc_profile_row(const dmc_job *job, dmc_table *table, const char *operation, const char *when,
                     const dmc_loads *loads, const dmc_extremes *worst)
{
    const dmc_input *input = loads->input;
    if (table)
        dmc_judge_loads(job, when, loads, worst);
    dmc_table_text(table, "%s", operation);
    dmc_table_estimate(table, 1e-3 * (loads->tension[0] + input->drive.block_weight), 1);
    dmc_table_estimate(table, 1e-3 * loads->torque[0], 0.1);
    dmc_table_estimate(table, 1e-3 * worst->side_force.value, 0.1);
    dmc_table_estimate(table, 1e-6 * worst->stress.value, 1);
    dmc_table_estimate(table, 1e-3 * worst->buckling_margin.value, 1);
    dmc_table_estimate(table, 1e-3 * worst->helical_margin.value, 1);
    dmc_arena arena = {0};
    dmc_warn_of_buckling(
        job, dmc_text_format(&arena, "%s, at %.0f m", when, worst->buckling_margin.depth),
        worst->buckling_margin.value);
    dmc_warn_of_helix(job,
                      dmc_text_format(&arena, "%s, at %.0f m", when, worst->helical_margin.depth),
                      worst->helical_margin.value);
    dmc_arena_free(&arena);
    if (worst->stress.value > input->string.tensile_strength)
        dmc_job_warn(
            job, "the stress %s reaches %.4g MPa at %.0f m, which is over string.tensile_strength",
            when, 1e-6 * worst->stress.value, worst->stress.depth);
}
