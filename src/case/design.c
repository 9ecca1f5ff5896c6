/* A design: a table whose columns are keys, and whose row i is realization i. */
#include "base/checksum.h"
#include "case/loader.h"

static dmc_status read_column(dmc_loader *loader, const dmc_entry *entry, const dmc_csv *table,
                              int column, uint32_t *checksum)
{
    const dmc_case *result = loader->result;
    const char *name = dmc_text_copy(loader->arena, table->columns[column].name);
    const dmc_key *key = dmc_key_find(result->schema, name);
    if (!key) {
        dmc_guess guess = {.typed = name};
        DMC_EACH_KEY (known, result->schema)
            dmc_guess_offer(&guess, known->name);
        return dmc_refuse(
            loader, entry, "%s:%d: the column \"%s\" is no key; %s", table->name,
            table->header_line, dmc_text_excerpt(&loader->scratch, table->columns[column].title),
            dmc_guess_advice(&loader->scratch, &guess, "name each as section.key", &(dmc_text){0}));
    }
    if (dmc_group_of(result->schema, name))
        DMC_TRY(dmc_member_key(loader, entry, name, &key));
    if (!(key->flags & DMC_KEY_RANDOM))
        return dmc_refuse(loader, entry, "%s cannot be a column, as it is no physical quantity",
                          name);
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

dmc_status dmc_read_design(dmc_loader *loader)
{
    if (!dmc_names_file(loader, DMC_DESIGN))
        return DMC_OK;
    dmc_case *result = loader->result;
    const dmc_entry *entry = dmc_entry_find(result, DMC_DESIGN);
    dmc_csv table;
    DMC_TRY(dmc_loader_table(loader, entry, dmc_file_name(loader, entry), (const char *[]){NULL},
                             &table));
    uint32_t checksum = 0;
    for (int column = 0; column < table.column_count; column++)
        if (*table.columns[column].name ||
            table.column_count == 1) /* pandas leaves its index without one */
            DMC_TRY(read_column(loader, entry, &table, column, &checksum));
    result->study.design =
        dmc_record_file(loader, entry, table.name, result->parameters, checksum, table.row_count);
    if (!dmc_case_given(result, "study.realizations"))
        result->study.realizations = table.row_count;
    if (result->study.realizations > table.row_count)
        return dmc_refuse(loader, dmc_entry_find(result, "study.realizations"),
                          "study.design has only %d rows; give at most that, or leave this key out",
                          table.row_count);
    return DMC_OK;
}
