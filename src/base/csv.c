#include "base/csv.h"

#include "base/encoding.h"
#include "base/number.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MOST_TITLE_ROWS = 100 };

const char *dmc_csv_cell(const dmc_csv_row *row, int column)
{
    if (column >= row->count)
        return "";
    const char *cell = row->cells;
    for (int i = 0; i < column; i++)
        cell += strlen(cell) + 1;
    return cell;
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
    for (int line = 0; *text && line < 10 * MOST_TITLE_ROWS; line++, text = next_line(text)) {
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
static char find_separator(const char *text)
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
} splitter;

/* Copies one cell, and stops at what ends it. False if a quote is left open. */
static bool split_cell(splitter *split)
{
    const char *start = split->from + strspn(split->from, split->separator == '\t' ? " " : " \t");
    const char *end = *start == '"' ? dmc_text_closing_quote(start) : start;
    if (!end)
        return false;
    end += strcspn(end, (char[]){'\n', split->separator, '\0'});
    char *cell = split->to;
    for (const char *at = start; at < end; at++) {
        split->line += *at == '\n';
        *split->to++ = (char)(*at == '\n' ? ' ' : *at);
    }
    *split->to = '\0';
    const char *content = dmc_text_unquote(cell);
    const size_t size = strlen(content) + 1;
    memmove(cell, content, size);
    split->to = cell + size;
    split->from = end;
    return true;
}

/* Empty cells at the end do not count. */
static bool split_row(splitter *split, dmc_csv_row *row)
{
    *row = (dmc_csv_row){.cells = split->to, .line = split->line};
    for (int count = 1;; count++) {
        const char *cell = split->to;
        if (!split_cell(split))
            return false;
        row->count = *cell ? count : row->count;
        if (!*split->from || *split->from == '\n')
            return true;
        split->from++;
    }
}

static dmc_status split_rows(dmc_arena *arena, const char *text, char separator, dmc_csv *table,
                             dmc_error *error)
{
    size_t lines = 0;
    for (const char *at = text; *at; at = next_line(at))
        lines++;
    if (lines > DMC_MAX_CSV_ROWS)
        return dmc_fail(error, DMC_BAD_INPUT, "%s has more than the limit of %d lines", table->name,
                        DMC_MAX_CSV_ROWS);
    splitter split = {text, DMC_NEW(arena, char, strlen(text) + 2), separator, 1};
    table->rows = DMC_NEW(arena, dmc_csv_row, lines + 1);
    table->row_count = 0;
    DMC_TRY(dmc_arena_check(arena, table->name, error));
    for (; *split.from; split.from = next_line(split.from), split.line++) {
        /* "#,length" heads a column of numbers, and "#N/A" is a value that went wrong. */
        if (dmc_text_starts(split.from, "# ") || dmc_text_starts(split.from, "#\n"))
            continue;
        dmc_csv_row *row = &table->rows[table->row_count];
        if (!split_row(&split, row))
            return dmc_fail(error, DMC_BAD_INPUT, "%s:%d: a quote is not closed", table->name,
                            row->line);
        if (row->count > DMC_MAX_CSV_COLUMNS)
            return dmc_fail(error, DMC_BAD_INPUT, "%s:%d: more than the limit of %d columns",
                            table->name, row->line, DMC_MAX_CSV_COLUMNS);
        table->row_count += row->count > 0;
    }
    return DMC_OK;
}

static bool is_number(const char *cell)
{
    char plain[200];
    long double value;
    const char *rest;
    dmc_error ignored;
    return dmc_plain_symbols(cell, plain, sizeof plain) &&
           dmc_number_read(plain, '.', &value, &rest, &ignored) == DMC_OK &&
           dmc_unit_scale(rest, NULL) > 0;
}

static bool has_number(const dmc_csv_row *row)
{
    const char *cell = row->cells;
    for (int i = 0; i < row->count; i++, cell += strlen(cell) + 1)
        if (is_number(cell))
            return true;
    return false;
}

/* Cuts "(ft)" or "[ft]" off the end of `title`, and returns what was inside. */
static const char *cut_brackets(char *title)
{
    const size_t size = strlen(title);
    char *opening = strpbrk(title, "([");
    if (!opening || !strchr(")]", title[size - 1]))
        return "";
    *opening = title[size - 1] = '\0';
    return dmc_text_trim(opening + 1);
}

static dmc_status name_columns(dmc_arena *arena, const dmc_csv_row *header, dmc_csv *table,
                               dmc_error *error)
{
    table->column_count = header->count;
    table->header_line = header->line;
    table->columns = DMC_NEW(arena, dmc_csv_column, header->count);
    DMC_TRY(dmc_arena_check(arena, table->name, error));
    const char *cell = header->cells;
    for (int i = 0; i < header->count; i++, cell += strlen(cell) + 1) {
        char *title = dmc_text_trim(dmc_plain_spacing(arena, cell));
        table->columns[i].title = dmc_text_copy(arena, title);
        table->columns[i].unit = cut_brackets(title);
        table->columns[i].name = dmc_text_name(arena, title);
    }
    return DMC_OK;
}

static const char *last_word(const char *title)
{
    const char *word = title + strlen(title);
    while (word > title && !strchr(" _,", word[-1]))
        word--;
    return word > title ? word : "";
}

static bool is_named(const dmc_csv_column *column, const char *name)
{
    const char *rest = column->name;
    for (; *name; name++, rest++)
        if (*rest != *name && !(*rest && strchr("._", *rest) && strchr("._", *name)))
            return false;
    if (!*rest || (*rest == '.' && !rest[1]))
        return true;
    const char *word = last_word(column->title);
    return *rest == '_' && *word && strlen(rest + 1) <= strlen(word) &&
           dmc_unit_scale(word, NULL) > 0;
}

int dmc_csv_find(const dmc_csv *table, const char *name, int start)
{
    for (int i = start; i < table->column_count; i++)
        if (is_named(&table->columns[i], name))
            return i;
    return -1;
}

dmc_notation dmc_csv_notation(const dmc_csv *table, int column, const dmc_measure *measure)
{
    const char *unit = table->columns[column].unit, *word = last_word(table->columns[column].title);
    if (!*unit && dmc_unit_scale(word, measure->si) > 0)
        unit = word;
    return (dmc_notation){.mark = table->mark, .unit = unit};
}

/* Whether the row holds units and nothing else. If so, and `columns` is not NULL, they get them. */
static bool take_units(dmc_arena *arena, const dmc_csv_row *row, dmc_csv_column *columns)
{
    const char *cell = row->cells;
    bool letters = false;
    for (int i = 0; i < row->count; i++, cell += strlen(cell) + 1) {
        const char *unit =
            *cell && strchr("([", *cell) ? cut_brackets(dmc_text_copy(arena, cell)) : cell;
        if (dmc_unit_scale(unit, NULL) <= 0)
            return false;
        letters = letters || (*unit && strcmp(unit, "1") != 0);
        if (columns && *unit && strcmp(unit, "-") != 0)
            columns[i].unit = unit;
    }
    return letters;
}

static int count_wanted(const dmc_csv_row *row, const char *const *wanted)
{
    dmc_arena scratch = {0};
    dmc_csv trial = {.name = ""};
    dmc_error ignored;
    int count = 0;
    if (name_columns(&scratch, row, &trial, &ignored) == DMC_OK)
        for (; *wanted; wanted++)
            count += dmc_csv_find(&trial, *wanted, 0) >= 0;
    dmc_arena_free(&scratch);
    return count;
}

/* The index of the header among the rows, or -1. */
static int find_header(dmc_arena *arena, const dmc_csv *table, const char *const *wanted)
{
    int header = -1, most = 0;
    for (int i = 0; i < table->row_count && i < MOST_TITLE_ROWS; i++) {
        const int count = count_wanted(&table->rows[i], wanted);
        if (count > most) {
            header = i;
            most = count;
        }
    }
    if (most > 0)
        return header;
    while (header + 1 < table->row_count && !has_number(&table->rows[header + 1]))
        header++;
    return header - (header > 0 && take_units(arena, &table->rows[header], NULL));
}

/* A spreadsheet's "Total" or "Mean" under the data, which must not pass for a value. */
static bool is_summary(const dmc_csv_row *row)
{
    static const char *const labels[] = {
        "total",   "totals", "subtotal", "grand total", "total length", "sum",  "mean",
        "average", "median", "min",      "max",         "std",          "stdev"};
    const char *first = row->cells;
    while (!*first)
        first++;
    const size_t size = strcspn(first, ":");
    for (int i = 0; i < DMC_COUNT(labels); i++)
        if (size == strlen(labels[i]) && strncasecmp(first, labels[i], size) == 0)
            return true;
    return false;
}

/* Leaves only the data in table->rows. */
static dmc_status take_header(dmc_arena *arena, const char *const *wanted, dmc_csv *table,
                              dmc_error *error)
{
    const int header = find_header(arena, table, wanted);
    if (header < 0 && table->rows[0].count > 1)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s:%d: add a first row that names the columns; without one, a decimal "
                        "comma cannot be told from a separator",
                        table->name, table->rows[0].line);
    const dmc_csv_row unnamed = {.cells = "", .count = 1, .line = 1};
    DMC_TRY(name_columns(arena, header < 0 ? &unnamed : &table->rows[header], table, error));
    int first = header + 1;
    if (first < table->row_count && table->rows[first].count <= table->column_count &&
        take_units(arena, &table->rows[first], NULL))
        take_units(arena, &table->rows[first++], table->columns);
    int kept = 0;
    for (int i = first; i < table->row_count; i++)
        if (!is_summary(&table->rows[i]))
            table->rows[kept++] = table->rows[i];
        else if (!table->summary_line)
            table->summary_line = table->rows[i].line;
    table->row_count = kept;
    if (table->row_count == 0)
        return dmc_fail(error, DMC_BAD_INPUT, "%s has no rows of numbers", table->name);
    return DMC_OK;
}

/* Sets the decimal mark if the cells agree on one. */
static dmc_status check_rows(dmc_csv *table, char separator, dmc_error *error)
{
    bool points = false, commas = false;
    for (const dmc_csv_row *row = table->rows; row < table->rows + table->row_count; row++) {
        if (row->count > table->column_count)
            return dmc_fail(error, DMC_BAD_INPUT, "%s:%d: %d cells under a header of %d%s",
                            table->name, row->line, row->count, table->column_count,
                            separator == ',' ? "; with decimal commas, separate the cells by "
                                               "semicolons or put them in quotes"
                                             : "");
        const char *cell = row->cells;
        for (int i = 0; i < row->count; i++, cell += strlen(cell) + 1) {
            const char mark = dmc_number_mark(cell);
            points = points || (mark == '.' && is_number(cell));
            commas = commas || (mark == ',' && is_number(cell));
        }
    }
    table->mark = (char)(points == commas ? 0 : points ? '.' : ',');
    return DMC_OK;
}

dmc_status dmc_csv_read(dmc_arena *arena, const char *name, const char *text,
                        const char *const *wanted, dmc_csv *table, dmc_error *error)
{
    *table = (dmc_csv){.name = name};
    const char separator = find_separator(text);
    DMC_TRY(split_rows(arena, text, separator, table, error));
    DMC_TRY(take_header(arena, wanted, table, error));
    if (separator == ',' && table->column_count == 1 && *table->columns[0].title &&
        !strstr(text, ",\n")) {
        /* In a single column, a comma can only be part of a number. */
        DMC_TRY(split_rows(arena, text, '\n', table, error));
        DMC_TRY(take_header(arena, wanted, table, error));
    }
    return check_rows(table, separator, error);
}
