/* The survey in a Log ASCII Standard file, version 2 or 3. */
#ifndef DMC_WELL_LAS_H
#define DMC_WELL_LAS_H

#include "base/memory.h"

bool dmc_is_las(const char *text);

/* The inclinometry section, or else the log, as a plain table with a header. Each row stays on its
 * line, for messages. Sets `*null` to the number that marks a missing value, if the file has one.
 */
const char *dmc_las_table(dmc_arena *arena, const char *text, double *null);

#endif
