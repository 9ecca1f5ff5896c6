#include "study/ledger.h"

#include "base/collective.h"
#include "store/earlier.h"
#include "study/footprint.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static dmc_status allocate(dmc_campaign *campaign, dmc_error *error)
{
    dmc_arena *arena = &campaign->arena;
    const int64_t capacity = campaign->plan.capacity;
    const int lanes = campaign->plan.engine->lanes;
    campaign->fates = DMC_NEW(arena, unsigned char, capacity);
    campaign->inputs = DMC_NEW(arena, dmc_input, lanes);
    campaign->record = dmc_arena_alloc(arena, 1, dmc_record_size(&campaign->set));
    if (campaign->plan.channels)
        campaign->channels = DMC_NEW(arena, double, lanes * campaign->set.values);
    if (campaign->archive->rank == 0) {
        for (int s = 0; s < DMC_SCALARS; s++)
            campaign->tally.scalars[s] = campaign->scalars[s] = DMC_NEW(arena, double, capacity);
        campaign->checksums = DMC_NEW(arena, uint32_t, capacity);
        campaign->places = DMC_NEW(arena, dmc_place, capacity);
        campaign->owed = DMC_NEW(arena, int, campaign->archive->ranks);
    }
    DMC_TRY(dmc_arena_check(arena, "the outcomes of the realizations", error));
    memset(campaign->fates, DMC_NOT_RUN, (size_t)capacity);
    campaign->tally.fates = campaign->fates;
    return DMC_OK;
}

/* All that the bits of an item depend on, beside the case. */
static void name_maker(dmc_campaign *campaign)
{
    const dmc_engine *engine = campaign->plan.engine;
    const uint32_t model = dmc_checksum(0, engine->model.block, engine->model.block_bytes);
    snprintf(campaign->maker, sizeof campaign->maker, "%s %s %08x", DMC_VERSION,
             engine->kernel_name, model);
}

dmc_status dmc_campaign_create(dmc_archive *archive, const dmc_plan *plan, dmc_campaign **created,
                               dmc_error *error)
{
    dmc_campaign *campaign = DMC_NEW(&archive->arena, dmc_campaign, 1);
    DMC_TRY(dmc_agree(archive->comm, dmc_arena_check(&archive->arena, "a study", error), error));
    const int64_t times = dmc_output_count(&plan->engine->nominal);
    *campaign = (dmc_campaign){
        .archive = archive,
        .plan = *plan,
        .set = {archive->folder, plan->name, archive->verdict.study,
                plan->channels ? DMC_CHANNELS * times : 0},
        .writer = {.next.journal = {archive->verdict.attempt, (uint32_t)archive->rank},
                   .maker = campaign->maker},
        .synced = MPI_Wtime(),
        .next = archive->campaigns,
    };
    archive->campaigns = *created = campaign;
    name_maker(campaign);

    DMC_TRY(dmc_footprint_check(archive->job, &plan->engine->nominal, plan->capacity,
                                plan->channels, archive->folder, error));
    DMC_TRY(dmc_agree(archive->comm, allocate(campaign, error), error));
    DMC_TRY(dmc_archive_begin(archive, error));
    return dmc_campaign_recover(campaign, error);
}

bool dmc_campaign_enter(dmc_campaign *campaign, const dmc_entry *entry)
{
    const int64_t item = entry->record.item;
    campaign->surplus |= item >= campaign->plan.capacity;
    if (item >= campaign->plan.capacity || campaign->fates[item] != DMC_NOT_RUN)
        return false;
    campaign->fates[item] = (unsigned char)entry->record.fate;
    campaign->checksums[item] = entry->record.checksum;
    campaign->places[item] = entry->place;
    for (int s = 0; s < DMC_SCALARS; s++)
        campaign->scalars[s][item] = entry->record.scalars[s];
    return true;
}

void dmc_campaign_add_errand(dmc_campaign *campaign, dmc_errand *errand, void *context)
{
    campaign->errand = errand;
    campaign->errand_context = context;
}

static void count_fates(dmc_campaign *campaign)
{
    dmc_tally *tally = &campaign->tally;
    MPI_Bcast(campaign->fates, (int)tally->count, MPI_UNSIGNED_CHAR, 0, campaign->archive->comm);
    memset(tally->by_fate, 0, sizeof tally->by_fate);
    for (int64_t item = 0; item < tally->count; item++) {
        tally->by_fate[campaign->fates[item]]++;
        if (campaign->archive->rank == 0 && campaign->fates[item] == DMC_NOT_RUN)
            for (int s = 0; s < DMC_SCALARS; s++)
                campaign->scalars[s][item] = NAN;
    }
}

dmc_status dmc_campaign_compute(dmc_campaign *campaign, int64_t count, dmc_error *error)
{
    if (count < 0 || count > campaign->plan.capacity)
        return dmc_fail(error, DMC_FAILED, "campaign %s was asked to outgrow its capacity",
                        campaign->plan.name);
    campaign->tally.count = count;
    DMC_TRY(dmc_campaign_dispatch(campaign, error));
    count_fates(campaign);
    return DMC_OK;
}

const dmc_tally *dmc_campaign_tally(const dmc_campaign *campaign)
{
    return &campaign->tally;
}

int *dmc_tally_statuses(const dmc_tally *tally, dmc_arena *arena)
{
    int *statuses = DMC_NEW(arena, int, tally->count);
    for (int64_t item = 0; statuses && item < tally->count; item++)
        statuses[item] = tally->fates[item];
    return statuses;
}

dmc_status dmc_campaign_write(const dmc_campaign *campaign, dmc_error *error)
{
    dmc_arena scratch = {0};
    const dmc_columns columns = {campaign->tally.count,
                                 dmc_tally_statuses(&campaign->tally, &scratch),
                                 campaign->checksums, campaign->tally.scalars};
    const dmc_status status = dmc_arena_check(&scratch, "the results file", error);
    if (status == DMC_OK)
        dmc_earlier_write(campaign->archive->store, campaign->plan.name,
                          campaign->mixed ? "mixed" : campaign->maker, &columns);
    dmc_arena_free(&scratch);
    return status;
}

void dmc_campaign_free(dmc_campaign *campaign)
{
    dmc_journal_close(&campaign->writer);
    dmc_arena_free(&campaign->arena);
}
