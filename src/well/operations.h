/* What a rig does with a string that moves steadily. */
#ifndef DMC_WELL_OPERATIONS_H
#define DMC_WELL_OPERATIONS_H

#include "case/operation.h"

/* The members of a dmc_operation_kind, after the name of its constant. Add new ones at the end, as
 * stored work has their numbers. */
/* clang-format off */
#define DMC_EACH_OPERATION(X)                                                                      \
    X(PULL, "pull", "when pulling", -1, false, false,                                              \
      "pulling pooh poh up pick_up pickup hoisting trip_out tripping_out")                         \
    X(RUN, "run", "when running in", 1, false, false,                                              \
      "running run_in running_in rih down slack_off slackoff lowering trip_in tripping_in")        \
    X(ROTATE, "rotate", "when rotating", 0, true, false,                                           \
      "rotating rob rotating_off_bottom free_rotating")                                            \
    X(DRILL, "drill", "when drilling", 0, true, true, "drilling rotary rotary_drilling")           \
    X(SLIDE, "slide", "when sliding", 0, false, true, "sliding slide_drilling")                    \
    X(REAM, "ream", "when reaming down", 1, true, false, "reaming ream_down ream_in reaming_down") \
    X(BACKREAM, "backream", "when back-reaming", -1, true, false,                                  \
      "backreaming back_ream back_reaming ream_up ream_out reaming_up")
/* clang-format on */

#define DMC_OPERATION_CONSTANT(id, ...) DMC_##id,
#define DMC_OPERATION_NAME(id, name, ...) name ", "
#define DMC_OPERATION_NAMES DMC_EACH_OPERATION(DMC_OPERATION_NAME)

enum {
    DMC_BEFORE_OPERATIONS = DMC_OWN_OPERATION,
    DMC_EACH_OPERATION(DMC_OPERATION_CONSTANT) DMC_OPERATIONS
};

typedef struct dmc_operation_kind {
    const char *name, *when;
    int trips;          /* at drag.speed: 1 down the hole, -1 up it, or 0 */
    bool turns;         /* at the drive's speed */
    bool drills;        /* with the case's weight on the bit, and at the bit's own speed */
    const char *titles; /* what else a rig's record calls it */
} dmc_operation_kind;

extern const dmc_operation_kind dmc_operations[DMC_OPERATIONS]; /* from DMC_PULL on */

/* The kind with that name or title, or DMC_OWN_OPERATION. */
int dmc_operation_titled(const char *word);

/* Whether a key that an operation may set bears on that kind. */
bool dmc_operation_uses(int kind, const char *key);

#endif
