/* The table of keys as text: the recorded case, the template and the help. */
#include "case/loader.h"

#include <string.h>

static void record_key(const dmc_case *loaded, const dmc_key *key, const char *name,
                       const void *base, dmc_text *out)
{
    dmc_text_add(out, "%s = ", name);
    key->type->write(loaded, key, (const char *)base + key->offset, out);
    dmc_text_add(out, "\n");
}

static void record_parts(const dmc_case *loaded, dmc_text *out)
{
    const int count = dmc_has_parts(loaded) ? loaded->input.part_count : 0;
    for (const dmc_part *part = loaded->input.parts; part < loaded->input.parts + count; part++) {
        dmc_text_add(out, "\n[part.%s]\n", part->name);
        for (const dmc_key *key = dmc_part_keys; key->name; key++)
            record_key(loaded, key, key->name, part, out);
    }
}

static void record_laws(const dmc_loader *loader, dmc_text *out)
{
    const dmc_case *loaded = loader->result;
    for (int i = 0; i < loaded->parameter_count; i++)
        dmc_text_add(out, "%s = %s\n", loaded->parameters[i].name, loader->laws[i]);
    for (int i = 0; dmc_default_laws[i][0]; i++)
        if (!dmc_is_random(loaded, dmc_default_laws[i][0]))
            dmc_text_add(out, "%s = none\n", dmc_default_laws[i][0]);
}

const char *dmc_record(dmc_loader *loader)
{
    const dmc_case *loaded = loader->result;
    dmc_text out = {.arena = &loader->scratch};
    for (const dmc_case_section *section = dmc_case_sections; section->name; section++) {
        if (strcmp(section->name, "part") == 0) {
            record_parts(loaded, &out);
            continue;
        }
        dmc_text_add(&out, "%s[%s]\n", out.size ? "\n" : "", section->name);
        if (strcmp(section->name, "random") == 0)
            record_laws(loader, &out);
        for (const dmc_key *key = dmc_keys; key->name; key++) {
            const char *own = dmc_name_within(key->name, section->name);
            if (own && key->type && !dmc_key_is_idle(loaded, key))
                record_key(loaded, key, own, loaded, &out);
        }
    }
    return dmc_text_copy(loader->arena, dmc_text_string(&out));
}

/* One line: the setting, and in a column of its own what it means. */
static void explain(dmc_text *out, const char *lead, const char *setting, const char *meaning)
{
    enum { COLUMN = 36 };
    dmc_text_add(out, "%s%-*s # %s\n", lead, COLUMN - (int)strlen(lead), setting, meaning);
}

static void explain_key(dmc_text *out, const dmc_key *key, const char *name, const char *lead)
{
    dmc_arena *arena = out->arena;
    const bool has_words = key->choices && strcmp(key->choices, "no yes") != 0;
    dmc_text meaning = {.arena = arena};
    dmc_text_add(&meaning, "%s%s", key->meaning, has_words ? " (" : "");
    for (const char *c = key->choices; has_words && *c; c++)
        dmc_text_append(&meaning, *c == ' ' ? "|" : c, 1);
    dmc_text_add(&meaning, "%s", has_words ? ")" : "");
    explain(out, lead, dmc_text_format(arena, "%s = %s", name, key->fallback ? key->fallback : ""),
            dmc_text_string(&meaning));
}

static void explain_laws(dmc_text *out, const char *on, const char *off)
{
    static const char *const examples[][2] = {
        {"wall.friction = beta 20%", "also gamma, lognormal, normal, uniform and none"},
        {"well.diameter = uniform 190 .. 200 mm", "bounds in place of a dispersion"},
        {"well.inclination = normal 2% 85 .. 95 deg", "truncated"},
        {"mud.density = csv samples.csv mud", "a column of your own values"},
    };
    for (int i = 0; dmc_default_laws[i][0]; i++)
        explain(
            out, on,
            dmc_text_format(out->arena, "%s = %s", dmc_default_laws[i][0], dmc_default_laws[i][1]),
            i ? "likewise" : "law, and standard deviation over mean");
    for (int i = 0; i < DMC_COUNT(examples); i++)
        explain(out, off, examples[i][0], examples[i][1]);
}

/* Every key. `on` leads the lines that a new case sets, and `off` the others. */
static const char *explain_all(dmc_text *out, const char *on, const char *off)
{
    for (const dmc_case_section *section = dmc_case_sections; section->name; section++) {
        const bool is_part = strcmp(section->name, "part") == 0;
        dmc_text_add(out, "\n");
        explain(out, is_part && *off == '#' ? off : "",
                dmc_text_format(out->arena, "[%s%s]", section->name, is_part ? ".NAME" : ""),
                section->meaning);
        if (strcmp(section->name, "random") == 0)
            explain_laws(out, on, off);
        for (const dmc_key *key = is_part ? dmc_part_keys : dmc_keys; key->name; key++) {
            const char *own = is_part ? key->name : dmc_name_within(key->name, section->name);
            if (own)
                explain_key(out, key, own, key->flags & DMC_KEY_STARTER ? on : off);
        }
    }
    return out->arena->exhausted ? NULL : out->data;
}

const char *dmc_case_template(dmc_arena *arena)
{
    dmc_text out = {.arena = arena};
    dmc_text_add(
        &out, "# A drillmc case. Put in your own values, then run `drillmc check` on this file.\n"
              "# Units may be SI or oilfield (6 1/8 in, 9.6 ppg, 25 klbf, 60 ft/h). A number "
              "without one is SI.\n"
              "# The lines behind a # show the other keys, with their defaults.\n");
    return explain_all(&out, "", "# ");
}

const char *dmc_case_help(dmc_arena *arena)
{
    dmc_text out = {.arena = arena};
    dmc_text_add(&out, "The keys of a case, with their defaults. A number without a unit is SI.\n");
    return explain_all(&out, "  ", "  ");
}
