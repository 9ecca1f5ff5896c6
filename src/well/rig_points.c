/* A record of steady points: a row for each, or a row for each depth and a column for each
 * operation. */
#include "well/rig_reading.h"

#include "base/amount.h"
#include "well/keys.h"
#include "well/motor.h"

#include <math.h>

/* The keys that a point sets. */
enum { DEPTH, SPEED, SPIN, WEIGHT, MUD, FLOW, SETTINGS };
static const char *const keys[SETTINGS] = {"well.bit_depth",       "drag.speed",
                                           "drive.rotation_speed", "drive.weight_on_bit",
                                           "mud.density",          "mud.flow_rate"};
static const int quantities[] = {DMC_RIG_HOOK_LOAD, DMC_RIG_TORQUE, DMC_RIG_ROP};

_Static_assert(DMC_COUNT(quantities) * DMC_OPERATIONS <= DMC_MAX_GROUPS, "each has its group");

typedef struct columns {
    double *settings[SETTINGS], *values[DMC_RIG_ROLES];
} columns;

static bool has_load(const dmc_rig_table *table, int role)
{
    const dmc_bond *bond = &table->file.bonds[role];
    return bond->column >= 0 && dmc_unit_scale(bond->unit, table->roles[role].measure->si) > 0;
}

static bool drills(const dmc_rig_table *table)
{
    return dmc_rig_has(table, DMC_RIG_WEIGHT) || dmc_rig_has(table, DMC_RIG_ROP);
}

bool dmc_rig_is_wide(const dmc_rig_table *table)
{
    bool wide = false;
    for (int kind = DMC_PULL; kind < DMC_OPERATIONS; kind++) {
        const int role = dmc_rig_load_role(kind, DMC_RIG_HOOK_LOAD);
        wide |= has_load(table, role) || has_load(table, dmc_rig_load_role(kind, DMC_RIG_TORQUE)) ||
                (kind <= DMC_RUN && dmc_rig_has(table, role) && !*table->file.bonds[role].unit &&
                 dmc_rig_has(table, DMC_RIG_DEPTH) && !dmc_rig_has(table, DMC_RIG_WEIGHT));
    }
    return wide && (dmc_rig_has(table, DMC_RIG_DEPTH) || !drills(table)) &&
           !dmc_rig_has(table, DMC_RIG_HOOK_LOAD) && !dmc_rig_has(table, DMC_RIG_OPERATION);
}

/* A trip with rotation is reaming, and drilling without it is sliding. */
static int kind_at(int kind, double spin)
{
    const dmc_operation_kind *named = &dmc_operations[kind];
    const bool turns = spin > 0.5 ? true : spin >= 0 ? false : named->turns; /* 5 rpm is noise */
    for (int other = DMC_PULL; other < DMC_OPERATIONS && turns != named->turns; other++) {
        const dmc_operation_kind *does = &dmc_operations[other];
        if (does->trips == named->trips && does->drills == named->drills && does->turns == turns &&
            (turns || spin == 0))
            return other;
    }
    return kind;
}

/* Leaves `*operation` NULL for a row with a gap, or of a string that stood still. */
static dmc_status read_operation(dmc_rig_reading *in, const columns *all, int row, int kind,
                                 dmc_operation **operation, dmc_text *where)
{
    dmc_operation made = {.kind = kind};
    for (int i = 0; i < SETTINGS; i++) {
        if (!all->settings[i] || !dmc_operation_uses(kind, keys[i]))
            continue;
        const dmc_key *key = dmc_key_in(dmc_well_keys, keys[i]);
        const double value = fabs(all->settings[i][row]);
        if (i == MUD && !(value > 0))
            continue;
        if (!(value >= key->range[0])) {
            dmc_bound_warn(&in->table.file, in->table.file.csv.rows[row].line,
                           "this point has no value for %s; such points are left out", keys[i]);
            return DMC_OK;
        }
        if (dmc_key_is_replaced(in->loader->result, key))
            return dmc_rig_refuse_row(in, row,
                                      "this point has a weight on bit, but the case does not drill "
                                      "by weight; set drive.weight_on_bit");
        dmc_operation_set(&made, key, value);
        dmc_text_list(where, dmc_amount(value, key->measure).text);
    }
    dmc_arena arena = {0};
    dmc_error reason;
    const dmc_status status =
        dmc_draw_operate(dmc_draw_begin(in->loader->result, NULL, &arena), &made, &reason);
    dmc_arena_free(&arena);
    if (status != DMC_OK)
        return dmc_rig_refuse_row(in, row, reason.message);
    *operation = DMC_NEW(in->loader->arena, dmc_operation, 1);
    DMC_TRY(dmc_arena_check(in->loader->arena, "the record", in->loader->error));
    **operation = made;
    return DMC_OK;
}

/* The row's value of a quantity in that operation, or NAN. Nothing turns in a trip, and nothing is
 * drilled off bottom. In a wide table, a plain torque is that of drilling, or without that of
 * rotating. */
static double value_of(dmc_rig_reading *in, const columns *all, int row, int kind, int column,
                       bool wide)
{
    const dmc_operation_kind *does = &dmc_operations[kind];
    const double *values = all->values[column];
    if (wide && kind != (drills(&in->table) ? DMC_DRILL : DMC_ROTATE))
        values = NULL;
    if (wide && column != DMC_RIG_ROP && all->values[dmc_rig_load_role(kind, column)])
        values = all->values[dmc_rig_load_role(kind, column)];
    if (!values || (column == DMC_RIG_TORQUE && !does->turns) ||
        (column == DMC_RIG_ROP && !does->drills))
        return NAN;
    if (values[row] != 0 || column == DMC_RIG_ROP)
        return values[row];
    dmc_bound_warn(&in->table.file, in->table.file.csv.rows[row].line,
                   "a hook load or a torque of zero is taken as a gap");
    in->checksum = dmc_checksum(in->checksum, &row, sizeof row);
    return NAN;
}

static dmc_status read_point(dmc_rig_reading *in, const columns *all, int row, int kind, bool wide)
{
    dmc_operation *operation = NULL;
    dmc_text where = {.arena = &in->loader->scratch};
    for (int i = 0; i < DMC_COUNT(quantities); i++) {
        const dmc_key *key = &dmc_rig_columns[quantities[i]];
        const double value = value_of(in, all, row, kind, quantities[i], wide);
        if (isnan(value))
            continue;
        if (!operation)
            DMC_TRY(read_operation(in, all, row, kind, &operation, &where));
        if (!operation)
            break;
        const char *name =
            dmc_text_format(in->loader->arena, "%s, %s%s%s", key->name, dmc_operations[kind].name,
                            where.size ? " at " : "", dmc_text_string(&where));
        in->features[in->measured->feature_count++] =
            (dmc_feature){DMC_STEADY_POINT,
                          {key->name, name,
                           DMC_AS(key->measure->si, key->measure->shown,
                                  1 / dmc_unit_scale(key->measure->shown, key->measure->si))},
                          value,
                          .group = DMC_COUNT(quantities) * kind + i,
                          .operation = operation};
    }
    return DMC_OK;
}

static dmc_status read_row(dmc_rig_reading *in, const columns *all, int row)
{
    const bool named = dmc_rig_has(&in->table, DMC_RIG_OPERATION);
    int kind =
        named ? dmc_rig_operation(&in->table, dmc_rig_word(in, row, DMC_RIG_OPERATION)) : DMC_DRILL;
    if (kind == DMC_OWN_OPERATION)
        return dmc_rig_refuse_row(
            in, row, "the operation must be " DMC_OPERATION_NAMES "or a usual word for one");
    kind = kind_at(kind, all->settings[SPIN] ? fabs(all->settings[SPIN][row]) : NAN);
    /* The checksum has the word once for each kind up to its own. */
    for (int k = DMC_PULL; k < kind && named; k++)
        dmc_rig_word(in, row, DMC_RIG_OPERATION);
    return read_point(in, all, row, kind, false);
}

static dmc_status read_columns(dmc_rig_reading *in, bool wide, columns *all)
{
    dmc_rig_table *table = &in->table;
    const bool named = dmc_rig_has(table, DMC_RIG_OPERATION);
    if (wide || (!drills(table) && named))
        DMC_TRY(dmc_rig_use(table, DMC_RIG_DEPTH));
    if (!wide && (named || !drills(table)))
        DMC_TRY(dmc_rig_use(table, named || dmc_rig_has(table, DMC_RIG_DEPTH) ? DMC_RIG_OPERATION
                                                                              : DMC_RIG_TIME));
    for (int c = 0; c < DMC_RIG_COLUMNS; c++)
        if (in->matched[c] && (!wide || dmc_rig_has(table, c)))
            DMC_TRY(dmc_rig_numbers(in, c, &all->values[c]));
    for (int kind = DMC_PULL; wide && kind < DMC_OPERATIONS; kind++)
        for (int i = 0; i < 1 + dmc_operations[kind].turns; i++) {
            const int role = dmc_rig_load_role(kind, quantities[i]);
            if (in->matched[quantities[i]] && dmc_rig_has(table, role))
                DMC_TRY(dmc_rig_numbers(in, role, &all->values[role]));
        }
    /* The second of each stands in for the first. While drilling, the bit is at the bottom. */
    const int sources[SETTINGS][2] = {{DMC_RIG_DEPTH, named ? DMC_RIG_DEPTH : DMC_RIG_HOLE_DEPTH},
                                      {DMC_RIG_TRIP_SPEED, DMC_RIG_FEED},
                                      {DMC_RIG_SPIN, DMC_RIG_SPIN},
                                      {DMC_RIG_WEIGHT, DMC_RIG_WEIGHT},
                                      {DMC_RIG_MUD, DMC_RIG_MUD},
                                      {DMC_RIG_FLOW, DMC_RIG_FLOW}};
    for (int i = 0; i < (dmc_has_motor(in->loader->result->input) ? SETTINGS : FLOW); i++) {
        const int column = sources[i][!dmc_rig_has(table, sources[i][0])];
        if (!dmc_rig_has(table, column))
            dmc_rig_warn_of_suspect(table, sources[i][0]);
        else if (i != MUD || dmc_rig_has_unit(table, column))
            DMC_TRY(dmc_rig_numbers(in, column, &all->settings[i]));
    }
    return DMC_OK;
}

dmc_status dmc_read_points(dmc_rig_reading *in)
{
    const bool wide = dmc_rig_is_wide(&in->table);
    const dmc_csv *csv = &in->table.file.csv;
    columns all = {0};
    DMC_TRY(read_columns(in, wide, &all));
    for (int row = 0; !wide && row < csv->row_count; row++)
        DMC_TRY(read_row(in, &all, row));
    for (int kind = DMC_PULL; wide && kind < DMC_OPERATIONS; kind++)
        for (int row = 0; row < csv->row_count; row++)
            DMC_TRY(read_point(in, &all, row, kind, true));
    dmc_rig_table *table = &in->table;
    for (int role = DMC_RIG_COLUMNS; role < DMC_RIG_ROLES && !in->input->calibrate.match; role++)
        if (has_load(table, role) && !table->file.bonds[role].used)
            dmc_loader_warn(in->loader, table->entry, "its column \"%.80s\" is not used, since %s",
                            dmc_bound_title(&table->file, role),
                            wide ? "nothing turns in that operation"
                                 : "that takes a table with a bit_depth, and without a column of "
                                   "operations or of hook loads");
    if (in->measured->feature_count == 0)
        return dmc_refuse(in->loader, table->entry, "%s has no point with all its values",
                          csv->name);
    return DMC_OK;
}
