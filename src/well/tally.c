#include "well/tally.h"

#include "well/derived.h"
#include "well/keys.h"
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

/* The values become entries, so that they are checked, and replaced by --set, like any other. */
static dmc_status add_part(dmc_loader *loader, const dmc_bound *table, const dmc_listed_part *part)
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
        if (!earlier || !(earlier->from_command || value->assumed))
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
