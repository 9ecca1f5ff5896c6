#include "well/part_columns.h"

#include "base/text.h"
#include "well/measures.h"

#include <string.h>

static const dmc_measure number = {"number", "1", "", NULL};

/* In the order of dmc_part_column. Of the titles, the first that the table has counts. */
static const struct kind {
    const dmc_measure *measure;
    const char *titles[16];
} kinds[DMC_PART_COLUMNS] = {
    {&dmc_length,
     {"length", "len", "section_length", "item_length", "component_length", "total_length"}},
    {&dmc_length,
     {"outer_diameter", "od", "o.d", "outside_diameter", "outer_dia", "outside_dia", "body_od",
      "tube_od", "pipe_od", "nominal_od"}},
    {&dmc_length,
     {"inner_diameter", "id", "i.d", "inside_diameter", "inner_dia", "inside_dia", "body_id",
      "tube_id", "pipe_id", "bore", "min_id"}},
    {&dmc_mass_density, {"density"}},
    {&dmc_modulus, {"youngs_modulus"}},
    {&number, {"poisson_ratio", "poissons_ratio"}},
    {&dmc_length,
     {"blade_diameter", "blade_od", "stabilizer_od", "stab_od", "gauge", "gauge_od", "gage"}},
    {&dmc_length,
     {"joint_diameter", "joint_od", "tool_joint_od", "tooljoint_od", "tj_od", "connection_od",
      "conn_od"}},
    {&dmc_length, {"joint_spacing"}},
    {&dmc_linear_mass,
     {"adjusted_weight", "adj_weight", "actual_weight", "approximate_weight", "approx_weight",
      "weight_per*", "mass_per*", "linear_weight", "unit_weight", "weight", "wt", "mass",
      "nominal_weight", "nom_weight"}},
    {&number,
     {"name", "description", "component", "part", "item_description", "desc", "specification",
      "element_specification", "element", "tool", "type", "item"}},
    {&number,
     {"joints", "jts", "no_of_joints", "no_of_jts", "no_joints", "no_jts", "number_of_joints",
      "of_joints", "joint_count", "quantity", "qty", "count"}},
    {&dmc_length,
     {"joint_length", "length_per_joint", "length_each", "unit_length", "average_joint_length",
      "avg_joint_length", "avg_length"}},
    {&dmc_length,
     {"cumulative_length", "cum_length", "cum_len", "cumulative", "cum", "accumulated_length",
      "acc_length", "total_length", "total"}},
    {&dmc_length, {"max_od", "maximum_od"}},
};

const char *dmc_part_column_name(dmc_part_column column)
{
    return column == DMC_PART_WEIGHT ? "weight" : kinds[column].titles[0];
}

const dmc_measure *dmc_part_column_measure(dmc_part_column column)
{
    return kinds[column].measure;
}

dmc_part_titles dmc_part_column_titles(void)
{
    dmc_part_titles titles = {{NULL}};
    const char **next = titles.all;
    for (int i = 0; i < DMC_PART_COLUMNS; i++)
        for (const char *const *title = kinds[i].titles; *title; title++)
            *next++ = *title;
    return titles;
}

static bool is_taken(const int *places, int column)
{
    for (int i = 0; i < DMC_PART_COLUMNS; i++)
        if (places[i] == column)
            return true;
    return false;
}

static bool has_unit(const dmc_csv *table, int column, const dmc_measure *measure)
{
    return dmc_unit_scale(dmc_csv_notation(table, column, measure).unit, measure->si) > 0;
}

/* Of two columns with one title, that with a fitting unit is meant: "ID (in)" beside a serial "ID",
 * or "Weight (lb/ft)" beside "Weight (lb)". */
static dmc_status find_column(const dmc_csv *table, dmc_part_column kind, int *places,
                              dmc_error *error)
{
    const dmc_measure *measure = kinds[kind].measure;
    for (const char *const *title = kinds[kind].titles; *title; title++) {
        const int first = dmc_csv_find(table, *title, 0);
        if (first < 0 || is_taken(places, first) ||
            (strcmp(*title, "item") == 0 && dmc_is_quantity(dmc_csv_cell(table->rows, first))))
            continue;
        const int second = dmc_csv_find(table, *title, first + 1);
        const bool fits = has_unit(table, first, measure);
        if (second >= 0 && kind < DMC_PART_KEYS && fits == has_unit(table, second, measure))
            return dmc_fail(error, DMC_BAD_INPUT,
                            "%s:%d: the columns \"%s\" and \"%s\" both give %s; rename one",
                            table->name, table->header_line, table->columns[first].title,
                            table->columns[second].title, dmc_part_column_name(kind));
        places[kind] = second >= 0 && !fits ? second : first;
        break;
    }
    return DMC_OK;
}

static const char *list_unused(dmc_arena *arena, const dmc_csv *table, const int *places)
{
    dmc_text unused = {.arena = arena};
    for (int i = 0; i < table->column_count; i++) {
        if (is_taken(places, i) || !*table->columns[i].title)
            continue;
        dmc_guess guess = {.typed = table->columns[i].name};
        for (int key = 0; key < DMC_PART_KEYS; key++)
            if (places[key] < 0)
                dmc_guess_offer(&guess, dmc_part_column_name(key));
        dmc_text_list(&unused, dmc_text_excerpt(arena, table->columns[i].title));
        if (guess.best)
            dmc_text_add(&unused, " (did you mean %s?)", guess.best);
    }
    return dmc_text_head(arena, dmc_text_string(&unused), 600);
}

dmc_status dmc_part_columns_find(dmc_arena *arena, const dmc_csv *table,
                                 int places[DMC_PART_COLUMNS], const char **unused,
                                 dmc_error *error)
{
    for (int i = 0; i < DMC_PART_COLUMNS; i++)
        places[i] = -1;
    for (int i = 0; i < DMC_PART_COLUMNS; i++)
        DMC_TRY(find_column(table, i, places, error));
    *unused = list_unused(arena, table, places);
    const bool implied = places[DMC_PART_CUMULATIVE] >= 0 ||
                         (places[DMC_PART_JOINTS] >= 0 && places[DMC_PART_JOINT_LENGTH] >= 0);
    for (int i = implied ? DMC_PART_OD : DMC_PART_LENGTH; i <= DMC_PART_ID; i++)
        if (places[i] < 0)
            return dmc_fail(error, DMC_BAD_INPUT, "%s:%d: a tally needs a column %s%s%s",
                            table->name, table->header_line, dmc_part_column_name(i),
                            **unused ? "; not understood: " : "", *unused);
    return DMC_OK;
}
