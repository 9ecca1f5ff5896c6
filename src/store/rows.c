/* The part of a results file that all ranks write together, through parallel HDF5. */
#include "store/handle.h"

#include "parallel/collective.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static dmc_status agree(dmc_store *store, dmc_error *error)
{
    const dmc_status status = dmc_agree(store->comm, store->error.status, &store->error);
    *error = store->error;
    return status;
}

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
    DMC_TRY(agree(store, error));
    MPI_Bcast(store->temporary, sizeof store->temporary, MPI_CHAR, 0, store->comm);
    /* This comes first, since MPI-IO can hang if only some ranks fail to open a file. */
    store->own_rows = open(store->temporary, O_WRONLY | O_CLOEXEC);
    if (store->own_rows < 0)
        dmc_error_set(&store->error, DMC_FAILED,
                      "rank %d cannot open %s: %s. Give -o a folder that all nodes share",
                      dmc_rank(store->comm), store->temporary, strerror(errno));
    DMC_TRY(agree(store, error));

    const hid_t access = dmc_store_access();
    const bool parallel = suits_mpi_io(store);
    if (parallel) {
        H5Pset_fapl_mpio(access, store->comm, MPI_INFO_NULL);
        H5Pset_all_coll_metadata_ops(access, true); /* one rank reads headers for all */
    }
    store->shared = H5Fopen(store->temporary, parallel ? H5F_ACC_RDWR : H5F_ACC_RDONLY, access);
    dmc_store_check(store, store->shared, "opening it on all ranks");
    H5Pclose(access);
    return agree(store, error);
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
    herr_t result = -1;
    if (suits_mpi_io(store)) {
        const hid_t in_memory = H5Screate_simple(2, shape, NULL);
        H5Sselect_hyperslab(in_file, H5S_SELECT_SET, (hsize_t[]){first, 0}, NULL, shape, NULL);
        result = H5Dwrite(dataset, H5T_NATIVE_FLOAT, in_memory, in_file, H5P_DEFAULT, values);
        H5Sclose(in_memory);
    } else {
        const haddr_t start = H5Dget_offset(dataset);
        const size_t row = shape[1] * sizeof *values;
        if (start != HADDR_UNDEF &&
            dmc_disk_write(store->own_rows, (int64_t)(start + first * row), count * row, values))
            result = 0;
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

dmc_status dmc_store_end_rows(dmc_store *store, dmc_error *error)
{
    dmc_store_check(store, H5Fclose(store->shared), "closing");
    dmc_store_check(store, fsync(store->own_rows), "flushing");
    close(store->own_rows);
    store->shared = store->own_rows = -1;
    DMC_TRY(agree(store, error));
    dmc_store_attach(store);
    return agree(store, error);
}
