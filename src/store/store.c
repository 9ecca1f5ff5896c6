/* The life of a results file: lock, temporary file, commit. */
#include "store/handle.h"

#include "parallel/collective.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void record(dmc_store *store, const char *reason)
{
    if (store->error.status == DMC_OK)
        dmc_error_set(&store->error, DMC_FAILED,
                      "cannot write %s: %s. Any earlier file of that name is unchanged",
                      store->path, reason);
}

bool dmc_store_active(const dmc_store *store)
{
    return store->file >= 0 && store->error.status == DMC_OK;
}

hid_t dmc_store_check(dmc_store *store, hid_t result, const char *what)
{
    if (result < 0) {
        char reason[256];
        snprintf(reason, sizeof reason, "HDF5 failed at %.200s", what);
        const bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
        record(store, full ? strerror(errno) : reason);
    }
    return result;
}

/* HDF5 cannot close a file on a full disk and may then crash, so the space is claimed first. */
bool dmc_store_make_room(dmc_store *store, int64_t bytes)
{
    const int64_t headers = 64 << 10;
    hsize_t size = 0;
    if (store->file >= 0)
        H5Fget_filesize(store->file, &size);
    const int64_t needed = (int64_t)size + bytes + headers;
    if (needed <= store->room)
        return true;
    if (fallocate(store->descriptor, 0, 0, needed + headers) != 0 && errno != EOPNOTSUPP &&
        errno != ENOSYS && errno != EINTR) {
        record(store, strerror(errno));
        return false;
    }
    store->room = needed + headers;
    return true;
}

hid_t dmc_store_access(void)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    /* The format of 1.8 is read everywhere, checksums its metadata and allows long attributes. */
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
    H5Pset_file_locking(access, false, true); /* ours is enough, and copes where there are none */
#endif
    return access;
}

void dmc_store_detach(dmc_store *store)
{
    if (store->file < 0)
        return;
    hsize_t size = 0;
    H5Gclose(store->group);
    dmc_store_check(store, H5Fflush(store->file, H5F_SCOPE_LOCAL), "flushing");
    dmc_store_check(store, H5Fget_filesize(store->file, &size), "flushing");
    dmc_store_check(store, H5Fclose(store->file), "closing");
    store->file = store->group = -1;
    store->room = 0;
    if (ftruncate(store->descriptor, (off_t)size) != 0 || fsync(store->descriptor) != 0)
        record(store, strerror(errno));
}

static void take(dmc_store *store, bool create)
{
    const hid_t access = dmc_store_access();
    store->file = create ? H5Fcreate(store->temporary, H5F_ACC_TRUNC, H5P_DEFAULT, access)
                         : H5Fopen(store->temporary, H5F_ACC_RDWR, access);
    if (dmc_store_check(store, store->file, "opening") >= 0)
        store->group = H5Gopen2(store->file, "/", H5P_DEFAULT);
    store->room = 0;
    H5Pclose(access);
}

void dmc_store_attach(dmc_store *store)
{
    if (store->descriptor >= 0 && store->error.status == DMC_OK)
        take(store, false);
}

static dmc_status unwritable(const char *path, dmc_error *error)
{
    return dmc_fail(error, DMC_BAD_INPUT, "cannot write %s: %s. Choose another place with -o", path,
                    strerror(errno));
}

static dmc_status check_name(const dmc_store *store, dmc_error *error)
{
    struct stat status;
    if (!store->path[0])
        return dmc_fail(error, DMC_BAD_INPUT, "the name of the results file is empty");
    if (stat(store->path, &status) == 0 && !S_ISREG(status.st_mode))
        return dmc_fail(error, DMC_BAD_INPUT, "%s is %s. Give -o the name of a file", store->path,
                        S_ISDIR(status.st_mode) ? "a folder" : "not a regular file");
    if (!store->replace && dmc_disk_exists(store->path))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s exists. Replace it with --force, or choose another name with -o",
                        store->path);
    return DMC_OK;
}

/* A temporary file is named after its process, so that no two jobs ever share one. The lock file
 * holds that number, by which the next job finds what a killed one left. */
static bool name_temporary(dmc_store *store, const char *path, long process)
{
    return dmc_disk_path(store->temporary, "%s.%ld.tmp", path, process);
}

static dmc_status take_lock(dmc_store *store, dmc_error *error)
{
    bool held = false;
    store->lock = dmc_disk_lock(store->lock_path, &held);
    if (store->lock < 0 && errno == EWOULDBLOCK)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "another job is writing %s. Wait for it, or choose another name with -o",
                        store->path);
    if (store->lock < 0)
        return unwritable(store->path, error);
    char number[16] = "";
    if (held && pread(store->lock, number, sizeof number - 1, 0) > 0 &&
        name_temporary(store, store->path, strtol(number, NULL, 10)))
        dmc_disk_remove_prefixed(store->temporary); /* MPI-IO adds files named after it */
    snprintf(number, sizeof number, "%-14ld\n", (long)getpid());
    if (!dmc_disk_write(store->lock, 0, strlen(number), number))
        return unwritable(store->path, error);
    return DMC_OK;
}

static dmc_status start(dmc_store *store, const char *path, dmc_error *error)
{
    if (!dmc_disk_path(store->lock_path, "%s.lock", path))
        return unwritable(path, error);
    DMC_TRY(check_name(store, error));
    DMC_TRY(take_lock(store, error));
    DMC_TRY(check_name(store, error)); /* the job that we waited for may have written it */
    if (name_temporary(store, path, getpid()))
        store->descriptor = open(store->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (store->descriptor < 0)
        return unwritable(path, error);
    if (dmc_store_make_room(store, 0))
        take(store, true);
    if (dmc_store_active(store) && dmc_store_make_room(store, 0))
        return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT, "%s", store->error.message);
}

dmc_status dmc_store_open(MPI_Comm comm, const char *path, bool replace, dmc_store **opened,
                          dmc_error *error)
{
    dmc_store *store = calloc(1, sizeof *store);
    dmc_status status = store ? DMC_OK : dmc_fail(error, DMC_FAILED, "not enough memory");
    if (store) {
        store->comm = comm;
        store->replace = replace;
        store->lock = store->descriptor = store->own_rows = -1;
        store->file = store->group = store->shared = -1;
        dmc_disk_path(store->path, "%s", path);
        if (dmc_rank(comm) == 0)
            status = start(store, path, error);
    }
    status = dmc_agree(comm, status, error);
    if (status != DMC_OK) {
        dmc_store_free(store);
        store = NULL;
    }
    *opened = store;
    return status;
}

void dmc_store_allow_replacing(dmc_store *store, bool replace)
{
    store->replace = replace;
}

dmc_status dmc_store_commit(dmc_store *store, dmc_error *error)
{
    dmc_store_detach(store);
    if (store->descriptor >= 0 && store->error.status == DMC_OK &&
        !dmc_disk_rename(store->temporary, store->path, store->replace))
        record(store, errno == EEXIST ? "it appeared while this job ran" : strerror(errno));
    *error = store->error;
    return dmc_agree(store->comm, store->error.status, error);
}

void dmc_store_free(dmc_store *store)
{
    if (!store)
        return;
    if (store->file >= 0) {
        H5Gclose(store->group);
        H5Fclose(store->file);
    }
    if (store->own_rows >= 0)
        close(store->own_rows);
    if (store->descriptor >= 0) {
        unlink(store->temporary);
        close(store->descriptor);
    }
    if (store->lock >= 0) {
        unlink(store->lock_path);
        close(store->lock);
    }
    free(store);
}
