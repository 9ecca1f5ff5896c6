/* The features of a record that a calibration matches. */
#ifndef DMC_ANALYSIS_FEATURES_H
#define DMC_ANALYSIS_FEATURES_H

#include "base/report.h"
#include "case/draw.h"
#include "case/measured.h"
#include "stats/segment.h"

typedef struct dmc_features {
    const dmc_measured *measured;
    int matched, count; /* those that were measured come first, and then the forecasts */
    dmc_feature *all;
} dmc_features;

/* Local, and the same on every rank. They live in the arena. */
dmc_status dmc_features_choose(const dmc_case *source, dmc_arena *arena, dmc_features *features,
                               dmc_error *error);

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
