#include "campaign/footprint.h"

#include "parallel/collective.h"
#include "store/journal.h"
#include "store/machine.h"

#include <math.h>
#include <string.h>

/* A few ranks cannot overload a disk, so they save memory; many ranks spare the disk. The scratch
 * file is read in pieces of round x slab / share bytes. Both grow as the root of the share where
 * that keeps the pieces large, and so their number linear in the items. */
dmc_slab_sizes dmc_slab_sizes_of(const dmc_layout *layout, int64_t items, int ranks)
{
    const double megabyte = 1 << 20, piece = megabyte / 8;
    const double columns = fmax(1, ceil((double)dmc_layout_values(layout) / ranks));
    const double column = fmax(1, (double)items) * sizeof(float), share = columns * column;
    const double slab = fmax(fmin(8 * fmax(ranks, 2), 256) * megabyte, sqrt(share * piece));
    const double round = fmax(fmin(fmax(ranks / 2.0, 4), 16) * megabyte, share * piece / slab);
    const double rows =
        fmin(ceil(round / (double)dmc_packet_size(layout)), fmax(1, ceil((double)items / ranks)));
    return (dmc_slab_sizes){.rows = (int64_t)rows,
                            .reads = (int64_t)fmin(ceil(1.5 * rows), rows * ranks),
                            .columns = (int64_t)columns,
                            .slab = (int64_t)fmin(ceil(slab / column), columns)};
}

dmc_footprint dmc_footprint_estimate(const dmc_job *job, const dmc_engine *engine, int64_t items,
                                     bool channels, bool is_run)
{
    is_run |= channels;
    const double libraries = 64e6, headers = is_run ? 0.5e6 : 0.1e6; /* bytes, as measured */
    const int envelope_values = 4;
    const dmc_model_info *info = &engine->info;
    const dmc_layout scalars_only = dmc_layout_of(&engine->outputs, 0);
    const double n = (double)items, packet = (double)dmc_packet_size(&scalars_only);
    const double columns = channels ? (double)info->times * engine->outputs.channel_count : 0;
    /* /time and the channels, and about as many other histories and spectra as a model may have. */
    const double nominal = (engine->outputs.channel_count + 1.5 * DMC_MAX_EXTRAS) *
                           (double)info->times * sizeof(double);
    const double histories = n * columns * sizeof(float);
    const double statistics = columns * envelope_values * sizeof(double);

    dmc_footprint bytes = {.file = headers + n * packet, .saved = n * packet + histories};
    bytes.rank_memory = libraries + info->batch_bytes + n +
                        columns * (double)(DMC_MAX_LANES * sizeof(double) + sizeof(float));
    bytes.rank_memory += 2 * n * sizeof(double); /* a scalar, for its summary */
    if (channels) {
        const dmc_layout whole = dmc_layout_of(&engine->outputs, info->times);
        const dmc_slab_sizes sizes = dmc_slab_sizes_of(&whole, items, dmc_ranks(job->comm));
        bytes.rank_memory += (double)(2 * sizes.reads + sizes.rows) * columns * sizeof(float) +
                             (double)sizes.slab * n * sizeof(float);
        bytes.scratch = sizes.slab < sizes.columns ? histories : 0;
    }
    bytes.root_memory = bytes.rank_memory + n * (packet + sizeof(dmc_place) + sizeof(double));
    if (is_run) {
        bytes.file += nominal + info->nominal_file_bytes + statistics +
                      n * (packet + job->source->parameter_count * (double)sizeof(double)) +
                      (job->source->histories ? histories : 0);
        bytes.root_memory += nominal + info->nominal_memory_bytes + 2 * statistics;
    } else { /* a map's table has a mean and an error of each scalar, and grows by doubling */
        const double points =
            fmin(n, (double)job->source->map.points[0] * job->source->map.points[1]);
        const double values = points * (2 * engine->outputs.scalar_count + 6);
        bytes.file += values * sizeof(double);
        bytes.root_memory += values * (sizeof(double) + 2 * sizeof(dmc_cell));
    }
    bytes.root_memory = fmax(bytes.root_memory, libraries + info->batch_bytes + info->setup_bytes);
    return bytes;
}

static dmc_status check_memory(const dmc_job *job, const dmc_footprint *bytes, dmc_error *error)
{
    MPI_Comm node;
    MPI_Comm_split_type(job->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    const int neighbours = dmc_ranks(node);
    MPI_Comm_free(&node);
    /* Most of a rank's libraries are shared with its neighbours. */
    const double shared = 48e6;
    const double own = dmc_rank(job->comm) == 0 ? bytes->root_memory : bytes->rank_memory;
    const double needed = own + (neighbours - 1) * (bytes->rank_memory - shared);
    const double limit = dmc_machine_memory();
    if (needed <= limit)
        return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT,
                    "this study needs about %.3g GB of memory on a node with %d of its ranks, and "
                    "may use %.3g GB there. Lower -n, raise time.output_step, or ask for more "
                    "memory",
                    1e-9 * needed, neighbours, 1e-9 * limit);
}

static dmc_status check_disk(const dmc_job *job, const dmc_footprint *bytes, bool channels,
                             const char *folder, dmc_error *error)
{
    const double to_save = job->partial ? 0 : bytes->saved;
    const double needed =
        fmax(bytes->file, bytes->scratch) + fmax(0, to_save - dmc_machine_folder_bytes(folder));
    const double room = dmc_machine_free_disk(job->output);
    if (needed <= room)
        return DMC_OK;
    dmc_error_set(error, DMC_BAD_INPUT,
                  "%s and its saved work need about %.3g GB more of disk, and %.3g GB are free. "
                  "Make room, choose another disk with -o, or lower -n%s",
                  job->output, 1e-9 * needed, 1e-9 * room,
                  channels ? "; a longer time.output_step or output.envelopes = no helps too" : "");
    if (!channels || job->source->study.target < 0)
        return DMC_BAD_INPUT;
    dmc_job_warn(job, "unless study.target stops it sooner, %s", error->message);
    return DMC_OK;
}

dmc_status dmc_footprint_check(const dmc_job *job, const dmc_engine *engine, int64_t items,
                               bool channels, const char *folder, dmc_error *error)
{
    const dmc_footprint bytes =
        dmc_footprint_estimate(job, engine, items, channels, strcmp(job->command, "run") == 0);
    dmc_status status = check_memory(job, &bytes, error);
    if (status == DMC_OK && items > INT32_MAX)
        status = dmc_fail(error, DMC_BAD_INPUT, "%.3g realizations are over the limit of %d",
                          (double)items, INT32_MAX);
    if (status == DMC_OK && dmc_rank(job->comm) == 0)
        status = check_disk(job, &bytes, channels, folder, error);
    return dmc_agree(job->comm, status, error);
}
