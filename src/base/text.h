/* Text as people save and type it, brought to one form; and text that grows. */
#ifndef DMC_BASE_TEXT_H
#define DMC_BASE_TEXT_H

#include "base/memory.h"

enum { DMC_MAX_FILE_SIZE = 64 << 20 };

typedef struct dmc_file {
    char *bytes; /* from malloc, and the caller's to free */
    size_t size;
} dmc_file;

typedef dmc_status dmc_file_reader(void *context, const char *path, dmc_file *file,
                                   dmc_error *error);

/* Reads a whole file or pipe of up to DMC_MAX_FILE_SIZE bytes. `context` is not used. */
dmc_file_reader dmc_file_read;

#endif
