/* A results file as saved work. Under /saved it holds each campaign's packets, less the histories,
 * which are under /histories: a finished study is one file, and can be extended from it alone. */
#ifndef DMC_STORE_EARLIER_H
#define DMC_STORE_EARLIER_H

#include "base/memory.h"
#include "store/journal.h"
#include "store/store.h"

/* The packets of a campaign, column by column. */
typedef struct dmc_columns {
    int64_t count;
    const int *endings;
    const uint32_t *checksums;
    const dmc_output *labels;
    const double *const *scalars; /* [scalars][count] */
} dmc_columns;

/* Writes /saved/NAME, with the provenance as its attribute `maker`. */
void dmc_earlier_write(dmc_store *store, const dmc_journals *set, const char *provenance,
                       const dmc_columns *columns);

/* Reading is local. NULL if the file cannot be opened as HDF5, or if its texts are damaged; the
 * calls below accept that. */
typedef struct dmc_earlier dmc_earlier;
dmc_earlier *dmc_earlier_open(const char *path);
void dmc_earlier_close(dmc_earlier *earlier);

/* Attributes: NULL or -1 if absent. The text is in `arena`. */
const char *dmc_earlier_text(dmc_earlier *earlier, const char *object, const char *name,
                             dmc_arena *arena);
int64_t dmc_earlier_integer(dmc_earlier *earlier, const char *object, const char *name);

/* Chooses the campaign to read, once, and returns its number of items: 0 if it is not there, or
 * lacks histories that it needs. `*stored` gets the layout of its packets, and must outlive the
 * reading. */
int64_t dmc_earlier_select(dmc_earlier *earlier, const dmc_journals *set, dmc_layout *stored);

/* Reads a packet with its histories; false if it is damaged. It may be DMC_NOT_RUN. */
bool dmc_earlier_read(dmc_earlier *earlier, int64_t item, dmc_packet *packet);

#endif
