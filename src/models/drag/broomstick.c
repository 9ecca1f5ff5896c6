#include "models/drag/broomstick.h"

#include "case/measured.h"
#include "models/common/outputs.h"
#include "models/common/profile.h"
#include "models/drag/trips.h"
#include "well/keys.h"

#include <string.h>

enum { CHANNELS = DMC_REACH - DMC_PULL_HOOK_LOAD };

static const dmc_output depth_axis = {"depth", "depth of the bit", DMC_AS_DEPTH};

/* The steady points of calibrate.record, for a figure to set beside the curves. */
static void write_measured(const dmc_input *input, int kind, dmc_store *store, dmc_arena *arena)
{
    static const dmc_output labels[] = {{"hook_load", "measured hook load", DMC_AS_FORCE},
                                        {"drive_torque", "measured torque", DMC_AS_TORQUE}};
    const dmc_measured *record = input->calibrate.record.table;
    double *depths = record ? DMC_NEW(arena, double, 2 * record->feature_count) : NULL;
    for (int c = 0; depths && c < DMC_COUNT(labels); c++) {
        double *values = depths + record->feature_count;
        dmc_output label = labels[c];
        int count = 0;
        for (const dmc_feature *point = record->features;
             point < record->features + record->feature_count; point++)
            if (point->operation && point->operation->kind == kind &&
                strcmp(point->label.name, label.name) == 0) {
                const struct dmc_setting *first = point->operation->settings;
                depths[count] = first->key == dmc_key_in(dmc_well_keys, "well.bit_depth")
                                    ? first->value
                                    : dmc_bit_depth(input);
                values[count++] = point->value;
            }
        if (count == 0)
            continue;
        dmc_store_group(store, "/points/%s/%s", dmc_operations[kind].name,
                        c ? "torque" : "hook_load");
        dmc_store_axis(store, &depth_axis, count, depths);
        label.name = "measured";
        dmc_store_array(store, &label, "depth", values);
    }
}

/* Gathers one channel of `count` outcomes. A curve has a gap where the string is locked. */
static const double *with_gaps(const dmc_input *input, const double *channels, int count,
                               int channel, double *curves)
{
    const int64_t points = input->drag.points;
    for (int k = 0; k < count; k++, channels += CHANNELS * points)
        for (int i = 0; i < points; i++)
            curves[k * points + i] =
                channels[channel / 2 * 2 * points + i] == DMC_LOCKED + input->drive.block_weight
                    ? NAN
                    : channels[channel * points + i];
    return curves;
}

/* The channel pull_hook_load becomes /drag/pull/hook_load. */
static void write_curves(const dmc_input *input, int kind, const dmc_outcome *outcome,
                         double *scratch, dmc_store *store)
{
    const dmc_broomstick *extra = outcome->trace;
    const int fan = input->drag.frictions.count;
    dmc_store_group(store, "/drag/%s", dmc_operations[kind].name);
    for (int c = 2 * (kind - DMC_PULL); c < 2 * (kind - DMC_PULL + 1); c++) {
        dmc_output label = dmc_scalars[DMC_PULL_HOOK_LOAD + c];
        label.name = c % 2 ? "torque" : "hook_load";
        dmc_store_array(store, &label, "/drag/depth",
                        with_gaps(input, outcome->channels, 1, c, scratch));
        label.name = c % 2 ? "torque_fan" : "hook_load_fan";
        if (fan > 0)
            dmc_store_array(store, &label, "/drag/friction /drag/depth",
                            with_gaps(input, extra->fan, fan, c, scratch));
    }
}

static void write_lines(const dmc_input *input, const double *lines, dmc_store *store)
{
    static const dmc_output labels[DMC_LINES] = {
        {"hook_load", "most hook load that the string and the rig can bear", DMC_AS_FORCE},
        {"torque", "most surface torque that they can bear", DMC_AS_TORQUE},
        {"sinusoidal", "hook load at which the string begins to snake", DMC_AS_FORCE},
        {"helical", "hook load at which it coils", DMC_AS_FORCE}};
    dmc_store_group(store, "/drag/limits");
    dmc_store_set_number(store, ".", "block_weight", input->drive.block_weight);
    for (int line = 0; line < DMC_LINES; line++)
        dmc_store_array(store, &labels[line], "/drag/depth", lines + line * input->drag.points);
}

dmc_status dmc_broomstick_write(const dmc_input *input, const dmc_outcome *outcome,
                                const dmc_job *job, dmc_store *store, dmc_arena *arena,
                                dmc_error *error)
{
    const double bit = dmc_bit_depth(input);
    const dmc_list *frictions = &input->drag.frictions;
    double *depths = DMC_NEW(arena, double, ((1 + frictions->count) * input->drag.points));
    dmc_loads loads;
    DMC_TRY(dmc_loads_along(input, bit, arena, &loads, error));
    for (int point = 0; point < input->drag.points; point++)
        depths[point] = bit * ((double)(point + 1) / input->drag.points);
    dmc_store_group(store, "/drag");
    dmc_store_axis(store, &depth_axis, input->drag.points, depths);
    if (frictions->count > 0)
        dmc_store_axis(store, &(dmc_output){"friction", "friction of the open hole", DMC_AS_NUMBER},
                       frictions->count, frictions->values);
    write_lines(input, ((const dmc_broomstick *)outcome->trace)->lines, store);
    dmc_table *table = dmc_profile_table(
        job->report,
        dmc_text_format(
            arena, "At the case's own values, with the bit at %s: tripping at %s, turning at %s",
            DMC_AMOUNT(bit, DMC_AS_DEPTH), DMC_AMOUNT(input->drag.speed, DMC_AS("m s-1", "m/s", 1)),
            DMC_AMOUNT(input->drive.rotation_speed, DMC_AS_SPIN)));
    for (int kind = DMC_PULL; kind < DMC_OPERATIONS; kind++) {
        dmc_profile profile;
        dmc_loads_solve(&loads, dmc_movement_of(input, kind, arena));
        DMC_TRY(dmc_profile_of(&loads, arena, &profile, error));
        dmc_store_group(store, "/string");
        if (kind == DMC_PULL)
            dmc_profile_write_axis(&profile, store);
        dmc_store_group(store, "/string/%s", dmc_operations[kind].name);
        dmc_profile_write(&profile, "/string/depth", store);
        dmc_profile_row(table, kind, &profile);
        write_curves(input, kind, outcome, depths, store);
        write_measured(input, kind, store, arena);
        if (loads.locked)
            dmc_report_note(job->report, "A dash is a locked string: it has coiled, and no weight "
                                         "that is set down moves it. Its "
                                         "margins and stress are those below the helix, and in a "
                                         "band or a scalar its hook load is the block's weight.");
    }
    dmc_parts_describe(input, job->report, store, arena);
    return DMC_OK;
}
