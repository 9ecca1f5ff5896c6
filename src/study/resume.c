/* What becomes of the saved work and the results file that a job finds. Nothing here changes them.
 */
#include "study/ledger.h"

#include "case/case.h"
#include "store/earlier.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define REMEDY "start again with --force, or choose another name with -o"

/* Refuses work of another kind, or of a case that gives other realizations. */
static dmc_status check_same_study(const dmc_archive *archive, const char *holder, const char *kind,
                                   const char *case_text, dmc_error *error)
{
    if (strcmp(kind, archive->kind) != 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s holds the work of another command (%s, not %s). Use that one, " REMEDY,
                        holder, kind, archive->kind);
    char keys[1024];
    const unsigned compare = strcmp(kind, "map") == 0 ? DMC_COMPARE_MAP_GRID : 0;
    if (dmc_case_differences(case_text, archive->job->source->text, compare, keys, sizeof keys))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s holds the work of another case: %s. Go back to those values, " REMEDY,
                        holder, keys);
    return DMC_OK;
}

static dmc_status check_format(const char *holder, int64_t format, dmc_error *error)
{
    if (format == DMC_SAVED_FORMAT)
        return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT,
                    "%s holds saved work of format version %" PRId64 ", and this drillmc reads %d. "
                    "Go on with the drillmc that wrote it, " REMEDY,
                    holder, format, DMC_SAVED_FORMAT);
}

static dmc_status adopt_saved(dmc_archive *archive, dmc_error *error)
{
    const dmc_saved *saved = &archive->saved;
    dmc_verdict *verdict = &archive->verdict;
    DMC_TRY(check_format(archive->folder, saved->format, error));
    if (saved->case_text) {
        DMC_TRY(check_same_study(archive, archive->folder, saved->kind, saved->case_text, error));
        verdict->study = saved->study;
    }
    for (const dmc_saved_journal *journal = saved->journals; journal; journal = journal->next) {
        if (journal->has_header && journal->header.study == verdict->study)
            sscanf(journal->header.maker, "%*s %15s", verdict->kernel);
        else if (journal->has_header && !saved->case_text)
            return dmc_fail(error, DMC_BAD_INPUT,
                            "%s/case.ini is damaged, so the work saved beside it can go on only "
                            "with the very case and -n that began it. Use those, " REMEDY,
                            archive->folder);
    }
    return DMC_OK;
}

static bool is_finished(dmc_archive *archive, dmc_earlier *file, const char *case_text)
{
    const dmc_job *job = archive->job;
    const char *command = dmc_earlier_text(file, "/", "command", &archive->arena);
    char keys[64];
    /* Saved work that was not kept on purpose means a kill just before it was to be removed. */
    return command && strcmp(command, job->command) == 0 &&
           dmc_earlier_integer(file, "/", "partial") == 0 &&
           (!archive->saved.exists || dmc_earlier_integer(file, "/saved", "folder_kept") == 1) &&
           !dmc_case_differences(case_text, job->source->text,
                                 DMC_COMPARE_MAP_GRID | DMC_COMPARE_ANALYSIS, keys, sizeof keys);
}

static dmc_status adopt_file(dmc_archive *archive, dmc_earlier *file, dmc_error *error)
{
    const dmc_job *job = archive->job;
    dmc_verdict *verdict = &archive->verdict;
    const char *kind = dmc_earlier_text(file, "/saved", "kind", &archive->arena);
    const char *case_text = dmc_earlier_text(file, "/", "case", &archive->arena);
    if (!kind || !case_text)
        return dmc_fail(
            error, DMC_BAD_INPUT,
            "%s is damaged, or is not a study that can be resumed. Move it away, " REMEDY,
            job->output);
    DMC_TRY(check_format(job->output, dmc_earlier_integer(file, "/saved", "format"), error));
    DMC_TRY(check_same_study(archive, job->output, kind, case_text, error));

    const int64_t asked = dmc_earlier_integer(file, "/saved", "realizations");
    if (asked > job->source->input.study.realizations &&
        dmc_earlier_integer(file, "/", "partial") == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s is a finished study with study.realizations = %" PRId64 ", and "
                        "--resume never makes one smaller. Give -n %" PRId64 " or more, " REMEDY,
                        job->output, asked, asked);
    verdict->extend = true;
    verdict->finished = !job->partial && is_finished(archive, file, case_text);
    verdict->failed = dmc_earlier_integer(file, "/", "failed");
    verdict->computed = dmc_earlier_integer(file, "/", "finished") + verdict->failed;
    const char *kernel = dmc_earlier_text(file, "/", "kernel", &archive->arena);
    if (kernel && !verdict->kernel[0])
        snprintf(verdict->kernel, sizeof verdict->kernel, "%s", kernel);
    return DMC_OK;
}

static dmc_status resume(dmc_archive *archive, bool file_exists, dmc_error *error)
{
    const dmc_job *job = archive->job;
    DMC_TRY(adopt_saved(archive, error));
    archive->verdict.forced = file_exists && archive->saved.forced;
    if (file_exists && !archive->saved.forced) {
        dmc_earlier *file = dmc_earlier_open(job->output);
        const dmc_status status = adopt_file(archive, file, error);
        dmc_earlier_close(file);
        if (status != DMC_OK && !job->force)
            return status;
        archive->verdict.forced = status != DMC_OK;
    }
    if (job->partial && !archive->saved.journals && !archive->verdict.extend)
        return dmc_fail(error, DMC_BAD_INPUT, "--partial found no finished work in %s",
                        archive->folder);
    return DMC_OK;
}

static dmc_status start_afresh(dmc_archive *archive, bool file_exists, dmc_error *error)
{
    const dmc_job *job = archive->job;
    if (archive->saved.exists && !job->force)
        return dmc_fail(error, DMC_BAD_INPUT, "%s holds saved work. Go on with --resume, " REMEDY,
                        archive->folder);
    if (file_exists && !job->force)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s exists. Extend it with --resume and a larger -n, " REMEDY, job->output);
    archive->verdict.discard = true;
    archive->verdict.forced = file_exists;
    archive->saved = (dmc_saved){0};
    return DMC_OK;
}

/* Not a count of attempts: the ranks of a killed job may yet create journals. */
static uint32_t name_attempt(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (uint32_t)now.tv_sec * 2654435761U + (uint32_t)now.tv_nsec + (uint32_t)getpid();
}

dmc_status dmc_resume_decide(dmc_archive *archive, dmc_error *error)
{
    const dmc_job *job = archive->job;
    archive->verdict.attempt = name_attempt();
    archive->verdict.study = dmc_saved_study(archive->kind, job->source->text);
    DMC_TRY(dmc_saved_survey(archive->folder, &archive->arena, &archive->saved, error));
    const bool file_exists = dmc_disk_exists(job->output);
    dmc_store_allow_replacing(archive->store, file_exists || job->force);
    return job->resume || job->partial ? resume(archive, file_exists, error)
                                       : start_afresh(archive, file_exists, error);
}
