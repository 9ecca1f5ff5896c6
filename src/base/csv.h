/* Tables as spreadsheets and scripts write them: with commas, semicolons, bars or tabs, decimal
 * commas, title rows, comments, rows of totals, and units in the header or in a row under it. */
#ifndef DMC_BASE_CSV_H
#define DMC_BASE_CSV_H

#include "base/memory.h"
#include "base/units.h"

enum { DMC_MAX_CSV_ROWS = 2000000, DMC_MAX_CSV_COLUMNS = 1000 };

typedef struct dmc_csv_row {
    const char *cells; /* one string after another */
    int count, line;
} dmc_csv_row;

typedef struct dmc_csv_column {
    const char *title; /* as written */
    const char *name;  /* as dmc_text_name gives it, without a unit in brackets */
    const char *unit;  /* from brackets or the row of units, or "" */
} dmc_csv_column;

typedef struct dmc_csv {
    const char *name;
    char mark; /* decimal mark, or 0 if no cell shows it */
    int column_count, row_count, header_line;
    int summary_line; /* the first row that was left out as a total or a mean, or 0 */
    dmc_csv_column *columns;
    dmc_csv_row *rows; /* at least one, and none is empty */
} dmc_csv;

/* Reads decoded text into `arena`. The header is the row that has most of the names `wanted`, a
 * list that ends with NULL; failing that, the last row before the numbers. A single column needs
 * no header. `name` is for messages. */
dmc_status dmc_csv_read(dmc_arena *arena, const char *name, const char *text,
                        const char *const *wanted, dmc_csv *table, dmc_error *error);

/* Trimmed and unquoted; "" beyond the end of the row. */
const char *dmc_csv_cell(const dmc_csv_row *row, int column);

/* The first column from `start` on that has this name, alone or followed by a unit; or -1. A dot
 * and an underscore count as the same. */
int dmc_csv_find(const dmc_csv *table, const char *name, int start);

/* How to read the cells of a column. The last word of a title such as length_ft is its unit if it
 * has the dimension of `measure`. */
dmc_notation dmc_csv_notation(const dmc_csv *table, int column, const dmc_measure *measure);

#endif
