#include "case/keys.h"

#include <string.h>

const dmc_measure dmc_plain_number = {"number", "1", "", NULL};
const dmc_measure dmc_share = {"share", "1", "%", NULL};

const dmc_key *dmc_key_in(const dmc_key *table, const char *name)
{
    for (; table->name; table++)
        if (strcmp(table->name, name) == 0)
            return table;
    return NULL;
}

const char *dmc_name_within(const char *name, const char *section)
{
    const size_t size = strlen(section);
    return strncmp(name, section, size) == 0 && name[size] == '.' ? name + size + 1 : NULL;
}

const dmc_case_section *dmc_group_of(const dmc_schema *schema, const char *name)
{
    for (const dmc_case_section *section = schema->sections; section->name; section++)
        if (section->group && dmc_name_within(name, section->name))
            return section;
    return NULL;
}

const dmc_key *dmc_key_find(const dmc_schema *schema, const char *name)
{
    const dmc_case_section *section = dmc_group_of(schema, name);
    if (section)
        return dmc_key_in(section->group->keys, strrchr(name, '.') + 1);
    DMC_EACH_KEY (key, schema)
        if (strcmp(key->name, name) == 0)
            return key;
    return NULL;
}
