/* libFuzzer target for quantities. What is accepted must be finite, and be written exactly. */
#include "base/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const char *data, size_t size)
{
    static const dmc_measure measures[] = {
        {"share", "1", "%", NULL},
        {"length", "m", "mm", "in ft"},
        {"spin", "rad s-1", "rpm", NULL},
        {"damping", "N s m-4", "N.s/m4", NULL},
    };
    char *text = strndup(data, size);
    for (int i = 0; i < 3 * DMC_COUNT(measures); i++) {
        const dmc_measure *measure = &measures[i / 3];
        const dmc_notation notation = {.mark = ".,"[i % 3]};
        dmc_quantity read, again;
        dmc_error error;
        if (dmc_quantity_read(text, measure, notation, &read, &error) != DMC_OK)
            continue;
        const dmc_label label = dmc_quantity_exact(read.value, measure);
        if (!isfinite(read.value) ||
            dmc_quantity_read(label.text, measure, (dmc_notation){0}, &again, &error) != DMC_OK ||
            again.value != read.value)
            abort();
        dmc_quantity_suggest(read.value, measure, 0, 1);
    }
    free(text);
    return 0;
}
