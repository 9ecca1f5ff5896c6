/* The life of a results file: lock, temporary file, commit. */
#include "store/handle.h"

#include "parallel/collective.h"
#include "store/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void dmc_store_fail(dmc_store *store, const char *reason)
{
    if (store->error.status == DMC_OK)
        dmc_error_set(&store->error, DMC_FAILED,
                      "cannot write %s: %s. Any earlier file of that name is unchanged",
                      store->path, reason);
}

dmc_status dmc_store_agree(dmc_store *store, dmc_error *error)
{
    const dmc_status status = dmc_agree(store->comm, store->error.status, &store->error);
    *error = store->error;
    return status;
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
        dmc_store_fail(store, full ? strerror(errno) : reason);
    }
    return result;
}

/* It leaves alone what the file has already. NFS reports a full quota only in fsync. */
static bool write_zeros(int file, int64_t from, int64_t to)
{
    static const char zeros[64 << 10];
    const int64_t end = lseek(file, 0, SEEK_END), most = sizeof zeros;
    for (int64_t at = from > end ? from : end; at < to; at += most)
        if (!dmc_disk_write(file, at, (size_t)(to - at < most ? to - at : most), zeros))
            return false;
    return fsync(file) == 0;
}

/* HDF5 cannot close a file after a failed flush, and then crashes, so the space is claimed first.
 * Without fallocate that takes writing to it, which rows are spared: they are not flushed. */
bool dmc_store_make_room(dmc_store *store, int64_t bytes, bool rows)
{
    const int64_t headers = 64 << 10;
    hsize_t size = 0;
    if (store->file >= 0)
        H5Fget_filesize(store->file, &size);
    const int64_t start = (int64_t)size, needed = start + bytes + headers;
    if (needed <= store->room)
        return true;
    const int file = store->descriptor;
    store->room = needed + headers;
    if (fallocate(file, 0, 0, store->room) == 0)
        return true;
    if ((errno == EOPNOTSUPP || errno == ENOSYS || errno == EINTR) &&
        write_zeros(file, 0, start + headers) &&
        write_zeros(file, rows ? start + bytes : 0, store->room))
        return true;
    dmc_store_fail(store, strerror(errno));
    return false;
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

/* Once HDF5 has started without MPI, it leaves MPI_Finalize alone too. */
void dmc_store_skip_exit_cleanup(void)
{
    H5dont_atexit();
    H5open();
}

static void close_file(dmc_store *store)
{
    H5Gclose(store->group);
    dmc_store_check(store, H5Fclose(store->file), "closing");
    store->file = store->group = -1;
    store->room = 0;
}

static void sync_file(dmc_store *store)
{
    if (fsync(store->descriptor) != 0)
        dmc_store_fail(store, strerror(errno));
}

void dmc_store_detach(dmc_store *store)
{
    if (store->file < 0)
        return;
    hsize_t size = 0;
    if (dmc_store_active(store)) {
        dmc_store_check(store, H5Fflush(store->file, H5F_SCOPE_LOCAL), "flushing");
        dmc_store_check(store, H5Fget_filesize(store->file, &size), "flushing");
        sync_file(store);
    }
    close_file(store);
    if (ftruncate(store->descriptor, (off_t)size) != 0)
        dmc_store_fail(store, strerror(errno));
    sync_file(store);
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
    if (store->descriptor < 0 || store->error.status != DMC_OK)
        return;
    /* A cached page from before the rows would go back to the disk whole, over theirs. */
    posix_fadvise(store->descriptor, 0, 0, POSIX_FADV_DONTNEED);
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
    dmc_lock_owner former = {0};
    store->lock = dmc_lock_take(store->lock_path, &former);
    if (store->lock < 0 && errno == EWOULDBLOCK)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "another job is writing %s: process %ld on %s. Wait for it, or choose "
                        "another name with -o",
                        store->path, former.process, former.host.name);
    if (store->lock < 0)
        return unwritable(store->path, error);
    if (former.process && name_temporary(store, store->path, former.process))
        dmc_disk_remove_prefixed(store->temporary); /* with the files that are named after it */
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
    if (dmc_store_make_room(store, 0, false))
        take(store, true);
    if (dmc_store_active(store) && dmc_store_make_room(store, 0, false))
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
    if (status == DMC_OK && store) {
        MPI_Bcast(store->temporary, sizeof store->temporary, MPI_CHAR, 0, comm);
    } else {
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

/* It looks for the temporary file, which a host's own folder of the same name does not have. */
dmc_status dmc_store_check_shared(dmc_store *store, dmc_error *error)
{
    if (access(store->temporary, W_OK) != 0 && store->error.status == DMC_OK)
        dmc_error_set(&store->error, DMC_BAD_INPUT,
                      "this host does not see the folder in which rank 0 writes %s (%s). Give -o "
                      "a place on a file system that all hosts share",
                      store->path, strerror(errno));
    return dmc_store_agree(store, error);
}

void dmc_store_keep_alive(dmc_store *store)
{
    if (store->lock < 0 || MPI_Wtime() - store->renewed < DMC_LOCK_RENEWAL)
        return;
    store->renewed = MPI_Wtime();
    dmc_lock_renew(store->lock);
}

int dmc_store_scratch(const dmc_store *store)
{
    char path[DMC_PATH_SIZE];
    if (!dmc_disk_path(path, "%s.%d", store->temporary, dmc_rank(store->comm)))
        return -1;
    const int file = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file >= 0)
        unlink(path);
    return file;
}

dmc_status dmc_store_commit(dmc_store *store, dmc_error *error)
{
    const bool root = store->descriptor >= 0;
    dmc_store_detach(store);
    if (root && store->error.status == DMC_OK &&
        !dmc_seal_write(store->descriptor, &store->extents))
        dmc_store_fail(store, strerror(errno));
    DMC_TRY(dmc_store_agree(store, error));
    if (store->has_rows && dmc_seal_broken(store->comm, store->temporary))
        dmc_store_fail(store, "its histories read back otherwise than they were written. The disk "
                              "may be full, or may mix up the writes of several hosts. The saved "
                              "work is kept, and --resume on one host writes the file from it");
    if (root && store->error.status == DMC_OK &&
        !dmc_disk_rename(store->temporary, store->path, store->replace))
        dmc_store_fail(store, errno == EEXIST ? "it appeared while this job ran" : strerror(errno));
    return dmc_store_agree(store, error);
}

void dmc_store_free(dmc_store *store)
{
    if (!store)
        return;
    if (store->file >= 0)
        close_file(store);
    free(store->extents.all);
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

bool dmc_store_read_draws(const char *path, const char *dataset, int64_t count, double *values)
{
    const hid_t access = dmc_store_access();
    H5Pset_fclose_degree(access, H5F_CLOSE_STRONG); /* its dataset closes with it */
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, access);
    const hid_t room = H5Screate_simple(1, &(hsize_t){(hsize_t)count}, NULL);
    const bool read = H5Dread(H5Dopen2(file, dataset, H5P_DEFAULT), H5T_NATIVE_DOUBLE, room,
                              H5S_ALL, H5P_DEFAULT, values) >= 0;
    H5Sclose(room);
    H5Fclose(file);
    H5Pclose(access);
    return read;
}
