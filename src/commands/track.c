/* The `track` command: from a rig's log to a forecast of each stand, a posterior, and what lies
 * ahead. */
#include "commands/commands.h"

#include "analysis/learnt.h"
#include "analysis/track_results.h"
#include "case/loader.h"
#include "commands/ahead.h"
#include "engine/list.h"
#include "parallel/collective.h"

static const dmc_logged *log_of(const dmc_case *source)
{
    const dmc_key *key = dmc_key_find(source->schema, "track.record");
    return key ? ((const dmc_table_file *)dmc_key_value(source, key))->table : NULL;
}

static void warn_of_unused(const dmc_job *job)
{
    const dmc_case *source = job->source;
    if (source->study.posterior.table || source->study.design.table) {
        const char *key = source->study.design.table ? "study.design" : "study.posterior";
        dmc_job_warn(job, "%s: %s is not used by `track`, which starts from the laws of [random]",
                     dmc_case_where(source, key), key);
    }
    for (const dmc_parameter *law = source->parameters;
         law < source->parameters + source->parameter_count; law++)
        if (law->length > 0 && !law->learnt)
            dmc_report_note(job->report,
                            "%s is learnt as one number, which drifts as fast as the log shows. "
                            "The length of its field is not used.",
                            law->name);
}

static dmc_status check_job(const dmc_job *job, const char **table, dmc_arena *arena,
                            dmc_error *error)
{
    if (!log_of(job->source))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: there is no log to follow; name the rig's file as track.record",
                        job->source->name);
    if (job->partial)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "`track` has no results before its end; go on with --resume");
    return dmc_study_name_beside(job, ".stands.csv", arena, table, error);
}

static dmc_status conclude(const dmc_ahead *ahead, dmc_error *error)
{
    const dmc_tracker *tracker = ahead->tracker;
    dmc_store *store = dmc_archive_store(ahead->archive);
    dmc_track_judge(tracker, store);
    DMC_TRY(dmc_track_write(tracker, ahead->priors, ahead->points, store, error));
    dmc_learnt_write(store, ahead->law);
    return DMC_OK;
}

static dmc_status conduct(dmc_ahead *ahead, dmc_tracker *tracker, const char *table,
                          dmc_error *error)
{
    const dmc_job *job = ahead->job;
    const dmc_logged *logged = log_of(job->source);
    const bool root = dmc_rank(job->comm) == 0;
    const dmc_case *filtered;
    DMC_TRY(dmc_ahead_restate(ahead, ahead->priors, logged->for_filters.count,
                              logged->for_filters.all, NULL, &filtered, error));
    DMC_TRY(dmc_track(tracker, job, ahead->archive, filtered, logged, ahead->arena, error));
    DMC_TRY(dmc_ahead_learn(ahead, error));
    DMC_TRY(dmc_agree(job->comm, root ? conclude(ahead, error) : DMC_OK, error));
    DMC_TRY(dmc_ahead_look(ahead, error));
    if (logged->unplanned)
        dmc_report_note(job->report,
                        "The case plans no depth below the log, so %s stands for it. Give yours as "
                        "track.planned_depth.",
                        DMC_AMOUNT(logged->planned[logged->planned_count - 1].to, DMC_AS_DEPTH));
    if (tracker->resumed > 0)
        dmc_report_note(job->report, "Resumed with %d of the %d stands already learnt.",
                        tracker->resumed, logged->count);
    dmc_report_note(job->report,
                    "%s has each stand with its forecast. To go on with the posterior, give "
                    "`drag`, `risk` or `map` --set study.posterior=%s.",
                    table, job->output);
    return dmc_agree(job->comm, root ? dmc_track_write_csv(tracker, table, error) : DMC_OK, error);
}

dmc_status dmc_study_track(const dmc_job *job, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_tracker tracker;
    dmc_ahead ahead = {job, .tracker = &tracker, .arena = &arena};
    const char *table = NULL;
    const dmc_logged *logged = log_of(job->source);

    dmc_status status = dmc_agree(job->comm, check_job(job, &table, &arena, error), error);
    if (status == DMC_OK && logged)
        status = dmc_ahead_restate(&ahead, job->source, logged->priors.count, logged->priors.all,
                                   NULL, &ahead.priors, error);
    if (status == DMC_OK)
        status = dmc_archive_open(job, DMC_GROWING_KIND, &ahead.archive, error);
    if (status == DMC_OK) {
        warn_of_unused(job);
        status = conduct(&ahead, &tracker, table, error);
    }
    status = dmc_archive_close(ahead.archive, status, error);
    dmc_ahead_free(&ahead);
    dmc_arena_free(&arena);
    return status;
}
