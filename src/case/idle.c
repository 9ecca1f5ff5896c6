/* Keys that other keys leave without effect. None is passed over in silence, and none is
 * transcribed.
 */
#include "case/loader.h"

#include <string.h>

/* Whether `list` has `name`, or the section that it is in. */
static bool lists(const char *list, const char *name)
{
    for (size_t size; (size = strcspn(list, " ")); list += size + (list[size] == ' '))
        if (strncmp(list, name, size) == 0 && (!name[size] || list[size - 1] == '.'))
            return true;
    return false;
}

static const dmc_condition *idle_under(const dmc_case *loaded, const dmc_key *key)
{
    const dmc_condition *conditions[] = {key->scope, key->idle[0], key->idle[1]};
    for (int i = 0; i < DMC_COUNT(conditions); i++)
        if (conditions[i] && conditions[i]->holds(loaded))
            return conditions[i];
    return NULL;
}

bool dmc_key_is_replaced(const dmc_case *loaded, const dmc_key *key)
{
    const dmc_condition *first = key->idle[0];
    return first && first->severity == DMC_REPLACED && first->holds(loaded);
}

bool dmc_key_is_idle(const dmc_case *loaded, const dmc_key *key)
{
    return idle_under(loaded, key) != NULL;
}

static bool caused_by_command(const dmc_case *loaded, const char *causes)
{
    for (int i = 0; i < loaded->entry_count; i++)
        if (loaded->entries[i].from_command && lists(causes, loaded->entries[i].name))
            return true;
    return false;
}

static bool has_default_value(dmc_loader *loader, const dmc_key *key)
{
    if (!key->fallback)
        return false;
    const dmc_entry fallback = dmc_entry_default(loader, key->name, key->fallback);
    dmc_list value; /* the largest of the types */
    dmc_text usual = {.arena = &loader->scratch}, given = usual;
    if (key->type->read(loader, key, &fallback, &value) != DMC_OK)
        return false;
    key->type->write(loader->result, key, &value, &usual);
    key->type->write(loader->result, key, dmc_key_value(loader->result, key), &given);
    return strcmp(dmc_text_string(&usual), dmc_text_string(&given)) == 0;
}

dmc_status dmc_report_idle(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry)
{
    const bool is_law = strcmp(entry->name, key->name) != 0;
    const dmc_condition *rule = idle_under(loader->result, key);
    /* A case must stay usable when the command switches a feature off. */
    const bool switched_off =
        !entry->from_command && caused_by_command(loader->result, rule->causes);
    const bool says_nothing =
        !is_law && has_default_value(loader, key) &&
        (rule->severity == DMC_MISLEADS || (rule->severity == DMC_HARMLESS && switched_off));
    if (says_nothing || (rule->severity == DMC_YIELDS && switched_off && !is_law))
        return DMC_OK;
    if (!switched_off && (rule->severity > DMC_YIELDS || is_law))
        return dmc_refuse(loader, entry,
                          "would have no effect, since %s; remove it, or change that",
                          rule->reason);
    dmc_loader_warn(loader, entry, "is not used, since %s", rule->reason);
    return DMC_OK;
}

bool dmc_default_distribution(const dmc_case *loaded, const dmc_key *key)
{
    return key->distribution && !(key->certain && key->certain->holds(loaded));
}
