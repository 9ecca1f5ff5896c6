/* The `compare` command: two cases on the same draws. */
#include "commands/commands.h"

#include "analysis/difference.h"
#include "engine/list.h"
#include "parallel/collective.h"
#include "sample/sampler.h"

/* The archive builds a model for the case that its job has at the time. */
static dmc_status compute(dmc_job *job, dmc_archive *archive, const dmc_samples *samples[2],
                          dmc_error *error)
{
    static const char *const stages[] = {"case", "other"};
    const dmc_case *const both[] = {job->source, job->source->other};
    const int64_t count =
        dmc_case_varies(both[0]) || dmc_case_varies(both[1]) ? both[0]->study.realizations : 1;
    dmc_plan plans[2];
    dmc_campaign *campaigns[2];
    for (int i = 0; i < 2; i++) {
        plans[i] = (dmc_plan){stages[i], stages[i], .capacity = count, .input = dmc_sampler_apply,
                              both[i]};
        job->source = both[i];
        const dmc_status status = dmc_study_engine(
            job, archive,
            both[0]->study.of_drag ? dmc_model_of_drag() : dmc_model_of(both[i]->input),
            &plans[i].engine, error);
        if (status == DMC_OK)
            dmc_engine_warn(plans[i].engine, NULL, job);
        job->source = both[0];
        DMC_TRY(status);
    }
    for (int i = 0; i < 2; i++)
        DMC_TRY(dmc_campaign_create(archive, &plans[i], &campaigns[i], error));
    /* By turns, so that the work saved at any moment is mostly pairs. */
    for (int64_t done = 0; done < count;) {
        done = (int64_t)fmin(fmax(4 * (double)done, 32.0 * dmc_ranks(job->comm)), (double)count);
        for (int i = 0; i < 2; i++)
            DMC_TRY(dmc_campaign_compute(campaigns[i], done, error));
    }
    for (int i = 0; i < 2; i++) {
        dmc_job own = *job;
        own.source = both[i];
        samples[i] = dmc_campaign_samples(campaigns[i]);
        if (dmc_rank(job->comm) == 0)
            dmc_samples_warn(&own, samples[i],
                             i ? "realizations of the other case" : "realizations");
    }
    return DMC_OK;
}

dmc_status dmc_study_compare(const dmc_job *job, dmc_error *error)
{
    const dmc_case *source = job->source;
    if (!source->other)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: there is nothing to compare it with; give --with OTHER.ini, or a "
                        "change as in --with 'drive.weight_on_bit = 30 klbf'",
                        source->name);
    if (source->study.of_drag && !dmc_model_of_drag())
        return dmc_fail(error, DMC_BAD_INPUT, "this program's models have no steady loads");
    if (dmc_case_varies(source) || dmc_case_varies(source->other))
        DMC_TRY(dmc_study_check_size(job, false, error));
    for (int i = 0; i < source->other->warning_count; i++)
        dmc_job_warn(job, "%s", source->other->warnings[i]);
    dmc_job own = *job;
    dmc_archive *archive = NULL;
    const dmc_samples *samples[2];
    dmc_status status = dmc_archive_open(&own, "compare", &archive, error);
    const bool goes_on = status == DMC_OK && !dmc_archive_finished(archive);
    if (goes_on)
        status = compute(&own, archive, samples, error);
    if (goes_on && status == DMC_OK)
        status =
            dmc_agree(job->comm,
                      dmc_rank(job->comm) == 0
                          ? dmc_difference_write(job, samples, dmc_archive_store(archive), error)
                          : DMC_OK,
                      error);
    return dmc_archive_close(archive, status, error);
}
