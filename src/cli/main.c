/* The drillmc command. Every rank comes to the same status, and rank 0 alone speaks. */
#include "drillmc.h"

#include "case/case.h"
#include "cli/display.h"
#include "cli/local.h"
#include "cli/print.h"
#include "cli/process.h"
#include "cli/watchdog.h"
#include "commands/library.h"
#include "parallel/collective.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

typedef struct invocation {
    dmc_arena arena;
    cli_request request;
    cli_display display;
    bool has_mpi, speaks, oilfield;
    const volatile sig_atomic_t *stop;
} invocation;

static dmc_status refuse_table(invocation *self, const dmc_report *report, dmc_error *error)
{
    dmc_guess guess = {.typed = self->request.given[OPTION_TABLE]};
    dmc_text names = {.arena = &self->arena};
    for (const dmc_table *table = report->tables; table; table = table->next) {
        dmc_guess_offer(&guess, table->name);
        dmc_text_list(&names, table->name);
    }
    return dmc_fail(error, DMC_FAILED, "%s is done, but has no table %s; %s",
                    self->request.command->name, guess.typed,
                    dmc_guess_advice(&self->arena, &guess, "its tables are", &names));
}

/* `status` is the command's, and is returned unless the printing fails. */
static dmc_status present(invocation *self, dmc_report *report, const char *results,
                          dmc_status status, dmc_error *error)
{
    cli_clear_progress(&self->display);
    if (!report || (status != DMC_OK && !(status == DMC_FAILED && report->tables)))
        return status;
    const char *wanted = self->request.given[OPTION_TABLE];
    const cli_printout printout = {report,
                                   wanted ? dmc_report_find(report, wanted) : NULL,
                                   self->request.command->name,
                                   status == DMC_OK ? results : NULL,
                                   status,
                                   self->oilfield};
    /* A study that was finished already has no tables at all, and that is no mistake. */
    if (wanted && !printout.only && report->tables)
        return status == DMC_OK ? refuse_table(self, report, error) : status;
    const cli_format format = self->request.format;

    if (format == FORMAT_JSON)
        cli_print_json(&printout);
    else if (format == FORMAT_CSV)
        cli_print_csv(&printout);
    else
        cli_print_text(&printout);
    /* On a screen the resolved case has pushed them out of sight. */
    if (format == FORMAT_TEXT && !printout.only && report->preamble && isatty(STDOUT_FILENO) &&
        fflush(stdout) == 0)
        for (const dmc_line *warning = report->warnings; warning; warning = warning->next)
            cli_show_warning(&self->display, warning->text);
    if (format != FORMAT_CSV && !printout.only)
        return status;
    for (const dmc_finding *f = report->answer.findings;
         f < report->answer.findings + report->answer.finding_count; f++)
        if (f->level == DMC_BAD)
            cli_show_message(&self->display,
                             "alert: ", dmc_report_text(report, "findings", f->name, "text"));
    for (const dmc_line *note = report->notes; format != FORMAT_JSON && note; note = note->next)
        cli_show_message(&self->display, "note: ", note->text);
    return status;
}

static dmc_options options_of(invocation *self)
{
    const cli_request *request = &self->request;
    const char *const *given = request->given;
    return (dmc_options){
        .output = given[OPTION_OUTPUT] ? given[OPTION_OUTPUT]
                                       : dmc_default_output(&self->arena, request->operand),
        .force = given[OPTION_FORCE],
        .resume = given[OPTION_RESUME],
        .partial = given[OPTION_PARTIAL],
        .model = given[OPTION_MODEL],
        .time_limit = request->time_limit,
        .up_to = request->up_to,
        .command_line = request->line,
        .stop = self->stop,
        .progress = given[OPTION_QUIET] ? NULL : cli_show_progress,
        .warn = cli_show_warning,
        .context = &self->display,
    };
}

/* Some options reach the case as overrides, so its messages blame --set for them. */
static void blame_shorthand(const cli_request *request, dmc_error *error)
{
    static const char *const blamed[OPTIONS] = {[OPTION_REALIZATIONS] = "--set: study.realizations",
                                                [OPTION_SEED] = "--set: study.seed",
                                                [OPTION_WITH] = "--set: study.with",
                                                [OPTION_OF] = "--set: study.of"};
    const dmc_error refusal = *error;
    for (cli_option_id id = 0; id < OPTIONS; id++)
        if (blamed[id] && request->given[id] && dmc_text_starts(refusal.message, blamed[id]))
            dmc_error_set(error, refusal.status, "%s%s",
                          cli_options[id].brief ? cli_options[id].brief : cli_options[id].name,
                          refusal.message + strlen("--set"));
}

static const char *command_to_go_on(invocation *self)
{
    return dmc_text_format(&self->arena, "%s%s", cli_launcher(&self->arena),
                           self->request.next_line);
}

static dmc_status study(invocation *self, dmc_error *error)
{
    const cli_request *request = &self->request;
    const dmc_options options = options_of(self);
    dmc_case *source;
    DMC_TRY(dmc_case_load(NULL, request->operand, request->overrides, &source, error));
    const char *units = request->given[OPTION_UNITS];
    self->oilfield = source->in_oilfield =
        request->format == FORMAT_TEXT &&
        (units ? strcasecmp(units, "field") == 0 : dmc_case_is_oilfield(source));
    dmc_report *report = NULL;
    dmc_status status =
        self->stop ? cli_watchdog_start(&options, command_to_go_on(self), error) : DMC_OK;
    if (status == DMC_OK)
        status = dmc_study(source,
                           request->given[OPTION_LOADED] ? "modes-loaded" : request->command->name,
                           &options, &report, error);
    const bool writes = cli_takes(request->command, OPTION_OUTPUT);
    status = present(self, report, writes ? options.output : NULL, status, error);
    dmc_report_free(report);
    dmc_case_free(source);
    return status;
}

static dmc_status verify(invocation *self, dmc_error *error)
{
    dmc_report report = {0};
    const dmc_status status = present(self, &report, NULL, cli_verify(&report, error), error);
    dmc_arena_free(&report.arena);
    return status;
}

static cli_action action_of(const cli_request *request)
{
    const bool asks = request->given[OPTION_HELP] || request->given[OPTION_VERSION];
    return asks || !request->command ? ACTION_HELP : request->command->action;
}

static dmc_status act(invocation *self, dmc_error *error)
{
    const cli_action action = action_of(&self->request);
    if (action == ACTION_STUDY)
        return study(self, error);
    if (!self->speaks)
        return DMC_OK;
    if (action == ACTION_VERIFY)
        return verify(self, error);
    if (action == ACTION_INIT)
        return cli_init(&self->request, &self->arena, error);
    return cli_help(&self->request, &self->arena, error);
}

/* Help, `init` and mistakes are answered without MPI, which may be unable to start. */
static dmc_status prepare(invocation *self, dmc_error *error)
{
    const cli_action action = action_of(&self->request);
    if (action != ACTION_STUDY && action != ACTION_VERIFY)
        return DMC_OK;
    if (action == ACTION_STUDY && self->request.command->interruptible)
        self->stop = cli_catch_signals();
    DMC_TRY(cli_start_mpi(error));
    self->has_mpi = true;
    self->speaks = dmc_rank(MPI_COMM_WORLD) == 0;
    return DMC_OK;
}

static void explain(invocation *self, dmc_error *error)
{
    blame_shorthand(&self->request, error);
    cli_show_message(&self->display, error->status == DMC_STOPPED ? "" : "error: ", error->message);
    if (error->status == DMC_STOPPED)
        cli_show_message(&self->display, "to go on:\n    ", command_to_go_on(self));
}

int main(int count, char **arguments)
{
    /* Whole lines, or mpirun and srun would shuffle their pieces with other output. */
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    invocation self = {.speaks = cli_launched_rank() == 0, .display.width = cli_terminal_width()};
    dmc_error error = {0};
    dmc_status status = cli_parse(count, arguments, &self.arena, &self.request, &error);
    if (status == DMC_OK)
        status = prepare(&self, &error);
    if (status == DMC_OK)
        status = act(&self, &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == DMC_OK)
        status = dmc_fail(&error, DMC_FAILED, "cannot write standard output: %s", strerror(errno));
    if (self.has_mpi)
        status = dmc_agree(MPI_COMM_WORLD, status, &error);
    if (status != DMC_OK && self.speaks)
        explain(&self, &error);
    cli_watchdog_conclude(status);
    /* A launcher kills all ranks once one has exited with a failure. So none goes before the
     * message; and without MPI, the one that speaks is the only one to fail. */
    if (self.has_mpi)
        MPI_Barrier(MPI_COMM_WORLD);
    dmc_arena_free(&self.arena);
    return self.has_mpi || self.speaks ? (int)status : 0;
}
