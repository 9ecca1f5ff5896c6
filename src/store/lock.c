#include "store/lock.h"

#include "store/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { PAUSE_US = 50000, PAUSES_A_SECOND = 20, STAMP_SIZE = 128 };

typedef enum claim { HELD, TAKEN_BY_ANOTHER, NO_LOCKS } claim;

static claim lock_bytes(int file)
{
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(file, F_OFD_SETLK, &whole) == 0 ||
        (errno == EINVAL && fcntl(file, F_SETLK, &whole) == 0))
        return HELD;
    return errno == EAGAIN || errno == EACCES ? TAKEN_BY_ANOTHER : NO_LOCKS;
}

/* GPFS keeps flock within one host, and passes on only the locks of fcntl. Release 1.0.0 knows
 * only flock, so both are taken, except where one is made of the other and they collide. */
static claim lock_file(int file)
{
    if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return TAKEN_BY_ANOTHER;
    const claim first = lock_bytes(file);
    if (first != TAKEN_BY_ANOTHER)
        return first;
    flock(file, LOCK_UN);
    return lock_bytes(file);
}

static bool still_named(int file, const char *path)
{
    struct stat opened, named;
    return fstat(file, &opened) == 0 && stat(path, &named) == 0 && opened.st_ino == named.st_ino;
}

/* Release 1.0.0 wrote no host. */
static dmc_lock_owner read_owner(int file)
{
    dmc_lock_owner owner = {.host = dmc_this_host()};
    char stamp[STAMP_SIZE] = "", *rest = stamp;
    if (pread(file, stamp, sizeof stamp - 1, 0) > 0)
        owner.process = strtol(stamp, &rest, 10);
    sscanf(rest, "%71s", owner.host.name);
    return owner;
}

static bool write_owner(int file)
{
    char stamp[STAMP_SIZE];
    snprintf(stamp, sizeof stamp, "%-14ld %-72s\n", (long)getpid(), dmc_this_host().name);
    return dmc_disk_write(file, 0, strlen(stamp), stamp) && fdatasync(file) == 0;
}

/* NFS asks its server for the times of a file when that is opened. */
static struct timespec renewed_at(const char *path)
{
    int64_t size;
    struct stat status = {0};
    const int file = dmc_disk_open(path, &size);
    if (file >= 0) {
        fstat(file, &status);
        close(file);
    }
    return status.st_mtim;
}

/* It looks for a change, since the clocks of hosts differ. */
static bool is_renewed(const char *path)
{
    enum { LONG_AGO = 300, WATCHED = 5 * DMC_LOCK_RENEWAL }; /* s */
    const struct timespec first = renewed_at(path);
    if (time(NULL) - first.tv_sec > LONG_AGO)
        return false;
    for (int i = 0; i < WATCHED * PAUSES_A_SECOND; i++) {
        usleep(PAUSE_US);
        const struct timespec now = renewed_at(path);
        if (now.tv_sec != first.tv_sec || now.tv_nsec != first.tv_nsec)
            return true;
    }
    return false;
}

static int let_go(int file, int reason)
{
    close(file);
    errno = reason;
    return -1;
}

int dmc_lock_take(const char *path, dmc_lock_owner *former)
{
    /* The ranks of a killed mpirun outlive it by a second or so: give them time to go. */
    for (int i = 0; i < 3 * PAUSES_A_SECOND; i++) {
        const int file = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (file < 0)
            return -1;
        const claim found = lock_file(file);
        *former = read_owner(file);
        /* The last holder unlinks the file, perhaps between our open and our lock. */
        if (found != TAKEN_BY_ANOTHER && still_named(file, path)) {
            const bool proof = found == HELD && !strcmp(former->host.name, dmc_this_host().name);
            if (former->process && !proof && is_renewed(path))
                return let_go(file, EWOULDBLOCK);
            return write_owner(file) ? file : let_go(file, errno);
        }
        close(file);
        usleep(PAUSE_US);
    }
    errno = EWOULDBLOCK;
    return -1;
}

void dmc_lock_renew(int lock)
{
    futimens(lock, NULL);
}
