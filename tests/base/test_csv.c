#include "base/binder.h"
#include "support/check.h"

#include <string.h>

static const dmc_measure force = {"force", "N", "kN", NULL};

/* Reads the column `load`, or the only one, into `values`. */
static dmc_status read_loads(const char *text, double values[2], dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_bound table = {&arena, error, &(dmc_role){"load", .measure = &force}, .role_count = 1};
    dmc_status status = dmc_bind(&table, "t.csv", text);
    if (status == DMC_OK && table.csv.row_count != 2)
        status = dmc_fail(error, DMC_FAILED, "%d rows", table.csv.row_count);
    if (status == DMC_OK && table.csv.column_count == 1)
        dmc_bind_column(&table, 0, 0);
    if (status == DMC_OK)
        status = dmc_bound_use(&table, 0, "");
    for (int i = 0; i < 2 && status == DMC_OK; i++) {
        dmc_quantity quantity = {0};
        status = dmc_quantity_read(dmc_bound_cell(&table, &table.csv.rows[i], 0), &force,
                                   dmc_bound_notation(&table, 0), &quantity, error);
        values[i] = quantity.value;
    }
    dmc_arena_free(&arena);
    return status;
}

static void dialects_give_the_same_values(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "run,load\n1,1250.5\n2,30125\n",
        "run,load (kN)\n1,1.2505\n2,30.125",
        "run;LOAD [kN]\n1;1,2505\n2;30,125\n",
        "run;load\n1;1.250,5\n2;30.125\n",
        "run,load\n1,\"1,250.5\"\n2,\"30,125\"\n",
        "run\tload_kN\n1\t1.2505\n2\t30.125\n",
        "run | load kN\n1 | 1.2505\n2 | 30.125\n",
        "\"run\",\"load, kN\"\n\"1\",\"1,2505\"\n\"2\",\"30,125\"\n",
        "sep=;\nrun;load\n1;1250,5\n2;30125\n",
        "Well A, run 2; cores\nDepth,1200\n\nrun,load,,\n,,,\n1,1250.5,,\n\n2,30125,,\n,,,\n",
        "run,load\n-,kN\n1,1.2505\n2,30.125\n",
        "run,load (N)\n1,1.2505 kN\n2,30125\n",
        "# cores; as measured\n#,load\n1,1250.5\n# a remark\n2,30125\n",
        "note,load\n\"two\nlines, \"\"quoted\"\"\",1250.5\n5\" pipe,30125\n",
        "run,\"load\n(kN)\"\n1,1.2505\n2,30.125\n",
        "load (kN)\n1,2505\n30,125\n",
        "Cores\nstrength\n[kN]\n1.2505\n30.125\n",
        "1250.5\n30125\n",
        "run,load (kN)\n-,-\n1,1.2505\n2,30.125\nTotal:,31.3755\n",
        "run,load\nA; first,1250.5\nB; second,30125\n",
        "run,load\nUnits,kN\n1,1.2505\n2,30.125\n",
        "run,load in kN\n1,1.2505\n2,30.125\n",
        "| run | load |\n|---|---|\n| 1 | 1250.5 |\n| 2 | 30125 |\n",
        "run,load\n# 1 core,1250.5\n# core,7\n# 3 core,8\n# 2 core,30125\n",
        "run,load\nA,1250.5\nB,30125\n\nMinimum,1250.5\nStd. Dev.,9\nn,2\nMean of both,15688\n",
        "run,load\nTotal-1,1250.5\nN,30125\nPrepared by J. Smith\n",
        "run,load\nA,1250.5\nB,30125\n\nSmith, J., Houston\nPages:,2\n",
        "run,load（kN）\n1,1.2505\n2,30.125\n",
    };
    for (int i = 0; i < DMC_COUNT(texts); i++) {
        double values[2] = {0};
        dmc_error error = {0};
        if (read_loads(texts[i], values, &error) != DMC_OK || values[0] != 1250.5 ||
            values[1] != 30125)
            fail_msg("%s\ngave %g and %g: %s", texts[i], values[0], values[1], error.message);
    }
}

static void what_is_unclear_is_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"run,load\n1,1250,5\n2,30125\n",
         "t.csv:2: 3 cells under a header of 2; with decimal commas"},
        {"run;load\n1;1,250\n2;30,125\n", "decimal comma"},
        {"1250,5\n30125,0\n", "names the columns"},
        {"run,load\n1,\"1250\n2,30125\n", "t.csv:2: a quote is not closed"},
        {"load\n1250\n#N/A\n", "expected a number"},
        {"run,load\nA,1250\nB,#N/A\n", "expected a number"},
        {"run,load (ft)\n1,1\n2,3\n", "not a unit of force"},
        {"run,load\n", "no rows"},
        {"", "no rows"},
    };
    for (int i = 0; i < DMC_COUNT(cases); i++) {
        double values[2];
        dmc_error error = {0};
        if (read_loads(cases[i][0], values, &error) != DMC_BAD_INPUT ||
            !strstr(error.message, cases[i][1]))
            fail_msg("%s\ngave: %s", cases[i][0], error.message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dialects_give_the_same_values),
        cmocka_unit_test(what_is_unclear_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
