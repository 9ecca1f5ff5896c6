/* Inputs other than the nominal one: copies of it with some keys overwritten. */
#include "case/case.h"

#include <string.h>

void *dmc_case_copy_input(const dmc_case *loaded, dmc_arena *arena)
{
    void *input = dmc_arena_alloc(arena, 1, loaded->schema->input_size);
    return input ? memcpy(input, loaded->input, loaded->schema->input_size) : NULL;
}

dmc_status dmc_case_complete(const dmc_case *loaded, void *input, dmc_error *error)
{
    for (int i = 0; i < loaded->parameter_count; i++) {
        const dmc_key *key = loaded->parameters[i].key;
        const double value = *(const double *)((char *)input + key->offset);
        if (!(value >= key->range[0] && value <= key->range[1]) &&
            !(key->word && value == key->word_value))
            return dmc_fail(error, DMC_BAD_INPUT, "%s (%s) must be from %s to %s", key->name,
                            dmc_quantity_rounded(value, key->measure).text,
                            dmc_quantity_rounded(key->range[0], key->measure).text,
                            dmc_quantity_rounded(key->range[1], key->measure).text);
    }
    return loaded->schema->complete ? loaded->schema->complete(input, error) : DMC_OK;
}

double dmc_map_value(const dmc_map_settings *map, int axis, int index)
{
    const double *ends = map->axes[axis].ends;
    const int last = map->points[axis] - 1;
    return index == last ? ends[1] : ends[0] + (ends[1] - ends[0]) * index / last;
}

dmc_status dmc_case_map_point(const dmc_case *loaded, int i, int j, void *input, dmc_error *error)
{
    DMC_EACH_KEY (key, loaded->schema)
        if (key->sets && dmc_is_random(loaded, key->sets))
            return dmc_fail(
                error, DMC_BAD_INPUT,
                "a map sets %s itself, so it cannot be random; add --set random.%s=none", key->sets,
                key->sets);
    memcpy(input, loaded->input, loaded->schema->input_size);
    if (loaded->schema->begin_map)
        loaded->schema->begin_map(input);
    for (int axis = 0; axis < 2; axis++)
        *(double *)((char *)input + loaded->map.axes[axis].key->offset) =
            dmc_map_value(&loaded->map, axis, axis ? j : i);
    return dmc_case_complete(loaded, input, error);
}
