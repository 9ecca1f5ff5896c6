/* The features of a record that a calibration matches. */
#ifndef DMC_ANALYSIS_FEATURES_H
#define DMC_ANALYSIS_FEATURES_H

#include "base/report.h"
#include "case/draw.h"
#include "case/joint.h"
#include "case/measured.h"
#include "stats/segment.h"

enum { DMC_MAX_SENSORS = 8 };

/* An `error` is an index among those of dmc_features; beyond their count it is not kept. */
typedef struct dmc_sensor {
    const char *name;
    int count; /* of its features */
    int error; /* its size, in factors of two */
} dmc_sensor;

typedef struct dmc_error_group {
    int sensor, error; /* the second is the share by which its predictions are too high */
    int count;
    const int *members;
} dmc_error_group;

typedef struct dmc_features {
    const dmc_measured *measured;
    int matched, count; /* those that were measured come first, and then the forecasts */
    dmc_feature *all;
    int sensor_count, group_count;
    dmc_sensor sensors[DMC_MAX_SENSORS];
    dmc_error_group groups[DMC_MAX_GROUPS];
    /* The first errors are those that the case's posterior knows, which are scores of a draw. */
    int error_count, known_errors, first_score;
    const char *errors[DMC_MAX_ERRORS + DMC_MAX_SENSORS];
} dmc_features;

static inline bool dmc_is_point_by_kind(const dmc_features *set, const dmc_feature *feature)
{
    return set->measured->by_kind && feature->kind == DMC_STEADY_POINT;
}

/* Local, and the same on every rank. They live in the arena. */
dmc_status dmc_features_choose(const dmc_case *source, dmc_arena *arena, dmc_features *features,
                               dmc_error *error);

/* Then sets their sensors and groups, for the case that is searched. */
dmc_status dmc_features_sort(const dmc_case *source, dmc_arena *arena, dmc_features *features,
                             dmc_error *error);

typedef struct dmc_record_depths {
    dmc_reach reach;
    int count;
    const double *drilled; /* rising */
} dmc_record_depths;

dmc_status dmc_features_locate(const dmc_case *source, const dmc_features *features,
                               dmc_arena *arena, dmc_record_depths *found, dmc_error *error);

/* The case as the rig ran it in the record's first passage, which lives in the arena or is
 * `source`. */
dmc_status dmc_case_as_recorded(const dmc_case *source, dmc_arena *arena, const dmc_case **recorded,
                                dmc_error *error);

/* Says where the passages start, and what they take from the record, if there is anything to say.
 */
void dmc_note_passages(const dmc_measured *measured, struct dmc_report *report);

/* A window's feature in a segment of its signal. */
double dmc_feature_in(const dmc_feature *feature, dmc_segment segment);

#endif
