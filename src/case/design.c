/* A design: a table whose columns are keys, and whose row i is realization i. */
#include "base/checksum.h"
#include "case/loader.h"

/* The title is the key's name, and may end in a unit. */
static dmc_status find_key(dmc_loader *loader, const dmc_bound *table, int column,
                           const dmc_key **key)
{
    dmc_arena *scratch = &loader->scratch;
    const char *title = table->csv.columns[column].title;
    const dmc_entry cell = {
        title, "",
        .where = dmc_text_format(scratch, "%s:%d", table->csv.name, table->csv.header_line)};
    char *name = dmc_text_name(loader->arena, dmc_text_head(scratch, title, strcspn(title, "([")));
    for (size_t size = strnlen(title, 200);
         size > 0 && !dmc_key_find(loader->result->schema, name);) {
        const char *stem = dmc_text_name(loader->arena, dmc_text_head(scratch, title, --size));
        const dmc_key *known = dmc_key_find(loader->result->schema, stem);
        if (known && known->measure && strchr(" _,", title[size]) &&
            dmc_unit_scale(title + size + 1, known->measure->si) > 0)
            return dmc_find_variable(loader, &cell, stem, key);
    }
    return dmc_find_variable(loader, &cell, name, key);
}

static dmc_status read_column(dmc_loader *loader, const dmc_entry *entry, dmc_bound *table,
                              dmc_role *roles, int column, uint32_t *checksum)
{
    const dmc_key *key;
    const int count = table->csv.row_count;
    DMC_TRY(find_key(loader, table, column, &key));
    if (dmc_key_is_idle(loader->result, key)) {
        dmc_loader_warn(loader, entry, "its column %s has no effect in this case", key->name);
        return DMC_OK;
    }
    roles[column] = (dmc_role){key->name, .measure = key->measure};
    dmc_bind_column(table, column, column);
    table->bonds[column].used = true;
    double *values = DMC_NEW(loader->arena, double, count);
    DMC_TRY(dmc_arena_check(loader->arena, "the design", loader->error));
    DMC_TRY(dmc_read_column(loader, key, table, column, false, values));
    *checksum = dmc_checksum(dmc_checksum(*checksum, key->name, strlen(key->name)), values,
                             (size_t)count * sizeof *values);
    return dmc_add_design_column(loader, key, entry, values, count);
}

/* Any key tells the header from a title or a comment. Then each column gets a role of its own. */
static dmc_status open_design(dmc_loader *loader, const dmc_entry *entry, dmc_bound *table,
                              dmc_role **roles)
{
    dmc_arena *scratch = &loader->scratch;
    dmc_text titles = {.arena = scratch};
    for (const dmc_case_section *section = loader->result->schema->sections; section->name;
         section++)
        dmc_text_add(&titles, "%s.* ", section->name);
    const dmc_role any = {"key", .titles = dmc_text_string(&titles)};
    *table = (dmc_bound){scratch, loader->error, &any, .role_count = 1};
    const dmc_status status = dmc_loader_table(loader, entry, dmc_file_name(loader, entry), table);
    table->role_count = table->csv.column_count;
    table->roles = *roles = DMC_NEW(scratch, dmc_role, table->role_count);
    table->bonds = DMC_NEW(scratch, dmc_bond, table->role_count);
    DMC_TRY(status);
    DMC_TRY(dmc_arena_check(scratch, "the design", loader->error));
    for (int i = 0; i < table->role_count; i++)
        dmc_bind_column(table, i, -1);
    return DMC_OK;
}

/* A count in the case file was not written for a design that comes by --set. */
static dmc_status fit_count(dmc_loader *loader, const dmc_entry *design, int rows)
{
    dmc_case *result = loader->result;
    const dmc_entry *count = dmc_entry_find(result, "study.realizations");
    if (!dmc_case_given(result, "study.realizations"))
        result->study.realizations = rows;
    const bool stale = design->from_command && count && !count->from_command;
    if (result->study.realizations > rows) {
        if (!stale)
            return dmc_refuse(
                loader, count,
                "study.design has only %d rows; give at most that, or leave this key out", rows);
        dmc_loader_warn(loader, count, "study.design has only %d rows, which are all that is run",
                        rows);
        result->study.realizations = rows;
    } else if (result->study.realizations < rows && stale) {
        dmc_loader_warn(
            loader, count,
            "study.design has %d rows, and the rest are not run; for all of them give -n %d", rows,
            rows);
    }
    return DMC_OK;
}

dmc_status dmc_read_design(dmc_loader *loader)
{
    if (!dmc_names_file(loader, DMC_DESIGN))
        return DMC_OK;
    dmc_case *result = loader->result;
    const dmc_entry *entry = dmc_entry_find(result, DMC_DESIGN);
    dmc_bound table;
    dmc_role *roles;
    DMC_TRY(open_design(loader, entry, &table, &roles));
    const dmc_csv *csv = &table.csv;
    uint32_t checksum = 0;
    for (int column = 0; column < csv->column_count; column++)
        if (*dmc_text_name(&loader->scratch, csv->columns[column].title) ||
            csv->column_count == 1) /* pandas leaves its index without a title */
            DMC_TRY(read_column(loader, entry, &table, roles, column, &checksum));
    dmc_loader_close_table(loader, entry, &table);
    result->study.design =
        dmc_cite_file(loader, entry, csv->name, result->parameters, checksum, csv->row_count);
    return fit_count(loader, entry, csv->row_count);
}
