#include "base/oilfield.h"

#include "base/text.h"
#include "base/units.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS "0123456789"

/* postproc/drillmc_plot/units.py has the same pairs for the figures. */
static const char *const pairs[][2] = {{"m", "ft"},
                                       {"mm", "in"},
                                       {"m/h", "ft/h"},
                                       {"m/s", "ft/s"},
                                       {"mm/s", "in/s"},
                                       {"kN", "klbf"},
                                       {"kN/m", "lbf/ft"},
                                       {"kN.m", "kft.lbf"},
                                       {"MPa", "ksi"},
                                       {"GPa", "Mpsi"},
                                       {"kg/m3", "ppg"},
                                       {"N.m/rad", "ft.lbf/rad"},
                                       {"N.m.s/rad", "ft.lbf.s/rad"}};

const char *dmc_oilfield_unit(const char *metric, double *factor)
{
    *factor = 1;
    for (int i = 0; i < DMC_COUNT(pairs); i++)
        if (strcmp(metric, pairs[i][0]) == 0) {
            *factor = dmc_unit_scale(metric, NULL) / dmc_unit_scale(pairs[i][1], NULL);
            return pairs[i][1];
        }
    return metric;
}

/* To three digits, or four for a diameter; but a whole number keeps all of its own. */
static void add_rounded(dmc_text *out, double value, const char *unit)
{
    const int digits = dmc_text_is_among(unit, "mm in") ? 4 : 3;
    if (fabs(value) >= pow(10, digits - 1) && fabs(value) < 1e9)
        dmc_text_add(out, "%.0f", value);
    else
        dmc_text_add(out, "%.*g", digits, value + 0.0);
}

static bool starts_number(const char *at)
{
    return isdigit((unsigned char)at[*at == '-']);
}

/* Adds the quantity or range at `at` and returns its end; or NULL if there is none. */
static const char *add_quantity(dmc_text *out, const char *at, bool oilfield)
{
    char *end;
    const double first = strtod(at, &end);
    const bool range = dmc_text_starts(end, " to ") && starts_number(end + 4);
    const double last = range ? strtod(end + 4, &end) : first;
    if (*end++ != ' ')
        return NULL;
    int size = (int)strspn(end, LETTERS DIGITS "./");
    size -= size > 0 && end[size - 1] == '.';
    const char *metric = dmc_text_format(out->arena, "%.*s", size, end);
    double factor;
    const char *unit = dmc_oilfield_unit(metric, &factor);
    if (unit == metric)
        return NULL;
    unit = oilfield ? unit : metric;
    factor = oilfield ? factor : 1;
    if (range) {
        add_rounded(out, first * factor, unit);
        dmc_text_add(out, " to ");
    }
    add_rounded(out, last * factor, unit);
    dmc_text_add(out, " %s", unit);
    return end + size;
}

const char *dmc_sentence_in(dmc_arena *arena, const char *sentence, bool oilfield)
{
    dmc_text out = {.arena = arena};
    for (const char *at = sentence; *at;) {
        const bool begins = (at == sentence || strchr(" (", at[-1])) && starts_number(at);
        const char *end = begins ? add_quantity(&out, at, oilfield) : NULL;
        if (!end)
            dmc_text_append(&out, at, 1);
        at = end ? end : at + 1;
    }
    return dmc_text_string(&out);
}

/* A file may be called "20 m pipe.csv", and a user may have to type that name. */
static const char *unless_it_names_a_file(dmc_arena *arena, const char *text)
{
    return strstr(text, ".h5") || strstr(text, ".csv") ? text : dmc_sentence_in(arena, text, true);
}

const char *dmc_oilfield_warning(dmc_arena *arena, const char *warning)
{
    bool located = dmc_text_starts(warning, "--set");
    for (const char *colon = warning; (colon = strchr(colon, ':')); colon++)
        located |= isdigit((unsigned char)colon[1]) != 0;
    return located ? warning : unless_it_names_a_file(arena, warning);
}

static void scale_cell(dmc_cell *cell, double factor)
{
    if (cell->kind == DMC_CELL_NUMBER) {
        cell->number *= factor;
        cell->resolution *= factor;
    }
}

static void convert_rows(dmc_table *table, int units)
{
    for (int row = 0; row < dmc_table_rows(table); row++) {
        dmc_cell *cells = table->cells + row * table->column_count;
        double factor = 1;
        if (cells[units].kind == DMC_CELL_TEXT)
            cells[units].text = dmc_oilfield_unit(cells[units].text, &factor);
        for (int j = 0; j < table->column_count; j++)
            if (!table->columns[j].pure && !*table->columns[j].units)
                scale_cell(&cells[j], factor);
    }
}

/* A grid's cells are numbers between marks, as "(12.30)", and its title has their unit. */
static void convert_grid(dmc_table *table, dmc_arena *arena)
{
    double factor;
    const char *unit = dmc_oilfield_unit(table->grid_units, &factor);
    const char *named = strstr(table->title, dmc_text_format(arena, " in %s ", table->grid_units));
    if (!named)
        return;
    table->title = dmc_text_format(arena, "%.*s in %s%s", (int)(named - table->title), table->title,
                                   unit, named + 4 + strlen(table->grid_units));
    for (dmc_cell *cell = table->cells; cell < table->cells + table->cell_count; cell++)
        if (cell->kind == DMC_CELL_TEXT && starts_number(cell->text + 1)) {
            char *marks;
            const double value = strtod(cell->text + 1, &marks);
            cell->text = dmc_text_format(arena, "%c%#.4g%s", *cell->text, value * factor, marks);
        }
}

static void convert_table(dmc_table *table, dmc_arena *arena)
{
    if (table->grid_units)
        convert_grid(table, arena);
    table->title = dmc_sentence_in(arena, table->title, true);
    for (int j = 0; j < table->column_count; j++) {
        if (strcmp(table->columns[j].name, "units") == 0)
            convert_rows(table, j);
        double factor;
        table->columns[j].units = dmc_oilfield_unit(table->columns[j].units, &factor);
        for (int row = 0; row < dmc_table_rows(table); row++) {
            dmc_cell *cell = &table->cells[row * table->column_count + j];
            scale_cell(cell, factor);
            if (cell->kind == DMC_CELL_TEXT && j == 0)
                cell->text = dmc_sentence_in(arena, cell->text, true);
        }
    }
}

void dmc_oilfield_report(dmc_report *report)
{
    for (dmc_table *table = report->tables; table; table = table->next)
        convert_table(table, &report->arena);
    for (dmc_line *note = report->notes; note; note = note->next)
        note->text = unless_it_names_a_file(&report->arena, note->text);
}

int dmc_oilfield_vote(const char *value)
{
    for (const char *at = value; *(at += strcspn(at, DIGITS));) {
        at += strspn(at, DIGITS "./ ");
        char word[16];
        snprintf(word, sizeof word, "%.*s", (int)strspn(at, LETTERS), at);
        for (char *c = word; *c; c++)
            *c = (char)tolower((unsigned char)*c);
        if (*at == '\'' || dmc_text_is_among(word, "ft feet kft usft fph lb lbs lbf klb klbs klbf "
                                                   "kip kips psi ksi mpsi ppg ppf"))
            return 1;
        if (dmc_text_is_among(word, "m mm cm km n dan kn kdan t tf kg g sg bar pa mpa gpa"))
            return -1;
    }
    return 0;
}
