#include "store/disk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail(int reason)
{
    errno = reason;
    return false;
}

bool dmc_disk_path(char *path, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(path, DMC_PATH_SIZE, format, arguments);
    va_end(arguments);
    return length < DMC_PATH_SIZE || fail(ENAMETOOLONG);
}

bool dmc_disk_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

bool dmc_disk_read(int file, int64_t offset, size_t size, void *bytes)
{
    for (size_t done = 0; done < size;) {
        const ssize_t got = pread(file, (char *)bytes + done, size - done, offset + (off_t)done);
        if (got == 0)
            return fail(ENODATA);
        if (got < 0 && errno != EINTR)
            return false;
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

bool dmc_disk_write(int file, int64_t offset, size_t size, const void *bytes)
{
    for (size_t done = 0; done < size;) {
        const ssize_t put =
            pwrite(file, (const char *)bytes + done, size - done, offset + (off_t)done);
        if (put == 0)
            return fail(ENOSPC);
        if (put < 0 && errno != EINTR)
            return false;
        done += put > 0 ? (size_t)put : 0;
    }
    return true;
}

int dmc_disk_open(const char *path, int64_t *size)
{
    const int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return -1;
    struct stat status;
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode)) {
        close(file);
        errno = EINVAL;
        return -1;
    }
    *size = status.st_size;
    return file;
}

void dmc_disk_sync_name(const char *path)
{
    char copy[DMC_PATH_SIZE];
    if (!dmc_disk_path(copy, "%s", path))
        return;
    const int folder = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

/* Whether `path` has become a name of that file, whatever the call that should make it so has said.
 * NFS repeats a call whose answer was lost, which then fails since its work is done. */
static bool has_named(int result, const char *path, const struct stat *file)
{
    const int reason = errno;
    struct stat named;
    return result == 0 ||
           (lstat(path, &named) == 0 && named.st_dev == file->st_dev &&
            named.st_ino == file->st_ino) ||
           fail(reason);
}

bool dmc_disk_rename(const char *from, const char *to, bool replace)
{
    struct stat file;
    if (lstat(from, &file) != 0)
        return false;
    /* link() refuses an existing name atomically, but not every file system has it. */
    if (!replace && has_named(link(from, to), to, &file))
        unlink(from);
    else if (!replace && dmc_disk_exists(to))
        return fail(EEXIST);
    else if (!has_named(rename(from, to), to, &file))
        return false;
    dmc_disk_sync_name(to);
    return true;
}

void dmc_disk_remove_prefixed(const char *path)
{
    char copy[DMC_PATH_SIZE];
    DIR *listing = dmc_disk_path(copy, "%s", path) ? opendir(dirname(copy)) : NULL;
    if (!listing)
        return;
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (strncmp(entry->d_name, name, strlen(name)) == 0)
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

bool dmc_disk_create(const char *path, const char *head, const char *body)
{
    const int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (file < 0)
        return false;
    const bool written = dmc_disk_write(file, 0, strlen(head), head) &&
                         dmc_disk_write(file, (int64_t)strlen(head), strlen(body), body) &&
                         fsync(file) == 0;
    return close(file) == 0 && written;
}

bool dmc_disk_replace(const char *path, const char *head, const char *body)
{
    char temporary[DMC_PATH_SIZE];
    return dmc_disk_path(temporary, "%s.tmp", path) && dmc_disk_create(temporary, head, body) &&
           dmc_disk_rename(temporary, path, true);
}
