#include "well/rig_record.h"

#include "well/dropouts.h"
#include "well/rig_reading.h"

#include <math.h>

enum { MOST_POINTS = 2000 };

/* `possible` ends with -1, and its first `usual` are matched unless the case says which. */
static dmc_status choose_matched(dmc_rig_reading *in, const int *possible, int usual)
{
    dmc_arena *scratch = &in->loader->scratch;
    dmc_rig_table *table = &in->table;
    dmc_text names = {.arena = scratch};
    bool can[DMC_RIG_COLUMNS] = {false}, any = false;
    const bool given = in->input->calibrate.match, wide = dmc_rig_is_wide(table);
    for (int i = 0; possible[i] >= 0; i++) {
        can[possible[i]] = true;
        dmc_text_list(&names, dmc_rig_columns[possible[i]].name);
        any |= in->matched[possible[i]] =
            !given && i < usual && (dmc_rig_has(table, possible[i]) || wide);
    }
    for (int i = 0; !given && any && i < 2; i++)
        dmc_rig_warn_of_suspect(table, possible[i]);
    if (!given)
        return any ? DMC_OK : dmc_rig_use(table, possible[0]);
    char *rest = dmc_text_copy(scratch, in->input->calibrate.match);
    for (const char *name; (name = strsep(&rest, ", "));) {
        const int column = dmc_rig_column_named(dmc_text_name(scratch, name));
        if (!*name)
            continue;
        if (column < 0 || !can[column])
            return dmc_refuse(in->loader, dmc_entry_find(in->loader->result, "calibrate.match"),
                              "this kind of record can match %s", dmc_text_string(&names));
        in->matched[column] = true;
    }
    return DMC_OK;
}

static dmc_status find_channel(dmc_rig_reading *in, int column, int *channel)
{
    const dmc_outputs *outputs = &in->loader->result->outputs;
    *channel =
        dmc_output_find(outputs->channels, outputs->channel_count, dmc_rig_columns[column].name);
    if (*channel >= 0)
        return DMC_OK;
    return dmc_refuse(in->loader, in->table.entry,
                      "a beam has no channel %s; leave it out of calibrate.match, or give a survey",
                      dmc_rig_columns[column].name);
}

static dmc_status read_windows(dmc_rig_reading *in)
{
    dmc_measured *measured = in->measured;
    const dmc_entry *entry = dmc_entry_find(in->loader->result, "calibrate.windows");
    const double end = measured->end;
    measured->end = 0;
    DMC_TRY(dmc_check_list_end(in->loader, entry, entry->comment && strstr(entry->comment, "..")));
    for (char *item = dmc_entry_plain(in->loader, entry), *others; item; item = others) {
        others = dmc_cut_item(item);
        if (measured->window_count == DMC_MAX_WINDOWS)
            return dmc_refuse(in->loader, entry, "more than the limit of %d windows",
                              DMC_MAX_WINDOWS);
        double *window = measured->windows[measured->window_count++];
        DMC_TRY(dmc_read_range(in->loader, &dmc_rig_columns[DMC_RIG_FROM], entry, item, window));
        if (window[0] == window[1] || window[1] > end * 1.001)
            return dmc_refuse(
                in->loader, entry,
                "write each as FROM .. TO within the record, which ends %.6g s after its start",
                end);
        measured->end = fmax(measured->end, window[1]);
    }
    return DMC_OK;
}

static dmc_status read_signal(dmc_rig_reading *in, int column, const double *times)
{
    dmc_bound *file = &in->table.file;
    dmc_signal *signal = &in->measured->signals[in->measured->signal_count++];
    double *values, *known = DMC_NEW(in->loader->arena, double, file->csv.row_count);
    DMC_TRY(find_channel(in, column, &signal->channel));
    DMC_TRY(dmc_rig_numbers(in, column, &values));
    int first;
    const int lost =
        column == DMC_RIG_BIT_SPIN ? 0 : dmc_clear_dropouts(values, file->csv.row_count, &first);
    if (lost) {
        dmc_loader_warn(in->loader, in->table.entry,
                        "its %s drops to zero or leaps, as on line %d; such samples are taken as "
                        "gaps, %d in all",
                        dmc_rig_columns[column].name, file->csv.rows[first].line, lost);
        in->checksum = dmc_checksum(in->checksum, &lost, sizeof lost);
    }
    for (int i = 0; i < file->csv.row_count; i++) {
        known[signal->count] = times[i];
        values[signal->count] = values[i];
        signal->count += !isnan(times[i] + values[i]) &&
                         !(signal->count > 0 && times[i] == known[signal->count - 1]);
    }
    if (signal->count < 16)
        return dmc_refuse(in->loader, in->table.entry,
                          "%s has only %d values of %s; a record over time needs at least 16",
                          file->csv.name, signal->count, dmc_rig_columns[column].name);
    signal->time = known;
    signal->values = values;
    in->measured->end = fmax(in->measured->end, known[signal->count - 1]);
    return DMC_OK;
}

static dmc_status read_signals(dmc_rig_reading *in)
{
    static const int channels[] = {DMC_RIG_TORQUE, DMC_RIG_HOOK_LOAD, DMC_RIG_BIT_SPIN, -1};
    dmc_bound *file = &in->table.file;
    double *times;
    for (int i = 0; i < 2 && !in->input->calibrate.match; i++)
        if (dmc_rig_has(&in->table, channels[i]) && dmc_bound_is_dead(file, channels[i]) &&
            !dmc_bound_is_dead(file, channels[1 - i])) {
            dmc_bound_warn(file, 0, "its column \"%.80s\" has only gaps or zeros, and is not used",
                           dmc_bound_title(file, channels[i]));
            dmc_bind_column(file, channels[i], -1);
            in->table.roles[channels[i]].given = "none";
        }
    DMC_TRY(choose_matched(in, channels, 2));
    DMC_TRY(dmc_rig_numbers(in, DMC_RIG_TIME, &times));
    for (const int *column = channels; *column >= 0; column++)
        if (in->matched[*column])
            DMC_TRY(read_signal(in, *column, times));
    if (in->input->calibrate.windows)
        DMC_TRY(read_windows(in));
    return dmc_plan_passages(in, times);
}

static dmc_status read_feature(dmc_rig_reading *in, int row, double from, double to)
{
    static const char *const kinds[] = {"mean", "deviation std", "period", "peak first_peak",
                                        "ripple"};
    const char *word = dmc_rig_word(in, row, DMC_RIG_FEATURE);
    const int column = dmc_rig_column_named(dmc_rig_word(in, row, DMC_RIG_CHANNEL));
    dmc_feature *feature = &in->features[in->measured->feature_count++];
    *feature = (dmc_feature){.from = from, .to = to};
    while (feature->kind < DMC_STEADY_POINT && !dmc_text_is_among(word, kinds[feature->kind]))
        feature->kind++;
    if (feature->kind == DMC_STEADY_POINT || !(from < to) || column < DMC_RIG_TORQUE ||
        column > DMC_RIG_BIT_SPIN)
        return dmc_rig_refuse_row(
            in, row,
            "give a mean, deviation, period, peak or ripple; of drive_torque, hook_load or "
            "bit_angular_velocity; and the times from and to");
    DMC_TRY(find_channel(in, column, &feature->channel));
    for (const dmc_feature *other = in->features; other < feature; other++)
        if (other->kind == DMC_WINDOW_PERIOD && dmc_same_window(feature, other))
            feature->period = other->value;
    if (feature->kind == DMC_WINDOW_RIPPLE && feature->period == 0)
        return dmc_rig_refuse_row(in, row,
                                  "a ripple needs the period of its window, in a row above it");
    const dmc_bound *file = &in->table.file;
    const dmc_csv_row *line = &file->csv.rows[row];
    const dmc_entry cell = {"value", dmc_bound_cell(file, line, DMC_RIG_VALUE),
                            .where =
                                dmc_text_format(file->arena, "%s:%d", file->csv.name, line->line),
                            .notation = dmc_bound_notation(file, DMC_RIG_VALUE)};
    DMC_TRY(dmc_read_real(
        in->loader, &dmc_rig_columns[feature->kind == DMC_WINDOW_PERIOD ? DMC_RIG_TO : column],
        &cell, cell.value, &feature->value));
    in->checksum = dmc_checksum(in->checksum, &feature->value, sizeof feature->value);
    in->measured->end = fmax(in->measured->end, to);
    return DMC_OK;
}

static dmc_status read_features(dmc_rig_reading *in)
{
    double *from, *to;
    DMC_TRY(dmc_rig_use(&in->table, DMC_RIG_FEATURE));
    DMC_TRY(dmc_rig_use(&in->table, DMC_RIG_CHANNEL));
    DMC_TRY(dmc_rig_use(&in->table, DMC_RIG_VALUE));
    DMC_TRY(dmc_rig_numbers(in, DMC_RIG_FROM, &from));
    DMC_TRY(dmc_rig_numbers(in, DMC_RIG_TO, &to));
    for (int row = 0; row < in->table.file.csv.row_count; row++)
        DMC_TRY(read_feature(in, row, from[row], to[row]));
    return dmc_plan_passages(in, NULL);
}

static dmc_status read_points(dmc_rig_reading *in)
{
    static const int quantities[] = {DMC_RIG_HOOK_LOAD, DMC_RIG_TORQUE, DMC_RIG_ROP, -1};
    DMC_TRY(choose_matched(in, quantities, 3));
    return dmc_read_points(in);
}

/* A few steady points may have their times too, and a log a column of what the rig was doing. */
static bool is_over_time(const dmc_rig_table *table)
{
    const dmc_bound *file = &table->file;
    const char *word = dmc_bound_cell(file, file->csv.rows, DMC_RIG_OPERATION);
    const bool few = file->csv.row_count <= MOST_POINTS;
    return dmc_rig_has(table, DMC_RIG_TIME) &&
           !(few &&
             dmc_rig_operation(table, dmc_text_name(file->arena, word)) != DMC_OWN_OPERATION) &&
           !(few && dmc_rig_is_wide(table)) &&
           !(few && dmc_rig_has(table, DMC_RIG_ROP) && !dmc_rig_has(table, DMC_RIG_TORQUE) &&
             !dmc_rig_has(table, DMC_RIG_HOOK_LOAD) && !dmc_rig_has(table, DMC_RIG_BIT_SPIN)) &&
           !(file->csv.row_count < 16 &&
             (dmc_rig_has(table, DMC_RIG_OPERATION) || dmc_rig_has(table, DMC_RIG_WEIGHT)));
}

dmc_status dmc_load_record(dmc_loader *loader)
{
    if (!dmc_names_file(loader, "calibrate.record"))
        return DMC_OK;
    dmc_input *input = loader->result->input;
    dmc_rig_reading in = {
        .loader = loader, .input = input, .measured = DMC_NEW(loader->arena, dmc_measured, 1)};
    DMC_TRY(dmc_rig_open(loader, "calibrate.record", &in.table));
    const dmc_rig_table *table = &in.table;
    const dmc_csv *csv = &table->file.csv;
    const bool over_time = is_over_time(table);
    if (!over_time && csv->row_count > MOST_POINTS)
        return dmc_refuse(loader, table->entry,
                          "%s has no column of times, and more than the limit of %d steady points; "
                          "average them, or set calibrate.columns = time: TITLE",
                          csv->name, MOST_POINTS);
    in.features =
        DMC_NEW(loader->arena, dmc_feature,
                over_time ? 0 : (dmc_rig_is_wide(table) ? 3 * DMC_OPERATIONS : 3) * csv->row_count);
    DMC_TRY(dmc_arena_check(loader->arena, "the record", loader->error));
    if (input->calibrate.model_error == 0 && input->calibrate.noise == 0)
        return dmc_refuse(loader, dmc_entry_find(loader->result, "calibrate.model_error"),
                          "no draw matches a record exactly; give calibrate.noise");
    const dmc_outputs *outputs = &loader->result->outputs;
    *in.measured =
        (dmc_measured){.features = in.features,
                       .forecast = dmc_output_find(outputs->channels, outputs->channel_count,
                                                   "bit_angular_velocity"),
                       .model_error = input->calibrate.model_error,
                       .noise = input->calibrate.noise,
                       .by_kind = input->calibrate.by_kind,
                       .particles = input->calibrate.particles};
    DMC_TRY(over_time                             ? read_signals(&in)
            : dmc_rig_has(table, DMC_RIG_FEATURE) ? read_features(&in)
                                                  : read_points(&in));
    if (!over_time && input->calibrate.windows)
        dmc_loader_warn_of(loader, "calibrate.windows",
                           "is not used, since the record is not one over time");
    dmc_loader_close_table(loader, table->entry, &table->file);
    input->calibrate.record =
        dmc_cite_file(loader, table->entry, csv->name, in.measured, in.checksum, csv->row_count);
    loader->result->measured = in.measured;
    return DMC_OK;
}
