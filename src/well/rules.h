/* What must hold between the keys of one input, be it nominal or drawn. Messages name keys. */
#ifndef DMC_WELL_RULES_H
#define DMC_WELL_RULES_H

#include "well/input.h"

/* "well.diameter (190 mm)", which names a key and its value in a message. */
typedef struct dmc_mention {
    char text[200];
} dmc_mention;

/* Of one of dmc_well_keys. */
dmc_mention dmc_mention_of(const dmc_input *input, const char *name);
dmc_status dmc_refuse_order(dmc_mention smaller, dmc_mention larger, dmc_error *error);

/* Gives a uniform string's one part its size, or the string its size from the parts. `parts` are
 * the input's, to change. */
void dmc_string_measure(dmc_input *input, dmc_part *parts);

#define DMC_SURVEY_LAG 100.0 /* m; the last station may be taken that far behind the bit */

/* Does that. Then refuses a well that cannot exist, as a hole narrower than the string; or an
 * operation that cannot be carried out in it. */
dmc_status dmc_input_complete(dmc_input *input, dmc_arena *arena, dmc_error *error);

/* What must hold between the keys that no draw changes. */
dmc_status dmc_check_settings(const dmc_input *input, dmc_error *error);

#endif
