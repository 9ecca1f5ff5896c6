/* Tables as spreadsheets and scripts write them: with commas, semicolons, bars, tabs or blanks,
 * decimal commas, title rows, comments, totals, footers, and units in the header or under it. What
 * the columns mean is for base/binder.h. */
#ifndef DMC_BASE_CSV_H
#define DMC_BASE_CSV_H

#include "base/rows.h"

typedef struct dmc_csv_column {
    const char *title; /* as written */
    const char *unit;  /* from the row of units, or "" */
} dmc_csv_column;

typedef struct dmc_csv {
    const char *name;
    char separator;
    char mark; /* decimal mark, or 0 if no cell shows it */
    int column_count, row_count, header_line;
    const char *left_out[3]; /* a warning for each kind of row that was left out, or NULL */
    dmc_csv_column *columns;
    dmc_csv_row *rows; /* at least one, and none is empty */
} dmc_csv;

typedef enum dmc_likeness { DMC_UNKNOWN, DMC_NEAR, DMC_EXACT } dmc_likeness;

/* How well a reader knows a title. */
typedef struct dmc_csv_wanted {
    dmc_likeness (*knows)(const void *context, const char *title);
    const void *context;
} dmc_csv_wanted;

/* Reads decoded text into `arena`. The header is the row that has most of the titles `wanted`;
 * failing that, the last row before the numbers. A single column needs no header. Of a long table
 * only the wanted columns are kept. `name` is for messages. */
dmc_status dmc_csv_read(dmc_arena *arena, const char *name, const char *text, dmc_csv_wanted wanted,
                        dmc_csv *table, dmc_error *error);

/* For a reader that judges each row itself: the rows are all that stand under the header, comments
 * and footers too, and may be none. Without a header, `column_count` is 0. */
dmc_status dmc_csv_scan(dmc_arena *arena, const char *name, const char *text, dmc_csv_wanted wanted,
                        dmc_csv *table, dmc_error *error);

/* Refuses a row that is wider than the header, unless by a remark. */
dmc_status dmc_csv_check_width(const dmc_csv *table, const dmc_csv_row *row, dmc_error *error);

/* Whether the cell is such as 1.200 in a file with semicolons that does not show its decimal mark.
 * It is read as 1.2, but such files mostly come from countries where it means 1200. */
bool dmc_csv_may_be_thousands(const dmc_csv *table, const char *cell);

#endif
