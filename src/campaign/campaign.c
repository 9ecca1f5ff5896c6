#include "campaign/state.h"

#include "campaign/footprint.h"
#include "parallel/collective.h"
#include "store/earlier.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static dmc_status allocate(dmc_campaign *campaign, dmc_error *error)
{
    dmc_arena *arena = &campaign->arena;
    const int64_t capacity = campaign->plan.capacity;
    const int lanes = campaign->plan.engine->info.lanes;
    const dmc_layout *layout = &campaign->set.layout;
    campaign->endings = DMC_NEW(arena, unsigned char, capacity);

    campaign->packet = dmc_arena_alloc(arena, 1, dmc_packet_size(layout));
    if (campaign->plan.channels)
        campaign->channels = DMC_NEW(arena, double, (lanes * dmc_layout_values(layout)));
    if (campaign->archive->rank == 0) {
        for (int s = 0; s < campaign->set.layout.scalars; s++)
            campaign->samples.scalars[s] = campaign->scalars[s] = DMC_NEW(arena, double, capacity);
        campaign->checksums = DMC_NEW(arena, uint32_t, capacity);
        campaign->places = DMC_NEW(arena, dmc_place, capacity);
        campaign->accounts = DMC_NEW(arena, dmc_account, campaign->archive->ranks);
        campaign->arrivals = DMC_NEW(arena, MPI_Request, campaign->archive->ranks);
    }
    DMC_TRY(dmc_arena_check(arena, "the outcomes of the realizations", error));
    memset(campaign->endings, DMC_NOT_RUN, (size_t)capacity);
    campaign->samples.endings = campaign->endings;
    return DMC_OK;
}

/* All that the digits of an item depend on, beside the case. */
static void name_provenance(dmc_campaign *campaign)
{
    const dmc_engine *engine = campaign->plan.engine;
    snprintf(campaign->set.provenance, sizeof campaign->set.provenance, "%s-%d %s %08x",
             engine->model->name, engine->model->revision, engine->info.kernel,
             engine->info.fingerprint);
}

dmc_status dmc_campaign_create(dmc_archive *archive, const dmc_plan *plan, dmc_campaign **created,
                               dmc_error *error)
{
    dmc_campaign *campaign = DMC_NEW(&archive->arena, dmc_campaign, 1);
    DMC_TRY(dmc_agree(archive->comm, dmc_arena_check(&archive->arena, "a study", error), error));
    const dmc_engine *engine = plan->engine;
    *campaign = (dmc_campaign){
        .archive = archive,
        .plan = *plan,
        .set = {archive->folder, plan->name, archive->resumption.study,
                .layout = dmc_layout_of(&engine->outputs, plan->channels ? engine->info.times : 0)},
        .samples = {.engine = engine, .outputs = &engine->outputs},
        .writer = {.next.journal = {archive->resumption.attempt, (uint32_t)archive->rank}},
        .synced = MPI_Wtime(),
        .next = archive->campaigns,
    };
    archive->campaigns = *created = campaign;
    name_provenance(campaign);

    DMC_TRY(dmc_footprint_check(archive->job, engine, plan->capacity, plan->channels,
                                archive->folder, error));
    DMC_TRY(dmc_agree(archive->comm, allocate(campaign, error), error));
    DMC_TRY(dmc_archive_begin(archive, error));
    return dmc_campaign_recover(campaign, error);
}

void dmc_campaign_add_root_task(dmc_campaign *campaign, dmc_root_task *task, void *context)
{
    campaign->task = task;
    campaign->task_context = context;
}

static void count_endings(dmc_campaign *campaign)
{
    dmc_samples *samples = &campaign->samples;
    MPI_Bcast(campaign->endings, (int)samples->count, MPI_UNSIGNED_CHAR, 0,
              campaign->archive->comm);
    memset(samples->by_ending, 0, sizeof samples->by_ending);
    for (int64_t item = 0; item < samples->count; item++) {
        samples->by_ending[campaign->endings[item]]++;
        if (campaign->archive->rank == 0 && campaign->endings[item] == DMC_NOT_RUN)
            for (int s = 0; s < campaign->set.layout.scalars; s++)
                campaign->scalars[s][item] = NAN;
    }
}

dmc_status dmc_campaign_compute(dmc_campaign *campaign, int64_t count, dmc_error *error)
{
    if (count < 0 || count > campaign->plan.capacity)
        return dmc_fail(error, DMC_FAILED, "campaign %s was asked to outgrow its capacity",
                        campaign->plan.name);
    campaign->samples.count = count;
    DMC_TRY(dmc_campaign_dispatch(campaign, error));
    count_endings(campaign);
    return DMC_OK;
}

const dmc_samples *dmc_campaign_samples(const dmc_campaign *campaign)
{
    return &campaign->samples;
}

int *dmc_samples_statuses(const dmc_samples *samples, dmc_arena *arena)
{
    int *statuses = DMC_NEW(arena, int, samples->count);
    for (int64_t item = 0; statuses && item < samples->count; item++)
        statuses[item] = samples->endings[item];
    return statuses;
}

void dmc_samples_warn(const dmc_job *job, const dmc_samples *samples, const char *name)
{
    const dmc_motions motions = {name, 0, 1, samples->count, samples->endings, samples->scalars};
    dmc_engine_warn(samples->engine, &motions, job);
}

/* A realization that finished has every output, unless it is older than that output. */
static void warn_of_gaps(const dmc_campaign *campaign, dmc_arena *arena)
{
    const dmc_samples *samples = &campaign->samples;
    dmc_text lacking = {.arena = arena};
    for (int s = 0; s < samples->outputs->scalar_count; s++) {
        bool gap = false;
        for (int64_t i = 0; i < samples->count; i++)
            gap |= samples->endings[i] == DMC_FINISHED && isnan(samples->scalars[s][i]);
        if (gap)
            dmc_text_list(&lacking, samples->outputs->scalars[s].name);
    }
    for (int c = 0; c < samples->outputs->channel_count; c++)
        if (campaign->lacking >> c & 1)
            dmc_text_list(&lacking, samples->outputs->channels[c].name);
    if (lacking.size)
        dmc_job_warn(campaign->archive->job,
                     "some realizations were saved by a release that did not compute %s. They have "
                     "NaN there, and the statistics of those come from the others",
                     lacking.data);
}

dmc_status dmc_campaign_write(const dmc_campaign *campaign, dmc_error *error)
{
    dmc_arena scratch = {0};
    const dmc_columns columns = {
        campaign->samples.count, dmc_samples_statuses(&campaign->samples, &scratch),
        campaign->checksums, campaign->samples.outputs->scalars, campaign->samples.scalars};
    warn_of_gaps(campaign, &scratch);
    const dmc_status status = dmc_arena_check(&scratch, "the results file", error);
    if (status == DMC_OK)
        dmc_earlier_write(campaign->archive->store, &campaign->set,
                          *campaign->mixed ? campaign->mixed : campaign->set.provenance, &columns);
    dmc_arena_free(&scratch);
    return status;
}

void dmc_campaign_free(dmc_campaign *campaign)
{
    dmc_journal_close(&campaign->writer);
    dmc_arena_free(&campaign->arena);
}
