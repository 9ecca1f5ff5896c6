/* The stages of loading a case, in order. */
#include "case/derived.h"
#include "case/loader.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool dmc_case_given(const dmc_case *loaded, const char *key)
{
    return dmc_entry_find(loaded, key) != NULL;
}

const char *dmc_case_where(const dmc_case *loaded, const char *key)
{
    const dmc_entry *entry = dmc_entry_find(loaded, key);
    return entry ? entry->where : loaded->name;
}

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

static dmc_status read_key(dmc_loader *loader, const dmc_key *key, const dmc_entry *given)
{
    const dmc_entry fallback = dmc_entry_default(loader, key->name, key->fallback);
    if (!key->type || (!given && !key->fallback))
        return DMC_OK;
    return key->type->read(loader, key, given ? given : &fallback,
                           (char *)loader->result + key->offset);
}

static dmc_status read_keys(dmc_loader *loader)
{
    dmc_case *result = loader->result;
    DMC_TRY(dmc_choose_control(loader, "drive", &result->input.drive.control));
    result->map.control = result->input.drive.control;
    DMC_TRY(dmc_choose_control(loader, "map", &result->map.control));
    result->map.axial_name = dmc_axial_keys[result->map.control];
    for (const dmc_key *key = dmc_keys; key->name; key++)
        if (!dmc_key_is_replaced(result, key))
            DMC_TRY(read_key(loader, key, dmc_entry_find(result, key->name)));
    return DMC_OK;
}

/* An idle key goes back to its default, so that the recorded case can leave it out. */
static dmc_status clear_idle_keys(dmc_loader *loader)
{
    dmc_case *result = loader->result;
    for (const dmc_key *key = dmc_keys; key->name; key++) {
        const dmc_entry *entry = dmc_entry_find(result, key->name);
        if (!entry || dmc_key_is_replaced(result, key) || !dmc_key_is_idle(result, key))
            continue;
        DMC_TRY(dmc_report_idle(loader, key, entry));
        if (key->type == &dmc_real_type)
            *(double *)((char *)result + key->offset) = 0;
        DMC_TRY(read_key(loader, key, NULL));
    }
    return DMC_OK;
}

/* Puts before the message the place of the key in it that is most likely at fault: one from --set,
 * or else the first that the case gives. */
static dmc_status locate_fault(dmc_loader *loader)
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

static dmc_status check_input(dmc_loader *loader)
{
    dmc_case *result = loader->result;
    dmc_input *input = &result->input;
    if (input->drive.pipe_length > 0 && (!dmc_case_given(result, "drive.pipe_outer_diameter") ||
                                         !dmc_case_given(result, "drive.pipe_inner_diameter")))
        return dmc_refuse(loader, dmc_entry_find(result, "drive.pipe_length"),
                          "give drive.pipe_outer_diameter and drive.pipe_inner_diameter too");
    dmc_settle_parts(input);
    if (dmc_input_complete(input, loader->error) != DMC_OK ||
        dmc_check_settings(input, loader->error) != DMC_OK)
        return locate_fault(loader);
    return DMC_OK;
}

static void warn_about_key(dmc_loader *loader, const char *name, const char *message)
{
    const dmc_entry *given = dmc_entry_find(loader->result, name);
    const dmc_entry fallback =
        dmc_entry_default(loader, name, dmc_key_find(dmc_keys, name)->fallback);
    dmc_loader_warn(loader, given ? given : &fallback, "%s", message);
}

static void review_input(dmc_loader *loader)
{
    dmc_arena *scratch = &loader->scratch;
    const dmc_input *input = &loader->result->input;
    const double last = (double)(dmc_output_count(input) - 1) * input->time.output_step;
    if (fabs(last - input->time.duration) > 1e-9 * input->time.duration)
        warn_about_key(
            loader, "time.duration",
            dmc_text_format(scratch,
                            "is no multiple of time.output_step, so the histories end at %.9g s",
                            last));
    if (input->drive.control != DMC_BY_SPEED && dmc_steady_bit_load(input) < 0)
        warn_about_key(
            loader, dmc_text_format(scratch, "drive.%s", dmc_axial_keys[input->drive.control]),
            "does not overcome the drag and weight of the string, so the bit may never drill");
    if (dmc_string_weight(input) < 0)
        warn_about_key(loader, "mud.density", "the mud is denser than the string, which floats");
    if (loader->result->entry_count == 0 && !loader->source->text)
        loader->result->warnings[loader->result->warning_count++] = dmc_text_format(
            loader->arena, "%s sets no key, so all take their defaults", loader->result->name);
}

static dmc_status load(dmc_loader *loader)
{
    dmc_case *result = loader->result;
    result->name =
        dmc_text_copy(loader->arena, loader->source->path ? loader->source->path : "case");
    result->entries = DMC_NEW(loader->arena, dmc_entry, DMC_MAX_ENTRIES);
    DMC_TRY(dmc_arena_check(loader->arena, "the case", loader->error));
    DMC_TRY(gather_entries(loader));
    DMC_TRY(read_keys(loader));
    DMC_TRY(dmc_read_parts(loader));
    DMC_TRY(dmc_read_laws(loader));
    DMC_TRY(clear_idle_keys(loader));
    DMC_TRY(check_input(loader));
    DMC_TRY(dmc_settle_map(loader));
    review_input(loader);
    dmc_review_laws(loader);
    result->text = dmc_record(loader);
    return DMC_OK;
}

dmc_status dmc_case_read(const dmc_case_source *source, dmc_case **loaded, dmc_error *error)
{
    *loaded = NULL;
    dmc_case *result = calloc(1, sizeof *result);
    /* A host program's locale must change neither how a case is read nor how it is recorded. */
    const locale_t plain = result ? newlocale(LC_ALL_MASK, "C", (locale_t)0) : (locale_t)0;
    if (!plain) {
        free(result);
        return dmc_fail(error, DMC_FAILED, "not enough memory for the case");
    }
    const locale_t host = uselocale(plain);
    dmc_loader loader = {
        .source = source, .result = result, .arena = &result->arena, .error = error};
    dmc_status status = load(&loader);
    if (loader.scratch.exhausted || result->arena.exhausted)
        status = dmc_fail(error, DMC_FAILED, "not enough memory for the case");
    uselocale(host);
    freelocale(plain);
    dmc_arena_free(&loader.scratch);
    if (status == DMC_OK)
        *loaded = result;
    else
        dmc_case_free(result);
    return status;
}

void dmc_case_free(dmc_case *loaded)
{
    if (loaded)
        dmc_arena_free(&loaded->arena);
    free(loaded);
}
