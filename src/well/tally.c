#include "well/tally.h"

#include "well/keys.h"

#include <string.h>

enum { LONGEST_NAME = 40 };

/* The names of a tally's columns, each with the key that it gives. */
static const char *const columns[][2] = {
    {"name", "name"},
    {"description", "name"},
    {"component", "name"},
    {"part", "name"},
    {"length", "length"},
    {"outer_diameter", "outer_diameter"},
    {"od", "outer_diameter"},
    {"o.d", "outer_diameter"},
    {"inner_diameter", "inner_diameter"},
    {"id", "inner_diameter"},
    {"i.d", "inner_diameter"},
    {"density", "density"},
    {"youngs_modulus", "youngs_modulus"},
    {"poisson_ratio", "poisson_ratio"},
    {"poissons_ratio", "poisson_ratio"},
    {"blade_diameter", "blade_diameter"},
    {"blade_od", "blade_diameter"},
    {"joint_diameter", "joint_diameter"},
    {"joint_od", "joint_diameter"},
    {"joint_spacing", "joint_spacing"},
};

typedef struct tally {
    dmc_csv table;
    int name_column;
    const dmc_key *keys[DMC_MAX_CSV_COLUMNS]; /* of each column, or NULL */
} tally;

static int column_of(const tally *sheet, const dmc_key *key)
{
    for (int i = 0; i < sheet->table.column_count; i++)
        if (sheet->keys[i] == key)
            return i;
    return -1;
}

static dmc_status assign_columns(dmc_loader *loader, tally *sheet)
{
    const dmc_csv *table = &sheet->table;
    sheet->name_column = -1;
    for (int i = 0; i < DMC_COUNT(columns); i++) {
        const dmc_key *key = dmc_key_in(dmc_part_keys, columns[i][1]);
        for (int column = -1; (column = dmc_csv_find(table, columns[i][0], column + 1)) >= 0;) {
            const int earlier = key ? column_of(sheet, key) : -1;
            if (earlier >= 0)
                return dmc_fail(loader->error, DMC_BAD_INPUT,
                                "%s:%d: the columns \"%s\" and \"%s\" both give %s; rename one",
                                table->name, table->header_line, table->columns[earlier].title,
                                table->columns[column].title, key->name);
            sheet->keys[column] = key;
            if (!key && sheet->name_column < 0)
                sheet->name_column = column;
        }
    }
    return DMC_OK;
}

static dmc_status check_columns(dmc_loader *loader, const dmc_entry *entry, const tally *sheet)
{
    const dmc_csv *table = &sheet->table;
    dmc_text unused = {.arena = &loader->scratch};
    for (int i = 0; i < table->column_count; i++) {
        if (sheet->keys[i] || i == sheet->name_column || !*table->columns[i].title)
            continue;
        dmc_guess guess = {.typed = table->columns[i].name};
        for (const dmc_key *key = dmc_part_keys; key->name; key++)
            if (column_of(sheet, key) < 0)
                dmc_guess_offer(&guess, key->name);
        dmc_text_list(&unused, dmc_text_excerpt(&loader->scratch, table->columns[i].title));
        if (guess.best)
            dmc_text_add(&unused, " (did you mean %s?)", guess.best);
    }
    const char *list = dmc_text_head(&loader->scratch, dmc_text_string(&unused), 600);
    for (const dmc_key *key = dmc_part_keys; key->flags & DMC_KEY_REQUIRED; key++)
        if (column_of(sheet, key) < 0)
            return dmc_fail(loader->error, DMC_BAD_INPUT, "%s:%d: a tally needs a column %s%s%s",
                            table->name, table->header_line, key->name,
                            *list ? "; not understood: " : "", list);
    if (*list)
        dmc_loader_warn(loader, entry, "these columns are not used: %s", list);
    return DMC_OK;
}

/* The name in the row, with a number if an earlier row has it too. */
static const char *name_row(dmc_loader *loader, const tally *sheet, const dmc_csv_row *row)
{
    dmc_arena *scratch = &loader->scratch;
    const char *cell = sheet->name_column < 0 ? "" : dmc_csv_cell(row, sheet->name_column);
    const char *whole = dmc_plain_name(scratch, cell);
    const char *stem = dmc_text_name(scratch, dmc_text_head(scratch, whole, LONGEST_NAME - 5));
    const dmc_input *input = loader->result->input;
    if (*stem && dmc_group_find(loader->result, &dmc_parts, stem) < 0)
        return stem;
    for (int number = input->part_count + 1;; number++) {
        const char *name =
            dmc_text_name(scratch, dmc_text_format(scratch, "%s_%d", *stem ? stem : "row", number));
        if (dmc_group_find(loader->result, &dmc_parts, name) < 0)
            return name;
    }
}

/* The cells become entries, so that they are checked, and replaced by --set, like any other. */
static dmc_status read_row(dmc_loader *loader, const tally *sheet, const dmc_csv_row *row)
{
    dmc_arena *arena = loader->arena;
    const char *name = name_row(loader, sheet, row);
    const char *where = dmc_text_format(arena, "%s:%d", sheet->table.name, row->line);
    DMC_TRY(dmc_group_add(loader, "part", name, where));
    DMC_TRY(dmc_entry_add(loader, (dmc_entry){.name = dmc_text_format(arena, "part.%s.", name),
                                              .value = "",
                                              .where = where}));
    for (int i = 0; i < row->count; i++) {
        const char *cell = sheet->keys[i] ? dmc_csv_cell(row, i) : "";
        if (!*cell || strcmp(cell, "-") == 0)
            continue;
        dmc_entry entry = {.name = dmc_text_format(arena, "part.%s.%s", name, sheet->keys[i]->name),
                           .value = dmc_text_copy(arena, cell),
                           .where = where,
                           .notation = dmc_csv_notation(&sheet->table, i, sheet->keys[i]->measure)};
        const dmc_entry *earlier = dmc_entry_find(loader->result, entry.name);
        if (!earlier || !earlier->from_command)
            DMC_TRY(dmc_entry_add(loader, entry));
    }
    return DMC_OK;
}

dmc_status dmc_read_tally(dmc_loader *loader, const dmc_entry *entry)
{
    const char *path = dmc_text_unquote(dmc_text_copy(&loader->scratch, entry->value));
    if (strcmp(path, "none") == 0)
        return DMC_OK;
    const char *wanted[DMC_COUNT(columns) + 1] = {NULL};
    for (int i = 0; i < DMC_COUNT(columns); i++)
        wanted[i] = columns[i][0];
    tally sheet = {0};
    DMC_TRY(dmc_loader_table(loader, entry, path, wanted, &sheet.table));
    DMC_TRY(assign_columns(loader, &sheet));
    DMC_TRY(check_columns(loader, entry, &sheet));
    for (int i = 0; i < sheet.table.row_count; i++)

        DMC_TRY(read_row(loader, &sheet, &sheet.table.rows[i]));
    return DMC_OK;
}
