/* From the bytes of a file, however it was saved, to plain UTF-8. */
#ifndef DMC_BASE_ENCODING_H
#define DMC_BASE_ENCODING_H

#include "base/memory.h"

/* The larger holds a month of a rig's log, at 1 Hz and with some 50 columns. */
enum { DMC_SMALL_FILE_SIZE = 64 << 20, DMC_MAX_FILE_SIZE = 2000 << 20 };

typedef struct dmc_file {
    char *bytes; /* from malloc, and the caller's to free */
    size_t size;
} dmc_file;

typedef dmc_status dmc_file_reader(void *context, const char *path, dmc_file *file,
                                   dmc_error *error);

/* Reads a whole file, or a pipe that holds a small one. `context` is not used. */
dmc_file_reader dmc_file_read;

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. A byte that is not UTF-8 is
 * taken as Windows-1252. Lines of `*text` end with \n, and its only other control character is the
 * tab. A spreadsheet or XML is refused with the command that converts the file `name`. */
dmc_status dmc_decode(dmc_arena *arena, const char *name, const char *bytes, size_t size,
                      char **text, dmc_error *error);

/* The same, but the text takes the place of the bytes, so that a large file is held only once. */
dmc_status dmc_file_decode(const char *name, dmc_file *file, dmc_error *error);

/* A copy with plain spaces, quotes and brackets for the typographic ones. What stands in plain
 * double quotes is left alone, as it may name a file. */
char *dmc_plain_spacing(dmc_arena *arena, const char *text);

/* As dmc_text_name, with typographic spaces and quotes taken as plain ones. */
char *dmc_plain_name(dmc_arena *arena, const char *text);

/* Writes `text` with ASCII for the spaces, quotes, signs, fractions and superscripts of numbers and
 * units. Returns false if that takes more than `size` bytes, which is never over 3 times as many.
 */
bool dmc_plain_symbols(const char *text, char *plain, size_t size);

#endif
