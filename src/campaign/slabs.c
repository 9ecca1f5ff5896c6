/* Journals hold the histories item by item, statistics need them time by time, and the results file
 * in the order of the items. Either way the ranks read each packet once, in rounds, and an
 * all-to-all takes its values to where they belong. A column is one channel at one time. */
#include "campaign/slabs.h"

#include "campaign/rounds.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

/* How many of `total` things are left from `first` on, up to `most`. */
static int64_t part_of(int64_t total, int64_t first, int64_t most)
{
    return least(most, total - least(first, total));
}

/* Counts and offsets are in pieces of `bytes`. */
static void exchange(const dmc_rounds *rounds, size_t bytes, const void *outgoing, const int *sent,
                     const int *sent_from, void *incoming, const int *received,
                     const int *received_at)
{
    MPI_Datatype piece;
    MPI_Type_contiguous((int)(bytes / sizeof(float)), MPI_FLOAT, &piece);
    MPI_Type_commit(&piece);
    MPI_Alltoallv(outgoing, sent, sent_from, piece, incoming, received, received_at, piece,
                  rounds->archive->comm);
    MPI_Type_free(&piece);
}

static void show_progress(const dmc_rounds *rounds, const char *stage, double share)
{
    const double items = (double)rounds->campaign->samples.count;
    dmc_archive_progress(rounds->archive, stage, items * share, 0, items);
}

static double share_read(const dmc_rounds *rounds)
{
    return (double)(rounds->first + rounds->count) / (double)rounds->campaign->samples.count;
}

/* This rank's columns. Each round adds a tile, [width][items of the round]. If the tiles do not all
 * fit in the slab they go to a scratch file, and come back a slab of columns at a time. */
typedef struct columns {
    dmc_rounds *rounds;
    int64_t items, width;
    int results;                   /* numbers that all reductions make of one column */
    float *outgoing;               /* [ranks][own items][width]; then the tile for the file */
    float *incoming;               /* [items of the round, by their readers][width] */
    int *counts, *offsets;         /* [ranks] of `outgoing` */
    int *rows;                     /* [items of the round] of `incoming` */
    float *slab;                   /* [rounds][columns of the slab][items of the round] */
    int scratch;                   /* or -1 */
    double *column;                /* [items] */
    double *reduced, *all_reduced; /* [width][results], and [ranks] of those on rank 0 */
} columns;

static dmc_status scratch_failed(const columns *self, dmc_error *error)
{
    return dmc_fail(error, DMC_FAILED,
                    "cannot use a scratch file for the statistics beside %s: %s. The realizations "
                    "are saved: put that right, then go on with --resume",
                    self->rounds->archive->job->output, strerror(errno));
}

static dmc_status allocate(columns *self, dmc_error *error)
{
    dmc_rounds *rounds = self->rounds;
    dmc_arena *arena = &rounds->arena;
    const int64_t ranks = rounds->archive->ranks, width = self->width;
    self->outgoing = DMC_NEW(arena, float, (ranks * rounds->sizes.reads * width));
    self->incoming = DMC_NEW(arena, float, (rounds->most_items * width));
    self->counts = DMC_NEW(arena, int, ranks);
    self->offsets = DMC_NEW(arena, int, ranks);
    self->rows = DMC_NEW(arena, int, rounds->most_items);
    self->slab = DMC_NEW(arena, float, (self->items * rounds->sizes.slab));
    self->column = DMC_NEW(arena, double, self->items);
    self->reduced = DMC_NEW(arena, double, (width * self->results));
    if (rounds->archive->rank == 0)
        self->all_reduced = DMC_NEW(arena, double, (ranks * width * self->results));
    if (rounds->sizes.slab < width &&
        (self->scratch = dmc_store_scratch(rounds->archive->store)) < 0)
        return scratch_failed(self, error);
    return DMC_OK;
}

static void send_columns(const columns *self)
{
    const dmc_rounds *rounds = self->rounds;
    const int own = rounds->counts[rounds->archive->rank];
    const int64_t all = dmc_layout_values(rounds->layout), width = self->width;
    for (int rank = 0; rank < rounds->archive->ranks; rank++) {
        self->counts[rank] = own;
        self->offsets[rank] = rank * own;
        for (int64_t i = 0; i < own && rank * width < all; i++)
            memcpy(self->outgoing + (self->offsets[rank] + i) * width,
                   dmc_rounds_values(rounds, rounds->packets, i) + rank * width,
                   (size_t)part_of(all, rank * width, width) * sizeof(float));
    }
    exchange(rounds, (size_t)width * sizeof(float), self->outgoing, self->counts, self->offsets,
             self->incoming, rounds->counts, rounds->offsets);
}

static void transpose(const columns *self, float *tile)
{
    enum { STRIP = 16 }; /* columns in a line of the processor's cache */
    const dmc_rounds *rounds = self->rounds;
    memcpy(self->offsets, rounds->offsets, (size_t)rounds->archive->ranks * sizeof(int));
    for (int64_t i = 0; i < rounds->count; i++)
        self->rows[i] = self->offsets[rounds->readers[i]]++;
    for (int64_t strip = 0; strip < self->width; strip += STRIP)
        for (int64_t i = 0; i < rounds->count; i++) {
            const float *row = self->incoming + self->rows[i] * self->width;
            const bool finished = rounds->campaign->endings[rounds->first + i] == DMC_FINISHED;
            for (int64_t c = strip; c < least(strip + STRIP, self->width); c++)
                tile[c * rounds->count + i] = finished ? row[c] : NAN;
        }
}

static dmc_status add_tile(const columns *self, dmc_error *error)
{
    const int64_t at = self->rounds->first * self->width;
    send_columns(self);
    transpose(self, self->scratch < 0 ? self->slab + at : self->outgoing);
    if (self->scratch >= 0 &&
        !dmc_disk_write(self->scratch, at * (int64_t)sizeof(float),
                        (size_t)(self->rounds->count * self->width) * sizeof(float),
                        self->outgoing))
        return scratch_failed(self, error);
    return DMC_OK;
}

static dmc_status load_slab(const columns *self, int64_t first, int64_t width, dmc_error *error)
{
    const int64_t most = self->rounds->most_items;
    for (int64_t item = 0; self->scratch >= 0 && width > 0 && item < self->items; item += most) {
        const int64_t count = part_of(self->items, item, most);
        if (!dmc_disk_read(self->scratch,
                           (item * self->width + first * count) * (int64_t)sizeof(float),
                           (size_t)(width * count) * sizeof(float),
                           self->slab + item * self->rounds->sizes.slab))
            return scratch_failed(self, error);
    }
    return DMC_OK;
}

static void copy_column(const columns *self, int64_t column)
{
    const int64_t most = self->rounds->most_items;
    for (int64_t item = 0; item < self->items; item += most) {
        const int64_t count = part_of(self->items, item, most);
        const float *values = self->slab + item * self->rounds->sizes.slab + column * count;
        for (int64_t i = 0; i < count; i++)
            self->column[item + i] = values[i];
    }
}

static dmc_status reduce_slab(const columns *self, int64_t first, int count,
                              const dmc_reduction *reductions, dmc_error *error)
{
    const dmc_rounds *rounds = self->rounds;
    const int64_t own = part_of(dmc_layout_values(rounds->layout),
                                rounds->archive->rank * self->width, self->width);
    const int64_t width = part_of(own, first, rounds->sizes.slab);
    DMC_TRY(load_slab(self, first, width, error));
    double *result = self->reduced + first * self->results;
    for (int64_t column = 0; column < width; column++) {
        for (const dmc_reduction *each = reductions; each < reductions + count; each++) {
            copy_column(self, column);
            each->reduce(each->context, self->items, self->column, result);
            result += each->width;
        }
        show_progress(rounds, "statistics", 0.25 + 0.75 * (double)(first + column) / (double)own);
    }
    return DMC_OK;
}

static void gather_results(const columns *self, int count, const dmc_reduction *reductions)
{
    const int64_t all = dmc_layout_values(self->rounds->layout);
    const int size = (int)self->width * self->results;
    MPI_Gather(self->reduced, size, MPI_DOUBLE, self->all_reduced, size, MPI_DOUBLE, 0,
               self->rounds->archive->comm);
    const double *result = self->all_reduced;
    for (int64_t column = 0; result && column < all; column++)
        for (const dmc_reduction *each = reductions; each < reductions + count; each++)
            for (int k = 0; k < each->width; k++)
                each->results[k * all + column] = *result++;
}

static dmc_status reduce_all(columns *self, int count, const dmc_reduction *reductions,
                             dmc_error *error)
{
    dmc_rounds *rounds = self->rounds;
    for (int i = 0; i < count; i++)
        self->results += reductions[i].width;
    DMC_TRY(dmc_rounds_agree(rounds, allocate(self, error), error));
    for (int64_t first = 0; first < self->items; first += rounds->most_items) {
        DMC_TRY(dmc_rounds_read(rounds, first, error));
        DMC_TRY(dmc_rounds_agree(rounds, add_tile(self, error), error));
        show_progress(rounds, "statistics", 0.25 * share_read(rounds));
    }
    for (int64_t first = 0; first < self->width; first += rounds->sizes.slab)
        DMC_TRY(
            dmc_rounds_agree(rounds, reduce_slab(self, first, count, reductions, error), error));
    gather_results(self, count, reductions);
    return DMC_OK;
}

dmc_status dmc_slabs_reduce(dmc_campaign *campaign, int count, const dmc_reduction *reductions,
                            dmc_error *error)
{
    dmc_rounds rounds;
    dmc_status status = dmc_rounds_open(campaign, &rounds, error);
    columns self = {&rounds, campaign->samples.count, rounds.sizes.columns, .scratch = -1};
    if (status == DMC_OK)
        status = reduce_all(&self, count, reductions, error);
    if (self.scratch >= 0)
        close(self.scratch);
    dmc_rounds_close(&rounds);
    return status;
}

/* The items of a round that this rank writes, which follow one another. */
typedef struct block {
    dmc_rounds *rounds;
    int64_t first, count;                           /* within the round */
    int *sent, *sent_from, *received, *received_at; /* [ranks] */
    char *packets;                                  /* [count], by their readers */
    int *order;                                     /* [count] where each is among those */
    float *rows;                                    /* [count][times] of one channel */
} block;

static void fetch_block(block *self)
{
    const dmc_rounds *rounds = self->rounds;
    const int rank = rounds->archive->rank, ranks = rounds->archive->ranks;
    self->first = rank * rounds->sizes.rows;
    self->count = part_of(rounds->count, self->first, rounds->sizes.rows);
    memset(self->sent, 0, (size_t)ranks * sizeof(int));
    memset(self->received, 0, (size_t)ranks * sizeof(int));
    for (int64_t i = 0; i < rounds->count; i++)
        if (rounds->readers[i] == rank)
            self->sent[i / rounds->sizes.rows]++;
    for (int64_t i = 0; i < self->count; i++)
        self->order[i] = self->received[rounds->readers[self->first + i]]++;
    for (int other = 1; other < ranks; other++) {
        self->sent_from[other] = self->sent_from[other - 1] + self->sent[other - 1];
        self->received_at[other] = self->received_at[other - 1] + self->received[other - 1];
    }
    for (int64_t i = 0; i < self->count; i++)
        self->order[i] += self->received_at[rounds->readers[self->first + i]];
    exchange(rounds, rounds->packet_size, rounds->packets, self->sent, self->sent_from,
             self->packets, self->received, self->received_at);
}

static void write_block(const block *self)
{
    const dmc_rounds *rounds = self->rounds;
    const int64_t times = rounds->layout->times;
    for (int c = 0; c < rounds->layout->channels; c++) {
        for (int64_t i = 0; i < self->count; i++)
            memcpy(self->rows + i * times,
                   dmc_rounds_values(rounds, self->packets, self->order[i]) + c * times,
                   (size_t)times * sizeof(float));
        char path[DMC_PATH_SIZE];
        dmc_disk_path(path, "/histories/%s", rounds->campaign->samples.outputs->channels[c].name);
        dmc_store_rows(rounds->archive->store, path, rounds->first + self->first, self->count,
                       self->rows);
    }
}

static dmc_status copy_rows(block *self, dmc_error *error)
{
    dmc_rounds *rounds = self->rounds;
    for (int64_t first = 0; first < rounds->campaign->samples.count; first += rounds->most_items) {
        DMC_TRY(dmc_rounds_read(rounds, first, error));
        fetch_block(self);
        write_block(self);
        show_progress(rounds, "histories", share_read(rounds));
    }
    return DMC_OK;
}

static dmc_status write_all(dmc_rounds *rounds, const char *axes, dmc_error *error)
{
    dmc_store *store = rounds->archive->store;
    dmc_arena *arena = &rounds->arena;
    const int ranks = rounds->archive->ranks;
    const int64_t rows = rounds->sizes.rows;
    block self = {.rounds = rounds,
                  .sent = DMC_NEW(arena, int, ranks),
                  .sent_from = DMC_NEW(arena, int, ranks),
                  .received = DMC_NEW(arena, int, ranks),
                  .received_at = DMC_NEW(arena, int, ranks),
                  .packets = dmc_arena_alloc(arena, (size_t)rows, rounds->packet_size),
                  .order = DMC_NEW(arena, int, rows),
                  .rows = DMC_NEW(arena, float, (rows * rounds->layout->times))};
    DMC_TRY(dmc_rounds_agree(rounds, DMC_OK, error));
    dmc_store_group(store, "/histories");
    for (int c = 0; c < rounds->layout->channels; c++)
        dmc_store_reserve(store, &rounds->campaign->samples.outputs->channels[c], axes);

    DMC_TRY(dmc_store_begin_rows(store, error));
    const dmc_status copied = copy_rows(&self, error);
    dmc_error closing;
    const dmc_status closed = dmc_store_end_rows(store, copied == DMC_OK ? error : &closing);
    return copied == DMC_OK ? closed : copied;
}

dmc_status dmc_slabs_write(dmc_campaign *campaign, const char *axes, dmc_error *error)
{
    dmc_rounds rounds;
    dmc_status status = dmc_rounds_open(campaign, &rounds, error);
    if (status == DMC_OK)
        status = write_all(&rounds, axes, error);
    dmc_rounds_close(&rounds);
    return status;
}
