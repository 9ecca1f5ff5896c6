/* The insides of an archive and its campaigns. Each of these files calls only those below it:
 *
 *     archive.c    opens and closes; resume.c decides what becomes of earlier work
 *     campaign.c   creates a campaign, and grows it
 *     recover.c    loads the saved items; dispatch.c shares the missing ones among ranks
 *     batch.c      computes and saves them; slabs.c and rounds.c read their histories back
 *     state.c      keeps the outcomes, and watches the time
 */
#ifndef DMC_CAMPAIGN_STATE_H
#define DMC_CAMPAIGN_STATE_H

#include "campaign/campaign.h"
#include "parallel/collective.h"
#include "store/disk.h"
#include "store/saved.h"

enum { DMC_MAX_ENGINES = DMC_MAX_DEPTHS };

/* What rank 0 makes of the disk and the options, and tells the others. */
typedef struct dmc_resumption {
    bool finished;
    bool extend;              /* the results file is of this study: take its packets */
    bool discard;             /* the saved work goes before the first item is computed */
    bool forced;              /* the results file is another study's, or unwanted */
    uint32_t study;           /* see dmc_journals */
    uint32_t attempt;         /* names this job's journals */
    int64_t computed, failed; /* items of the results file, if `extend` */
    uint32_t format;          /* of the folder */
    char kernel[DMC_PROVENANCE_SIZE];
} dmc_resumption;

struct dmc_archive {
    const dmc_job *job;
    const char *kind;
    MPI_Comm comm; /* a duplicate of the job's, so that our messages cannot meet the caller's */
    int rank, ranks;
    dmc_host *hosts; /* [ranks] */
    double patience; /* s; see dmc_patience */
    double opened;   /* MPI_Wtime */
    char folder[DMC_PATH_SIZE];
    dmc_store *store;
    dmc_resumption resumption;
    dmc_saved saved; /* as found, on rank 0 */
    bool begun;      /* the folder has this study's manifest */
    int engine_count;
    dmc_engine *engines[DMC_MAX_ENGINES];
    dmc_campaign *campaigns;
    dmc_arena arena;
};

/* A saved item without its histories. */
typedef struct dmc_saved_item {
    int64_t item;
    uint32_t ending, checksum;
    uint32_t lacking; /* a bit for each channel that is younger than the item */
    dmc_place place;
    double scalars[DMC_MAX_SCALARS];
} dmc_saved_item;

struct dmc_campaign {
    dmc_archive *archive;
    dmc_plan plan;
    dmc_journals set;
    dmc_journal_writer writer;
    double synced; /* MPI_Wtime */
    dmc_samples samples;
    /* [capacity]; rank 0's is current, the others' after a collective call. */
    unsigned char *endings;

    /* Room for one batch. */
    double *channels;
    dmc_packet *packet;

    /* On rank 0. */
    double *scalars[DMC_MAX_SCALARS]; /* [capacity], like the next two */
    uint32_t *checksums;
    dmc_place *places;
    int64_t recovered;               /* items that earlier attempts computed */
    int64_t inherited;               /* items of the results file that is being extended */
    uint32_t lacking;                /* as in dmc_saved_item, of any item */
    bool surplus;                    /* the saved work has items beyond the capacity */
    char mixed[DMC_PROVENANCE_SIZE]; /* stands for the provenance if some item has another */
    struct dmc_account *accounts;    /* [ranks] for dispatch.c, like the next */
    MPI_Request *arrivals;
    dmc_root_task *task;
    void *task_context;

    dmc_campaign *next;
    dmc_arena arena;
};

static inline bool dmc_archive_grows(const dmc_archive *archive)
{
    return strcmp(archive->kind, DMC_GROWING_KIND) == 0;
}

/* Rank 0. Fills in archive->saved and archive->resumption, or refuses the job. */
dmc_status dmc_resume_decide(dmc_archive *archive, dmc_error *error);

/* Collective. Makes the folder ready for journals, once. */
dmc_status dmc_archive_begin(dmc_archive *archive, dmc_error *error);

/* Local. Whether this rank has been asked to stop, or the time is up. */
bool dmc_archive_must_stop(const dmc_archive *archive);

/* Local. DMC_STOPPED likewise, for work that a stop would waste: that gets a few seconds' grace
 * from its start at `since`, so that a short one is finished instead. */
dmc_status dmc_archive_check_stop(const dmc_archive *archive, double since, dmc_error *error);

/* Local. Calls job->progress on rank 0, and keeps the lock alive. */
void dmc_archive_progress(const dmc_archive *archive, const char *stage, double done, double saved,
                          double total);

/* Collective. Loads the journals, then copies to them what only the results file has. */
dmc_status dmc_campaign_recover(dmc_campaign *campaign, dmc_error *error);

/* Local. Appends campaign->packet to this rank's journal, and describes it in `saved`. */
dmc_status dmc_campaign_save(dmc_campaign *campaign, dmc_saved_item *saved, dmc_error *error);
dmc_saved_item dmc_saved_item_of(const dmc_campaign *campaign, dmc_place place);

/* Rank 0. Takes in a saved item; false if it has that one, or no room for it. */
bool dmc_campaign_enter(dmc_campaign *campaign, const dmc_saved_item *saved);

/* Collective. Computes the missing items below samples.count, and runs the task. */
dmc_status dmc_campaign_dispatch(dmc_campaign *campaign, dmc_error *error);

typedef struct dmc_order {
    int64_t count;
    int64_t items[DMC_MAX_LANES];
} dmc_order;

typedef struct dmc_receipt {
    int64_t count; /* entries saved, which is fewer than ordered only if `halted` */
    bool halted;
    double seconds;
    dmc_saved_item entries[DMC_MAX_LANES];
} dmc_receipt;

/* What rank 0 knows of a worker. */
typedef struct dmc_account {
    int64_t dealt, answered, passed_on; /* orders; the last, those given to others as well */
    dmc_order orders[2];                /* the last two */
    dmc_receipt receipt;                /* the one that is awaited */
    double heard;                       /* on the dealer's clock */
    bool silent;
} dmc_account;

/* Local. Computes a batch and appends it to this rank's journal. */
dmc_status dmc_campaign_run_batch(dmc_campaign *campaign, const dmc_order *order,
                                  const dmc_poll *poll, dmc_receipt *receipt, dmc_error *error);

/* Rank 0. Writes /saved/NAME. */
dmc_status dmc_campaign_write(const dmc_campaign *campaign, dmc_error *error);

void dmc_campaign_free(dmc_campaign *campaign);

#endif
