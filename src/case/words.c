/* The values that are words: a choice, yes or no, the name of a scalar; and a scalar's tolerance.
 */
#include "case/loader.h"

#include <string.h>

static dmc_status find_choice(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                              int *index)
{
    static const char *const synonyms[][2] = {
        {"true", "yes"},     {"on", "yes"},       {"1", "yes"},        {"y", "yes"},
        {"false", "no"},     {"off", "no"},       {"0", "no"},         {"n", "no"},
        {"maximum", "max"},  {"maximize", "max"}, {"maximise", "max"}, {"minimum", "min"},
        {"minimize", "min"}, {"minimise", "min"}, {".true.", "yes"},   {".false.", "no"},
    };
    dmc_arena *scratch = &loader->scratch;
    dmc_guess guess = {.typed = dmc_text_name(scratch, dmc_entry_plain(loader, entry))};
    for (int i = 0; i < DMC_COUNT(synonyms); i++)
        if (strcmp(guess.typed, synonyms[i][0]) == 0)
            guess.typed = synonyms[i][1];
    dmc_text all = {.arena = scratch};
    char *choices = dmc_text_copy(scratch, key->choices);
    *index = 0;
    for (const char *choice; (choice = strsep(&choices, " ")); ++*index) {
        if (strcmp(guess.typed, choice) == 0)
            return DMC_OK;
        dmc_guess_offer(&guess, choice);
        dmc_text_list(&all, choice);
    }
    return dmc_refuse(loader, entry, "must be one of %s%s", dmc_text_string(&all),
                      guess.best ? dmc_text_format(scratch, "; did you mean %s?", guess.best) : "");
}

static void add_choice(const dmc_key *key, int index, dmc_text *out)
{
    const char *choice = key->choices;
    for (int i = 0; i < index; i++)
        choice += strcspn(choice, " ") + 1;
    dmc_text_append(out, choice, strcspn(choice, " "));
}

static dmc_status read_choice(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                              void *value)
{
    return find_choice(loader, key, entry, value);
}

static void write_choice(const dmc_case *loaded, const dmc_key *key, const void *value,
                         dmc_text *out)
{
    (void)loaded;
    add_choice(key, *(const int *)value, out);
}

const dmc_key_type dmc_choice_type = {read_choice, write_choice};

static dmc_status read_switch(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                              void *value)
{
    int index;
    DMC_TRY(find_choice(loader, key, entry, &index));
    *(bool *)value = index;
    return DMC_OK;
}

static void write_switch(const dmc_case *loaded, const dmc_key *key, const void *value,
                         dmc_text *out)
{
    (void)loaded;
    add_choice(key, *(const bool *)value, out);
}

const dmc_key_type dmc_switch_type = {read_switch, write_switch};

dmc_status dmc_read_scalar(dmc_loader *loader, const dmc_entry *entry, const char *text,
                           int *scalar)
{
    dmc_arena *scratch = &loader->scratch;
    dmc_guess guess = {.typed = dmc_text_name(scratch, text)};
    const dmc_outputs *outputs = &loader->result->outputs;
    *scalar = dmc_output_find(outputs->scalars, outputs->scalar_count, guess.typed);
    if (*scalar >= 0)
        return DMC_OK;
    dmc_text all = {.arena = scratch};
    for (int i = 0; i < outputs->scalar_count; i++) {
        dmc_guess_offer(&guess, outputs->scalars[i].name);
        dmc_text_list(&all, outputs->scalars[i].name);
    }
    return dmc_refuse(loader, entry, "unknown scalar \"%s\"; %s", dmc_text_excerpt(scratch, text),
                      dmc_guess_advice(scratch, &guess, "the scalars are", &all));
}

static dmc_status read_scalar(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                              void *value)
{
    const char *text = dmc_entry_plain(loader, entry);
    *(int *)value = -1;
    return dmc_is_word(key, text) ? DMC_OK : dmc_read_scalar(loader, entry, text, value);
}

static void write_scalar(const dmc_case *loaded, const dmc_key *key, const void *value,
                         dmc_text *out)
{
    const int scalar = *(const int *)value;
    dmc_text_add(out, "%s", scalar < 0 ? key->word : loaded->outputs.scalars[scalar].name);
}

const dmc_key_type dmc_scalar_type = {read_scalar, write_scalar};

dmc_measure dmc_scalar_measure(const dmc_case *loaded, int scalar)
{
    const dmc_output *output = &loaded->outputs.scalars[scalar];
    return (dmc_measure){.name = output->name, .si = output->units, .shown = output->shown_units};
}

/* A share of the target's mean, unless it has a unit of the target. */
static dmc_status read_tolerance(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                 void *value)
{
    dmc_case *result = loader->result;
    const char *text = dmc_entry_plain(loader, entry);
    dmc_quantity share;
    dmc_error problem;
    result->study.tolerance_absolute =
        dmc_quantity_read(text, &dmc_share, entry->notation, &share, &problem) != DMC_OK;
    if (!result->study.tolerance_absolute)
        return dmc_read_real(loader, key, entry, text, value);
    if (result->study.target < 0)
        return dmc_refuse(loader, entry,
                          "write a share such as 0.1%%, or set study.target to the "
                          "scalar whose unit this is");
    const dmc_measure measure = dmc_scalar_measure(result, result->study.target);
    const dmc_key width = {.measure = &measure, .range = {1e-30, 1e30}};
    return dmc_read_real(loader, &width, entry, text, value);
}

static void write_tolerance(const dmc_case *loaded, const dmc_key *key, const void *value,
                            dmc_text *out)
{
    const dmc_measure measure = loaded->study.tolerance_absolute
                                    ? dmc_scalar_measure(loaded, loaded->study.target)
                                    : *key->measure;
    dmc_text_add(out, "%s", dmc_quantity_exact(*(const double *)value, &measure).text);
}

const dmc_key_type dmc_tolerance_type = {read_tolerance, write_tolerance};

static dmc_status read_text(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                            void *value)
{
    *(const char **)value = dmc_is_word(key, entry->value)
                                ? NULL
                                : dmc_text_unquote(dmc_text_copy(loader->arena, entry->value));
    return DMC_OK;
}

static void write_text(const dmc_case *loaded, const dmc_key *key, const void *value, dmc_text *out)
{
    (void)loaded;
    const char *text = *(const char *const *)value;
    dmc_text_add(out, "%s",
                 !text                    ? key->word
                 : strpbrk(text, "#;\"'") ? dmc_text_quote(out->arena, text)
                                          : text);
}

const dmc_key_type dmc_text_type = {read_text, write_text};
