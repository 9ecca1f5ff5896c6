/* What a part can bear. */
#ifndef DMC_WELL_RATINGS_H
#define DMC_WELL_RATINGS_H

#include "case/loader.h"
#include "well/input.h"

/* Of a grade or a class, which is kept as it was written. */
extern const dmc_key_type dmc_word_type;

/* Makes sense of a part's grade and class, and warns of one that it does not know. */
void dmc_read_ratings(dmc_loader *loader, dmc_part *part);

/* Its own yield strength, or that of its grade; 0 if it has neither. */
static inline double dmc_part_yield(const dmc_part *part)
{
    return part->yield_strength > 0 ? part->yield_strength : part->yield_of_grade;
}

/* That, or else the string's. */
static inline double dmc_part_strength(const dmc_input *input, const dmc_part *part)
{
    return dmc_part_yield(part) > 0 ? dmc_part_yield(part) : input->string.tensile_strength;
}

/* The weakest part's. */
double dmc_string_strength(const dmc_input *input);

/* The endurance limit in bending, Pa, is limit[0] - limit[1] x the mean tensile stress. It is
 * infinite for a part whose fatigue is not judged: one that is not drill pipe or heavy weight of
 * steel. */
void dmc_part_endurance(const dmc_input *input, const dmc_part *part, double limit[2]);

#endif
