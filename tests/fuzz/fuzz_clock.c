/* libFuzzer target for dates and times. Those that are accepted run forward from zero or later. */
#include "base/encoding.h"
#include "base/text.h"
#include "well/clock.h"
#include "well/measures.h"

#include <math.h>
#include <stdlib.h>

static void check_times(dmc_bound *table)
{
    double *times = DMC_NEW(table->arena, double, table->csv.row_count), last = 0;
    if (!dmc_bound_has(table, 0) || dmc_clock_read(table, 0, 1, times) != DMC_OK)
        return;
    for (int i = 0; i < table->csv.row_count; i++) {
        if (times[i] < last || isinf(times[i]))
            abort();
        last = fmax(last, times[i]);
    }
}

int LLVMFuzzerTestOneInput(const char *data, size_t size)
{
    static const dmc_role roles[] = {{"time", .measure = &dmc_duration}, {.name = "date"}};
    dmc_arena arena = {0};
    dmc_error error;
    dmc_bound table = {&arena, &error, roles, .role_count = DMC_COUNT(roles)};
    char *text;
    if (dmc_decode(&arena, "a.csv", data, size, &text, &error) == DMC_OK &&
        dmc_bind(&table, "a.csv", dmc_text_format(&arena, "n;time;date\n%s", text)) == DMC_OK)
        check_times(&table);
    dmc_arena_free(&arena);
    return 0;
}
