/* [map]: its axes, points and constraints, and the input at each point. */
#include "case/loader.h"
#include "case/outputs.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

const char *const dmc_axial_keys[3] = {"axial_speed", "axial_force", "weight_on_bit"};

static const char within_strength[] = "max_stress <= string.tensile_strength";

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
        return dmc_refuse(loader, entry, "give two counts, axial and then rotation, as in 13 11");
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
    if (constraint->scalar == DMC_MAX_STRESS && !constraint->at_least &&
        strcmp(dmc_text_name(&loader->scratch, limit), "string.tensile_strength") == 0) {
        /* As a ratio, since the strength may be random. */
        *constraint = (dmc_constraint){.scalar = DMC_STRESS_RATIO, .limit = 1};
        dmc_text_list(written, within_strength);
        return DMC_OK;
    }
    const dmc_measure measure = dmc_scalar_measure(constraint->scalar);
    const dmc_key key = {.measure = &measure, .range = {-1e30, 1e30}};
    DMC_TRY(dmc_read_real(loader, &key, entry, limit, &constraint->limit));
    /* The tables show m/h and MPa, so a limit copied from them without its unit is far off. */
    dmc_quantity given;
    DMC_TRY(dmc_quantity_read(limit, &measure, entry->notation, &given, loader->error));
    const bool is_share = strcmp(measure.shown, "%") == 0;
    if (given.bare && dmc_scalars[constraint->scalar].shown_scale != 1 &&
        fabs(constraint->limit) > (is_share ? 1 : 0))
        dmc_loader_warn(loader, entry, "a number without a unit is SI; did you mean %s %s?", limit,
                        measure.shown);
    dmc_text_list(written, measure.name);
    dmc_text_add(written, " %s %s", constraint->at_least ? ">=" : "<=",
                 dmc_quantity_exact(constraint->limit, &measure).text);
    return DMC_OK;
}

/* Ends the first item of a list, and returns the others or NULL. A decimal comma ends none. */
static char *cut_item(char *list)
{
    char *comma = strchr(list, ',');
    while (comma && isdigit((unsigned char)comma[1]))
        comma = strchr(comma + 1, ',');
    if (comma)
        *comma++ = '\0';
    return comma;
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
        others = cut_item(item);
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

dmc_status dmc_settle_map(dmc_loader *loader)
{
    dmc_case *result = loader->result;
    dmc_map_settings *map = &result->map;
    const char *axial = dmc_text_format(&loader->scratch, "map.%s", map->axial_name);
    if (map->control != DMC_BY_SPEED && !dmc_case_given(result, axial)) {
        const double own = map->control == DMC_BY_FORCE ? result->input.drive.axial_force
                                                        : result->input.drive.weight_on_bit;
        map->axial[0] = fmin(own / 2, own);
        map->axial[1] = fmax(own / 2, own);
    }
    const dmc_entry *points = dmc_entry_find(result, "map.points");
    for (int axis = 0; axis < 2; axis++) {
        const double *ends = axis ? map->rotation : map->axial;
        const bool single = ends[0] == ends[1];
        if (single && !points)
            map->points[axis] = 1;
        if (points && single != (map->points[axis] == 1))
            return dmc_refuse(loader, points, "%s is %s", axis ? "map.rotation_speed" : axial,
                              single ? "a single value, so its count must be 1"
                                     : "a range, which needs 2 points or more");
    }
    return DMC_OK;
}

double dmc_map_value(const dmc_map_settings *map, int axis, int index)
{
    const double *ends = axis ? map->rotation : map->axial;
    const int last = map->points[axis] - 1;
    return index == last ? ends[1] : ends[0] + (ends[1] - ends[0]) * index / last;
}

dmc_status dmc_case_map_point(const dmc_case *loaded, int i, int j, dmc_input *input,
                              dmc_error *error)
{
    for (int k = 0; k < loaded->parameter_count; k++) {
        const char *name = loaded->parameters[k].name, *own = dmc_name_within(name, "drive");
        if (own && (strcmp(own, "rotation_speed") == 0 ||
                    strcmp(own, dmc_axial_keys[loaded->input.drive.control]) == 0))
            return dmc_fail(
                error, DMC_BAD_INPUT,
                "a map sets %s itself, so it cannot be random; add --set random.%s=none", name,
                name);
    }
    const int control = loaded->map.control;
    const double axial = dmc_map_value(&loaded->map, 0, i);
    *input = loaded->input;
    input->drive.control = control;
    input->drive.axial_speed = control == DMC_BY_SPEED ? axial : 0;
    input->drive.axial_force = control == DMC_BY_FORCE ? axial : 0;
    input->drive.weight_on_bit = control == DMC_BY_WEIGHT_ON_BIT ? axial : 0;
    input->drive.rotation_speed = dmc_map_value(&loaded->map, 1, j);
    return dmc_input_complete(input, error);
}
