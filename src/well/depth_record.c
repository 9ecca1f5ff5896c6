/* The stands of a table of weights, or of a log by depth. Rows that lie far apart are a stand each,
 * and close ones are joined. */
#include "well/rig_log.h"

#include "well/motor.h"
#include "well/rig_reading.h"

#include <stdlib.h>

static const double far_apart = 5, usual_stand = 30; /* m */

static double setting(const dmc_feature *feature, const char *key)
{
    for (int i = 0; i < feature->operation->count; i++)
        if (strcmp(feature->operation->settings[i].key->name, key) == 0)
            return feature->operation->settings[i].value;
    return NAN;
}

static double depth_of(const dmc_feature *feature)
{
    return setting(feature, "well.bit_depth");
}

/* Their noise holds their place in the file. */
static int by_depth(const void *a, const void *b)
{
    const dmc_feature *first = a, *second = b;
    const double deeper = depth_of(first) - depth_of(second),
                 later = deeper != 0 ? deeper : first->noise - second->noise;
    return (later > 0) - (later < 0);
}

/* The string's speed, where the record has the bit's and the case has the motor. */
static double spin_of(const dmc_input *input, const dmc_feature *feature)
{
    const double flow = setting(feature, "mud.flow_rate"),
                 motor = input->track.of_bit && dmc_operations[feature->operation->kind].drills
                             ? input->motor.speed_ratio * (flow > 0 ? flow : input->mud.flow_rate)
                             : 0,
                 own = setting(feature, "drive.rotation_speed") - motor;
    return own < fmax(DMC_LEAST_SPIN, 0.08 * motor) ? 0 : own;
}

static const struct source {
    int quantity, point, kind;
    const char *name;
} sources[] = {{DMC_OF_ROTATE_TORQUE, DMC_AT_ROTATE, DMC_ROTATE, "drive_torque"},
               {DMC_OF_ROTATE_HOOK_LOAD, DMC_AT_ROTATE, DMC_ROTATE, "hook_load"},
               {DMC_OF_PULL_HOOK_LOAD, DMC_AT_PULL, DMC_PULL, "hook_load"},
               {DMC_OF_RUN_HOOK_LOAD, DMC_AT_RUN, DMC_RUN, "hook_load"},
               {DMC_OF_DRILL_HOOK_LOAD, DMC_AT_DRILL, DMC_DRILL, "hook_load"},
               {DMC_OF_DRILL_TORQUE, DMC_AT_DRILL, DMC_DRILL, "drive_torque"},
               {DMC_OF_ROP, DMC_AT_DRILL, DMC_DRILL, "rop"},
               {DMC_OF_SLIDE_ROP, DMC_AT_SLIDE, DMC_SLIDE, "rop"}};

static bool is_from(const dmc_input *input, const dmc_feature *feature, const struct source *source)
{
    const int kind = feature->operation->kind;
    return (kind == DMC_DRILL && spin_of(input, feature) == 0 ? DMC_SLIDE : kind) == source->kind &&
           strcmp(feature->label.name, source->name) == 0 && feature->value > 0;
}

/* Rows by depth count alike, so their medians are taken. `room` is for a value of each. */
static void measure(const dmc_input *input, const dmc_feature *features, int count,
                    const struct source *source, double *room, dmc_stand *stand)
{
    static const char *const keys[] = {"well.bit_depth", "drive.weight_on_bit", "mud.flow_rate",
                                       "drag.speed", "mud.density"};
    enum { SPIN = DMC_COUNT(keys), VALUE };
    double medians[VALUE + 1];
    int kept = 0;
    for (int c = 0; c <= VALUE; c++) {
        kept = 0;
        for (const dmc_feature *f = features; f < features + count; f++)
            if (is_from(input, f, source))
                room[kept++] = c == VALUE  ? f->value
                               : c == SPIN ? spin_of(input, f)
                                           : setting(f, keys[c]);
        medians[c] = dmc_log_quantile(room, kept, 0.5);
    }
    if (kept == 0)
        return;
    stand->measured[source->quantity] = medians[VALUE];
    stand->drilled |= dmc_operations[source->kind].drills;
    dmc_stand_set_point(input, stand, source->point,
                        (dmc_rig_setting){medians[0], medians[1], medians[SPIN], .flow = medians[2],
                                          .speed = medians[3], .mud = medians[4]});
}

static dmc_status read_features(dmc_rig_log *log, dmc_feature **features, int *count)
{
    dmc_measured measured = {0};
    dmc_rig_reading in = {log->table, log->loader, log->input, .measured = &measured};
    dmc_rig_table *table = &in.table;
    const bool wide = dmc_rig_is_wide(table);
    in.matched[DMC_RIG_HOOK_LOAD] = wide || dmc_rig_has(table, DMC_RIG_HOOK_LOAD);
    in.matched[DMC_RIG_TORQUE] = wide || dmc_rig_has(table, DMC_RIG_TORQUE);
    in.matched[DMC_RIG_ROP] = dmc_rig_has(table, DMC_RIG_ROP);
    if (!dmc_rig_has(table, DMC_RIG_HOLE_DEPTH))
        DMC_TRY(dmc_rig_use(table, DMC_RIG_DEPTH));
    *features = in.features = DMC_NEW(&log->loader->scratch, dmc_feature,
                                      (wide ? 3 * DMC_OPERATIONS : 3) * table->file.csv.row_count);
    DMC_TRY(dmc_arena_check(&log->loader->scratch, "the record", log->loader->error));
    DMC_TRY(dmc_read_points(&in));
    log->table.file = table->file;
    for (int i = 0; i < measured.feature_count; i++) {
        in.features[i].noise = i;
        if (in.features[i].operation->kind > DMC_SLIDE)
            dmc_bound_warn(&log->table.file, 0, "its loads of reaming are not used");
        if (!isnan(depth_of(&in.features[i])))
            in.features[(*count)++] = in.features[i];
    }
    qsort(in.features, (size_t)*count, sizeof *in.features, by_depth);
    return DMC_OK;
}

dmc_status dmc_stands_of_table(dmc_rig_log *log, int *settled)
{
    dmc_feature *features;
    int count = 0;
    DMC_TRY(read_features(log, &features, &count));
    double *room = DMC_NEW(&log->loader->scratch, double, count);
    DMC_TRY(dmc_arena_check(&log->loader->scratch, "the record", log->loader->error));
    if (log->input->track.of_bit && !dmc_has_motor(log->input))
        dmc_log_warn(log, "the case has no motor, so all its drilling is taken to be rotary");
    for (int first = 0, end = 1; first < count; first = end++) {
        while (end < count && depth_of(&features[end]) - depth_of(&features[end - 1]) < far_apart &&
               depth_of(&features[end]) - depth_of(&features[first]) < usual_stand)
            end++;
        dmc_stand stand = dmc_stand_between(log->input, depth_of(&features[first - (first > 0)]),
                                            depth_of(&features[end - 1]));
        for (int s = 0; s < DMC_COUNT(sources); s++)
            measure(log->input, features + first, end - first, &sources[s], room, &stand);
        stand.listed = true;
        *settled = log->count;
        DMC_TRY(dmc_add_stand(log, stand));
    }
    return DMC_OK;
}
