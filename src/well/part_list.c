#include "well/part_list.h"

#include "base/amount.h"
#include "base/encoding.h"
#include "base/text.h"
#include "well/measures.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* In m. API ranges 1 to 3 run from 18 to 48 ft, and most pipe is 31 ft long. */
static const double shortest_joint = 5.4, longest_joint = 15, usual_joint = 31 * 0.3048;

enum { MOST_ROWS = 100000 };

typedef struct reader {
    dmc_arena *arena;
    dmc_bound *table;
    dmc_part_list *list;
} reader;

static dmc_listed_part *end_of(const reader *in)
{
    return in->list->parts + in->list->count;
}

static dmc_status refuse(const reader *in, const dmc_listed_part *part, dmc_part_column column,
                         const char *reason)
{
    return dmc_bound_refuse(in->table, part->row->line, "%s = %s: %s",
                            in->table->roles[column].name,
                            dmc_text_excerpt(in->arena, part->values[column].text), reason);
}

/* Values */

/* NAN if there is none that can be read; the case says why. */
static dmc_quantity quantity_of(dmc_listed_value value, const char *si)
{
    dmc_quantity quantity;
    dmc_error ignored;
    if (!value.text || dmc_quantity_read(value.text, &(dmc_measure){"", si, "", NULL},
                                         value.notation, &quantity, &ignored) != DMC_OK)
        return (dmc_quantity){.value = NAN};
    return quantity;
}

static const char *si_of(dmc_part_column column)
{
    return column == DMC_PART_DENSITY  ? "kg m-3"
           : column == DMC_PART_WEIGHT ? "kg m-1"
           : column == DMC_PART_JOINTS ? "1"
                                       : "m";
}

static double value_of(const dmc_listed_part *part, dmc_part_column column)
{
    return quantity_of(part->values[column], si_of(column)).value;
}

static void set(const reader *in, dmc_listed_part *part, dmc_part_column column, double value)
{
    part->values[column] =
        (dmc_listed_value){dmc_text_format(in->arena, "%.12g %s", value, si_of(column)),
                           {.mark = '.'},
                           .assumed = true};
}

static bool has_number(const dmc_listed_part *part, dmc_part_column column)
{
    return part->values[column].text && dmc_is_quantity(part->values[column].text);
}

/* Names */

static bool is_bit(const dmc_listed_part *part)
{
    return dmc_text_has_word(part->words, "bit pdc tricone") &&
           !dmc_text_has_word(part->words, "sub near nb stab stabilizer stabiliser reamer motor "
                                           "collar pipe box at above to");
}

static bool is_pipe(const dmc_listed_part *part)
{
    return dmc_text_has_word(part->words, "pipe pipes drillpipe dp hwdp hevi heavy heavyweight "
                                          "tubing casing surface");
}

static bool is_near_bit(const dmc_listed_part *part)
{
    return dmc_text_has_word(part->words, "bit pdc tricone motor pdm rss shoe steerable powerdrive "
                                          "autotrak geopilot icruise turbine mill bullnose") &&
           !is_pipe(part);
}

static bool is_of_assembly(const dmc_listed_part *part)
{
    return is_near_bit(part) ||
           (dmc_text_has_word(part->words, "mwd lwd nmdc monel stab stabilizer stabiliser nbs") &&
            !is_pipe(part));
}

/* Rows */

static dmc_status read_cells(const reader *in, const dmc_csv_row *row, dmc_listed_part *part)
{
    const char *name = dmc_bound_cell(in->table, row, DMC_PART_NAME);
    const char *kind = dmc_bound_cell(in->table, row, DMC_PART_KIND);
    *part = (dmc_listed_part){
        dmc_plain_name(in->arena, name),
        dmc_plain_name(in->arena, dmc_text_format(in->arena, "%s %s", name, kind)), row,
        DMC_NEW(in->arena, dmc_listed_value, in->table->role_count)};
    for (int i = 0; part->values && i < in->table->role_count; i++) {
        const char *cell = dmc_bound_cell(in->table, row, i);
        part->values[i] =
            (dmc_listed_value){*cell ? cell : NULL, .notation = dmc_bound_notation(in->table, i)};
    }
    for (int i = DMC_PART_OD; part->values && i <= DMC_PART_ID; i++)
        if (part->values[i].notation.mark == ',' && value_of(part, i) > 2)
            part->values[i].notation.mark = 0; /* 4.276 in was typed among decimal commas */
    return dmc_arena_check(in->arena, in->table->csv.name, in->table->error);
}

/* A row without diameters is a heading if it has no length either. Under the parts it is a remark
 * if it stands apart, and a total if its length is theirs. */
static bool is_no_part(const dmc_listed_part *part, double length_above, bool *in_footer)
{
    const double length = value_of(part, DMC_PART_LENGTH);
    const bool bare =
        !has_number(part, DMC_PART_OD) && !has_number(part, DMC_PART_ID) && !is_bit(part);
    *in_footer = bare && (*in_footer || (part->row->after_gap && length_above > 0));
    return bare && (*in_footer || !has_number(part, DMC_PART_LENGTH) ||
                    fabs(length - length_above) < 1e-3 * length);
}

static dmc_status read_rows(reader *in)
{
    const dmc_csv *table = &in->table->csv;
    dmc_part_list *list = in->list;
    if (table->row_count > MOST_ROWS)
        return dmc_fail(in->table->error, DMC_BAD_INPUT, "%s has more than the limit of %d rows",
                        table->name, MOST_ROWS);
    list->parts = DMC_NEW(in->arena, dmc_listed_part, table->row_count);
    DMC_TRY(dmc_arena_check(in->arena, table->name, in->table->error));
    dmc_text left_out = {.arena = in->arena};
    double length = 0;
    bool in_footer = false;
    for (const dmc_csv_row *row = table->rows; row < table->rows + table->row_count; row++) {
        dmc_listed_part *part = &list->parts[list->count];
        DMC_TRY(read_cells(in, row, part));
        if (is_no_part(part, length, &in_footer)) {
            dmc_text_list(&left_out, dmc_text_format(in->arena, "%d", row->line));
            continue;
        }
        length += fmax(0, value_of(part, DMC_PART_LENGTH));
        list->count++;
    }
    if (list->count == 0)
        return dmc_fail(in->table->error, DMC_BAD_INPUT,
                        "%s has no row with a length and diameters", table->name);
    if (left_out.size)
        dmc_bound_warn(
            in->table, 0,
            "these lines have no diameters, and are left out as headings or totals: %.200s",
            left_out.data);
    return DMC_OK;
}

/* Lengths */

/* Lengths without a unit take that of another column of lengths, or else they are in metres. */
static void settle_length_unit(reader *in)
{
    static const dmc_part_column lengths[] = {DMC_PART_LENGTH, DMC_PART_JOINT_LENGTH,
                                              DMC_PART_CUMULATIVE};
    const char *unit = "";
    for (int i = 0; i < DMC_COUNT(lengths) && !*unit; i++)
        unit = in->table->bonds[lengths[i]].unit;
    for (dmc_listed_part *part = in->list->parts; part < end_of(in); part++) {
        const dmc_listed_value diameter = part->values[DMC_PART_OD];
        const bool inches = diameter.text && (dmc_unit_scale(diameter.notation.unit, "in") == 1 ||
                                              strpbrk(diameter.text, "\"iI"));
        for (int i = 0; i < DMC_COUNT(lengths); i++) {
            dmc_listed_value *length = &part->values[lengths[i]];
            if (!quantity_of(*length, "m").bare)
                continue;
            length->notation.unit = unit;
            in->table->bonds[lengths[i]].unit = *unit ? unit : "m";
            if (!*unit && inches)
                dmc_bound_warn(
                    in->table, 0,
                    "the length %.20s on line %d has no unit and is taken as metres, although the "
                    "diameters are in inches; write Length (ft) or Length (m) in the header",
                    length->text, part->row->line);
        }
    }
}

/* A diameter such as 4.276 shows that the point is a decimal point, and no pipe is 1.200 long. */
static dmc_status check_thousands(reader *in)
{
    for (dmc_listed_part *part = in->list->parts; part < end_of(in); part++)
        for (int i = DMC_PART_OD; i <= DMC_PART_ID; i++)
            if (part->values[i].text &&
                dmc_csv_may_be_thousands(&in->table->csv, part->values[i].text))
                return DMC_OK;
    for (dmc_listed_part *part = in->list->parts; part < end_of(in); part++) {
        const char *text = part->values[DMC_PART_LENGTH].text;
        const double length = value_of(part, DMC_PART_LENGTH);
        if (!text || !dmc_csv_may_be_thousands(&in->table->csv, text) || !(1000 * length <= 2e4))
            continue;
        if (is_pipe(part) && length < shortest_joint)
            return refuse(in, part, DMC_PART_LENGTH,
                          "in a file with semicolons, the point may mark thousands or be a decimal "
                          "point; write the number without it, or with a decimal comma");
        dmc_bound_warn(
            in->table, 0,
            "the point of the length %.20s on line %d is taken as a decimal point; if it marks "
            "thousands, remove it",
            text, part->row->line);
    }
    return DMC_OK;
}

static double joints_of(const dmc_listed_part *part)
{
    return fmax(1, value_of(part, DMC_PART_JOINTS));
}

static dmc_status check_joints(const reader *in)
{
    for (dmc_listed_part *part = in->list->parts; part < end_of(in); part++) {
        const double joints = value_of(part, DMC_PART_JOINTS);
        if (part->values[DMC_PART_JOINTS].text && !(joints >= 1))
            return refuse(in, part, DMC_PART_JOINTS,
                          "must be a number, at least 1; remove the row of a part that is not run");
    }
    return DMC_OK;
}

/* What the cumulative lengths, which may count from either end, leave for a part; or NAN. */
static double step_of(const dmc_part_list *list, const dmc_listed_part *part)
{
    const dmc_listed_part *first = list->parts, *last = first + list->count - 1;
    const bool falling = value_of(first, DMC_PART_CUMULATIVE) > value_of(last, DMC_PART_CUMULATIVE);
    const double start = part == (falling ? last : first)
                             ? 0
                             : value_of(part + (falling ? 1 : -1), DMC_PART_CUMULATIVE);
    return value_of(part, DMC_PART_CUMULATIVE) - start;
}

static bool agree(double a, double b)
{
    return fabs(a - b) <= 0.005 * a + 0.02;
}

/* Whether the row's length is that of one joint. The other columns may prove it; a "total length"
 * is the row's or cumulative. Otherwise it is so if only one joint can have that length. */
static bool is_per_joint(reader *in, const dmc_listed_part *part)
{
    const double length = value_of(part, DMC_PART_LENGTH), joints = joints_of(part);
    const double proofs[] = {step_of(in->list, part), value_of(part, DMC_PART_CUMULATIVE),
                             joints * value_of(part, DMC_PART_JOINT_LENGTH)};
    for (int i = 0; i < DMC_COUNT(proofs); i++)
        if (agree(length, proofs[i]) || agree(joints * length, proofs[i]))
            return !agree(length, proofs[i]);
    if (joints == 1 || !(length <= longest_joint) || length / joints >= shortest_joint) {
        if (joints > 1 && length / joints < shortest_joint)
            dmc_bound_warn(
                in->table, 0,
                "the length on line %d is taken as that of all its %g joints, which are then "
                "only %s long; give the whole length, or name the column joint length",
                part->row->line, joints, DMC_AMOUNT(length / joints, DMC_AS_DEPTH));
        return false;
    }
    dmc_bound_warn(
        in->table, 0,
        "lengths such as %.20s on line %d are taken as that of one joint, and multiplied by "
        "the count; name the column joint length to confirm it",
        part->values[DMC_PART_LENGTH].text, part->row->line);
    return true;
}

static void settle_length(reader *in, dmc_listed_part *part)
{
    double length = value_of(part, DMC_PART_LENGTH);
    const double step = step_of(in->list, part);
    if (!has_number(part, DMC_PART_LENGTH)) {
        length = value_of(part, DMC_PART_JOINTS) * value_of(part, DMC_PART_JOINT_LENGTH);
        length = length > 0 ? length : step;
        if (length > 0)
            set(in, part, DMC_PART_LENGTH, length);
    } else if (is_per_joint(in, part)) {
        length *= joints_of(part);
        set(in, part, DMC_PART_LENGTH, length);
    }
    /* The cumulative lengths may be rounded to whole feet. */
    if (fabs(step - length) > 0.35 + 0.005 * length &&
        !agree(length, value_of(part, DMC_PART_CUMULATIVE)))
        dmc_bound_warn(in->table, 0,
                       "the part on line %d is %s long, but the cumulative length grows by %s "
                       "there; the former is used",
                       part->row->line, dmc_amount(length, &dmc_length).text,
                       dmc_amount(step, &dmc_length).text);
}

static dmc_status settle_lengths(reader *in)
{
    settle_length_unit(in);
    DMC_TRY(check_thousands(in));
    DMC_TRY(check_joints(in));
    for (dmc_listed_part *part = in->list->parts; part < end_of(in); part++) {
        settle_length(in, part);
        const char *text = part->values[DMC_PART_LENGTH].text;
        if (text && strcasestr(text, "surface"))
            return refuse(in, part, DMC_PART_LENGTH,
                          "write a length; well.bit_depth lengthens the top part to fit");
    }
    return DMC_OK;
}

/* Weights and diameters */

static double area_of(const dmc_listed_part *part)
{
    const double outer = value_of(part, DMC_PART_OD), inner = value_of(part, DMC_PART_ID);
    return M_PI / 4 * (outer * outer - inner * inner);
}

/* In kg/m, from the weight of the row or of one of its joints, whichever is nearer to `tube`. */
static double spread_weight(const dmc_listed_part *part, double tube)
{
    const dmc_listed_value given = part->values[DMC_PART_WEIGHT];
    const double gravity = 9.80665, per_length = quantity_of(given, "N m-1").value / gravity;
    const double mass =
        fmax(quantity_of(given, "kg").value, quantity_of(given, "N").value / gravity);
    const double of_row = mass / value_of(part, DMC_PART_LENGTH), joints = joints_of(part);
    if (isnan(mass))
        return per_length;
    return of_row * sqrt(joints) < tube ? joints * of_row : of_row;
}

static void settle_weight(reader *in, dmc_listed_part *part)
{
    dmc_listed_value *given = &part->values[DMC_PART_WEIGHT];
    const dmc_quantity weight = quantity_of(*given, "kg m-1");
    const double density = value_of(part, DMC_PART_DENSITY);
    const double tube = area_of(part) * (density > 0 ? density : 7850);
    const double spread = isnan(weight.value) ? spread_weight(part, tube) : NAN;
    if (weight.value == 0 || spread == 0) {
        given->text = NULL;
    } else if (weight.bare && !quantity_of(part->values[DMC_PART_OD], "m").bare) {
        dmc_bound_warn(in->table, 0,
                       "the weights have no unit, and are not used; write Weight (lb/ft) or Weight "
                       "(kg/m) in the header");
        in->table->bonds[DMC_PART_WEIGHT].used = false;
        given->text = NULL;
    } else if (spread > 0) {
        set(in, part, DMC_PART_WEIGHT, spread);
    }
    const double share = value_of(part, DMC_PART_WEIGHT) / tube;
    if (share < 0.3 || share > 3)
        dmc_bound_warn(
            in->table, 0,
            "the weight on line %d is %.2g times that of the part's tube; check it and its unit",
            part->row->line, share);
    if (given->text && strncasecmp(dmc_bound_title(in->table, DMC_PART_WEIGHT), "nom", 3) == 0)
        dmc_bound_warn(in->table, 0,
                       "nominal weights leave out the tool joints; give the adjusted weights");
}

/* The largest diameter is that of a stabilizer's blades or of a pipe's joints. On other tools it is
 * a short upset, of which the list tells too little. */
static void settle_upsets(const reader *in, dmc_listed_part *part)
{
    const double outer = value_of(part, DMC_PART_OD), widest = value_of(part, DMC_PART_MAX_OD);
    const bool bladed = dmc_text_has_word(part->name, "stab stabilizer stabiliser ibs nbs reamer");
    const dmc_part_column upset = bladed ? DMC_PART_BLADE_OD : DMC_PART_JOINT_OD;
    if (widest > outer && !part->values[upset].text &&
        (bladed || is_pipe(&(dmc_listed_part){.words = part->name})))
        set(in, part, upset, widest);
    if (!(value_of(part, DMC_PART_JOINT_OD) > 0) || part->values[DMC_PART_SPACING].text)
        return;
    const double length = value_of(part, DMC_PART_LENGTH);
    double joint = length / value_of(part, DMC_PART_JOINTS);
    if (!(joint >= shortest_joint && joint <= longest_joint))
        joint = value_of(part, DMC_PART_JOINT_LENGTH);
    if (!(joint >= shortest_joint && joint <= longest_joint))
        joint = usual_joint;
    set(in, part, DMC_PART_SPACING, fmin(joint, length));
}

/* The two ends */

static bool is_thin(const dmc_listed_part *part)
{
    return value_of(part, DMC_PART_ID) > 0.73 * value_of(part, DMC_PART_OD);
}

/* Whatever the names, no string has a short, heavy part on top and a long, thin one at its end; nor
 * does it start with a stub as wide as the hole on a collar. */
static bool is_upside_down(const dmc_part_list *list, double hole)
{
    const dmc_listed_part *first = list->parts, *last = first + list->count - 1;
    const double length = value_of(first, DMC_PART_LENGTH);
    return list->count > 2 && !is_pipe(first) && area_of(first) > 1.3 * area_of(last) &&
           ((is_thin(last) && value_of(last, DMC_PART_LENGTH) > 5 * length) ||
            (length < 0.6 && value_of(first, DMC_PART_OD) > 0.9 * hole && !is_pipe(first + 1) &&
             !is_thin(first + 1)));
}

static void settle_order(reader *in, double hole)
{
    dmc_part_list *list = in->list;
    dmc_listed_part *first = list->parts, *last = first + list->count - 1;
    list->reversed =
        !is_near_bit(last) &&
        (is_bit(first) || (is_of_assembly(first) && is_pipe(last)) || is_upside_down(list, hole) ||
         (first < last && strstr(last->name, "to_surface")));
    if (list->reversed)
        dmc_bound_warn(
            in->table, 0,
            "the list starts at the bit's end, with %.40s on line %d, and is read from its last "
            "row up",
            first->name, first->row->line);
    else if (!is_near_bit(last) && !is_pipe(first) && area_of(first) > 1.3 * area_of(last) &&
             value_of(last, DMC_PART_LENGTH) > value_of(first, DMC_PART_LENGTH))
        dmc_bound_warn(
            in->table, 0,
            "the part on line %d is taken as the top of the string, although it is heavier than "
            "the last; if the list starts at the bit, reverse it or add a first row named bit",
            first->row->line);
    for (; list->reversed && first < last; first++, last--) {
        const dmc_listed_part upper = *last;
        *last = *first;
        *first = upper;
    }
    for (int i = 0; i < list->count - 1; i++)
        if (is_bit(&list->parts[i]))
            dmc_bound_warn(
                in->table, 0,
                "the bit on line %d is at neither end of the list; check the order of the rows",
                list->parts[i].row->line);
}

/* The bit cuts the hole, so its gauge is no tube that could bend or rub. Its length counts. */
static void settle_bit(reader *in, double hole)
{
    dmc_listed_part *bit = &in->list->parts[in->list->count - 1];
    if (in->list->count < 2 || !is_bit(bit))
        return;
    if (!bit->values[DMC_PART_LENGTH].text || value_of(bit, DMC_PART_LENGTH) == 0) {
        dmc_bound_warn(in->table, 0, "the bit on line %d has no length, and is left out",
                       bit->row->line);
        in->list->count--;
        return;
    }
    const double gauge = 0.999 * hole; /* 8 1/2 in is 216 mm */
    if (value_of(bit, DMC_PART_BLADE_OD) >= gauge)
        bit->values[DMC_PART_BLADE_OD].text = NULL;
    if (value_of(bit, DMC_PART_OD) < gauge && bit->values[DMC_PART_ID].text)
        return;
    dmc_bound_warn(
        in->table, 0,
        "the bit on line %d keeps its length, but has the diameters of the part above, as it "
        "is as wide as the hole or lacks a diameter",
        bit->row->line);
    for (int i = DMC_PART_OD; i <= DMC_PART_ID; i++) {
        bit->values[i] = bit[-1].values[i];
        bit->values[i].assumed = true;
    }
    bit->values[DMC_PART_JOINT_OD].text = bit->values[DMC_PART_SPACING].text = NULL;
}

dmc_status dmc_part_list_read(dmc_bound *table, double hole, dmc_part_list *list)
{
    *list = (dmc_part_list){0};
    reader in = {table->arena, table, list};
    DMC_TRY(dmc_part_columns_use(table));
    DMC_TRY(read_rows(&in));
    DMC_TRY(settle_lengths(&in));
    settle_order(&in, hole);
    settle_bit(&in, hole);
    for (dmc_listed_part *part = list->parts; part < end_of(&in); part++) {
        settle_weight(&in, part);
        settle_upsets(&in, part);
    }
    return dmc_arena_check(table->arena, table->csv.name, table->error);
}
