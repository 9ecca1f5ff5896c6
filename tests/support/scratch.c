#include "support/scratch.h"

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char scratch[PATH_MAX];
static int home;

int enter_scratch(void **state)
{
    (void)state;
    const char *parent = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/drillmc-test-XXXXXX", parent ? parent : "/tmp");
    home = open(".", O_RDONLY | O_DIRECTORY);
    return home >= 0 && mkdtemp(scratch) ? chdir(scratch) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *where)
{
    (void)status, (void)type, (void)where;
    return remove(path);
}

int leave_scratch(void **state)
{
    (void)state;
    if (fchdir(home) != 0 || close(home) != 0)
        return -1;
    return nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

int count_entries(const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return -1;
    int count = -2; /* . and .. */
    while (readdir(listing))
        count++;
    closedir(listing);
    return count;
}
