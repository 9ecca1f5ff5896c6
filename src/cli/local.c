#include "cli/local.h"

#include "base/report.h"
#include "engine/audit.h"
#include "engine/list.h"

#include <stdio.h>
#include <string.h>

static dmc_status print_text(const char *text, dmc_error *error)
{
    if (!text)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the text");
    fputs(text, stdout);
    return DMC_OK;
}

dmc_status cli_help(const cli_request *request, dmc_arena *arena, dmc_error *error)
{
    if (request->given[OPTION_VERSION])
        return print_text("drillmc " DMC_VERSION "\n", error);
    const cli_command *topic = request->command;
    if (!request->given[OPTION_HELP]) {
        topic = NULL;
        if (request->operand && strcmp(request->operand, "keys") == 0)
            return print_text(dmc_case_help(&dmc_models_schema, arena), error);
        if (request->operand)
            DMC_TRY(cli_find_command(request->operand, arena, &topic, error));
    }
    cli_print_help(topic);
    return DMC_OK;
}

static void report_checks(dmc_report *report, const dmc_checks *checks)
{
    static const char *const columns[] = {"step", "quantity",  "units", "expected",
                                          "got",  "tolerance", "result"};
    dmc_table *table = dmc_report_table(report, "verify", "Checks of drillmc %s with the %s kernel",
                                        DMC_VERSION, checks->kernel);
    for (int i = 0; i < DMC_COUNT(columns); i++)
        dmc_table_column(table, columns[i], "");
    for (const dmc_check *row = checks->rows; row < checks->rows + checks->count; row++) {
        dmc_table_text(table, "%s", row->step);
        dmc_table_text(table, "%s", row->quantity);
        dmc_table_text(table, "%s", row->units);
        dmc_table_estimate(table, row->expected, row->tolerance);
        dmc_table_estimate(table, row->got, row->tolerance);
        dmc_table_estimate(table, row->tolerance, row->tolerance);
        dmc_table_text(table, "%s", row->passed ? "ok" : "FAILED");
    }
}

dmc_status cli_verify(dmc_report *report, dmc_error *error)
{
    dmc_checks checks = {0};
    DMC_TRY(dmc_verify(&checks, error));
    report_checks(report, &checks);
    if (checks.failed > 0)
        return dmc_fail(error, DMC_FAILED,
                        "%d of %d checks failed: do not trust this build. Try "
                        "DRILLMC_KERNEL=generic, or build again with the default CFLAGS.",
                        checks.failed, checks.count);
    dmc_report_note(report, "All %d checks passed.", checks.count);
    return dmc_arena_check(&report->arena, "the report", error);
}
