#include "base/csv.h"

#include "base/encoding.h"
#include "base/number.h"
#include "base/text.h"
#include "base/units.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The header and the separator are looked for in the head of the text alone. */
enum { MOST_TITLE_ROWS = 100, MOST_HEADER_ROWS = 5, MOST_SUMMARY_ROWS = 3, HEAD_SIZE = 1 << 15 };
enum { LONG_TABLE = 1 << 20 }; /* bytes */

/* Columns */

static dmc_status name_columns(dmc_arena *arena, const dmc_csv_row *header, dmc_csv *table,
                               dmc_error *error)
{
    table->column_count = header->count;
    table->header_line = header->line;
    table->columns = DMC_NEW(arena, dmc_csv_column, header->count);
    DMC_TRY(dmc_arena_check(arena, table->name, error));
    const char *cell = header->cells;
    for (int i = 0; i < header->count; i++, cell += strlen(cell) + 1)
        table->columns[i] = (dmc_csv_column){dmc_text_trim(dmc_plain_spacing(arena, cell)), ""};
    return DMC_OK;
}

bool dmc_csv_may_be_thousands(const dmc_csv *table, const char *cell)
{
    return table->separator == ';' && !table->mark && dmc_number_is_ambiguous(cell) &&
           strchr(cell, '.');
}

/* The header */

/* Whether most of the row is units. If so, and `columns` is not NULL, they get them. */
static bool take_units(dmc_arena *arena, const dmc_csv_row *row, dmc_csv_column *columns)
{
    const char *cell = row->cells;
    int units = 0, others = 0;
    bool thousands = false; /* "1000 lbf" is a unit only among others */
    for (int i = 0; i < row->count; i++, cell += strlen(cell) + 1) {
        const bool bracketed = *cell && strchr("([", *cell);
        if (!*cell || strcmp(cell, "1") == 0 ||
            dmc_text_has_word(dmc_text_name(arena, cell), "unit units uom unitless"))
            continue;
        if (dmc_is_quantity(cell) && !(dmc_text_starts(cell, "1000 ") && isalpha(cell[5] & 0x7F)))
            return false;
        const char *word = dmc_text_head(arena, cell, strcspn(cell, " ")); /* of "m RKB" */
        if (dmc_is_quantity(cell))
            thousands = true;
        else
            *(bracketed || dmc_unit_scale(cell, NULL) > 0 || dmc_text_is_among(word, "m ft deg")
                  ? &units
                  : &others) += 1;
        if (columns && !dmc_cell_is_blank(cell))
            columns[i].unit = cell;
    }
    return units > others + thousands;
}

/* Whether `title` and the next one or two of the `left` words make a title that is wanted. */
static bool start_a_title(dmc_arena *arena, const char *title, int left, dmc_csv_wanted wanted)
{
    const char *word = title;
    for (int i = 0; i < 3 && i < left; i++) {
        word += strlen(word) + 1;
        title = dmc_text_format(arena, "%s %s", title, word);
        if (wanted.knows(wanted.context, title) == DMC_EXACT)
            return true;
    }
    return false;
}

/* Puts titles such as "Measured Depth (ft)" together again in a row that was split at blanks. Units
 * come first, and then words while it has more cells than the `width` of the numbers. "Date Time"
 * comes last, as it mostly heads two. */
static void join_words(dmc_arena *arena, dmc_csv_row *row, int width, dmc_csv_wanted wanted)
{
    for (int pass = 0; pass < 3; pass++) {
        char *title = row->cells, *next = title + strlen(title) + 1;
        for (int left = row->count - 1; left > 0; left--, next += strlen(next) + 1) {
            const bool bracket = strpbrk(title, "([") != NULL;
            if (pass ? row->count > width && (pass == 2) == (strcasecmp(title, "date") == 0) &&
                           start_a_title(arena, title, left, wanted)
                : bracket
                    ? !strpbrk(title, ")]")
                    : (*next && strchr("([", *next)) || dmc_text_is_among(next, "m ft deg rad")) {
                next[-1] = ' ';
                row->count--;
            } else {
                title = next;
            }
        }
    }
}

static int count_wanted(const dmc_csv_row *row, dmc_csv_wanted wanted)
{
    int count = 0;
    const char *cell = row->cells;
    for (int i = 0; i < row->count; i++, cell += strlen(cell) + 1)
        count += wanted.knows(wanted.context, cell) != DMC_UNKNOWN;
    return count;
}

typedef struct header {
    int row;   /* or -1 */
    int names; /* of those that are wanted */
} header;

/* The row with most of the names `wanted`, among the comments or among the others. Three names
 * make a header, so a title that has more yields to one that stands nearer the numbers. */
static header best_row(dmc_arena *arena, const dmc_rows *rows, dmc_csv_wanted wanted, bool comments)
{
    header best = {.row = -1};
    bool numbers_between = false;
    for (int i = 0, seen = 0; i < rows->count && seen < MOST_TITLE_ROWS; i++) {
        const dmc_csv_row *row = &rows->at[i];
        if (row->comment != comments)
            continue;
        seen++;
        /* Units such as t and rpm are titles too, but not under a header. */
        const bool units = best.names >= 2 && i == best.row + 1 && take_units(arena, row, NULL);
        const int names = units ? 0 : count_wanted(row, wanted);
        if (names > best.names || (names >= 3 && !numbers_between)) {
            best = (header){i, names};
            numbers_between = false;
        } else {
            numbers_between = numbers_between || dmc_row_numbers(row) >= 3;
        }
    }
    return best;
}

/* Whether the next row is as many numbers as this one has cells. */
static bool heads_numbers(const dmc_rows *rows, int row)
{
    const dmc_csv_row *next = &rows->at[row + 1];
    return row + 1 < rows->count && !next->comment && next->count == next[-1].count &&
           dmc_row_numbers(next) == next->count;
}

/* Splits the text and finds the row of names, which a script may have written as a comment. */
static dmc_status split(dmc_arena *arena, const char *name, const char *text, char separator,
                        dmc_csv_wanted wanted, const dmc_skipped *skipped, dmc_rows *rows,
                        header *found, dmc_error *error)
{
    const dmc_status status = dmc_rows_split(arena, name, text, separator, skipped, rows, error);
    const int top = rows->count < 2 * MOST_TITLE_ROWS ? rows->count : 2 * MOST_TITLE_ROWS;
    for (int i = top - 1, width = 0; separator == ' ' && i >= 0; i--) {
        const int numbers = dmc_row_numbers(&rows->at[i]);
        if (!numbers || strpbrk(dmc_csv_cell(&rows->at[i], 1), "(["))
            join_words(arena, &rows->at[i], width, wanted);
        else if (2 * numbers >= rows->at[i].count)
            width = rows->at[i].count;
    }
    *found = best_row(arena, rows, wanted, false);
    const header commented = found->names < 2 ? best_row(arena, rows, wanted, true) : *found;
    if (commented.names >= 2 ||
        (commented.names > found->names && heads_numbers(rows, commented.row)))
        *found = commented;
    return status;
}

/* How well a separator suits a text. */
typedef struct fit {
    int names;        /* in a header that has numbers under it */
    int numeric_rows; /* with three numbers or more */
    bool exact;       /* a number stands under each cell of the header */
} fit;

static fit try_separator(const char *head, char separator, dmc_csv_wanted wanted)
{
    dmc_arena scratch = {0};
    dmc_error ignored;
    dmc_rows rows;
    header found;
    fit result = {0};
    split(&scratch, "", head, separator, wanted, NULL, &rows, &found, &ignored);
    for (int i = 0; i < rows.count; i++) {
        const int numbers = dmc_row_numbers(&rows.at[i]);
        result.numeric_rows += numbers >= 3;
        if (i > found.row && i <= found.row + MOST_HEADER_ROWS && numbers > (found.names > 2))
            result.names = found.names;
    }
    result.exact = found.row >= 0 && heads_numbers(&rows, found.row);
    dmc_arena_free(&scratch);
    return result;
}

/* The usual separator, unless another shows more of the names or, failing two names, more rows of
 * numbers. Blanks come last, as they also stand within cells. */
static char choose_separator(dmc_arena *arena, const char *text, dmc_csv_wanted wanted,
                             bool by_numbers)
{
    const char *head = dmc_text_head(arena, text, HEAD_SIZE);
    char chosen = dmc_rows_separator(text);
    fit best = try_separator(head, chosen, wanted);
    for (const char *other = ",;|\t "; *other && best.names < 3; other++) {
        const fit trial = try_separator(head, *other, wanted);
        if ((trial.names > best.names &&
             (*other != ' ' || trial.exact || trial.names > 2 - by_numbers)) ||
            (by_numbers && best.names < 2 && trial.numeric_rows > 2 * best.numeric_rows)) {
            best = trial;
            chosen = *other;
        }
    }
    return chosen;
}

/* The head of a long table shows which columns are wanted. The first and the last tell what kind
 * of row it is. */
static const dmc_skipped *choose_skipped(dmc_arena *arena, const char *text, char separator,
                                         dmc_csv_wanted wanted)
{
    dmc_skipped *skipped = DMC_NEW(arena, dmc_skipped, 1);
    dmc_error ignored;
    dmc_rows rows;
    header found;
    if (!skipped || strnlen(text, LONG_TABLE) < LONG_TABLE)
        return NULL;
    split(arena, "", dmc_text_head(arena, text, HEAD_SIZE), separator, wanted, NULL, &rows, &found,
          &ignored);
    if (found.row < 0 || rows.count - found.row <= MOST_HEADER_ROWS ||
        dmc_row_numbers(&rows.at[rows.count - 2]) < 2)
        return NULL;
    skipped->from_line = rows.at[rows.count - 1].line;
    for (int i = 1; i < rows.at[found.row].count - 1; i++)
        skipped->columns[i] = !wanted.knows(wanted.context, dmc_csv_cell(&rows.at[found.row], i));
    return skipped;
}

/* Makes the rows from `first` on the table's, but for a row of units near their top. */
static void take_rows(dmc_arena *arena, const dmc_rows *rows, int first, dmc_csv *table)
{
    for (int i = first; i < rows->count && i < first + MOST_HEADER_ROWS; i++) {
        dmc_csv_row row = rows->at[i];
        if (row.comment && !rows->at[first - (first > 0)].comment)
            continue;
        if (take_units(arena, &row, NULL)) {
            row.count = row.count < table->column_count ? row.count : table->column_count;
            take_units(arena, &row, table->columns);
            first = i + 1;
            break;
        }
        if (dmc_row_numbers(&row) || dmc_cell_is_blank(dmc_csv_cell(&row, row.count - 1)))
            break;
    }
    table->rows = rows->at + first;
    table->row_count = rows->count - first;
}

/* Sets the decimal mark if the cells agree on one. */
static void find_mark(dmc_csv *table)
{
    bool points = false, commas = false;
    for (const dmc_csv_row *row = table->rows; row < table->rows + table->row_count; row++) {
        const char *cell = row->cells;
        for (int i = 0; i < row->count && !row->comment; i++, cell += strlen(cell) + 1) {
            if (!strchr(cell, ',') && (points || !strchr(cell, '.')))
                continue;
            const char mark = dmc_number_mark(cell);
            points = points || (mark == '.' && dmc_is_quantity(cell));
            commas = commas || (mark == ',' && dmc_is_quantity(cell));
        }
    }
    table->mark = (char)(points == commas ? 0 : points ? '.' : ',');
}

/* The last row before the first that has `least` numbers, but for comments and units; or -1. */
static int row_above_numbers(dmc_arena *arena, const dmc_rows *rows, int least)
{
    int last = -1, before = -1;
    for (int i = 0;
         i < rows->count && (rows->at[i].comment || dmc_row_numbers(&rows->at[i]) < least); i++)
        if (!rows->at[i].comment) {
            before = last;
            last = i;
        }
    return before >= 0 && take_units(arena, &rows->at[last], NULL) ? before : last;
}

dmc_status dmc_csv_scan(dmc_arena *arena, const char *name, const char *text, dmc_csv_wanted wanted,
                        dmc_csv *table, dmc_error *error)
{
    *table = (dmc_csv){.name = name, .separator = choose_separator(arena, text, wanted, true)};
    dmc_rows rows;
    header found;
    DMC_TRY(split(arena, name, text, table->separator, wanted, NULL, &rows, &found, error));
    table->rows = rows.at;
    table->row_count = rows.count;
    /* Titles that are not known still have their units, if they are as many as the numbers. */
    const int at = found.names >= 2 ? found.row : row_above_numbers(arena, &rows, 3);
    if (found.names >= 2 ||
        (at >= 0 && at + 1 < rows.count && rows.at[at].count == rows.at[at + 1].count)) {
        DMC_TRY(name_columns(arena, &rows.at[at], table, error));
        take_rows(arena, &rows, at + 1, table);
    }
    find_mark(table);
    return DMC_OK;
}

/* Rows that are no data */

/* A spreadsheet's "Total" or "Mean", which must not pass for a value. A part or a sample may have
 * such a word in its name, so a longer label counts only in a row that has few numbers. */
static bool is_summary(const dmc_csv_row *row, int usual_numbers, bool after_summary)
{
    static const char *const labels =
        " total totals subtotal sub_total grand_total total_length sum mean average avg median min "
        "max minimum maximum std stdev stddev std_dev st_dev standard_deviation standard_error "
        "variance count ";
    const char *first = row->cells;
    while (!*first)
        first++;
    if (!isalpha((unsigned char)*first))
        return false;
    dmc_arena scratch = {0};
    char *label = dmc_text_name(&scratch, dmc_text_head(&scratch, first, strcspn(first, ":(")));
    for (char *dot = label; (dot = strchr(dot, '.'));)
        *dot = dot[1] ? '_' : '\0';
    bool summary = strstr(labels, dmc_text_format(&scratch, " %s ", label)) ||
                   (after_summary && dmc_text_has_word(label, "n sd cv range mode p10 p50 p90"));
    if (!summary && !strpbrk(label, "0123456789") &&
        dmc_text_has_word(label, "total subtotal sum mean average median minimum maximum"))
        summary = dmc_row_numbers(row) < (usual_numbers > 3 ? usual_numbers : 3);
    dmc_arena_free(&scratch);
    return summary;
}

static double number_in(const dmc_csv_row *row, int column)
{
    const char *cell = dmc_csv_cell(row, column), *rest;
    long double value;
    dmc_error ignored;
    return dmc_number_read(cell, dmc_number_mark(cell), &value, &rest, &ignored) == DMC_OK
               ? (double)value
               : NAN;
}

/* Whether a row without a label is, in all its numbers, the sum or the mean of the `count` above.
 */
static bool sums_up(const dmc_csv_row *row, const dmc_csv_row *above, int count)
{
    bool sum = true, mean = count > 2, varies = false;
    for (int column = 0; column < row->count && (sum || mean); column++) {
        const double value = number_in(row, column);
        double total = 0;
        for (int i = 0; !isnan(value) && i < count; i++) {
            total += number_in(&above[i], column);
            varies |= number_in(&above[i], column) != value;
        }
        sum &= isnan(value) || fabs(value - total) <= 2e-3 * fabs(total);
        mean &= isnan(value) || fabs(value * count - total) <= 2e-3 * fabs(total);
    }
    return count > 1 && varies && (sum || mean);
}

/* "# 2 collar" as the second row is numbered, and no comment. */
static bool is_numbered(const dmc_csv_row *row, int place)
{
    char *rest;
    return strtol(row->cells, &rest, 10) == place && *rest == ' ' && !dmc_is_quantity(row->cells);
}

/* Where the lines of text under the data begin. */
static int find_footer(const dmc_csv *table)
{
    int footer = table->row_count;
    for (int i = footer - 1; i > 0; i--) {
        const dmc_csv_row *row = &table->rows[i];
        const size_t size = strlen(row->cells);
        const bool labelled = size > 0 && row->cells[size - 1] == ':';
        if (dmc_row_numbers(row) > labelled)
            break;
        const bool misfit = table->column_count > 1 && footer == i + 1 &&
                            (row->count == 1 || row->count > table->column_count);
        if (row->after_gap || misfit)
            footer = i;
    }
    return footer;
}

static void leave_out(dmc_arena *arena, dmc_csv *table, int kind, const dmc_csv_row *row)
{
    static const char *const reasons[DMC_COUNT(table->left_out)][2] = {
        {"rows of totals and means, as on line", ", are left out"},
        {"line", " starts with \"# \", and is left out as a comment; if it is a row, remove the #"},
        {"the text from line", " on is left out as a footer"}};
    if (!table->left_out[kind])
        table->left_out[kind] =
            dmc_text_format(arena, "%s %d%s", reasons[kind][0], row->line, reasons[kind][1]);
}

/* As on each page of a report, or where two exports were joined. */
static bool repeats_header(const dmc_csv *table, const dmc_csv_row *row)
{
    bool titles = row->count > 1 && row->count <= table->column_count, units = titles;
    const char *cell = row->cells;
    for (int i = 0; i < row->count && (titles || units); i++, cell += strlen(cell) + 1) {
        titles &= !*cell || strcmp(cell, table->columns[i].title) == 0;
        units &= !*cell || strcmp(cell, table->columns[i].unit) == 0;
    }
    return (titles || units) && !dmc_row_numbers(row);
}

static void keep_data(dmc_arena *arena, dmc_csv *table)
{
    enum { SUMMARY, COMMENT, FOOTER };
    int kept = 0, usual_numbers = 0;
    bool summary = false;
    bool lists_statistics = false;
    for (int i = 0; i < table->column_count; i++)
        lists_statistics |= strcasecmp(table->columns[i].title, "feature") == 0;
    for (int i = 0; i < table->row_count; i++) {
        const dmc_csv_row row = table->rows[i];
        const bool like_data =
            row.comment && row.count > 1 && dmc_row_numbers(&row) > dmc_is_quantity(row.cells);
        if (repeats_header(table, &row))
            continue;
        if (row.comment && !(like_data && is_numbered(&row, kept + 1))) {
            if (like_data)
                leave_out(arena, table, COMMENT, &row);
        } else if (!(lists_statistics && strncasecmp(row.cells, "total", 5) != 0) &&
                   (summary = is_summary(&row, usual_numbers, summary) ||
                              (row.after_gap && i + MOST_SUMMARY_ROWS >= table->row_count &&
                               sums_up(&row, table->rows, kept)))) {
            leave_out(arena, table, SUMMARY, &row);
        } else {
            usual_numbers = kept ? usual_numbers : dmc_row_numbers(&row);
            table->rows[kept] = row;
            table->rows[kept++].comment = false;
        }
    }
    table->row_count = kept;
    table->row_count = find_footer(table);
    if (table->row_count < kept)
        leave_out(arena, table, FOOTER, &table->rows[table->row_count]);
}

static dmc_status read_table(dmc_arena *arena, const char *text, char separator,
                             dmc_csv_wanted wanted, dmc_csv *table, dmc_error *error)
{
    dmc_rows rows;
    header found;
    DMC_TRY(split(arena, table->name, text, separator, wanted,
                  choose_skipped(arena, text, separator, wanted), &rows, &found, error));
    const int at = found.names ? found.row : row_above_numbers(arena, &rows, 1);
    const dmc_csv_row unnamed = {.cells = "", .count = 1, .line = 1};
    DMC_TRY(name_columns(arena, at < 0 ? &unnamed : &rows.at[at], table, error));
    take_rows(arena, &rows, at + 1, table);
    keep_data(arena, table);
    if (table->row_count == 0)
        return dmc_fail(error, DMC_BAD_INPUT, "%s has no rows of numbers", table->name);
    if (at < 0 && table->rows[0].count > 1)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s:%d: add a first row that names the columns; without one, a decimal "
                        "comma cannot be told from a separator",
                        table->name, table->rows[0].line);
    return DMC_OK;
}

/* Text past the last title is a remark, unless a number too many has pushed it there. */
static bool ends_in_remark(const dmc_csv *table, const dmc_csv_row *row)
{
    const int last = table->column_count - 1;
    const dmc_csv_row *other = row > table->rows ? row - 1 : row + (table->row_count > 1);
    const char *remark = dmc_csv_cell(row, last + 1);
    return table->separator != ' ' && last > 0 && *remark && !dmc_is_quantity(remark) &&
           (!dmc_is_quantity(dmc_csv_cell(row, last)) ||
            (other != row && dmc_is_quantity(dmc_csv_cell(other, last))));
}

dmc_status dmc_csv_check_width(const dmc_csv *table, const dmc_csv_row *row, dmc_error *error)
{
    if (row->count <= table->column_count || ends_in_remark(table, row))
        return DMC_OK;
    const char *remedy = "";
    if (table->separator == ',')
        remedy = "; with decimal commas, separate the cells by semicolons or put them in quotes";
    if (table->separator == ' ')
        remedy = "; separate the cells by commas or tabs, or put those with spaces in quotes";
    return dmc_fail(error, DMC_BAD_INPUT, "%s:%d: %d cells under a header of %d%s", table->name,
                    row->line, row->count, table->column_count, remedy);
}

dmc_status dmc_csv_read(dmc_arena *arena, const char *name, const char *text, dmc_csv_wanted wanted,
                        dmc_csv *table, dmc_error *error)
{
    *table = (dmc_csv){.name = name, .separator = choose_separator(arena, text, wanted, false)};
    DMC_TRY(read_table(arena, text, table->separator, wanted, table, error));
    /* In a single column, a comma can only be part of a number. */
    if (table->separator == ',' && table->column_count == 1 && *table->columns[0].title &&
        !strstr(text, ",\n")) {
        *table = (dmc_csv){.name = name, .separator = ','};
        DMC_TRY(read_table(arena, text, '\n', wanted, table, error));
    }
    for (int i = 0; i < table->row_count; i++)
        DMC_TRY(dmc_csv_check_width(table, &table->rows[i], error));
    find_mark(table);
    return DMC_OK;
}
