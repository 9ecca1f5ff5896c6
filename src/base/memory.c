#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>

enum { ALIGNMENT = 64 };

struct dmc_block {
    struct dmc_block *previous;
};

void *dmc_arena_alloc(dmc_arena *arena, size_t count, size_t size)
{
    const size_t overhead = sizeof(struct dmc_block) + ALIGNMENT;
    struct dmc_block *block = NULL;
    if (size == 0 || count <= (SIZE_MAX - overhead) / size)
        block = calloc(1, overhead + count * size);
    if (!block) {
        arena->exhausted = true;
        return NULL;
    }
    block->previous = arena->last;
    arena->last = block;
    char *data = (char *)(block + 1);
    return data + (ALIGNMENT - (uintptr_t)data % ALIGNMENT);
}

void dmc_arena_free(dmc_arena *arena)
{
    while (arena->last) {
        struct dmc_block *previous = arena->last->previous;
        free(arena->last);
        arena->last = previous;
    }
    arena->exhausted = false;
}
