/* The keys that only the beam knows. */
#ifndef DMC_MODELS_BEAM_KEYS_H
#define DMC_MODELS_BEAM_KEYS_H

#include "well/keys.h"

extern const dmc_key dmc_beam_keys[];

enum { DMC_TEST_ACCELERATION, DMC_TEST_DISPLACEMENT }; /* time.iteration_test */

/* Replaces `auto` wherever that needs no modes. It comes before the distributions, whose means
 * these values are. */
dmc_status dmc_beam_choose_defaults(dmc_loader *loader);

/* What follows from a beam's keys and must hold between them, for its schema. Each comes after the
 * well's. */
dmc_status dmc_beam_settle(dmc_loader *loader);
dmc_status dmc_beam_complete(dmc_input *input, dmc_error *error);

/* Gives each part its nominal material, and the top one its length. */
dmc_status dmc_beam_fix_parts(dmc_input *input, dmc_arena *arena, dmc_error *error);

#endif
