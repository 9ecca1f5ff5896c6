/* A case beside the one that stored work was computed from. The stored one is read as it was
 * transcribed and is not resolved again, since the files that it names may be gone. */
#ifndef DMC_CASE_DIFFERENCES_H
#define DMC_CASE_DIFFERENCES_H

#include "case/case.h"

typedef struct dmc_stored_case {
    const char *text;
    const char *defaults; /* as in dmc_case; NULL for format 1, which did not note them */
} dmc_stored_case;

/* What a comparison looks at, beside the keys that alter a realization. */
enum {
    DMC_COMPARE_MAP_GRID = 1, /* the keys that are DMC_KEY_GRID */
    DMC_COMPARE_SEARCH = 4,   /* those that are DMC_KEY_SEARCH */
    DMC_COMPARE_JUDGING = 8,  /* for former defaults alone: those by which a map was judged */
    DMC_COMPARE_ANALYSIS = 2  /* those that are DMC_KEY_ANALYSIS */
};

/* Counts the keys that differ, and lists them in `list`, which is cut at `size`, as "bit.friction
 * (0.4, now 0.3), ...". A key that the stored case lacks has the value that was used before there
 * was such a key. A table counts by its checksum, not its path. */
int dmc_case_differences(const char *stored, const dmc_case *now, unsigned compare, char *list,
                         size_t size);

/* The defaults that have changed since the case was stored, at their stored values, as
 * dmc_case_amend takes them. Empty if there are none. */
const char *dmc_case_former_defaults(dmc_stored_case stored, const dmc_case *now, unsigned compare,
                                     dmc_arena *arena);

/* Of the keys that were given and alter a realization, so that a later release finds the same. */
uint32_t dmc_case_checksum(const dmc_case *loaded);

#endif
