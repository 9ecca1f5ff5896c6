#include "campaign/state.h"

#include "campaign/results.h"
#include "case/case.h"
#include "engine/engine.h"
#include "parallel/collective.h"
#include "store/seal.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A damaged file is extended to its own size, which computes only what is lost. */
static void check_finished_file(dmc_archive *archive)
{
    const dmc_job *job = archive->job;
    if (!archive->resumption.finished || !dmc_seal_broken(archive->comm, job->output))
        return;
    archive->resumption.finished = false;
    if (archive->rank == 0 && job->warn)
        job->warn(job->context, dmc_text_format(&archive->arena,
                                                "%s is damaged, so it is written again from the "
                                                "realizations in it that are sound",
                                                job->output));
}

dmc_status dmc_archive_open(const dmc_job *job, const char *kind, dmc_archive **opened,
                            dmc_error *error)
{
    *opened = NULL;
    dmc_archive *archive = calloc(1, sizeof *archive);
    if (dmc_any(job->comm, !archive) || !archive) {
        free(archive);
        return dmc_fail(error, DMC_FAILED, "not enough memory");
    }
    *opened = archive;
    archive->job = job;
    archive->kind = kind;
    archive->opened = MPI_Wtime();
    MPI_Comm_dup(job->comm, &archive->comm);
    archive->rank = dmc_rank(archive->comm);
    archive->ranks = dmc_ranks(archive->comm);
    dmc_disk_path(archive->folder, "%s.saved", job->output);

    DMC_TRY(dmc_patience(archive->comm, &archive->patience, error));
    DMC_TRY(dmc_hosts(archive->comm, &archive->arena, &archive->hosts, error));
    DMC_TRY(dmc_store_open(job->comm, job->output, true, &archive->store, error));
    DMC_TRY(dmc_store_check_shared(archive->store, error));
    const dmc_status status = archive->rank == 0 ? dmc_resume_decide(archive, error) : DMC_OK;
    DMC_TRY(dmc_agree(archive->comm, status, error));
    MPI_Bcast(&archive->resumption, sizeof archive->resumption, MPI_BYTE, 0, archive->comm);
    check_finished_file(archive);
    return DMC_OK;
}

bool dmc_archive_finished(const dmc_archive *archive)
{
    return archive->resumption.finished;
}

bool dmc_archive_extends(const dmc_archive *archive)
{
    return archive->resumption.extend;
}

/* A name has no digits. */
const char *dmc_archive_name(dmc_archive *archive, const char *stem, uint32_t mark)
{
    char letters[9] = "";
    for (int i = 0; i < 8; i++, mark /= 16)
        letters[i] = (char)('a' + mark % 16);
    return dmc_text_format(&archive->arena, "%s_%s", stem, letters);
}

dmc_store *dmc_archive_store(dmc_archive *archive)
{
    return archive->store;
}

dmc_status dmc_archive_engine(dmc_archive *archive, const dmc_model *model, dmc_setup setup,
                              const dmc_engine **engine, dmc_error *error)
{
    if (archive->engine_count == DMC_MAX_ENGINES)
        return dmc_fail(error, DMC_FAILED, "more than %d models in one study", DMC_MAX_ENGINES);
    const char *override = getenv("DRILLMC_KERNEL");
    const bool keep_kernel =
        archive->resumption.kernel[0] && !dmc_any(archive->comm, override && override[0]);
    dmc_engine *made = NULL;
    dmc_status status = DMC_BAD_INPUT;
    setup.kernel = archive->resumption.kernel;
    if (keep_kernel)
        status = dmc_engine_create(archive->job, model, setup, &made, error);
    setup.kernel = NULL;
    if (status == DMC_BAD_INPUT)
        status = dmc_engine_create(archive->job, model, setup, &made, error);
    if (status == DMC_OK)
        *engine = archive->engines[archive->engine_count++] = made;
    return status;
}

/* Of all campaigns together. */
static dmc_samples count_items(const dmc_archive *archive)
{
    dmc_samples total = {0};
    for (const dmc_campaign *campaign = archive->campaigns; campaign; campaign = campaign->next) {
        if (campaign->plan.auxiliary)
            continue;
        total.count += campaign->samples.count;
        for (int ending = 0; ending < DMC_ENDINGS; ending++)
            total.by_ending[ending] += campaign->samples.by_ending[ending];
    }
    return total;
}

static int64_t failures(const dmc_samples *total)
{
    return total->count - total->by_ending[DMC_FINISHED] - total->by_ending[DMC_NOT_RUN];
}

static bool has_campaign(const dmc_archive *archive, const char *name)
{
    for (const dmc_campaign *campaign = archive->campaigns; campaign; campaign = campaign->next)
        if (strcmp(campaign->plan.name, name) == 0)
            return true;
    return false;
}

/* Rank 0. What the saved work holds that the results file does not, or NULL. */
static const char *reason_to_keep(const dmc_archive *archive, const dmc_samples *total)
{
    const char *surplus = "realizations beyond this study's";
    if (dmc_archive_grows(archive))
        return NULL; /* whatever else is there belongs to a shorter input */
    if (total->by_ending[DMC_NOT_RUN])
        return "the work from which --resume goes on";
    for (const dmc_saved_journal *found = archive->saved.journals; found; found = found->next)
        if (!has_campaign(archive, found->name))
            return surplus;
    for (const dmc_campaign *campaign = archive->campaigns; campaign; campaign = campaign->next) {
        if (campaign->plan.auxiliary)
            continue;
        if (campaign->surplus || campaign->inherited > campaign->samples.count)
            return surplus;
        if (campaign->plan.channels && !archive->job->source->histories)
            return "the histories, which only extending the study needs; you may delete it";
    }
    return NULL;
}

static dmc_status describe(dmc_archive *archive, const dmc_samples *total, bool keep,
                           dmc_error *error)
{
    static const char *const samplings[] = {"random", "lhs", "sobol"};
    const dmc_case *source = archive->job->source;
    dmc_store *store = archive->store;
    if (total->by_ending[DMC_NOT_RUN])
        dmc_job_warn(archive->job,
                     "these results are partial: %" PRId64 " of %" PRId64
                     " realizations have not been run",
                     total->by_ending[DMC_NOT_RUN], total->count);
    dmc_store_set_integer(store, "/", "partial", total->by_ending[DMC_NOT_RUN] > 0);
    dmc_store_set_integer(store, "/", "realizations", total->count);
    dmc_store_set_integer(store, "/", "finished", total->by_ending[DMC_FINISHED]);
    dmc_store_set_integer(store, "/", "failed", failures(total));
    dmc_store_set_text(store, "/", "sampling", samplings[source->study.sampling]);
    dmc_store_set_number(store, "/", "envelope", source->study.envelope);

    dmc_store_group(store, "/saved");
    dmc_store_set_integer(store, ".", "format", DMC_SAVED_FORMAT);
    dmc_store_set_text(store, ".", "kind", archive->kind);
    dmc_store_set_integer(store, ".", "realizations", source->study.realizations);
    dmc_store_set_integer(store, ".", "folder_kept", keep);
    for (const dmc_campaign *campaign = archive->campaigns; campaign; campaign = campaign->next)
        if (!dmc_archive_grows(archive))
            DMC_TRY(dmc_campaign_write(campaign, error));
    return DMC_OK;
}

/* Rank 0, once the results are safe: a failure here is not the command's. */
static void tidy_up(const dmc_archive *archive, const char *kept)
{
    dmc_error error;
    dmc_status status = dmc_saved_set_forced(archive->folder, false, &error);
    if (kept)
        dmc_report_note(archive->job->report, "%s is kept. It holds %s.", archive->folder, kept);
    else if (status == DMC_OK)
        status = dmc_saved_remove(archive->folder, &error);
    if (status != DMC_OK)
        dmc_job_warn(archive->job, "%s", error.message);
}

static void note_recovery(const dmc_archive *archive)
{
    int64_t recovered = 0;
    for (const dmc_campaign *campaign = archive->campaigns; campaign; campaign = campaign->next)
        recovered += campaign->recovered;
    if (recovered > 0 && !archive->job->partial)
        dmc_report_note(archive->job->report, "Resumed with %" PRId64 " realizations already done.",
                        recovered);
}

static dmc_status report_failures(const dmc_samples *total, dmc_error *error)
{
    char list[256] = "";
    for (int ending = DMC_FINISHED + 1; ending < DMC_ENDINGS; ending++)
        if (ending != DMC_NOT_RUN && total->by_ending[ending])
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%" PRId64 " %s",
                     list[0] ? ", " : "", total->by_ending[ending], dmc_ending_names[ending]);
    return dmc_fail(error, DMC_FAILED,
                    "%" PRId64 " of %" PRId64 " realizations did not finish (%s). The results are "
                    "written, and their statistics leave these out",
                    failures(total), total->count, list);
}

static dmc_status commit(dmc_archive *archive, dmc_error *error)
{
    const dmc_samples total = count_items(archive);
    const int64_t computed = total.count - total.by_ending[DMC_NOT_RUN];
    if (computed < total.count && computed < archive->resumption.computed)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "--partial would replace %s, which has %" PRId64 " realizations, by a "
                        "file of the %" PRId64 " that are still saved. It is left as it is",
                        archive->job->output, archive->resumption.computed, computed);
    /* NFS keeps a file that is removed while open, and so its folder. */
    for (dmc_campaign *campaign = archive->campaigns; campaign; campaign = campaign->next)
        dmc_journal_close(&campaign->writer);
    const bool root = archive->rank == 0;
    const char *kept = root ? reason_to_keep(archive, &total) : NULL;
    DMC_TRY(
        dmc_agree(archive->comm, root ? describe(archive, &total, kept, error) : DMC_OK, error));
    DMC_TRY(dmc_results_commit(archive->job, archive->engines[0], archive->store, error));
    note_recovery(archive);
    if (root)
        tidy_up(archive, kept);
    return failures(&total) ? report_failures(&total, error) : DMC_OK;
}

static dmc_status leave_finished(const dmc_archive *archive, dmc_error *error)
{
    const dmc_job *job = archive->job;
    if (archive->rank == 0)
        rmdir(archive->folder); /* if a kill left it empty */
    dmc_report_note(job->report, "%s is already finished: nothing to do. A larger -n extends it.",
                    job->output);
    if (archive->resumption.failed <= 0)
        return DMC_OK;
    return dmc_fail(error, DMC_FAILED, "%" PRId64 " realizations in %s did not finish",
                    archive->resumption.failed, job->output);
}

/* A job that failed before it saved anything should not make the next one need --resume. */
static void remove_if_empty(dmc_archive *archive)
{
    dmc_saved saved;
    dmc_error ignored;
    if (archive->rank == 0 && archive->begun &&
        dmc_saved_scan(archive->folder, &archive->arena, &saved, &ignored) == DMC_OK &&
        !saved.journals)
        dmc_saved_remove(archive->folder, &ignored);
}

dmc_status dmc_archive_close(dmc_archive *archive, dmc_status status, dmc_error *error)
{
    if (!archive)
        return status;
    if (status == DMC_OK)
        status =
            archive->resumption.finished ? leave_finished(archive, error) : commit(archive, error);
    if (status != DMC_OK && status != DMC_STOPPED)
        remove_if_empty(archive);

    while (archive->campaigns) {
        dmc_campaign *campaign = archive->campaigns;
        archive->campaigns = campaign->next;
        dmc_campaign_free(campaign);
    }
    for (int i = 0; i < archive->engine_count; i++)
        dmc_engine_free(archive->engines[i]);
    dmc_store_free(archive->store);
    MPI_Comm_free(&archive->comm);
    dmc_arena_free(&archive->arena);
    free(archive);
    return status;
}
