/* CSV as in RFC 4180, and JSON as in RFC 8259. Numbers keep every bit. */
#include "cli/print.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void put_number(double value)
{
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    fputs(text, stdout);
}

/* A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. */
static void put_csv_text(const char *text)
{
    const bool formula = *text && strchr("=+-@\t\r", *text);
    const bool quoted = formula || strpbrk(text, ",;\"\r\n");
    fputs(formula ? "\"'" : (quoted ? "\"" : ""), stdout);
    for (; *text; text++) {
        if (*text == '"')
            putchar('"');
        putchar(*text);
    }
    fputs(quoted ? "\"" : "", stdout);
}

static int find_column(const dmc_table *table, const dmc_column *wanted)
{
    for (int j = 0; j < table->column_count; j++)
        if (strcmp(table->columns[j].name, wanted->name) == 0 &&
            strcmp(table->columns[j].units, wanted->units) == 0)
            return j;
    return -1;
}

/* The first of the printed tables to have this column: the one that brings it into the CSV. */
static const dmc_table *first_with(const cli_printout *printout, const dmc_column *column)
{
    const dmc_table *table = printout->report->tables;
    while (table &&
           !(cli_prints(printout, table, DMC_FOR_SCRIPTS) && find_column(table, column) >= 0))
        table = table->next;
    return table;
}

static void put_csv_field(const dmc_table *table, int row, const dmc_column *column)
{
    if (!table) {
        char heading[256];
        snprintf(heading, sizeof heading, *column->units ? "%s [%s]" : "%s%s", column->name,
                 column->units);
        put_csv_text(heading);
        return;
    }
    const int j = find_column(table, column);
    const dmc_cell *cell = j < 0 ? NULL : dmc_table_cell(table, row, j);
    if (cell && cell->kind == DMC_CELL_TEXT)
        put_csv_text(cell->text);
    else if (cell && cell->kind != DMC_CELL_BLANK)
        put_number(cell->number);
}

/* A row of `table`, or the heading if that is NULL. */
static void put_csv_row(const cli_printout *printout, const dmc_table *table, int row)
{
    const char *comma = "";
    if (!printout->only) {
        put_csv_text(table ? table->name : "table");
        comma = ",";
    }
    for (const dmc_table *owner = printout->report->tables; owner; owner = owner->next)
        for (int j = 0; j < owner->column_count; j++)
            if (first_with(printout, &owner->columns[j]) == owner) {
                fputs(comma, stdout);
                put_csv_field(table, row, &owner->columns[j]);
                comma = ",";
            }
    putchar('\n');
}

void cli_print_csv(const cli_printout *printout)
{
    if (printout->report->tables)
        put_csv_row(printout, NULL, 0);
    for (const dmc_table *table = printout->report->tables; table; table = table->next)
        if (cli_prints(printout, table, DMC_FOR_SCRIPTS))
            for (int row = 0; row < dmc_table_rows(table); row++)
                put_csv_row(printout, table, row);
}

/* Bytes in the well-formed UTF-8 character at `c`, or 0: a file's name can be any bytes. */
static int character_size(const unsigned char *c)
{
    if (*c < 0x80)
        return 1;
    const int size = *c < 0xc2 || *c > 0xf4 ? 0 : 2 + (*c >= 0xe0) + (*c >= 0xf0);
    for (int i = 1; i < size; i++)
        if ((c[i] & 0xc0) != 0x80)
            return 0;
    const bool too_long = (*c == 0xe0 && c[1] < 0xa0) || (*c == 0xf0 && c[1] < 0x90);
    const bool no_character = (*c == 0xed && c[1] >= 0xa0) || (*c == 0xf4 && c[1] >= 0x90);
    return too_long || no_character ? 0 : size;
}

static void put_json_text(const char *before, const char *text, const char *after)
{
    printf("%s\"", before);
    for (const unsigned char *c = (const unsigned char *)text; *c;) {
        const int size = character_size(c);
        if (size == 0 || *c < ' ')
            printf("\\u%04x", size ? *c : 0xfffd);
        else
            printf("%s%.*s", *c == '"' || *c == '\\' ? "\\" : "", size, (const char *)c);
        c += size ? size : 1;
    }
    printf("\"%s", after);
}

static void put_json_row(const dmc_table *table, int row)
{
    for (int j = 0; j < table->column_count; j++) {
        const dmc_cell *cell = dmc_table_cell(table, row, j);
        put_json_text(j ? ", " : "{", table->columns[j].name, ": ");
        if (cell->kind == DMC_CELL_TEXT)
            put_json_text("", cell->text, "");
        else if (cell->kind != DMC_CELL_BLANK && isfinite(cell->number))
            put_number(cell->number);
        else
            fputs("null", stdout);
    }
    putchar('}');
}

static void put_json_table(const dmc_table *table)
{
    put_json_text("\n    ", table->name, ": {\n");
    put_json_text("      \"title\": ", table->title, ",\n      \"units\": {");
    const char *comma = "";
    for (const dmc_column *c = table->columns; c < table->columns + table->column_count; c++)
        if (*c->units) {
            put_json_text(comma, c->name, ": ");
            put_json_text("", c->units, "");
            comma = ", ";
        }
    fputs("},\n      \"rows\": [", stdout);
    for (int row = 0; row < dmc_table_rows(table); row++) {
        printf("%s\n        ", row ? "," : "");
        put_json_row(table, row);
    }
    fputs("\n      ]\n    }", stdout);
}

static void put_json_lines(const char *name, const dmc_line *lines)
{
    put_json_text("  ", name, ": [");
    for (const dmc_line *line = lines; line; line = line->next)
        put_json_text("\n    ", line->text, line->next ? "," : "\n  ");
    fputs("],\n", stdout);
}

void cli_print_json(const cli_printout *printout)
{
    put_json_text("{\n  \"version\": ", DMC_VERSION, ",\n");
    put_json_text("  \"command\": ", printout->command, ",\n");
    printf("  \"status\": %d,\n", (int)printout->status);
    if (printout->results)
        put_json_text("  \"results\": ", printout->results, ",\n");
    put_json_lines("warnings", printout->report->warnings);
    put_json_lines("notes", printout->report->notes);
    fputs("  \"tables\": {", stdout);
    const char *comma = "";
    for (const dmc_table *table = printout->report->tables; table; table = table->next)
        if (cli_prints(printout, table, DMC_FOR_SCRIPTS)) {
            fputs(comma, stdout);
            put_json_table(table);
            comma = ",";
        }
    puts("\n  }\n}");
}
