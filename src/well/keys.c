#include "well/keys.h"

#include "well/rows.h"

const dmc_case_section dmc_well_sections[] = {
    {"string", "a uniform tube, or the material of the parts", NULL},
    {"part", "in place of the string's length and diameters, from the drive to the bit",
     &dmc_parts},
    {"well", "a straight hole", NULL},
    {"mud", "in and around the string", NULL},
    {"wall", "contact, at each node of the mesh", NULL},
    {"bit", "the law of the bit and the rock", NULL},
    {"drive", "give one of axial_speed, axial_force and weight_on_bit", NULL},
    {"model", "the mesh and the modal basis", NULL},
    {"time", "the integration", NULL},
    {"random", "a law for any physical key; its mean is the key's own value", NULL},
    {"study", "the Monte Carlo study", NULL},
    {"output", "what the results file holds", NULL},
    {"map", "the window of `drillmc map`; give one axial key", NULL},
    {.name = NULL},
};

static bool has_parts(const dmc_case *loaded)
{
    return dmc_case_has(loaded, "part");
}

static bool always(const dmc_case *loaded)
{
    (void)loaded;
    return true;
}

static bool has_pipe(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->drive.pipe_length > 0;
}

static bool no_pipe(const dmc_case *loaded)
{
    return !has_pipe(loaded);
}

static bool is_by_force(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->drive.control != DMC_BY_SPEED;
}

static bool is_rigid_in_torsion(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->drive.torsional_stiffness == 0 && no_pipe(loaded);
}

static bool is_rigid_axially(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->drive.axial_stiffness == 0 && no_pipe(loaded) &&
           !is_by_force(loaded);
}

const dmc_condition dmc_in_basis = {
    always, .reason = "it changes the mesh or the modal basis; run a study for each value"};
static const dmc_condition with_parts = {has_parts, "string.tally part.", DMC_CONFLICTS,
                                         "the parts give the length and the diameters"};
static const dmc_condition by_force = {
    is_by_force, "drive.axial_force drive.weight_on_bit", DMC_MISLEADS,
    "an axial spring and damper need drive.axial_speed, not a force"};
static const dmc_condition with_pipe = {has_pipe, "drive.pipe_length", DMC_CONFLICTS,
                                        "drive.pipe_length sets it"};
static const dmc_condition without_pipe = {no_pipe, "drive.pipe_length", DMC_MISLEADS,
                                           "there is no drive.pipe_length"};
static const dmc_condition rigid_in_torsion = {is_rigid_in_torsion,
                                               "drive.torsional_stiffness drive.pipe_length",
                                               DMC_MISLEADS, "drive.torsional_stiffness is rigid"};
static const dmc_condition rigid_axially = {
    is_rigid_axially, "drive.axial_stiffness drive.pipe_length drive.axial_speed", DMC_MISLEADS,
    "drive.axial_stiffness is rigid"};

/* Of the three axial keys of [drive], and of [map], only the chosen one counts. */
#define UNLESS_CHOSEN(name, section, choice)                                                       \
    static bool is_##name(const dmc_case *loaded)                                                  \
    {                                                                                              \
        return dmc_input_of(loaded)->section.control != (choice);                                  \
    }                                                                                              \
    static const dmc_condition name = {is_##name,                                                  \
                                       "drive.axial_speed drive.axial_force drive.weight_on_bit",  \
                                       DMC_REPLACED, "another axial key drives the string"}
UNLESS_CHOSEN(not_by_speed, drive, DMC_BY_SPEED);
UNLESS_CHOSEN(not_by_force, drive, DMC_BY_FORCE);
UNLESS_CHOSEN(not_by_weight, drive, DMC_BY_WEIGHT_ON_BIT);
UNLESS_CHOSEN(no_speed_axis, map, DMC_BY_SPEED);
UNLESS_CHOSEN(no_force_axis, map, DMC_BY_FORCE);
UNLESS_CHOSEN(no_weight_axis, map, DMC_BY_WEIGHT_ON_BIT);

#define PART(...) DMC_REAL(dmc_part, __VA_ARGS__)

/* clang-format off */
const dmc_key dmc_well_keys[] = {
    {"string.length", "100 m", "length of the string",
     REAL(string.length, dmc_length, 0.01, 2e4), .flags = RANDOM | STARTER,
     .fixed = &dmc_in_basis, .idle = {&with_parts}},
    {"string.outer_diameter", "160 mm", "outer diameter",
     REAL(string.outer_diameter, dmc_diameter, 1e-3, 1.5), .usual = {0, 0.8},
     .flags = RANDOM | STARTER, .fixed = &dmc_in_basis, .idle = {&with_parts}},
    {"string.inner_diameter", "100 mm", "inner diameter; 0 for a solid rod",
     REAL(string.inner_diameter, dmc_diameter, 0, 1.5), .usual = {0, 0.8},
     .flags = RANDOM | STARTER, .fixed = &dmc_in_basis, .idle = {&with_parts}},
    {"string.density", "7900 kg/m3", "density of the string",
     REAL(string.density, dmc_mass_density, 100, 1e5), .usual = {1000, 2e4}, .flags = RANDOM,
     .fixed = &dmc_in_basis},
    {"string.youngs_modulus", "203 GPa", "Young's modulus",
     REAL(string.youngs_modulus, dmc_modulus, 1e6, 1e14), .usual = {1e9, 1e12}, .flags = RANDOM,
     .fixed = &dmc_in_basis},
    {"string.poisson_ratio", "0.3", "Poisson's ratio",
     REAL(string.poisson_ratio, PLAIN, 0, 0.5), .flags = RANDOM, .fixed = &dmc_in_basis},
    {"string.damping", "0.01 1/s", "damping per unit mass",
     REAL(string.damping, dmc_rate, 0, 1e4), .flags = RANDOM, .sobol = 6},
    {"string.tensile_strength", "650 MPa", "tensile strength",
     REAL(string.tensile_strength, dmc_stress, 1e4, 1e13), .usual = {1e7, 1e10}, .flags = RANDOM,
     .sobol = 21},
    {"string.tally", NULL, "CSV file with a row for each part",
     .type = NULL},

    {"well.diameter", "190 mm", "diameter of the hole",
     REAL(well.diameter, dmc_diameter, 1e-3, 1e3), .usual = {0, 1},
     .flags = RANDOM | STATIC | STARTER, .sobol = 5},
    {"well.gravity", "9.81 m/s2", "acceleration of gravity",
     REAL(well.gravity, dmc_acceleration, 0, 1e3), .usual = {0, 20}, .flags = RANDOM | STATIC,
     .sobol = 23},
    {"well.inclination", "90 deg", "inclination from the vertical",
     REAL(well.inclination, dmc_angle, 0, M_PI), .usual = {0, 100 * DEGREE},
     .flags = RANDOM | STATIC | STARTER, .sobol = 8},

    {"mud.density", "0 kg/m3", "density of the mud",
     REAL(mud.density, dmc_mass_density, 0, 2e4), .usual = {300, 3000},
     .flags = RANDOM | STATIC | STARTER, .sobol = 7},

    {"wall.friction", "0.25", "friction coefficient of the wall",
     REAL(wall.friction, PLAIN, 0, 5), .flags = RANDOM | STARTER, .sobol = 4},

    {"bit.force_limit", "30 kN", "limit of the bit force",
     REAL(bit.force_limit, dmc_force, 0, 1e8), .usual = {1000, 1e7}, .flags = RANDOM | STARTER,
     .sobol = 1, .distribution = "gamma 1%"},
    {"bit.force_rate", "400 s/m", "rate at which the bit force grows with speed",
     REAL(bit.force_rate, dmc_slowness, 1e-3, 1e7), .usual = {1, 1e5}, .flags = RANDOM | STARTER,
     .sobol = 2, .distribution = "gamma 0.5%"},
    {"bit.friction", "0.4", "friction coefficient of the bit",
     REAL(bit.friction, PLAIN, 0, 10), .flags = RANDOM | STARTER, .sobol = 3,
     .distribution = "beta 0.5%"},

    {"drive.axial_speed", "20 m/h", "imposed axial speed",
     REAL(drive.axial_speed, dmc_speed, 0, 10), .usual = {0, 0.2}, .flags = RANDOM | STARTER,
     .sobol = 10, .idle = {&not_by_speed}},
    {"drive.axial_force", NULL, "push at the drive end; negative holds the string back",
     REAL(drive.axial_force, dmc_force, -1e8, 1e8), .usual = {1000, 1e7}, .flags = RANDOM,
     .sobol = 12, .idle = {&not_by_force}},
    {"drive.weight_on_bit", NULL, "weight on bit; the push plus the weight along the hole",
     REAL(drive.weight_on_bit, dmc_force, 0, 1e8), .usual = {1000, 1e7}, .flags = RANDOM,
     .sobol = 11, .idle = {&not_by_weight}},
    {"drive.rotation_speed", "60 rpm", "rotation speed of the drive",
     REAL(drive.rotation_speed, dmc_spin, 0, 1e4 * RPM), .usual = {0, 19},
     .flags = RANDOM | STARTER, .sobol = 9},
    {"drive.torsional_stiffness", "rigid", "torsional spring of the drive",
     REAL(drive.torsional_stiffness, dmc_torsion_spring, 1e-6, 1e14), .word = "rigid",
     .flags = RANDOM, .sobol = 13, .idle = {&with_pipe}},
    {"drive.torsional_damping", "0 N.m.s/rad", "torsional damper of the drive",
     REAL(drive.torsional_damping, dmc_torsion_damper, 0, 1e10), .flags = RANDOM, .sobol = 14,
     .idle = {&rigid_in_torsion}},
    {"drive.inertia", "0 kg.m2", "inertia that turns with the drive end",
     REAL(drive.inertia, dmc_inertia, 0, 1e8), .flags = RANDOM, .fixed = &dmc_in_basis,
     .idle = {&with_pipe, &rigid_in_torsion}},
    {"drive.axial_stiffness", "rigid", "axial spring of the drive",
     REAL(drive.axial_stiffness, dmc_spring, 1e-6, 1e14), .usual = {1e3, 1e14}, .word = "rigid",
     .flags = RANDOM, .sobol = 15, .idle = {&by_force, &with_pipe}},
    {"drive.axial_damping", "0 N.s/m", "axial damper of the drive",
     REAL(drive.axial_damping, dmc_damper, 0, 1e12), .flags = RANDOM, .sobol = 16,
     .idle = {&by_force, &rigid_axially}},
    {"drive.mass", "0 kg", "mass that moves with the drive end",
     REAL(drive.mass, dmc_mass, 0, 1e8), .flags = RANDOM, .fixed = &dmc_in_basis,
     .idle = {&with_pipe, &rigid_axially}},
    {"drive.pipe_length", "none", "drill pipe above; sets the springs, inertia and mass",
     REAL(drive.pipe_length, dmc_length, 0.01, 2e4), .word = "none", .flags = RANDOM,
     .fixed = &dmc_in_basis},
    {"drive.pipe_outer_diameter", NULL, "outer diameter of that pipe",
     REAL(drive.pipe_outer_diameter, dmc_diameter, 1e-3, 1.5), .usual = {0, 0.8}, .flags = RANDOM,
     .fixed = &dmc_in_basis, .idle = {&without_pipe}},
    {"drive.pipe_inner_diameter", NULL, "inner diameter of that pipe",
     REAL(drive.pipe_inner_diameter, dmc_diameter, 0, 1.5), .usual = {0, 0.8}, .flags = RANDOM,
     .fixed = &dmc_in_basis, .idle = {&without_pipe}},

    {"time.duration", "10 s", "simulated time",
     REAL(time.duration, dmc_duration, 1e-6, 1e6), .flags = STARTER},
    {"time.step", "auto", "time step; auto follows the stiffest term",
     REAL(time.step, dmc_interval, 1e-10, 10), .usual = {0, 0.05}, .word = "auto"},
    {"time.output_step", "2 ms", "interval of the stored histories",
     REAL(time.output_step, dmc_interval, 1e-8, 1e6), .usual = {0, 0.9}},
    {"time.startup", "auto", "time left out of the steady scalars; auto is half",
     REAL(time.startup, dmc_duration, 0, 1e6), .word = "auto", .word_value = -1},

    {"output.shape_step", "20 ms", "interval of the stored shapes",
     REAL(output.shape_step, dmc_interval, 1e-8, 1e6), .usual = {0, 9}, .flags = ANALYSIS},
    {"output.probes", "none", "list of x at which the nominal motion is stored",
     &dmc_list_type, offsetof(dmc_input, output.probes), &dmc_length, .range = {0, 2e4},
     .word = "none", .flags = ANALYSIS},

    {"map.axial_speed", "10 m/h .. 40 m/h", "axial speed of the drive; the first axis",
     DMC_AXIS(0, dmc_speed, 0, 10), .usual = {0, 0.2}, .sets = "drive.axial_speed",
     .idle = {&no_speed_axis}},
    {"map.axial_force", NULL, "axial force of the drive; the first axis",
     DMC_AXIS(0, dmc_force, -1e8, 1e8), .usual = {1000, 1e7}, .sets = "drive.axial_force",
     .idle = {&no_force_axis}},
    {"map.weight_on_bit", NULL, "weight on bit; the first axis",
     DMC_AXIS(0, dmc_force, 0, 1e8), .usual = {1000, 1e7}, .sets = "drive.weight_on_bit",
     .idle = {&no_weight_axis}},
    {"map.rotation_speed", "45 rpm .. 70 rpm", "rotation speed; the second axis",
     DMC_AXIS(1, dmc_spin, 0, 1e4 * RPM), .usual = {0, 19}, .sets = "drive.rotation_speed"},
    {"map.objective", "rop", "scalar to optimise",
     &dmc_scalar_type, offsetof(dmc_case, map.objective), .flags = DMC_KEY_OF_CASE | ANALYSIS},
    {"map.constraint", "max_stress <= string.tensile_strength", "list of limits on scalars",
     &dmc_constraints_type, offsetof(dmc_case, map), .word = "none",
     .flags = DMC_KEY_OF_CASE | ANALYSIS},
    {.name = NULL},
};

const dmc_key dmc_part_keys[] = {
    {"length", NULL, "length of the part",
     PART(length, dmc_length, 0.01, 2e4), .flags = RANDOM | REQUIRED, .fixed = &dmc_in_basis},
    {"outer_diameter", NULL, "outer diameter of its tube",
     PART(outer_diameter, dmc_diameter, 1e-3, 1.5), .usual = {0, 0.8}, .flags = RANDOM | REQUIRED,
     .fixed = &dmc_in_basis},
    {"inner_diameter", NULL, "inner diameter of its tube",
     PART(inner_diameter, dmc_diameter, 0, 1.5), .usual = {0, 0.8}, .flags = RANDOM | REQUIRED,
     .fixed = &dmc_in_basis},
    {"density", NULL, "density; the string's if left out",
     PART(density, dmc_mass_density, 100, 1e5), .usual = {1000, 2e4}, .flags = RANDOM,
     .fixed = &dmc_in_basis, .inherits = "string.density"},
    {"youngs_modulus", NULL, "Young's modulus; the string's if left out",
     PART(youngs_modulus, dmc_modulus, 1e6, 1e14), .usual = {1e9, 1e12}, .flags = RANDOM,
     .fixed = &dmc_in_basis, .inherits = "string.youngs_modulus"},
    {"poisson_ratio", NULL, "Poisson's ratio; the string's if left out",
     PART(poisson_ratio, PLAIN, 0, 0.5), .flags = RANDOM, .fixed = &dmc_in_basis, .inherits = "string.poisson_ratio"},
    {"blade_diameter", "none", "diameter over a stabilizer's blades",
     PART(blade_diameter, dmc_diameter, 0, 1.5), .usual = {0, 0.8}, .word = "none",
     .flags = RANDOM, .fixed = &dmc_in_basis},
    {"joint_diameter", "none", "diameter of the tool joints",
     PART(joint_diameter, dmc_diameter, 0, 1.5), .usual = {0, 0.8}, .word = "none",
     .flags = RANDOM, .fixed = &dmc_in_basis},
    {"joint_spacing", "none", "distance between tool joints",
     PART(joint_spacing, dmc_length, 0, 2e4), .usual = {0, 20}, .word = "none", .flags = RANDOM,
     .fixed = &dmc_in_basis},
    {"weight", "auto", "mass per length, joints included; auto is the tube's",
     PART(weight, dmc_linear_mass, 1e-3, 1e5), .usual = {1, 2000}, .word = "auto",
     .flags = RANDOM | STIFF_LOW, .fixed = &dmc_in_basis},
    {.name = NULL},
};
/* clang-format on */

const dmc_group dmc_parts = {dmc_part_keys,
                             offsetof(dmc_input, parts),
                             sizeof(dmc_part),
                             offsetof(dmc_input, part_count),
                             DMC_MAX_PARTS,
                             "collar",
                             "a length and both diameters"};
