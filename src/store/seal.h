/* The seal of a results file: checksums of all its bytes, in a table behind the end of its HDF5
 * data. HDF5 has none for values or texts, and may crash on a damaged text. It ignores the table,
 * and cuts it off when a program changes the file. A file without one is taken as it is.
 *
 * It is a table of dmc_extent, then their number as an int64, and the 8 characters DRILLMCS. The
 * kind is 1 for rows of /histories, 0 for all the rest, and 2 for a heap of texts within that. */
#ifndef DMC_STORE_SEAL_H
#define DMC_STORE_SEAL_H

#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

enum { DMC_EXTENT_PLAIN, DMC_EXTENT_ROWS, DMC_EXTENT_TEXTS };

typedef struct dmc_extent {
    int64_t offset, size;
    uint32_t checksum, kind;
} dmc_extent;

/* A list that grows. It starts as {0}; free `all`. */
typedef struct dmc_extents {
    dmc_extent *all;
    int64_t count, room;
} dmc_extents;

/* These two return false and set errno on failure. */
bool dmc_extents_add(dmc_extents *extents, dmc_extent extent);

/* Local. `extents` are those of the rows, as their writers had them. It adds all the rest of the
 * file, and writes the table. */
bool dmc_seal_write(int file, dmc_extents *extents);

/* Collective; the ranks share the reading, which goes to the disk and not to their caches. Whether
 * the file differs from its seal. One without a seal does not. */
bool dmc_seal_broken(MPI_Comm comm, const char *path);

/* Local. The same for the texts alone, which is quick. */
bool dmc_seal_texts_broken(const char *path);

#endif
