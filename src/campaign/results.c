#include "campaign/results.h"

#include "base/amount.h"
#include "case/case.h"
#include "parallel/collective.h"
#include "store/disk.h"

#include <errno.h>

enum { RESULTS_FORMAT = 2 };

dmc_status dmc_results_open(const dmc_job *job, dmc_store **store, dmc_error *error)
{
    return dmc_store_open(job->comm, job->output, job->force, store, error);
}

/* The names of the rows that have `flag`, or with 0 of all, with spaces between. */
static void list_rows(dmc_store *store, const char *attribute, const dmc_output *table, int count,
                      unsigned flag)
{
    dmc_arena arena = {0};
    dmc_text names = {.arena = &arena};
    for (const dmc_output *row = table; row < table + count; row++)
        if (!flag || row->flags & flag)
            dmc_text_add(&names, "%s%s", names.size ? " " : "", row->name);
    dmc_store_set_text(store, "/", attribute, dmc_text_string(&names));
    dmc_arena_free(&arena);
}

static void list_outputs(dmc_store *store, const dmc_outputs *outputs)
{
    list_rows(store, "scalars", outputs->scalars, outputs->scalar_count, 0);
    list_rows(store, "main_scalars", outputs->scalars, outputs->scalar_count, DMC_HEADLINE);
    list_rows(store, "minor_scalars", outputs->scalars, outputs->scalar_count, DMC_MINOR);
    list_rows(store, "steady_scalars", outputs->scalars, outputs->scalar_count, DMC_STEADY);
    list_rows(store, "diagnostic_scalars", outputs->scalars, outputs->scalar_count,
              DMC_NORM | DMC_CATEGORY);
    list_rows(store, "channels", outputs->channels, outputs->channel_count, 0);
    list_rows(store, "diagnostic_channels", outputs->channels, outputs->channel_count, DMC_SKETCH);
}

/* As the attributes NAME and NAME_field of the current group. */
static void set_sentence(dmc_store *store, dmc_arena *arena, const char *name, const char *text)
{
    dmc_store_set_text(store, ".", name, dmc_spell(arena, text, false));
    dmc_store_set_text(store, ".", dmc_text_format(arena, "%s_field", name),
                       dmc_spell(arena, text, true));
}

static void write_finding(dmc_store *store, dmc_arena *arena, const dmc_finding *finding)
{
    static const char *const figures[] = {"probability", "lower", "upper"};
    dmc_store_group(store, "/answer/%s", finding->name);
    dmc_store_set_text(store, ".", "level", dmc_level_names[finding->level]);
    set_sentence(store, arena, "lead", finding->lead);
    set_sentence(store, arena, "text", finding->text);
    for (int i = 0; finding->has_chance && i < DMC_COUNT(figures); i++)
        dmc_store_set_number(store, ".", figures[i], finding->chance[i]);
}

static void write_answer(dmc_store *store, dmc_report *report)
{
    const dmc_answer *answer = &report->answer;
    dmc_arena *arena = &report->arena;
    dmc_text findings = {.arena = arena}, readings = findings;
    for (int i = 0; i < answer->finding_count; i++) {
        dmc_text_add(&findings, "%s%s", i ? " " : "", answer->findings[i].name);
        write_finding(store, arena, &answer->findings[i]);
    }
    for (int i = 0; i < answer->reading_count; i++)
        dmc_text_add(&readings, "%s%s %s", i ? "\n" : "", answer->readings[i].scalar,
                     answer->readings[i].title);

    dmc_store_group(store, "/answer");
    dmc_store_set_text(store, ".", "system", answer->oilfield ? "field" : "metric");
    dmc_store_set_text(store, ".", "findings", dmc_text_string(&findings));
    dmc_store_set_text(store, ".", "readings", dmc_text_string(&readings));
    dmc_store_set_text(store, ".", "warnings_field", dmc_report_warning_lines(report, true));
    set_sentence(store, arena, "subject", answer->subject);
    dmc_level level;
    const char *headline = dmc_answer_headline(answer, report->warnings, arena, &level);
    if (headline) {
        dmc_store_set_text(store, ".", "level", dmc_level_names[level]);
        set_sentence(store, arena, "headline", headline);
    }
}

/* A line for each, with tabs between its key, title, role and unit. A title has none. */
static void list_columns(dmc_store *store, const dmc_case *source)
{
    dmc_arena arena = {0};
    dmc_text lines = {.arena = &arena};
    for (const dmc_case_column *at = source->columns; at; at = at->next)
        dmc_text_add(&lines, "%s\t%s\t%s\t%s%s", at->key, at->title, at->role, at->unit,
                     at->next ? "\n" : "");
    dmc_store_set_text(store, "/", "columns", dmc_text_string(&lines));
    dmc_arena_free(&arena);
}

static dmc_status describe(const dmc_job *job, const dmc_engine *engine, dmc_store *store,
                           dmc_error *error)
{
    DMC_TRY(dmc_engine_describe(engine, DMC_ABOUT_FILE, NULL, job, store, error));
    const dmc_case *source = job->source;
    dmc_store_set_text(store, "/", "format", "drillmc");
    dmc_store_set_integer(store, "/", "format_version", RESULTS_FORMAT);
    dmc_store_set_text(store, "/", "version", DMC_VERSION);
    dmc_store_set_text(store, "/", "command", job->command);
    dmc_store_set_text(store, "/", "command_line", job->command_line ? job->command_line : "");
    dmc_store_set_text(store, "/", "case", source->text);
    dmc_store_set_text(store, "/", "defaults", source->defaults);
    list_columns(store, source);
    dmc_store_set_text(store, "/", "model", engine->model->name);
    dmc_store_set_integer(store, "/", "model_revision", engine->model->revision);
    list_outputs(store, &engine->outputs);
    dmc_store_set_text(store, "/", "warnings", dmc_report_warning_lines(job->report, false));
    if (job->report && job->report->answer.subject)
        write_answer(store, job->report);
    dmc_store_set_integer(store, "/", "ranks", dmc_ranks(job->comm));
    dmc_store_set_versions(store);
    dmc_store_set_text(store, "/", "kernel", engine->info.kernel);
    dmc_store_set_number(store, "/", "step", engine->info.step);
    return DMC_OK;
}

dmc_status dmc_results_commit(const dmc_job *job, const dmc_engine *engine, dmc_store *store,
                              dmc_error *error)
{
    const bool root = dmc_rank(job->comm) == 0;
    DMC_TRY(dmc_agree(job->comm, root ? describe(job, engine, store, error) : DMC_OK, error));
    return dmc_store_commit(store, error);
}

dmc_status dmc_results_close(const dmc_job *job, const dmc_engine *engine, dmc_store *store,
                             dmc_status status, dmc_error *error)
{
    if (status == DMC_OK)
        status = dmc_results_commit(job, engine, store, error);
    dmc_store_free(store);
    return status;
}

dmc_status dmc_results_write_text(const char *path, const dmc_text *text, dmc_error *error)
{
    DMC_TRY(dmc_arena_check(text->arena, path, error));
    if (dmc_disk_replace(path, "", dmc_text_string(text)))
        return DMC_OK;
    return dmc_fail(
        error, DMC_FAILED,
        "cannot write %s: %s. The work is saved: put that right, then go on with --resume", path,
        strerror(errno));
}
