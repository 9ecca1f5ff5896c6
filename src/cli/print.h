/* A report on standard output, for people or for scripts. */
#ifndef DMC_CLI_PRINT_H
#define DMC_CLI_PRINT_H

#include "base/report.h"

typedef struct cli_printout {
    const dmc_report *report;
    const dmc_table *only; /* the one table to print, or NULL for all */
    const char *command;
    const char *results; /* the file that was written, or NULL */
    dmc_status status;
    bool oilfield; /* the units of the answer; the tables have been converted */
} cli_printout;

static inline bool cli_prints(const cli_printout *printout, const dmc_table *table,
                              dmc_audience reader)
{
    return printout->only ? table == printout->only
                          : table->audience == DMC_FOR_ALL || table->audience == reader;
}

/* With the answer and the notes, unless one table was asked for. */
void cli_print_text(const cli_printout *printout);

/* One rectangle, without the notes. Several tables share it, told apart by a column `table`. */
void cli_print_csv(const cli_printout *printout);

/* One object, with the notes and warnings. */
void cli_print_json(const cli_printout *printout);

#endif
