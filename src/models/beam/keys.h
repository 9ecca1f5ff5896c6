/* The keys that only the beam knows. */
#ifndef DMC_MODELS_BEAM_KEYS_H
#define DMC_MODELS_BEAM_KEYS_H

#include "well/keys.h"

extern const dmc_key dmc_beam_keys[];

#endif
