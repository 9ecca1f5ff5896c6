/* POSIX file operations with their short transfers, interruptions and races handled. Each returns
 * false and sets errno on failure. */
#ifndef DMC_STORE_DISK_H
#define DMC_STORE_DISK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DMC_PATH_SIZE = 4096 };

/* Formats a path into DMC_PATH_SIZE bytes. */
bool dmc_disk_path(char *path, const char *format, ...) __attribute__((format(printf, 2, 3)));

bool dmc_disk_exists(const char *path);

/* A file that ends too soon is ENODATA. */
bool dmc_disk_read(int file, int64_t offset, size_t size, void *bytes);
bool dmc_disk_write(int file, int64_t offset, size_t size, const void *bytes);

/* Opens a regular file for reading, without ever blocking on a pipe of that name; else -1. */
int dmc_disk_open(const char *path, int64_t *size);

/* Makes the folder entry of `path` survive a power cut, where the file system can. */
void dmc_disk_sync_name(const char *path);

/* Renames at one stroke. Without `replace`, an existing target is EEXIST. */
bool dmc_disk_rename(const char *from, const char *to, bool replace);

/* Removes, as far as it can, the file `path` and those beside it whose names begin with its. */
void dmc_disk_remove_prefixed(const char *path);

/* Write two texts as a file, on disk. The second does so at one stroke, by way of PATH.tmp. */
bool dmc_disk_create(const char *path, const char *head, const char *body);
bool dmc_disk_replace(const char *path, const char *head, const char *body);

#endif
