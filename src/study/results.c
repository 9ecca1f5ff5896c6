#include "study/results.h"

#include "base/collective.h"
#include "case/case.h"

enum { RESULTS_FORMAT = 1 };

dmc_status dmc_results_open(const dmc_job *job, dmc_store **store, dmc_error *error)
{
    return dmc_store_open(job->comm, job->output, job->force, store, error);
}

void dmc_results_describe(const dmc_job *job, const dmc_engine *engine, dmc_store *store)
{
    static const char *const formulations[] = {"objective", "published"};
    const dmc_case *source = job->source;
    dmc_store_set_text(store, "/", "format", "drillmc");
    dmc_store_set_integer(store, "/", "format_version", RESULTS_FORMAT);
    dmc_store_set_text(store, "/", "version", DMC_VERSION);
    dmc_store_set_text(store, "/", "command", job->command);
    dmc_store_set_text(store, "/", "command_line", job->command_line ? job->command_line : "");
    dmc_store_set_text(store, "/", "case", source->text);
    dmc_store_set_text(store, "/", "formulation", formulations[source->input.model.formulation]);
    dmc_store_set_text(store, "/", "warnings", dmc_report_warning_lines(job->report));
    dmc_store_set_integer(store, "/", "ranks", dmc_ranks(job->comm));
    dmc_store_set_versions(store);
    dmc_store_set_text(store, "/", "kernel", engine ? engine->kernel_name : "none");
    dmc_store_set_number(store, "/", "step", engine ? engine->stepping.step : 0);
}

dmc_status dmc_results_close(const dmc_job *job, const dmc_engine *engine, dmc_store *store,
                             dmc_status status, dmc_error *error)
{
    if (status == DMC_OK) {
        dmc_results_describe(job, engine, store);
        status = dmc_store_commit(store, error);
    }
    dmc_store_free(store);
    return status;
}
