/* Loading a campaign's earlier items. The ranks share the reading and checking, and hand what they
 * find to rank 0 in small rounds, which bounds its memory and lets a stop request through. */
#include "campaign/state.h"

#include "parallel/collective.h"
#include "store/earlier.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { ROUND = 32 };

typedef struct findings {
    int count, damaged;
    bool outdated; /* it has met an item that does not serve */
    bool more;     /* this rank has not reached its end */
    dmc_saved_item entries[ROUND];
} findings;

typedef struct recovery {
    dmc_campaign *campaign;
    dmc_arena arena;
    findings *gathered; /* [ranks] on rank 0 */
    int64_t damaged;    /* packets, on rank 0 */
    bool outdated;      /* as in the findings, on rank 0 */
    double started;

    int journal_count, journal;
    dmc_journal_id *journals;
    uint32_t slot;
    dmc_journals written; /* the set of the present journal, or the layout of the file */
    dmc_journal_reader reader;
    bool converting;    /* reading the journals of other releases, and not those of today's */
    dmc_packet *stored; /* room for a packet of any layout */

    dmc_earlier *file;
    int64_t item, end; /* this rank's share of the file */
} recovery;

/* Looks at one more packet, or clears `found->more`. */
typedef dmc_status finder(recovery *self, findings *found, dmc_error *error);

/* False if campaign->packet is older than a scalar that decides something: where a study stops, or
 * which point of a map is best. Its item is then computed again. */
static bool serves(const dmc_campaign *campaign, findings *found)
{
    const dmc_case *source = campaign->archive->job->source;
    const char *kind = campaign->archive->kind;
    const double *scalars = campaign->packet->scalars;
    bool lacks = false;
    if (dmc_text_is_among(kind, "study drag")) {
        lacks = source->study.target >= 0 && !campaign->plan.auxiliary &&
                isnan(scalars[source->study.target]);
    } else if (strcmp(kind, "map") == 0) {
        lacks = isnan(scalars[source->map.objective]);
        for (int i = 0; i < source->map.constraint_count; i++)
            lacks |= isnan(scalars[source->map.constraints[i].scalar]);
    }
    lacks &= campaign->packet->ending == DMC_FINISHED;
    found->outdated |= lacks;
    return !lacks;
}

/* Copies self->stored to this rank's journal, in today's layout, unless that item is there. */
static dmc_status take_over(recovery *self, findings *found, dmc_error *error)
{
    dmc_campaign *campaign = self->campaign;
    const int64_t item = self->stored->item;
    if (item < campaign->plan.capacity && campaign->endings[item] != DMC_NOT_RUN)
        return DMC_OK;
    dmc_packet_convert(&self->written.layout, self->stored, &campaign->set.layout,
                       campaign->packet);
    if (!serves(campaign, found))
        return DMC_OK;
    return dmc_campaign_save(campaign, &found->entries[found->count++], error);
}

/* Whether this pass reads the journal, which it then makes the present one. */
static bool open_journal(recovery *self, dmc_journal_id id)
{
    const dmc_journals *set = &self->campaign->set;
    self->written = dmc_journal_as_written(set, id, self->campaign->archive->resumption.format);
    const bool other = self->written.bare ||
                       !dmc_layouts_equal(&self->written.layout, &set->layout) ||
                       !dmc_same_revision(self->written.provenance, set->provenance);
    return other == self->converting && self->written.layout.times == set->layout.times;
}

static dmc_status find_in_journals(recovery *self, findings *found, dmc_error *error)
{
    dmc_campaign *campaign = self->campaign;
    if (self->journal >= self->journal_count) {
        found->more = false;
        return dmc_journal_sync(&campaign->set, &campaign->writer, error);
    }
    const dmc_place place = {self->journals[self->journal], self->slot++};
    if ((place.slot == 0 && !open_journal(self, place.journal)) ||
        place.slot >= dmc_journal_slots(&self->reader, place.journal)) {
        self->journal += campaign->archive->ranks;
        self->slot = 0;
    } else if (!dmc_journal_read(&self->reader, place,
                                 self->converting ? self->stored : campaign->packet)) {
        found->damaged++;
    } else if (self->converting) {
        return take_over(self, found, error);
    } else if (serves(campaign, found)) {
        found->entries[found->count++] = dmc_saved_item_of(campaign, place);
    }
    return DMC_OK;
}

static dmc_status find_in_file(recovery *self, findings *found, dmc_error *error)
{
    dmc_campaign *campaign = self->campaign;
    while (self->item < self->end && campaign->endings[self->item] != DMC_NOT_RUN)
        self->item++;
    if (self->item >= self->end) {
        found->more = false;
        return dmc_journal_sync(&campaign->set, &campaign->writer, error);
    }
    if (!dmc_earlier_read(self->file, self->item++, self->stored))
        found->damaged++;
    else if (self->stored->ending != DMC_NOT_RUN)
        return take_over(self, found, error);
    return DMC_OK;
}

static void take_in(recovery *self, const findings *found)
{
    dmc_campaign *campaign = self->campaign;
    self->damaged += found->damaged;
    self->outdated |= found->outdated;
    for (int i = 0; i < found->count; i++)
        campaign->recovered += dmc_campaign_enter(campaign, &found->entries[i]);
}

static dmc_status gather(recovery *self, finder *find, dmc_error *error)
{
    const dmc_archive *archive = self->campaign->archive;
    findings found = {.more = true};
    MPI_Bcast(self->campaign->endings, (int)self->campaign->plan.capacity, MPI_UNSIGNED_CHAR, 0,
              archive->comm);
    do {
        found.count = found.damaged = 0;
        dmc_store_keep_alive(archive->store);
        dmc_status status = dmc_archive_check_stop(archive, self->started, error);
        for (int i = 0; status == DMC_OK && found.more && i < ROUND; i++)
            status = find(self, &found, error);
        DMC_TRY(dmc_agree(archive->comm, status, error));
        MPI_Gather(&found, sizeof found, MPI_BYTE, self->gathered, sizeof found, MPI_BYTE, 0,
                   archive->comm);
        for (int rank = 0; archive->rank == 0 && rank < archive->ranks; rank++)
            take_in(self, &self->gathered[rank]);
    } while (dmc_any(archive->comm, found.more));
    return DMC_OK;
}

static void compare_provenance(dmc_campaign *campaign, const char *stored)
{
    char theirs[DMC_PROVENANCE_SIZE];
    const char *ours = campaign->set.provenance;
    dmc_provenance_read(stored ? stored : ours, theirs);
    if (strcmp(theirs, ours) == 0)
        return;
    if (strcmp(theirs, "mixed") != 0 && !dmc_same_revision(theirs, ours)) {
        memcpy(campaign->mixed, theirs, sizeof theirs);
        dmc_job_warn(
            campaign->archive->job,
            "earlier realizations come from a model that has since been corrected (%s; now %s). "
            "They are kept, so the statistics mix the two; --force computes them all again",
            theirs, ours);
    } else if (!*campaign->mixed) {
        snprintf(campaign->mixed, sizeof campaign->mixed, "mixed");
        dmc_job_warn(campaign->archive->job,
                     "earlier realizations come from another kernel or processor (%s; now %s). "
                     "They are kept: the results are as accurate, but their last digits may differ "
                     "from those of an unbroken run",
                     theirs, ours);
    }
}

/* Rank 0. Counts the campaign's journals, and lists them if `ids` is not NULL. */
static int list_journals(dmc_campaign *campaign, dmc_journal_id *ids)
{
    int count = 0;
    for (const dmc_saved_journal *found = campaign->archive->saved.journals; found;
         found = found->next) {
        if (strcmp(found->name, campaign->plan.name) != 0)
            continue;
        if (ids)
            ids[count] = found->id;
        if (found->has_header && found->header.study == campaign->set.study)
            compare_provenance(campaign, found->header.provenance);
        count++;
    }
    return count;
}

static dmc_status load_journals(recovery *self, dmc_error *error)
{
    const dmc_archive *archive = self->campaign->archive;
    self->journal_count = list_journals(self->campaign, NULL);
    MPI_Bcast(&self->journal_count, 1, MPI_INT, 0, archive->comm);
    self->journals = DMC_NEW(&self->arena, dmc_journal_id, self->journal_count);
    const dmc_layout largest = {DMC_MAX_SCALARS, DMC_MAX_CHANNELS,
                                .times = self->campaign->set.layout.times};
    self->stored = dmc_arena_alloc(&self->arena, 1, dmc_packet_size(&largest));
    self->gathered = DMC_NEW(&self->arena, findings, archive->rank == 0 ? archive->ranks : 0);
    DMC_TRY(dmc_agree(archive->comm, dmc_arena_check(&self->arena, "saved work", error), error));
    list_journals(self->campaign, self->journals);
    MPI_Bcast(self->journals, self->journal_count * (int)sizeof *self->journals, MPI_BYTE, 0,
              archive->comm);
    for (int pass = 0; pass < 2 && self->journal_count > 0; pass++) {
        self->converting = pass;
        self->journal = archive->rank;
        DMC_TRY(gather(self, find_in_journals, error));
    }
    return DMC_OK;
}

static dmc_status load_file(recovery *self, dmc_error *error)
{
    dmc_campaign *campaign = self->campaign;
    const dmc_archive *archive = campaign->archive;
    self->file = dmc_earlier_open(archive->job->output);
    int64_t count = dmc_earlier_select(self->file, &campaign->set, &self->written.layout);
    MPI_Allreduce(MPI_IN_PLACE, &count, 1, MPI_INT64_T, MPI_MIN, archive->comm);
    campaign->inherited = count;
    count = count < campaign->plan.capacity ? count : campaign->plan.capacity;
    self->item = count * archive->rank / archive->ranks;
    self->end = count * (archive->rank + 1) / archive->ranks;

    if (archive->rank == 0 && count > 0) {
        char group[DMC_PATH_SIZE];
        dmc_disk_path(group, "/saved/%s", campaign->plan.name);
        compare_provenance(campaign, dmc_earlier_text(self->file, group, "maker", &self->arena));
    }
    return gather(self, find_in_file, error);
}

/* Not through dmc_job_warn: the results are the same, so their file should not carry this. */
static bool reads_file(const dmc_archive *archive)
{
    return archive->resumption.extend && !dmc_archive_grows(archive);
}

static void tell_losses(const recovery *self)
{
    const dmc_archive *archive = self->campaign->archive;
    const dmc_job *job = archive->job;
    char text[2 * DMC_PATH_SIZE];
    if (self->damaged > 0)
        snprintf(text, sizeof text,
                 "%" PRId64 " saved realizations are damaged or cut short; any that is still "
                 "missing will be computed again",
                 self->damaged);
    else if (self->outdated)
        snprintf(text, sizeof text,
                 "some saved realizations lack a scalar that this study decides by; any that is "
                 "still missing will be computed again");
    else if (reads_file(archive) && self->campaign->recovered == 0)
        snprintf(text, sizeof text,
                 "neither %s nor %s has realizations that this study can use, so all are computed",
                 job->output, archive->folder);
    else
        return;
    if (archive->rank == 0 && job->warn)
        job->warn(job->context, text);
}

dmc_status dmc_campaign_recover(dmc_campaign *campaign, dmc_error *error)
{
    recovery self = {.campaign = campaign, .started = MPI_Wtime(), .reader.set = &self.written};
    dmc_status status = load_journals(&self, error);
    if (status == DMC_OK && reads_file(campaign->archive))
        status = load_file(&self, error);
    if (status == DMC_OK)
        tell_losses(&self);
    dmc_earlier_close(self.file);
    dmc_journal_reader_close(&self.reader);
    dmc_arena_free(&self.arena);
    return status;
}
