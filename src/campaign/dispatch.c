/* Sharing batches among ranks as they fall free. Rank 0 deals them and computes too: it answers the
 * others from the engine's poll, every few milliseconds.
 *
 * Every ORDER is answered by one RECEIPT, even after a failure, so rank 0 always knows when all are
 * done. Each worker then gets an empty order, and exactly one HALT, which comes early if some rank
 * stops or fails. Workers post their receives ahead, so rank 0 never waits in a send. */
#include "campaign/state.h"

#include "parallel/collective.h"

#include <inttypes.h>

enum { ORDER, RECEIPT, HALT };

typedef struct worker {
    const dmc_archive *archive;
    MPI_Request halt;
} worker;

static bool worker_polls(void *context, double done)
{
    (void)done;
    worker *self = context;
    int halted;
    MPI_Request_get_status(self->halt, &halted, MPI_STATUS_IGNORE);
    return halted || dmc_archive_must_stop(self->archive);
}

static dmc_status work(dmc_campaign *campaign, dmc_error *error)
{
    MPI_Comm comm = campaign->archive->comm;
    worker self = {.archive = campaign->archive};
    const dmc_poll poll = {worker_polls, &self};
    dmc_status status = DMC_OK;
    dmc_order next;
    MPI_Request arrival;
    MPI_Irecv(NULL, 0, MPI_BYTE, 0, HALT, comm, &self.halt);
    MPI_Irecv(&next, sizeof next, MPI_BYTE, 0, ORDER, comm, &arrival);
    for (;;) {
        dmc_doze_until(arrival);
        MPI_Wait(&arrival, MPI_STATUS_IGNORE);
        const dmc_order order = next;
        if (order.count == 0)
            break;
        MPI_Irecv(&next, sizeof next, MPI_BYTE, 0, ORDER, comm, &arrival);
        dmc_receipt receipt = {.halted = true};
        if (status == DMC_OK && !worker_polls(&self, 0))
            status = dmc_campaign_run_batch(campaign, &order, &poll, &receipt, error);
        MPI_Send(&receipt, sizeof receipt, MPI_BYTE, 0, RECEIPT, comm);
    }
    MPI_Wait(&self.halt, MPI_STATUS_IGNORE);
    return status == DMC_STOPPED ? DMC_OK : status; /* rank 0 judges whether work is left */
}

typedef struct dealer {
    dmc_campaign *campaign;
    const dmc_archive *archive;
    int64_t cursor;  /* no item below it is left to deal */
    int64_t undealt; /* items */
    int64_t missing; /* items, dealt or not */
    int64_t own;     /* items in the batch that rank 0 is computing */
    int *owed;       /* [ranks] receipts */
    int all_owed;
    bool halted;
} dealer;

static int64_t batches_left(const dealer *self)
{
    const int lanes = self->campaign->plan.engine->info.lanes;
    return self->halted ? 0 : (self->undealt + lanes - 1) / lanes;
}

/* Always a full batch: one with empty lanes would take as long. */
static dmc_order next_order(dealer *self)
{
    dmc_order order = {0};
    for (; self->undealt > 0 && order.count < self->campaign->plan.engine->info.lanes;
         self->cursor++)
        if (self->campaign->endings[self->cursor] == DMC_NOT_RUN) {
            order.items[order.count++] = self->cursor;
            self->undealt--;
        }
    return order;
}

static void deal_to(dealer *self, int rank)
{
    const dmc_order order = next_order(self);
    MPI_Send(&order, sizeof order, MPI_BYTE, rank, ORDER, self->archive->comm);
    self->owed[rank]++;
    self->all_owed++;
}

static void halt(dealer *self)
{
    for (int rank = 1; !self->halted && rank < self->archive->ranks; rank++)
        MPI_Send(NULL, 0, MPI_BYTE, rank, HALT, self->archive->comm);
    self->halted = true;
}

static void take_in(dealer *self, const dmc_receipt *receipt)
{
    for (int i = 0; i < receipt->count; i++)
        dmc_campaign_enter(self->campaign, &receipt->entries[i]);
    self->missing -= receipt->count;
    if (receipt->halted)
        halt(self);
}

/* A rank with brief batches would spend a fair share of its time waiting for our next poll, so it
 * gets one in hand, except near the end, where others could be doing that one. */
static void restock(dealer *self, int rank, double batch_seconds)
{
    const double brief = 0.5; /* s */
    if (self->owed[rank] == 0 && batches_left(self) > 0)
        deal_to(self, rank);
    if (batch_seconds < brief && batches_left(self) > 2 * self->archive->ranks)
        deal_to(self, rank);
}

/* Answers the receipts that have arrived; false if there were none. */
static bool serve(dealer *self, double own_share)
{
    if (dmc_archive_must_stop(self->archive))
        halt(self);
    bool served = false;
    while (self->all_owed > 0) {
        int arrived;
        MPI_Status from;
        MPI_Iprobe(MPI_ANY_SOURCE, RECEIPT, self->archive->comm, &arrived, &from);
        if (!arrived)
            break;
        dmc_receipt receipt;
        MPI_Recv(&receipt, sizeof receipt, MPI_BYTE, from.MPI_SOURCE, RECEIPT, self->archive->comm,
                 MPI_STATUS_IGNORE);
        self->owed[from.MPI_SOURCE]--;
        self->all_owed--;
        take_in(self, &receipt);
        restock(self, from.MPI_SOURCE, receipt.seconds);
        served = true;
    }
    const dmc_campaign *campaign = self->campaign;
    dmc_archive_progress(
        self->archive, campaign->plan.stage,
        (double)(campaign->samples.count - self->missing) + own_share * (double)self->own,
        (double)campaign->recovered,
        (double)(campaign->plan.outlook ? *campaign->plan.outlook : campaign->samples.count));
    return served;
}

static bool dealer_polls(void *context, double done)
{
    dealer *self = context;
    serve(self, done);
    return self->halted;
}

/* The task comes when the other ranks can finish the batches meanwhile. */
static dmc_status do_own_share(dealer *self, dmc_error *error)
{
    dmc_campaign *campaign = self->campaign;
    const dmc_poll poll = {dealer_polls, self};
    while (!dealer_polls(self, 0)) {
        if (campaign->task && batches_left(self) < self->archive->ranks) {
            DMC_TRY(campaign->task(campaign->task_context, &poll, error));
            campaign->task = NULL;
        } else if (batches_left(self) > 0) {
            const dmc_order order = next_order(self);
            dmc_receipt receipt;
            self->own = order.count;
            const dmc_status status =
                dmc_campaign_run_batch(campaign, &order, &poll, &receipt, error);
            self->own = 0;
            take_in(self, &receipt);
            DMC_TRY(status);
        } else {
            break;
        }
    }
    return DMC_OK;
}

static void dismiss_workers(dealer *self)
{
    for (double since = MPI_Wtime(); self->all_owed > 0;)
        if (serve(self, 0))
            since = MPI_Wtime();
        else
            dmc_doze(MPI_Wtime() - since);
    halt(self);
    for (int rank = 1; rank < self->archive->ranks; rank++)
        MPI_Send(&(dmc_order){0}, sizeof(dmc_order), MPI_BYTE, rank, ORDER, self->archive->comm);
}

static dmc_status deal(dmc_campaign *campaign, dmc_error *error)
{
    const dmc_archive *archive = campaign->archive;
    dealer self = {.campaign = campaign, .archive = archive, .owed = campaign->owed};
    const int64_t count = campaign->samples.count;
    for (int64_t item = 0; item < count; item++)
        self.missing += campaign->endings[item] == DMC_NOT_RUN;
    self.undealt = archive->job->partial ? 0 : self.missing;
    const int64_t left_out = self.missing - self.undealt;

    for (int rank = 1; rank < archive->ranks && batches_left(&self) > 0; rank++)
        deal_to(&self, rank);
    const dmc_status status = do_own_share(&self, error);
    if (status != DMC_OK)
        halt(&self);
    dismiss_workers(&self);

    if (status != DMC_OK && status != DMC_STOPPED)
        return status;
    if (self.missing == left_out && !campaign->task)
        return DMC_OK;
    return dmc_fail(error, DMC_STOPPED,
                    "stopped, with %" PRId64 " of %" PRId64 " realizations saved in %s",
                    count - self.missing, count, archive->folder);
}

dmc_status dmc_campaign_dispatch(dmc_campaign *campaign, dmc_error *error)
{
    const dmc_archive *archive = campaign->archive;
    dmc_status status = archive->rank == 0 ? deal(campaign, error) : work(campaign, error);
    if (status != DMC_FAILED && dmc_journal_sync(&campaign->set, &campaign->writer, error))
        status = DMC_FAILED;
    return dmc_agree(archive->comm, status, error);
}
