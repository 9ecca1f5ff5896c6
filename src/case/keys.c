#include "case/keys.h"

#include <math.h>
#include <string.h>

const dmc_measure dmc_plain_number = {"number", "1", "", NULL};
const dmc_measure dmc_share = {"share", "1", "%", NULL};

static const dmc_measure length = {"length", "m", "m", "ft mm in"};
static const dmc_measure diameter = {"length", "m", "mm", "in m"};
static const dmc_measure angle = {"angle", "rad", "deg", "rad"};
static const dmc_measure duration = {"time", "s", "s", "ms min"};
static const dmc_measure interval = {"time", "s", "ms", "us s"};
static const dmc_measure rate = {"rate", "s-1", "1/s", NULL};
static const dmc_measure frequency = {"frequency", "s-1", "Hz", NULL};
static const dmc_measure speed = {"speed", "m s-1", "m/h", "ft/h m/s"};
static const dmc_measure slip = {"speed", "m s-1", "mm/s", "m/s"};
static const dmc_measure slowness = {"time per length", "s m-1", "s/m", "h/m h/ft"};
static const dmc_measure spin = {"rotation speed", "rad s-1", "rpm", "rad/s"};
static const dmc_measure acceleration = {"acceleration", "m s-2", "m/s2", "ft/s2"};
static const dmc_measure mass = {"mass", "kg", "kg", "t lb"};
static const dmc_measure inertia = {"moment of inertia", "kg m2", "kg.m2", "lb.ft2"};
static const dmc_measure density = {"density", "kg m-3", "kg/m3", "ppg sg lb/ft3 lb/in3"};
static const dmc_measure force = {"force", "N", "kN", "klbf lbf N"};
static const dmc_measure modulus = {"stress", "Pa", "GPa", "MPa ksi psi"};
static const dmc_measure stress = {"stress", "Pa", "MPa", "ksi psi"};
static const dmc_measure spring = {"stiffness", "N m-1", "N/m", "kN/m lbf/in"};
static const dmc_measure cubic_spring = {"cubic stiffness", "N m-3", "N/m3", NULL};
static const dmc_measure damper = {"damping", "N s m-1", "N.s/m", "lbf.s/ft"};
static const dmc_measure cubic_damper = {"cubic damping", "N s m-4", "N.s/m4", NULL};
static const dmc_measure torsion_spring = {"torsional stiffness", "N m rad-1", "N.m/rad",
                                           "ft.lbf/rad"};
static const dmc_measure torsion_damper = {"torsional damping", "N m s rad-1", "N.m.s/rad",
                                           "ft.lbf.s/rad"};

#define DEGREE (M_PI / 180)
#define RPM (M_PI / 30)
#define PLAIN dmc_plain_number

#define AT(member) offsetof(dmc_case, member)
#define REAL(member, kind, low, high)                                                              \
    &dmc_real_type, AT(input.member), &(kind), .range = {low, high}
#define PART(member, kind, low, high)                                                              \
    &dmc_real_type, offsetof(dmc_part, member), &(kind), .range = {low, high}
#define COUNT(member, low, high) &dmc_count_type, AT(input.member), &PLAIN, .range = {low, high}
#define CHOICE(member, words) &dmc_choice_type, AT(input.member), .choices = words
#define SWITCH(member) &dmc_switch_type, AT(input.member), .choices = "no yes"
#define AXIS(member, kind, low, high) &dmc_axis_type, AT(map.member), &(kind), .range = {low, high}

#define RANDOM DMC_KEY_RANDOM
#define BASIS DMC_KEY_BASIS
#define ANALYSIS DMC_KEY_ANALYSIS
#define GRID DMC_KEY_GRID
#define STARTER DMC_KEY_STARTER

const dmc_case_section dmc_case_sections[] = {
    {"string", "a uniform tube, or the material of the parts"},
    {"part", "in place of the string's length and diameters, from the drive to the bit"},
    {"well", "a straight hole"},
    {"mud", "in and around the string"},
    {"wall", "contact, at each node of the mesh"},
    {"bit", "the law of the bit and the rock"},
    {"drive", "give one of axial_speed, axial_force and weight_on_bit"},
    {"model", "the mesh and the modal basis"},
    {"time", "the integration"},
    {"random", "a law for any physical key; its mean is the key's own value"},
    {"study", "the Monte Carlo study"},
    {"output", "what the results file holds"},
    {"map", "the window of `drillmc map`; give one axial key"},
    {NULL, NULL},
};

const char *const dmc_default_laws[][2] = {
    {"bit.force_limit", "gamma 1%"},
    {"bit.force_rate", "gamma 0.5%"},
    {"bit.friction", "beta 0.5%"},
    {NULL, NULL},
};

/* clang-format off */
const dmc_key dmc_keys[] = {
    {"string.length", "100 m", "length of the string",
     REAL(string.length, length, 0.01, 2e4), .flags = BASIS | STARTER},
    {"string.outer_diameter", "160 mm", "outer diameter",
     REAL(string.outer_diameter, diameter, 1e-3, 1.5), .usual = {0, 0.8}, .flags = BASIS | STARTER},
    {"string.inner_diameter", "100 mm", "inner diameter; 0 for a solid rod",
     REAL(string.inner_diameter, diameter, 0, 1.5), .usual = {0, 0.8}, .flags = BASIS | STARTER},
    {"string.density", "7900 kg/m3", "density of the string",
     REAL(string.density, density, 100, 1e5), .usual = {1000, 2e4}, .flags = BASIS},
    {"string.youngs_modulus", "203 GPa", "Young's modulus",
     REAL(string.youngs_modulus, modulus, 1e6, 1e14), .usual = {1e9, 1e12}, .flags = BASIS},
    {"string.poisson_ratio", "0.3", "Poisson's ratio",
     REAL(string.poisson_ratio, PLAIN, 0, 0.5), .flags = BASIS},
    {"string.shear_factor", "6/7", "Timoshenko's shear factor",
     REAL(string.shear_factor, PLAIN, 0.01, 1e6), .usual = {0, 1}, .flags = BASIS},
    {"string.damping", "0.01 1/s", "damping per unit mass",
     REAL(string.damping, rate, 0, 1e4), .flags = RANDOM},
    {"string.damping_ratio", "0", "share of critical damping in every elastic mode",
     REAL(string.damping_ratio, PLAIN, 0, 0.2), .flags = RANDOM},
    {"string.tensile_strength", "650 MPa", "tensile strength",
     REAL(string.tensile_strength, stress, 1e4, 1e13), .usual = {1e7, 1e10}, .flags = RANDOM},
    {"string.tally", NULL, "CSV file with a row for each part", .type = NULL},

    {"well.diameter", "190 mm", "diameter of the hole",
     REAL(well.diameter, diameter, 1e-3, 1e3), .usual = {0, 1}, .flags = RANDOM | STARTER},
    {"well.gravity", "9.81 m/s2", "acceleration of gravity",
     REAL(well.gravity, acceleration, 0, 1e3), .usual = {0, 20}, .flags = RANDOM},
    {"well.inclination", "90 deg", "inclination from the vertical",
     REAL(well.inclination, angle, 0, M_PI), .usual = {0, 100 * DEGREE}, .flags = RANDOM | STARTER},

    {"mud.density", "0 kg/m3", "density of the mud",
     REAL(mud.density, density, 0, 2e4), .usual = {300, 3000}, .flags = RANDOM | STARTER},
    {"mud.added_mass", "auto", "added mass coefficient; auto is that of the annulus",
     REAL(mud.added_mass, PLAIN, 0, 1e3), .word = "auto", .word_value = -1, .flags = BASIS},
    {"mud.drag", "1.2", "lateral drag coefficient",
     REAL(mud.drag, PLAIN, 0, 1e4), .flags = RANDOM},

    {"wall.linear_stiffness", "1e10 N/m", "linear stiffness of the wall",
     REAL(wall.linear_stiffness, spring, 0, 1e14), .usual = {1e4, 1e14}, .flags = RANDOM},
    {"wall.cubic_stiffness", "1e16 N/m3", "cubic stiffness of the wall",
     REAL(wall.cubic_stiffness, cubic_spring, 0, 1e24), .flags = RANDOM},
    {"wall.damping", "1e6 N.s/m4", "damping of the wall",
     REAL(wall.damping, cubic_damper, 0, 1e24), .flags = RANDOM},
    {"wall.friction", "0.25", "friction coefficient of the wall",
     REAL(wall.friction, PLAIN, 0, 5), .flags = RANDOM | STARTER},
    {"wall.friction_model", "separate", "direction of friction; vector follows the true slip",
     CHOICE(wall.friction_model, "separate vector")},
    {"wall.slip_speed", "0.1 mm/s", "sliding speed at which friction is full",
     REAL(wall.slip_speed, slip, 1e-9, 10), .usual = {0, 0.05}, .flags = RANDOM},

    {"bit.force_limit", "30 kN", "limit of the bit force",
     REAL(bit.force_limit, force, 0, 1e8), .usual = {1000, 1e7}, .flags = RANDOM | STARTER},
    {"bit.force_rate", "400 s/m", "rate at which the bit force grows with speed",
     REAL(bit.force_rate, slowness, 1e-3, 1e7), .usual = {1, 1e5}, .flags = RANDOM | STARTER},
    {"bit.friction", "0.4", "friction coefficient of the bit",
     REAL(bit.friction, PLAIN, 0, 10), .flags = RANDOM | STARTER},

    {"drive.axial_speed", "20 m/h", "imposed axial speed",
     REAL(drive.axial_speed, speed, 0, 10), .usual = {0, 0.2}, .flags = RANDOM | STARTER},
    {"drive.axial_force", NULL, "push at the drive end; negative holds the string back",
     REAL(drive.axial_force, force, -1e8, 1e8), .usual = {1000, 1e7}, .flags = RANDOM},
    {"drive.weight_on_bit", NULL, "weight on bit; the push plus the weight along the hole",
     REAL(drive.weight_on_bit, force, 0, 1e8), .usual = {1000, 1e7}, .flags = RANDOM},
    {"drive.rotation_speed", "60 rpm", "rotation speed of the drive",
     REAL(drive.rotation_speed, spin, 0, 1e4 * RPM), .usual = {0, 19}, .flags = RANDOM | STARTER},
    {"drive.torsional_stiffness", "rigid", "torsional spring of the drive",
     REAL(drive.torsional_stiffness, torsion_spring, 1e-6, 1e14), .word = "rigid", .flags = RANDOM},
    {"drive.torsional_damping", "0 N.m.s/rad", "torsional damper of the drive",
     REAL(drive.torsional_damping, torsion_damper, 0, 1e10), .flags = RANDOM},
    {"drive.inertia", "0 kg.m2", "inertia that turns with the drive end",
     REAL(drive.inertia, inertia, 0, 1e8), .flags = BASIS},
    {"drive.axial_stiffness", "rigid", "axial spring of the drive",
     REAL(drive.axial_stiffness, spring, 1e-6, 1e14), .usual = {1e3, 1e14}, .word = "rigid",
     .flags = RANDOM},
    {"drive.axial_damping", "0 N.s/m", "axial damper of the drive",
     REAL(drive.axial_damping, damper, 0, 1e12), .flags = RANDOM},
    {"drive.mass", "0 kg", "mass that moves with the drive end",
     REAL(drive.mass, mass, 0, 1e8), .flags = BASIS},
    {"drive.pipe_length", "none", "drill pipe above; sets the springs, inertia and mass",
     REAL(drive.pipe_length, length, 0.01, 2e4), .word = "none", .flags = BASIS},
    {"drive.pipe_outer_diameter", NULL, "outer diameter of that pipe",
     REAL(drive.pipe_outer_diameter, diameter, 1e-3, 1.5), .usual = {0, 0.8}, .flags = BASIS},
    {"drive.pipe_inner_diameter", NULL, "inner diameter of that pipe",
     REAL(drive.pipe_inner_diameter, diameter, 0, 1.5), .usual = {0, 0.8}, .flags = BASIS},

    {"model.formulation", "objective", "strain energy; published only to reproduce the paper",
     CHOICE(model.formulation, "objective published")},
    {"model.elements", "500", "number of finite elements",
     COUNT(model.elements, 2, 100000)},
    {"model.flexural_cutoff", "5 Hz", "highest flexural frequency in the basis",
     REAL(model.flexural_cutoff, frequency, 1e-6, 1e6)},
    {"model.rod_cutoff", "4", "highest axial or torsional frequency, as f L / c_L",
     REAL(model.rod_cutoff, PLAIN, 1e-3, 250)},
    {"model.flexural_modes", "auto", "modes in each plane; a count overrides the cut-off",
     COUNT(model.flexural_modes, 1, 1000), .word = "auto"},
    {"model.axial_modes", "auto", "axial modes, the rigid one included",
     COUNT(model.axial_modes, 1, 1000), .word = "auto"},
    {"model.torsional_modes", "auto", "torsional modes, the rigid one included",
     COUNT(model.torsional_modes, 1, 1000), .word = "auto"},
    {"model.quadrature_points", "auto", "points that integrate the nonlinear forces",
     COUNT(model.quadrature_points, 2, 20000), .word = "auto"},
    {"model.static_correction", "no", "add static axial shapes to the basis",
     SWITCH(model.static_correction)},

    {"time.duration", "10 s", "simulated time",
     REAL(time.duration, duration, 1e-6, 1e6), .flags = STARTER},
    {"time.step", "auto", "time step; auto follows the stiffest term",
     REAL(time.step, interval, 1e-10, 10), .usual = {0, 0.05}, .word = "auto"},
    {"time.smooth_step", "auto", "step of the smooth forces; explicit only",
     REAL(time.smooth_step, interval, 1e-10, 10), .usual = {0, 0.05}, .word = "auto"},
    {"time.output_step", "2 ms", "interval of the stored histories",
     REAL(time.output_step, interval, 1e-8, 1e6), .usual = {0, 0.9}},
    {"time.startup", "auto", "time left out of the steady scalars; auto is half",
     REAL(time.startup, duration, 0, 1e6), .word = "auto", .word_value = -1},
    {"time.integrator", "explicit", "time integrator; implicit is the paper's, and slow",
     CHOICE(time.integrator, "explicit implicit")},
    {"time.numerical_damping", "0.015", "Newmark's gamma less 1/2; implicit only",
     REAL(time.numerical_damping, PLAIN, 0, 0.5)},
    {"time.iteration_tolerance", "1e-6", "relative tolerance of the iteration; implicit only",
     REAL(time.iteration_tolerance, PLAIN, 1e-15, 0.5)},
    {"time.refinements", "12", "most halvings of a step; implicit only",
     COUNT(time.refinements, 0, 30)},

    {"study.realizations", "1024", "number of realizations; with a target, the most",
     &dmc_large_count_type, AT(input.study.realizations), &PLAIN, .range = {0, 1e8},
     .flags = ANALYSIS | STARTER},
    {"study.seed", "1", "seed of the draws",
     &dmc_large_count_type, AT(input.study.seed), .measure = &PLAIN},
    {"study.sampling", "random", "how the draws are placed",
     CHOICE(study.sampling, "random lhs sobol")},
    {"study.replicates", "8", "independent replicates; lhs and sobol only",
     &dmc_count_type, AT(replicates), &PLAIN, .range = {2, 1024}},
    {"study.envelope", "95%", "probability inside the envelopes",
     REAL(study.envelope, dmc_share, 0.01, 0.999999), .flags = ANALYSIS},
    {"study.target", "none", "scalar whose interval stops the study",
     &dmc_scalar_type, AT(target), .word = "none", .flags = ANALYSIS},
    {"study.tolerance", "0.1%", "half-width wanted; a share, or in the target's units",
     &dmc_tolerance_type, AT(tolerance), &dmc_share, .range = {1e-15, 1}, .flags = ANALYSIS},

    {"output.histories", "yes", "keep every realization's channels",
     SWITCH(output.histories), .flags = ANALYSIS},
    {"output.sensor", "auto", "x of lateral acceleration and whirl; auto is the middle",
     REAL(output.sensor, length, 0, 2e4), .word = "auto", .word_value = -1},
    {"output.shape_step", "20 ms", "interval of the stored shapes",
     REAL(output.shape_step, interval, 1e-8, 1e6), .usual = {0, 9}, .flags = ANALYSIS},
    {"output.probes", "none", "list of x at which the nominal motion is stored",
     &dmc_probes_type, AT(input.output.probes), &length, .range = {0, 2e4}, .word = "none",
     .flags = ANALYSIS},

    {"map.axial_speed", "10 m/h .. 40 m/h", "first axis",
     AXIS(axial, speed, 0, 10), .usual = {0, 0.2}, .flags = GRID},
    {"map.axial_force", NULL, "first axis, drilling by force",
     AXIS(axial, force, -1e8, 1e8), .usual = {1000, 1e7}, .flags = GRID},
    {"map.weight_on_bit", NULL, "first axis, drilling by weight",
     AXIS(axial, force, 0, 1e8), .usual = {1000, 1e7}, .flags = GRID},
    {"map.rotation_speed", "45 rpm .. 70 rpm", "second axis",
     AXIS(rotation, spin, 0, 1e4 * RPM), .usual = {0, 19}, .flags = GRID},
    {"map.points", "13 11", "points on each axis",
     &dmc_points_type, AT(map.points), &PLAIN, .range = {1, 1000}, .flags = GRID},
    {"map.objective", "rop", "scalar to optimise",
     &dmc_scalar_type, AT(map.objective), .flags = ANALYSIS},
    {"map.goal", "max", "whether more or less of it is better",
     &dmc_switch_type, AT(map.minimize), .choices = "max min", .flags = ANALYSIS},
    {"map.constraint", "max_stress <= string.tensile_strength", "list of limits on scalars",
     &dmc_constraints_type, AT(map), .word = "none", .flags = ANALYSIS},
    {"map.risk", "10%", "largest admissible chance of breaking a limit",
     &dmc_real_type, AT(map.risk), &dmc_share, .range = {0, 1}, .usual = {0, 0.99},
     .flags = ANALYSIS},
    {.name = NULL},
};

const dmc_key dmc_part_keys[] = {
    {"length", NULL, "length of the part",
     PART(length, length, 0.01, 2e4)},
    {"outer_diameter", NULL, "outer diameter of its tube",
     PART(outer_diameter, diameter, 1e-3, 1.5), .usual = {0, 0.8}},
    {"inner_diameter", NULL, "inner diameter of its tube",
     PART(inner_diameter, diameter, 0, 1.5), .usual = {0, 0.8}},
    {"density", NULL, "density; the string's if left out",
     PART(density, density, 100, 1e5), .usual = {1000, 2e4}},
    {"youngs_modulus", NULL, "Young's modulus; the string's if left out",
     PART(youngs_modulus, modulus, 1e6, 1e14), .usual = {1e9, 1e12}},
    {"poisson_ratio", NULL, "Poisson's ratio; the string's if left out",
     PART(poisson_ratio, PLAIN, 0, 0.5)},
    {"blade_diameter", "none", "diameter over a stabilizer's blades",
     PART(blade_diameter, diameter, 0, 1.5), .usual = {0, 0.8}, .word = "none"},
    {"joint_diameter", "none", "diameter of the tool joints",
     PART(joint_diameter, diameter, 0, 1.5), .usual = {0, 0.8}, .word = "none"},
    {"joint_spacing", "none", "distance between tool joints",
     PART(joint_spacing, length, 0, 2e4), .usual = {0, 20}, .word = "none"},
    {.name = NULL},
};
/* clang-format on */

const dmc_key *dmc_key_find(const dmc_key *table, const char *name)
{
    for (; table->name; table++)
        if (strcmp(table->name, name) == 0)
            return table;
    return NULL;
}

const char *dmc_name_within(const char *name, const char *section)
{
    const size_t size = strlen(section);
    return strncmp(name, section, size) == 0 && name[size] == '.' ? name + size + 1 : NULL;
}
