/* What the stages of reading track.record share. */
#ifndef DMC_WELL_RIG_LOG_H
#define DMC_WELL_RIG_LOG_H

#include "case/logged.h"
#include "well/input.h"
#include "well/rig_table.h"

/* Below this the string does not turn, rad/s: 8 rpm. */
#define DMC_LEAST_SPIN 0.84

/* Nothing that is made of a row depends on rows that come more than a quarter of an hour after its
 * stand, so that a log which grows keeps its stands. */
#define DMC_LOOKS_AHEAD 900.0

typedef struct dmc_rig_log {
    dmc_rig_table table;
    dmc_loader *loader;
    const dmc_input *input;

    int rows;
    /* NULL for a channel that the log lacks. It always has the times, both depths and the speed,
     * which are made from the others if need be. */
    double *of[DMC_RIG_COLUMNS];
    bool has_bit_depth, has_hole_depth; /* of its own */
    double *spin, *speed;               /* the string's, at the surface; and down the hole */
    double *block;                      /* what the empty block read, at the end of a connection */
    int *states;
    bool *closes; /* a stand ends with this row */

    int count, capacity;
    dmc_stand *stands;
} dmc_rig_log;

static inline bool dmc_is_on_bottom(int state)
{
    return state == DMC_STATE_DRILLING || state == DMC_STATE_SLIDING;
}

/* NaN if the log lacks the channel. */
static inline double dmc_log_at(const dmc_rig_log *log, int column, int row)
{
    return log->of[column] ? log->of[column][row] : NAN;
}

/* The time since the row before. */
static inline double dmc_log_step(const dmc_rig_log *log, int row)
{
    return row > 0 ? log->of[DMC_RIG_TIME][row] - log->of[DMC_RIG_TIME][row - 1] : 0;
}

#define dmc_log_warn(log, ...) dmc_loader_warn((log)->loader, (log)->table.entry, __VA_ARGS__)

/* rig_log.c. Reads the channels. Each state is then DMC_STATE_GAP, or else DMC_STATE_STILL. */
dmc_status dmc_read_log(dmc_rig_log *log);

/* Of the values that are not NaN, which it sorts; NaN if there are none. */
double dmc_log_quantile(double *values, int count, double share);

/* rig_states.c. Sets the states, the string's speeds and the ends of the stands. */
dmc_status dmc_find_states(dmc_rig_log *log);

/* rig_stands.c. Each adds the stands, and gives the number of those that are settled. */
dmc_status dmc_stands_of_log(dmc_rig_log *log, int *settled);

/* depth_record.c. The same of a table of weights, or of a log by depth. */
dmc_status dmc_stands_of_table(dmc_rig_log *log, int *settled);

/* rig_swing.c. The string's first torsional period with the bit at that depth. */
double dmc_torsional_period(const dmc_input *input, double depth);

/* The time between the true samples of the torque in some rows, which may have been interpolated to
 * a finer grid. `room` is for a value of each. */
double dmc_torque_interval(const dmc_rig_log *log, int first, int end, double *room);

/* Sets the swing and the stick-slip index of the stand with those rows, if they can show them. */
void dmc_find_swing(const dmc_rig_log *log, int first, int end, double *room, dmc_stand *stand);

/* track_priors.c. Sets the restatements. */
dmc_status dmc_give_priors(dmc_loader *loader, dmc_logged *logged);

/* stand.c */

/* What the rig was set to at a point. NaN, or 0, leaves the case's. */
typedef struct dmc_rig_setting {
    double depth, weight, spin, bit_spin, flow, speed, mud;
} dmc_rig_setting;

/* A stand with no points, and nothing measured. */
dmc_stand dmc_stand_between(const dmc_input *input, double from, double to);
void dmc_stand_set_point(const dmc_input *input, dmc_stand *stand, int point, dmc_rig_setting set);

/* That of another stand, at a depth of this one. */
void dmc_stand_copy_point(dmc_stand *stand, int point, const dmc_stand_point *other, double depth);

/* Names the keys of friction and rock that hold at its depth. */
void dmc_stand_name_keys(const dmc_rig_log *log, dmc_stand *stand);

/* Appends it, unless it tells nothing. */
dmc_status dmc_add_stand(dmc_rig_log *log, dmc_stand stand);

#endif
