/* The part of a results file that all ranks write together, through parallel HDF5. */
#include "store/handle.h"

#include "base/checksum.h"
#include "parallel/collective.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Open MPI overruns a buffer on a long path, and ROMIO reads what comes before a colon as the name
 * of a file system. For such paths, and for a lone rank, HDF5 only says where the rows belong. */
static bool suits_mpi_io(const dmc_store *store)
{
    enum { LONGEST = 200 };
    return dmc_ranks(store->comm) > 1 && strlen(store->temporary) <= LONGEST &&
           !strchr(store->temporary, ':');
}

dmc_status dmc_store_begin_rows(dmc_store *store, dmc_error *error)
{
    dmc_store_detach(store);
    DMC_TRY(dmc_store_agree(store, error));
    store->has_rows = true;
    /* This comes first, since MPI-IO can hang if only some ranks fail to open a file. An NFS client
     * widens a write to whole pages, over another host's rows, unless it is synchronous. */
    const int exactly = dmc_ranks(store->comm) > 1 ? O_DSYNC : 0;
    store->own_rows = open(store->temporary, O_WRONLY | O_CLOEXEC | exactly);
    if (store->own_rows < 0)
        dmc_store_fail(store, strerror(errno));
    DMC_TRY(dmc_store_agree(store, error));

    const hid_t access = dmc_store_access();
    const bool parallel = suits_mpi_io(store);
    if (parallel) {
        H5Pset_fapl_mpio(access, store->comm, MPI_INFO_NULL);
        H5Pset_all_coll_metadata_ops(access, true); /* one rank reads headers for all */
    }
    store->shared = H5Fopen(store->temporary, parallel ? H5F_ACC_RDWR : H5F_ACC_RDONLY, access);
    dmc_store_check(store, store->shared, "opening it on all ranks");
    H5Pclose(access);
    return dmc_store_agree(store, error);
}

/* Each rank's rows are one run of bytes, so gathering them on aggregators would only add a copy:
 * the transfer itself is left independent. */
static herr_t put_rows(dmc_store *store, hid_t dataset, hsize_t first, hsize_t count,
                       const float *values)
{
    const hid_t in_file = H5Dget_space(dataset);
    hsize_t shape[2] = {0};
    H5Sget_simple_extent_dims(in_file, shape, NULL);
    shape[0] = count;
    const size_t row = shape[1] * sizeof *values;
    const haddr_t start = H5Dget_offset(dataset);
    const dmc_extent extent = {(int64_t)(start + first * row), (int64_t)(count * row),
                               dmc_checksum(0, values, count * row), DMC_EXTENT_ROWS};
    herr_t result = start != HADDR_UNDEF && dmc_extents_add(&store->extents, extent) ? 0 : -1;
    if (result == 0 && suits_mpi_io(store)) {
        const hid_t in_memory = H5Screate_simple(2, shape, NULL);
        H5Sselect_hyperslab(in_file, H5S_SELECT_SET, (hsize_t[]){first, 0}, NULL, shape, NULL);
        result = H5Dwrite(dataset, H5T_NATIVE_FLOAT, in_memory, in_file, H5P_DEFAULT, values);
        H5Sclose(in_memory);
    } else if (result == 0 &&
               !dmc_disk_write(store->own_rows, extent.offset, count * row, values)) {
        result = -1;
    }
    H5Sclose(in_file);
    return result;
}

/* A rank that has failed still takes part, or the others would wait for it. */
void dmc_store_rows(dmc_store *store, const char *path, int64_t first, int64_t count,
                    const float *values)
{
    errno = 0;
    const hid_t dataset = dmc_store_check(store, H5Dopen2(store->shared, path, H5P_DEFAULT), path);
    if (dataset < 0)
        return;
    if (count > 0)
        dmc_store_check(store, put_rows(store, dataset, (hsize_t)first, (hsize_t)count, values),
                        path);
    dmc_store_check(store, H5Dclose(dataset), path);
}

/* Rank 0 gets the extents of all ranks, for the seal. */
static dmc_status gather_extents(dmc_store *store, dmc_error *error)
{
    const bool root = dmc_rank(store->comm) == 0;
    const int ranks = dmc_ranks(store->comm);
    dmc_extents *extents = &store->extents;
    const int own = (int)extents->count * (int)sizeof(dmc_extent);
    int *bytes = calloc(2 * (size_t)ranks, sizeof *bytes); /* of each rank, then their offsets */
    bool able = !dmc_any(store->comm, !bytes) && bytes;
    if (able)
        MPI_Gather(&own, 1, MPI_INT, bytes, 1, MPI_INT, 0, store->comm);
    for (int rank = 1; root && able && rank < ranks; rank++) {
        bytes[ranks + rank] = bytes[ranks + rank - 1] + bytes[rank - 1];
        for (int i = 0; able && i < bytes[rank]; i += (int)sizeof(dmc_extent))
            able = dmc_extents_add(extents, (dmc_extent){0});
    }
    if (!able)
        dmc_store_fail(store, "not enough memory");
    const dmc_status status = dmc_store_agree(store, error);
    if (status == DMC_OK && able)
        MPI_Gatherv(root ? MPI_IN_PLACE : extents->all, own, MPI_BYTE, extents->all, bytes,
                    bytes + ranks, MPI_BYTE, 0, store->comm);
    extents->count = root ? extents->count : 0;
    free(bytes);
    return status;
}

dmc_status dmc_store_end_rows(dmc_store *store, dmc_error *error)
{
    dmc_store_check(store, H5Fclose(store->shared), "closing");
    dmc_store_check(store, fsync(store->own_rows), "flushing");
    close(store->own_rows);
    store->shared = store->own_rows = -1;
    DMC_TRY(gather_extents(store, error));
    dmc_store_attach(store);
    return dmc_store_agree(store, error);
}
