#ifndef DMC_TESTS_SAME_INPUT_H
#define DMC_TESTS_SAME_INPUT_H

#include "case/case.h"
#include "well/input.h"

/* Bit for bit, but for the tables and texts, which each case owns. Its recorded text has those. */
static inline bool same_input(const dmc_case *first, const dmc_case *second)
{
    static char inputs[2][sizeof(dmc_input)];
    for (int i = 0; i < 2; i++) {
        memcpy(inputs[i], (i ? second : first)->input, sizeof inputs[i]);
        memset(inputs[i] + offsetof(dmc_input, parts), 0, sizeof(void *));
        memset(inputs[i] + offsetof(dmc_input, holes), 0, sizeof(void *));
        memset(inputs[i] + offsetof(dmc_input, formations), 0, sizeof(void *));
        DMC_EACH_KEY (key, first->schema) {
            if (key->type == &dmc_table_file_type && !(key->flags & DMC_KEY_OF_CASE))
                memset(inputs[i] + key->offset, 0, sizeof(dmc_table_file));
            if (key->type == &dmc_text_type && !(key->flags & DMC_KEY_OF_CASE))
                memset(inputs[i] + key->offset, 0, sizeof(const char *));
        }
    }
    const dmc_input *a = first->input, *b = second->input;
    return memcmp(inputs[0], inputs[1], sizeof *inputs) == 0 &&
           memcmp((const char *)a->parts, (const char *)b->parts,
                  a->part_count * sizeof *a->parts) == 0 &&
           memcmp((const char *)a->holes, (const char *)b->holes,
                  a->hole_count * sizeof *a->holes) == 0 &&
           memcmp((const char *)a->formations, (const char *)b->formations,
                  a->formation_count * sizeof *a->formations) == 0;
}

#endif
