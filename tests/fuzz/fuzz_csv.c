/* libFuzzer target for decoding, binding and lists of parts. A column has one role at most, and a
 * list that is accepted has a part. */
#include "base/encoding.h"
#include "well/part_list.h"

#include <stdlib.h>

static void check_bonds(const dmc_bound *table)
{
    for (int role = 0; role < table->role_count; role++) {
        const int column = table->bonds[role].column;
        if (column >= table->csv.column_count ||
            (column >= 0 && dmc_bound_role(table, column) != role))
            abort();
    }
}

int LLVMFuzzerTestOneInput(const char *data, size_t size)
{
    dmc_arena arena = {0};
    dmc_error error;
    dmc_bound table = dmc_part_table(&arena, &error);
    dmc_part_list list;
    char *text;
    if (dmc_decode(&arena, "a.csv", data, size, &text, &error) == DMC_OK &&
        dmc_bind(&table, "a.csv", text) == DMC_OK) {
        check_bonds(&table);
        if (dmc_part_list_read(&table, 0.2, &list) == DMC_OK && list.count < 1)
            abort();
    }
    dmc_arena_free(&arena);
    return 0;
}
