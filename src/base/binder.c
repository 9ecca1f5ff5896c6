#include "base/binder.h"

#include "base/encoding.h"
#include "base/las.h"
#include "base/number.h"
#include "base/text.h"
#include "base/titles.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static dmc_likeness knows(const void *context, const char *cell)
{
    const dmc_bound *table = context;
    if (!cell[strspn(cell, "0123456789:/-. ")] || dmc_is_quantity(cell))
        return DMC_UNKNOWN;
    dmc_arena scratch = {0};
    const dmc_title title =
        dmc_title_cut(&scratch, (dmc_csv_column){dmc_plain_spacing(&scratch, cell), ""});
    dmc_likeness best = DMC_UNKNOWN;
    for (int role = 0; role < table->role_count && best != DMC_EXACT; role++) {
        const dmc_likeness likeness =
            dmc_title_match(&scratch, &title, &table->roles[role]).likeness;
        best = likeness > best ? likeness : best;
    }
    dmc_arena_free(&scratch);
    return best;
}

static const char *cell_at(const dmc_bound *table, const dmc_csv_row *row, int column)
{
    const char *cell = column < 0 ? "" : dmc_csv_cell(row, column);
    long double number;
    const bool null = !isnan(table->null) && dmc_number_is_plain(cell, '.', &number) &&
                      (double)number == table->null;
    return null || dmc_cell_is_blank(cell) ? "" : cell;
}

/* A channel that the rig lacks is often exported all the same. */
static int rank_of_values(const dmc_bound *table, int column)
{
    int rank = DMC_RANK_OF_NOTHING;
    for (int i = 0; i < table->csv.row_count && rank > 0; i++) {
        const char *cell = cell_at(table, &table->csv.rows[i], column);
        rank = !*cell ? rank : cell[strspn(cell, "0.,")] ? 0 : DMC_RANK_OF_ZEROS;
    }
    return rank;
}

/* Whether two columns say the same within 1 %, as those in two units do. */
static bool agree(const dmc_bound *table, const dmc_measure *measure, const dmc_bond both[2])
{
    double size = 0, difference = 0;
    for (int i = 0; i < table->csv.row_count; i += 1 + table->csv.row_count / 1000) {
        dmc_quantity values[2];
        dmc_error ignored;
        int read = 0;
        for (int k = 0; k < 2; k++)
            read += dmc_quantity_read(cell_at(table, &table->csv.rows[i], both[k].column), measure,
                                      (dmc_notation){table->csv.mark, both[k].unit}, &values[k],
                                      &ignored) == DMC_OK;
        size += read == 2 ? fabs(values[0].value) : 0;
        difference += read == 2 ? fabs(values[0].value - values[1].value) : 0;
    }
    return difference <= 0.01 * size;
}

/* `matches` has a row of columns for each role. The best of all is bound first. */
static void assign(dmc_bound *table, dmc_match *matches)
{
    const int columns = table->csv.column_count, count = table->role_count * columns;
    for (;;) {
        int best = -1;
        for (int i = 0; i < count; i++)
            if (matches[i].likeness &&
                (best < 0 || matches[i].rank < matches[best].rank ||
                 (matches[i].rank == matches[best].rank && i / columns == best / columns &&
                  matches[i].order < matches[best].order)))
                best = i;
        if (best < 0)
            return;
        const int role = best / columns, column = best % columns;
        const dmc_measure *measure = table->roles[role].measure;
        dmc_bond *bond = &table->bonds[role];
        *bond = (dmc_bond){column, -1, matches[best].unit, .given = matches[best].rank < 0};
        for (int other = 0; other < columns; other++) {
            dmc_match *match = &matches[role * columns + other];
            if (measure && other != column && match->likeness &&
                match->rank == matches[best].rank &&
                !agree(table, measure, (dmc_bond[]){*bond, {other, -1, .unit = match->unit}}))
                bond->rival = other;
            match->likeness = DMC_UNKNOWN;
        }
        for (int i = column; i < count; i += columns)
            matches[i].likeness = DMC_UNKNOWN;
    }
}

dmc_status dmc_bind(dmc_bound *table, const char *name, const char *text)
{
    dmc_arena *arena = table->arena;
    dmc_csv *csv = &table->csv;
    table->null = NAN;
    table->is_las = dmc_is_las(text);
    if (table->is_las)
        text = dmc_las_table(arena, text, table->is_report, &table->null);
    DMC_TRY((table->is_report ? dmc_csv_scan : dmc_csv_read)(
        arena, name, text, (dmc_csv_wanted){knows, table}, csv, table->error));
    table->bonds = DMC_NEW(arena, dmc_bond, table->role_count);
    dmc_match *matches = DMC_NEW(arena, dmc_match, table->role_count * csv->column_count);
    DMC_TRY(dmc_arena_check(arena, name, table->error));
    for (int role = 0; role < table->role_count; role++)
        table->bonds[role] = (dmc_bond){-1, -1, .unit = ""};
    for (int column = 0; column < csv->column_count; column++) {
        const dmc_title title = dmc_title_cut(arena, csv->columns[column]);
        for (int role = 0, values = -1; role < table->role_count; role++) {
            dmc_match *match = &matches[role * csv->column_count + column];
            *match = dmc_title_match(arena, &title, &table->roles[role]);
            values = match->likeness && values < 0 ? rank_of_values(table, column) : values;
            match->rank += values;
        }
    }
    assign(table, matches);
    for (int i = 0; i < DMC_COUNT(csv->left_out); i++)
        if (csv->left_out[i])
            table->warnings[table->warning_count++] = csv->left_out[i];
    return dmc_arena_check(arena, name, table->error);
}

void dmc_bind_column(dmc_bound *table, int role, int column)
{
    table->bonds[role] = (dmc_bond){column, -1, .unit = ""};
    if (column < 0 || column >= table->csv.column_count)
        return;
    const dmc_title title = dmc_title_cut(table->arena, table->csv.columns[column]);
    table->bonds[role].unit = dmc_title_unit(table->arena, &title, table->roles[role].measure);
}

int dmc_bound_role(const dmc_bound *table, int column)
{
    for (int role = 0; role < table->role_count; role++)
        if (table->bonds[role].column == column)
            return role;
    return -1;
}

const char *dmc_bound_title(const dmc_bound *table, int role)
{
    const int column = table->bonds[role].column;
    return column >= 0 && column < table->csv.column_count ? table->csv.columns[column].title : "";
}

dmc_notation dmc_bound_notation(const dmc_bound *table, int role)
{
    return (dmc_notation){table->csv.mark, table->bonds[role].unit};
}

dmc_status dmc_bound_use(dmc_bound *table, int role, const char *remedy)
{
    const dmc_csv *csv = &table->csv;
    const dmc_role *wanted = &table->roles[role];
    dmc_bond *bond = &table->bonds[role];
    if (wanted->given && !bond->given)
        dmc_bind_column(table, role, -1);
    if (bond->rival >= 0)
        return dmc_bound_refuse(table, csv->header_line,
                                "the columns \"%.80s\" and \"%.80s\" both give %s, and differ. "
                                "Which is meant? %s",
                                dmc_bound_title(table, role), csv->columns[bond->rival].title,
                                wanted->name, remedy);
    bond->used = bond->column >= 0;
    if (bond->used)
        return DMC_OK;
    dmc_text titles = {.arena = table->arena};
    for (int i = 0; i < csv->column_count && titles.size < 400; i++)
        dmc_text_list(&titles, dmc_text_excerpt(table->arena, csv->columns[i].title));
    const int suspect = wanted->given ? -1 : dmc_bound_suspect(table, role);
    if (suspect >= 0)
        return dmc_bound_refuse(table, csv->header_line,
                                "there is no column %s. By \"%s\", did you mean %s? %s",
                                wanted->name, csv->columns[suspect].title, wanted->name, remedy);
    return dmc_bound_refuse(table, csv->header_line, "there is no column %.100s among %s. %s",
                            wanted->given ? wanted->given : wanted->name, dmc_text_string(&titles),
                            remedy);
}

const char *dmc_bound_cell(const dmc_bound *table, const dmc_csv_row *row, int role)
{
    return cell_at(table, row, table->bonds[role].column);
}

bool dmc_bound_is_empty(const dmc_bound *table, int role)
{
    return !dmc_bound_has(table, role) ||
           rank_of_values(table, table->bonds[role].column) == DMC_RANK_OF_NOTHING;
}

bool dmc_bound_is_dead(const dmc_bound *table, int role)
{
    return !dmc_bound_has(table, role) || rank_of_values(table, table->bonds[role].column) > 0;
}

int dmc_bound_suspect(const dmc_bound *table, int role)
{
    int found = -1;
    for (int i = 0; i < table->csv.column_count && found < 0 && !dmc_bound_has(table, role); i++) {
        dmc_arena scratch = {0};
        const dmc_title title = dmc_title_cut(&scratch, table->csv.columns[i]);
        if (dmc_bound_role(table, i) < 0 &&
            dmc_title_suggests(&scratch, &title, &table->roles[role]))
            found = i;
        dmc_arena_free(&scratch);
    }
    return found;
}

void dmc_bound_warn(dmc_bound *table, int line, const char *format, ...)
{
    for (int i = 0; i < table->warning_count; i++)
        if (table->formats[i] == format)
            return;
    if (table->warning_count == DMC_COUNT(table->warnings))
        return;
    char message[sizeof table->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    table->formats[table->warning_count] = format;
    table->warnings[table->warning_count++] =
        line ? dmc_text_format(table->arena, "%s:%d: %s", table->csv.name, line, message)
             : dmc_text_copy(table->arena, message);
}
