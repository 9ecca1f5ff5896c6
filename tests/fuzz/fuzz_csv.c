/* libFuzzer target for decoding, tables and lists of parts. No row may be wider than its header. */
#include "base/csv.h"
#include "base/encoding.h"
#include "well/part_list.h"

#include <stdlib.h>

static void read_cells(const dmc_csv *table)
{
    static const dmc_measure length = {"length", "m", "m", NULL};
    for (const dmc_csv_row *row = table->rows; row < table->rows + table->row_count; row++) {
        if (row->count < 1 || row->count > table->column_count)
            abort();
        for (int i = 0; i < table->column_count; i++) {
            dmc_quantity quantity;
            dmc_error error;
            dmc_quantity_read(dmc_csv_cell(row, i), &length, dmc_csv_notation(table, i, &length),
                              &quantity, &error);
        }
    }
}

static void read_parts(dmc_arena *arena, const char *text)
{
    const dmc_part_titles titles = dmc_part_column_titles();
    dmc_csv table;
    dmc_part_list list;
    dmc_error error;
    if (dmc_csv_read(arena, "a.csv", text, titles.all, &table, &error) == DMC_OK &&
        dmc_part_list_read(arena, &table, 0.2, &list, &error) == DMC_OK && list.count < 1)
        abort();
}

int LLVMFuzzerTestOneInput(const char *data, size_t size)
{
    static const char *const wanted[] = {"length", "bit.friction", NULL};
    dmc_arena arena = {0};
    dmc_error error;
    dmc_csv table;
    char *text = NULL;
    if (dmc_decode(&arena, "a.csv", data, size, &text, &error) == DMC_OK &&
        dmc_csv_read(&arena, "a.csv", text, wanted, &table, &error) == DMC_OK)
        read_cells(&table);
    if (text)
        read_parts(&arena, text);
    dmc_arena_free(&arena);
    return 0;
}
