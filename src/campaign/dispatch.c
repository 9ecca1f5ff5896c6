/* Sharing batches among ranks as they fall free. Rank 0 deals them and computes too: it answers the
 * others from the engine's poll, every few milliseconds.
 *
 * Every ORDER is answered by one RECEIPT, even after a failure, so rank 0 always knows when all are
 * done. Each worker then gets an empty order, and exactly one HALT, which comes early if some rank
 * stops or fails. Rank 0 never waits for one worker, in a send or in a receive.
 *
 * During a long batch a worker sends signs of life, and so does rank 0 to those that have nothing
 * to do. The batches of a worker that falls silent go to the others. If it stays silent, the job
 * cannot end by itself, and parallel/watch.h has the rank's name. */
#include "campaign/state.h"

#include "parallel/watch.h"

#include <inttypes.h>
#include <stdio.h>

enum { ORDER, RECEIPT, HALT };
enum { ALIVE = -1 };           /* the count of an order or a receipt that is only a sign of life */
enum { SIGNS_A_PATIENCE = 8 }; /* so that a few may come late */

typedef struct worker {
    const dmc_archive *archive;
    MPI_Request halt;
    double spoke; /* MPI_Wtime */
} worker;

static void send_receipt(worker *self, const void *receipt, int size)
{
    dmc_watch_wait(0, DMC_WAIT_FOR_SHARE);
    MPI_Send(receipt, size, MPI_BYTE, 0, RECEIPT, self->archive->comm);
    self->spoke = MPI_Wtime();
}

static bool worker_polls(void *context, double done)
{
    (void)done;
    worker *self = context;
    if (MPI_Wtime() - self->spoke > self->archive->patience / SIGNS_A_PATIENCE)
        send_receipt(self, &(int64_t){ALIVE}, sizeof(int64_t));
    dmc_watch_pulse();
    int halted;
    MPI_Request_get_status(self->halt, &halted, MPI_STATUS_IGNORE);
    return halted || dmc_archive_must_stop(self->archive);
}

static dmc_status work(dmc_campaign *campaign, dmc_error *error)
{
    MPI_Comm comm = campaign->archive->comm;
    worker self = {.archive = campaign->archive, .spoke = MPI_Wtime()};
    const dmc_poll poll = {worker_polls, &self};
    dmc_status status = DMC_OK;
    dmc_order next;
    MPI_Request arrival;
    MPI_Irecv(NULL, 0, MPI_BYTE, 0, HALT, comm, &self.halt);
    MPI_Irecv(&next, sizeof next, MPI_BYTE, 0, ORDER, comm, &arrival);
    for (;;) {
        dmc_watch_wait(0, DMC_WAIT_FOR_SHARE);
        dmc_doze_until(arrival);
        MPI_Wait(&arrival, MPI_STATUS_IGNORE);
        dmc_watch_pulse();
        const dmc_order order = next;
        if (order.count == 0)
            break;
        MPI_Irecv(&next, sizeof next, MPI_BYTE, 0, ORDER, comm, &arrival);
        if (order.count == ALIVE)
            continue;
        dmc_receipt receipt = {.halted = true};
        if (status == DMC_OK && !worker_polls(&self, 0))
            status = dmc_campaign_run_batch(campaign, &order, &poll, &receipt, error);
        send_receipt(&self, &receipt, sizeof receipt);
    }
    MPI_Wait(&self.halt, MPI_STATUS_IGNORE);
    return status == DMC_STOPPED ? DMC_OK : status; /* rank 0 judges whether work is left */
}

typedef struct dealer {
    dmc_campaign *campaign;
    const dmc_archive *archive;
    dmc_account *accounts;
    int64_t cursor;   /* no item below it is left to deal */
    int64_t undealt;  /* items */
    int64_t orphaned; /* orders of silent workers that no other has yet been given */
    int64_t missing;  /* items, dealt or not */
    int64_t own;      /* items in the batch that rank 0 is computing */
    int64_t owed;     /* receipts */
    /* The clock skips the time for which rank 0 itself did not run, as in a suspended job. */
    double clock, reviewed, looked;
    bool halted;
} dealer;

static int64_t batches_left(const dealer *self)
{
    const int lanes = self->campaign->plan.engine->info.lanes;
    return self->halted ? 0 : self->orphaned + (self->undealt + lanes - 1) / lanes;
}

static dmc_order adopt_order(dealer *self)
{
    dmc_account *account = self->accounts;
    while (!account->silent || account->passed_on == account->dealt)
        account++;
    self->orphaned--;
    return account->orders[account->passed_on++ % DMC_COUNT(account->orders)];
}

/* Always a full batch: one with empty lanes would take as long. */
static dmc_order next_order(dealer *self)
{
    if (self->orphaned > 0)
        return adopt_order(self);
    dmc_order order = {0};
    for (; self->undealt > 0 && order.count < self->campaign->plan.engine->info.lanes;
         self->cursor++)
        if (self->campaign->endings[self->cursor] == DMC_NOT_RUN) {
            order.items[order.count++] = self->cursor;
            self->undealt--;
        }
    return order;
}

/* `order` must stay as it is until the worker has answered, or all ranks have agreed. */
static void post(const dealer *self, int rank, int tag, const dmc_order *order)
{
    MPI_Request request;
    MPI_Isend(order, order ? sizeof *order : 0, MPI_BYTE, rank, tag, self->archive->comm, &request);
    MPI_Request_free(&request);
} // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): a request that is freed needs no wait

static void await_receipt(const dealer *self, int rank)
{
    MPI_Irecv(&self->accounts[rank].receipt, sizeof(dmc_receipt), MPI_BYTE, rank, RECEIPT,
              self->archive->comm, &self->campaign->arrivals[rank]);
}

static int64_t owed_by(const dmc_account *account)
{
    return account->dealt - account->answered;
}

static void deal_to(dealer *self, int rank)
{
    dmc_account *account = &self->accounts[rank];
    dmc_order *order = &account->orders[account->dealt % DMC_COUNT(account->orders)];
    *order = next_order(self);
    if (owed_by(account) == 0) {
        account->heard = self->clock;
        await_receipt(self, rank);
    }
    post(self, rank, ORDER, order);
    account->dealt++;
    self->owed++;
}

static void halt(dealer *self)
{
    for (int rank = 1; !self->halted && rank < self->archive->ranks; rank++)
        post(self, rank, HALT, NULL);
    self->halted = true;
}

static void take_in(dealer *self, const dmc_receipt *receipt)
{
    for (int i = 0; i < receipt->count; i++)
        self->missing -= dmc_campaign_enter(self->campaign, &receipt->entries[i]);
    if (receipt->halted)
        halt(self);
}

/* Not through dmc_job_warn: the results are the same, so their file should not carry this. */
static void tell_of(const dealer *self, int rank, const char *news)
{
    const dmc_job *job = self->archive->job;
    char text[256];
    snprintf(text, sizeof text, "rank %d on %s %s", rank, self->archive->hosts[rank].name, news);
    if (job->warn)
        job->warn(job->context, text);
}

/* A rank with brief batches would spend a fair share of its time waiting for our next poll, so it
 * gets one in hand, except near the end, where others could be doing that one. */
static void restock(dealer *self, int rank, double batch_seconds)
{
    const double brief = 0.5; /* s */
    if (owed_by(&self->accounts[rank]) == 0 && batches_left(self) > 0)
        deal_to(self, rank);
    if (batch_seconds < brief && batches_left(self) > 2 * self->archive->ranks)
        deal_to(self, rank);
}

static void hear_from(dealer *self, int rank)
{
    dmc_account *account = &self->accounts[rank];
    const dmc_receipt receipt = account->receipt;
    dmc_watch_pulse();
    account->heard = self->clock;
    if (account->silent) {
        self->orphaned -= account->dealt - account->passed_on;
        account->silent = false;
        tell_of(self, rank, "answers again");
    }
    account->answered += receipt.count != ALIVE;
    if (owed_by(account) > 0)
        await_receipt(self, rank);
    if (receipt.count == ALIVE)
        return;
    self->owed--;
    take_in(self, &receipt);
    restock(self, rank, receipt.seconds);
}

/* Finds the workers that have fallen silent, and has a word for those with nothing to do. */
static void review(dealer *self)
{
    static const dmc_order alive = {.count = ALIVE};
    const int ranks = self->archive->ranks;
    self->reviewed = self->clock;
    for (int rank = 1; rank < ranks; rank++) {
        dmc_account *account = &self->accounts[rank];
        if (account->silent || owed_by(account) == 0 ||
            self->clock - account->heard < self->archive->patience)
            continue;
        account->silent = true;
        account->passed_on = account->answered;
        self->orphaned += owed_by(account);
        tell_of(self, rank, "has stopped answering, so the other ranks take over its realizations");
    }
    for (int rank = 1; rank < ranks; rank++)
        if (owed_by(&self->accounts[rank]) == 0 && batches_left(self) > 0)
            deal_to(self, rank);
        else if (owed_by(&self->accounts[rank]) == 0)
            post(self, rank, ORDER, &alive);
}

/* Answers the receipts that have arrived; false if there were none. */
static bool serve(dealer *self, double own_share)
{
    const dmc_campaign *campaign = self->campaign;
    const double now = MPI_Wtime(), interval = self->archive->patience / SIGNS_A_PATIENCE;
    self->clock += fmin(now - self->looked, interval);
    self->looked = now;
    if (dmc_archive_must_stop(self->archive))
        halt(self);
    bool served = false;
    while (self->owed > 0) {
        int rank, arrived;
        MPI_Testany(self->archive->ranks, campaign->arrivals, &rank, &arrived, MPI_STATUS_IGNORE);
        if (!arrived)
            break;
        hear_from(self, rank);
        served = true;
    }
    if (self->clock - self->reviewed >= interval)
        review(self);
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
    dmc_watch_pulse();
    return self->halted;
}

/* Until a receipt comes, or a silent worker leaves a batch to do. */
static void wait_for_workers(dealer *self)
{
    for (const double since = MPI_Wtime(); !serve(self, 0) && batches_left(self) == 0;) {
        int awaited = 0;
        bool all_silent = true;
        for (int rank = self->archive->ranks - 1; rank > 0; rank--)
            if (owed_by(&self->accounts[rank]) > 0) {
                all_silent &= self->accounts[rank].silent;
                if (!awaited || self->accounts[rank].heard <= self->accounts[awaited].heard)
                    awaited = rank;
            }
        dmc_watch_wait(awaited,
                       all_silent || self->halted ? DMC_WAIT_FOR_SILENT : DMC_WAIT_FOR_SHARE);
        dmc_doze(MPI_Wtime() - since);
    }
}

static dmc_status do_batch(dealer *self, const dmc_poll *poll, dmc_error *error)
{
    const dmc_order order = next_order(self);
    dmc_receipt receipt;
    self->own = order.count;
    const dmc_status status = dmc_campaign_run_batch(self->campaign, &order, poll, &receipt, error);
    self->own = 0;
    take_in(self, &receipt);
    return status;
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
            DMC_TRY(do_batch(self, &poll, error));
        } else if (self->owed > 0) {
            wait_for_workers(self);
        } else {
            break;
        }
    }
    return DMC_OK;
}

static void dismiss_workers(dealer *self)
{
    static const dmc_order none;
    halt(self);
    while (self->owed > 0)
        wait_for_workers(self);
    for (int rank = 1; rank < self->archive->ranks; rank++)
        post(self, rank, ORDER, &none);
}

static dmc_status deal(dmc_campaign *campaign, dmc_error *error)
{
    const dmc_archive *archive = campaign->archive;
    dealer self = {campaign, archive, campaign->accounts, .looked = MPI_Wtime()};
    const int64_t count = campaign->samples.count;
    for (int64_t item = 0; item < count; item++)
        self.missing += campaign->endings[item] == DMC_NOT_RUN;
    self.undealt = archive->job->partial ? 0 : self.missing;
    const int64_t left_out = self.missing - self.undealt;

    for (int rank = 0; rank < archive->ranks; rank++)
        campaign->arrivals[rank] = MPI_REQUEST_NULL;
    for (int rank = 1; rank < archive->ranks && batches_left(&self) > 0; rank++)
        deal_to(&self, rank);
    const dmc_status status = do_own_share(&self, error);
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
