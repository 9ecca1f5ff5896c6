#include "analysis/checkpoint.h"

#include "base/checksum.h"
#include "engine/list.h"
#include "parallel/collective.h"
#include "store/earlier.h"

#define GROUP "/saved/filter"

/* Raise it whenever the same stands come to give another state. */
enum { REVISION = 1 };

static int64_t size_of(const dmc_tracker *self, int stands)
{
    return dmc_bank_packed_size(&self->bank) +
           stands * (int64_t)(sizeof(dmc_tracked) / sizeof(double));
}

/* Of the numbers, and of all beside the case on which they depend. */
static int64_t checksum_of(const dmc_tracker *self, int stands, const double *numbers)
{
    const double maker[] = {REVISION, dmc_model_of_drag()->revision,
                            self->loads.source->study.envelope};
    return dmc_checksum(dmc_checksum(0, maker, sizeof maker), numbers,
                        (size_t)size_of(self, stands) * sizeof *numbers);
}

/* Rank 0. Gives the number of its stands in `found[0]`, and its checksum in `found[1]`. */
static dmc_status look_up(const dmc_tracker *self, int64_t found[2], dmc_error *error)
{
    const dmc_logged *logged = self->loads.logged;
    dmc_earlier *file = dmc_earlier_open(self->loads.job->output);
    const int64_t stands = dmc_earlier_integer(file, GROUP, "stands"),
                  of_stands = dmc_earlier_integer(file, GROUP, "stands_checksum");
    found[0] = stands;
    found[1] = dmc_earlier_integer(file, GROUP, "checksum");
    dmc_earlier_close(file);
    if (stands > logged->settled)
        return dmc_refuse_other_log(self->loads.job, "this one has fewer stands", error);
    if (stands > 0 && of_stands != logged->stands[stands - 1].checksum)
        return dmc_refuse_other_log(self->loads.job,
                                    "the stands that it has learnt differ from this one's", error);
    return DMC_OK;
}

static dmc_status take_up(dmc_tracker *self, int stands, int64_t checksum, dmc_arena *arena,
                          dmc_error *error)
{
    const dmc_job *job = self->loads.job;
    const int64_t size = size_of(self, stands);
    double *numbers = DMC_NEW(arena, double, size);
    DMC_TRY(dmc_agree(job->comm, dmc_arena_check(arena, "the filters", error), error));
    const bool sound = dmc_rank(job->comm) == 0 &&
                       dmc_store_read_draws(job->output, GROUP "/state", size, numbers) &&
                       checksum_of(self, stands, numbers) == checksum;
    if (!dmc_any(job->comm, sound)) {
        dmc_report_note(
            job->report,
            "The filters in %s are damaged, or are of another release or study.envelope, "
            "so all stands were learnt again.",
            job->output);
        return DMC_OK;
    }
    dmc_broadcast(job->comm, 0, numbers, (size_t)size * sizeof *numbers);
    dmc_bank_unpack(&self->bank, numbers);
    memcpy(self->stands, numbers + dmc_bank_packed_size(&self->bank),
           stands * sizeof *self->stands);
    self->resumed = stands;
    return DMC_OK;
}

dmc_status dmc_checkpoint_read(dmc_tracker *self, dmc_archive *archive, dmc_error *error)
{
    MPI_Comm comm = self->loads.job->comm;
    int64_t found[2] = {0};
    const bool looks = dmc_rank(comm) == 0 && dmc_archive_extends(archive);
    DMC_TRY(dmc_agree(comm, looks ? look_up(self, found, error) : DMC_OK, error));
    dmc_broadcast(comm, 0, found, sizeof found);
    dmc_arena arena = {0};
    const dmc_status status =
        found[0] > 0 ? take_up(self, (int)found[0], found[1], &arena, error) : DMC_OK;
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_checkpoint_write(const dmc_tracker *self, dmc_store *store, dmc_error *error)
{
    const dmc_logged *logged = self->loads.logged;
    const int stands = logged->settled;
    dmc_arena arena = {0};
    double *numbers = DMC_NEW(&arena, double, size_of(self, stands));
    const dmc_status status =
        dmc_agree(self->loads.job->comm, dmc_arena_check(&arena, "the filters", error), error);
    if (status == DMC_OK && numbers && stands > 0) {
        dmc_bank_pack(&self->bank, numbers);
        memcpy(numbers + dmc_bank_packed_size(&self->bank), self->stands,
               stands * sizeof *self->stands);
        dmc_store_group(store, GROUP);
        dmc_store_set_integer(store, ".", "stands", stands);
        dmc_store_set_integer(store, ".", "stands_checksum", logged->stands[stands - 1].checksum);
        dmc_store_set_integer(store, ".", "checksum", checksum_of(self, stands, numbers));
        dmc_store_index_axis(store, "item", "index of the number", 0, size_of(self, stands));
        dmc_store_array(store, DMC_LABEL("state", "the filters and their forecasts", "1"), "item",
                        numbers);
    }
    dmc_arena_free(&arena);
    return status;
}
