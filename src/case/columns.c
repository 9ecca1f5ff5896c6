/* Columns of numbers in the files that a case names, and how such a file is transcribed. */
#include "case/loader.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static dmc_status read_cells(dmc_loader *loader, const dmc_key *key, const dmc_csv *table,
                             int column, double *values)
{
    const int warnings = loader->result->warning_count;
    char where[PATH_MAX + 16];
    dmc_entry cell = {.name = key->name,
                      .where = where,
                      .notation = dmc_csv_notation(table, column, key->measure)};
    for (int i = 0; i < table->row_count; i++) {
        snprintf(where, sizeof where, "%s:%d", table->name, table->rows[i].line);
        cell.value = dmc_csv_cell(&table->rows[i], column);
        if (!*cell.value)
            return dmc_refuse(loader, &cell, "the cell is empty; fill it, or remove the row");
        DMC_TRY(dmc_read_real(loader, key, &cell, cell.value, &values[i]));
        if (loader->result->warning_count > warnings)
            cell.notation.unit = key->measure->si; /* one warning serves for the column */
    }
    return DMC_OK;
}

/* A value that cannot be a thousand times as large shows that its point is a decimal point. */
static void warn_of_thousands(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                              const dmc_csv *table, int column, const double *values)
{
    const dmc_csv_row *first = NULL;
    for (int i = 0; i < table->row_count; i++) {
        if (!dmc_csv_may_be_thousands(table, dmc_csv_cell(&table->rows[i], column)))
            continue;
        if (1000 * values[i] > key->range[1])
            return;
        first = first ? first : &table->rows[i];
    }
    if (first)
        dmc_loader_warn(loader, entry,
                        "the point of %.20s on line %d is taken as a decimal point; if it marks "
                        "thousands, remove it",
                        dmc_csv_cell(first, column), first->line);
}

dmc_status dmc_read_column(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                           const dmc_csv *table, int column, double **values)
{
    *values = DMC_NEW(loader->arena, double, table->row_count);
    if (!*values)
        return dmc_fail(loader->error, DMC_FAILED, "not enough memory for %s", table->name);
    DMC_TRY(read_cells(loader, key, table, column, *values));
    warn_of_thousands(loader, key, entry, table, column, *values);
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
