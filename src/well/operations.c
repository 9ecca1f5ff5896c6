#include "well/operations.h"

#include <string.h>

#define ROW(id, ...) [DMC_##id] = {__VA_ARGS__},
const dmc_operation_kind dmc_operations[DMC_OPERATIONS] = {DMC_EACH_OPERATION(ROW)};

int dmc_operation_titled(const char *word)
{
    int kind = DMC_OPERATIONS - 1;
    while (kind > DMC_OWN_OPERATION && strcmp(word, dmc_operations[kind].name) != 0 &&
           !dmc_text_is_among(word, dmc_operations[kind].titles))
        kind--;
    return kind;
}

bool dmc_operation_uses(int kind, const char *key)
{
    const dmc_operation_kind *does = &dmc_operations[kind];
    return strcmp(key, "drag.speed") == 0             ? does->trips != 0
           : strcmp(key, "drive.rotation_speed") == 0 ? does->turns || does->drills
           : dmc_text_is_among(key, "drive.weight_on_bit mud.flow_rate") ? does->drills
                                                                         : true;
}
