#include "case/loader.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *describe(dmc_loader *loader, const dmc_entry *entry, const char *format,
                            va_list arguments)
{
    dmc_arena *scratch = &loader->scratch;
    return dmc_text_format(scratch, "%s: %s%s%s: %s", entry->where,
                           dmc_text_excerpt(scratch, entry->name), *entry->value ? " = " : "",
                           dmc_text_excerpt(scratch, entry->value),
                           dmc_text_vformat(scratch, format, arguments));
}

void dmc_loader_blame(dmc_loader *loader, const dmc_entry *entry, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = describe(loader, entry, format, arguments);
    va_end(arguments);
    dmc_error_set(loader->error, DMC_BAD_INPUT, "%s",
                  dmc_text_head(&loader->scratch, message, sizeof loader->error->message - 1));
}

void dmc_loader_warn(dmc_loader *loader, const dmc_entry *entry, const char *format, ...)
{
    dmc_case *result = loader->result;
    if (result->warning_count == DMC_MAX_WARNINGS) {
        result->warnings[DMC_MAX_WARNINGS - 1] = "the case has more warnings than are shown";
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    result->warnings[result->warning_count++] =
        dmc_text_copy(loader->arena, describe(loader, entry, format, arguments));
    va_end(arguments);
}

const dmc_entry *dmc_entry_find(const dmc_case *loaded, const char *name)
{
    for (int i = 0; i < loaded->entry_count; i++)
        if (strcmp(loaded->entries[i].name, name) == 0)
            return &loaded->entries[i];
    return NULL;
}

bool dmc_case_given(const dmc_case *loaded, const char *key)
{
    const dmc_entry *entry = dmc_entry_find(loaded, key);
    return entry && !entry->inherited;
}

const char *dmc_case_where(const dmc_case *loaded, const char *key)
{
    const dmc_entry *entry = dmc_entry_find(loaded, key);
    return entry ? entry->where : loaded->name;
}

bool dmc_case_has(const dmc_case *loaded, const char *section)
{
    for (int i = 0; i < loaded->entry_count; i++)
        if (dmc_name_within(loaded->entries[i].name, section))
            return true;
    return false;
}

int dmc_parameter_find(const dmc_case *loaded, const char *name)
{
    int i = loaded->parameter_count - 1;
    while (i >= 0 && strcmp(loaded->parameters[i].name, name) != 0)
        i--;
    return i;
}

bool dmc_is_random(const dmc_case *loaded, const char *name)
{
    return dmc_parameter_find(loaded, name) >= 0;
}

void dmc_loader_warn_of(dmc_loader *loader, const char *name, const char *message)
{
    const dmc_entry *given = dmc_entry_find(loader->result, name);
    const dmc_entry fallback =
        dmc_entry_default(loader, name, dmc_key_find(loader->result->schema, name)->fallback);
    dmc_loader_warn(loader, given ? given : &fallback, "%s", message);
}

/* The likeliest is one from --set, or else the first in the message that the case gives. */
dmc_status dmc_loader_locate(dmc_loader *loader)
{
    const dmc_case *result = loader->result;
    const char *message = dmc_text_copy(&loader->scratch, loader->error->message);
    const char *where = result->name, *earliest = NULL;
    for (const dmc_entry *entry = result->entries; entry < result->entries + result->entry_count;
         entry++) {
        const char *at = strstr(message, dmc_text_format(&loader->scratch, "%s ", entry->name));
        if (at && (entry->from_command || !earliest || at < earliest)) {
            earliest = entry->from_command ? message : at;
            where = entry->where;
        }
    }
    return dmc_fail(loader->error, DMC_BAD_INPUT, "%s: %s", where, message);
}

void *dmc_key_value(const dmc_case *loaded, const dmc_key *key)
{
    return (char *)(key->flags & DMC_KEY_OF_CASE ? loaded : loaded->input) + key->offset;
}

dmc_output dmc_key_label(dmc_arena *arena, const dmc_key *key, const char *name)
{
    const dmc_measure *measure = key->measure;
    return (dmc_output){
        name, dmc_text_head(arena, key->meaning, strcspn(key->meaning, ";")),
        DMC_AS(measure->si, measure->shown, 1 / dmc_unit_scale(measure->shown, measure->si))};
}

dmc_entry dmc_entry_default(const dmc_loader *loader, const char *name, const char *value)
{
    return (dmc_entry){.name = name, .value = value, .where = loader->result->name};
}

dmc_status dmc_section_check(dmc_loader *loader, const char *section, const char *where)
{
    dmc_arena *scratch = &loader->scratch;
    dmc_guess guess = {.typed = dmc_text_head(scratch, section, strcspn(section, "."))};
    dmc_text all = {.arena = scratch};
    for (const dmc_case_section *known = loader->result->schema->sections; known->name; known++) {
        if (strcmp(guess.typed, known->name) == 0)
            return DMC_OK;
        dmc_guess_offer(&guess, known->name);
        dmc_text_list(&all, known->name);
    }
    if (guess.best) {
        const bool group =
            dmc_group_of(loader->result->schema, dmc_text_format(scratch, "%s.", guess.best));
        guess.best = dmc_text_format(scratch, "[%s%s]", guess.best, group ? ".NAME" : "");
    }
    return dmc_fail(loader->error, DMC_BAD_INPUT, "%s: unknown section [%s]; %s", where,
                    dmc_text_excerpt(scratch, guess.typed),
                    dmc_guess_advice(scratch, &guess, "the sections are", &all));
}

/* `name` is no key. Looks for the key in another section, then for a slip in the spelling. */
static const char *advise(dmc_arena *scratch, const dmc_schema *schema, const char *name)
{
    const char *dot = strchr(name, '.');
    const char *section = dot ? dmc_text_head(scratch, name, dot - name) : "";
    dmc_guess near = {.typed = dot ? dot + 1 : name}, anywhere = {.typed = name};
    dmc_text elsewhere = {.arena = scratch}, siblings = {.arena = scratch};
    DMC_EACH_KEY (key, schema) {
        const char *own = strchr(key->name, '.') + 1;
        if (strcmp(own, near.typed) == 0)
            dmc_text_add(&elsewhere, "%s%s", elsewhere.size ? " or " : "", key->name);
        dmc_guess_offer(&anywhere, key->name);
        if (dmc_name_within(key->name, section)) {
            dmc_guess_offer(&near, own);
            dmc_text_list(&siblings, own);
        }
    }
    if (near.best)
        near.best = dmc_text_format(scratch, "%s.%s", section, near.best);
    if (elsewhere.size)
        return dmc_text_format(scratch, "did you mean %s%s%s?", near.best ? near.best : "",
                               near.best ? " or " : "", elsewhere.data);
    if (siblings.size)
        return dmc_guess_advice(scratch, &near, dmc_text_format(scratch, "[%s] has", section),
                                &siblings);
    return dmc_guess_advice(scratch, &anywhere, "a key is written as section.key", &(dmc_text){0});
}

static dmc_status check_member_key(dmc_loader *loader, const dmc_entry *entry,
                                   const dmc_case_section *section, const char *name)
{
    const char *rest = dmc_name_within(name, section->name), *dot = strrchr(rest, '.');
    if (!dot || dot == rest)
        return dmc_refuse(loader, entry, "a %s needs a name, as in [%s.%s]", section->name,
                          section->name, section->group->example);
    if (!dot[1] || dmc_key_in(section->group->keys, dot + 1))
        return DMC_OK;
    dmc_guess guess = {.typed = dot + 1};
    dmc_text all = {.arena = &loader->scratch};
    for (const dmc_key *key = section->group->keys; key->name; key++) {
        dmc_guess_offer(&guess, key->name);
        dmc_text_list(&all, key->name);
    }
    const char *has = dmc_text_format(all.arena, "a %s has", section->name);
    return dmc_refuse(loader, entry, "unknown key; %s",
                      dmc_guess_advice(all.arena, &guess, has, &all));
}

/* The reader has turned what stood between the two into an underscore, which keys have too. */
dmc_status dmc_split_pair(dmc_loader *loader, const dmc_entry *entry, const char *names[2])
{
    const char *both = dmc_name_within(entry->name, "correlation");
    for (const char *gap = both; (gap = strchr(gap, '_')); gap++) {
        names[0] = dmc_text_head(&loader->scratch, both, (size_t)(gap - both));
        names[1] = gap + 1;
        if (dmc_key_find(loader->result->schema, names[0]) &&
            dmc_key_find(loader->result->schema, names[1]))
            return DMC_OK;
    }
    return dmc_refuse(loader, entry,
                      "write two keys with a space between them, as in "
                      "wall.friction bit.friction = 0.5, and check their spelling");
}

static dmc_status check_key(dmc_loader *loader, const dmc_entry *entry)
{
    const dmc_schema *schema = loader->result->schema;
    if (dmc_name_within(entry->name, "correlation"))
        return dmc_split_pair(loader, entry, (const char *[2]){0});
    const char *random = dmc_name_within(entry->name, "random");
    const char *name = random ? random : entry->name;
    const dmc_case_section *group = dmc_group_of(schema, name);
    if (group && !(random && name[strlen(name) - 1] == '.'))
        return check_member_key(loader, entry, group, name);
    if (dmc_key_find(schema, name))
        return DMC_OK;
    return dmc_refuse(loader, entry, "unknown key; %s", advise(&loader->scratch, schema, name));
}

dmc_status dmc_entry_add(dmc_loader *loader, dmc_entry entry)
{
    dmc_case *result = loader->result;
    DMC_TRY(check_key(loader, &entry));
    const bool heading = entry.name[strlen(entry.name) - 1] == '.';
    if (heading == (*entry.value != '\0'))
        return dmc_refuse(loader, &entry, "%s",
                          heading ? "the key is missing" : "the value is missing");
    const dmc_entry *earlier = dmc_entry_find(result, entry.name);
    if (earlier && heading)
        return DMC_OK;
    if (earlier && !entry.from_command)
        return dmc_refuse(loader, &entry, "repeated key, first given at %s; keep one of the two",
                          earlier->where);
    if (!earlier && result->entry_count == DMC_MAX_ENTRIES)
        return dmc_refuse(loader, &entry, "more than the limit of %d keys", DMC_MAX_ENTRIES);
    result->entries[earlier ? earlier - result->entries : result->entry_count++] = entry;
    return DMC_OK;
}

static dmc_status read_and_decode(dmc_loader *loader, dmc_case_file *opened, dmc_error *error)
{
    const dmc_case_source *source = loader->source;
    dmc_file_reader *read = source->read ? source->read : dmc_file_read;
    dmc_file file = {0};
    DMC_TRY(read(source->context, opened->path, &file, error));
    const dmc_status status = dmc_file_decode(opened->path, &file, error);
    if (status == DMC_OK && file.size > DMC_SMALL_FILE_SIZE) {
        opened->text = opened->large = file.bytes;
        return DMC_OK;
    }
    opened->text = status == DMC_OK ? dmc_text_copy(loader->arena, file.bytes) : NULL;
    free(file.bytes);
    return status;
}

dmc_status dmc_loader_open(dmc_loader *loader, const dmc_entry *entry, const char *path,
                           const char **text)
{
    dmc_case_file *opened = loader->result->files;
    while (opened && strcmp(opened->path, path) != 0)
        opened = opened->next;
    if (!opened) {
        opened = DMC_NEW(loader->arena, dmc_case_file, 1);
        if (!opened)
            return dmc_fail(loader->error, DMC_FAILED, "not enough memory for the case");
        *opened = (dmc_case_file){.path = dmc_text_copy(loader->arena, path),
                                  .next = loader->result->files};
        const dmc_status status = read_and_decode(loader, opened, loader->error);
        if (status == DMC_BAD_INPUT && entry)
            return dmc_refuse(loader, entry, "%s", loader->error->message);
        DMC_TRY(status);
        loader->result->files = opened;
    }
    *text = opened->text;
    return DMC_OK;
}

const char *dmc_loader_path(dmc_loader *loader, const dmc_entry *entry, const char *name)
{
    while (dmc_text_starts(name, "./"))
        name += 2;
    const char *slash = strrchr(loader->result->name, '/');
    const bool beside_case = slash && *name != '/' && !entry->from_command;
    return dmc_text_format(&loader->scratch, "%.*s%s",
                           beside_case ? (int)(slash + 1 - loader->result->name) : 0,
                           loader->result->name, name);
}
