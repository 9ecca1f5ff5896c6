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

static dmc_status find_column(dmc_loader *loader, const dmc_entry *entry, const dmc_csv *table,
                              const char *title, const char *name, int *column)
{
    dmc_guess guess = {.typed = name};
    dmc_text all = {.arena = &loader->scratch};
    *column = dmc_csv_find(table, name, 0);
    if (*column >= 0 && dmc_csv_find(table, name, *column + 1) >= 0)
        return dmc_refuse(loader, entry, "%s:%d has two columns of that name; rename one",
                          table->name, table->header_line);
    /* The column may be named as the key without its section. */
    if (*column < 0 && !*title && dmc_csv_find(table, strrchr(name, '.') + 1, 0) >= 0)
        return find_column(loader, entry, table, name, strrchr(name, '.') + 1, column);
    if (*column < 0 && !*title && table->column_count == 1)
        *column = 0;
    for (int i = 0; *column < 0 && i < table->column_count; i++) {
        if (*title && strcmp(title, table->columns[i].title) == 0)
            *column = i;
        dmc_guess_offer(&guess, table->columns[i].name);
        dmc_text_list(&all, table->columns[i].name);
    }
    if (*column >= 0)
        return DMC_OK;
    return dmc_refuse(loader, entry, "%s has no column %s; name one after the file: %s",
                      table->name, dmc_text_excerpt(&loader->scratch, name),
                      dmc_guess_advice(&loader->scratch, &guess, "it has", &all));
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
    const char *wanted[] = {*title ? dmc_text_name(scratch, title) : key->name, NULL};
    dmc_csv table;
    int column;
    DMC_TRY(dmc_loader_table(loader, entry, path, wanted, &table));
    DMC_TRY(find_column(loader, entry, &table, title, wanted[0], &column));
    double *values;
    DMC_TRY(dmc_read_column(loader, key, entry, &table, column, &values));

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
