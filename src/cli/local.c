#include "cli/local.h"

#include "base/report.h"
#include "cli/display.h"
#include "model/audit.h"
#include "model/list.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

static dmc_status write_new(const char *path, const char *text, dmc_error *error)
{
    FILE *file = fopen(path, "wx");
    if (!file && errno == EEXIST)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s exists; name another file, or use --force to replace it", path);
    if (!file)
        return dmc_fail(error, DMC_BAD_INPUT, "cannot write %s: %s", path, strerror(errno));
    const bool written = fputs(text, file) >= 0;
    if (fclose(file) == 0 && written)
        return DMC_OK;
    dmc_error_set(error, DMC_FAILED, "cannot write %s: %s", path, strerror(errno));
    unlink(path);
    return DMC_FAILED;
}

/* Through a second file, so that a full disk leaves the first one whole. */
static dmc_status replace(const char *path, const char *text, dmc_arena *arena, dmc_error *error)
{
    struct stat old;
    if (stat(path, &old) == 0 && !S_ISREG(old.st_mode))
        return dmc_fail(error, DMC_BAD_INPUT, "%s is not a plain file; name another", path);
    const char *draft = dmc_text_format(arena, "%s.%d.new", path, (int)getpid());
    DMC_TRY(write_new(draft, text, error));
    if (rename(draft, path) == 0)
        return DMC_OK;
    dmc_error_set(error, DMC_FAILED, "cannot replace %s: %s", path, strerror(errno));
    unlink(draft);
    return DMC_FAILED;
}

dmc_status cli_init(const cli_request *request, dmc_arena *arena, dmc_error *error)
{
    const char *named = request->given[OPTION_OUTPUT];
    if (named && request->operand)
        return dmc_fail(error, DMC_BAD_INPUT, "init writes one file: give %s or -o %s, not both",
                        request->operand, named);
    const char *path = named ? named : (request->operand ? request->operand : "case.ini");
    const char *text = dmc_case_template(&dmc_models_schema, arena);
    if (!text || strcmp(path, "-") == 0)
        return print_text(text, error);
    DMC_TRY(request->given[OPTION_FORCE] ? replace(path, text, arena, error)
                                         : write_new(path, text, error));
    cli_put_text(dmc_text_format(arena, "Wrote %s. Edit it, then: drillmc check %s\n", path,
                                 cli_quote(arena, path)),
                 stdout);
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
