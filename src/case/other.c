/* study.with: the case with which `compare` sets this one side by side. */
#include "case/differences.h"
#include "case/loader.h"

#define WITH "study.with"

/* The other case reads its files as this one does, so this one lists and keeps them too. */
static dmc_status read_through(void *context, const char *path, dmc_file *file, dmc_error *error)
{
    dmc_loader loader = *(dmc_loader *)context;
    const char *text;
    loader.error = error;
    const dmc_status status = dmc_loader_open(&loader, NULL, path, &text);
    ((dmc_loader *)context)->scratch = loader.scratch;
    DMC_TRY(status);
    *file = (dmc_file){strdup(text), strlen(text)};
    return file->bytes ? DMC_OK : dmc_fail(error, DMC_FAILED, "not enough memory for %s", path);
}

/* What the command sets, it sets in both; then come the other's own changes. */
static const char **overrides_of(dmc_loader *loader, char *changes, int *count)
{
    const dmc_case *result = loader->result;
    const char **all =
        DMC_NEW(&loader->scratch, const char *, (size_t)result->own_count + strlen(changes) + 1);
    *count = 0;
    for (const dmc_entry *entry = result->entries;
         all && entry < result->entries + result->own_count; entry++)
        if (entry->from_command)
            all[(*count)++] = dmc_text_format(&loader->scratch, "%s=%s", entry->name, entry->value);
    for (const char *change; all && (change = strsep(&changes, ";"));)
        if (change[strspn(change, " ")])
            all[(*count)++] = change;
    if (all)
        all[(*count)++] = WITH "=none";
    return all;
}

/* Keys without a Sobol' place of their own get theirs by their order, which the two may not share.
 */
static void share_places(const dmc_case *first, dmc_case *other)
{
    int next = 0, places[DMC_MAX_PARAMETERS];
    for (int p = 0; p < first->parameter_count; p++)
        places[p] = first->parameters[p].key->sobol == 0 ? ++next : 0;
    for (dmc_parameter *law = other->parameters; law < other->parameters + other->parameter_count;
         law++) {
        const int same = dmc_parameter_find(first, law->name);
        if (law->key->sobol == 0)
            law->spare = same >= 0 ? places[same] : ++next;
    }
}

static dmc_status share_draws(dmc_loader *loader, const dmc_entry *entry, dmc_case *other)
{
    const dmc_case *first = loader->result;
    if (other->study.seed != first->study.seed || other->study.sampling != first->study.sampling ||
        other->study.realizations != first->study.realizations ||
        other->study.of_drag != first->study.of_drag)
        dmc_loader_warn(loader, entry,
                        "its [study] is not used, since both cases get the draws of the first");
    for (const dmc_parameter *law = other->parameters;
         law < other->parameters + other->parameter_count; law++)
        if (dmc_in_design(law) && law->value_count < first->study.realizations)
            return dmc_refuse(loader, entry,
                              "its study.design has only %lld rows; give -n at most that",
                              (long long)law->value_count);
    other->study.seed = first->study.seed;
    other->study.sampling = first->study.sampling;
    other->study.replicates = first->study.replicates;
    other->study.envelope = first->study.envelope;
    share_places(first, other);
    return DMC_OK;
}

dmc_status dmc_read_other(dmc_loader *loader,
                          dmc_status (*read)(const dmc_case_source *, dmc_case **, dmc_error *))
{
    if (!dmc_names_file(loader, WITH))
        return DMC_OK;
    dmc_case *result = loader->result;
    dmc_arena *scratch = &loader->scratch;
    const dmc_entry *entry = dmc_entry_find(result, WITH);
    const char *name = dmc_file_name(loader, entry), *equals = strchr(name, '=');
    const bool changed =
        equals &&
        dmc_key_find(result->schema,
                     dmc_text_name(scratch, dmc_text_head(scratch, name, (size_t)(equals - name))));
    dmc_case_source source = {result->schema,
                              changed ? result->name : dmc_loader_path(loader, entry, name),
                              .read = read_through, .context = loader};
    if (changed) {
        source.text = loader->source->text;
        source.text_size = loader->source->text_size;
    }
    source.overrides =
        overrides_of(loader, dmc_text_copy(scratch, changed ? name : ""), &source.override_count);
    DMC_TRY(dmc_arena_check(scratch, "the other case", loader->error));
    const dmc_status status = read(&source, &result->other, loader->error);
    if (status == DMC_BAD_INPUT)
        return dmc_refuse(loader, entry, "%s", loader->error->message);
    DMC_TRY(status);
    const uint32_t checksum = dmc_case_checksum(result->other);
    result->study.with = dmc_cite_file(loader, entry, source.path, result->other, checksum, 1);
    if (changed)
        result->study.with.transcript =
            dmc_text_format(loader->arena, "%s %s", dmc_text_quote(scratch, name),
                            dmc_loader_checksum_note(loader, entry, checksum, 1));
    result->other_name = dmc_text_copy(loader->arena, name);
    return share_draws(loader, entry, result->other);
}
