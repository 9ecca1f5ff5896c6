#include "models/beam/keys.h"

#include "case/loader.h"
#include "well/key_macros.h"

#include <strings.h>

static bool no_mud(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->mud.density == 0 && !dmc_is_random(loaded, "mud.density");
}

/* Added mass is part of the basis, which is that of the nominal case. */
static bool no_nominal_mud(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->mud.density == 0;
}

static bool counts_flexural(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->model.flexural_modes > 0;
}

static bool counts_rods(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->model.axial_modes > 0 &&
           dmc_input_of(loaded)->model.torsional_modes > 0;
}

static bool is_implicit(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->time.integrator == DMC_IMPLICIT;
}

static bool is_explicit(const dmc_case *loaded)
{
    return !is_implicit(loaded);
}

static const dmc_condition without_mud = {no_mud, "mud.density", DMC_HARMLESS, "mud.density is 0"};
static const dmc_condition without_nominal_mud = {no_nominal_mud, "mud.density", DMC_HARMLESS,
                                                  "mud.density is 0"};
static const dmc_condition flexural_counted = {counts_flexural, "model.flexural_modes",
                                               DMC_HARMLESS, "model.flexural_modes overrides it"};
static const dmc_condition rods_counted = {
    counts_rods, "model.axial_modes model.torsional_modes", DMC_HARMLESS,
    "model.axial_modes and model.torsional_modes override it"};
static const dmc_condition implicit = {is_implicit, "time.integrator", DMC_HARMLESS,
                                       "time.integrator is implicit"};
static const dmc_condition explicit = {is_explicit, "time.integrator", DMC_HARMLESS,
                                       "time.integrator is explicit"};

#define AS_SHEAR "shear_factor"

static dmc_status read_torsion_factor(dmc_loader *loader, const dmc_key *key,
                                      const dmc_entry *entry, void *value)
{
    *(double *)value = 0;
    return strcasecmp(dmc_entry_plain(loader, entry), AS_SHEAR) == 0
               ? DMC_OK
               : dmc_real_type.read(loader, key, entry, value);
}

static void write_torsion_factor(const dmc_case *loaded, const dmc_key *key, const void *value,
                                 dmc_text *out)
{
    if (*(const double *)value == 0)
        dmc_text_add(out, AS_SHEAR);
    else
        dmc_real_type.write(loaded, key, value, out);
}

static dmc_status read_elements(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                void *value)
{
    return dmc_count_type.read(loader, key, entry, value);
}

/* A fitted mesh has nodes on the tool joints, so its count alone would not make it again. */
static void write_elements(const dmc_case *loaded, const dmc_key *key, const void *value,
                           dmc_text *out)
{
    const dmc_input *input = dmc_input_of(loaded);
    dmc_count_type.write(
        loaded, key,
        value == &input->model.elements && input->model.fitted_mesh ? &(int){0} : value, out);
}

static dmc_status read_correction(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                  void *value)
{
    *(bool *)value = false; /* until dmc_beam_choose_defaults */
    return dmc_is_word(key, dmc_entry_plain(loader, entry))
               ? DMC_OK
               : dmc_switch_type.read(loader, key, entry, value);
}

static void write_correction(const dmc_case *loaded, const dmc_key *key, const void *value,
                             dmc_text *out)
{
    dmc_switch_type.write(loaded, key, value, out);
}

static const dmc_key_type torsion_factor_type = {read_torsion_factor, write_torsion_factor},
                          elements_type = {read_elements, write_elements},
                          correction_type = {read_correction, write_correction};

#define AUTO .word = "auto", .word_value = -1

/* clang-format off */
const dmc_key dmc_beam_keys[] = {
    {"string.shear_factor", "6/7", "Timoshenko's shear factor",
     REAL(string.shear_factor, PLAIN, 0.01, 1e6), .usual = {0, 1}, .flags = RANDOM,
     .fixed = &dmc_in_basis, .scope = &dmc_of_bending},
    {"string.torsion_factor", "auto", "factor on torsional stiffness; auto is 1, or shear_factor if published",
     &torsion_factor_type, offsetof(dmc_input, string.torsion_factor), &PLAIN, .range = {0.01, 1e6},
     AUTO, .was = AS_SHEAR, .scope = &dmc_of_bending},
    {"string.eccentricity", "0 mm", "offset of the centre of mass, which turns with the section",
     REAL(string.eccentricity, dmc_diameter, 0, 0.1), .usual = {0, 0.02}, .flags = RANDOM,
     .sobol = 56, .scope = &dmc_of_bending},
    {"string.imperfection", "auto", "share of the weight that pulls sideways, so that it can buckle",
     REAL(string.imperfection, dmc_share, 0, 0.1), AUTO, .was = "0%", .flags = RANDOM, .sobol = 57,
     .scope = &dmc_of_bending},
    {"string.damping_ratio", "0", "share of critical damping in every elastic mode",
     REAL(string.damping_ratio, PLAIN, 0, 0.2), .flags = RANDOM, .sobol = 24,
     .scope = &dmc_of_beam},

    {"mud.added_mass", "auto", "added mass coefficient; auto is that of the annulus",
     REAL(mud.added_mass, PLAIN, 0, 1e3), .word = "auto", .word_value = -1, .flags = RANDOM,
     .fixed = &dmc_in_basis, .idle = {&without_nominal_mud}, .scope = &dmc_of_bending},
    {"mud.drag", "1.2", "lateral drag coefficient",
     REAL(mud.drag, PLAIN, 0, 1e4), .flags = RANDOM, .sobol = 20, .idle = {&without_mud},
     .scope = &dmc_of_bending},

    {"wall.linear_stiffness", "auto", "linear stiffness of the wall; auto follows the mesh",
     REAL(wall.linear_stiffness, dmc_spring, 0, 1e14), .usual = {1e4, 1e14},
     .flags = RANDOM | STATIC, .sobol = 17, AUTO, .was = "1e10 N/m", .scope = &dmc_of_bending},
    {"wall.cubic_stiffness", "auto", "cubic stiffness of the wall; auto follows the mesh",
     REAL(wall.cubic_stiffness, dmc_cubic_spring, 0, 1e24), .flags = RANDOM | STATIC, .sobol = 18,
     AUTO, .was = "1e16 N/m3", .scope = &dmc_of_bending},
    {"wall.damping", "auto", "damping of the wall; auto follows the mesh",
     REAL(wall.damping, dmc_cubic_damper, 0, 1e24), .flags = RANDOM, .sobol = 19,
     AUTO, .was = "1e6 N.s/m4", .scope = &dmc_of_bending},
    {"wall.friction_model", "auto", "direction of friction; auto is vector, or separate if published",
     CHOICE(wall.friction_model, "separate vector auto"), .was = "separate", .scope = &dmc_of_bending},
    {"wall.slip_speed", "auto", "sliding speed at which friction is full; auto is 0.1 mm/s, or 3 below a rod",
     REAL(wall.slip_speed, dmc_slip, 1e-9, 10), .usual = {0, 0.05}, .flags = RANDOM | STIFF_LOW,
     .sobol = 22, AUTO, .was = "0.1 mm/s", .scope = &dmc_of_bending},

    {"model.formulation", "objective", "strain energy; published only to reproduce the paper",
     CHOICE(model.formulation, "objective published"), .scope = &dmc_of_bending},
    {"model.tolerance", "3%", "error that an automatic basis aims for; a larger one draws a warning",
     REAL(model.tolerance, dmc_share, 1e-3, 1), .scope = &dmc_of_bending},
    {"model.elements", "auto", "number of finite elements",
     &elements_type, offsetof(dmc_input, model.elements), &PLAIN, .range = {2, 100000},
     .word = "auto", .was = "500", .scope = &dmc_of_bending},
    {"model.flexural_cutoff", "auto", "highest flexural frequency in the basis",
     REAL(model.flexural_cutoff, dmc_frequency, 1e-6, 1e6), .idle = {&flexural_counted},
     .word = "auto", .was = "5 Hz", .scope = &dmc_of_bending},
    {"model.rod_cutoff", "auto", "highest axial or torsional frequency, as f L / c_L",
     REAL(model.rod_cutoff, PLAIN, 1e-3, 250), .idle = {&rods_counted}, .word = "auto",
     .was = "4", .scope = &dmc_of_bending},
    {"model.flexural_modes", "auto", "modes in each plane; a count overrides the cut-off",
     COUNT(model.flexural_modes, 1, 1000), .word = "auto", .scope = &dmc_of_bending},
    {"model.axial_modes", "auto", "axial modes, the rigid one included",
     COUNT(model.axial_modes, 1, 1000), .word = "auto", .scope = &dmc_of_bending},
    {"model.torsional_modes", "auto", "torsional modes, the rigid one included",
     COUNT(model.torsional_modes, 1, 1000), .word = "auto", .scope = &dmc_of_bending},
    {"model.quadrature_points", "auto", "points that integrate the nonlinear forces",
     COUNT(model.quadrature_points, 2, 20000), .word = "auto", .scope = &dmc_of_bending},
    {"model.static_correction", "auto", "add static shapes to the basis; auto is yes, or no if published",
     &correction_type, offsetof(dmc_input, model.static_correction), .choices = "no yes",
     .word = "auto", .was = "no", .scope = &dmc_of_bending},
    {"model.compatibility", "none", "release whose faults are kept, so that its studies can go on",
     CHOICE(model.compatibility, "none 1.0.0"), .was = "1.0.0", .scope = &dmc_of_bending},

    {"time.smooth_step", "auto", "step of the smooth forces; explicit only",
     REAL(time.smooth_step, dmc_short_time, 1e-10, 10), .usual = {0, 0.05}, .word = "auto",
     .idle = {&implicit}, .scope = &dmc_of_bending},
    {"time.impact_steps", "auto", "parts of a step in which the string meets the wall; explicit only",
     COUNT(time.impact_steps, 1, 1000), .word = "auto", .was = "1", .idle = {&implicit},
     .scope = &dmc_of_bending},
    {"time.integrator", "explicit", "time integrator; implicit is the paper's, and slow",
     CHOICE(time.integrator, "explicit implicit"), .scope = &dmc_of_bending},
    {"time.numerical_damping", "0.015", "Newmark's gamma less 1/2; implicit only",
     REAL(time.numerical_damping, PLAIN, 0, 0.5), .idle = {&explicit}, .scope = &dmc_of_bending},
    {"time.iteration_tolerance", "1e-6", "relative tolerance of the iteration; implicit only",
     REAL(time.iteration_tolerance, PLAIN, 1e-15, 0.5), .idle = {&explicit},
     .scope = &dmc_of_bending},
    {"time.iteration_test", "acceleration", "what must settle in the iteration; displacement only to explore the paper",
     CHOICE(time.iteration_test, "acceleration displacement"), .idle = {&explicit},
     .scope = &dmc_of_bending},
    {"time.refinements", "12", "most halvings of a step; implicit only",
     COUNT(time.refinements, 0, 30), .idle = {&explicit}, .scope = &dmc_of_bending},

    {"output.sensor", "auto", "x of lateral acceleration and whirl; auto is the middle, or 10 m above a well's bit",
     REAL(output.sensor, dmc_length, 0, 2e4), .word = "auto", .word_value = -1,
     .scope = &dmc_of_bending},
    {.name = NULL},
};
/* clang-format on */
