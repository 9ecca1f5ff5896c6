/* Journals hold the histories item by item, and statistics need them time by time. Each rank reads
 * long runs of its own share of the items, and an all-to-all turns those into a few whole columns
 * for every rank. A column is one channel at one time. */
#include "campaign/slabs.h"

#include "campaign/footprint.h"
#include "campaign/state.h"
#include "parallel/collective.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* This rank's items. */
typedef struct share {
    dmc_campaign *campaign;
    const dmc_archive *archive;
    const dmc_layout *layout;
    dmc_arena arena;
    int64_t first, count;
    dmc_place *places;     /* [count] */
    int *counts, *offsets; /* [ranks] of every rank's share */
    dmc_journal_reader reader;
    double started;
} share;

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static MPI_Datatype run_of(int64_t count, MPI_Datatype element)
{
    MPI_Datatype type;
    MPI_Type_contiguous((int)count, element, &type);
    MPI_Type_commit(&type);
    return type;
}

static dmc_status check_memory(const share *self, dmc_error *error)
{
    return dmc_agree(self->archive->comm, dmc_arena_check(&self->arena, "the histories", error),
                     error);
}

static dmc_status open_share(dmc_campaign *campaign, share *self, dmc_error *error)
{
    const dmc_archive *archive = campaign->archive;
    const int64_t items = campaign->samples.count, ranks = archive->ranks;
    *self = (share){.campaign = campaign,
                    .archive = archive,
                    .layout = &campaign->set.layout,
                    .first = items * archive->rank / ranks,
                    .reader.set = &campaign->set,
                    .started = MPI_Wtime()};
    self->count = items * (archive->rank + 1) / ranks - self->first;
    self->places = DMC_NEW(&self->arena, dmc_place, self->count);
    self->counts = DMC_NEW(&self->arena, int, ranks);
    self->offsets = DMC_NEW(&self->arena, int, ranks);
    DMC_TRY(check_memory(self, error));
    for (int rank = 0; rank < ranks; rank++) {
        self->offsets[rank] = (int)(items * rank / ranks);
        self->counts[rank] = (int)(items * (rank + 1) / ranks) - self->offsets[rank];
    }
    MPI_Datatype place = run_of(sizeof(dmc_place), MPI_BYTE);
    MPI_Scatterv(campaign->places, self->counts, self->offsets, place, self->places,
                 (int)self->count, place, 0, archive->comm);
    MPI_Type_free(&place);
    return DMC_OK;
}

static void close_share(share *self)
{
    dmc_journal_reader_close(&self->reader);
    dmc_arena_free(&self->arena);
}

static dmc_status lost(const share *self, int64_t item, dmc_error *error)
{
    return dmc_fail(error, DMC_FAILED,
                    "realization %" PRId64 " was saved in %s, but rank %d cannot read it back. All "
                    "nodes must share that folder; if they do, --resume computes it again",
                    item, self->archive->folder, self->archive->rank);
}

static void show_progress(const share *self, const char *stage, int64_t done, int64_t total)
{
    const double items = (double)self->campaign->samples.count;
    dmc_archive_progress(self->archive, stage, items * (double)done / (double)total, 0, items);
}

static void fill_with_nan(float *values, int64_t count)
{
    for (int64_t i = 0; i < count; i++)
        values[i] = NAN;
}

/* One pass gives each rank `width` columns. */
typedef struct pass {
    int64_t width;
    int results;                   /* numbers that all reductions make of one column */
    float *run;                    /* [ranks][width] of one item */
    float *outgoing;               /* [ranks][own items][width] */
    float *incoming;               /* [items][width] */
    int *counts, *offsets;         /* [ranks] of `outgoing`, in rows of `width` */
    double *column;                /* [items] */
    double *reduced, *all_reduced; /* [width][results], and [ranks] of those on rank 0 */
} pass;

static dmc_status plan_passes(share *self, pass *step, dmc_error *error)
{
    dmc_arena *arena = &self->arena;
    const int64_t items = self->campaign->samples.count, ranks = self->archive->ranks;
    const int64_t fitting = 1 + DMC_SLAB_BYTES / (int64_t)sizeof(float) / (items + ranks);
    step->width = least(fitting, (dmc_layout_values(self->layout) + ranks - 1) / ranks);
    step->run = DMC_NEW(arena, float, (ranks * step->width));
    step->outgoing = DMC_NEW(arena, float, (ranks * self->count * step->width));
    step->incoming = DMC_NEW(arena, float, (items * step->width));
    step->counts = DMC_NEW(arena, int, ranks);
    step->offsets = DMC_NEW(arena, int, ranks);
    step->column = DMC_NEW(arena, double, items);
    step->reduced = DMC_NEW(arena, double, (step->width * step->results));
    if (self->archive->rank == 0)
        step->all_reduced = DMC_NEW(arena, double, (ranks * step->width * step->results));
    DMC_TRY(check_memory(self, error));
    for (int rank = 0; rank < ranks; rank++) {
        step->counts[rank] = (int)self->count;
        step->offsets[rank] = rank * (int)self->count;
    }
    return DMC_OK;
}

static dmc_status read_columns(share *self, const pass *step, int64_t first, int64_t count,
                               dmc_error *error)
{
    for (int64_t i = 0; i < self->count; i++) {
        if (self->campaign->endings[self->first + i] != DMC_FINISHED)
            fill_with_nan(step->run, count);
        else if (!dmc_journal_read_values(&self->reader, self->places[i], first, count, step->run))
            return lost(self, self->first + i, error);
        for (int rank = 0; rank < self->archive->ranks; rank++)
            memcpy(step->outgoing + (rank * self->count + i) * step->width,
                   step->run + rank * step->width, (size_t)step->width * sizeof(float));
    }
    return dmc_archive_check_stop(self->archive, self->started, error);
}

static void reduce_column(const pass *step, int64_t items, int64_t column, int count,
                          const dmc_reduction *reductions)
{
    double *result = step->reduced + column * step->results;
    for (const dmc_reduction *each = reductions; each < reductions + count; each++) {
        for (int64_t item = 0; item < items; item++)
            step->column[item] = step->incoming[item * step->width + column];
        each->reduce(each->context, items, step->column, result);
        result += each->width;
    }
}

static void file_results(const pass *step, int64_t first, int64_t columns, int64_t all_columns,
                         int count, const dmc_reduction *reductions)
{
    const double *result = step->all_reduced;
    for (int64_t column = first; column < first + columns; column++)
        for (const dmc_reduction *each = reductions; each < reductions + count; each++)
            for (int k = 0; k < each->width; k++)
                each->results[k * all_columns + column] = *result++;
}

static dmc_status reduce_all(share *self, int count, const dmc_reduction *reductions,
                             dmc_error *error)
{
    const dmc_archive *archive = self->archive;
    const int64_t all_columns = dmc_layout_values(self->layout);
    pass step = {0};
    for (int i = 0; i < count; i++)
        step.results += reductions[i].width;
    DMC_TRY(plan_passes(self, &step, error));

    for (int64_t first = 0; first < all_columns; first += archive->ranks * step.width) {
        const int64_t columns = least(archive->ranks * step.width, all_columns - first);
        DMC_TRY(dmc_agree(archive->comm, read_columns(self, &step, first, columns, error), error));
        MPI_Datatype row = run_of(step.width, MPI_FLOAT);
        MPI_Alltoallv(step.outgoing, step.counts, step.offsets, row, step.incoming, self->counts,
                      self->offsets, row, archive->comm);
        MPI_Type_free(&row);

        for (int64_t own = 0; own < least(step.width, columns - archive->rank * step.width); own++)
            reduce_column(&step, self->campaign->samples.count, own, count, reductions);
        const int size = (int)step.width * step.results;
        MPI_Gather(step.reduced, size, MPI_DOUBLE, step.all_reduced, size, MPI_DOUBLE, 0,
                   archive->comm);
        if (step.all_reduced)
            file_results(&step, first, columns, all_columns, count, reductions);
        show_progress(self, "statistics", first + columns, all_columns);
    }
    return DMC_OK;
}

dmc_status dmc_slabs_reduce(dmc_campaign *campaign, int count, const dmc_reduction *reductions,
                            dmc_error *error)
{
    share self;
    dmc_status status = open_share(campaign, &self, error);
    if (status == DMC_OK)
        status = reduce_all(&self, count, reductions, error);
    close_share(&self);
    return status;
}

/* Reads own items from `first` on into `rows`, which is [channels][count][times]. */
static dmc_status read_rows(share *self, int64_t first, int64_t count, float *rows,
                            dmc_error *error)
{
    dmc_campaign *campaign = self->campaign;
    const int64_t times = self->layout->times;
    float *values = dmc_record_values(self->layout, campaign->record);
    for (int64_t i = 0; i < count; i++) {
        const int64_t item = self->first + first + i;
        if (campaign->endings[item] == DMC_NOT_RUN)
            fill_with_nan(values, dmc_layout_values(self->layout));
        else if (!dmc_journal_read(&self->reader, self->places[first + i], campaign->record))
            return lost(self, item, error);
        for (int c = 0; c < self->layout->channels; c++)
            memcpy(rows + (c * count + i) * times, values + c * times,
                   (size_t)times * sizeof *rows);
    }
    return dmc_archive_check_stop(self->archive, self->started, error);
}

static dmc_status copy_rows(share *self, int64_t block, float *rows, dmc_error *error)
{
    const dmc_archive *archive = self->archive;
    const int64_t times = self->layout->times;
    const int64_t largest = (self->campaign->samples.count + archive->ranks - 1) / archive->ranks;
    for (int64_t done = 0; done < largest; done += block) {
        const int64_t count = least(block, self->count - least(done, self->count));
        DMC_TRY(dmc_agree(archive->comm, read_rows(self, done, count, rows, error), error));
        for (int c = 0; c < self->layout->channels; c++) {
            char path[DMC_PATH_SIZE];
            dmc_disk_path(path, "/histories/%s", self->campaign->samples.outputs->channels[c].name);
            dmc_store_rows(archive->store, path, self->first + done, count,
                           rows + c * count * times);
        }
        show_progress(self, "histories", least(done + block, largest), largest);
    }
    return DMC_OK;
}

static dmc_status write_all(share *self, const char *axes, dmc_error *error)
{
    dmc_store *store = self->archive->store;
    const int64_t values = dmc_layout_values(self->layout);
    const int64_t block = 1 + DMC_SLAB_BYTES / (int64_t)sizeof(float) / values;
    float *rows = DMC_NEW(&self->arena, float, (least(block, self->count) * values));
    DMC_TRY(check_memory(self, error));
    dmc_store_group(store, "/histories");
    for (int c = 0; c < self->layout->channels; c++)
        dmc_store_reserve(store, &self->campaign->samples.outputs->channels[c], axes);

    DMC_TRY(dmc_store_begin_rows(store, error));
    const dmc_status copied = copy_rows(self, block, rows, error);
    dmc_error closing;
    const dmc_status closed = dmc_store_end_rows(store, copied == DMC_OK ? error : &closing);
    return copied == DMC_OK ? closed : copied;
}

dmc_status dmc_slabs_write(dmc_campaign *campaign, const char *axes, dmc_error *error)
{
    share self;
    dmc_status status = open_share(campaign, &self, error);
    if (status == DMC_OK)
        status = write_all(&self, axes, error);
    close_share(&self);
    return status;
}
