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
    const char *name;  /* as dmc_plain_name gives it; may be empty or repeated */
    const char *words; /* those of its name and of its kind */
    const dmc_csv_row *row;
    dmc_listed_value *values; /* one for each of the table's roles */
} dmc_listed_part;

typedef struct dmc_part_list {
    int count;
    dmc_listed_part *parts;
    bool reversed; /* the table starts at the bit */
} dmc_part_list;

/* `table` is a dmc_part_table that has been bound, and gets the warnings. `hole` is the diameter in
 * m from which on a bit is too wide to be a tube. The result lives with the table. */
dmc_status dmc_part_list_read(dmc_bound *table, double hole, dmc_part_list *list);

#endif
