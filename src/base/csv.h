/* Tables as spreadsheets and scripts write them: with commas, semicolons, bars, tabs or blanks,
 * decimal commas, title rows, comments, totals, footers, and units in the header or under it. */
#ifndef DMC_BASE_CSV_H
#define DMC_BASE_CSV_H

#include "base/rows.h"
#include "base/units.h"

typedef struct dmc_csv_column {
    const char *title; /* as written */
    const char *name;  /* as dmc_text_name gives it, without a unit in brackets */
    const char *unit;  /* from brackets or the row of units, or "" */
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

/* Reads decoded text into `arena`. The header is the row that has most of the names `wanted`, a
 * list that ends with NULL; failing that, the last row before the numbers. A single column needs
 * no header. `name` is for messages. */
dmc_status dmc_csv_read(dmc_arena *arena, const char *name, const char *text,
                        const char *const *wanted, dmc_csv *table, dmc_error *error);

/* For a reader that judges each row itself: the rows are all that stand under the header, comments
 * and footers too, and may be none. Unless two of the names are found there is no header, and
 * `column_count` is 0. */
dmc_status dmc_csv_scan(dmc_arena *arena, const char *name, const char *text,
                        const char *const *wanted, dmc_csv *table, dmc_error *error);

/* Refuses a row that is wider than the header. */
dmc_status dmc_csv_check_width(const dmc_csv *table, const dmc_csv_row *row, dmc_error *error);

/* The first column from `start` on that has this name, alone or followed by a unit; or -1. A dot
 * and an underscore count as the same, and a final * stands for any ending. */
int dmc_csv_find(const dmc_csv *table, const char *name, int start);

/* How to read the cells of a column. The last word of a title such as length_ft is its unit if it
 * has the dimension of `measure`. */
dmc_notation dmc_csv_notation(const dmc_csv *table, int column, const dmc_measure *measure);

/* Whether the cell is such as 1.200 in a file with semicolons that does not show its decimal mark.
 * It is read as 1.2, but such files mostly come from countries where it means 1200. */
bool dmc_csv_may_be_thousands(const dmc_csv *table, const char *cell);

#endif
