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

int dmc_output_flagged(const dmc_output *table, int count, unsigned flag)
{
    for (int i = 0; i < count; i++)
        if (table[i].flags & flag)
            return i;
    return -1;
}
