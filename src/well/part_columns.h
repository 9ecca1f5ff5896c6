/* The columns of a list of parts, by the titles that people give them. */
#ifndef DMC_WELL_PART_COLUMNS_H
#define DMC_WELL_PART_COLUMNS_H

#include "base/binder.h"

/* The roles that the reader looks into. The other keys of a part follow them. */
typedef enum dmc_part_column {
    DMC_PART_LENGTH,
    DMC_PART_OD,
    DMC_PART_ID,
    DMC_PART_DENSITY,
    DMC_PART_BLADE_OD,
    DMC_PART_JOINT_OD,
    DMC_PART_SPACING,
    DMC_PART_WEIGHT,
    DMC_PART_NAME, /* these five are no keys */
    DMC_PART_JOINTS,
    DMC_PART_JOINT_LENGTH,
    DMC_PART_CUMULATIVE,
    DMC_PART_MAX_OD,
    DMC_PART_KIND,
    DMC_PART_OTHERS
} dmc_part_column;

/* A table that is ready for dmc_bind. */
dmc_bound dmc_part_table(dmc_arena *arena, dmc_error *error);

/* Marks the columns as used, refuses a table that lacks one, and warns of the others. */
dmc_status dmc_part_columns_use(dmc_bound *table);

#endif
