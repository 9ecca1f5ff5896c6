#include "well/rig_table.h"

#include "base/titles.h"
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

static const dmc_key *key_of(int role)
{
    const bool torque = (role - DMC_RIG_COLUMNS) % 2 != 0;
    return &dmc_rig_columns[role < DMC_RIG_COLUMNS ? role
                            : torque               ? DMC_RIG_TORQUE
                                                   : DMC_RIG_HOOK_LOAD];
}

/* Each word for the operation, alone or with one for the quantity. Alone, the unit tells which. */
static dmc_role load_role(dmc_arena *arena, int kind, int column)
{
    static const char *const short_words[DMC_OPERATIONS] = {
        [DMC_PULL] = "pu", [DMC_RUN] = "so", [DMC_ROTATE] = "rot off_bottom off_btm free neutral"};
    const bool torque = column == DMC_RIG_TORQUE;
    const dmc_operation_kind *does = &dmc_operations[kind];
    dmc_text titles = {.arena = arena};
    char *rest = dmc_text_format(arena, "%s %s %s", does->name, does->titles,
                                 short_words[kind] ? short_words[kind] : "");
    for (const char *word; (word = strsep(&rest, " ")) && *word;)
        if (strcmp(word, "rotary") != 0) /* "Rotary Torque" is that of any operation */
            dmc_text_add(&titles,
                         torque
                             ? "%1$s %1$s_torque %1$s_tq %1$s_trq torque_%1$s "
                             : "%1$s %1$s_weight %1$s_wt %1$sw %1$s_hook_load %1$s_load %1$s_hkld "
                               "hook_load_%1$s hkld_%1$s weight_%1$s ",
                         word);
    return (dmc_role){dmc_text_format(arena, "%s_%s", does->name, torque ? "torque" : "hook_load"),
                      dmc_rig_columns[column].measure, .titles = dmc_text_string(&titles)};
}

static dmc_status take_given_titles(dmc_rig_table *table)
{
    dmc_loader *loader = table->loader;
    dmc_arena *scratch = &loader->scratch;
    const dmc_input *input = loader->result->input;
    const char *given =
        dmc_name_within(table->naming, "track") ? input->track.columns : input->calibrate.columns;
    char *rest = given ? dmc_text_copy(scratch, given) : NULL;
    for (char *title; (title = strsep(&rest, ","));) {
        const char *name = dmc_text_name(scratch, strsep(&title, ":="));
        int column = *name ? dmc_rig_column_named(name) : -1;
        for (int role = DMC_RIG_COLUMNS; role < DMC_RIG_ROLES; role++)
            column = strcmp(name, table->roles[role].name) == 0 ? role : column;
        if (column >= 0 && title) {
            table->roles[column].given = dmc_text_unquote(title);
            continue;
        }
        dmc_text names = {.arena = scratch};
        for (int c = 0; c < DMC_RIG_ROLES; c++)
            if (c < DMC_RIG_FEATURE || c > DMC_RIG_VALUE)
                dmc_text_list(&names, table->roles[c].name);
        return dmc_refuse(loader, dmc_entry_find(loader->result, table->naming),
                          "write NAME: TITLE or NAME: none, with commas between; the names are %s",
                          dmc_text_string(&names));
    }
    return DMC_OK;
}

dmc_status dmc_rig_open(dmc_loader *loader, const char *key, dmc_rig_table *table)
{
    *table = (dmc_rig_table){
        loader, dmc_entry_find(loader->result, key),
        .file = {&loader->scratch, loader->error, table->roles, .role_count = DMC_RIG_ROLES},
        .naming = dmc_name_within(key, "track") ? "track.columns" : "calibrate.columns"};
    for (int c = 0; c < DMC_RIG_COLUMNS; c++)
        table->roles[c] = (dmc_role){dmc_rig_columns[c].name, dmc_rig_columns[c].measure,
                                     .titles = dmc_rig_columns[c].choices};
    for (int kind = DMC_PULL; kind < DMC_OPERATIONS; kind++)
        for (int c = DMC_RIG_TORQUE; c <= DMC_RIG_HOOK_LOAD; c++)
            table->roles[dmc_rig_load_role(kind, c)] = load_role(&loader->scratch, kind, c);
    DMC_TRY(take_given_titles(table));
    dmc_bound *file = &table->file;
    DMC_TRY(dmc_loader_table(loader, table->entry, dmc_file_name(loader, table->entry), file));
    for (int c = 0; c < DMC_RIG_ROLES; c++) {
        const char **given = &table->roles[c].given;
        if (*given && strcasecmp(*given, "none") == 0)
            dmc_bind_column(file, c, -1);
        else if (*given && !file->bonds[c].given && strcmp(key, "drive.schedule") != 0)
            DMC_TRY(
                dmc_bound_use(file, c, dmc_text_format(file->arena, "Correct %s", table->naming)));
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
    const char *remedy = dmc_text_format(table->file.arena, "Set %s = %s: TITLE", table->naming,
                                         table->roles[column].name);
    if (dmc_bound_use(&table->file, column, remedy) == DMC_OK)
        return DMC_OK;
    return dmc_refuse(table->loader, table->entry, "%s", table->loader->error->message);
}

int dmc_rig_operation(const dmc_rig_table *table, const char *word)
{
    dmc_arena *arena = table->file.arena;
    const dmc_title title = dmc_title_cut(arena, (dmc_csv_column){word, ""});
    int kind = dmc_operation_titled(word);
    for (int other = DMC_PULL; other < DMC_OPERATIONS && kind == DMC_OWN_OPERATION; other++)
        if (dmc_title_match(arena, &title,
                            &table->roles[dmc_rig_load_role(other, DMC_RIG_HOOK_LOAD)])
                .likeness == DMC_EXACT)
            kind = other;
    return kind;
}

void dmc_rig_warn_of_suspect(dmc_rig_table *table, int column)
{
    dmc_bound *file = &table->file;
    if (dmc_rig_has(table, column) || table->roles[column].given)
        return;
    int suspect = dmc_bound_suspect(file, column);
    for (int i = 0; suspect < 0 && i < file->csv.column_count; i++) {
        const char *title = dmc_text_name(file->arena, file->csv.columns[i].title);
        if (dmc_bound_role(file, i) >= 0 || dmc_text_has_word(title, "max min std limit tvd hklx"))
            continue;
        dmc_bind_column(file, column, i);
        suspect =
            dmc_unit_scale(file->bonds[column].unit, table->roles[column].measure->si) > 0 ? i : -1;
        dmc_bind_column(file, column, -1);
    }
    if (suspect >= 0)
        dmc_loader_warn(table->loader, table->entry,
                        "its column \"%.80s\" is not used; if it is the %s, set %s = "
                        "%s: TITLE, and else %s: none",
                        table->file.csv.columns[suspect].title, table->roles[column].name,
                        table->naming, table->roles[column].name, table->roles[column].name);
}

/* The first row with a number that has no unit, in its cell or in its column; or NULL. */
static const dmc_csv_row *first_bare(dmc_rig_table *table, int column)
{
    dmc_bound *file = &table->file;
    const char **unit = &file->bonds[column].unit;
    const dmc_measure *measure = key_of(column)->measure;
    if (!**unit && measure == &dmc_spin && strcasestr(dmc_bound_title(file, column), "rpm"))
        *unit = "rpm";
    for (int i = 0; !**unit && i < file->csv.row_count; i++) {
        const char *cell = dmc_bound_cell(file, &file->csv.rows[i], column);
        if (*cell && !cell[strspn(cell, "+-0123456789.,eE ")])
            return &file->csv.rows[i];
    }
    return NULL;
}

bool dmc_rig_has_unit(dmc_rig_table *table, int column)
{
    if (!first_bare(table, column))
        return true;
    dmc_loader_warn(table->loader, table->entry,
                    "its column \"%.80s\" has no unit, and is not used; put one in its title",
                    dmc_bound_title(&table->file, column));
    return false;
}

dmc_status dmc_rig_read(dmc_rig_table *table, int column, dmc_arena *arena, double **values)
{
    DMC_TRY(dmc_rig_use(table, column));
    dmc_bound *file = &table->file;
    *values = DMC_NEW(arena, double, file->csv.row_count);
    DMC_TRY(dmc_arena_check(arena, file->csv.name, file->error));
    if (column == DMC_RIG_TIME)
        return dmc_clock_read(file, DMC_RIG_TIME, DMC_RIG_DATE, *values);
    const dmc_key *key = key_of(column);
    const dmc_measure *measure = key->measure;
    const dmc_csv_row *bare = first_bare(table, column);
    if (!bare)
        return dmc_read_column(table->loader, key, file, column, true, *values);
    /* No size tells a torque, a force or a flow in one unit from that in another. */
    const char *title = dmc_bound_title(file, column),
               *usual = measure == &dmc_length ? "ft" : measure->shown;
    file->bonds[column].unit = measure->si;
    if (measure == &dmc_torque || measure == &dmc_force || measure == &dmc_flow ||
        measure == &dmc_pressure ||
        dmc_read_column(table->loader, key, file, column, true, *values) != DMC_OK)
        return dmc_bound_refuse(file, bare->line,
                                "%s = %.40s: the column has no unit; put one in its title, as in "
                                "%.80s (%s), or in a row under it",
                                table->roles[column].name, dmc_bound_cell(file, bare, column),
                                title, usual);
    if (measure != &dmc_duration)
        dmc_loader_warn(table->loader, table->entry,
                        "its column \"%.80s\" has no unit, and is taken to be in %s; if it is not, "
                        "put the unit in its title, as in %.80s (%s)",
                        title, measure->si, title, usual);
    return DMC_OK;
}
