/* The rock along the hole. */
#ifndef DMC_WELL_ROCK_H
#define DMC_WELL_ROCK_H

#include "case/keys.h"
#include "well/input.h"

/* A stage of loading: reads [formation.NAME], and sorts them by depth. */
dmc_status dmc_read_formations(dmc_loader *loader);

/* A later one: notes whether the rock is rough anywhere, and warns of a field that the model cannot
 * follow. */
void dmc_review_rock(dmc_loader *loader);

/* NULL above the first. */
const dmc_formation *dmc_formation_at(const dmc_input *input, double depth);

/* The keys of [bit] as they are at that measured depth. */
dmc_bit dmc_bit_at(const dmc_input *input, double depth);

#endif
