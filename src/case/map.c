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

static dmc_status read_depths(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                              void *value)
{
    memset(value, 0, 2 * sizeof(double));
    return dmc_is_word(key, dmc_entry_plain(loader, entry)) ? DMC_OK
                                                            : read_axis(loader, key, entry, value);
}

static void write_depths(const dmc_case *loaded, const dmc_key *key, const void *value,
                         dmc_text *out)
{
    if (loaded->map.depth_count > 0)
        write_axis(loaded, key, value, out);
    else
        dmc_text_add(out, "%s", key->word);
}

const dmc_key_type dmc_depths_type = {read_depths, write_depths};

static dmc_status read_points(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                              void *value)
{
    const char *separators = " ,xX*";
    int *points = value;
    char *rest;
    const char *first = strtok_r(dmc_entry_plain(loader, entry), separators, &rest);
    const char *second = first ? strtok_r(NULL, separators, &rest) : NULL;
    const char *third = second ? strtok_r(NULL, separators, &rest) : NULL;
    if (!second || (third && strtok_r(NULL, separators, &rest)))
        return dmc_refuse(
            loader, entry,
            "give two counts, one for each axis, as in 13 11; and with map.depths a third");
    if (third) {
        dmc_key depths = *key;
        depths.range[1] = DMC_MAX_DEPTHS;
        DMC_TRY(dmc_read_count(loader, &depths, entry, third, &loader->result->map.depth_count));
    }
    DMC_TRY(dmc_read_count(loader, key, entry, first, &points[0]));
    return dmc_read_count(loader, key, entry, second, &points[1]);
}

static void write_points(const dmc_case *loaded, const dmc_key *key, const void *value,
                         dmc_text *out)
{
    (void)key;
    const int *points = value;
    dmc_text_add(out, "%d %d", points[0], points[1]);
    if (loaded->map.depth_count > 0)
        dmc_text_add(out, " %d", loaded->map.depth_count);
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

static double value_among(const double ends[2], int count, int index)
{
    return index == count - 1 ? ends[1] : ends[0] + (ends[1] - ends[0]) * index / (count - 1);
}

double dmc_map_value(const dmc_map_settings *map, int axis, int index)
{
    return value_among(map->axes[axis].ends, map->points[axis], index);
}

double dmc_map_depth(const dmc_map_settings *map, int index)
{
    return value_among(map->depths, map->depth_count, index);
}

static dmc_status settle_depths(dmc_loader *loader)
{
    dmc_map_settings *map = &loader->result->map;
    const dmc_entry *points = dmc_entry_find(loader->result, "map.points"),
                    *depths = dmc_entry_find(loader->result, "map.depths");
    const bool single = map->depths[0] == map->depths[1];
    if (map->depths[1] == 0 && map->depth_count > 0 && !depths)
        return dmc_refuse(
            loader, points,
            "a third count is that of map.depths; give those as FROM .. TO, or two counts");
    if (map->depths[1] == 0 || map->depth_count == 0)
        map->depth_count = map->depths[1] == 0 ? 0 : single ? 1 : 10;
    else if (single != (map->depth_count == 1))
        return dmc_refuse(loader, points, "map.depths is %s",
                          single ? "a single value, so its count must be 1"
                                 : "a range, which needs 2 points or more");
    return DMC_OK;
}

dmc_status dmc_settle_map(dmc_loader *loader)
{
    DMC_EACH_KEY (key, loader->result->schema)
        if (key->sets && !dmc_key_is_replaced(loader->result, key))
            DMC_TRY(settle_axis(loader, key));
    return settle_depths(loader);
}
