/* The stages of loading a case, in order. */

#include "case/loader.h"

#include "case/scores.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

static dmc_status gather_entries(dmc_loader *loader)
{
    const dmc_case_source *source = loader->source;
    const char *name = loader->result->name, *text;
    if (source->text) {
        char *decoded;
        const size_t size = source->text_size ? source->text_size : strlen(source->text);
        DMC_TRY(dmc_decode(&loader->scratch, name, source->text, size, &decoded, loader->error));
        text = decoded;
    } else {
        DMC_TRY(dmc_loader_open(loader, NULL, name, &text));
    }
    return dmc_read_entries(loader, text);
}

/* An amended case has the entries of the first, and one for each of the defaults. */
static dmc_status inherit_entries(dmc_loader *loader, const dmc_case *first, const char *defaults)
{
    dmc_arena *arena = loader->arena;
    for (int i = 0; i < first->own_count; i++) {
        dmc_entry *entry = &loader->result->entries[loader->result->entry_count++];
        *entry = first->entries[i];
        const char **texts[] = {&entry->name, &entry->value, &entry->comment, &entry->where};
        for (int k = 0; k < DMC_COUNT(texts); k++)
            *texts[k] = *texts[k] ? dmc_text_copy(arena, *texts[k]) : NULL;
    }
    char *rest = dmc_text_copy(arena, defaults);
    for (char *value; (value = strsep(&rest, "\n")) && strchr(value, '=');) {
        const char *name = dmc_text_trim(strsep(&value, "="));
        dmc_entry *earlier = (dmc_entry *)dmc_entry_find(loader->result, name);
        const dmc_entry entry = {name, dmc_text_trim(value), .where = loader->result->name,
                                 .inherited = true};
        if (earlier)
            *earlier = entry;
        else
            DMC_TRY(dmc_entry_add(loader, entry));
    }
    return DMC_OK;
}

static dmc_status read_key(dmc_loader *loader, const dmc_key *key, const dmc_entry *given)
{
    const dmc_entry fallback = dmc_entry_default(loader, key->name, key->fallback);
    if (!key->type || (!given && !key->fallback))
        return DMC_OK;
    return key->type->read(loader, key, given ? given : &fallback,
                           dmc_key_value(loader->result, key));
}

/* Those of the input, or with DMC_KEY_OF_CASE those of the case itself. */
static dmc_status read_keys(dmc_loader *loader, unsigned owner)
{
    const dmc_case *result = loader->result;
    DMC_EACH_KEY (key, result->schema)
        if ((key->flags & DMC_KEY_OF_CASE) == owner && !dmc_key_is_replaced(result, key))
            DMC_TRY(read_key(loader, key, dmc_entry_find(result, key->name)));
    return DMC_OK;
}

/* An idle key goes back to its default, so that the transcript can leave it out. */
static dmc_status clear_idle_keys(dmc_loader *loader)
{
    dmc_case *result = loader->result;
    DMC_EACH_KEY (key, result->schema) {
        const dmc_entry *entry = dmc_entry_find(result, key->name);
        if (!entry || dmc_key_is_replaced(result, key) || !dmc_key_is_idle(result, key))
            continue;
        DMC_TRY(dmc_report_idle(loader, key, entry));
        if (key->type == &dmc_real_type)
            *(double *)dmc_key_value(result, key) = 0;
        DMC_TRY(read_key(loader, key, NULL));
    }
    return DMC_OK;
}

static dmc_status run_stage(dmc_loader *loader, dmc_status (*stage)(dmc_loader *))
{
    return stage ? stage(loader) : DMC_OK;
}

static dmc_status load(dmc_loader *loader, const dmc_case *first, const char *defaults)
{
    dmc_case *result = loader->result;
    const dmc_schema *schema = result->schema = loader->source->schema;
    result->in_oilfield = first && first->in_oilfield;
    result->name =
        dmc_text_copy(loader->arena, loader->source->path ? loader->source->path : "case");
    result->entries = DMC_NEW(loader->arena, dmc_entry, DMC_MAX_ENTRIES);
    result->input = dmc_arena_alloc(loader->arena, 1, schema->input_size);
    DMC_TRY(dmc_arena_check(loader->arena, "the case", loader->error));

    DMC_TRY(dmc_groups_create(loader));
    DMC_TRY(first ? inherit_entries(loader, first, defaults) : gather_entries(loader));
    result->own_count = result->entry_count;
    DMC_TRY(run_stage(loader, schema->begin));
    DMC_TRY(read_keys(loader, 0));
    DMC_TRY(run_stage(loader, schema->read));
    schema->outputs(result->input, &result->outputs);
    DMC_TRY(read_keys(loader, DMC_KEY_OF_CASE));
    DMC_TRY(dmc_read_design(loader));
    DMC_TRY(dmc_read_posterior(loader));
    DMC_TRY(dmc_read_distributions(loader));
    DMC_TRY(dmc_read_correlation(loader));
    result->faded_by = -1;
    DMC_TRY(dmc_lay_out_scores(result, loader->arena, loader->error));
    DMC_TRY(clear_idle_keys(loader));
    DMC_TRY(run_stage(loader, schema->settle));
    DMC_TRY(dmc_settle_map(loader));
    dmc_review_distributions(loader);
    dmc_review_posterior_design(loader);
    DMC_TRY(dmc_read_other(loader, dmc_case_read));
    if (result->entry_count == 0 && !loader->source->text)
        result->warnings[result->warning_count++] = dmc_text_format(
            loader->arena, "%s sets no key, so all take their defaults", result->name);
    dmc_transcribe(loader);
    return DMC_OK;
}

static dmc_status read_case(const dmc_case_source *source, const dmc_case *first,
                            const char *defaults, dmc_case **loaded, dmc_error *error)
{
    *loaded = NULL;
    dmc_case *result = calloc(1, sizeof *result);
    /* A host program's locale must change neither how a case is read nor how it is transcribed. */
    const locale_t plain = result ? newlocale(LC_ALL_MASK, "C", (locale_t)0) : (locale_t)0;
    if (!plain) {
        free(result);
        return dmc_fail(error, DMC_FAILED, "not enough memory for the case");
    }
    const locale_t host = uselocale(plain);
    dmc_loader loader = {
        .source = source, .result = result, .arena = &result->arena, .error = error};
    dmc_status status = load(&loader, first, defaults);
    if (loader.scratch.exhausted || result->arena.exhausted)
        status = dmc_fail(error, DMC_FAILED, "not enough memory for the case");
    uselocale(host);
    freelocale(plain);
    dmc_arena_free(&loader.scratch);
    for (dmc_case_file *file = result->files; file; file = file->next) {
        file->text = file->large ? NULL : file->text;
        free(file->large);
        file->large = NULL;
    }
    if (status == DMC_OK)
        *loaded = result;
    else
        dmc_case_free(result);
    return dmc_spell_error(status, error);
}

dmc_status dmc_case_read(const dmc_case_source *source, dmc_case **loaded, dmc_error *error)
{
    return read_case(source, NULL, NULL, loaded, error);
}

static dmc_status read_again(void *context, const char *path, dmc_file *file, dmc_error *error)
{
    const dmc_case_file *kept = context;
    while (kept && strcmp(kept->path, path) != 0)
        kept = kept->next;
    if (kept && !kept->text)
        return dmc_file_read(NULL, path, file, error);
    if (!kept || !(file->bytes = strdup(kept->text)))
        return dmc_fail(error, DMC_FAILED, "cannot read %s again", path);
    file->size = strlen(kept->text);
    return DMC_OK;
}

dmc_status dmc_case_amend(const dmc_case *loaded, const char *defaults, dmc_case **amended,
                          dmc_error *error)
{
    const dmc_case_source source = {loaded->schema, loaded->name, .read = read_again,
                                    .context = loaded->files};
    return read_case(&source, loaded, defaults, amended, error);
}

void dmc_case_free(dmc_case *loaded)
{
    for (dmc_case *next; loaded; loaded = next) {
        next = loaded->other;
        dmc_arena_free(&loaded->arena);
        free(loaded);
    }
}

bool dmc_case_is_oilfield(const dmc_case *loaded)
{
    int votes = 0;
    for (const dmc_entry *entry = loaded->entries; entry < loaded->entries + loaded->own_count;
         entry++)
        votes += entry->inherited || !entry->value ? 0 : dmc_oilfield_vote(entry->value);
    return votes > 0;
}
