#include "store/machine.h"

#include "store/disk.h"

#include <dirent.h>
#include <libgen.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* The least limit in the file `name` of a control group and of those above it. */
static double group_limit(const char *root, char *group, const char *name)
{
    double least = INFINITY;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = '\0';
        char path[DMC_PATH_SIZE], text[32];
        FILE *file = dmc_disk_path(path, "%s%s/%s", root, group, name) ? fopen(path, "re") : NULL;
        if (!file)
            continue;
        const double limit = fgets(text, sizeof text, file) ? strtod(text, NULL) : 0;
        least = limit > 0 ? fmin(least, limit) : least; /* "max" reads as 0 */
        fclose(file);
    }
    return least;
}

double dmc_machine_memory(void)
{
    const double pages = (double)sysconf(_SC_PHYS_PAGES);
    double least = pages > 0 ? pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
    FILE *groups = fopen("/proc/self/cgroup", "re");
    if (!groups)
        return least;
    for (char line[DMC_PATH_SIZE]; fgets(line, sizeof line, groups);) {
        char *version_1 = strstr(line, ":memory:");
        if (version_1)
            least = fmin(least, group_limit("/sys/fs/cgroup/memory", version_1 + strlen(":memory:"),
                                            "memory.limit_in_bytes"));
        else if (strncmp(line, "0::", 3) == 0)
            least = fmin(least, group_limit("/sys/fs/cgroup", line + 3, "memory.max"));
    }
    fclose(groups);
    return least;
}

double dmc_machine_free_disk(const char *path)
{
    char copy[DMC_PATH_SIZE];
    struct statvfs disk;
    if (!dmc_disk_path(copy, "%s", path) || statvfs(dirname(copy), &disk) != 0 || !disk.f_blocks)
        return INFINITY;
    return (double)disk.f_bavail * (double)disk.f_frsize;
}

double dmc_machine_folder_bytes(const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return 0;
    double bytes = 0;
    struct stat status;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (fstatat(dirfd(listing), entry->d_name, &status, 0) == 0 && S_ISREG(status.st_mode))
            bytes += (double)status.st_size;
    closedir(listing);
    return bytes;
}
