#include "analysis/exports.h"

#include "campaign/results.h"

dmc_status dmc_posterior_write_design(const dmc_case *source, const dmc_posterior *posterior,
                                      const char *path, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_text text = {.arena = &arena};
    const int last = source->parameter_count - 1;
    for (int p = 0; p <= last; p++) {
        const dmc_output *label = &source->parameters[p].label;
        dmc_text_add(&text, strcmp(label->units, "1") == 0 ? "%s%.0s%c" : "%s (%s)%c", label->name,
                     label->units, p < last ? ',' : '\n');
    }
    for (int64_t i = 0; i < posterior->draws; i++)
        for (int p = 0; p <= last; p++)
            dmc_text_add(&text, "%.17g%c", posterior->values[p * posterior->count + i],
                         p < last ? ',' : '\n');
    const dmc_status status = dmc_results_write_text(path, &text, error);
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_posterior_restore_design(const dmc_job *job, const char *path, dmc_error *error)
{
    const dmc_case *source = job->source;
    const int64_t draws = source->study.realizations;
    dmc_arena arena = {0};
    double *values = DMC_NEW(&arena, double, (draws * source->parameter_count));
    dmc_status status = dmc_arena_check(&arena, "the posterior", error);
    for (int p = 0; status == DMC_OK && p < source->parameter_count; p++) {
        const char *dataset =
            dmc_text_format(&arena, "/posterior/%s", source->parameters[p].label.name);
        if (!dmc_store_read_draws(job->output, dataset, draws, values + p * draws))
            status = dmc_fail(error, DMC_FAILED,
                              "%s is missing, and %s has no sound %s to write it from; start again "
                              "with --force",
                              path, job->output, dataset);
    }
    if (status == DMC_OK)
        status = dmc_posterior_write_design(
            source, &(dmc_posterior){.count = draws, .draws = draws, .values = values}, path,
            error);
    if (status == DMC_OK)
        dmc_report_note(job->report, "%s was missing, and is written again.", path);
    dmc_arena_free(&arena);
    return status;
}

static void write_chains(const dmc_case *source, const dmc_posterior *posterior, dmc_store *store)
{
    enum { CHAINS = 4 };
    const int64_t draws = posterior->count / CHAINS;
    dmc_store_group(store, "/posterior");
    dmc_store_index_axis(store, "chain", "quarter of the particles", 0, CHAINS);
    dmc_store_index_axis(store, "draw", "index of the particle in it", 0, draws);
    dmc_store_set_text(store, ".", "inference_library", "drillmc");
    for (int p = 0; p < source->parameter_count; p++)
        dmc_store_array(store, &source->parameters[p].label, "chain draw",
                        posterior->values + p * posterior->count);
    dmc_store_set_number(store, ".", "log_marginal_likelihood", posterior->found.evidence);
    dmc_store_set_number(store, ".", "effective_size", posterior->found.effective);
}

dmc_status dmc_posterior_write_chains(const dmc_case *source, const dmc_posterior *posterior,
                                      const char *path, dmc_error *error)
{
    dmc_store *store = NULL;
    dmc_status status = dmc_store_open(MPI_COMM_SELF, path, true, &store, error);
    if (status == DMC_OK) {
        write_chains(source, posterior, store);
        status = dmc_store_commit(store, error);
    }
    dmc_store_free(store);
    return status;
}
