/* The inside of a store, for the files of this folder. */
#ifndef DMC_STORE_HANDLE_H
#define DMC_STORE_HANDLE_H

#include "store/disk.h"
#include "store/seal.h"
#include "store/store.h"

#include <hdf5.h>

struct dmc_store {
    MPI_Comm comm;
    bool replace;
    char path[DMC_PATH_SIZE], temporary[DMC_PATH_SIZE], lock_path[DMC_PATH_SIZE];
    int lock, descriptor; /* of the last two on rank 0, or -1 */
    hid_t file, group;    /* open on rank 0 alone, or -1 */
    hid_t shared;         /* the file while all ranks have it open, or -1 */
    int own_rows;         /* this rank's descriptor of it then, or -1 */
    int64_t room;         /* bytes of disk that the file is known to own */
    double renewed;       /* MPI_Wtime, for the lock */
    bool has_rows;
    dmc_extents extents; /* of the rows that this rank wrote */
    dmc_error error;     /* this rank's first failure */
};

/* Whether this rank writes, and nothing has failed. */
bool dmc_store_active(const dmc_store *store);

/* Records a failure, unless there is one already. */
void dmc_store_fail(dmc_store *store, const char *reason);

/* Collective. Gives all ranks the first failure of any. */
dmc_status dmc_store_agree(dmc_store *store, dmc_error *error);

/* Passes on the result of an HDF5 call, and records a failure at `what` if it is negative. */
hid_t dmc_store_check(dmc_store *store, hid_t result, const char *what);

/* False, with the failure recorded, unless the disk can take `bytes` more. `rows` says
 * that they are for dmc_store_reserve. */
bool dmc_store_make_room(dmc_store *store, int64_t bytes, bool rows);

/* Rank 0 lets go of the file, and takes it up again. */
void dmc_store_detach(dmc_store *store);
void dmc_store_attach(dmc_store *store);

/* File access properties, for the caller to close. It also stops HDF5 printing its errors. */
hid_t dmc_store_access(void);

/* UTF-8 text of any length, for the caller to close. */
hid_t dmc_store_text_type(void);

#endif
