/* A table as a rig's data system exports it: its own names for the channels, clock times, gaps and
 * null values. */
#ifndef DMC_WELL_RIG_TABLE_H
#define DMC_WELL_RIG_TABLE_H

#include "case/loader.h"

enum {
    DMC_RIG_TIME,
    DMC_RIG_SPIN,
    DMC_RIG_FEED,
    DMC_RIG_TORQUE,
    DMC_RIG_HOOK_LOAD,
    DMC_RIG_BIT_SPIN,
    DMC_RIG_ROP,
    DMC_RIG_WEIGHT,
    DMC_RIG_DEPTH,
    DMC_RIG_TRIP_SPEED,
    DMC_RIG_OPERATION,
    DMC_RIG_FEATURE,
    DMC_RIG_CHANNEL,
    DMC_RIG_FROM,
    DMC_RIG_TO,
    DMC_RIG_VALUE,
    DMC_RIG_COLUMNS
};

/* Each has a column's own name, and for numbers its units and range. Its `choices` are the other
 * names that it goes by. */
extern const dmc_key dmc_rig_columns[DMC_RIG_COLUMNS];

/* The one that goes by that name, or -1. */
int dmc_rig_column_named(const char *name);

typedef struct dmc_rig_table {
    dmc_loader *loader;
    const dmc_entry *entry;
    dmc_csv csv;
    int column[DMC_RIG_COLUMNS]; /* of each in the file, or -1 */
} dmc_rig_table;

/* Opens the file that `key` names. calibrate.columns goes before the usual names. */
dmc_status dmc_rig_open(dmc_loader *loader, const char *key, dmc_rig_table *table);

/* Refuses a table that lacks a column, and says how to name it. */
dmc_status dmc_rig_require(const dmc_rig_table *table, int column);

/* A value for each row, NaN where there is none, which lives in the case. Times must not go
 * backward. They are counted from the first row, unless they are numbers that start near zero. */
dmc_status dmc_rig_read(const dmc_rig_table *table, int column, double **values);

#endif
