/* Columns of numbers in the files that a case names, and how such a file is transcribed. */
#include "base/number.h"
#include "case/loader.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

dmc_status dmc_loader_table(dmc_loader *loader, const dmc_entry *entry, const char *name,
                            dmc_bound *table)
{
    const char *path = dmc_loader_path(loader, entry, name), *text;
    DMC_TRY(dmc_loader_open(loader, entry, path, &text));
    return dmc_bind(table, path, text);
}

void dmc_loader_close_table(dmc_loader *loader, const dmc_entry *entry, const dmc_bound *table)
{
    dmc_arena *arena = loader->arena;
    for (int i = 0; i < table->warning_count; i++)
        dmc_loader_warn(loader, entry, "%s", table->warnings[i]);
    dmc_case_column **end = &loader->result->columns;
    while (*end)
        end = &(*end)->next;
    for (int i = 0; i < table->csv.column_count || dmc_bound_role(table, i) >= 0; i++) {
        const char *title = i < table->csv.column_count ? table->csv.columns[i].title : "";
        const int role = dmc_bound_role(table, i);
        const bool used = role >= 0 && table->bonds[role].used;
        if (!(used || *title) || !(*end = DMC_NEW(arena, dmc_case_column, 1)))
            continue;
        **end = (dmc_case_column){
            entry->name,
            *title ? dmc_text_copy(arena, title) : dmc_text_format(arena, "column %d", i + 1),
            dmc_text_copy(arena, used ? table->roles[role].name : ""),
            .unit = dmc_text_copy(arena, used ? table->bonds[role].unit : "")};
        end = &(*end)->next;
    }
}

/* A value that cannot be a thousand times as large shows that its point is a decimal point. */
static void warn_of_thousands(const dmc_key *key, dmc_bound *table, int role, const double *values)
{
    const dmc_csv *csv = &table->csv;
    const dmc_csv_row *first = NULL;
    for (int i = 0; i < csv->row_count && csv->separator == ';' && !csv->mark; i++) {
        if (!dmc_csv_may_be_thousands(csv, dmc_bound_cell(table, &csv->rows[i], role)))
            continue;
        if (1000 * values[i] > key->range[1])
            return;
        first = first ? first : &csv->rows[i];
    }
    if (first)
        dmc_bound_warn(table, 0,
                       "the point of %.20s on line %d is taken as a decimal point; if it marks "
                       "thousands, remove it",
                       dmc_bound_cell(table, first, role), first->line);
}

/* Most cells are plain numbers, of which nothing needs saying. */
static bool read_plain(const dmc_key *key, const dmc_entry *cell, long double factor, double *value)
{
    long double number;
    if (!(factor > 0) || !dmc_number_is_plain(cell->value, cell->notation.mark, &number))
        return false;
    *value = (double)(number * factor);
    return *value >= key->range[0] && *value <= key->range[1];
}

/* A daily report gives a load that swings as "13 to 15" or "13-15". */
static bool read_middle(const dmc_key *key, const dmc_entry *cell, long double factor,
                        double *value)
{
    long double low, high;
    const char *rest;
    dmc_error ignored;
    if (dmc_number_read(cell->value, cell->notation.mark, &low, &rest, &ignored) != DMC_OK)
        return false;
    const size_t size = *rest == '-' ? 1 : dmc_text_starts(rest, "to") ? 2 : 0;
    if (!size ||
        !dmc_number_is_plain(rest + size + (rest[size] == ' '), cell->notation.mark, &high))
        return false;
    *value = (double)((low + high) / 2 * factor);
    return factor > 0 && low < high && high < 2 * low && *value <= key->range[1];
}

dmc_status dmc_read_column(dmc_loader *loader, const dmc_key *key, dmc_bound *table, int role,
                           bool gaps, double *values)
{
    const dmc_csv *csv = &table->csv;
    const int warnings = loader->result->warning_count;
    char where[PATH_MAX + 16];
    dmc_entry cell = {key->name, .where = where, .notation = dmc_bound_notation(table, role)};
    long double factor = dmc_unit_factor(cell.notation.unit, key->measure->si);
    int wrong = 0, right = 0;
    dmc_error first = {0};
    for (int i = 0; i < csv->row_count; i++) {
        cell.value = dmc_bound_cell(table, &csv->rows[i], role);
        right += *cell.value != '\0';
        if (read_plain(key, &cell, factor, &values[i]))
            continue;
        if (gaps && *cell.value && read_middle(key, &cell, factor, &values[i])) {
            dmc_bound_warn(table, csv->rows[i].line, "a range such as %s counts as its middle",
                           cell.value);
            continue;
        }
        values[i] = NAN;
        if (!*cell.value && gaps)
            continue;
        snprintf(where, sizeof where, "%s:%d", csv->name, csv->rows[i].line);
        if (!*cell.value)
            return dmc_refuse(loader, &cell,
                              "the cell is empty, or marks a gap; fill it, or remove the row");
        if (dmc_read_real(loader, key, &cell, cell.value, &values[i]) != DMC_OK) {
            first = wrong++ ? first : *loader->error;
            if (!gaps || 20 * wrong > csv->row_count)
                break;
        }
        if (loader->result->warning_count > warnings) { /* one serves for the column */
            cell.notation.unit = *cell.notation.unit ? cell.notation.unit : key->measure->si;
            factor = dmc_unit_factor(cell.notation.unit, key->measure->si);
        }
    }
    if (wrong && (!gaps || 20 * wrong > right))
        return dmc_fail(loader->error, DMC_BAD_INPUT, "%s", first.message);
    if (wrong)
        dmc_bound_warn(table, 0, "%s. Such cells are taken as gaps", first.message);
    warn_of_thousands(key, table, role, values);
    return DMC_OK;
}

const char *dmc_loader_quote_path(dmc_loader *loader, const char *path)
{
    char folder[PATH_MAX];
    if (*path != '/' && getcwd(folder, sizeof folder))
        path = dmc_text_format(&loader->scratch, "%s/%s", folder, path);
    return dmc_text_quote(&loader->scratch, path);
}

const char *dmc_loader_checksum_note(dmc_loader *loader, const dmc_entry *entry, uint32_t checksum,
                                     int rows)
{
    const char *note =
        dmc_text_format(&loader->scratch, DMC_CHECKSUM_NOTE "%08x of %d rows", checksum, rows);
    if (entry->comment && dmc_text_starts(entry->comment, DMC_CHECKSUM_NOTE) &&
        strcmp(entry->comment, note) != 0)
        dmc_loader_warn(loader, entry, "the values have changed since this case was recorded");
    return note;
}

static dmc_status read_file_key(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                void *value)
{
    (void)loader, (void)key, (void)entry;
    *(dmc_table_file *)value = (dmc_table_file){0};
    return DMC_OK;
}

static void write_file_key(const dmc_case *loaded, const dmc_key *key, const void *value,
                           dmc_text *out)
{
    (void)loaded;
    const dmc_table_file *file = value;
    dmc_text_add(out, "%s", file->table ? file->transcript : key->word);
}

const dmc_key_type dmc_table_file_type = {read_file_key, write_file_key};

const char *dmc_file_name(dmc_loader *loader, const dmc_entry *entry)
{
    return dmc_text_unquote(dmc_text_copy(&loader->scratch, entry->value));
}

bool dmc_names_file(dmc_loader *loader, const char *key)
{
    const dmc_entry *entry = dmc_entry_find(loader->result, key);
    return entry && strcasecmp(dmc_file_name(loader, entry), "none") != 0;
}

dmc_table_file dmc_cite_file(dmc_loader *loader, const dmc_entry *entry, const char *path,
                             const void *table, uint32_t checksum, int rows)
{
    return (dmc_table_file){
        table, dmc_text_format(loader->arena, "%s %s", dmc_loader_quote_path(loader, path),
                               dmc_loader_checksum_note(loader, entry, checksum, rows))};
}
