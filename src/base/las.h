/* The table in a Log ASCII Standard file, version 2 or 3. */
#ifndef DMC_BASE_LAS_H
#define DMC_BASE_LAS_H

#include "base/memory.h"

bool dmc_is_las(const char *text);

/* The log, or for a `survey` any inclinometry section, as a plain table with a header. Each row
 * stays on its line, for messages. Sets `*null` to the number that marks a missing value, if the
 * file has one. */
const char *dmc_las_table(dmc_arena *arena, const char *text, bool survey, double *null);

#endif
