/* What the stages of reading calibrate.record share. */
#ifndef DMC_WELL_RIG_READING_H
#define DMC_WELL_RIG_READING_H

#include "base/checksum.h"
#include "case/measured.h"
#include "well/input.h"
#include "well/rig_table.h"

typedef struct dmc_rig_reading {
    dmc_rig_table table;
    dmc_loader *loader;
    const dmc_input *input;
    dmc_measured *measured;
    dmc_feature *features;
    bool matched[DMC_RIG_COLUMNS];
    uint32_t checksum; /* stored work knows the record by it, so its order never changes */
} dmc_rig_reading;

/* A column that lives in the case, and a cell as dmc_text_name gives it. Both count
 * in the checksum. */
dmc_status dmc_rig_numbers(dmc_rig_reading *in, int column, double **values);
const char *dmc_rig_word(dmc_rig_reading *in, int row, int column);

#define dmc_rig_refuse_row(in, row, remedy)                                                        \
    dmc_refuse((in)->loader, (in)->table.entry, "%s:%d: %s", (in)->table.file.csv.name,            \
               (in)->table.file.csv.rows[row].line, remedy)

/* rig_record.c. Whether it is a record over time, and not one of steady points. */
bool dmc_rig_is_over_time(const dmc_rig_table *table);

/* rig_points.c. Whether it has a column of loads for each operation; and its steady points. */
bool dmc_rig_is_wide(const dmc_rig_table *table);
dmc_status dmc_read_points(dmc_rig_reading *in);

/* passages.c. Plans the motions that the windows or the features need, and for a long record
 * without any chooses the windows. `times` are those of the rows, or NULL for features. */
dmc_status dmc_plan_passages(dmc_rig_reading *in, const double *times);

#endif
