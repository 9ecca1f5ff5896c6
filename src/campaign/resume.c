/* What becomes of the saved work and the results file that a job finds. Nothing here changes them.
 */
#include "campaign/state.h"

#include "parallel/collective.h"
#include "store/earlier.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define REMEDY "start again with --force, or choose another name with -o"

static unsigned keys_of_kind(const char *kind)
{
    if (strcmp(kind, "risk") == 0)
        return DMC_COMPARE_SEARCH;
    if (strcmp(kind, "map") == 0)
        return DMC_COMPARE_MAP_GRID | DMC_COMPARE_JUDGING;
    return dmc_text_is_among(kind, "map drag calibrate") ? DMC_COMPARE_MAP_GRID : 0;
}

/* Refuses work of another kind, or of a case that gives other realizations. */
static dmc_status check_same_study(const dmc_archive *archive, const char *holder, const char *kind,
                                   const char *case_text, dmc_error *error)
{
    if (strcmp(kind, archive->kind) != 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s holds the work of another command (%s, not %s). Use that one, " REMEDY,
                        holder, kind, archive->kind);
    char keys[1024];
    if (dmc_case_differences(case_text, archive->job->source, keys_of_kind(kind), keys,
                             sizeof keys))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s holds the work of another case: %s. Go back to those values, " REMEDY,
                        holder, keys);
    return DMC_OK;
}

static dmc_status check_format(const char *holder, int64_t format, dmc_error *error)
{
    if (format >= 1 && format <= DMC_SAVED_FORMAT)
        return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT,
                    "%s holds saved work of format version %" PRId64
                    ", and this drillmc reads 1 to %d. "
                    "Go on with the drillmc that wrote it, " REMEDY,
                    holder, format, DMC_SAVED_FORMAT);
}

/* The first steady model had no vector kernels, so its work does not tell that of the study. */
static void adopt_kernel(dmc_archive *archive, const char *provenance)
{
    if (!dmc_text_starts(provenance, "drag-1 "))
        sscanf(provenance, "%*s %15s", archive->resumption.kernel);
}

static dmc_status adopt_saved(dmc_archive *archive, dmc_error *error)
{
    const dmc_saved *saved = &archive->saved;
    dmc_resumption *resumption = &archive->resumption;
    DMC_TRY(check_format(archive->folder, saved->format, error));
    resumption->format = saved->format;
    if (saved->source.text) {
        DMC_TRY(check_same_study(archive, archive->folder, saved->kind, saved->source.text, error));
        resumption->study = saved->study;
    }
    for (const dmc_saved_journal *journal = saved->journals; journal; journal = journal->next) {
        if (journal->has_header && journal->header.study == resumption->study)
            adopt_kernel(archive, journal->header.provenance);
        else if (journal->has_header && !saved->source.text)
            return dmc_fail(error, DMC_BAD_INPUT,
                            "%s/case.ini is damaged, so the work saved beside it can go on only "
                            "with the very case, -n and drillmc that began it. Use those, " REMEDY,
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
           !dmc_case_differences(case_text, job->source,
                                 DMC_COMPARE_MAP_GRID | DMC_COMPARE_ANALYSIS, keys, sizeof keys);
}

static dmc_status adopt_file(dmc_archive *archive, dmc_earlier *file, dmc_error *error)
{
    const dmc_job *job = archive->job;
    dmc_resumption *resumption = &archive->resumption;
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
    if (asked > job->source->study.realizations && !dmc_archive_grows(archive) &&
        dmc_earlier_integer(file, "/", "partial") == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s is a finished study with study.realizations = %" PRId64 ", and "
                        "--resume never makes one smaller. Give -n %" PRId64 " or more, " REMEDY,
                        job->output, asked, asked);
    resumption->extend = true;
    resumption->finished =
        !job->partial && !dmc_archive_grows(archive) && is_finished(archive, file, case_text);
    resumption->failed = dmc_earlier_integer(file, "/", "failed");
    resumption->computed = dmc_earlier_integer(file, "/", "finished") + resumption->failed;
    const char *kernel = dmc_earlier_text(file, "/", "kernel", &archive->arena);
    if (kernel && !resumption->kernel[0])
        snprintf(resumption->kernel, sizeof resumption->kernel, "%s", kernel);
    return DMC_OK;
}

static dmc_status resume(dmc_archive *archive, bool file_exists, dmc_error *error)
{
    const dmc_job *job = archive->job;
    DMC_TRY(adopt_saved(archive, error));
    archive->resumption.forced = file_exists && archive->saved.forced;
    if (file_exists && !archive->saved.forced) {
        dmc_earlier *file = dmc_earlier_open(job->output);
        const dmc_status status = adopt_file(archive, file, error);
        dmc_earlier_close(file);
        if (status != DMC_OK && !job->force)
            return status;
        archive->resumption.forced = status != DMC_OK;
    }
    if (job->partial && !archive->saved.journals && !archive->resumption.extend)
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
        return dmc_fail(error, DMC_BAD_INPUT, "%s exists. Extend it with --resume%s, " REMEDY,
                        job->output, dmc_archive_grows(archive) ? "" : " and a larger -n");
    archive->resumption.discard = true;
    archive->resumption.forced = file_exists;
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
    archive->resumption.attempt = name_attempt();
    archive->resumption.study = dmc_saved_study(archive->kind, job->source);
    DMC_TRY(dmc_saved_scan(archive->folder, &archive->arena, &archive->saved, error));
    const bool file_exists = dmc_disk_exists(job->output);
    dmc_store_allow_replacing(archive->store, file_exists || job->force);
    return job->resume || job->partial ? resume(archive, file_exists, error)
                                       : start_afresh(archive, file_exists, error);
}

/* Rank 0. The case of the saved work, or else of the results file; no text if there is neither. */
static dmc_stored_case find_stored(const dmc_job *job, unsigned *compare, dmc_arena *arena)
{
    dmc_saved saved;
    dmc_error ignored; /* dmc_resume_decide reports it */
    if (dmc_saved_scan(dmc_text_format(arena, "%s.saved", job->output), arena, &saved, &ignored) ==
            DMC_OK &&
        saved.source.text) {
        *compare = keys_of_kind(saved.kind);
        return saved.source;
    }
    int64_t size;
    const int plain_file = dmc_disk_open(job->output, &size);
    dmc_earlier *file =
        plain_file >= 0 && close(plain_file) == 0 ? dmc_earlier_open(job->output) : NULL;
    const char *kind = dmc_earlier_text(file, "/saved", "kind", arena);
    const dmc_stored_case stored = {kind ? dmc_earlier_text(file, "/", "case", arena) : NULL,
                                    dmc_earlier_text(file, "/", "defaults", arena)};
    *compare = kind ? keys_of_kind(kind) : 0;
    dmc_earlier_close(file);
    return stored;
}

/* Rank 0. The former defaults if the case with those is the stored one; otherwise empty. */
static const char *find_defaults(const dmc_job *job, dmc_arena *arena)
{
    unsigned compare;
    const dmc_stored_case stored = find_stored(job, &compare, arena);
    const char *former =
        stored.text ? dmc_case_former_defaults(stored, job->source, compare, arena) : "";
    dmc_case *trial = NULL;
    dmc_error ignored;
    const bool same = *former && dmc_case_amend(job->source, former, &trial, &ignored) == DMC_OK &&
                      !dmc_case_differences(stored.text, trial, compare, NULL, 0);
    dmc_case_free(trial);
    return same ? former : "";
}

static dmc_status amend(const dmc_job *job, dmc_arena *arena, dmc_case **amended, dmc_error *error)
{
    const bool looks = dmc_rank(job->comm) == 0 && (job->resume || job->partial);
    const char *found = looks ? find_defaults(job, arena) : "";
    int size = (int)strlen(found);
    MPI_Bcast(&size, 1, MPI_INT, 0, job->comm);
    if (size == 0)
        return DMC_OK;
    char *defaults = DMC_NEW(arena, char, size + 1);
    DMC_TRY(dmc_agree(job->comm, dmc_arena_check(arena, "the case", error), error));
    memcpy(defaults, found, strlen(found) + 1);
    MPI_Bcast(defaults, size, MPI_CHAR, 0, job->comm);
    DMC_TRY(dmc_agree(job->comm, dmc_case_amend(job->source, defaults, amended, error), error));
    dmc_text list = {.arena = arena};
    for (char *line; (line = strsep(&defaults, "\n")) && *line;)
        dmc_text_list(&list, line);
    dmc_job_warn(job,
                 "this study goes on with the defaults that it began with: %s. A new study would "
                 "use today's; --force without --resume starts one",
                 dmc_text_string(&list));
    return DMC_OK;
}

dmc_status dmc_archive_case(const dmc_job *job, dmc_case **amended, dmc_error *error)
{
    dmc_arena arena = {0};
    *amended = NULL;
    const dmc_status status = amend(job, &arena, amended, error);
    dmc_arena_free(&arena);
    return status;
}
