/* How the steel of a draw differs from that of the reduced model, and what can be made of that. */
#ifndef DMC_MODELS_BEAM_ROM_MATERIAL_H
#define DMC_MODELS_BEAM_ROM_MATERIAL_H

#include "base/memory.h"
#include "models/beam/rom/rom.h"

/* Each number is a ratio to the model's, and exactly 1 for its own input. */
typedef struct dmc_material {
    double modulus;  /* of the stiffest part */
    double lightest; /* the least of any mass */
    double mass[2];  /* of the whole string, along its axis and about it */
    bool fits;       /* the model's mode shapes serve */
} dmc_material;

dmc_material dmc_material_of(const dmc_rom *model, const dmc_input *input);

/* Gives the parts of a beam alone the string's modulus and density, where they have none of their
 * own. `nominal` is the case's input. The new list lies in the arena. */
dmc_status dmc_material_spread(const dmc_input *nominal, dmc_input *input, dmc_arena *arena,
                               dmc_error *error);

#endif
