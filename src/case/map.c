/* [map]: its axes and points. */
#include "case/loader.h"

#include <math.h>
#include <string.h>

static dmc_status read_axis(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                            void *value)
{
    return dmc_read_range(loader, key, entry, dmc_entry_plain(loader, entry), value);
}

static void write_axis(const dmc_case *loaded, const dmc_key *key, const void *value, dmc_text *out)
{
    (void)loaded;
    const double *ends = value;
    dmc_text_add(out, "%s .. %s", dmc_quantity_exact(ends[0], key->measure).text,
                 dmc_quantity_exact(ends[1], key->measure).text);
}

const dmc_key_type dmc_axis_type = {read_axis, write_axis};

static dmc_status read_points(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                              void *value)
{
    const char *separators = " ,xX*";
    int *points = value;
    char *rest;
    const char *first = strtok_r(dmc_entry_plain(loader, entry), separators, &rest);
    const char *second = first ? strtok_r(NULL, separators, &rest) : NULL;
    if (!second || strtok_r(NULL, separators, &rest))
        return dmc_refuse(loader, entry, "give two counts, one for each axis, as in 13 11");
    DMC_TRY(dmc_read_count(loader, key, entry, first, &points[0]));
    return dmc_read_count(loader, key, entry, second, &points[1]);
}

static void write_points(const dmc_case *loaded, const dmc_key *key, const void *value,
                         dmc_text *out)
{
    (void)loaded, (void)key;
    const int *points = value;
    dmc_text_add(out, "%d %d", points[0], points[1]);
}

const dmc_key_type dmc_points_type = {read_points, write_points};

static dmc_status settle_axis(dmc_loader *loader, const dmc_key *key)
{
    const dmc_case *result = loader->result;
    dmc_map_settings *map = &loader->result->map;
    const int index = dmc_key_value(result, key) == map->axes[1].ends;
    dmc_map_axis *axis = &map->axes[index];
    axis->key = dmc_key_find(result->schema, key->sets);
    axis->label = dmc_key_label(loader->arena, key, dmc_name_within(key->name, "map"));
    if (!key->fallback && !dmc_entry_find(result, key->name)) {
        const double own = *(const double *)dmc_key_value(result, axis->key);
        axis->ends[0] = fmin(own / 2, own);
        axis->ends[1] = fmax(own / 2, own);
    }
    const dmc_entry *points = dmc_entry_find(result, "map.points");
    const bool single = axis->ends[0] == axis->ends[1];
    if (single && !points)
        map->points[index] = 1;
    if (points && single != (map->points[index] == 1))
        return dmc_refuse(loader, points, "%s is %s", key->name,
                          single ? "a single value, so its count must be 1"
                                 : "a range, which needs 2 points or more");
    return DMC_OK;
}

double dmc_map_value(const dmc_map_settings *map, int axis, int index)
{
    const double *ends = map->axes[axis].ends;
    const int last = map->points[axis] - 1;
    return index == last ? ends[1] : ends[0] + (ends[1] - ends[0]) * index / last;
}

dmc_status dmc_settle_map(dmc_loader *loader)
{
    DMC_EACH_KEY (key, loader->result->schema)
        if (key->sets && !dmc_key_is_replaced(loader->result, key))
            DMC_TRY(settle_axis(loader, key));
    return DMC_OK;
}
