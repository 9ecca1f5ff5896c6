#include "case/differences.h"

#include "base/checksum.h"
#include "case/loader.h"

#include <stdio.h>
#include <string.h>

typedef struct setting {
    const char *name, *value;
} setting;

typedef struct settings {
    setting *all;
    int count;
} settings;

static bool is_compared(const dmc_key *key, unsigned compare)
{
    if (key && key->was && key->flags & DMC_KEY_ANALYSIS && compare & DMC_COMPARE_JUDGING)
        return true;
    if (key && key->flags & DMC_KEY_SEARCH && compare & DMC_COMPARE_SEARCH)
        return true;
    if (key && key->flags & DMC_KEY_GRID)
        return compare & DMC_COMPARE_MAP_GRID;
    return !key || !(key->flags & DMC_KEY_ANALYSIS) || compare & DMC_COMPARE_ANALYSIS;
}

static const char *comparable(const char *value)
{
    const char *note = NULL;
    for (const char *at = value; (at = strstr(at, DMC_CHECKSUM_NOTE)); at++)
        note = at;
    return note ? note + strlen("# ") : value;
}

static void add_order(dmc_arena *arena, const char *transcribed, const char *group, settings *found)
{
    const char *heading = dmc_text_format(arena, "\n[%s.", group);
    dmc_text order = {.arena = arena};
    for (const char *at = transcribed; *heading && (at = strstr(at, heading));) {
        at += strlen(heading);
        dmc_text_list(&order, dmc_text_head(arena, at, strcspn(at, "]\n")));
    }
    if (order.size)
        found->all[found->count++] =
            (setting){dmc_text_format(arena, "the order of the %ss", group), order.data};
}

static settings split(dmc_arena *arena, const dmc_schema *schema, const char *transcribed,
                      unsigned compare)
{
    size_t lines = 1;
    for (const dmc_case_section *known = schema->sections; known->name; known++)
        lines++;
    for (const char *at = transcribed; *at; at++)
        lines += *at == '\n';
    settings found = {DMC_NEW(arena, setting, lines), 0};
    const char *section = "";
    char *text = dmc_text_copy(arena, transcribed);
    for (char *line; found.all && (line = strsep(&text, "\n"));) {
        char *equals = strstr(line, " = ");
        if (*line == '[') {
            section = dmc_text_head(arena, line + 1, strcspn(line + 1, "]"));
        } else if (equals) {
            *equals = '\0';
            const char *name = dmc_text_format(arena, "%s.%s", section, line);
            if (is_compared(dmc_key_find(schema, name), compare))
                found.all[found.count++] = (setting){name, comparable(equals + strlen(" = "))};
        }
    }
    for (const dmc_case_section *known = schema->sections; found.all && known->name; known++)
        if (known->group)
            add_order(arena, transcribed, known->name, &found);
    return found;
}

/* NULL if there is none. The search starts at `hint`, where the two cases are likely to agree. */
static const char *value_in(const settings *list, const char *name, int hint)
{
    for (int i = 0; i < list->count; i++) {
        const setting *candidate = &list->all[(hint + i) % list->count];
        if (strcmp(candidate->name, name) == 0)
            return candidate->value;
    }
    return NULL;
}

static bool same(const char *value, const char *other)
{
    return value && other && strcmp(value, other) == 0;
}

static void note(dmc_text *list, const char *name, const char *before, const char *now)
{
    dmc_text_list(list, name);
    dmc_text_add(list, " (%s, now %s)", before ? dmc_text_excerpt(list->arena, before) : "not set",
                 now ? dmc_text_excerpt(list->arena, now) : "not set");
}

/* What a setting was before it could be given, or NULL if it has no such value. */
static const char *before_its_time(const dmc_schema *schema, const char *name)
{
    const dmc_key *key = dmc_key_find(schema, name);
    if (!key)
        return dmc_name_within(name, "random") ? "none" : NULL;

    return key->was ? key->was : key->fallback;
}

/* Whether nobody had given a stored setting. */
static bool was_default(dmc_stored_case stored, const dmc_schema *schema, setting old,
                        dmc_arena *arena)
{
    const char *random = dmc_name_within(old.name, "random");
    const dmc_key *key = dmc_key_find(schema, random ? random : old.name);
    if (key && stored.defaults)
        return strstr(stored.defaults, dmc_text_format(arena, " %s ", old.name));
    return key && !random && same(key->was, old.value);
}

/* A cell of a table does not count against an `older` release, which may have passed it over. */
static bool is_chosen(const dmc_case *now, const char *name, bool older)
{
    return dmc_case_given(now, name) &&
           !(older && dmc_entry_find(now, name) - now->entries >= now->own_count);
}

const char *dmc_case_former_defaults(dmc_stored_case stored, const dmc_case *now, unsigned compare,
                                     dmc_arena *arena)
{
    const settings old = split(arena, now->schema, stored.text, compare);
    const settings new = split(arena, now->schema, now->text, compare);
    dmc_text lines = {.arena = arena};
    bool older = false; /* it lacks a key that every member of a group now has */
    for (int i = 0; i < new.count && !older; i++)
        older = dmc_group_of(now->schema, new.all[i].name) && !value_in(&old, new.all[i].name, i);
    for (int i = 0; i < old.count; i++) {
        const setting then = old.all[i];
        const char *value = value_in(&new, then.name, i);
        if (!same(value, then.value) && !is_chosen(now, then.name, older) &&
            was_default(stored, now->schema, then, arena))
            dmc_text_add(&lines, "%s = %s\n", then.name, then.value);
    }
    for (int i = 0; i < new.count; i++) {
        const char *name = new.all[i].name, *then = before_its_time(now->schema, name);
        if (then && !same(then, new.all[i].value) && !value_in(&old, name, i) &&
            !is_chosen(now, name, older))
            dmc_text_add(&lines, "%s = %s\n", name, then);
    }
    return dmc_text_string(&lines);
}

int dmc_case_differences(const char *stored, const dmc_case *now, unsigned compare, char *list,
                         size_t size)
{
    dmc_arena arena = {0};
    compare &= ~(unsigned)DMC_COMPARE_JUDGING;
    const settings old = split(&arena, now->schema, stored, compare);
    const settings new = split(&arena, now->schema, now->text, compare);
    dmc_text text = {.arena = &arena};
    int count = 0;
    for (int i = 0; i < old.count; i++) {
        const char *value = value_in(&new, old.all[i].name, i);
        const bool fixed = !value && dmc_name_within(old.all[i].name, "random");
        if (!same(fixed ? "none" : value, old.all[i].value)) {
            note(&text, old.all[i].name, old.all[i].value, value);
            count++;
        }
    }
    for (int i = 0; i < new.count; i++) {
        const char *then = before_its_time(now->schema, new.all[i].name);
        const dmc_key *key = dmc_key_find(now->schema, new.all[i].name);
        const bool moot = key && key->flags & DMC_KEY_ANALYSIS && !dmc_case_given(now, key->name);
        if (!moot && !value_in(&old, new.all[i].name, i) && !same(then, new.all[i].value)) {
            note(&text, new.all[i].name, NULL, new.all[i].value);
            count++;
        }
    }
    if (size > 0)
        snprintf(list, size, "%s",
                 arena.exhausted ? "not enough memory to compare the cases"
                                 : dmc_text_head(&arena, dmc_text_string(&text), size - 1));
    count += arena.exhausted;
    dmc_arena_free(&arena);
    return count;
}

uint32_t dmc_case_checksum(const dmc_case *loaded)
{
    dmc_arena arena = {0};
    const settings all = split(&arena, loaded->schema, loaded->text, 0);
    uint32_t sum = 0;
    for (const setting *one = all.all; one < all.all + all.count; one++)
        if (!strstr(loaded->defaults, dmc_text_format(&arena, " %s ", one->name)))
            sum = dmc_checksum(dmc_checksum(sum, one->name, strlen(one->name)), one->value,
                               strlen(one->value));
    dmc_arena_free(&arena);
    return sum;
}
