#include "case/outputs.h"

#include <string.h>

const char *const dmc_ending_names[DMC_ENDINGS] = {
    "finished", "diverged", "not_converged", "no_equilibrium", "impossible_draw", "not_run",
};

int dmc_output_find(const dmc_output *table, int count, const char *name)
{
    for (int i = 0; i < count; i++)
        if (strcmp(name, table[i].name) == 0)
            return i;
    return -1;
}

int dmc_scalar_find(const dmc_outputs *outputs, const char *name)
{
    return dmc_output_find(outputs->scalars, outputs->scalar_count + outputs->spot_count, name);
}

void dmc_outputs_drop(dmc_outputs *outputs, unsigned flag)
{
    const int count = outputs->scalar_count + outputs->spot_count;
    for (int from = 0, to = 0; from < count; from++) {
        const dmc_output row = outputs->scalars[from];
        outputs->scalars[to] = row;
        outputs->slots[to] = outputs->slots[from];
        to += !(row.flags & flag);
        *(row.flags & DMC_SPOT ? &outputs->spot_count : &outputs->scalar_count) -=
            !!(row.flags & flag);
    }
}

int dmc_output_flagged(const dmc_output *table, int count, unsigned flag)
{
    for (int i = 0; i < count; i++)
        if (table[i].flags & flag)
            return i;
    return -1;
}
