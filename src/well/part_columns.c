#include "well/part_columns.h"

#include "well/keys.h"
#include "well/measures.h"

#include <string.h>

/* The first are in the order of dmc_part_column. A key has its own measure, and needs no row. */
static const dmc_role usual[] = {
    {"length", .titles = "len | section_length item_length component_length | total_length"},
    {"outer_diameter",
     .titles = "od outside_diameter outer_dia outside_dia outer_diam outside_diam | body_od "
               "tube_od pipe_od od_body | nominal_od nom_od"},
    {"inner_diameter",
     .titles = "id inside_diameter inner_dia inside_dia inner_diam inside_diam | body_id tube_id "
               "pipe_id id_body | bore | min_id nominal_id nom_id"},
    {"density", .titles = "material_density"},
    {"blade_diameter",
     .titles = "blade_od od_blade | stabilizer_od stab_od | gauge gauge_od gage gage_od"},
    {"joint_diameter", .titles = "joint_od tool_joint_od tj_od | connection_od conn_od"},
    {"joint_spacing", .titles = ""},
    {"weight", .titles =
                   "adjusted_weight adj_weight adj_wt | actual_weight | approximate_weight "
                   "approx_weight | weight_per* mass_per* wt_per* weight_per_joint mass_per_joint "
                   "linear_weight unit_weight weight_ft lb_per_ft lb_ft lbs_ft ppf kg_per_m kg_m | "
                   "weight | wt mass | nominal_weight nom_weight nom_wt"},
    {"name", .titles = "description component part item_description desc specification "
                       "element_specification element tool type item"},
    {"joints", &dmc_plain_number,
     .titles = "jts no_of_joints no_of_jts no_joints no_jts number_of_joints num_joints "
               "joint_count | quantity qty | count"},
    {"joint_length", &dmc_length,
     .titles = "length_per_joint length_each unit_length average_joint_length avg_joint_length "
               "avg_length"},
    {"cumulative_length", &dmc_length,
     .titles = "cum_length cum_len cumul_length cumulative cum accumulated_length acc_length | | | "
               "| total_length | total"},
    {"max_od", &dmc_length, .titles = "maximum_od od_max"},
    {"kind", .titles = "component_type part_type item_type section_type type category"},
    {"youngs_modulus", .titles = "young_modulus elastic_modulus modulus_of_elasticity | modulus e"},
    {"poisson_ratio", .titles = "poissons_ratio poisson"},
    {"grade", .titles = "pipe_grade steel_grade material_grade"},
    {"yield_strength", .titles = "yield yield_stress min_yield min_yield_strength minimum_yield "
                                 "minimum_yield_strength smys"},
    {"class", .titles = "pipe_class wear_class inspection_class api_class service_class"},
    {"wall_left", .titles = "remaining_wall wall_remaining remaining_body_wall rbw"},
    {"makeup_torque", .titles = "mut mu_torque make_up recommended_mut rec_mut "
                                "recommended_makeup_torque | min_mut | max_mut"},
    {"fill", .titles = "fill_density fluid_inside inside_fluid internal_fluid"},
};

dmc_bound dmc_part_table(dmc_arena *arena, dmc_error *error)
{
    int most = DMC_PART_OTHERS, count = DMC_PART_OTHERS;
    for (const dmc_key *key = dmc_part_keys; key->name; key++)
        most++;
    dmc_role *roles = DMC_NEW(arena, dmc_role, most);
    if (!roles)
        return (dmc_bound){arena, .error = error};
    memcpy(roles, usual, DMC_PART_OTHERS * sizeof *roles);
    for (const dmc_key *key = dmc_part_keys; key->name; key++) {
        int i = 0;
        while (i < DMC_COUNT(usual) && strcmp(usual[i].name, key->name) != 0)
            i++;
        roles[i < DMC_PART_OTHERS ? i : count++] =
            (dmc_role){key->name, key->type == &dmc_real_type ? key->measure : NULL,
                       .titles = i < DMC_COUNT(usual) ? usual[i].titles : NULL};
    }
    return (dmc_bound){arena, error, roles, .role_count = count};
}

static void warn_of_unused(dmc_bound *table)
{
    dmc_text unused = {.arena = table->arena};
    for (int i = 0; i < table->csv.column_count && unused.size < 600; i++) {
        if (dmc_bound_role(table, i) >= 0 || !*table->csv.columns[i].title)
            continue;
        dmc_text_list(&unused, dmc_text_excerpt(table->arena, table->csv.columns[i].title));
        for (int role = 0; role < table->role_count; role++)
            if (table->roles[role].measure && dmc_bound_suspect(table, role) == i) {
                dmc_text_add(&unused, " (did you mean %s?)", table->roles[role].name);
                break;
            }
    }
    if (unused.size)
        dmc_bound_warn(table, 0, "these columns are not used: %s", unused.data);
}

dmc_status dmc_part_columns_use(dmc_bound *table)
{
    if (strcmp(dmc_text_name(table->arena, dmc_bound_title(table, DMC_PART_NAME)), "item") == 0 &&
        dmc_is_quantity(dmc_bound_cell(table, table->csv.rows, DMC_PART_NAME)))
        dmc_bind_column(table, DMC_PART_NAME, -1); /* it counts the rows */
    if (!dmc_bound_has(table, DMC_PART_NAME) &&
        strcmp(dmc_text_name(table->arena, dmc_bound_title(table, DMC_PART_KIND)), "type") == 0)
        table->bonds[DMC_PART_NAME] = table->bonds[DMC_PART_KIND];
    for (int role = DMC_PART_OTHERS; role < table->role_count; role++)
        if (table->bonds[role].rival >= 0)
            dmc_bind_column(table, role, -1); /* the list can do without, and warns of both */
    const bool implied =
        dmc_bound_has(table, DMC_PART_CUMULATIVE) ||
        (dmc_bound_has(table, DMC_PART_JOINTS) && dmc_bound_has(table, DMC_PART_JOINT_LENGTH));
    for (int role = 0; role < table->role_count; role++)
        if (dmc_bound_has(table, role) || (role <= DMC_PART_ID && (role > 0 || !implied)))
            DMC_TRY(dmc_bound_use(
                table, role,
                "A list of parts has one column each of length, OD and ID; correct the titles"));
    warn_of_unused(table);
    return DMC_OK;
}
