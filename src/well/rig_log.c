/* The channels of a log over time, and its gaps. */
#include "well/rig_log.h"

#include "base/amount.h"
#include "well/motor.h"

#include <stdlib.h>

static const double longest_hold = 60, shortest_filling = 90; /* s */

static int rising(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double dmc_log_quantile(double *values, int count, double share)
{
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const double value = values[i];
        values[i] = NAN;
        values[kept] = value;
        kept += !isnan(value);
    }
    if (kept == 0)
        return NAN;
    qsort(values, (size_t)kept, sizeof *values, rising);
    const double at = share * (kept - 1), lower = values[(int)at];
    return lower + (at - floor(at)) * (values[(int)ceil(at)] - lower);
}

static bool is_usable(dmc_rig_log *log, int column)
{
    dmc_rig_table *table = &log->table;
    if (!dmc_rig_has(table, column))
        return false;
    if (dmc_bound_is_dead(&table->file, column) && column != DMC_RIG_SPIN) {
        dmc_bound_warn(&table->file, 0,
                       "its column \"%.80s\" has only gaps or zeros, and is not used",
                       dmc_bound_title(&table->file, column));
        return false;
    }
    const bool minor =
        column == DMC_RIG_MUD ||
        (column == DMC_RIG_FLOW && !log->input->track.of_bit && !dmc_has_motor(log->input));
    return !minor || dmc_rig_has_unit(table, column);
}

/* A logger may write each channel at its own pace, and leave the cells between empty. */
static void hold_values(const dmc_rig_log *log, double *values)
{
    const double *time = log->of[DMC_RIG_TIME];
    for (int row = 1, last = 0; row < log->rows; row++)
        if (!isnan(values[row]))
            last = row;
        else if (time[row] - time[last] <= longest_hold || row == last + 1)
            values[row] = values[last];
}

/* Each value becomes the middle one of three, which leaves any steady rise as it is. */
static void pass_over_spikes(const dmc_rig_log *log, double *values)
{
    double before = values[0];
    for (int row = 1; row + 1 < log->rows; row++) {
        const double own = values[row], after = values[row + 1];
        if (!isnan(before + own + after))
            values[row] = fmax(fmin(before, after), fmin(fmax(before, after), own));
        before = own;
    }
}

static void drop_timeless_rows(dmc_rig_log *log)
{
    const double *time = log->of[DMC_RIG_TIME];
    for (int row = 0; row < log->table.file.csv.row_count; row++) {
        if (isnan(time[row]))
            continue;
        for (int c = 0; c < DMC_RIG_COLUMNS; c++)
            if (log->of[c])
                log->of[c][log->rows] = log->of[c][row];
        log->rows++;
    }
}

static void clean(dmc_rig_log *log, int column)
{
    double *values = log->of[column];
    const bool depth = column == DMC_RIG_DEPTH || column == DMC_RIG_HOLE_DEPTH;
    const bool never_zero = depth || column == DMC_RIG_MUD ||
                            (column == DMC_RIG_HOOK_LOAD && log->input->drive.block_weight > 0);
    for (int row = 0; never_zero && row < log->rows; row++)
        values[row] = values[row] == 0 ? NAN : values[row];
    hold_values(log, values);
    if (column == DMC_RIG_HOLE_DEPTH || column == DMC_RIG_HOOK_LOAD)
        pass_over_spikes(log, values);
}

static dmc_status read_channels(dmc_rig_log *log)
{
    static const int columns[] = {DMC_RIG_HOOK_LOAD, DMC_RIG_TORQUE, DMC_RIG_WEIGHT,
                                  DMC_RIG_SPIN,      DMC_RIG_DEPTH,  DMC_RIG_HOLE_DEPTH,
                                  DMC_RIG_BLOCK,     DMC_RIG_FLOW,   DMC_RIG_MUD};
    dmc_rig_table *table = &log->table;
    dmc_bound *file = &table->file;
    dmc_arena *arena = log->loader->arena;
    if (log->input->track.of_bit && !dmc_rig_has(table, DMC_RIG_SPIN) &&
        dmc_rig_has(table, DMC_RIG_BIT_SPIN)) {
        const int column = file->bonds[DMC_RIG_BIT_SPIN].column;
        dmc_bind_column(file, DMC_RIG_BIT_SPIN, -1);
        dmc_bind_column(file, DMC_RIG_SPIN, column);
    }
    const dmc_csv_row *last = &file->csv.rows[file->csv.row_count - 1];
    if (file->csv.row_count > 1 && last->count < last[-1].count)
        file->csv.row_count--; /* the logger is still writing it */
    DMC_TRY(dmc_rig_read(table, DMC_RIG_TIME, arena, &log->of[DMC_RIG_TIME]));
    for (int i = 0; i < DMC_COUNT(columns); i++)
        if (is_usable(log, columns[i]))
            DMC_TRY(dmc_rig_read(table, columns[i], arena, &log->of[columns[i]]));
        else if (i < 4)
            dmc_rig_warn_of_suspect(table, columns[i]);
    if (!log->of[DMC_RIG_DEPTH] && !log->of[DMC_RIG_HOLE_DEPTH])
        return dmc_refuse(log->loader, table->entry,
                          "%s has no depths, by which stands are found; name their column with "
                          "track.columns = bit_depth: TITLE",
                          file->csv.name);
    if (log->input->track.of_bit && !(log->of[DMC_RIG_SPIN] && log->of[DMC_RIG_FLOW]))
        return dmc_refuse(log->loader, dmc_entry_find(log->loader->result, "track.rotation"),
                          "the string's speed is the bit's less the motor's, so %s needs a speed "
                          "and a flow; name them with track.columns = rotation_speed: TITLE, "
                          "flow_rate: TITLE",
                          file->csv.name);
    drop_timeless_rows(log);
    for (int i = 0; i < DMC_COUNT(columns); i++)
        if (log->of[columns[i]])
            clean(log, columns[i]);
    return DMC_OK;
}

/* A lone depth that ever falls is the bit's, and the hole is as deep as that has been. Without the
 * bit's own depth, the block shows how far it has been lifted off bottom. */
static void make_depths(dmc_rig_log *log, double *made)
{
    const double *given = log->of[log->has_bit_depth ? DMC_RIG_DEPTH : DMC_RIG_HOLE_DEPTH];
    double deepest = NAN, block = NAN;
    for (int row = 0; row < log->rows; row++) {
        const double position = dmc_log_at(log, DMC_RIG_BLOCK, row);
        block = given[row] <= deepest ? block : position;
        deepest = fmax(deepest, given[row]);
        made[row] = log->has_bit_depth ? deepest : given[row] - fmax(position - block, 0);
    }
    log->of[log->has_bit_depth ? DMC_RIG_HOLE_DEPTH : DMC_RIG_DEPTH] = made;
}

static dmc_status make_lacking_channels(dmc_rig_log *log)
{
    dmc_arena *arena = log->loader->arena;
    log->has_bit_depth = log->of[DMC_RIG_DEPTH];
    log->has_hole_depth = log->of[DMC_RIG_HOLE_DEPTH];
    const bool both = log->has_bit_depth && log->has_hole_depth;
    double *depths = DMC_NEW(arena, double, both ? 0 : log->rows),
           *spin = DMC_NEW(arena, double, log->of[DMC_RIG_SPIN] ? 0 : log->rows);
    log->states = DMC_NEW(arena, int, log->rows);
    DMC_TRY(dmc_arena_check(arena, "the log", log->loader->error));
    if (!both)
        make_depths(log, depths);
    if (!log->of[DMC_RIG_HOOK_LOAD])
        dmc_log_warn(log, "it has no hook load, so no weights are learnt, and only the block's "
                          "travel shows the connections");
    if (log->of[DMC_RIG_SPIN])
        return DMC_OK;
    const double own = log->input->drive.rotation_speed, least_torque = 500;
    dmc_log_warn(log,
                 "it has no rotation speed, so the string is taken to turn at the case's %s "
                 "whenever it has torque",
                 DMC_AMOUNT(own, DMC_AS_SPIN));
    for (int row = 0; row < log->rows; row++)
        spin[row] = dmc_log_at(log, DMC_RIG_TORQUE, row) < least_torque ? 0 : own;
    log->of[DMC_RIG_SPIN] = spin;
    return DMC_OK;
}

/* The end of the rows from `first` on in which the loads, the speed and the flow all lie on
 * straight lines, to within their rounding and half a row's error of the clock. */
static int end_of_lines(const dmc_rig_log *log, int first)
{
    static const struct {
        int column;
        double rounding;
    } channels[] = {{DMC_RIG_HOOK_LOAD, 100},
                    {DMC_RIG_TORQUE, 15},
                    {DMC_RIG_WEIGHT, 100},
                    {DMC_RIG_SPIN, 0.11},
                    {DMC_RIG_FLOW, 7e-5}};
    const double *time = log->of[DMC_RIG_TIME];
    double least[DMC_COUNT(channels)], most[DMC_COUNT(channels)];
    for (int c = 0; c < DMC_COUNT(channels); c++)
        least[c] = -(most[c] = INFINITY);
    for (int row = first + 1; row < log->rows; row++)
        for (int c = 0; c < DMC_COUNT(channels) && time[row] > time[first]; c++) {
            const double rise = dmc_log_at(log, channels[c].column, row) -
                                dmc_log_at(log, channels[c].column, first),
                         lasts = time[row] - time[first],
                         slack = channels[c].rounding + fabs(rise) / (row - first) / 2;
            least[c] = fmax(least[c], (rise - slack) / lasts);
            most[c] = fmin(most[c], (rise + slack) / lasts);
            if (least[c] > most[c])
                return row;
        }
    return log->rows;
}

/* Real loads are never straight for long, unless the string is at rest. A log in which they mostly
 * are was computed, and has no fillings. */
static void find_fillings(dmc_rig_log *log)
{
    const double *time = log->of[DMC_RIG_TIME];
    double straight = 0;
    for (int first = 0, end; first + 1 < log->rows; first = end - 1 > first ? end - 1 : end) {
        end = end_of_lines(log, first);
        const int last = end - 1;
        const double lasts = time[last] - time[first];
        const bool moves = log->of[DMC_RIG_SPIN][first] > DMC_LEAST_SPIN ||
                           fabs(dmc_log_at(log, DMC_RIG_HOOK_LOAD, last) -
                                dmc_log_at(log, DMC_RIG_HOOK_LOAD, first)) > 2e4;
        if (lasts < shortest_filling || last - first < 5 || !moves)
            continue;
        const double before = time[first] - time[0];
        for (int row = first + 1; row < last && before > 600 && straight < before / 4; row++)
            log->states[row] = DMC_STATE_GAP;
        straight += log->states[first + 1] == DMC_STATE_GAP ? 0 : lasts;
    }
}

dmc_status dmc_read_log(dmc_rig_log *log)
{
    DMC_TRY(read_channels(log));
    DMC_TRY(make_lacking_channels(log));
    double usual = INFINITY;
    for (int row = 0; row < log->rows; row++) {
        const double step = dmc_log_step(log, row);
        const bool lacks = isnan(log->of[DMC_RIG_DEPTH][row] + log->of[DMC_RIG_HOLE_DEPTH][row] +
                                 log->of[DMC_RIG_SPIN][row]) ||
                           (log->of[DMC_RIG_HOOK_LOAD] && isnan(log->of[DMC_RIG_HOOK_LOAD][row]));
        log->states[row] =
            lacks || step > fmax(shortest_filling, 5 * usual) ? DMC_STATE_GAP : DMC_STATE_STILL;
        usual = step > 0 ? fmin(step, 2 * usual) : usual;
    }
    if (log->of[DMC_RIG_HOOK_LOAD] || log->of[DMC_RIG_TORQUE])
        find_fillings(log);
    return DMC_OK;
}
