#include "store/seal.h"

#include "base/checksum.h"
#include "parallel/collective.h"
#include "store/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAGIC "DRILLMCS"
#define HEAP_MAGIC "GCOL\1\0\0" /* begins a heap of texts in HDF5; its size follows */

enum { PIECE = 4 << 20, ROUND = 64 }; /* bytes read at a time; extents between two agreements */

typedef struct footer {
    int64_t count;
    char magic[8];
} footer;

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

bool dmc_extents_add(dmc_extents *extents, dmc_extent extent)
{
    if (extents->count == extents->room) {
        const int64_t room = 2 * extents->room + 64;
        dmc_extent *all = realloc(extents->all, (size_t)room * sizeof *all);
        if (!all)
            return false;
        *extents = (dmc_extents){all, extents->count, room};
    }
    extents->all[extents->count++] = extent;
    return true;
}

/* Leaves the last piece in `buffer`. */
static bool read_checksum(int file, dmc_extent *extent, char *buffer)
{
    extent->checksum = 0;
    for (int64_t done = 0; done < extent->size; done += PIECE) {
        const size_t size = (size_t)least(PIECE, extent->size - done);
        if (!dmc_disk_read(file, extent->offset + done, size, buffer))
            return false;
        extent->checksum = dmc_checksum(extent->checksum, buffer, size);
    }
    return true;
}

/* Adds a piece of the file, and once more each heap of texts that begins in it. */
static bool add_piece(int file, dmc_extent piece, int64_t end, char *buffer, dmc_extents *extents)
{
    bool added = read_checksum(file, &piece, buffer) && dmc_extents_add(extents, piece);
    const int64_t first_heap = extents->count;
    const char *last = buffer + piece.size - sizeof(int64_t);
    for (const char *at = buffer; added && at < last; at++) {
        if (!(at = memmem(at, (size_t)(last - at), HEAP_MAGIC, sizeof HEAP_MAGIC)))
            break;
        dmc_extent heap = {piece.offset + (at - buffer), .kind = DMC_EXTENT_TEXTS};
        memcpy(&heap.size, at + sizeof HEAP_MAGIC, sizeof heap.size);
        if (heap.size > 0 && heap.size <= end - heap.offset)
            added = dmc_extents_add(extents, heap);
    }
    for (int64_t i = first_heap; added && i < extents->count; i++)
        added = read_checksum(file, &extents->all[i], buffer);
    return added;
}

static int by_offset(const void *a, const void *b)
{
    const int64_t first = ((const dmc_extent *)a)->offset, second = ((const dmc_extent *)b)->offset;
    return (first > second) - (first < second);
}

static bool add_gaps(int file, int64_t end, char *buffer, dmc_extents *extents)
{
    const int64_t rows = extents->count;
    if (rows > 0)
        qsort(extents->all, (size_t)rows, sizeof *extents->all, by_offset);
    for (int64_t i = 0, at = 0; i <= rows; i++) {
        const dmc_extent next = i < rows ? extents->all[i] : (dmc_extent){.offset = end};
        for (; at < next.offset; at += PIECE) {
            const dmc_extent piece = {at, least(PIECE, next.offset - at), .kind = DMC_EXTENT_PLAIN};
            if (!add_piece(file, piece, next.offset, buffer, extents))
                return false;
        }
        at = next.offset + next.size;
    }
    return true;
}

bool dmc_seal_write(int file, dmc_extents *extents)
{
    struct stat status;
    char *buffer = malloc(PIECE);
    const bool listed =
        buffer && fstat(file, &status) == 0 && add_gaps(file, status.st_size, buffer, extents);
    free(buffer);
    const size_t table = (size_t)extents->count * sizeof *extents->all;
    footer end = {.count = extents->count};
    memcpy(end.magic, MAGIC, sizeof end.magic);
    return listed && dmc_disk_write(file, status.st_size, table, extents->all) &&
           dmc_disk_write(file, status.st_size + (int64_t)table, sizeof end, &end) &&
           fsync(file) == 0;
}

typedef struct reader {
    int file;
    int64_t table, count; /* where the table begins, and its extents: none without a seal */
    char *buffer;
    bool broken;
} reader;

static reader open_seal(const char *path)
{
    int64_t size = 0;
    reader self = {.file = dmc_disk_open(path, &size), .buffer = malloc(PIECE)};
    footer end;
    size -= (int64_t)sizeof end;
    self.broken = self.file < 0 || !self.buffer;
    if (self.broken || size < 0 || !dmc_disk_read(self.file, size, sizeof end, &end) ||
        memcmp(end.magic, MAGIC, sizeof end.magic) != 0)
        return self;
    self.broken = end.count < 1 || end.count > size / (int64_t)sizeof(dmc_extent);
    self.count = self.broken ? 0 : end.count;
    self.table = size - self.count * (int64_t)sizeof(dmc_extent);
    return self;
}

static void close_seal(const reader *self)
{
    if (self->file >= 0)
        close(self->file);
    free(self->buffer);
}

static bool holds(const reader *self, dmc_extent extent)
{
    if (extent.offset < 0 || extent.size <= 0 || extent.size > self->table - extent.offset)
        return false;
    /* Only whole pages leave the cache, and those at the ends are the likeliest to be wrong. */
    const int64_t page = sysconf(_SC_PAGESIZE);
    posix_fadvise(self->file, extent.offset / page * page, extent.size + 2 * page,
                  POSIX_FADV_DONTNEED);
    const uint32_t sealed = extent.checksum;
    return read_checksum(self->file, &extent, self->buffer) && extent.checksum == sealed;
}

/* Up to ROUND extents, from `first` to before `end`. */
static void check(reader *self, int64_t first, int64_t end, bool texts_only)
{
    dmc_extent extents[ROUND];
    const int64_t count = least(ROUND, end - first);
    if (count <= 0)
        return;
    self->broken |= !dmc_disk_read(self->file, self->table + first * (int64_t)sizeof *extents,
                                   (size_t)count * sizeof *extents, extents);
    for (int i = 0; i < count && !self->broken; i++)
        if (!texts_only || extents[i].kind == DMC_EXTENT_TEXTS)
            self->broken = !holds(self, extents[i]);
}

bool dmc_seal_broken(MPI_Comm comm, const char *path)
{
    reader self = open_seal(path);
    const int rank = dmc_rank(comm), ranks = dmc_ranks(comm);
    const int64_t end = self.count * (rank + 1) / ranks;
    /* A host that sees no seal where the others see one has not checked its share. */
    self.broken |= dmc_any(comm, self.count > 0) && self.count == 0;
    for (int64_t at = self.count * rank / ranks; dmc_any(comm, at < end); at += ROUND)
        check(&self, at, end, false);
    close_seal(&self);
    return dmc_any(comm, self.broken);
}

bool dmc_seal_texts_broken(const char *path)
{
    reader self = open_seal(path);
    self.broken = false; /* without a usable table, nothing is known against the texts */
    for (int64_t at = 0; at < self.count; at += ROUND)
        check(&self, at, self.count, true);
    close_seal(&self);
    return self.broken;
}
