#include "well/rig_record.h"

#include "base/checksum.h"
#include "case/measured.h"
#include "well/keys.h"
#include "well/operations.h"
#include "well/rig_table.h"

enum { MOST_FEATURES = 2000 };

typedef struct reading {
    dmc_rig_table table;
    dmc_loader *loader;
    const dmc_input *input;
    dmc_measured *measured;
    dmc_feature *features;
    bool matched[DMC_RIG_COLUMNS];
    uint32_t checksum;
} reading;

static dmc_status read_numbers(reading *in, int column, double **values)
{
    DMC_TRY(dmc_rig_read(&in->table, column, values));
    in->checksum =
        dmc_checksum(in->checksum, *values, (size_t)in->table.csv.row_count * sizeof **values);
    return DMC_OK;
}

/* As dmc_text_name gives it. */
static const char *read_word(reading *in, int row, int column)
{
    const char *word = dmc_text_name(
        &in->loader->scratch, dmc_csv_cell(&in->table.csv.rows[row], in->table.column[column]));
    in->checksum = dmc_checksum(in->checksum, word, strlen(word));
    return word;
}

static dmc_status refuse_row(reading *in, int row, const char *remedy)
{
    return dmc_refuse(in->loader, in->table.entry, "%s:%d: %s", in->table.csv.name,
                      in->table.csv.rows[row].line, remedy);
}

/* `possible` ends with -1, and its first `usual` are matched unless the case says which. */
static dmc_status choose_matched(reading *in, const int *possible, int usual)
{
    dmc_arena *scratch = &in->loader->scratch;
    dmc_text names = {.arena = scratch};
    bool can[DMC_RIG_COLUMNS] = {false}, any = false;
    for (int i = 0; possible[i] >= 0; i++) {
        can[possible[i]] = true;
        dmc_text_list(&names, dmc_rig_columns[possible[i]].name);
        any |= in->matched[possible[i]] =
            !in->input->calibrate.match && i < usual && in->table.column[possible[i]] >= 0;
    }
    if (!in->input->calibrate.match)
        return any ? DMC_OK : dmc_rig_require(&in->table, possible[0]);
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

static dmc_status find_channel(reading *in, int column, int *channel)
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

static dmc_status read_windows(reading *in)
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

static dmc_status read_signal(reading *in, int column, const double *times)
{
    dmc_signal *signal = &in->measured->signals[in->measured->signal_count++];
    double *values, *known = DMC_NEW(in->loader->arena, double, in->table.csv.row_count);
    DMC_TRY(find_channel(in, column, &signal->channel));
    DMC_TRY(read_numbers(in, column, &values));
    for (int i = 0; i < in->table.csv.row_count; i++) {
        known[signal->count] = times[i];
        values[signal->count] = values[i];
        signal->count += !isnan(times[i] + values[i]) &&
                         !(signal->count > 0 && times[i] == known[signal->count - 1]);
    }
    if (signal->count < 16)
        return dmc_refuse(in->loader, in->table.entry,
                          "%s has only %d values of %s; a record over time needs at least 16",
                          in->table.csv.name, signal->count, dmc_rig_columns[column].name);
    signal->time = known;
    signal->values = values;
    in->measured->end = fmax(in->measured->end, known[signal->count - 1]);
    return DMC_OK;
}

/* A record that is not the schedule too must have been taken at the case's own speed. */
static dmc_status review_speed(reading *in)
{
    if (in->input->drive.schedule.table || in->table.column[DMC_RIG_SPIN] < 0)
        return DMC_OK;
    double *spin, sum = 0, count = 0;
    DMC_TRY(dmc_rig_read(&in->table, DMC_RIG_SPIN, &spin));
    for (int i = 0; i < in->table.csv.row_count; i++) {
        sum += isnan(spin[i]) ? 0 : spin[i];
        count += !isnan(spin[i]);
    }
    if (fabs(sum - count * in->input->drive.rotation_speed) > 0.03 * fabs(sum))
        dmc_loader_warn(in->loader, in->table.entry,
                        "its mean speed of %.4g rpm is not drive.rotation_speed; set that, or name "
                        "this file as drive.schedule too",
                        sum / count * 30 / M_PI);
    return DMC_OK;
}

static const int channels[] = {DMC_RIG_TORQUE, DMC_RIG_HOOK_LOAD, DMC_RIG_BIT_SPIN, -1};

static dmc_status read_signals(reading *in)
{
    double *times;
    DMC_TRY(choose_matched(in, channels, 2));
    DMC_TRY(read_numbers(in, DMC_RIG_TIME, &times));
    for (const int *column = channels; *column >= 0; column++)
        if (in->matched[*column])
            DMC_TRY(read_signal(in, *column, times));
    DMC_TRY(review_speed(in));
    return in->input->calibrate.windows ? read_windows(in) : DMC_OK;
}

static dmc_status read_feature(reading *in, int row, double from, double to)
{
    static const char *const kinds[] = {"mean", "deviation std", "period", "peak first_peak",
                                        "ripple"};
    const char *word = read_word(in, row, DMC_RIG_FEATURE);
    const int column = dmc_rig_column_named(read_word(in, row, DMC_RIG_CHANNEL));
    dmc_feature *feature = &in->features[in->measured->feature_count++];
    *feature = (dmc_feature){.from = from, .to = to};
    while (feature->kind < DMC_STEADY_POINT && !dmc_text_is_among(word, kinds[feature->kind]))
        feature->kind++;
    if (feature->kind == DMC_STEADY_POINT || !(from < to) || column < DMC_RIG_TORQUE ||
        column > DMC_RIG_BIT_SPIN)
        return refuse_row(
            in, row,
            "give a mean, deviation, period, peak or ripple; of drive_torque, hook_load or "
            "bit_angular_velocity; and the times from and to");
    DMC_TRY(find_channel(in, column, &feature->channel));
    for (const dmc_feature *other = in->features; other < feature; other++)
        if (other->kind == DMC_WINDOW_PERIOD && dmc_same_window(feature, other))
            feature->period = other->value;
    if (feature->kind == DMC_WINDOW_RIPPLE && feature->period == 0)
        return refuse_row(in, row, "a ripple needs the period of its window, in a row above it");
    const dmc_csv_row *line = &in->table.csv.rows[row];
    const dmc_entry cell = {
        "value", dmc_csv_cell(line, in->table.column[DMC_RIG_VALUE]),
        .where = dmc_text_format(&in->loader->scratch, "%s:%d", in->table.csv.name, line->line),
        .notation.mark = in->table.csv.mark};
    DMC_TRY(dmc_read_real(
        in->loader, &dmc_rig_columns[feature->kind == DMC_WINDOW_PERIOD ? DMC_RIG_TO : column],
        &cell, cell.value, &feature->value));
    in->checksum = dmc_checksum(in->checksum, &feature->value, sizeof feature->value);
    in->measured->end = fmax(in->measured->end, to);
    return DMC_OK;
}

static dmc_status read_features(reading *in)
{
    double *from, *to;
    DMC_TRY(dmc_rig_require(&in->table, DMC_RIG_CHANNEL));
    DMC_TRY(dmc_rig_require(&in->table, DMC_RIG_VALUE));
    DMC_TRY(read_numbers(in, DMC_RIG_FROM, &from));
    DMC_TRY(read_numbers(in, DMC_RIG_TO, &to));
    for (int row = 0; row < in->table.csv.row_count; row++)
        DMC_TRY(read_feature(in, row, from[row], to[row]));
    return DMC_OK;
}

/* The keys that a steady point sets. */
static const struct {
    int column;
    const char *key;
} settings[] = {{DMC_RIG_DEPTH, "well.bit_depth"},
                {DMC_RIG_TRIP_SPEED, "drag.speed"},
                {DMC_RIG_SPIN, "drive.rotation_speed"},
                {DMC_RIG_WEIGHT, "drive.weight_on_bit"}};

static const int quantities[] = {DMC_RIG_HOOK_LOAD, DMC_RIG_TORQUE, DMC_RIG_ROP, -1};

static dmc_status read_point(reading *in, int row, double *const *values)
{
    const int kind = in->table.column[DMC_RIG_OPERATION] < 0
                         ? DMC_DRILL
                         : dmc_operation_titled(read_word(in, row, DMC_RIG_OPERATION));
    if (kind == DMC_OWN_OPERATION)
        return refuse_row(in, row,
                          "the operation must be " DMC_OPERATION_NAMES "or a usual word for one");
    /* Stored work knows a record by its checksum, which has the word once for each kind up to its
     * own. */
    for (int k = DMC_PULL; k < kind && in->table.column[DMC_RIG_OPERATION] >= 0; k++)
        read_word(in, row, DMC_RIG_OPERATION);
    const dmc_operation_kind *does = &dmc_operations[kind];
    dmc_operation *operation = DMC_NEW(in->loader->arena, dmc_operation, 1);
    DMC_TRY(dmc_arena_check(in->loader->arena, "the record", in->loader->error));
    operation->kind = kind;
    dmc_text where = {.arena = &in->loader->scratch};
    for (int i = 0; i < DMC_COUNT(settings); i++) {
        if (!values[settings[i].column] || !dmc_operation_uses(kind, settings[i].key))
            continue;
        const dmc_key *key = dmc_key_in(dmc_well_keys, settings[i].key);
        const double value = fabs(values[settings[i].column][row]);
        if (!(value >= key->range[0]))
            return DMC_OK; /* a gap, or a string that stood still */
        if (dmc_key_is_replaced(in->loader->result, key))
            return refuse_row(in, row,
                              "this point has a weight on bit, but the case does not drill by "
                              "weight; set drive.weight_on_bit");
        dmc_operation_set(operation, key, value);
        dmc_text_list(&where, dmc_amount(value, key->measure).text);
    }
    dmc_arena arena = {0};
    dmc_error reason;
    const dmc_status status =
        dmc_draw_operate(dmc_draw_begin(in->loader->result, NULL, &arena), operation, &reason);
    dmc_arena_free(&arena);
    if (status != DMC_OK)
        return refuse_row(in, row, reason.message);
    dmc_feature point = {DMC_STEADY_POINT, .operation = operation};
    for (const int *column = quantities; *column >= 0; column++) {
        /* Nothing turns in a trip, and nothing is drilled off bottom. */
        if (!in->matched[*column] || isnan(values[*column][row]) ||
            (*column == DMC_RIG_TORQUE && !does->turns) ||
            (*column == DMC_RIG_ROP && !does->drills))
            continue;
        const dmc_key *key = &dmc_rig_columns[*column];

        point.value = values[*column][row];
        point.group = DMC_RIG_COLUMNS * kind + *column;
        point.label =
            (dmc_output){key->name,
                         dmc_text_format(in->loader->arena, "%s, %s%s%s", key->name, does->name,
                                         where.size ? " at " : "", dmc_text_string(&where)),
                         DMC_AS(key->measure->si, key->measure->shown,
                                1 / dmc_unit_scale(key->measure->shown, key->measure->si))};
        in->features[in->measured->feature_count++] = point;
    }
    return DMC_OK;
}

static dmc_status read_points(reading *in)
{
    double *values[DMC_RIG_COLUMNS] = {NULL};
    DMC_TRY(choose_matched(in, quantities, 3));
    if (in->table.column[DMC_RIG_WEIGHT] < 0 && in->table.column[DMC_RIG_ROP] < 0)
        DMC_TRY(dmc_rig_require(
            &in->table, in->table.column[DMC_RIG_DEPTH] < 0 ? DMC_RIG_TIME : DMC_RIG_OPERATION));
    for (int c = 0; c < DMC_RIG_COLUMNS; c++)
        if (in->matched[c])
            DMC_TRY(read_numbers(in, c, &values[c]));
    for (int i = 0; i < DMC_COUNT(settings); i++)
        if (in->table.column[settings[i].column] >= 0)
            DMC_TRY(read_numbers(in, settings[i].column, &values[settings[i].column]));
    for (int row = 0; row < in->table.csv.row_count; row++)
        DMC_TRY(read_point(in, row, values));
    if (in->measured->feature_count == 0)
        return dmc_refuse(in->loader, in->table.entry, "%s has no point with all its values",
                          in->table.csv.name);
    return DMC_OK;
}

dmc_status dmc_load_record(dmc_loader *loader)
{
    if (!dmc_names_file(loader, "calibrate.record"))
        return DMC_OK;
    dmc_input *input = loader->result->input;
    reading in = {
        .loader = loader, .input = input, .measured = DMC_NEW(loader->arena, dmc_measured, 1)};
    DMC_TRY(dmc_rig_open(loader, "calibrate.record", &in.table));
    const dmc_rig_table *table = &in.table;
    const bool over_time = table->column[DMC_RIG_TIME] >= 0 && table->column[DMC_RIG_OPERATION] < 0;
    if (!over_time && table->csv.row_count > MOST_FEATURES)
        return dmc_refuse(
            loader, table->entry,
            "%s has no column of times, and more than the limit of %d steady points; average them",
            table->csv.name, MOST_FEATURES);
    in.features = DMC_NEW(loader->arena, dmc_feature, over_time ? 0 : 3 * table->csv.row_count);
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
                       .particles = input->calibrate.particles};
    DMC_TRY(over_time                             ? read_signals(&in)
            : table->column[DMC_RIG_FEATURE] >= 0 ? read_features(&in)
                                                  : read_points(&in));
    if (!over_time && input->calibrate.windows)
        dmc_loader_warn_of(loader, "calibrate.windows",
                           "is not used, since the record is not one over time");
    input->calibrate.record = dmc_cite_file(loader, table->entry, table->csv.name, in.measured,
                                            in.checksum, table->csv.row_count);
    loader->result->measured = in.measured;
    return DMC_OK;
}
