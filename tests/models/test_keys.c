/* What stored studies rely on in the tables of keys. */
#include "case/differences.h"
#include "case/loader.h"
#include "engine/list.h"
#include "sample/sampler.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

/* The keys of format 1, by section. Never change this, nor the next. */
static const char *const format_1[][2] = {
    {"bit", " force_limit force_rate friction "},
    {"string", " length outer_diameter inner_diameter density youngs_modulus poisson_ratio "
               "shear_factor damping damping_ratio tensile_strength tally "},
    {"well", " diameter gravity inclination "},
    {"mud", " density added_mass drag "},
    {"wall", " linear_stiffness cubic_stiffness damping friction friction_model slip_speed "},
    {"drive", " axial_speed axial_force weight_on_bit rotation_speed torsional_stiffness "
              "torsional_damping inertia axial_stiffness axial_damping mass pipe_length "
              "pipe_outer_diameter pipe_inner_diameter "},
    {"model", " formulation elements flexural_cutoff rod_cutoff flexural_modes axial_modes "
              "torsional_modes quadrature_points static_correction "},
    {"time", " duration step smooth_step output_step startup integrator numerical_damping "
             "iteration_tolerance refinements "},
    {"study", " realizations seed sampling replicates envelope target tolerance "},
    {"output", " histories sensor shape_step probes "},
    {"map", " axial_speed axial_force weight_on_bit rotation_speed points objective goal "
            "constraint risk "},
    {"part", " length outer_diameter inner_diameter density youngs_modulus poisson_ratio "
             "blade_diameter joint_diameter joint_spacing "},
};

/* The keys at Sobol' places 1, 2, ... */
static const char *const placed[] = {"bit.force_limit",
                                     "bit.force_rate",
                                     "bit.friction",
                                     "wall.friction",
                                     "well.diameter",
                                     "string.damping",
                                     "mud.density",
                                     "well.inclination",
                                     "drive.rotation_speed",
                                     "drive.axial_speed",
                                     "drive.weight_on_bit",
                                     "drive.axial_force",
                                     "drive.torsional_stiffness",
                                     "drive.torsional_damping",
                                     "drive.axial_stiffness",
                                     "drive.axial_damping",
                                     "wall.linear_stiffness",
                                     "wall.cubic_stiffness",
                                     "wall.damping",
                                     "mud.drag",
                                     "string.tensile_strength",
                                     "wall.slip_speed",
                                     "well.gravity",
                                     "string.damping_ratio"};

static const dmc_schema *const schema = &dmc_models_schema;

static dmc_case *load(const char *text)
{
    dmc_case *loaded;
    dmc_error error;
    if (dmc_case_read(&(dmc_case_source){schema, .text = text}, &loaded, &error) != DMC_OK) {
        fail_msg("%s", error.message);
        abort();
    }
    return loaded;
}

static void sobol_places_are_unique_and_below_the_spare_ones(void **state)
{
    (void)state;
    const char *holders[DMC_SOBOL_PLACES + 1] = {0};
    DMC_EACH_KEY (key, schema) {
        assert_in_range(key->sobol, 0, DMC_SOBOL_PLACES);
        if (key->sobol && holders[key->sobol])
            fail_msg("%s has the place of %s", key->name, holders[key->sobol]);
        holders[key->sobol] = key->name;
    }
    for (int i = 0; i < DMC_COUNT(placed); i++)
        assert_string_equal(holders[i + 1], placed[i]);
    /* The members of a group would share it. */
    for (const dmc_case_section *section = schema->sections; section->name; section++)
        for (int i = 0; section->group && section->group->keys[i].name; i++)
            assert_int_equal(section->group->keys[i].sobol, 0);
}

/* Of the 16 x 16 cells of two keys, those that the first 1024 points of a replicate do not fill
 * with exactly 4. A Latin hypercube leaves about 200 so. */
static int uneven_cells(const char *settings)
{
    dmc_arena arena = {0};
    dmc_case *loaded = load(dmc_text_format(
        &arena,
        "[string]\ndamping_ratio = 0.05\n[random]\nbit.force_limit = uniform 0 .. 64 kN\n"
        "bit.force_rate = none\nbit.friction = none\nstring.damping_ratio = uniform 0 .. 0.16\n"
        "[study]\n%s",
        settings));
    int counts[16][16] = {0}, uneven = 0;
    for (int point = 0; point < 1024; point++) {
        const int index = point * loaded->study.replicates;
        counts[(int)(dmc_sampler_value(loaded, 0, index, 0) / 4e3)]
              [(int)(dmc_sampler_value(loaded, 1, index, 0) / 0.01)]++;
    }
    for (int cell = 0; cell < 256; cell++)
        uneven += counts[cell / 16][cell % 16] != 4;
    dmc_case_free(loaded);
    dmc_arena_free(&arena);
    return uneven;
}

static void the_damping_ratio_gets_sobol_points(void **state)
{
    (void)state;
    assert_int_equal(uneven_cells("sampling = sobol"), 0);
    assert_in_range(uneven_cells("sampling = sobol\nsobol_keys = 23"), 150, 256);
}

static bool is_of_format_1(dmc_arena *arena, const char *name)
{
    for (int i = 0; i < DMC_COUNT(format_1); i++) {
        const char *own = dmc_name_within(name, format_1[i][0]);
        if (own && strstr(format_1[i][1], dmc_text_format(arena, " %s ", own)))
            return true;
    }
    return false;
}

static void assert_as_recorded(dmc_loader *loader, const dmc_key *key, const char *name)
{
    const char *text = key->was ? key->was : key->fallback;
    if (!key->type || !text || (!key->was && is_of_format_1(loader->arena, name)))
        return;
    const dmc_entry entry = dmc_entry_default(loader, name, text);
    void *value = dmc_arena_alloc(loader->arena, 1, schema->input_size + sizeof(dmc_case));
    dmc_text recorded = {.arena = loader->arena};
    assert_int_equal(key->type->read(loader, key, &entry, value), DMC_OK);
    key->type->write(loader->result, key, value, &recorded);
    if (strcmp(dmc_text_string(&recorded), text) != 0)
        fail_msg("%s: write \"%s\" for \"%s\"", name, dmc_text_string(&recorded), text);
}

/* A stored case that lacks such a key is compared with this text. */
static void the_defaults_of_later_keys_are_written_as_they_are_recorded(void **state)
{
    (void)state;
    dmc_error error;
    dmc_case *loaded = load("");
    dmc_loader loader = {.result = loaded, .arena = &loaded->arena, .error = &error};
    DMC_EACH_KEY (key, schema)
        assert_as_recorded(&loader, key, key->name);
    for (const dmc_case_section *section = schema->sections; section->name; section++)
        for (const dmc_key *key = section->group ? section->group->keys : NULL; key && key->name;
             key++)
            assert_as_recorded(&loader, key,
                               dmc_text_format(loader.arena, "%s.%s", section->name, key->name));
    dmc_arena_free(&loader.scratch);
    dmc_case_free(loaded);
}

static void a_part_keeps_the_default_that_it_was_stored_with(void **state)
{
    (void)state;
#define COLLAR "[part.a]\nlength = 20 m\nouter_diameter = 6 in\ninner_diameter = 2 in\n"
    dmc_case *then = load(COLLAR "blade_diameter = 170 mm"), *now = load(COLLAR), *amended;
    dmc_arena arena = {0};
    dmc_error error;
    assert_string_equal(
        dmc_case_former_defaults((dmc_stored_case){then->text, then->defaults}, now, 0, &arena),
        "");
    const char *former =
        dmc_case_former_defaults((dmc_stored_case){then->text, now->defaults}, now, 0, &arena);
    assert_string_equal(former, "part.a.blade_diameter = 170 mm\n");
    assert_int_equal(dmc_case_amend(now, former, &amended, &error), DMC_OK);
    assert_string_equal(amended->text, then->text);
    assert_string_equal(amended->defaults, now->defaults);
    dmc_case_free(then);
    dmc_case_free(now);
    dmc_case_free(amended);
    dmc_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sobol_places_are_unique_and_below_the_spare_ones),
        cmocka_unit_test(the_damping_ratio_gets_sobol_points),
        cmocka_unit_test(the_defaults_of_later_keys_are_written_as_they_are_recorded),
        cmocka_unit_test(a_part_keeps_the_default_that_it_was_stored_with),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
