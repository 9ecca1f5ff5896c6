/* A design: a table whose columns are keys, and whose row i is realization i. */
#include "base/checksum.h"
#include "case/loader.h"

static dmc_status read_column(dmc_loader *loader, const dmc_entry *entry, const dmc_csv *table,
                              int column, uint32_t *checksum)
{
    const dmc_case *result = loader->result;
    const char *name = dmc_text_copy(loader->arena, table->columns[column].name);
    const dmc_key *key;
    DMC_TRY(
        dmc_find_variable(loader,
                          &(dmc_entry){table->columns[column].title, "",
                                       .where = dmc_text_format(&loader->scratch, "%s:%d",
                                                                table->name, table->header_line)},
                          name, &key));
    if (dmc_key_is_idle(result, key)) {
        dmc_loader_warn(loader, entry, "its column %s has no effect in this case", name);
        return DMC_OK;
    }
    double *values;
    DMC_TRY(dmc_read_column(loader, key, entry, table, column, &values));
    *checksum = dmc_checksum(dmc_checksum(*checksum, name, strlen(name)), values,
                             (size_t)table->row_count * sizeof *values);
    return dmc_add_design_column(loader, key, entry, values, table->row_count);
}

/* What tells the header from a title or a comment. It ends with NULL. */
static const char *const *column_names(const dmc_schema *schema, dmc_arena *arena)
{
    int count = 0, size = 0;
    for (const dmc_case_section *section = schema->sections; section->name; section++)
        count++;
    const char **names = DMC_NEW(arena, const char *, count + 1);
    for (int i = 0; names && i < count; i++)
        names[size++] = dmc_text_format(arena, "%s.*", schema->sections[i].name);
    return names;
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
    dmc_csv table;
    const char *const *names = column_names(result->schema, &loader->scratch);
    DMC_TRY(dmc_arena_check(&loader->scratch, "the design", loader->error));
    DMC_TRY(dmc_loader_table(loader, entry, dmc_file_name(loader, entry), names, &table));
    uint32_t checksum = 0;
    for (int column = 0; column < table.column_count; column++)
        if (*table.columns[column].name ||
            table.column_count == 1) /* pandas leaves its index without one */
            DMC_TRY(read_column(loader, entry, &table, column, &checksum));
    result->study.design =
        dmc_cite_file(loader, entry, table.name, result->parameters, checksum, table.row_count);
    return fit_count(loader, entry, table.row_count);
}
