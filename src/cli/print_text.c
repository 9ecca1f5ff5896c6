#include "base/amount.h"
#include "base/text.h"
#include "cli/display.h"
#include "cli/print.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { GUTTER = 2, MOST_DIGITS = 10, NUMBER_SIZE = 40, LINE_WIDTH = 100 };

static void format_number(const dmc_cell *cell, char *text)
{
    const double value = cell->number + 0.0; /* -0 + 0 is 0 */
    if (cell->kind == DMC_CELL_INTEGER) {
        snprintf(text, NUMBER_SIZE, "%.0f", value);
        return;
    }
    if (cell->resolution == 0 || !isfinite(value)) {
        snprintf(text, NUMBER_SIZE, "%.6g", value);
        return;
    }
    const int decimals = 1 - (int)floor(log10(cell->resolution));
    const int digits = value == 0 ? 0 : decimals + 1 + (int)floor(log10(fabs(value)));
    if (digits > MOST_DIGITS || decimals > 7 || fabs(value) >= 1e12)
        snprintf(text, NUMBER_SIZE, "%.*g", digits < 1 ? 1 : (digits > 8 ? 8 : digits), value);
    else
        snprintf(text, NUMBER_SIZE, "%.*f", decimals > 0 ? decimals : 0, value);
    if (text[0] == '-' && !text[strspn(text, "-0.")])
        memmove(text, text + 1, strlen(text));
}

/* Rows -2 and -1 are the names and the units. `number` is room for the text, if it needs any. */
static const char *text_at(const dmc_table *table, int row, int column, char *number)
{
    if (row < 0)
        return row == -2 ? table->columns[column].name : table->columns[column].units;
    const dmc_cell *cell = dmc_table_cell(table, row, column);
    if (cell->kind == DMC_CELL_BLANK)
        return "-";
    if (cell->kind == DMC_CELL_TEXT)
        return cell->text;
    format_number(cell, number);
    return number;
}

static int width_of(const char *text)
{
    int characters = 0;
    for (; *text; text++)
        characters += (*text & 0xc0) != 0x80;
    return characters;
}

typedef struct layout {
    int width[DMC_MAX_COLUMNS];
    bool words[DMC_MAX_COLUMNS]; /* flush left; numbers are flush right */
    bool has_units;
} layout;

static bool shows(const dmc_table *table, int row, bool whole)
{
    return whole || row < 0 || !dmc_table_cell(table, row, table->column_count - 1)->for_scripts;
}

static layout lay_out(const dmc_table *table, bool whole)
{
    layout columns = {0};
    for (int column = 0; column < table->column_count; column++) {
        bool texts = false, numbers = false;
        for (int row = -2; row < dmc_table_rows(table); row++) {
            if (!shows(table, row, whole))
                continue;
            char number[NUMBER_SIZE];
            const int width = width_of(text_at(table, row, column, number));
            if (width > columns.width[column])
                columns.width[column] = width;
            texts |= row >= 0 && dmc_table_cell(table, row, column)->kind == DMC_CELL_TEXT;
            numbers |= row >= 0 && dmc_table_cell(table, row, column)->kind >= DMC_CELL_NUMBER;
        }
        columns.words[column] = texts && !numbers;
        columns.has_units |= *table->columns[column].units != '\0';
    }
    return columns;
}

static void print_row(const dmc_table *table, const layout *columns, int row)
{
    int spaces = 0; /* held back, so that no line ends with any */
    for (int column = 0; column < table->column_count; column++) {
        char number[NUMBER_SIZE];
        const char *text = text_at(table, row, column, number);
        const int padding = columns->width[column] - width_of(text);
        spaces += GUTTER + (columns->words[column] ? 0 : padding);
        if (*text) {
            printf("%*s", spaces, "");
            cli_put_text(text, stdout);
            spaces = 0;
        }
        spaces += columns->words[column] ? padding : 0;
    }
    putchar('\n');
}

static void print_line(const char *text)
{
    cli_put_text(text, stdout);
    putchar('\n');
}

static void print_table(const dmc_table *table, bool whole)
{
    print_line(table->title);
    const layout columns = lay_out(table, whole);
    for (int row = -2; row < dmc_table_rows(table); row++)
        if (shows(table, row, whole) && (row != -1 || columns.has_units))
            print_row(table, &columns, row);
}

/* Broken between words, but not before a unit. `first` leads the first line, and as many spaces the
 * others. */
static void print_wrapped(dmc_arena *arena, const char *first, const char *text)
{
    const int indent = (int)strlen(first), room = LINE_WIDTH - indent;
    for (; *text; first = "") {
        int size = (int)strlen(text);
        for (int end = room; size > room && end > 0; end--)
            size = text[end] == ' ' && !isdigit((unsigned char)text[end - 1]) ? end : size;
        printf("%-*s", indent, first);
        print_line(dmc_text_format(arena, "%.*s", size, text));
        text += size + (text[size] == ' ');
    }
}

static void print_answer(const dmc_report *report, bool oilfield)
{
    static const char *const marks[DMC_LEVELS] = {"  ok     ", "  note   ", "  WATCH  ",
                                                  "  ALERT  "};
    const dmc_answer *answer = &report->answer;
    dmc_arena arena = {0};
    dmc_level level;
    const char *headline = dmc_answer_headline(answer, report->warnings, &arena, &level);
    if (headline) {
        print_wrapped(&arena, "", dmc_spell(&arena, headline, oilfield));
        print_wrapped(&arena, "", dmc_spell(&arena, answer->subject, oilfield));
        putchar('\n');
        for (const dmc_finding *f = answer->findings; f < answer->findings + answer->finding_count;
             f++)
            print_wrapped(
                &arena, marks[f->level],
                dmc_spell(&arena, dmc_text_format(&arena, "%s %s", f->lead, f->text), oilfield));
        if (answer->reading_count > 0)
            printf("\n%s\n", answer->readings_title);
        for (const dmc_reading *r = answer->readings; r < answer->readings + answer->reading_count;
             r++)
            printf("  %-21s%s\n", r->title, dmc_spell(&arena, r->value, oilfield));
        putchar('\n');
    }
    dmc_arena_free(&arena);
}

void cli_print_text(const cli_printout *printout)
{
    if (printout->only) {
        print_table(printout->only, true);
        return;
    }
    const dmc_report *report = printout->report;
    const char *gap = "";
    if (report->preamble)
        print_line(report->preamble);
    print_answer(report, printout->oilfield);
    for (const dmc_table *table = report->tables; table; table = table->next)
        if (cli_prints(printout, table, DMC_FOR_PEOPLE) && dmc_table_rows(table) > 0) {
            fputs(gap, stdout);
            print_table(table, false);
            gap = "\n";
        }
    if (report->notes || printout->results)
        fputs(gap, stdout);
    for (const dmc_line *note = report->notes; note; note = note->next)
        print_line(note->text);
    if (printout->results) {
        fputs("Results: ", stdout);
        print_line(printout->results);
    }
}
