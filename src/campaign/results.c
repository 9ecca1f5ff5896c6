#include "campaign/results.h"

#include "case/case.h"
#include "parallel/collective.h"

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
    list_rows(store, "diagnostic_scalars", outputs->scalars, outputs->scalar_count,
              DMC_NORM | DMC_CATEGORY);
    list_rows(store, "channels", outputs->channels, outputs->channel_count, 0);
    list_rows(store, "diagnostic_channels", outputs->channels, outputs->channel_count, DMC_SKETCH);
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
    dmc_store_set_text(store, "/", "model", engine->model->name);
    dmc_store_set_integer(store, "/", "model_revision", engine->model->revision);
    list_outputs(store, &engine->outputs);
    dmc_store_set_text(store, "/", "warnings", dmc_report_warning_lines(job->report));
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
