#include "well/rig_table.h"

#include "well/clock.h"
#include "well/input.h"
#include "well/measures.h"
#include "well/stamp.h"

#include <strings.h>

/* The mnemonics are those of WITS, Pason and the service companies. */
/* clang-format off */
const dmc_key dmc_rig_columns[DMC_RIG_COLUMNS] = {
    {"time", .measure = &dmc_duration,
     .choices = "| elapsed elapsed_time etim | datetime date_time timestamp time_stamp dtim date_and_time "
                "| hh_mm_ss mm_ss clock tim time_of_day rig_time | t seconds epoch unix_time"},
    {"rotation_speed", .measure = &dmc_spin, .range = {-1e3, 1e3}, .usual = {0, 19},
     .choices = "drive_angular_velocity rpm surface_rpm surf_rpm rotary_rpm rotary_speed srpm rpma td_rpm "
                "top_drive_rpm top_drive_speed top_drive_rotary td_speed string_rpm surface_speed "
                "| averaged_rpm rotary rotation speed"},
    {"axial_speed", .measure = &dmc_speed, .range = {-10, 10}, .usual = {0, 2},
     .choices = "feed feed_rate axial_velocity | block_speed block_velocity"},
    {"drive_torque", .measure = &dmc_torque, .range = {-1e7, 1e7}, .usual = {0, 1e6},
     .choices = "torque surface_torque rotary_torque rot_torque top_drive_torque td_torque tq tqa torqa "
                "torq trq tor stor stq strq | motor_torque convertible_torque averaged_trq"},
    {"hook_load", .measure = &dmc_force, .range = {-1e8, 1e8}, .usual = {0, 1e8},
     .choices = "hookload hkld hkla hkl hl woh weight_on_hook hook_weight | total_hookload hook"},
    {"bit_angular_velocity", .measure = &dmc_spin, .range = {-1e3, 1e3}, .usual = {0, 40},
     .choices = "downhole_rpm dh_rpm downhole_speed | bit_rpm bit_speed"},
    {"rop", .measure = &dmc_speed, .range = {-1, 1}, .usual = {0, 0.2},
     .choices = "rate_of_penetration penetration_rate steady_rop ropa | on_bottom_rop ropi rop5"},
    {"weight_on_bit", .measure = &dmc_force, .range = {-1e8, 1e8}, .usual = {0, 1e8},
     .choices = "wob woba swob bit_weight | averaged_wob"},
    {"bit_depth", .measure = &dmc_length, .range = {0, 2e4},
     .choices = "dbtm bitdep deptbitm bdep bit_md md_bit depth_bit depth_of_bit bit_position bit_pos "
                "| depth md measured_depth dept"},
    {"speed", .measure = &dmc_velocity, .range = {-10, 10}, .usual = {0, 3},
     .choices = "trip_speed tripping_speed running_speed pipe_speed"},
    {"operation", .choices = "activity mode direction"},
    {"feature", .choices = ""},
    {"channel", .choices = ""},
    {"from", .measure = &dmc_duration, .range = {0, 3e6}, .choices = ""},
    {"to", .measure = &dmc_duration, .range = {0, 3e6}, .choices = ""},
    {"value", .choices = ""},
    {"date", .choices = "yyyy_mm_dd dd_mm_yyyy mm_dd_yyyy yymmdd datum dato fecha"},
    {"hole_depth", .measure = &dmc_length, .range = {0, 2e4},
     .choices = "dmea deptmeas hdep holedep hdth total_depth well_depth depth_hole | | depth md dept"},
    {"block_position", .measure = &dmc_length, .range = {-100, 200},
     .choices = "bpos blkpos block_pos block_height blockcomp hook_height hook_position hkht"},
    {"flow_rate", .measure = &dmc_flow, .range = {-1, 1},
     .choices = "flow_in mud_flow_in flow_rate_in mfia tflo flwi total_pump_output pump_output | flow"},
    {"standpipe_pressure", .measure = &dmc_pressure, .range = {-1e7, 2e8},
     .choices = "spp sppa stand_pipe_press pump_pressure | pump pressure"},
    {"mud_density", .measure = &dmc_mass_density, .range = {0, 5000},
     .choices = "mud_weight mw mud_wt mdia mwin mud_weight_in mud_density_in mw_in"},
    {"pull_hook_load", .measure = &dmc_force, .range = {-1e8, 1e8}, .usual = {0, 1e8},
     .choices = "pick_up* pickup* pu pu_* p_u p_u_* puw pull* pooh* up up_* trip_out* tripping_out* "
                "hoisting* hook_load_up hook_load_pick_up hkld_up hkld_pu weight_up"},
    {"run_hook_load", .measure = &dmc_force, .range = {-1e8, 1e8}, .usual = {0, 1e8},
     .choices = "slack_off* slackoff* so so_* s_o s_o_* sow run_in* rih* down down_* trip_in* tripping_in* "
                "lowering* hook_load_down hook_load_slack_off hkld_down hkld_so weight_down"},
    {"rotate_hook_load", .measure = &dmc_force, .range = {-1e8, 1e8}, .usual = {0, 1e8},
     .choices = "rotating* rotate rot rot_w* rot_h* rotw rob rob_* frw free_rot* rotary_weight "
                "hook_load_rotating hkld_rot weight_rotating"},
    {"rotate_torque", .measure = &dmc_torque, .range = {-1e7, 1e7}, .usual = {0, 1e6},
     .choices = "rotating_torque off_bottom_torque off_btm_torque torque_off_bottom free_torque "
                "free_rotating_torque rob_torque"},
};
/* clang-format on */

int dmc_rig_column_named(const char *name)
{
    for (int c = 0; c < DMC_RIG_COLUMNS; c++)
        if (strcmp(name, dmc_rig_columns[c].name) == 0 ||
            dmc_text_is_among(name, dmc_rig_columns[c].choices))
            return c;
    return -1;
}

static dmc_status take_given_titles(dmc_rig_table *table)
{
    dmc_loader *loader = table->loader;
    dmc_arena *scratch = &loader->scratch;
    const char *given = ((const dmc_input *)loader->result->input)->calibrate.columns;
    char *rest = given ? dmc_text_copy(scratch, given) : NULL;
    for (char *title; (title = strsep(&rest, ","));) {
        const int column = dmc_rig_column_named(dmc_text_name(scratch, strsep(&title, ":=")));
        if (column >= 0 && title) {
            table->roles[column].given = dmc_text_unquote(title);
            continue;
        }
        dmc_text names = {.arena = scratch};
        for (int c = 0; c < DMC_RIG_COLUMNS; c++)
            if (c < DMC_RIG_FEATURE || c > DMC_RIG_VALUE)
                dmc_text_list(&names, dmc_rig_columns[c].name);
        return dmc_refuse(loader, dmc_entry_find(loader->result, "calibrate.columns"),
                          "write NAME: TITLE or NAME: none, with commas between; the names are %s",
                          dmc_text_string(&names));
    }
    return DMC_OK;
}

dmc_status dmc_rig_open(dmc_loader *loader, const char *key, dmc_rig_table *table)
{
    *table = (dmc_rig_table){
        loader, dmc_entry_find(loader->result, key),
        .file = {&loader->scratch, loader->error, table->roles, .role_count = DMC_RIG_COLUMNS}};
    for (int c = 0; c < DMC_RIG_COLUMNS; c++)
        table->roles[c] = (dmc_role){dmc_rig_columns[c].name, dmc_rig_columns[c].measure,
                                     .titles = dmc_rig_columns[c].choices};
    DMC_TRY(take_given_titles(table));
    dmc_bound *file = &table->file;
    DMC_TRY(dmc_loader_table(loader, table->entry, dmc_file_name(loader, table->entry), file));
    for (int c = 0; c < DMC_RIG_COLUMNS; c++) {
        const char **given = &table->roles[c].given;
        if (*given && strcasecmp(*given, "none") == 0)
            dmc_bind_column(file, c, -1);
        else if (*given && !file->bonds[c].given && strcmp(key, "calibrate.record") == 0)
            DMC_TRY(dmc_bound_use(file, c, "Correct calibrate.columns"));
        else if (!file->bonds[c].given)
            *given = NULL; /* it is the record's, and this the schedule */
    }
    for (const dmc_csv_row *row = file->csv.rows; row < file->csv.rows + file->csv.row_count; row++)
        if (file->csv.separator == ' ' && row->count < file->csv.column_count)
            dmc_bound_warn(file, row->line,
                           "a cell is missing, and spaces do not show which, so it is taken to be "
                           "the last; mark each gap with NaN");
    /* A log's one column of dates may have the times too. */
    for (int i = 0; i < file->csv.row_count && i < 2 && !dmc_rig_has(table, DMC_RIG_TIME); i++) {
        const char *cell = dmc_bound_cell(file, &file->csv.rows[i], DMC_RIG_DATE);
        dmc_stamp stamp;
        if (dmc_stamp_read(cell, &stamp) ? stamp.fields > 0
                                         : dmc_is_quantity(cell) && strpbrk(cell, ".,")) {
            dmc_bind_column(file, DMC_RIG_TIME, file->bonds[DMC_RIG_DATE].column);
            dmc_bind_column(file, DMC_RIG_DATE, -1);
        }
    }
    return DMC_OK;
}

dmc_status dmc_rig_use(dmc_rig_table *table, int column)
{
    const char *remedy = dmc_text_format(table->file.arena, "Set calibrate.columns = %s: TITLE",
                                         dmc_rig_columns[column].name);
    if (dmc_bound_use(&table->file, column, remedy) == DMC_OK)
        return DMC_OK;
    return dmc_refuse(table->loader, table->entry, "%s", table->loader->error->message);
}

void dmc_rig_warn_of_suspect(dmc_rig_table *table, int column)
{
    const int suspect = table->roles[column].given ? -1 : dmc_bound_suspect(&table->file, column);
    if (suspect >= 0)
        dmc_loader_warn(
            table->loader, table->entry,
            "its column \"%.80s\" is not used; if it is the %s, set calibrate.columns = "
            "%s: TITLE, and else %s: none",
            table->file.csv.columns[suspect].title, table->roles[column].name,
            table->roles[column].name, table->roles[column].name);
}

/* No size tells a torque, a force or a flow in one unit from that in another. */
static dmc_status settle_unit(dmc_rig_table *table, int column)
{
    dmc_bound *file = &table->file;
    const dmc_key *key = &dmc_rig_columns[column];
    const char **unit = &file->bonds[column].unit;
    if (!**unit && key->measure == &dmc_spin && strcasestr(dmc_bound_title(file, column), "rpm"))
        *unit = "rpm";
    const bool needed = key->measure == &dmc_torque || key->measure == &dmc_force ||
                        key->measure == &dmc_flow || key->measure == &dmc_pressure;
    for (const dmc_csv_row *row = file->csv.rows;
         !**unit && row < file->csv.rows + file->csv.row_count; row++) {
        const char *cell = dmc_bound_cell(file, row, column);
        if (!*cell || cell[strspn(cell, "+-0123456789.,eE ")])
            continue;
        if (needed)
            return dmc_bound_refuse(
                file, row->line,
                "%s = %.40s: the column has no unit; put one in its title, as in %.80s (%s), or in "
                "a row under it",
                key->name, cell, dmc_bound_title(file, column), key->measure->shown);
        *unit = key->measure == &dmc_duration ? "s" : "";
        if (!**unit)
            dmc_loader_warn(table->loader, table->entry,
                            "its column %.80s has no unit, and is taken to be in %s; put the unit "
                            "in its title",
                            dmc_bound_title(file, column), *unit = key->measure->si);
    }
    return DMC_OK;
}

dmc_status dmc_rig_read(dmc_rig_table *table, int column, dmc_arena *arena, double **values)
{
    DMC_TRY(dmc_rig_use(table, column));
    dmc_bound *file = &table->file;
    *values = DMC_NEW(arena, double, file->csv.row_count);
    DMC_TRY(dmc_arena_check(arena, file->csv.name, file->error));
    if (column == DMC_RIG_TIME)
        return dmc_clock_read(file, DMC_RIG_TIME, DMC_RIG_DATE, *values);
    DMC_TRY(settle_unit(table, column));
    return dmc_read_column(table->loader, &dmc_rig_columns[column], file, column, true, *values);
}
