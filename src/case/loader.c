#include "case/loader.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *describe(dmc_loader *loader, const dmc_entry *entry, const char *format,
                            va_list arguments)
{
    dmc_arena *scratch = &loader->scratch;
    char message[sizeof loader->error->message];
    vsnprintf(message, sizeof message, format, arguments);
    return dmc_text_format(scratch, "%s: %s%s%s: %s", entry->where,
                           dmc_text_excerpt(scratch, entry->name), *entry->value ? " = " : "",
                           dmc_text_excerpt(scratch, entry->value), message);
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

dmc_entry dmc_entry_default(const dmc_loader *loader, const char *name, const char *value)
{
    return (dmc_entry){.name = name, .value = value, .where = loader->result->name};
}

dmc_status dmc_section_check(dmc_loader *loader, const char *section, const char *where)
{
    dmc_arena *scratch = &loader->scratch;
    dmc_guess guess = {.typed = dmc_text_head(scratch, section, strcspn(section, "."))};
    dmc_text all = {.arena = scratch};
    for (const dmc_case_section *known = dmc_case_sections; known->name; known++) {
        if (strcmp(guess.typed, known->name) == 0)
            return DMC_OK;
        dmc_guess_offer(&guess, known->name);
        dmc_text_list(&all, known->name);
    }
    if (guess.best)
        guess.best = dmc_text_format(scratch, "[%s%s]", guess.best,
                                     strcmp(guess.best, "part") == 0 ? ".NAME" : "");
    return dmc_fail(loader->error, DMC_BAD_INPUT, "%s: unknown section [%s]; %s", where,
                    dmc_text_excerpt(scratch, guess.typed),
                    dmc_guess_advice(scratch, &guess, "the sections are", &all));
}

/* `name` is no key. Looks for the key in another section, then for a slip in the spelling. */
static const char *advise(dmc_arena *scratch, const char *name)
{
    const char *dot = strchr(name, '.');
    const char *section = dot ? dmc_text_head(scratch, name, dot - name) : "";
    dmc_guess near = {.typed = dot ? dot + 1 : name}, anywhere = {.typed = name};
    dmc_text elsewhere = {.arena = scratch}, siblings = {.arena = scratch};
    for (const dmc_key *key = dmc_keys; key->name; key++) {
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

static dmc_status check_part_key(dmc_loader *loader, const dmc_entry *entry, const char *rest)
{
    const char *dot = strrchr(rest, '.');
    if (!dot || dot == rest)
        return dmc_refuse(loader, entry, "a part needs a name, as in [part.collar]");
    if (!dot[1] || dmc_key_find(dmc_part_keys, dot + 1))
        return DMC_OK;
    dmc_guess guess = {.typed = dot + 1};
    dmc_text all = {.arena = &loader->scratch};
    for (const dmc_key *key = dmc_part_keys; key->name; key++) {
        dmc_guess_offer(&guess, key->name);
        dmc_text_list(&all, key->name);
    }
    return dmc_refuse(loader, entry, "unknown key; %s",
                      dmc_guess_advice(&loader->scratch, &guess, "a part has", &all));
}

static dmc_status check_key(dmc_loader *loader, const dmc_entry *entry)
{
    const char *of_part = dmc_name_within(entry->name, "part");
    if (of_part)
        return check_part_key(loader, entry, of_part);
    const char *random = dmc_name_within(entry->name, "random");
    const char *name = random ? random : entry->name;
    if (dmc_key_find(dmc_keys, name))
        return DMC_OK;
    if (dmc_name_within(name, "part"))
        return dmc_refuse(loader, entry,
                          "%s cannot be random, as it changes the mesh or the modal basis; run a "
                          "study for each value",
                          dmc_text_excerpt(&loader->scratch, name));
    return dmc_refuse(loader, entry, "unknown key; %s", advise(&loader->scratch, name));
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

struct dmc_opened {
    const char *path;
    char *text;
    struct dmc_opened *next;
};

static dmc_status read_and_decode(dmc_loader *loader, struct dmc_opened *opened, dmc_error *error)
{
    const dmc_case_source *source = loader->source;
    dmc_file_reader *read = source->read ? source->read : dmc_file_read;
    dmc_file file = {0};
    DMC_TRY(read(source->context, opened->path, &file, error));
    const dmc_status status =
        dmc_decode(&loader->scratch, opened->path, file.bytes, file.size, &opened->text, error);
    free(file.bytes);
    return status;
}

dmc_status dmc_loader_open(dmc_loader *loader, const dmc_entry *entry, const char *path,
                           const char **text)
{
    struct dmc_opened *opened = loader->opened;
    while (opened && strcmp(opened->path, path) != 0)
        opened = opened->next;
    if (!opened) {
        opened = DMC_NEW(&loader->scratch, struct dmc_opened, 1);
        if (!opened)
            return dmc_fail(loader->error, DMC_FAILED, "not enough memory for the case");
        *opened = (struct dmc_opened){.path = path, .next = loader->opened};
        const dmc_status status = read_and_decode(loader, opened, loader->error);
        if (status == DMC_BAD_INPUT && entry)
            return dmc_refuse(loader, entry, "%s", loader->error->message);
        DMC_TRY(status);
        loader->opened = opened;
    }
    *text = opened->text;
    return DMC_OK;
}

dmc_status dmc_loader_table(dmc_loader *loader, const dmc_entry *entry, const char *name,
                            const char *const *wanted, dmc_csv *table)
{
    while (dmc_text_starts(name, "./"))
        name += 2;
    const char *slash = strrchr(loader->result->name, '/');
    const bool beside_case = slash && *name != '/' && !entry->from_command;
    const char *path = dmc_text_format(&loader->scratch, "%.*s%s",
                                       beside_case ? (int)(slash + 1 - loader->result->name) : 0,
                                       loader->result->name, name);
    const char *text;
    DMC_TRY(dmc_loader_open(loader, entry, path, &text));
    DMC_TRY(dmc_csv_read(&loader->scratch, path, text, wanted, table, loader->error));
    if (table->summary_line)
        dmc_loader_warn(loader, entry, "rows of totals and means, as on line %d, are left out",
                        table->summary_line);
    return DMC_OK;
}
