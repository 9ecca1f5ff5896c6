#include "base/report.h"

#include "base/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *keep(struct dmc_report *report, const char *text)
{
    return dmc_text_copy(&report->arena, text ? text : "");
}

dmc_table *dmc_report_table(struct dmc_report *report, const char *name, const char *title, ...)
{
    dmc_table *table = report ? DMC_NEW(&report->arena, dmc_table, 1) : NULL;
    if (!table)
        return NULL;
    va_list arguments;
    va_start(arguments, title);
    table->title = dmc_text_vformat(&report->arena, title, arguments);
    va_end(arguments);
    table->name = keep(report, name);
    table->report = report;
    dmc_table **end = &report->tables;
    while (*end)
        end = &(*end)->next;
    return *end = table;
}

void dmc_table_column(dmc_table *table, const char *name, const char *units)
{
    if (!table)
        return;
    if (table->column_count == DMC_MAX_COLUMNS)
        table->report->arena.exhausted = true;
    else
        table->columns[table->column_count++] =
            (dmc_column){keep(table->report, name), keep(table->report, units), false};
}

void dmc_table_pure_column(dmc_table *table, const char *name)
{
    dmc_table_column(table, name, "");
    if (table)
        table->columns[table->column_count - 1].pure = true;
}

void dmc_report_lead_with(struct dmc_report *report, const char *name)
{
    dmc_table *before = report ? report->tables : NULL;
    while (before && before->next && strcmp(before->next->name, name) != 0)
        before = before->next;
    if (!before || !before->next)
        return;
    dmc_table *last = before->next;
    while (last->next)
        last = last->next;
    last->next = report->tables;
    report->tables = before->next;
    before->next = NULL;
}

void dmc_table_for_scripts(dmc_table *table)
{
    if (table)
        table->audience = DMC_FOR_SCRIPTS;
}

void dmc_table_for_people(dmc_table *table)
{
    if (table)
        table->audience = DMC_FOR_PEOPLE;
}

void dmc_table_row_for_scripts(dmc_table *table)
{
    if (table && table->cell_count > 0)
        table->cells[table->cell_count - 1].for_scripts = true;
}

static void append_cell(dmc_table *table, dmc_cell cell)
{
    if (!table)
        return;
    if (table->cell_count == table->capacity) {
        const int capacity = 2 * table->capacity + 64;
        dmc_cell *cells = DMC_NEW(&table->report->arena, dmc_cell, capacity);
        if (!cells)
            return;
        if (table->cell_count > 0)
            memcpy(cells, table->cells, (size_t)table->cell_count * sizeof *cells);
        table->cells = cells;
        table->capacity = capacity;
    }
    table->cells[table->cell_count++] = cell;
}

void dmc_table_text(dmc_table *table, const char *format, ...)
{
    if (!table)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = dmc_text_vformat(&table->report->arena, format, arguments);
    va_end(arguments);
    append_cell(table, (dmc_cell){.kind = DMC_CELL_TEXT, .text = text});
}

void dmc_table_integer(dmc_table *table, int64_t value)
{
    append_cell(table, (dmc_cell){.kind = DMC_CELL_INTEGER, .number = (double)value});
}

void dmc_table_blank(dmc_table *table)
{
    append_cell(table, (dmc_cell){.kind = DMC_CELL_BLANK});
}

void dmc_table_estimate(dmc_table *table, double value, double uncertainty)
{
    append_cell(table, (dmc_cell){.kind = isnan(value) ? DMC_CELL_BLANK : DMC_CELL_NUMBER,
                                  .number = value,
                                  .resolution = isfinite(uncertainty) ? fabs(uncertainty) : 0});
}

void dmc_table_number(dmc_table *table, double value)
{
    dmc_table_estimate(table, value, 0);
}

dmc_table *dmc_report_quantities(struct dmc_report *report, const char *name, const char *title)
{
    dmc_table *table = dmc_report_table(report, name, "%s", title);
    dmc_table_column(table, "quantity", "");
    dmc_table_column(table, "value", "");
    dmc_table_column(table, "units", "");
    return table;
}

void dmc_table_quantity(dmc_table *table, const char *name, double value, const char *units)
{
    dmc_table_text(table, "%s", name);
    if (!*units && value == round(value) && fabs(value) < 0x1p53)
        dmc_table_integer(table, (int64_t)value);
    else
        dmc_table_number(table, value);
    dmc_table_text(table, "%s", units);
}

void dmc_report_preamble(struct dmc_report *report, const char *text)
{
    if (report)
        report->preamble = keep(report, text);
}

static bool append_if_new(struct dmc_report *report, dmc_line **end, const char *kept_text)
{
    for (; *end; end = &(*end)->next)
        if (strcmp((*end)->text, kept_text) == 0)
            return false;
    *end = DMC_NEW(&report->arena, dmc_line, 1);
    if (*end)
        (*end)->text = kept_text;
    return true;
}

void dmc_report_note(struct dmc_report *report, const char *format, ...)
{
    if (!report)
        return;
    va_list arguments;
    va_start(arguments, format);
    append_if_new(report, &report->notes, dmc_text_vformat(&report->arena, format, arguments));
    va_end(arguments);
}

bool dmc_report_warning(struct dmc_report *report, const char *text)
{
    return !report || append_if_new(report, &report->warnings, keep(report, text));
}

const char *dmc_report_warning_lines(struct dmc_report *report, bool oilfield)
{
    if (!report)
        return "";
    dmc_text lines = {.arena = &report->arena};
    for (const dmc_line *line = report->warnings; line; line = line->next)
        dmc_text_add(&lines, "%s%s", line->text, line->next ? "\n" : "");
    return dmc_spell(&report->arena, dmc_text_string(&lines), oilfield);
}

static void scale_cell(dmc_cell *cell, double factor)
{
    cell->number *= cell->kind == DMC_CELL_NUMBER ? factor : 1;
    cell->resolution *= factor;
}

/* A column named `units` gives them row by row, for the columns that have none of their own. */
static void convert_column(dmc_table *table, int column)
{
    dmc_column *own = &table->columns[column];
    double factor;
    own->units = dmc_oilfield_unit(own->units, &factor);
    for (int row = 0; row < dmc_table_rows(table); row++) {
        dmc_cell *cells = table->cells + row * table->column_count;
        scale_cell(&cells[column], factor);
        if (strcmp(own->name, "units") != 0 || cells[column].kind != DMC_CELL_TEXT)
            continue;
        double of_row;
        cells[column].text = dmc_oilfield_unit(cells[column].text, &of_row);
        for (int j = 0; j < table->column_count; j++)
            scale_cell(&cells[j], table->columns[j].pure || *table->columns[j].units ? 1 : of_row);
    }
}

void dmc_report_spell(struct dmc_report *report, bool oilfield)
{
    for (dmc_table *table = report->tables; table; table = table->next) {
        table->title = dmc_spell(&report->arena, table->title, oilfield);
        for (int i = 0; i < table->cell_count; i++)
            if (table->cells[i].kind == DMC_CELL_TEXT)
                table->cells[i].text = dmc_spell(&report->arena, table->cells[i].text, oilfield);
        for (int j = 0; oilfield && j < table->column_count; j++)
            convert_column(table, j);
    }
    for (int i = 0; i < 2; i++)
        for (dmc_line *line = i ? report->notes : report->warnings; line; line = line->next)
            line->text = dmc_spell(&report->arena, line->text, oilfield);
}

static bool is_named(const dmc_cell *cell, const char *name)
{
    if (cell->kind == DMC_CELL_TEXT)
        return strcmp(cell->text, name) == 0;
    char number[32];
    snprintf(number, sizeof number, "%.15g", cell->number);
    return cell->kind != DMC_CELL_BLANK && strcmp(number, name) == 0;
}

const dmc_table *dmc_report_find(const struct dmc_report *report, const char *name)
{
    const dmc_table *table = report ? report->tables : NULL;
    while (table && strcmp(table->name, name) != 0)
        table = table->next;
    return table;
}

static const dmc_cell *find_cell(const dmc_table *table, const char *row, const char *column)
{
    for (int j = 0; table && j < table->column_count; j++)
        if (strcmp(table->columns[j].name, column) == 0)
            for (int i = 0; i < dmc_table_rows(table); i++)
                if (is_named(dmc_table_cell(table, i, 0), row))
                    return dmc_table_cell(table, i, j);
    return NULL;
}

double dmc_report_number(const dmc_report *report, const char *table, const char *row,
                         const char *column)
{
    const dmc_cell *cell = find_cell(dmc_report_find(report, table), row, column);
    return cell && cell->kind >= DMC_CELL_NUMBER ? cell->number : NAN;
}

const char *dmc_report_text(const dmc_report *report, const char *table, const char *row,
                            const char *column)
{
    const dmc_cell *cell = find_cell(dmc_report_find(report, table), row, column);
    return cell ? cell->text : NULL;
}

void dmc_report_free(dmc_report *report)
{
    if (report)
        dmc_arena_free(&report->arena);
    free(report);
}
