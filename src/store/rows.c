/* The part of a results file that all ranks write together, through parallel HDF5. */
#include "store/handle.h"

#include "base/collective.h"

#include <errno.h>

static dmc_status agree(dmc_store *store, dmc_error *error)
{
    const dmc_status status = dmc_agree(store->comm, store->error.status, &store->error);
    *error = store->error;
    return status;
}

dmc_status dmc_store_begin_rows(dmc_store *store, dmc_error *error)
{
    dmc_store_detach(store);
    DMC_TRY(agree(store, error));
    MPI_Bcast(store->temporary, sizeof store->temporary, MPI_CHAR, 0, store->comm);
    /* MPI-IO can hang if only some ranks fail to open a file. */
    if (!dmc_disk_exists(store->temporary))
        dmc_error_set(&store->error, DMC_FAILED,
                      "rank %d cannot see %s. Give -o a folder that all nodes share",
                      dmc_rank(store->comm), store->temporary);
    DMC_TRY(agree(store, error));

    const hid_t access = dmc_store_access();
    H5Pset_fapl_mpio(access, store->comm, MPI_INFO_NULL);
    H5Pset_all_coll_metadata_ops(access, true); /* one rank reads headers for all */
    store->shared = dmc_store_check(store, H5Fopen(store->temporary, H5F_ACC_RDWR, access),
                                    "opening it through MPI-IO");
    H5Pclose(access);
    return agree(store, error);
}

/* A rank that has failed still takes part, or the others would wait for it. */
void dmc_store_rows(dmc_store *store, const char *path, int64_t first, int64_t count,
                    const float *values)
{
    errno = 0;
    const hid_t dataset = dmc_store_check(store, H5Dopen2(store->shared, path, H5P_DEFAULT), path);
    if (dataset < 0)
        return;
    const hid_t in_file = H5Dget_space(dataset);
    hsize_t shape[2] = {0};
    H5Sget_simple_extent_dims(in_file, shape, NULL);
    shape[0] = (hsize_t)count;
    const hid_t in_memory = H5Screate_simple(2, shape, NULL);
    H5Sselect_hyperslab(in_file, H5S_SELECT_SET, (hsize_t[]){(hsize_t)first, 0}, NULL, shape, NULL);
    /* Each rank's rows are one run of bytes, so gathering them on aggregators would only add a
     * copy: the transfer itself is left independent. */
    if (count > 0)
        dmc_store_check(
            store, H5Dwrite(dataset, H5T_NATIVE_FLOAT, in_memory, in_file, H5P_DEFAULT, values),
            path);
    H5Sclose(in_memory);
    H5Sclose(in_file);
    dmc_store_check(store, H5Dclose(dataset), path);
}

dmc_status dmc_store_end_rows(dmc_store *store, dmc_error *error)
{
    dmc_store_check(store, H5Fflush(store->shared, H5F_SCOPE_LOCAL), "flushing");
    dmc_store_check(store, H5Fclose(store->shared), "closing");
    store->shared = -1;
    DMC_TRY(agree(store, error));
    dmc_store_attach(store);
    return agree(store, error);
}
