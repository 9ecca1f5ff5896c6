/* The table of keys as text: the transcript, the template and the help. */
#include "case/loader.h"

#include <string.h>

static void transcribe_key(const dmc_case *loaded, const dmc_key *key, const char *name,
                           const void *value, dmc_text *out)
{
    dmc_text_add(out, "%s = ", name);
    key->type->write(loaded, key, value, out);
    dmc_text_add(out, "\n");
}

static void note_default(const dmc_case *loaded, const char *name, dmc_text *defaults)
{
    if (!dmc_case_given(loaded, name))
        dmc_text_add(defaults, " %s", name);
}

static void transcribe_group(const dmc_case *loaded, const dmc_case_section *section, dmc_text *out,
                             dmc_text *defaults)
{
    const dmc_group *group = section->group;
    const int count = dmc_case_has(loaded, section->name) ? dmc_group_count(loaded, group) : 0;
    for (int i = 0; i < count; i++) {
        const char *member = dmc_group_member(loaded, group, i);
        dmc_text_add(out, "\n[%s.%s]\n", section->name, member);
        for (const dmc_key *key = group->keys; key->name; key++) {
            transcribe_key(loaded, key, key->name, member + key->offset, out);
            if (key->fallback)
                note_default(
                    loaded,
                    dmc_text_format(out->arena, "%s.%s.%s", section->name, member, key->name),
                    defaults);
        }
    }
}

static void transcribe_distributions(const dmc_loader *loader, dmc_text *out, dmc_text *defaults)
{
    const dmc_case *loaded = loader->result;
    for (int i = 0; i < loaded->parameter_count; i++)
        if (!dmc_in_design(&loaded->parameters[i]) && !loaded->parameters[i].learnt)
            dmc_text_add(out, "%s = %s\n", loaded->parameters[i].name, loader->laws[i]);
    dmc_text_add(out, "%s", loader->unlearnt ? loader->unlearnt : "");
    DMC_EACH_KEY (key, loaded->schema) {
        const bool random = dmc_is_random(loaded, key->name);
        if (!random && !dmc_default_distribution(loaded, key))
            continue;
        if (!random)
            dmc_text_add(out, "%s = none\n", key->name);
        note_default(loaded, dmc_text_format(out->arena, "random.%s", key->name), defaults);
    }
}

static void transcribe_correlation(const dmc_case *loaded, dmc_text *out)
{
    for (int row = 0; row < loaded->parameter_count; row++)
        for (int column = 0; column < row; column++)
            if (loaded->copula.rank[row][column] != 0)
                dmc_text_add(
                    out, "%s %s = %s\n", loaded->parameters[column].name,
                    loaded->parameters[row].name,
                    dmc_quantity_exact(loaded->copula.rank[row][column], &dmc_plain_number).text);
}

void dmc_transcribe(dmc_loader *loader)
{
    dmc_case *loaded = loader->result;
    dmc_text out = {.arena = &loader->scratch}, defaults = out;
    for (const dmc_case_section *section = loaded->schema->sections; section->name; section++) {
        if (section->group) {
            transcribe_group(loaded, section, &out, &defaults);
            continue;
        }
        dmc_text_add(&out, "%s[%s]\n", out.size ? "\n" : "", section->name);
        if (strcmp(section->name, "random") == 0)
            transcribe_distributions(loader, &out, &defaults);
        if (strcmp(section->name, "correlation") == 0)
            transcribe_correlation(loaded, &out);
        DMC_EACH_KEY (key, loaded->schema) {
            const char *own = dmc_name_within(key->name, section->name);
            if (!own || !key->type || dmc_key_is_idle(loaded, key))
                continue;
            transcribe_key(loaded, key, own, dmc_key_value(loaded, key), &out);
            note_default(loaded, key->name, &defaults);
        }
    }
    loaded->text = dmc_text_copy(loader->arena, dmc_text_string(&out));
    loaded->defaults = dmc_text_format(loader->arena, "%s ", dmc_text_string(&defaults));
}

/* One line: the setting, and in a column of its own what it means. */
static void explain(dmc_text *out, const char *lead, const char *setting, const char *meaning)
{
    enum { COLUMN = 36 };
    dmc_text_add(out, "%s%-*s # %s\n", lead, COLUMN - (int)strlen(lead), setting, meaning);
}

static void explain_key(const dmc_schema *schema, dmc_text *out, const dmc_key *key,
                        const char *name, const char *lead, bool in_full)
{
    dmc_arena *arena = out->arena;
    const bool has_words = key->choices && strcmp(key->choices, "no yes") != 0;
    dmc_text meaning = {.arena = arena};
    if (schema->owner && schema->owner(key))
        dmc_text_add(&meaning, "%s: ", schema->owner(key));
    dmc_text_add(&meaning, "%s%s", key->meaning, has_words ? " (" : "");
    for (const char *c = key->choices; has_words && *c; c++)
        dmc_text_append(&meaning, *c == ' ' ? "|" : c, 1);
    dmc_text_add(&meaning, "%s", has_words ? ")" : "");
    if (in_full && key->range[1] > key->range[0])
        dmc_text_add(&meaning, " [%s to %s]",
                     dmc_quantity_rounded(key->range[0], key->measure).text,
                     dmc_quantity_rounded(key->range[1], key->measure).text);
    explain(out, lead, dmc_text_format(arena, "%s = %s", name, key->fallback ? key->fallback : ""),
            dmc_text_string(&meaning));
}

static void explain_distributions(const dmc_schema *schema, dmc_text *out, const char *on,
                                  const char *off)
{
    static const char *const examples[][2] = {
        {"wall.friction = beta 20%", "also gamma, lognormal, normal, uniform and none"},
        {"mud.density = pert 11 .. 13 ppg", "or triangular; the key's value is the likeliest"},
        {"string.damping = gamma p10 0.05 p90 0.2", "any law by its percentiles"},
        {"bit.specific_energy = lognormal 30% over 5 m", "a field along the hole"},
        {"well.diameter = uniform 190 .. 200 mm", "bounds in place of a dispersion"},
        {"well.inclination = normal 2% 85 .. 95 deg", "any law may be cut to bounds"},
        {"mud.density = csv samples.csv mud", "a column of your own values"},
    };
    int count = 0;
    DMC_EACH_KEY (key, schema)
        if (key->distribution)
            explain(out, on, dmc_text_format(out->arena, "%s = %s", key->name, key->distribution),
                    count++ ? "likewise" : "law, and standard deviation over mean");
    for (int i = 0; i < DMC_COUNT(examples); i++)
        explain(out, off, examples[i][0], examples[i][1]);
}

/* Every key. `on` leads the lines that a new case sets, and `off` the others. */
static const char *explain_all(const dmc_schema *schema, dmc_text *out, const char *on,
                               const char *off)
{
    for (const dmc_case_section *section = schema->sections; section->name; section++) {
        const dmc_group *group = section->group;
        dmc_text_add(out, "\n");
        explain(out, group && *off == '#' ? off : "",
                dmc_text_format(out->arena, "[%s%s]", section->name, group ? ".NAME" : ""),
                section->meaning);
        if (strcmp(section->name, "random") == 0)
            explain_distributions(schema, out, on, off);
        if (strcmp(section->name, "correlation") == 0)
            explain(out, off, "bit.force_limit bit.friction = 0.5",
                    "two random keys, and their rank correlation");
        for (int i = 0; group && group->keys[i].name; i++)
            explain_key(schema, out, &group->keys[i], group->keys[i].name, off, *off != '#');
        DMC_EACH_KEY (key, schema) {
            const char *own = dmc_name_within(key->name, section->name);
            if (own)
                explain_key(schema, out, key, own, key->flags & DMC_KEY_STARTER ? on : off,
                            *off != '#');
        }
    }
    return out->arena->exhausted ? NULL : out->data;
}

const char *dmc_case_template(const dmc_schema *schema, dmc_arena *arena)
{
    dmc_text out = {.arena = arena};
    dmc_text_add(
        &out, "# A drillmc case. Put in your own values, then run `drillmc check` on this file.\n"
              "# Units may be SI or oilfield (6 1/8 in, 9.6 ppg, 25 klbf, 60 ft/h). A number "
              "without one is SI.\n"
              "# The lines behind a # show the other keys, with their defaults.\n");
    return explain_all(schema, &out, "", "# ");
}

const char *dmc_case_help(const dmc_schema *schema, dmc_arena *arena)
{
    dmc_text out = {.arena = arena};
    dmc_text_add(&out, "The keys of a case, with their defaults and their ranges. A number without "
                       "a unit is SI.\n");
    return explain_all(schema, &out, "  ", "  ");
}
