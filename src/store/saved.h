/* The folder of saved work: a manifest that says which study it is, and the journals. For the one
 * process that holds the lock of the results file. */
#ifndef DMC_STORE_SAVED_H
#define DMC_STORE_SAVED_H

#include "base/memory.h"
#include "case/differences.h"
#include "store/journal.h"

enum { DMC_KIND_SIZE = 32 };

typedef struct dmc_saved_journal {
    char name[DMC_CAMPAIGN_NAME_SIZE];
    dmc_journal_id id;
    bool has_header; /* false if that is damaged */
    dmc_journal_header header;
    struct dmc_saved_journal *next;
} dmc_saved_journal;

typedef struct dmc_saved {
    bool exists; /* there is a manifest, sound or not, or a journal */
    /* No text if the manifest is missing or damaged; then the next two are 0. */
    dmc_stored_case source;
    char kind[DMC_KIND_SIZE];
    uint32_t study;
    /* The manifest's, or else DMC_SAVED_FORMAT; or a later one that a journal has. */
    uint32_t format;
    bool forced; /* begun with --force, and it has not yet replaced the results file */
    dmc_saved_journal *journals;
} dmc_saved;

/* Looks, and changes nothing. A missing folder is empty. What `saved` points to is in `arena`. */
dmc_status dmc_saved_scan(const char *folder, dmc_arena *arena, dmc_saved *saved, dmc_error *error);

/* The checksum of the manifest that these would make. */
uint32_t dmc_saved_study(const char *kind, const dmc_case *source);

/* Creates the folder if need be, and writes or mends its manifest at one stroke. */
dmc_status dmc_saved_begin(const char *folder, const char *kind, const dmc_case *source,
                           dmc_error *error);

dmc_status dmc_saved_set_forced(const char *folder, bool forced, dmc_error *error);

/* Removes the files named above, and the folder unless someone has put others there. */
dmc_status dmc_saved_remove(const char *folder, dmc_error *error);

#endif
