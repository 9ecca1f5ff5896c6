/* Imitates the file systems and the shortages of a cluster, for a command that has it in
 * LD_PRELOAD. Each imitation is turned on by a variable:
 *
 *     WHOLE_PAGES   like NFS, widen a write of rows to whole pages, unless it is synchronous
 *     SPOIL_ROWS    lose the end of each write of rows, as when another host widens its own
 *     KEEP_OPEN     like NFS, keep a journal that is removed while some process has it open
 *     LOST_ANSWERS  like NFS, do each link and rename twice, and give the second result
 *     QUOTA         have no fallocate, and refuse to write the results file beyond these bytes;
 *     LATE          and, like NFS, say so only in fsync;
 *     HOLLOW        or, like a file system that copies on write, let fallocate claim nothing
 *     LOCAL_LOCKS   locks that another host's do not meet: `flock` as on GPFS, or `all`
 *     STOP_RANK     this rank stops as it saves its first batch, until SIGCONT
 *     HOST_NAMED    the name of this host
 *     MOST_ALIGNED  the largest aligned block of memory, which is how PETSc asks for it
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

enum { PAGE = 4096, PATH_SIZE = 4096 };

static bool over_quota;

static bool is_set(const char *variable, const char *value)
{
    const char *text = getenv(variable);
    return text && (!value || strcmp(text, value) == 0);
}

static bool exceeds(const char *variable, size_t bytes)
{
    const char *limit = getenv(variable);
    return limit && bytes > strtoul(limit, NULL, 10);
}

static bool ends_with(const char *path, const char *ending)
{
    return strlen(path) >= strlen(ending) && !strcmp(path + strlen(path) - strlen(ending), ending);
}

static bool is_named(int file, const char *ending)
{
    char link[64], path[PATH_SIZE] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return readlink(link, path, sizeof path - 1) > 0 && ends_with(path, ending);
}

static int refuse(int reason)
{
    errno = reason;
    return -1;
}

/* The rest of the pages is as this host last saw it: empty. */
static ssize_t write_whole_pages(int file, const void *bytes, size_t size, off_t offset)
{
    const size_t before = (size_t)offset % PAGE, wide = (before + size + PAGE - 1) / PAGE * PAGE;
    char *pages = calloc(wide, 1);
    if (!pages)
        return -1;
    memcpy(pages + before, bytes, size);
    const ssize_t put = REAL(pwrite)(file, pages, wide, offset - (off_t)before);
    free(pages);
    return put < 0 ? put : (ssize_t)size;
}

static void stop_once(int file)
{
    static bool stopped;
    const char *rank = getenv("STOP_RANK");
    char ending[32];
    snprintf(ending, sizeof ending, "-%s.journal", rank ? rank : "");
    if (!stopped && is_named(file, ending)) {
        stopped = true;
        raise(SIGSTOP);
    }
}

ssize_t pwrite(int file, const void *bytes, size_t size, off_t offset)
{
    stop_once(file);
    const int flags = REAL(fcntl)(file, F_GETFL);
    const bool results = is_named(file, ".tmp") && !is_named(file, ".ini.tmp");
    if (is_set("KEEP_OPEN", NULL) && is_named(file, ".journal"))
        REAL(flock)(file, LOCK_SH);
    const bool rows = results && (flags & O_ACCMODE) == O_WRONLY;
    if (rows && is_set("WHOLE_PAGES", NULL) && !(flags & O_DSYNC))
        return write_whole_pages(file, bytes, size, offset);
    if (rows && is_set("SPOIL_ROWS", NULL))
        return REAL(pwrite)(file, bytes, size - 1, offset) < 0 ? -1 : (ssize_t)size;
    if (results && exceeds("QUOTA", (size_t)offset + size)) {
        over_quota = true;
        return is_set("LATE", NULL) ? (ssize_t)size : refuse(EDQUOT);
    }
    return REAL(pwrite)(file, bytes, size, offset);
}

ssize_t pwrite64(int file, const void *bytes, size_t size, off64_t offset)
{
    return pwrite(file, bytes, size, offset);
}

int fsync(int file)
{
    return over_quota && is_named(file, ".tmp") ? refuse(EDQUOT) : REAL(fsync)(file);
}

int fallocate(int file, int mode, off_t offset, off_t size)
{
    if (is_set("HOLLOW", NULL))
        return 0;
    return is_set("QUOTA", NULL) ? refuse(EOPNOTSUPP) : REAL(fallocate)(file, mode, offset, size);
}

int unlink(const char *path)
{
    const int file =
        is_set("KEEP_OPEN", NULL) && ends_with(path, ".journal") ? open(path, O_RDONLY) : -1;
    const bool in_use = file >= 0 && REAL(flock)(file, LOCK_EX | LOCK_NB) != 0;
    if (file >= 0)
        close(file);
    char hidden[PATH_SIZE];
    snprintf(hidden, sizeof hidden, "%s.nfs", path);
    return in_use ? rename(path, hidden) : REAL(unlink)(path);
}

int link(const char *from, const char *to)
{
    const int first = REAL(link)(from, to);
    return is_set("LOST_ANSWERS", NULL) ? REAL(link)(from, to) : first;
}

int rename(const char *from, const char *to)
{
    const int first = REAL(rename)(from, to);
    return is_set("LOST_ANSWERS", NULL) ? REAL(rename)(from, to) : first;
}

int flock(int file, int operation)
{
    return is_set("LOCAL_LOCKS", NULL) ? 0 : REAL(flock)(file, operation);
}

int fcntl(int file, int command, ...)
{
    va_list rest;
    va_start(rest, command);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    if (is_set("LOCAL_LOCKS", "all") && (command == F_OFD_SETLK || command == F_SETLK))
        return 0;
    return REAL(fcntl)(file, command, argument);
}

int gethostname(char *name, size_t size)
{
    const char *host = getenv("HOST_NAMED");
    if (!host)
        return REAL(gethostname)(name, size);
    snprintf(name, size, "%s", host);
    return 0;
}

void *memalign(size_t alignment, size_t size)
{
    if (!exceeds("MOST_ALIGNED", size))
        return REAL(memalign)(alignment, size);
    errno = ENOMEM;
    return NULL;
}

int posix_memalign(void **block, size_t alignment, size_t size)
{
    return exceeds("MOST_ALIGNED", size) ? (errno = ENOMEM)
                                         : REAL(posix_memalign)(block, alignment, size);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
