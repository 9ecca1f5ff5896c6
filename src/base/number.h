/* Numbers as people write them: 1e10, 1d10, 2*10^5, 6/7, 6 1/8, 0,25, 1 000 000, 1,234.5. */
#ifndef DMC_BASE_NUMBER_H
#define DMC_BASE_NUMBER_H

#include "base/status.h"

#include <stdbool.h>

/* Reads the number at the start of `text`, which is ASCII, and points `rest` past it. `mark` is the
 * decimal mark, or 0 if it is not known: 1,234 is then refused, and 1.234 is a little over 1.
 * The extra bits of the value let a unit be applied with one rounding, and hold any 64-bit seed. */
dmc_status dmc_number_read(const char *text, char mark, long double *value, const char **rest,
                           dmc_error *error);

/* The same value, many times faster, if all of `text` is a number such as -12.5. */
bool dmc_number_is_plain(const char *text, char mark, long double *value);

/* The decimal mark that the number at the start of `text` proves to be in use, or 0. */
char dmc_number_mark(const char *text);

/* Whether it is such as 1,234 or 1.234, which mean different things in different countries. */
bool dmc_number_is_ambiguous(const char *text);

#endif
