#include "base/rows.h"

#include "base/number.h"
#include "base/text.h"
#include "base/units.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LINES_LOOKED_AT = 1000 };

const char *dmc_csv_cell(const dmc_csv_row *row, int column)
{
    if (column >= row->count)
        return "";
    const char *cell = row->cells;
    for (int i = 0; i < column; i++)
        cell += strlen(cell) + 1;
    return cell;
}

int dmc_row_numbers(const dmc_csv_row *row)
{
    int count = 0;
    const char *cell = row->cells;
    for (int i = 0; i < row->count; i++, cell += strlen(cell) + 1)
        count += dmc_is_quantity(cell);
    return count;
}

/* Loggers write -999.25, -9999 or -999.99, and a spreadsheet may round that. */
static bool is_null(const char *cell)
{
    long double number;
    dmc_error ignored;
    if (!dmc_text_starts(cell, "-9") ||
        dmc_number_read(cell, strchr(cell, '.') ? '.' : ',', &number, &cell, &ignored) != DMC_OK ||
        *cell)
        return false;
    const double whole = floor((double)-number), thousandths = 1000 * ((double)-number - whole);
    static const double endings[] = {0, 200, 250, 300, 900, 990, 999};
    bool null = false;
    for (int i = 0; i < DMC_COUNT(endings); i++)
        null |= fabs(thousandths - endings[i]) < 1e-6;
    return null && (whole == 999 || whole == 9999 || whole == 99999 || whole == 999999);
}

bool dmc_cell_is_blank(const char *cell)
{
    static const char *const words[] = {"n/a", "n.a.", "na",   "#n/a", "nan", "-nan",
                                        "nat", "null", "none", "nil",  "–",   "—"};
    if (isdigit((unsigned char)*cell))
        return false;
    for (int i = 0; i < DMC_COUNT(words); i++)
        if (strcasecmp(cell, words[i]) == 0)
            return true;
    return !cell[strspn(cell, "-")] || is_null(cell);
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

/* How many of the first lines have `separator` outside quotes and after some text. */
static int lines_with(const char *text, char separator)
{
    int count = 0;
    for (int line = 0; *text && line < LINES_LOOKED_AT; line++, text = next_line(text)) {
        const char *at = text + strspn(text, " \t");
        if (*at == '#')
            continue;
        for (bool quoted = false; *at && *at != '\n' && (quoted || *at != separator); at++)
            quoted =
                *at == '"' ? !quoted && (at == text || !isalnum((unsigned char)at[-1])) : quoted;
        count += *at == separator && (separator != '\t' || !strchr("\n", at[strspn(at, " \t")]));
    }
    return count;
}

/* Commas come last, as they may be decimal commas or part of a title. */
char dmc_rows_separator(const char *text)
{
    if (strncasecmp(text, "sep=", 4) == 0 && text[4] && strchr(",;|\t", text[4]))
        return text[4];
    const int with_commas = lines_with(text, ',');
    for (const char *separator = ";|\t"; *separator; separator++)
        if (2 * lines_with(text, *separator) > with_commas)
            return *separator;
    return ',';
}

typedef struct splitter {
    const char *from;
    char *to;
    char separator;
    int line;
    const dmc_skipped *skipped;
} splitter;

/* Where the quoted start of a cell ends, or NULL. In prose, a quote need not be closed. */
static const char *pass_quote(const char *start, bool prose)
{
    const char *end = *start == '"' ? dmc_text_closing_quote(start) : start;
    return prose && (!end || memchr(start, '\n', end - start)) ? start : end;
}

/* Copies one cell, and stops at what ends it. False if a quote is left open. */
static bool split_cell(splitter *split, bool comment, bool skipped)
{
    const bool by_blanks = split->separator == ' ';
    const char *start = split->from + strspn(split->from, split->separator == '\t' ? " " : " \t");
    const char *end = pass_quote(start, comment || by_blanks);
    if (!end)
        return false;
    end += strcspn(end, (char[]){'\n', split->separator, by_blanks ? '\t' : '\0', '\0'});
    char *cell = split->to;
    for (const char *at = start; at < end; at++) {
        split->line += *at == '\n';
        *split->to = (char)(*at == '\n' ? ' ' : *at);
        split->to += !skipped;
    }
    *split->to = '\0';
    const char *content = skipped ? cell : dmc_text_unquote(cell);
    const size_t size = strlen(content) + 1;
    memmove(cell, content, size);
    split->to = cell + size;
    split->from = end;
    return true;
}

/* Empty cells at the end do not count, and a ruled line has none. */
static bool split_row(splitter *split, dmc_csv_row *row)
{
    const char *text = split->from;
    /* "#,length" heads a column of numbers, and "#N/A" is a value that went wrong. */
    *row = (dmc_csv_row){.cells = split->to,
                         .line = split->line,
                         .comment = dmc_text_starts(text, "# ") || dmc_text_starts(text, "#\n")};
    const size_t ruled = strspn(text, "-=_*+#:,;| \t");
    if (strchr("\n", text[ruled]) &&
        (memmem(text, ruled, "---", 3) || memmem(text, ruled, "===", 3)))
        return true;
    split->from += row->comment;
    for (int count = 1;; count++) {
        const char *cell = split->to;
        if (!split_cell(split, row->comment,
                        split->skipped && row->line >= split->skipped->from_line &&
                            count <= DMC_MAX_CSV_COLUMNS && split->skipped->columns[count - 1]))
            return false;
        row->count = *cell ? count : row->count;
        if (!*split->from || *split->from == '\n')
            return true;
        split->from++;
    }
}

static dmc_status split_all(splitter *split, const char *name, dmc_rows *rows, dmc_error *error)
{
    for (bool gap = false; *split->from; split->from = next_line(split->from), split->line++) {
        dmc_csv_row *row = &rows->at[rows->count];
        if (!split_row(split, row))
            return dmc_fail(error, DMC_BAD_INPUT, "%s:%d: a quote is not closed", name, row->line);
        if (row->count > DMC_MAX_CSV_COLUMNS && !row->comment)
            return dmc_fail(error, DMC_BAD_INPUT, "%s:%d: more than the limit of %d columns", name,
                            row->line, DMC_MAX_CSV_COLUMNS);
        row->after_gap = gap;
        gap = row->count == 0 || row->count > DMC_MAX_CSV_COLUMNS;
        rows->count += !gap;
    }
    return DMC_OK;
}

dmc_status dmc_rows_split(dmc_arena *arena, const char *name, const char *text, char separator,
                          const dmc_skipped *skipped, dmc_rows *rows, dmc_error *error)
{
    *rows = (dmc_rows){0};
    size_t lines = 0;
    for (const char *at = text; *at; at = next_line(at))
        lines++;
    if (lines > DMC_MAX_CSV_ROWS)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s has more than the limit of %d lines; export a part", name,
                        DMC_MAX_CSV_ROWS);
    /* Unlike the arena's, this memory costs nothing where it is not written. */
    char *room = malloc(strlen(text) + 2);
    splitter split = {text, room, separator, 1, skipped};
    rows->at = DMC_NEW(arena, dmc_csv_row, lines + 1);
    const dmc_status status = room && rows->at ? split_all(&split, name, rows, error) : DMC_FAILED;
    char *cells = room && rows->at ? DMC_NEW(arena, char, split.to - room + 1) : NULL;
    if (cells)
        memcpy(cells, room, (size_t)(split.to - room));
    rows->count = cells ? rows->count : 0;
    for (int i = 0; i < rows->count; i++)
        rows->at[i].cells = cells + (rows->at[i].cells - room);
    free(room);
    return cells ? status : dmc_fail(error, DMC_FAILED, "not enough memory for %s", name);
}
