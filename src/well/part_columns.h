/* The columns of a list of parts, by the titles that people give them. */
#ifndef DMC_WELL_PART_COLUMNS_H
#define DMC_WELL_PART_COLUMNS_H

#include "base/csv.h"

typedef enum dmc_part_column {
    DMC_PART_LENGTH,
    DMC_PART_OD,
    DMC_PART_ID,
    DMC_PART_DENSITY,
    DMC_PART_MODULUS,
    DMC_PART_POISSON,
    DMC_PART_BLADE_OD,
    DMC_PART_JOINT_OD,
    DMC_PART_SPACING,
    DMC_PART_WEIGHT,
    DMC_PART_KEYS, /* those above are keys of a part */
    DMC_PART_NAME = DMC_PART_KEYS,
    DMC_PART_JOINTS,
    DMC_PART_JOINT_LENGTH,
    DMC_PART_CUMULATIVE,
    DMC_PART_MAX_OD,
    DMC_PART_COLUMNS
} dmc_part_column;

/* The key of a part that the column gives, or else its usual title. */
const char *dmc_part_column_name(dmc_part_column column);
const dmc_measure *dmc_part_column_measure(dmc_part_column column);

/* Every title, as dmc_csv_read wants them. */
typedef struct dmc_part_titles {
    const char *all[16 * DMC_PART_COLUMNS];
} dmc_part_titles;

dmc_part_titles dmc_part_column_titles(void);

/* Sets the place of each column in the table, or -1, and `*unused` to a list of the others. */
dmc_status dmc_part_columns_find(dmc_arena *arena, const dmc_csv *table,
                                 int places[DMC_PART_COLUMNS], const char **unused,
                                 dmc_error *error);

#endif
