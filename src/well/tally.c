#include "well/tally.h"

#include "well/derived.h"
#include "well/keys.h"
#include "well/measures.h"
#include "well/part_list.h"

#include <string.h>

enum { LONGEST_NAME = 40 };

/* With a number if an earlier part has the name too. */
static const char *name_part(dmc_loader *loader, const char *given)
{
    dmc_arena *scratch = &loader->scratch;
    const char *stem = dmc_text_name(scratch, dmc_text_head(scratch, given, LONGEST_NAME - 5));
    const dmc_input *input = loader->result->input;
    if (*stem && dmc_group_find(loader->result, &dmc_parts, stem) < 0)
        return stem;
    for (int number = input->part_count + 1;; number++) {
        const char *name =
            dmc_text_name(scratch, dmc_text_format(scratch, "%s_%d", *stem ? stem : "row", number));
        if (dmc_group_find(loader->result, &dmc_parts, name) < 0)
            return name;
    }
}

int dmc_kind_named(const char *name)
{
    static const struct {
        int kind;
        const char *words;
    } names[] = {{DMC_TOOL, "sub xo crossover jar mwd lwd rss steerable"},
                 {DMC_MOTOR, "motor pdm mudmotor"},
                 {DMC_BIT, "bit pdc"},
                 {DMC_HEAVY_WEIGHT, "hwdp hw heavy heavyweight hevi"},
                 {DMC_STABILIZER, "stabilizer stabiliser stab"},
                 {DMC_CASING, "casing csg liner tubing shoe"},
                 {DMC_COLLAR, "collar collars dc nmdc"},
                 {DMC_PIPE, "pipe drillpipe dp"}};
    for (int i = 0; i < DMC_COUNT(names); i++)
        if (dmc_text_has_word(name, names[i].words))
            return names[i].kind;
    return strcmp(name, "tool") == 0 ? DMC_TOOL : DMC_AUTO;
}

/* A list has its own words for the kinds, and its own ways with a rating. What cannot be read
 * there is left to the key's default. */
static bool is_usable(dmc_loader *loader, dmc_bound *table, const dmc_listed_part *part, int role,
                      dmc_entry *entry)
{
    const dmc_key *key = dmc_key_in(dmc_part_keys, table->roles[role].name);
    dmc_quantity given, diameter;
    dmc_error reason;
    if (role == DMC_PART_KIND) {
        const int kind = dmc_kind_named(dmc_text_name(&loader->scratch, entry->value));
        const char *word = key->choices;
        for (int i = 0; i < kind; i++)
            word += strcspn(word, " ") + 1;
        if (kind == DMC_AUTO && table->bonds[role].column != table->bonds[DMC_PART_NAME].column)
            dmc_bound_warn(table, part->row->line,
                           "%.40s is no kind of part that drillmc knows; such parts go by their "
                           "names and their tubes",
                           entry->value);
        entry->value = dmc_text_head(loader->arena, word, strcspn(word, " "));
        return kind != DMC_AUTO;
    }
    if (role < DMC_PART_OTHERS || !key->measure || dmc_is_word(key, entry->value))
        return true;
    const dmc_listed_value *outer = &part->values[DMC_PART_OD];
    const bool in_si = outer->text &&
                       dmc_quantity_read(outer->text, &dmc_length, outer->notation, &diameter,
                                         &reason) == DMC_OK &&
                       diameter.bare;
    const char *problem = NULL;
    if (dmc_quantity_read(entry->value, key->measure, entry->notation, &given, &reason) != DMC_OK)
        problem = reason.message;
    else if (given.value == 0 && key->range[0] > 0)
        return false;
    else if (given.value < key->range[0] || given.value > key->range[1])
        problem = "it cannot be so small or so large; check its unit";
    else if (given.bare && !in_si && *key->measure->shown && strcmp(key->measure->si, "1") != 0 &&
             !(given.value >= 1e9 && given.value <= key->usual[1]))
        problem = "it has no unit; put one in the title";
    if (problem && table->bonds[role].used)
        dmc_loader_warn(loader, entry, "this is not used, nor are others like it: %s", problem);
    table->bonds[role].used &= !problem;
    return !problem;
}

/* The values become entries, so that they are checked, and replaced by --set, like any other. */
static dmc_status add_part(dmc_loader *loader, dmc_bound *table, const dmc_listed_part *part)
{
    dmc_arena *arena = loader->arena;
    const char *name = name_part(loader, part->name);
    const char *where = dmc_text_format(arena, "%s:%d", table->csv.name, part->row->line);
    DMC_TRY(dmc_group_add(loader, "part", name, where));
    DMC_TRY(dmc_entry_add(loader, (dmc_entry){.name = dmc_text_format(arena, "part.%s.", name),
                                              .value = "",
                                              .where = where}));
    for (int i = 0; i < table->role_count; i++) {
        const dmc_listed_value *value = &part->values[i];
        if (!value->text || !dmc_key_in(dmc_part_keys, table->roles[i].name))
            continue;
        dmc_entry entry = {
            .name = dmc_text_format(arena, "part.%s.%s", name, table->roles[i].name),
            .value = dmc_text_copy(arena, value->text),
            .where = where,
            .notation = {value->notation.mark,
                         dmc_text_copy(arena, value->notation.unit ? value->notation.unit : "")}};
        const dmc_entry *earlier = dmc_entry_find(loader->result, entry.name);
        if ((!earlier || !(earlier->from_command || earlier->inherited || value->assumed)) &&
            is_usable(loader, table, part, i, &entry))
            DMC_TRY(dmc_entry_add(loader, entry));
    }
    return DMC_OK;
}

/* Whoever lists the bit first means a further part to be on top, where it would come last. */
static dmc_status refuse_further_parts(dmc_loader *loader, const char *file)
{
    const dmc_case *loaded = loader->result;
    for (const dmc_entry *entry = loaded->entries; entry < loaded->entries + loaded->entry_count;
         entry++) {
        const char *rest = dmc_name_within(entry->name, "part");
        if (rest &&
            dmc_group_find(loaded, &dmc_parts,
                           dmc_text_head(&loader->scratch, rest, strrchr(rest, '.') - rest)) < 0)
            return dmc_refuse(
                loader, entry,
                "this part is not in %s, which starts at the bit, and would lie below "
                "the bit; add it to that file",
                file);
    }
    return DMC_OK;
}

/* The string's length is not known yet, so the last interval stands for the bit's. */
static double lowest_bore(const dmc_case *loaded)
{
    const dmc_input *input = loaded->input;
    const double depth = input->hole_count > 0 ? input->holes[input->hole_count - 1].bottom : 0;
    const double last = dmc_hole_at(input, depth).diameter;
    return dmc_case_given(loaded, "well.diameter") ? fmin(input->well.diameter, last) : last;
}

dmc_status dmc_read_tally(dmc_loader *loader, const dmc_entry *entry)
{
    const char *path = dmc_text_unquote(dmc_text_copy(&loader->scratch, entry->value));
    if (strcmp(path, "none") == 0)
        return DMC_OK;
    dmc_bound table = dmc_part_table(&loader->scratch, loader->error);
    dmc_part_list list;
    DMC_TRY(dmc_loader_table(loader, entry, path, &table));
    DMC_TRY(dmc_part_list_read(&table, lowest_bore(loader->result), &list));
    for (int i = 0; i < list.count; i++)
        DMC_TRY(add_part(loader, &table, &list.parts[i]));
    dmc_loader_close_table(loader, entry, &table);
    return list.reversed ? refuse_further_parts(loader, table.csv.name) : DMC_OK;
}
