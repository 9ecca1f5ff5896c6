/* Compares two recorded cases. They are read as dmc_record writes them and are not resolved again,
 * since the files that the older one names may be gone. */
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

static bool is_compared(const char *name, unsigned compare)
{
    const dmc_key *key = dmc_key_find(dmc_keys, name);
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

static settings split(dmc_arena *arena, const char *recorded, unsigned compare)
{
    size_t lines = 2;
    for (const char *at = recorded; *at; at++)
        lines += *at == '\n';
    settings found = {DMC_NEW(arena, setting, lines), 0};
    dmc_text order = {.arena = arena};
    const char *section = "";
    char *text = dmc_text_copy(arena, recorded);
    for (char *line; found.all && (line = strsep(&text, "\n"));) {
        char *equals = strstr(line, " = ");
        if (*line == '[') {
            section = dmc_text_head(arena, line + 1, strcspn(line + 1, "]"));
            if (dmc_name_within(section, "part"))
                dmc_text_list(&order, dmc_name_within(section, "part"));
        } else if (equals) {
            *equals = '\0';
            const char *name = dmc_text_format(arena, "%s.%s", section, line);
            if (is_compared(name, compare))
                found.all[found.count++] = (setting){name, comparable(equals + strlen(" = "))};
        }
    }
    if (found.all && order.size)
        found.all[found.count++] = (setting){"the order of the parts", order.data};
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

static void note(dmc_text *list, const char *name, const char *before, const char *now)
{
    dmc_text_list(list, name);
    dmc_text_add(list, " (%s, now %s)", before ? dmc_text_excerpt(list->arena, before) : "not set",
                 now ? dmc_text_excerpt(list->arena, now) : "not set");
}

int dmc_case_differences(const char *before, const char *now, unsigned compare, char *list,
                         size_t size)
{
    dmc_arena arena = {0};
    const settings old = split(&arena, before, compare), new = split(&arena, now, compare);
    dmc_text text = {.arena = &arena};
    int count = 0;
    for (int i = 0; i < old.count; i++) {
        const char *value = value_in(&new, old.all[i].name, i);
        if (!value || strcmp(value, old.all[i].value) != 0) {
            note(&text, old.all[i].name, old.all[i].value, value);
            count++;
        }
    }
    for (int i = 0; i < new.count; i++)
        if (!value_in(&old, new.all[i].name, i)) {
            note(&text, new.all[i].name, NULL, new.all[i].value);
            count++;
        }
    if (size > 0)
        snprintf(list, size, "%s",
                 arena.exhausted ? "not enough memory to compare the cases"
                                 : dmc_text_head(&arena, dmc_text_string(&text), size - 1));
    count += arena.exhausted;
    dmc_arena_free(&arena);
    return count;
}
