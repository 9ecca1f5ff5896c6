/* The steady points of each stand of a log. Which rows count depends on the depths, the speeds, the
 * weight on bit and the flow, but not on the loads that are to be forecast. */
#include "well/rig_log.h"

#include "well/stretch.h"

typedef struct picker {
    const dmc_rig_log *log;
    int first, end; /* the stand's rows */
    int count, *rows;
    double *room;
    dmc_stand stand;
    double free_load, zero; /* what the hook load and the WOB last read when rotating off bottom */
    double interval;        /* between the true samples of the stand before */
    double freeing;         /* the travel after which all the string moves */
    double slowly; /* the axial over the tangential speed, under which drag does not count */
} picker;

static int gather(picker *self, const double *values)
{
    for (int i = 0; i < self->count; i++)
        self->room[i] = values ? values[self->rows[i]] : NAN;
    return self->count;
}

static double quantile(picker *self, const double *values, double share)
{
    return dmc_log_quantile(self->room, gather(self, values), share);
}

/* The ROP is a mean over time, so the loads that go with it are too; but spikes are cut off. */
static double trimmed_mean(picker *self, const double *values)
{
    const double least = quantile(self, values, 0.05),
                 most = dmc_log_quantile(self->room, self->count, 0.95);
    double sum = 0;
    int count = 0;
    for (; count < self->count && !isnan(self->room[count]); count++)
        sum += fmin(fmax(self->room[count], least), most);
    return sum / count;
}

static double median(picker *self, const double *values)
{
    return quantile(self, values, 0.5);
}

static double duration(const picker *self)
{
    double sum = 0;
    for (int i = 0; i < self->count; i++)
        sum += dmc_log_step(self->log, self->rows[i]);
    return sum;
}

/* Keeps the rows in which a channel is near its highest. */
static void keep_highest(picker *self, const double *values)
{
    const double least = 0.7 * quantile(self, values, 0.8);
    int kept = 0;
    for (int i = 0; i < self->count; i++)
        if (!values || !(values[self->rows[i]] < least))
            self->rows[kept++] = self->rows[i];
    self->count = kept;
}

static dmc_rig_setting setting_of(picker *self, double (*middle)(picker *, const double *))
{
    const dmc_rig_log *log = self->log;
    return (dmc_rig_setting){.depth = middle(self, log->of[DMC_RIG_DEPTH]),
                             .spin = middle(self, log->spin),
                             .bit_spin =
                                 log->input->track.of_bit ? middle(self, log->of[DMC_RIG_SPIN]) : 0,
                             .flow = middle(self, log->of[DMC_RIG_FLOW]),
                             .mud = middle(self, log->of[DMC_RIG_MUD])};
}

/* Reaming counts too, if it is so slow that all the friction still acts around the pipe. Near the
 * bottom the depths may be wrong, so there the weight on bit must show that the bit is free. */
static bool rotates_freely(const picker *self, int row, double weight)
{
    const dmc_rig_log *log = self->log;

    const double lifted = log->of[DMC_RIG_HOLE_DEPTH][row] - log->of[DMC_RIG_DEPTH][row];
    const bool unloaded = log->of[DMC_RIG_WEIGHT]
                              ? lifted > 3 || !(log->of[DMC_RIG_WEIGHT][row] > 0.3 * weight)
                              : lifted > 0.15 || !log->has_bit_depth;
    return unloaded && fabs(log->speed[row]) < self->slowly * log->spin[row] * self->stand.radius;
}

/* Free rotation counts once the string has wound up or the bit has drilled off, and a sample that
 * was averaged over that has passed. */
static void gather_rotating(picker *self, double weight)
{
    const dmc_rig_log *log = self->log;
    const double *time = log->of[DMC_RIG_TIME];
    const double settling =
        fmax(self->interval + dmc_torsional_period(log->input, fmax(self->stand.to, 1)), 10);
    self->count = 0;
    for (int row = self->first, start = row; row + 1 < self->end; row++) {
        if (log->states[row] != DMC_STATE_ROTATING && log->states[row] != DMC_STATE_REAMING)
            start = row + 1;
        else if (time[row] - time[start] >= settling && rotates_freely(self, row, weight))
            self->rows[self->count++] = row;
    }
}

static void pick_rotating(picker *self)
{
    const dmc_rig_log *log = self->log;
    self->count = 0;
    for (int row = self->first; row < self->end; row++)
        if (dmc_is_on_bottom(log->states[row]))
            self->rows[self->count++] = row;
    gather_rotating(self, fmax(median(self, log->of[DMC_RIG_WEIGHT]), 1e4));
    keep_highest(self, log->spin);
    keep_highest(self, log->of[DMC_RIG_FLOW]);
    if (duration(self) < fmax(self->interval, 10))
        return;
    dmc_stand_set_point(log->input, &self->stand, DMC_AT_ROTATE, setting_of(self, median));
    self->free_load = self->stand.measured[DMC_OF_ROTATE_HOOK_LOAD] =
        median(self, log->of[DMC_RIG_HOOK_LOAD]);
    self->stand.measured[DMC_OF_ROTATE_TORQUE] = median(self, log->of[DMC_RIG_TORQUE]);
    const double zero = median(self, log->of[DMC_RIG_WEIGHT]);
    if (!isnan(zero) && !dmc_case_given(log->loader->result, "offset.weight_on_bit"))
        self->zero = zero;
}

/* Only the moves that free the whole string count, and of those the rows in mid-move. */
static void pick_trip(picker *self, int state, int point, int quantity)
{
    const dmc_rig_log *log = self->log;
    const double *bit = log->of[DMC_RIG_DEPTH];
    double travel = 0;
    self->count = 0;
    for (int row = self->first + 1, before = 0; row < self->end; row++) {
        if (row + 1 == self->end || log->states[row] != state) {
            self->count = before = travel < self->freeing + 1.5 ? before : self->count;
            travel = 0;
            continue;
        }
        travel += fabs(log->speed[row]) * dmc_log_step(log, row);
        if (travel > self->freeing && (bit[row] - bit[row - 1]) * (bit[row + 1] - bit[row]) > 0)
            self->rows[self->count++] = row;
    }
    if (self->count == 0)
        return;
    dmc_rig_setting set = setting_of(self, median);
    set.speed = fabs(median(self, log->speed));
    dmc_stand_set_point(log->input, &self->stand, point, set);
    self->stand.measured[quantity] = median(self, log->of[DMC_RIG_HOOK_LOAD]);
}

static void pick_drilling(picker *self, int state, int point, int rop)
{
    const dmc_rig_log *log = self->log;
    const double *hole = log->of[DMC_RIG_HOLE_DEPTH];
    double drilled = 0;
    self->count = 0;
    for (int row = self->first + 1; row < self->end; row++)
        if (log->states[row] == state && log->states[row - 1] == state) {
            self->rows[self->count++] = row;
            drilled += hole[row] - hole[row - 1];
        }
    if (drilled < 0.5 || duration(self) < 60)
        return;
    dmc_stand *stand = &self->stand;
    const double load = trimmed_mean(self, log->of[DMC_RIG_HOOK_LOAD]);
    dmc_rig_setting set = setting_of(self, trimmed_mean);
    set.weight = log->of[DMC_RIG_WEIGHT] ? trimmed_mean(self, log->of[DMC_RIG_WEIGHT]) - self->zero
                                         : self->free_load - load;
    dmc_stand_set_point(log->input, stand, point, set);
    stand->points[point].drilled = drilled;
    stand->measured[rop] = drilled / duration(self);
    if (point != DMC_AT_DRILL)
        return;
    stand->measured[DMC_OF_DRILL_TORQUE] = trimmed_mean(self, log->of[DMC_RIG_TORQUE]);
    stand->measured[DMC_OF_DRILL_HOOK_LOAD] = log->of[DMC_RIG_WEIGHT] ? load : NAN;
    dmc_find_swing(log, self->first, self->end, self->room, stand);
}

/* False if it has only gaps. */
static bool find_ends(picker *self)
{
    const dmc_rig_log *log = self->log;
    const double *hole = log->of[DMC_RIG_HOLE_DEPTH], *bit = log->of[DMC_RIG_DEPTH];
    int first = self->first, last = self->end - 1;
    while (first <= last && log->states[first] <= DMC_STATE_IN_SLIPS)
        first++;
    while (first <= last && log->states[last] <= DMC_STATE_IN_SLIPS)
        last--;
    if (first > last)
        return false;
    double drilled = 0;
    for (int row = first + 1; row <= last; row++)
        drilled += dmc_is_on_bottom(log->states[row]) ? fmax(hole[row] - hole[row - 1], 0) : 0;
    const double *depth = drilled >= 1 ? hole : bit;
    self->stand = dmc_stand_between(log->input, depth[first], depth[last]);
    self->stand.drilled = drilled >= 1;
    self->stand.time = log->of[DMC_RIG_TIME][self->end - 1];
    return true;
}

/* The top must move by the stretch that the drag causes before the bit follows, and the mud's gel
 * and the compensator take about another metre. Reaming is slow while its share of the drag is
 * under 0.4 % of the string's weight. */
static void size_up_drag(picker *self)
{
    const double depth = fmax(self->stand.to, 1);
    const dmc_stretch whole = dmc_stretch_of(self->log->input, depth, 0, depth);
    const double drag = whole.friction * whole.weight_across;
    self->freeing = 1 + drag * whole.stretching;
    self->slowly = fmin(0.004 * self->stand.weight / drag, 0.2);
}

dmc_status dmc_stands_of_log(dmc_rig_log *log, int *settled)
{
    dmc_arena *scratch = &log->loader->scratch;
    picker self = {log, .rows = DMC_NEW(scratch, int, log->rows),
                   .room = DMC_NEW(scratch, double, log->rows), .free_load = NAN};
    DMC_TRY(dmc_arena_check(scratch, "the log", log->loader->error));
    for (self.end = 1; self.first < log->rows; self.first = self.end++) {
        while (self.end < log->rows && !log->closes[self.end - 1])
            self.end++;
        if (!find_ends(&self))
            continue;
        size_up_drag(&self);
        pick_rotating(&self);
        pick_trip(&self, DMC_STATE_PULLING, DMC_AT_PULL, DMC_OF_PULL_HOOK_LOAD);
        pick_trip(&self, DMC_STATE_RUNNING, DMC_AT_RUN, DMC_OF_RUN_HOOK_LOAD);
        pick_drilling(&self, DMC_STATE_DRILLING, DMC_AT_DRILL, DMC_OF_ROP);
        pick_drilling(&self, DMC_STATE_SLIDING, DMC_AT_SLIDE, DMC_OF_SLIDE_ROP);
        const double interval = dmc_torque_interval(log, self.first, self.end, self.room);
        self.interval = isnan(interval) ? self.interval : interval;
        self.stand.measured[DMC_OF_BLOCK] = log->block[self.end - 1];
        DMC_TRY(dmc_add_stand(log, self.stand));
        if (self.stand.time + DMC_LOOKS_AHEAD < log->of[DMC_RIG_TIME][log->rows - 1])
            *settled = log->count;
    }
    return DMC_OK;
}
