#include "case/restate.h"

#include "case/loader.h"

static void restate(dmc_case *copy, dmc_restatement change)
{
    const bool section = change.name[strlen(change.name) - 1] == '.';
    int kept = 0;
    for (const dmc_entry *at = copy->entries; at < copy->entries + copy->own_count; at++)
        if (section ? !dmc_text_starts(at->name, change.name) : strcmp(at->name, change.name) != 0)
            copy->entries[kept++] = *at;
    if (change.value)
        copy->entries[kept++] =
            (dmc_entry){change.name, change.value, .where = copy->name, .from_command = true};
    copy->own_count = kept;
}

dmc_status dmc_case_restate(const dmc_case *source, int count, const dmc_restatement *restatements,
                            const dmc_operation *operation, dmc_case **restated, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_case *copy = DMC_NEW(&arena, dmc_case, 1);
    dmc_entry *entries = DMC_NEW(&arena, dmc_entry, source->own_count + count + DMC_MAX_SETTINGS);
    dmc_status status = dmc_arena_check(&arena, "the case", error);
    *restated = NULL;
    if (status == DMC_OK) {
        *copy = *source;
        copy->entries =
            memcpy(entries, source->entries, (size_t)source->own_count * sizeof *entries);
        for (int i = 0; i < count; i++)
            restate(copy, restatements[i]);
        for (int i = 0; operation && i < operation->count; i++) {
            const struct dmc_setting set = operation->settings[i];
            const dmc_label value = dmc_quantity_exact(set.value, set.key->measure);
            restate(copy, (dmc_restatement){set.key->name, dmc_text_copy(&arena, value.text)});
        }
        status = dmc_case_amend(copy, "", restated, error);
    }
    dmc_arena_free(&arena);
    return status;
}
