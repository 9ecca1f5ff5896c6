/* The keys that describe a well, and what the tables of the models' own keys share with them. */
#ifndef DMC_WELL_KEYS_H
#define DMC_WELL_KEYS_H

#include "case/case.h"
#include "well/input.h"
#include "well/measures.h"

extern const dmc_key dmc_well_keys[], dmc_part_keys[], dmc_hole_keys[], dmc_formation_keys[];
extern const dmc_case_section dmc_well_sections[];
extern const dmc_group dmc_parts, dmc_holes, dmc_formations;

/* The key shapes the beam's mesh or modal basis, which all realizations share. */
extern const dmc_condition dmc_in_basis;
/* Scopes: the key is the rod's; the beam's; or the beam's, and would change nothing that a rod
 * computes. */
extern const dmc_condition dmc_of_rod, dmc_of_beam, dmc_of_bending;

/* The schema's `owner`. */
const char *dmc_key_owner(const dmc_key *key);

static inline dmc_input *dmc_input_of(const dmc_case *loaded)
{
    return loaded->input;
}

/* Whether the string has a rod, or is a beam alone. */
bool dmc_case_has_rod(const dmc_case *loaded);
bool dmc_case_is_beam(const dmc_case *loaded);

#endif
