/* A rig's log, reduced to stands, as a schema's reader hands it to `track`. All is in SI. */
#ifndef DMC_CASE_LOGGED_H
#define DMC_CASE_LOGGED_H

#include "case/restate.h"

#include <stdint.h>

/* /states/state. Add new ones at the end. */
enum {
    DMC_STATE_GAP,
    DMC_STATE_IN_SLIPS,
    DMC_STATE_DRILLING,
    DMC_STATE_SLIDING,
    DMC_STATE_ROTATING,
    DMC_STATE_REAMING,
    DMC_STATE_PULLING,
    DMC_STATE_RUNNING,
    DMC_STATE_STILL
};
#define DMC_STATE_NAMES "gap in_slips drilling sliding rotating reaming pulling running still"

/* The steady points of a stand. The last two are at its depth, but with the weight and the speeds
 * of the stand before. */
enum {
    DMC_AT_ROTATE,
    DMC_AT_PULL,
    DMC_AT_RUN,
    DMC_AT_DRILL,
    DMC_AT_SLIDE,
    DMC_AT_FORMER_DRILL,
    DMC_AT_FORMER_SLIDE,
    DMC_STAND_POINTS
};

/* What a stand tells. The first are forecast; the next are only learnt from; and the last two are
 * never measured. */
enum {
    DMC_OF_ROTATE_HOOK_LOAD,
    DMC_OF_ROTATE_TORQUE,
    DMC_OF_PULL_HOOK_LOAD,
    DMC_OF_RUN_HOOK_LOAD,
    DMC_OF_DRILL_TORQUE,
    DMC_OF_ROP,
    DMC_OF_SLIDE_ROP,
    DMC_FORECASTS,
    DMC_OF_DRILL_HOOK_LOAD = DMC_FORECASTS,
    DMC_OF_BLOCK,
    DMC_MEASUREMENTS,
    DMC_OF_FORMER_ROP = DMC_MEASUREMENTS,
    DMC_OF_FORMER_SLIDE_ROP,
    DMC_QUANTITIES
};

typedef struct dmc_stand_point {
    dmc_operation operation;          /* sets nothing if the stand has no such point */
    double depth, weight, spin, flow; /* the speed is the string's; 0 for what is not known */
    double drilled;
} dmc_stand_point;

typedef struct dmc_stand {
    double from, to; /* the hole's depths; or of a stand that is tripped, the bit's */
    double time;     /* at its end, or NaN */
    bool drilled;    /* and not only tripped */
    bool listed; /* the trips of a log that drills are learnt from, but are no rows of /stands */
    uint32_t checksum; /* of this stand and those before it */
    dmc_stand_point points[DMC_STAND_POINTS];
    double measured[DMC_MEASUREMENTS];  /* NaN where there is none */
    double weight, radius;              /* of the string in mud, and at which it touches the wall */
    const char *friction, *rock, *wear; /* the keys that hold at its depth */
    /* If the log is fast enough, and else NaN: by how much the torque peaks over its mean in rotary
     * drilling, and the stick-slip index that this implies. */
    double swing, stick_slip_index;
} dmc_stand;

typedef struct dmc_restatements {
    int count;
    dmc_restatement *all;
} dmc_restatements;

enum { DMC_OFFSET_HOOK_LOAD, DMC_OFFSET_TORQUE, DMC_OFFSET_WEIGHT, DMC_OFFSETS };
enum { DMC_TRACES = 5 };

typedef struct dmc_logged {
    int count, settled; /* the stands; and the first of them, which no further row can change */
    const dmc_stand *stands;
    /* Stands that no one drilled, from the log's first depth to the planned one, with the last
     * weight and speeds. */
    int planned_count;
    const dmc_stand *planned;
    bool unplanned; /* the case names no depth below the log, so that one is a guess */

    double heft; /* a weight of the string that is usual for the log, even if it starts at the
                    surface */

    int rows; /* 0 for a record by depth */
    const double *time;
    const int *states;
    struct dmc_trace {
        dmc_output label;
        const double *values; /* NULL if the log has none */
    } traces[DMC_TRACES];
    double interval, period; /* of its true samples; and the string's first in torsion */

    /* What makes the case one that can learn from the log: a rod that drills by weight, with a
     * prior for each key that the log must tell. The second holds only while the stands are learnt,
     * and the third adds the keys that only stick-slip tells. */
    dmc_restatements priors, for_filters, swing_priors;
    const dmc_key *weight, *block, *offsets[DMC_OFFSETS];
    const char *swing_keys; /* with spaces between */
} dmc_logged;

static inline bool dmc_stand_has(const dmc_stand *stand, int point)
{
    return stand->points[point].operation.count > 0;
}

static inline const dmc_stand *dmc_last_listed(const dmc_logged *logged)
{
    const dmc_stand *last = &logged->stands[logged->count - 1];
    while (!last->listed)
        last--;
    return last;
}

#endif
