/* A table as a rig's data system exports it: its own names for the channels, clock times, gaps and
 * null values. */
#ifndef DMC_WELL_RIG_TABLE_H
#define DMC_WELL_RIG_TABLE_H

#include "case/loader.h"
#include "well/operations.h"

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
    DMC_RIG_DATE,
    DMC_RIG_HOLE_DEPTH,
    DMC_RIG_BLOCK,
    DMC_RIG_FLOW,
    DMC_RIG_PRESSURE,
    DMC_RIG_MUD,
    DMC_RIG_COLUMNS,
    DMC_RIG_ROLES = DMC_RIG_COLUMNS + 2 * (DMC_OPERATIONS - DMC_PULL)
};

/* The further roles: the DMC_RIG_HOOK_LOAD or DMC_RIG_TORQUE of one operation, as "Pick-up (kN)".
 */
static inline int dmc_rig_load_role(int kind, int column)
{
    return DMC_RIG_COLUMNS + 2 * (kind - DMC_PULL) + (column == DMC_RIG_TORQUE);
}

/* Each has a column's own name, and for numbers its units and range. Its `choices` are the titles
 * of its role. */
extern const dmc_key dmc_rig_columns[DMC_RIG_COLUMNS];

/* The one that goes by that name, or -1. */
int dmc_rig_column_named(const char *name);

typedef struct dmc_rig_table {
    dmc_loader *loader;
    const dmc_entry *entry;
    dmc_bound file;
    dmc_role roles[DMC_RIG_ROLES];
    const char *naming; /* the key that names its unusual columns */
} dmc_rig_table;

/* Opens the file that `key` names. calibrate.columns, or for a log track.columns, goes before the
 * usual names. The table must not move, and is closed with dmc_loader_close_table. */
dmc_status dmc_rig_open(dmc_loader *loader, const char *key, dmc_rig_table *table);

static inline bool dmc_rig_has(const dmc_rig_table *table, int column)
{
    return dmc_bound_has(&table->file, column);
}

/* Marks a column as used. Refuses a table that lacks it or has two, and says how to name it. */
dmc_status dmc_rig_use(dmc_rig_table *table, int column);

/* The kind of operation that a word names, as a title of its loads would; or DMC_OWN_OPERATION. */
int dmc_rig_operation(const dmc_rig_table *table, const char *word);

/* Warns if the table lacks the column, but has one whose title or unit suggests it. */
void dmc_rig_warn_of_suspect(dmc_rig_table *table, int column);

/* Whether its title or its cells name a unit. If not, warns that it is not used. */
bool dmc_rig_has_unit(dmc_rig_table *table, int column);

/* A value for each row in `arena`, NaN where there is none. The times are as dmc_clock_read gives
 * them, and are read first. */
dmc_status dmc_rig_read(dmc_rig_table *table, int column, dmc_arena *arena, double **values);

#endif
