#include "well/key_macros.h"

static bool has_no_log(const dmc_case *loaded)
{
    return !dmc_input_of(loaded)->track.record.table;
}

static const dmc_condition no_log = {has_no_log, "track.record", DMC_HARMLESS,
                                     "there is no track.record"};

/* A section [track] wakes other keys, so a case without one gets none in its transcript. */
static bool is_untracked(const dmc_case *loaded)
{
    return !dmc_case_has(loaded, "track");
}

static const dmc_condition untracked = {is_untracked, "track.", DMC_HARMLESS,
                                        "there is no [track]"};

/* A log may grow under a study, so none of these tells one study from another. `track` itself
 * checks each stand that it has saved. */
#define OF_LOG .flags = ANALYSIS, .idle = {&no_log}

/* clang-format off */
const dmc_key dmc_keys_of_track[] = {
    {"track.record", "none", "file of a rig's log over time, a log by depth, or weights by depth",
     &dmc_table_file_type, offsetof(dmc_input, track.record), .word = "none", .flags = ANALYSIS,
     .idle = {&untracked}},
    {"track.rotation", "surface", "whose speed the log has; the bit's includes the motor's",
     &dmc_switch_type, offsetof(dmc_input, track.of_bit), .choices = "surface bit", OF_LOG},
    {"track.columns", "auto", "titles of unusual columns, as hook_load: HK2, time: Clock",
     &dmc_text_type, offsetof(dmc_input, track.columns), .word = "auto", OF_LOG},
    {"track.planned_depth", "auto", "depth to look ahead to; auto is well.bit_depth, or 300 m beyond the log",
     REAL(track.planned_depth, dmc_length, 0.01, 2e4), .word = "auto", OF_LOG},
    {.name = NULL},
};
/* clang-format on */
