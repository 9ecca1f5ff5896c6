/* Sorts a record's features by their sensors and groups, and names the errors that those have. */
#include "analysis/features.h"

#include <stdlib.h>
#include <string.h>

enum { FEWEST_FOR_WILD = 5 }; /* points of a sensor, among which one can be told to be wild */

/* Its index, among the posterior's or after them. A group beyond the limit gets the limit. */
static int name_error(dmc_features *set, const char *name, int limit)
{
    for (int e = 0; e < set->error_count; e++)
        if (strcmp(set->errors[e], name) == 0)
            return e;
    if (set->error_count >= limit)
        return DMC_MAX_ERRORS + DMC_MAX_SENSORS;
    set->errors[set->error_count] = name;
    return set->error_count++;
}

static int sensor_of(dmc_features *set, const dmc_feature *feature, dmc_arena *arena)
{
    const char *name = set->measured->by_kind ? feature->label.name : "all";
    for (int s = 0; s < set->sensor_count; s++)
        if (strcmp(set->sensors[s].name, name) == 0 || s == DMC_MAX_SENSORS - 1)
            return s;
    const char *error = dmc_text_format(arena, "size.%s.%s", name,
                                        feature->kind == DMC_STEADY_POINT ? "steady" : "motion");
    set->sensors[set->sensor_count] =
        (dmc_sensor){name, .error = name_error(set, error, DMC_COUNT(set->errors))};
    return set->sensor_count++;
}

static void describe(dmc_feature *feature, const dmc_case *source)
{
    const bool by_kind = source->measured->by_kind, steady = feature->kind == DMC_STEADY_POINT;
    const bool level =
        steady || feature->kind == DMC_WINDOW_MEAN || feature->kind == DMC_WINDOW_PEAK;
    const bool rate =
        by_kind && level && feature->value >= 0 && strcmp(feature->label.units, "m s-1") == 0;

    feature->by_ratio = rate || (feature->kind == DMC_WINDOW_PERIOD && feature->value > 0);
    feature->floor = rate ? feature->scale - feature->value + feature->scale / 100 : 0;
    if (level && strcmp(feature->label.name, "hook_load") == 0)
        feature->offset = dmc_key_find(source->schema, "offset.hook_load");
    if (level && strcmp(feature->label.name, "drive_torque") == 0)
        feature->offset = dmc_key_find(source->schema, "offset.torque");
}

static void add_group(dmc_features *set, const dmc_feature *first, int **room, dmc_arena *arena)
{
    dmc_error_group *group = &set->groups[set->group_count++];
    const char *name = dmc_text_format(
        arena, "shared.%s.%s%d", first->label.name, first->operation ? "operation" : "feature",
        first->operation ? first->operation->kind : (int)first->kind);
    *group = (dmc_error_group){
        first->sensor, name_error(set, name, set->measured->model_error > 0 ? DMC_MAX_ERRORS : 0),
        .members = *room};
    for (int i = 0; i < set->matched; i++)
        if (set->all[i].group == first->group)
            (*room)[group->count++] = i;
    *room += group->count;
}

dmc_status dmc_features_sort(const dmc_case *source, dmc_arena *arena, dmc_features *set,
                             dmc_error *error)
{
    const dmc_joint *joint = dmc_joint_of(source);
    int *room = DMC_NEW(arena, int, set->matched);
    DMC_TRY(dmc_arena_check(arena, "the features of the record", error));
    set->first_score = source->first_error;
    for (; joint && set->error_count < joint->error_count; set->known_errors = ++set->error_count)
        set->errors[set->error_count] = joint->errors[set->error_count];
    for (dmc_feature *feature = set->all; feature < set->all + set->matched; feature++) {
        describe(feature, source);
        feature->sensor = sensor_of(set, feature, arena);
        set->sensors[feature->sensor].count++;
    }
    for (dmc_feature *feature = set->all; feature < set->all + set->matched; feature++)
        feature->may_be_wild = dmc_is_point_by_kind(set, feature) &&
                               set->sensors[feature->sensor].count >= FEWEST_FOR_WILD;
    bool seen[DMC_MAX_GROUPS] = {0};
    for (const dmc_feature *feature = set->all; feature < set->all + set->matched; feature++) {
        if (!seen[feature->group])
            add_group(set, feature, &room, arena);
        seen[feature->group] = true;
    }
    return dmc_arena_check(arena, "the features of the record", error);
}

static int rising(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A point drills if it has a weight on bit or a rate of penetration. */
static bool drills(const dmc_feature *feature)
{
    bool found = !feature->operation || strcmp(feature->label.units, "m s-1") == 0;
    for (int i = 0; !found && i < feature->operation->count; i++)
        found = strcmp(feature->operation->settings[i].key->name, "drive.weight_on_bit") == 0;
    return found;
}

dmc_status dmc_features_locate(const dmc_case *source, const dmc_features *set, dmc_arena *arena,
                               dmc_record_depths *found, dmc_error *error)
{
    double *all = DMC_NEW(arena, double, set->matched),
           *drilled = DMC_NEW(arena, double, set->matched);
    void *room = dmc_arena_alloc(arena, 1, source->schema->input_size);
    DMC_TRY(dmc_arena_check(arena, "the depths of the record", error));
    *found = (dmc_record_depths){.drilled = drilled};
    for (int i = 0; i < set->matched && source->schema->depth; i++) {
        const dmc_feature *feature = &set->all[i];
        const dmc_operation *operation =
            feature->operation ? feature->operation : &feature->passage->operation;
        const dmc_draw draw = dmc_draw_begin(source, room, arena);
        for (int k = 0; k < operation->count; k++)
            dmc_draw_set(draw, operation->settings[k].key, operation->settings[k].value);
        all[i] = source->schema->depth(room);
        if (drills(feature))
            drilled[found->count++] = all[i];
    }
    qsort(all, (size_t)set->matched, sizeof *all, rising);
    qsort(drilled, (size_t)found->count, sizeof *all, rising);
    const double *rock = found->count ? drilled : all;
    found->reach = (dmc_reach){.hole = {all[0], all[set->matched - 1]},
                               {rock[0], rock[(found->count ? found->count : set->matched) - 1]}};
    for (int i = 1; i < set->matched; i++)
        found->reach.spacing = fmax(found->reach.spacing, all[i] - all[i - 1]);
    return DMC_OK;
}
