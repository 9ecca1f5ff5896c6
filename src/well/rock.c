#include "well/rock.h"

#include "case/loader.h"
#include "well/keys.h"

#include <math.h>
#include <stdlib.h>

static int by_top(const void *a, const void *b)
{
    const double first = ((const dmc_formation *)a)->top, second = ((const dmc_formation *)b)->top;
    return (first > second) - (first < second);
}

/* A formation's key is as idle as that of [bit]. */
static dmc_status check_keys(dmc_loader *loader, const dmc_formation *formation)
{
    const dmc_case *result = loader->result;
    for (const dmc_key *key = dmc_formation_keys + 1; key->name; key++) {
        const dmc_entry *entry =
            dmc_entry_find(result, dmc_text_format(&loader->scratch, "formation.%s.%s",
                                                   formation->name, key->name));
        const dmc_key *of_bit =
            dmc_key_in(dmc_well_keys, dmc_text_format(&loader->scratch, "bit.%s", key->name));
        if (entry && of_bit && !dmc_is_word(key, entry->value) && dmc_key_is_idle(result, of_bit))
            dmc_loader_warn(loader, entry, "is not used, since this bit.law has no such key");
    }
    return DMC_OK;
}

dmc_status dmc_read_formations(dmc_loader *loader)
{
    DMC_TRY(dmc_group_read(loader, "formation"));
    const dmc_input *input = loader->result->input;
    qsort(dmc_group_members(&dmc_formations, input), (size_t)input->formation_count,
          sizeof(dmc_formation), by_top);
    for (dmc_formation *at = (dmc_formation *)dmc_group_members(&dmc_formations, input);
         at < input->formations + input->formation_count; at++) {
        at->above = input->bit;
        if (at > input->formations && at[-1].top == at->top)
            return dmc_refuse(
                loader,
                dmc_entry_find(loader->result,
                               dmc_text_format(&loader->scratch, "formation.%s.top", at->name)),
                "formation.%s has the same top; correct one of the two", at[-1].name);
        DMC_TRY(check_keys(loader, at));
    }
    return DMC_OK;
}

void dmc_review_rock(dmc_loader *loader)
{
    dmc_case *result = loader->result;
    const dmc_input *input = result->input;
    result->noisy = input->bit.roughness > 0;
    for (int i = 0; i < input->formation_count; i++)
        result->noisy |= input->formations[i].rock.roughness > 0;
    for (const dmc_parameter *law = result->parameters;
         law < result->parameters + result->parameter_count; law++) {
        const dmc_entry *entry =
            dmc_entry_find(result, dmc_text_format(&loader->scratch, "random.%s", law->name));
        if (entry && law->length > 0 && dmc_is_on_wall(law) && !dmc_has_rod(input))
            dmc_loader_warn(loader, entry,
                            "the motion of a beam meets only this field's mean over the string; "
                            "the steady loads follow it");
    }
}

static double *member(dmc_bit *bit, const dmc_key *key)
{
    return (double *)((char *)bit + key->offset - offsetof(dmc_formation, rock));
}

const dmc_formation *dmc_formation_at(const dmc_input *input, double depth)
{
    const dmc_formation *found = NULL;
    for (int i = 0; i < input->formation_count; i++) /* a draw may have them out of order */
        if (input->formations[i].top <= depth && (!found || input->formations[i].top >= found->top))
            found = &input->formations[i];
    return found;
}

/* What a draw makes of a key of [bit], it makes of each formation's: the same ratio, or the same
 * difference from a zero. */
dmc_bit dmc_bit_at(const dmc_input *input, double depth)
{
    dmc_bit bit = input->bit;
    const dmc_formation *formation = dmc_formation_at(input, input->junction.depth + depth);
    if (!formation)
        return bit;
    dmc_bit own = formation->rock, usual = formation->above;
    for (const dmc_key *key = dmc_formation_keys + 1; key->name; key++) {
        const double mean = *member(&own, key), base = *member(&usual, key);
        double *value = member(&bit, key);
        if (mean >= 0)
            *value = fmin(fmax(base > 0 ? mean * (*value / base) : mean + *value, key->range[0]),
                          key->range[1]);
    }
    return bit;
}
