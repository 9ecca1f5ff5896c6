/* A directional survey as people save it: a table of measured depth, inclination and azimuth in
 * CSV, plain columns, Petrel's .dev or LAS. */
#ifndef DMC_WELL_SURVEY_H
#define DMC_WELL_SURVEY_H

#include "base/binder.h"

typedef struct dmc_station {
    double depth, inclination, azimuth; /* m, rad */
} dmc_station;

typedef struct dmc_survey {
    int count;                   /* at least 2 */
    const dmc_station *stations; /* from depth 0, strictly deeper; no two face opposite ways */
    bool guessed;                /* the unit of the depths is `unit_guess` */
    dmc_bound table;             /* with the warnings */
} dmc_survey;

/* Reads decoded text; the result lives in `arena`, and `name` is for messages.
 *
 * `depth_unit` is the value of well.survey_unit, or NULL. It serves a file that names no unit, and
 * one that names another is refused. Without either, the unit is what the file's doglegs or length
 * prove, or else `unit_guess` metres, with a warning. */
dmc_status dmc_survey_read(dmc_arena *arena, const char *name, const char *text,
                           const char *depth_unit, double unit_guess, dmc_survey *survey,
                           dmc_error *error);

#endif
