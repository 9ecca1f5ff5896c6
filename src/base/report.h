/* What a command has to say: tables, notes and warnings, kept apart from how they are printed.
 *
 * Every call copies its text, and does nothing if its report or table is NULL. If memory runs out
 * the report's arena records it, so that only its owner has to check. */
#ifndef DMC_BASE_REPORT_H
#define DMC_BASE_REPORT_H

#include "base/memory.h"

#include <stdint.h>

#define DMC_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))

enum { DMC_MAX_COLUMNS = 48 };

typedef enum dmc_cell_kind {
    DMC_CELL_BLANK,
    DMC_CELL_TEXT,
    DMC_CELL_NUMBER,
    DMC_CELL_INTEGER
} dmc_cell_kind;

typedef struct dmc_cell {
    dmc_cell_kind kind;
    const char *text;
    double number;
    double resolution; /* a reader needs no digit much below this; 0 for six significant digits */
} dmc_cell;

typedef struct dmc_column {
    const char *name;  /* snake_case: scripts depend on it */
    const char *units; /* "" for none, or if a column `units` gives them row by row */
} dmc_column;

typedef struct dmc_table {
    const char *name;  /* snake_case: scripts depend on it */
    const char *title; /* for people */
    bool scripts_only; /* too long to read: left out of the text, kept in CSV and JSON */
    int column_count;
    dmc_column columns[DMC_MAX_COLUMNS];
    int cell_count, capacity;
    dmc_cell *cells; /* row after row; the first cell of a row names it */
    struct dmc_report *report;
    struct dmc_table *next;
} dmc_table;

typedef struct dmc_line {
    const char *text;
    struct dmc_line *next;
} dmc_line;

/* Starts as {0}; release it with dmc_arena_free(&report->arena). */
struct dmc_report {
    dmc_arena arena;
    dmc_table *tables;
    dmc_line *notes, *warnings;
};

/* Appends a table, which the report owns. Add all of its columns, then its cells row by row. */
dmc_table *dmc_report_table(struct dmc_report *report, const char *name, const char *title, ...)
    DMC_PRINTF(3);
void dmc_table_column(dmc_table *table, const char *name, const char *units);
void dmc_table_for_scripts(dmc_table *table);

void dmc_table_text(dmc_table *table, const char *format, ...) DMC_PRINTF(2);
void dmc_table_integer(dmc_table *table, int64_t value);
void dmc_table_blank(dmc_table *table);
/* NaN makes a blank. */
void dmc_table_number(dmc_table *table, double value);
/* As text it is rounded at the second digit of `uncertainty`; CSV and JSON keep every digit. */
void dmc_table_estimate(dmc_table *table, double value, double uncertainty);

/* A table with the columns quantity, value and units, and one of its rows. */
dmc_table *dmc_report_quantities(struct dmc_report *report, const char *name, const char *title);
void dmc_table_quantity(dmc_table *table, const char *name, double value, const char *units);

/* A sentence or two on one line, printed after the tables. */
void dmc_report_note(struct dmc_report *report, const char *format, ...) DMC_PRINTF(2);

/* Keeps a warning; false if it was there already. Commands use dmc_job_warn, which calls this. */
bool dmc_report_warning(struct dmc_report *report, const char *text);

/* The warnings so far, one a line, owned by the report. Never NULL. */
const char *dmc_report_warning_lines(struct dmc_report *report);

#endif
