/* The first stage of reading a survey: its numbers as they stand, and the units that it names. */
#ifndef DMC_WELL_SURVEY_TABLE_H
#define DMC_WELL_SURVEY_TABLE_H

#include "well/survey.h"

/* The last two are optional, and serve only to check the others and to prove units. */
enum { DMC_MD, DMC_INC, DMC_AZI, DMC_TVD, DMC_DLS, DMC_SURVEY_COLUMNS };

typedef struct dmc_survey_row {
    double values[DMC_SURVEY_COLUMNS]; /* in the file's units; NAN if missing */
    int line;
} dmc_survey_row;

typedef struct dmc_survey_table {
    dmc_bound *file;
    int count; /* at least 1 */
    dmc_survey_row *rows;
    /* In m or rad, or 0 if the file names none. For DMC_DLS, the length that it is taken over. */
    double units[DMC_SURVEY_COLUMNS];
    bool dips; /* its inclinations are from the horizontal, as its title says */
} dmc_survey_table;

/* `table->file` starts with its arena and its error. */
dmc_status dmc_survey_table_read(const char *name, const char *text, dmc_survey_table *table);

#endif
