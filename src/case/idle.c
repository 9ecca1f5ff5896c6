/* Keys that other keys leave without effect. None is passed over in silence, and none is recorded.
 */
#include "case/loader.h"

#include <string.h>

static bool no_mud(const dmc_case *loaded)
{
    return loaded->input.mud.density == 0 && !dmc_is_random(loaded, "mud.density");
}

/* Added mass is part of the basis, which is that of the nominal case. */
static bool no_nominal_mud(const dmc_case *loaded)
{
    return loaded->input.mud.density == 0;
}

static bool has_pipe(const dmc_case *loaded)
{
    return loaded->input.drive.pipe_length > 0;
}

static bool no_pipe(const dmc_case *loaded)
{
    return !has_pipe(loaded);
}

static bool by_force(const dmc_case *loaded)
{
    return loaded->input.drive.control != DMC_BY_SPEED;
}

static bool rigid_in_torsion(const dmc_case *loaded)
{
    return loaded->input.drive.torsional_stiffness == 0 && no_pipe(loaded);
}

static bool rigid_axially(const dmc_case *loaded)
{
    return loaded->input.drive.axial_stiffness == 0 && no_pipe(loaded) && !by_force(loaded);
}

static bool flexural_counted(const dmc_case *loaded)
{
    return loaded->input.model.flexural_modes > 0;
}

static bool rods_counted(const dmc_case *loaded)
{
    return loaded->input.model.axial_modes > 0 && loaded->input.model.torsional_modes > 0;
}

static bool is_implicit(const dmc_case *loaded)
{
    return loaded->input.time.integrator == DMC_IMPLICIT;
}

static bool is_explicit(const dmc_case *loaded)
{
    return !is_implicit(loaded);
}

static bool plain_sampling(const dmc_case *loaded)
{
    return loaded->input.study.sampling == DMC_SAMPLING_RANDOM;
}

typedef enum severity {
    HARMLESS,  /* a warning */
    MISLEADS,  /* an error, as the user expects an effect; unless the value is the default */
    CONFLICTS, /* an error: the case says two things */
} severity;

static const struct rule {
    const char *keys;
    bool (*applies)(const dmc_case *);
    const char *causes; /* the keys, or sections, on which `applies` depends */
    severity severity;
    const char *reason;
} rules[] = {
    {"string.length string.outer_diameter string.inner_diameter", dmc_has_parts,
     "string.tally part.", CONFLICTS, "the parts give the length and the diameters"},
    {"mud.added_mass", no_nominal_mud, "mud.density", HARMLESS, "mud.density is 0"},
    {"mud.drag", no_mud, "mud.density", HARMLESS, "mud.density is 0"},
    {"drive.axial_stiffness drive.axial_damping", by_force, "drive.axial_force drive.weight_on_bit",
     MISLEADS, "an axial spring and damper need drive.axial_speed, not a force"},
    {"drive.torsional_stiffness drive.inertia drive.axial_stiffness drive.mass", has_pipe,
     "drive.pipe_length", CONFLICTS, "drive.pipe_length sets it"},
    {"drive.pipe_outer_diameter drive.pipe_inner_diameter", no_pipe, "drive.pipe_length", MISLEADS,
     "there is no drive.pipe_length"},
    {"drive.torsional_damping drive.inertia", rigid_in_torsion,
     "drive.torsional_stiffness drive.pipe_length", MISLEADS, "drive.torsional_stiffness is rigid"},
    {"drive.axial_damping drive.mass", rigid_axially,
     "drive.axial_stiffness drive.pipe_length drive.axial_speed", MISLEADS,
     "drive.axial_stiffness is rigid"},
    {"model.flexural_cutoff", flexural_counted, "model.flexural_modes", HARMLESS,
     "model.flexural_modes overrides it"},
    {"model.rod_cutoff", rods_counted, "model.axial_modes model.torsional_modes", HARMLESS,
     "model.axial_modes and model.torsional_modes override it"},
    {"time.smooth_step", is_implicit, "time.integrator", HARMLESS, "time.integrator is implicit"},
    {"time.numerical_damping time.iteration_tolerance time.refinements", is_explicit,
     "time.integrator", HARMLESS, "time.integrator is explicit"},
    {"study.replicates", plain_sampling, "study.sampling", HARMLESS, "study.sampling is random"},
};

/* Whether `list` has `name`, or the section that it is in. */
static bool lists(const char *list, const char *name)
{
    for (size_t size; (size = strcspn(list, " ")); list += size + (list[size] == ' '))
        if (strncmp(list, name, size) == 0 && (!name[size] || list[size - 1] == '.'))
            return true;
    return false;
}

static const struct rule *find_rule(const dmc_case *loaded, const dmc_key *key)
{
    for (int i = 0; i < DMC_COUNT(rules); i++)
        if (lists(rules[i].keys, key->name) && rules[i].applies(loaded))
            return &rules[i];
    return NULL;
}

bool dmc_key_is_replaced(const dmc_case *loaded, const dmc_key *key)
{
    const char *of_drive = dmc_name_within(key->name, "drive");
    const char *own = of_drive ? of_drive : dmc_name_within(key->name, "map");
    const int control = of_drive ? loaded->input.drive.control : loaded->map.control;
    for (int i = 0; own && i < DMC_COUNT(dmc_axial_keys); i++)
        if (strcmp(own, dmc_axial_keys[i]) == 0)
            return i != control;
    return false;
}

bool dmc_key_is_idle(const dmc_case *loaded, const dmc_key *key)
{
    return dmc_key_is_replaced(loaded, key) || find_rule(loaded, key);
}

dmc_status dmc_choose_control(dmc_loader *loader, const char *section, int *control)
{
    const dmc_entry *chosen[2] = {NULL, NULL}; /* in the case, and by --set */
    for (int i = 0; i < DMC_COUNT(dmc_axial_keys); i++) {
        const dmc_entry *entry = dmc_entry_find(
            loader->result, dmc_text_format(&loader->scratch, "%s.%s", section, dmc_axial_keys[i]));
        if (!entry)
            continue;
        const dmc_entry *rival = chosen[entry->from_command];
        if (rival)
            return dmc_refuse(loader, entry, "%s is given too, at %s; keep one of the two",
                              rival->name, rival->where);
        chosen[entry->from_command] = entry;
        if (entry->from_command || !chosen[1])
            *control = i;
    }
    return DMC_OK;
}

static bool caused_by_command(const dmc_case *loaded, const char *causes)
{
    for (int i = 0; i < loaded->entry_count; i++)
        if (loaded->entries[i].from_command && lists(causes, loaded->entries[i].name))
            return true;
    return false;
}

static bool has_default_value(dmc_loader *loader, const dmc_key *key)
{
    if (!key->fallback)
        return false;
    const dmc_entry fallback = dmc_entry_default(loader, key->name, key->fallback);
    const size_t size = key->type == &dmc_count_type ? sizeof(int) : sizeof(double);
    union {
        double real;
        int count;
    } value;
    return key->type->read(loader, key, &fallback, &value) == DMC_OK &&
           memcmp(&value, (char *)loader->result + key->offset, size) == 0;
}

dmc_status dmc_report_idle(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry)
{
    static const struct rule replaced = {
        .causes = "drive.axial_speed drive.axial_force drive.weight_on_bit",
        .severity = CONFLICTS,
        .reason = "another axial key drives the string"};
    const bool is_law = strcmp(entry->name, key->name) != 0;
    const struct rule *rule = find_rule(loader->result, key);
    rule = rule ? rule : &replaced;
    /* A case must stay usable when the command switches a feature off. */
    const bool switched_off =
        !entry->from_command && caused_by_command(loader->result, rule->causes);
    const bool says_nothing =
        !is_law && has_default_value(loader, key) &&
        (rule->severity == MISLEADS || (rule->severity == HARMLESS && switched_off));
    if (says_nothing)
        return DMC_OK;
    if (!switched_off && (rule->severity != HARMLESS || is_law))
        return dmc_refuse(loader, entry,
                          "would have no effect, since %s; remove it, or change that",
                          rule->reason);
    dmc_loader_warn(loader, entry, "is not used, since %s", rule->reason);
    return DMC_OK;
}
