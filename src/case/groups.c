/* Sections that come many times, each with a name: [part.collar]. */
#include "case/loader.h"

#include <string.h>

enum { LONGEST_NAME = 40 };

static int *counter(const dmc_case *loaded, const dmc_group *group)
{
    return (int *)((char *)loaded->input + group->count_offset);
}

int dmc_group_count(const dmc_case *loaded, const dmc_group *group)
{
    return *counter(loaded, group);
}

char *dmc_group_members(const dmc_group *group, const void *input)
{
    char *members;
    memcpy(&members, (const char *)input + group->offset, sizeof members);
    return members;
}

/* With room for `count` members, of which the first `kept` are those that it had. */
static void *rehouse(const dmc_group *group, void *input, int count, int kept, dmc_arena *arena)
{
    char *members = dmc_arena_alloc(arena, (size_t)count, group->size);
    if (members && kept > 0)
        memcpy(members, dmc_group_members(group, input), (size_t)kept * group->size);
    if (members)
        memcpy((char *)input + group->offset, &members, sizeof members);
    return members;
}

void *dmc_group_detach(const dmc_group *group, void *input, dmc_arena *arena)
{
    const int count = *(int *)((char *)input + group->count_offset);
    return rehouse(group, input, count, count, arena);
}

double dmc_key_number(const dmc_key *key, const void *input)
{
    const char *holder = key->group ? dmc_group_members(key->group, input) : input;
    return *(const double *)(holder + key->offset);
}

dmc_status dmc_groups_create(dmc_loader *loader)
{
    for (const dmc_case_section *s = loader->result->schema->sections; s->name; s++)
        if (s->group)
            rehouse(s->group, loader->result->input, s->group->most, 0, loader->arena);
    return dmc_arena_check(loader->arena, "the case", loader->error);
}

char *dmc_group_member(const dmc_case *loaded, const dmc_group *group, int index)
{
    return dmc_group_members(group, loaded->input) + (size_t)index * group->size;
}

int dmc_group_find(const dmc_case *loaded, const dmc_group *group, const char *name)
{
    for (int i = 0; i < dmc_group_count(loaded, group); i++)
        if (strcmp(dmc_group_member(loaded, group, i), name) == 0)
            return i;
    return -1;
}

static const dmc_group *group_named(dmc_loader *loader, const char *name)
{
    const dmc_case_section *section = loader->result->schema->sections;
    while (strcmp(section->name, name) != 0)
        section++;
    return section->group;
}

dmc_status dmc_group_add(dmc_loader *loader, const char *kind, const char *name, const char *where)
{
    const dmc_case *result = loader->result;
    const dmc_group *group = group_named(loader, kind);
    if (dmc_group_find(result, group, name) >= 0)
        return DMC_OK;
    if (strlen(name) > LONGEST_NAME)
        return dmc_fail(loader->error, DMC_BAD_INPUT, "%s: shorten the %s's name to %d letters",
                        where, kind, LONGEST_NAME);
    if (dmc_group_count(result, group) == group->most)
        return dmc_fail(loader->error, DMC_BAD_INPUT,
                        "%s: more than the limit of %d %ss; join equal ones", where, group->most,
                        kind);
    memcpy(dmc_group_member(result, group, (*counter(result, group))++), name, strlen(name) + 1);
    return DMC_OK;
}

static dmc_status refuse_incomplete(dmc_loader *loader, const char *kind, int index,
                                    const dmc_key *key)
{
    const dmc_case *result = loader->result;
    const dmc_group *group = group_named(loader, kind);
    dmc_guess guess = {.typed = dmc_group_member(result, group, index)};
    const char *prefix = dmc_text_format(&loader->scratch, "%s.%s.", kind, guess.typed);
    const dmc_entry *first = result->entries;
    while (!dmc_text_starts(first->name, prefix))
        first++;
    for (int i = 0; first->from_command && i < index; i++)
        dmc_guess_offer(&guess, dmc_group_member(result, group, i));
    return dmc_fail(
        loader->error, DMC_BAD_INPUT, "%s: %s%s is missing; a %s needs %s%s", first->where, prefix,
        key->name, kind, group->needs,
        guess.best ? dmc_text_format(&loader->scratch, "; did you mean %s.%s?", kind, guess.best)
                   : "");
}

static dmc_status read_member(dmc_loader *loader, const char *kind, int index)
{
    const dmc_group *group = group_named(loader, kind);
    char *member = dmc_group_member(loader->result, group, index);
    for (const dmc_key *key = group->keys; key->name; key++) {
        const dmc_entry *entry = dmc_entry_find(
            loader->result, dmc_text_format(&loader->scratch, "%s.%s.%s", kind, member, key->name));
        const dmc_entry fallback = dmc_entry_default(loader, key->name, key->fallback);
        if (!entry && key->flags & DMC_KEY_REQUIRED)
            return refuse_incomplete(loader, kind, index, key);
        DMC_TRY(key->type->read(loader, key, entry ? entry : &fallback, member + key->offset));
    }
    return DMC_OK;
}

dmc_status dmc_group_read(dmc_loader *loader, const char *kind)
{
    const dmc_case *result = loader->result;
    for (int i = 0; i < result->entry_count; i++) {
        const char *rest = dmc_name_within(result->entries[i].name, kind);
        if (rest)
            DMC_TRY(dmc_group_add(loader, kind,
                                  dmc_text_head(&loader->scratch, rest, strrchr(rest, '.') - rest),
                                  result->entries[i].where));
    }
    for (int i = 0; i < dmc_group_count(result, group_named(loader, kind)); i++)
        DMC_TRY(read_member(loader, kind, i));
    return DMC_OK;
}
