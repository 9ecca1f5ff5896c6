#include "campaign/state.h"

#include "parallel/collective.h"

#include <string.h>

static dmc_status prepare_folder(const dmc_archive *archive, dmc_error *error)
{
    if (archive->resumption.discard)
        DMC_TRY(dmc_saved_remove(archive->folder, error));
    DMC_TRY(dmc_saved_set_forced(archive->folder, archive->resumption.forced, error));
    if (archive->saved.source.text)
        return DMC_OK;
    return dmc_saved_begin(archive->folder, archive->kind, archive->job->source, error);
}

dmc_status dmc_archive_begin(dmc_archive *archive, dmc_error *error)
{
    if (archive->begun)
        return DMC_OK;
    archive->begun = true;
    return dmc_agree(archive->comm, archive->rank == 0 ? prepare_folder(archive, error) : DMC_OK,
                     error);
}

bool dmc_archive_must_stop(const dmc_archive *archive)
{
    const dmc_job *job = archive->job;
    return (job->stop && *job->stop) ||
           (job->time_limit > 0 && MPI_Wtime() - archive->opened >= job->time_limit);
}

dmc_status dmc_archive_check_stop(const dmc_archive *archive, double since, dmc_error *error)
{
    const double grace = 3; /* s */
    if (MPI_Wtime() - since < grace || !dmc_archive_must_stop(archive))
        return DMC_OK;
    return dmc_fail(error, DMC_STOPPED, "stopped, with the work so far saved in %s",
                    archive->folder);
}

void dmc_archive_progress(const dmc_archive *archive, const char *stage, double done, double saved,
                          double total)
{
    const dmc_job *job = archive->job;
    dmc_store_keep_alive(archive->store);
    if (archive->rank == 0 && job->progress)
        job->progress(job->context, stage, done, saved, total);
}

dmc_saved_item dmc_saved_item_of(const dmc_campaign *campaign, dmc_place place)
{
    const dmc_packet *packet = campaign->packet;
    const dmc_layout *layout = &campaign->set.layout;
    dmc_saved_item saved = {packet->item, packet->ending, packet->checksum, .place = place};
    memcpy(saved.scalars, packet->scalars, (size_t)layout->scalars * sizeof(double));
    for (int c = 0; packet->ending == DMC_FINISHED && c < layout->channels; c++)
        if (isnan(dmc_packet_values(layout, packet)[c * layout->times]))
            saved.lacking |= 1U << c;
    return saved;
}

dmc_status dmc_campaign_save(dmc_campaign *campaign, dmc_saved_item *saved, dmc_error *error)
{
    *saved = dmc_saved_item_of(campaign, campaign->writer.next);
    return dmc_journal_append(&campaign->set, &campaign->writer, campaign->packet, error);
}

bool dmc_campaign_enter(dmc_campaign *campaign, const dmc_saved_item *saved)
{
    const int64_t item = saved->item;
    campaign->surplus |= item >= campaign->plan.capacity;
    if (item >= campaign->plan.capacity || campaign->endings[item] != DMC_NOT_RUN)
        return false;
    campaign->endings[item] = (unsigned char)saved->ending;
    campaign->checksums[item] = saved->checksum;
    campaign->lacking |= saved->lacking;
    campaign->places[item] = saved->place;
    for (int s = 0; s < campaign->set.layout.scalars; s++)
        campaign->scalars[s][item] = saved->scalars[s];
    return true;
}
