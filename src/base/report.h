/* What a command has to say: tables, notes and warnings, kept apart from how they are printed.
 *
 * Every call copies its text, and does nothing if its report or table is NULL. If memory runs out
 * the report's arena records it, so that only its owner has to check. */
#ifndef DMC_BASE_REPORT_H
#define DMC_BASE_REPORT_H

#include "base/amount.h"
#include "base/answer.h"

#include <stdint.h>

#define DMC_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))

enum { DMC_MAX_COLUMNS = 200 };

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
    bool for_scripts;  /* and with it the row that it ends */
} dmc_cell;

typedef struct dmc_column {
    const char *name;  /* snake_case: scripts depend on it */
    const char *units; /* "" for none, or if a column `units` gives them row by row */
    bool pure;         /* it has none, whatever that column says */
} dmc_column;

/* A table that is too long to read is for scripts; one that only rearranges another, for people. */
typedef enum dmc_audience { DMC_FOR_ALL, DMC_FOR_SCRIPTS, DMC_FOR_PEOPLE } dmc_audience;

typedef struct dmc_table {
    const char *name;  /* snake_case: scripts depend on it */
    const char *title; /* for people */
    dmc_audience audience;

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

/* Starts as zeros. Release its arena, or call dmc_report_free if it came from calloc. */
struct dmc_report {
    dmc_arena arena;
    const char *preamble; /* lines for people that come before the tables, or NULL */
    dmc_table *tables;
    dmc_line *notes, *warnings;
    dmc_answer answer;
};

/* Appends a table, which the report owns. Add all of its columns, then its cells row by row. */
dmc_table *dmc_report_table(struct dmc_report *report, const char *name, const char *title, ...)
    DMC_PRINTF(3);
void dmc_table_column(dmc_table *table, const char *name, const char *units);
void dmc_table_pure_column(dmc_table *table, const char *name);
/* Moves that table, and those after it, before the others. */
void dmc_report_lead_with(struct dmc_report *report, const char *name);
void dmc_table_for_scripts(dmc_table *table);
void dmc_table_for_people(dmc_table *table);
/* The row that was just completed is printed as text only if its table is asked for by name. */
void dmc_table_row_for_scripts(dmc_table *table);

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

void dmc_report_preamble(struct dmc_report *report, const char *text);

/* A sentence or two on one line, printed after the tables. A repeated note is kept once. */
void dmc_report_note(struct dmc_report *report, const char *format, ...) DMC_PRINTF(2);

/* Keeps a warning; false if it was there already. Commands use dmc_job_warn, which calls this. */
bool dmc_report_warning(struct dmc_report *report, const char *text);

/* The warnings so far, spelt, one a line, and owned by the report. Never NULL. */
const char *dmc_report_warning_lines(struct dmc_report *report, bool oilfield);

/* Spells all its text, once it is whole. For oilfield units it also converts the tables. */
void dmc_report_spell(struct dmc_report *report, bool oilfield);

/* The table of that name, or NULL. */
const dmc_table *dmc_report_find(const struct dmc_report *report, const char *name);

static inline int dmc_table_rows(const dmc_table *table)
{
    return table->column_count ? table->cell_count / table->column_count : 0;
}

static inline const dmc_cell *dmc_table_cell(const dmc_table *table, int row, int column)
{
    return &table->cells[row * table->column_count + column];
}

#endif
