/* The features of a record that a calibration matches. */
#ifndef DMC_ANALYSIS_FEATURES_H
#define DMC_ANALYSIS_FEATURES_H

#include "case/case.h"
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

/* A window's feature in a segment of its signal. */
double dmc_feature_in(const dmc_feature *feature, dmc_segment segment);

#endif
