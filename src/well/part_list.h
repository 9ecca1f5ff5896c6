/* A list of parts as a service company writes it, turned into the keys of each part from the top
 * of the string down. The values stay text, so that the case checks them like any other. */
#ifndef DMC_WELL_PART_LIST_H
#define DMC_WELL_PART_LIST_H

#include "well/part_columns.h"

typedef struct dmc_listed_value {
    const char *text; /* NULL if the row has none */
    dmc_notation notation;
    bool assumed; /* the row does not state it, so the case may */
} dmc_listed_value;

typedef struct dmc_listed_part {
    const char *name; /* as dmc_plain_name gives it; may be empty or repeated */
    const dmc_csv_row *row;
    dmc_listed_value values[DMC_PART_COLUMNS];
} dmc_listed_part;

typedef struct dmc_part_list {
    int count;
    dmc_listed_part *parts;
    bool reversed; /* the table starts at the bit */
    int warning_count;
    const char *warnings[12];
} dmc_part_list;

/* `hole` is the diameter in m from which on a bit is too wide to be a tube. The result lives in
 * `arena` and points into `table`. */
dmc_status dmc_part_list_read(dmc_arena *arena, const dmc_csv *table, double hole,
                              dmc_part_list *list, dmc_error *error);

#endif
