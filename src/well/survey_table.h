/* The first stage of reading a survey: its numbers as they stand, and the units that it names. */
#ifndef DMC_WELL_SURVEY_TABLE_H
#define DMC_WELL_SURVEY_TABLE_H

#include "well/survey.h"

/* The last two are optional, and serve only to prove units. */
enum { DMC_MD, DMC_INC, DMC_AZI, DMC_TVD, DMC_DLS, DMC_SURVEY_COLUMNS };

typedef struct dmc_survey_row {
    double values[DMC_SURVEY_COLUMNS]; /* in the file's units; NAN if missing */
    int line;
} dmc_survey_row;

/* Starts with its first four members set. */
typedef struct dmc_survey_table {
    const char *name;
    dmc_arena *arena; /* of the warnings */
    dmc_survey *survey;
    dmc_error *error;
    int count; /* at least 1 */
    dmc_survey_row *rows;
    /* In m or rad, or 0 if the file names none. For DMC_DLS, the length that it is taken over. */
    double units[DMC_SURVEY_COLUMNS];
} dmc_survey_table;

/* The rows live in `scratch`. */
dmc_status dmc_survey_table_read(dmc_arena *scratch, const char *text, dmc_survey_table *table);

/* `line` is 0 for the file as a whole. */
void dmc_survey_warn(const dmc_survey_table *table, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
