/* Cuts the text of a table into rows of cells. */
#ifndef DMC_BASE_ROWS_H
#define DMC_BASE_ROWS_H

#include "base/memory.h"

enum { DMC_MAX_CSV_ROWS = 3000000, DMC_MAX_CSV_COLUMNS = 1000 };

typedef struct dmc_csv_row {
    char *cells; /* one string after another */
    int count, line;
    bool comment;   /* it started with "# ", which is not in its first cell */
    bool after_gap; /* an empty row or a ruled line stands above it */
} dmc_csv_row;

typedef struct dmc_rows {
    dmc_csv_row *at;
    int count;
} dmc_rows;

/* The separator that a line sep=; gives, or else the one that most lines have. */
char dmc_rows_separator(const char *text);

/* The columns of a long table that nobody will read. */
typedef struct dmc_skipped {
    int from_line;
    bool columns[DMC_MAX_CSV_COLUMNS];
} dmc_skipped;

/* Leaves out empty rows and ruled lines, and leaves empty the cells that are `skipped`, which may
 * be NULL. A space as `separator` stands for any run of spaces and tabs. After a failure, `rows`
 * holds those above the fault. `name` is for messages. */
dmc_status dmc_rows_split(dmc_arena *arena, const char *name, const char *text, char separator,
                          const dmc_skipped *skipped, dmc_rows *rows, dmc_error *error);

/* Trimmed and unquoted; "" beyond the end of the row. */
const char *dmc_csv_cell(const dmc_csv_row *row, int column);

/* How many cells are numbers, with or without a unit. */
int dmc_row_numbers(const dmc_csv_row *row);

/* Whether the cell is empty or says that it has no value, as -, N/A, NaN and -999.25 do. */
bool dmc_cell_is_blank(const char *cell);

#endif
