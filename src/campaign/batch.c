/* One batch of a campaign, from its inputs to this rank's journal. */
#include "campaign/state.h"

#include <math.h>
#include <string.h>

/* One NaN for all: its sign could otherwise depend on the rest of the batch. */
static double plain(double value)
{
    return isnan(value) ? NAN : value;
}

static dmc_status save(dmc_campaign *campaign, int64_t item, const dmc_outcome *outcome,
                       dmc_receipt *receipt, dmc_error *error)
{
    const dmc_layout *layout = &campaign->set.layout;
    dmc_packet *packet = campaign->packet;
    packet->item = item;
    packet->ending = outcome->ending;
    for (int s = 0; s < layout->scalars; s++)
        packet->scalars[s] = outcome->ending == DMC_FINISHED ? plain(outcome->scalars[s]) : NAN;
    float *values = dmc_packet_values(layout, packet);
    for (int64_t i = 0; i < dmc_layout_values(layout); i++)
        values[i] = (float)(outcome->channels ? plain(outcome->channels[i]) : NAN);
    packet->checksum = dmc_packet_checksum(layout, packet);

    DMC_TRY(dmc_campaign_save(campaign, &receipt->entries[receipt->count], error));
    receipt->count++;
    return DMC_OK;
}

/* A kill loses nothing that was appended. Only the death of a node loses what was not synced. */
static dmc_status sync_now_and_then(dmc_campaign *campaign, dmc_error *error)
{
    const double interval = 10; /* s */
    if (MPI_Wtime() - campaign->synced < interval)
        return DMC_OK;
    campaign->synced = MPI_Wtime();
    return dmc_journal_sync(&campaign->set, &campaign->writer, error);
}

static dmc_status run_batch(dmc_campaign *campaign, const dmc_order *order, const dmc_poll *poll,
                            dmc_receipt *receipt, dmc_error *error)
{
    const dmc_plan *plan = &campaign->plan;
    dmc_outcome outcomes[DMC_MAX_LANES] = {0};
    for (int i = 0; plan->channels && i < order->count; i++)
        outcomes[i].channels = campaign->channels + i * dmc_layout_values(&campaign->set.layout);
    DMC_TRY(dmc_engine_run_items(
        plan->engine, plan->source ? plan->source : campaign->archive->job->source, plan->input,
        plan->context, order->count, order->items, outcomes, poll, error));
    for (int i = 0; i < order->count; i++)
        DMC_TRY(save(campaign, order->items[i], &outcomes[i], receipt, error));
    return sync_now_and_then(campaign, error);
}

dmc_status dmc_campaign_run_batch(dmc_campaign *campaign, const dmc_order *order,
                                  const dmc_poll *poll, dmc_receipt *receipt, dmc_error *error)
{
    const double start = MPI_Wtime();
    *receipt = (dmc_receipt){0};
    const dmc_status status = run_batch(campaign, order, poll, receipt, error);
    receipt->halted = status != DMC_OK;
    receipt->seconds = MPI_Wtime() - start;
    return status;
}
