/* A parameter whose values are a column of the user's CSV file. */
#include "base/checksum.h"
#include "case/loader.h"

#include <string.h>

/* Cuts the file's name off the front of `*text`. It may have spaces if it is in quotes or ends with
 * .csv. */
static const char *cut_path(char **text)
{
    char *path = *text;
    const char *closing = dmc_text_closing_quote(path), *suffix = strcasestr(path, ".csv");
    while (suffix && !strchr(" ", suffix[strlen(".csv")]))
        suffix = strcasestr(suffix + 1, ".csv");
    size_t size = strcspn(path, " ");
    if (closing)
        size = closing + 1 - path;
    else if (suffix)
        size = suffix + strlen(".csv") - path;
    *text = path + size + (path[size] != '\0');
    path[size] = '\0';
    return dmc_text_unquote(path);
}

/* A parameter whose transcribed law starts with `file`, or NULL. */
static const dmc_parameter *find_sibling(const dmc_loader *loader, const char *file)
{
    for (int i = 0; i < loader->result->parameter_count; i++)
        if (dmc_text_starts(loader->laws[i], file))
            return &loader->result->parameters[i];
    return NULL;
}

dmc_status dmc_read_draws(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                          char *text, dmc_parameter *parameter, const char **transcript)
{
    dmc_arena *scratch = &loader->scratch;
    const char *path = cut_path(&text), *title = dmc_text_unquote(text);
    if (!*path)
        return dmc_refuse(loader, entry, "name the file, as in csv draws.csv");
    /* The column may be named as the key without its section, and a single one in any way. */
    const dmc_role role = {key->name, key->measure,
                           dmc_text_format(scratch, "| %s", strrchr(key->name, '.') + 1),
                           *title ? title : NULL};
    dmc_bound bound = {scratch, loader->error, &role, .role_count = 1};
    DMC_TRY(dmc_loader_table(loader, entry, path, &bound));
    const dmc_csv table = bound.csv;
    if (!*title && table.column_count == 1 && !dmc_bound_has(&bound, 0))
        dmc_bind_column(&bound, 0, 0);
    if (dmc_bound_use(&bound, 0, "Write the column's title after the file's name") != DMC_OK)
        return dmc_refuse(loader, entry, "%s", loader->error->message);
    double *values = DMC_NEW(loader->arena, double, table.row_count);
    DMC_TRY(dmc_arena_check(loader->arena, table.name, loader->error));
    DMC_TRY(dmc_read_column(loader, key, &bound, 0, false, values));
    dmc_loader_close_table(loader, entry, &bound);

    const char *file =
        dmc_text_format(scratch, "csv %s ", dmc_loader_quote_path(loader, table.name));
    parameter->values = values;
    parameter->value_count = table.row_count;
    const dmc_parameter *sibling = find_sibling(loader, file);
    if (sibling && sibling->value_count != table.row_count)
        return dmc_refuse(loader, entry, "its column and that of %s must be named in the same row",
                          sibling->name);
    parameter->table = sibling ? sibling->table : key->name;
    uint32_t sum = dmc_checksum(0, parameter->table, strlen(parameter->table));
    sum = dmc_checksum(sum, values, table.row_count * sizeof *values);
    const char *note = dmc_loader_checksum_note(loader, entry, sum, table.row_count);
    *transcript =
        dmc_text_format(scratch, "%s%s%s%s", file, *title ? dmc_text_quote(scratch, title) : "",
                        *title ? " " : "", note);
    return DMC_OK;
}
