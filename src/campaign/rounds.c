#include "campaign/rounds.h"

#include "parallel/collective.h"
#include "parallel/watch.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

dmc_status dmc_rounds_agree(dmc_rounds *self, dmc_status status, dmc_error *error)
{
    if (status == DMC_OK)
        status = dmc_arena_check(&self->arena, "the histories", error);
    if (status == DMC_OK)
        status = dmc_archive_check_stop(self->archive, self->started, error);
    DMC_TRY(dmc_agree(self->archive->comm, status, error));
    dmc_watch_wait(DMC_UNKNOWN_RANK, DMC_WAIT_FOR_SHARE);
    return DMC_OK;
}

dmc_status dmc_rounds_open(dmc_campaign *campaign, dmc_rounds *self, dmc_error *error)
{
    const dmc_archive *archive = campaign->archive;
    const dmc_layout *layout = &campaign->set.layout;
    *self =
        (dmc_rounds){.campaign = campaign,
                     .archive = archive,
                     .layout = layout,
                     .sizes = dmc_slab_sizes_of(layout, campaign->samples.count, archive->ranks),
                     .packet_size = dmc_packet_size(layout),
                     .journals.set = &campaign->set,
                     .started = MPI_Wtime()};
    self->most_items = self->sizes.rows * archive->ranks;
    self->readers = DMC_NEW(&self->arena, int, self->most_items);
    self->places = DMC_NEW(&self->arena, dmc_place, self->most_items);
    self->counts = DMC_NEW(&self->arena, int, archive->ranks);
    self->offsets = DMC_NEW(&self->arena, int, archive->ranks);
    self->packets = dmc_arena_alloc(&self->arena, (size_t)self->sizes.reads, self->packet_size);
    return dmc_rounds_agree(self, DMC_OK, error);
}

void dmc_rounds_close(dmc_rounds *self)
{
    dmc_journal_reader_close(&self->journals);
    dmc_arena_free(&self->arena);
    dmc_watch_pulse();
}

float *dmc_rounds_values(const dmc_rounds *self, char *packets, int64_t index)
{
    const size_t histories = (size_t)dmc_layout_values(self->layout) * sizeof(float);
    return (float *)(packets + (size_t)(index + 1) * self->packet_size - histories);
}

/* Every rank comes to the same choice. What one rank has written too much of, as after a job on
 * fewer ranks, goes to the first with room. */
static void choose_readers(dmc_rounds *self)
{
    const int ranks = self->archive->ranks;
    memset(self->counts, 0, (size_t)ranks * sizeof *self->counts);
    int spare = 0;
    for (int64_t i = 0; i < self->count; i++) {
        const int writer = (int)(self->places[i].journal.rank % (uint32_t)ranks);
        self->readers[i] = self->counts[writer] < self->sizes.reads ? writer : -1;
        self->counts[writer] += self->readers[i] >= 0;
    }
    for (int64_t i = 0; i < self->count; i++) {
        if (self->readers[i] >= 0)
            continue;
        while (self->counts[spare] >= self->sizes.rows)
            spare++;
        self->counts[self->readers[i] = spare]++;
    }
    for (int rank = 1; rank < ranks; rank++)
        self->offsets[rank] = self->offsets[rank - 1] + self->counts[rank - 1];
}

/* Own packets that follow one another in a journal. */
typedef struct run {
    dmc_place place;
    int64_t item, index, count; /* the first one's item, and its place among the own packets */
} run;

static bool continues(const run *present, dmc_place place, int64_t index)
{
    return place.journal.attempt == present->place.journal.attempt &&
           place.journal.rank == present->place.journal.rank &&
           place.slot == present->place.slot + present->count &&
           index == present->index + present->count;
}

static dmc_status read_run(dmc_rounds *self, const run *present, dmc_error *error)
{
    if (present->count == 0 ||
        dmc_journal_read_run(&self->journals, present->place, present->count,
                             self->packets + (size_t)present->index * self->packet_size))
        return DMC_OK;
    return dmc_fail(error, DMC_FAILED,
                    "realization %" PRId64 ", or one soon after it, was saved in %s but does not "
                    "read back whole. --resume computes it again",
                    present->item, self->archive->folder);
}

static dmc_status read_own(dmc_rounds *self, dmc_error *error)
{
    run present = {0};
    for (int64_t i = 0, index = 0; i < self->count; i++) {
        if (self->readers[i] != self->archive->rank)
            continue;
        if (self->campaign->endings[self->first + i] == DMC_NOT_RUN) {
            float *values = dmc_rounds_values(self, self->packets, index);
            for (int64_t k = 0; k < dmc_layout_values(self->layout); k++)
                values[k] = NAN;
        } else if (present.count > 0 && continues(&present, self->places[i], index)) {
            present.count++;
        } else {
            DMC_TRY(read_run(self, &present, error));
            present = (run){self->places[i], self->first + i, index, 1};
        }
        index++;
    }
    return read_run(self, &present, error);
}

dmc_status dmc_rounds_read(dmc_rounds *self, int64_t first, dmc_error *error)
{
    const int64_t left = self->campaign->samples.count - first;
    self->first = first;
    self->count = left < self->most_items ? left : self->most_items;
    const size_t bytes = (size_t)self->count * sizeof *self->places;
    if (self->archive->rank == 0)
        memcpy(self->places, self->campaign->places + first, bytes);
    MPI_Bcast(self->places, (int)bytes, MPI_BYTE, 0, self->archive->comm);
    choose_readers(self);
    return dmc_rounds_agree(self, read_own(self, error), error);
}
