/* Arenas: many allocations with one owner, one check for failure and one release. */
#ifndef DMC_BASE_MEMORY_H
#define DMC_BASE_MEMORY_H

#include "base/status.h"

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. */
typedef struct dmc_arena {
    struct dmc_block *last;
    bool exhausted; /* some allocation returned NULL */
} dmc_arena;

/* Zeroed memory, aligned for any vector type, that lives until dmc_arena_free. NULL on failure. */
void *dmc_arena_alloc(dmc_arena *arena, size_t count, size_t size);
#define DMC_NEW(arena, type, count) ((type *)dmc_arena_alloc(arena, (size_t)(count), sizeof(type)))

/* Fails if any allocation so far has; `purpose` completes "not enough memory for ...". */
static inline dmc_status dmc_arena_check(const dmc_arena *arena, const char *purpose,
                                         dmc_error *error)
{
    if (arena->exhausted)
        return dmc_fail(error, DMC_FAILED, "not enough memory for %s", purpose);
    return DMC_OK;
}

void dmc_arena_free(dmc_arena *arena);

#endif
