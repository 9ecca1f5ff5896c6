/* What the rig does in each row of its log, and where it adds or lays down pipe. */
#include "well/rig_log.h"

#include "base/amount.h"
#include "well/motor.h"
#include "well/stretch.h"

static const double least_speed = 0.01, fastest_rop = 0.15; /* m/s */
static const double longest_stand = 50;                     /* m */

/* The last row at least `seconds` before one, or with a `way` of 1 the first as long after it. */
static int row_beside(const dmc_rig_log *log, int row, int way, double seconds)
{
    const double *time = log->of[DMC_RIG_TIME];
    int other = row;
    while (other + way >= 0 && other + way < log->rows && fabs(time[other] - time[row]) < seconds)
        other += way;
    return other;
}

/* The bit's depth may heave, and the block also travels when it is empty; so the string moves only
 * as far as both show. */
static void find_speeds(dmc_rig_log *log)
{
    const double *time = log->of[DMC_RIG_TIME], *bit = log->of[DMC_RIG_DEPTH];
    double lowest = NAN, highest = NAN;
    for (int row = 0; row < log->rows; row++) {
        const int before = row_beside(log, row, -1, 2), after = row_beside(log, row, 1, 2);
        const double lowered =
            dmc_log_at(log, DMC_RIG_BLOCK, before) - dmc_log_at(log, DMC_RIG_BLOCK, after);
        lowest = fmin(lowest, dmc_log_at(log, DMC_RIG_BLOCK, row));
        highest = fmax(highest, dmc_log_at(log, DMC_RIG_BLOCK, row));
        double way = bit[after] - bit[before];
        if (highest - lowest > 0.5 && fabs(lowered) < fabs(way))
            way = lowered;
        log->speed[row] =
            time[after] > time[before] && !isnan(way) ? way / (time[after] - time[before]) : 0;
    }
}

/* The bit drills while the hole gets deeper. A depth that is written in coarse steps rises only now
 * and then, but at a pace that changes slowly. */
static void find_drilling(dmc_rig_log *log)
{
    const double *time = log->of[DMC_RIG_TIME], *hole = log->of[DMC_RIG_HOLE_DEPTH];
    double former = 0;
    for (int row = 1, last = 0; row < log->rows; row++) {
        const double rise = hole[row] - hole[row - 1], lasts = time[row] - time[last];
        if (!(rise > 0))
            continue;
        const bool steady = lasts <= 20 || row - last == 1 || lasts <= fmin(3 * former, 600);
        const int first = steady ? last + 1 : row;
        for (int r = first; r <= row && rise <= fastest_rop * fmax(lasts, 2); r++) {
            const double lifted = hole[r] - log->of[DMC_RIG_DEPTH][r];
            const bool loaded = log->has_hole_depth || !(dmc_log_at(log, DMC_RIG_WEIGHT, r) < 2e3);
            if (log->states[r] != DMC_STATE_GAP && loaded &&
                (r == row ? lifted < 2 : lifted < 0.05 + rise))
                log->states[r] = DMC_STATE_DRILLING;
        }
        former = lasts <= 600 ? lasts : 0;
        last = row;
    }
}

/* What the case's string hangs with, kept while the bit stays near one depth. */
typedef struct hanging {
    double depth, weight;
} hanging;

static double string_weight(const dmc_rig_log *log, int row, hanging *known)
{
    const double depth = fmax(log->of[DMC_RIG_DEPTH][row], 1);
    if (!(fabs(depth - known->depth) < 0.02 * depth))
        *known = (hanging){depth, dmc_stretch_of(log->input, depth, 0, depth).weight_along};
    return known->weight;
}

/* The least lasting hook load, by the time that it has first changed by half the string's weight;
 * or NaN if it never does. The case's own block may be missing, or may have been tared. */
static double first_block(const dmc_rig_log *log)
{
    const double *time = log->of[DMC_RIG_TIME], *load = log->of[DMC_RIG_HOOK_LOAD];
    double lowest = NAN, highest = NAN, until = INFINITY;
    hanging known = {0};
    for (int row = 0, end; row < log->rows && time[row] < until; row = end + 1) {
        end = row_beside(log, row, 1, 10);
        double least = INFINITY, most = -INFINITY;
        for (int r = row; r <= end; r++) {
            least = log->states[r] == DMC_STATE_GAP ? -INFINITY : fmin(least, load[r]);
            most = log->states[r] == DMC_STATE_GAP ? INFINITY : fmax(most, load[r]);
        }
        lowest = fmin(lowest, most);
        highest = fmax(highest, least);
        if (highest - lowest > string_weight(log, row, &known) / 2)
            until = fmin(until, time[row] + DMC_LOOKS_AHEAD / 2);
    }
    return isinf(until) ? NAN : lowest;
}

static bool is_in_slips(const dmc_rig_log *log, int row, double block, hanging *known)
{
    const bool moves = log->states[row] == DMC_STATE_DRILLING ||
                       (log->has_bit_depth && fabs(log->speed[row]) > 5 * least_speed);
    if (log->states[row] == DMC_STATE_GAP)
        return false;
    if (log->of[DMC_RIG_HOOK_LOAD])
        return log->of[DMC_RIG_HOOK_LOAD][row] - block <
               (moves ? 0.1 : 0.35) * string_weight(log, row, known);
    return row > 0 && !moves &&
           fabs(dmc_log_at(log, DMC_RIG_BLOCK, row) - dmc_log_at(log, DMC_RIG_BLOCK, row - 1)) >
               0.1 * dmc_log_step(log, row);
}

static double block_travel(const dmc_rig_log *log, int first, int last)
{
    double lowest = NAN, highest = NAN;
    for (int row = first; row <= last; row++) {
        lowest = fmin(lowest, dmc_log_at(log, DMC_RIG_BLOCK, row));
        highest = fmax(highest, dmc_log_at(log, DMC_RIG_BLOCK, row));
    }
    return highest - lowest;
}

/* Or laid down. */
static double pipe_added(const dmc_rig_log *log, int before, int after)
{
    return fabs(log->of[DMC_RIG_DEPTH][after] - log->of[DMC_RIG_DEPTH][before] +
                dmc_log_at(log, DMC_RIG_BLOCK, after) - dmc_log_at(log, DMC_RIG_BLOCK, before));
}

/* A pause in the slips, or a gap, is a connection if the block travels without the bit. If the log
 * does not show the block, any long stay in the slips is one. Gives what the empty block read:
 * the hook also lifts the new stand, so that is one of the lower readings. */
static double judge_pause(dmc_rig_log *log, int start, int first, int end, double *room)
{
    const int before = first > 0 ? first - 1 : 0, after = end < log->rows ? end : end - 1;
    const double *time = log->of[DMC_RIG_TIME];
    int count = 0;
    double lasts = 0;
    for (int row = first; row < end; row++)
        if (log->states[row] == DMC_STATE_IN_SLIPS) {
            room[count++] = dmc_log_at(log, DMC_RIG_HOOK_LOAD, row);
            lasts += dmc_log_step(log, row);
        }
    int drills = after; /* the block may go up late, but has by the time that the bit drills */
    while (drills + 1 < log->rows && time[drills] < time[after] + DMC_LOOKS_AHEAD / 2 &&
           log->states[drills] != DMC_STATE_DRILLING)
        drills++;
    const double added = fmax(
        pipe_added(log, before, after),
        count && log->states[drills] == DMC_STATE_DRILLING ? pipe_added(log, before, drills) : NAN);
    const bool shown = log->has_bit_depth && !isnan(added) && block_travel(log, start, after) > 1;
    log->closes[end - 1] =
        shown ? added > 3 : lasts >= 20 || (count && !log->of[DMC_RIG_HOOK_LOAD]);
    return log->block[end - 1] =
               log->closes[end - 1] && count >= 3 ? dmc_log_quantile(room, count, 0.4) : NAN;
}

static void find_connections(dmc_rig_log *log, double *room)
{
    const double *hole = log->of[DMC_RIG_HOLE_DEPTH];
    double block = log->of[DMC_RIG_HOOK_LOAD] ? first_block(log) : NAN, drilled = 0;
    hanging known = {0};
    int cuts = 0;
    for (int row = 0, start = 0, pause = -1; row <= log->rows; row++) {
        const bool within = row < log->rows;
        if (within && is_in_slips(log, row, block, &known))
            log->states[row] = DMC_STATE_IN_SLIPS;
        if (within && log->states[row] <= DMC_STATE_IN_SLIPS) {
            pause = pause < 0 ? row : pause;
            continue;
        }
        const double read = pause < 0 ? NAN : judge_pause(log, start, pause, row, room);
        block = isnan(read) ? block : read;
        pause = -1;
        if (row > 0 && !log->closes[row - 1] && drilled > longest_stand) {
            log->closes[row - 1] = true;
            cuts++;
        }
        if (row > 0 && log->closes[row - 1])
            start = row, drilled = 0;
        if (within && row > 0 && log->states[row] == DMC_STATE_DRILLING)
            drilled += hole[row] - hole[row - 1];
    }
    if (cuts)
        dmc_log_warn(log,
                     "%d times it drills %s without showing a connection, and a stand is ended "
                     "there. Check the hook load's unit, and the weight of the case's string",
                     cuts, DMC_AMOUNT(longest_stand, DMC_AS_DEPTH));
}

/* The end of the rows from `first` on in which the speed keeps its ratio to the flow. */
static int end_of_ratio(const dmc_rig_log *log, int first, int end, double *ratio)
{
    const double *spin = log->of[DMC_RIG_SPIN], *flow = log->of[DMC_RIG_FLOW], least_flow = 3e-3;
    int row = first;
    double turns = 0, volume = 0;
    for (; row < end && log->states[row] > DMC_STATE_IN_SLIPS && flow[row] > least_flow &&
           spin[row] > 3 * DMC_LEAST_SPIN &&
           fabs(spin[row] * volume - turns * flow[row]) <= 0.06 * turns * flow[row];
         row++) {
        turns += spin[row];
        volume += flow[row];
    }
    *ratio = turns / volume;
    return row;
}

/* The mean of the least ratios of speed to flow that have lasted for a minute. */
typedef struct least_ratio {
    double value, lasts;
} least_ratio;

/* Takes in some rows. Gives the time for which the speed follows a flow that changes. */
static double find_ratio(const dmc_rig_log *log, int first, int end, least_ratio *least)
{
    const double *time = log->of[DMC_RIG_TIME], *flow = log->of[DMC_RIG_FLOW];
    double follows = 0;
    for (int row = first, next; row<end; row = next> row ? next : row + 1) {
        double ratio, lowest = INFINITY, highest = 0;
        next = end_of_ratio(log, row, end, &ratio);
        if (next - row < 3 || time[next - 1] - time[row] < 60)
            continue;
        const double lasts = time[next - 1] - time[row];
        if (least->lasts == 0 || ratio < 0.88 * least->value)
            *least = (least_ratio){0};
        if (least->lasts == 0 || ratio < 1.12 * least->value)
            least->value += (ratio - least->value) * lasts / (least->lasts += lasts);
        for (int r = row; r < next; r++) {
            lowest = fmin(lowest, flow[r]);
            highest = fmax(highest, flow[r]);
        }
        follows += highest > 1.4 * lowest ? lasts : 0;
    }
    return follows;
}

/* A motor that the case lacks turns at the least ratio of speed to flow that has been seen. */
static void find_spins(dmc_rig_log *log)
{
    const bool of_bit = log->input->track.of_bit, known = dmc_has_motor(log->input);
    least_ratio least = {0};
    double follows = 0;
    for (int first = 0, end = 1; first < log->rows; first = end++) {
        while (end < log->rows && !log->closes[end - 1])
            end++;
        follows += log->of[DMC_RIG_FLOW] ? find_ratio(log, first, end, &least) : 0;
        const double ratio = known ? log->input->motor.speed_ratio : least.value;
        for (int row = first; row < end; row++) {
            const double motor = of_bit ? ratio * fmax(dmc_log_at(log, DMC_RIG_FLOW, row), 0) : 0,
                         own = log->of[DMC_RIG_SPIN][row] - motor;
            log->spin[row] = own > fmax(DMC_LEAST_SPIN, 0.08 * motor) ? own : 0;
        }
    }
    if (of_bit && !known)
        dmc_log_warn(log,
                     "the case has no motor, so its speed is taken from the log, as %.3g rev/L. "
                     "For the look ahead, give it in [motor]",
                     least.value / (2e3 * M_PI));
    if (!of_bit && follows > 1200)
        dmc_log_warn(
            log, "its speed follows the flow, as that of a bit below a motor does, so sliding "
                 "may be taken for rotary drilling. If it is the bit's, set track.rotation = bit");
}

dmc_status dmc_find_states(dmc_rig_log *log)
{
    dmc_arena *scratch = &log->loader->scratch;
    double *room = DMC_NEW(scratch, double, log->rows);
    log->spin = DMC_NEW(log->loader->arena, double, log->rows);
    log->speed = DMC_NEW(scratch, double, log->rows);
    log->block = DMC_NEW(scratch, double, log->rows);
    log->closes = DMC_NEW(scratch, bool, log->rows);
    DMC_TRY(dmc_arena_check(scratch, "the log", log->loader->error));
    DMC_TRY(dmc_arena_check(log->loader->arena, "the log", log->loader->error));
    for (int row = 0; row < log->rows; row++)
        log->block[row] = NAN;
    find_speeds(log);
    find_drilling(log);
    find_connections(log, room);
    find_spins(log);
    for (int row = 0; row < log->rows; row++) {
        int *state = &log->states[row];
        const bool turns = log->spin[row] > 0, moves = fabs(log->speed[row]) > least_speed;
        if (*state == DMC_STATE_DRILLING && !turns)
            *state = DMC_STATE_SLIDING;
        else if (*state == DMC_STATE_STILL && turns)
            *state = moves ? DMC_STATE_REAMING : DMC_STATE_ROTATING;
        else if (*state == DMC_STATE_STILL && moves)
            *state = log->speed[row] < 0 ? DMC_STATE_PULLING : DMC_STATE_RUNNING;
    }
    return DMC_OK;
}
