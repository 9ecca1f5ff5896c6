/* [map]: its axes, points and constraints. */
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

static dmc_status read_constraint(dmc_loader *loader, const dmc_entry *entry, char *text,
                                  dmc_constraint *constraint, dmc_text *written)
{
    char *sign = strpbrk(text, "<>");
    if (!sign)
        return dmc_refuse(loader, entry,
                          "write each limit as SCALAR <= VALUE or SCALAR >= VALUE, "
                          "with commas between them; or write none");
    const char *limit = dmc_text_trim(sign + 1 + (sign[1] == '='));
    constraint->at_least = *sign == '>';
    *sign = '\0';
    DMC_TRY(dmc_read_scalar(loader, entry, dmc_text_trim(text), &constraint->scalar));
    const dmc_outputs *outputs = &loader->result->outputs;
    const dmc_output *scalar = &outputs->scalars[constraint->scalar];
    const char *by_key =
        dmc_text_format(&loader->scratch, "%s %c= %s", scalar->name,
                        constraint->at_least ? '>' : '<', dmc_text_name(&loader->scratch, limit));
    for (int i = 0; i < outputs->scalar_count; i++)
        if (outputs->scalars[i].limit && strcmp(outputs->scalars[i].limit, by_key) == 0) {
            /* As a ratio, since that key may be random. */
            *constraint = (dmc_constraint){.scalar = i, .limit = 1};
            dmc_text_list(written, by_key);
            return DMC_OK;
        }
    const dmc_measure measure = dmc_scalar_measure(loader->result, constraint->scalar);
    const dmc_key key = {.measure = &measure, .range = {-1e30, 1e30}};
    DMC_TRY(dmc_read_real(loader, &key, entry, limit, &constraint->limit));
    /* The tables show m/h and MPa, so a limit copied from them without its unit is far off. */
    dmc_quantity given;
    DMC_TRY(dmc_quantity_read(limit, &measure, entry->notation, &given, loader->error));
    const bool is_share = strcmp(measure.shown, "%") == 0;
    if (given.bare && scalar->shown_scale != 1 && fabs(constraint->limit) > (is_share ? 1 : 0))
        dmc_loader_warn(loader, entry, "a number without a unit is SI; did you mean %s %s?", limit,
                        measure.shown);
    dmc_text_list(written, measure.name);
    dmc_text_add(written, " %s %s", constraint->at_least ? ">=" : "<=",
                 dmc_quantity_exact(constraint->limit, &measure).text);
    return DMC_OK;
}

static dmc_status read_constraints(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                   void *value)
{
    dmc_map_settings *map = value;
    char *item = dmc_entry_plain(loader, entry);
    map->constraint_count = 0;
    map->constraint_text = key->word;
    if (dmc_is_word(key, item))
        return DMC_OK;
    DMC_TRY(dmc_check_list_end(loader, entry, entry->comment && strpbrk(entry->comment, "<>")));
    dmc_text written = {.arena = loader->arena};
    for (char *others; item; item = others) {
        others = dmc_cut_item(item);
        if (map->constraint_count == DMC_MAX_CONSTRAINTS)
            return dmc_refuse(loader, entry, "more than the limit of %d constraints",
                              DMC_MAX_CONSTRAINTS);
        DMC_TRY(read_constraint(loader, entry, item, &map->constraints[map->constraint_count++],
                                &written));
    }
    map->constraint_text = dmc_text_string(&written);
    return DMC_OK;
}

static void write_constraints(const dmc_case *loaded, const dmc_key *key, const void *value,
                              dmc_text *out)
{
    (void)key, (void)value;
    dmc_text_add(out, "%s", loaded->map.constraint_text);
}

const dmc_key_type dmc_constraints_type = {read_constraints, write_constraints};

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

dmc_status dmc_settle_map(dmc_loader *loader)
{
    DMC_EACH_KEY (key, loader->result->schema)
        if (key->sets && !dmc_key_is_replaced(loader->result, key))
            DMC_TRY(settle_axis(loader, key));
    return DMC_OK;
}
