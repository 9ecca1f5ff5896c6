#include "well/keys.h"

#include "case/loader.h"
#include "well/key_macros.h"
#include "well/motor.h"
#include "well/ratings.h"

#include <string.h>

const dmc_case_section dmc_well_sections[] = {
    {"string", "a uniform tube, or the material of the parts", NULL},
    {"part", "in place of the string's length and diameters, from the drive to the bit",
     &dmc_parts},
    {"well", "the path and the open hole", NULL},
    {"hole", "cased and open intervals, each down to its bottom; for a rod", &dmc_holes},
    {"mud", "in and around the string", NULL},
    {"wall", "friction; for a beam also contact, at each node of the mesh", NULL},
    {"bit", "the law of the bit and the rock", NULL},
    {"formation", "the rock from a depth down, where it differs from that of [bit]",
     &dmc_formations},
    {"motor", "a mud motor above the bit", NULL},
    {"drive", "give one of axial_speed, axial_force and weight_on_bit", NULL},
    {"model", "rod or beam, and how finely it is divided", NULL},
    {"time", "the integration", NULL},
    {"random", "a law for any physical key; its mean is the key's own value", NULL},
    {"correlation", "of random keys, by a Gaussian copula", NULL},
    {"study", "the Monte Carlo study", NULL},
    {"output", "what the results file holds", NULL},
    {"drag", "the trips of `drillmc drag`", NULL},
    {"limits", "beyond which the verdict finds trouble", NULL},
    {"calibrate", "the record that `drillmc calibrate` matches; [random] holds the priors", NULL},
    {"offset", "of the rig's sensors; with a law under [random], a record tells it", NULL},
    {"track", "the log that `drillmc track` follows", NULL},
    {"risk", "the rare event of `drillmc risk`", NULL},
    {"map", "the window of `drillmc map`; give one axial key", NULL},
    {.name = NULL},
};

static bool has_parts(const dmc_case *loaded)
{
    return dmc_case_has(loaded, "part");
}

bool dmc_case_has_rod(const dmc_case *loaded)
{
    return dmc_has_rod(loaded->input);
}

bool dmc_case_is_beam(const dmc_case *loaded)
{
    return !dmc_case_has_rod(loaded);
}

static bool has_beam(const dmc_case *loaded)
{
    return dmc_has_beam(loaded->input);
}

static bool no_beam(const dmc_case *loaded)
{
    return !has_beam(loaded);
}

static bool has_survey(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->well.survey.table;
}

static bool no_survey(const dmc_case *loaded)
{
    return !has_survey(loaded);
}

static bool is_paper_bit(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->bit.law == DMC_PAPER_BIT;
}

static bool no_paper_bit(const dmc_case *loaded)
{
    return !is_paper_bit(loaded);
}

static bool has_no_bit(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->bit.law == DMC_NO_BIT;
}

static bool has_no_motor(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->motor.speed_ratio == 0;
}

static bool is_tuned(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->drive.tuning && dmc_case_has_rod(loaded);
}

static bool has_schedule(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->drive.schedule.table;
}

static bool has_no_schedule(const dmc_case *loaded)
{
    return !has_schedule(loaded);
}

/* A motor's case may say that it slides, and rock too. */
static bool schedules_speed(const dmc_case *loaded)
{
    return has_schedule(loaded) &&
           !(dmc_slides(loaded->input) && dmc_input_of(loaded)->drive.repeat);
}

static bool has_no_record(const dmc_case *loaded)
{
    return !dmc_input_of(loaded)->calibrate.record.table;
}

static bool has_no_sensor(const dmc_case *loaded)
{
    return has_no_record(loaded) && !dmc_case_has(loaded, "track");
}

static bool reads_no_rig_file(const dmc_case *loaded)
{
    return has_no_record(loaded) && !has_schedule(loaded);
}

static bool schedules_feed(const dmc_case *loaded)
{
    const dmc_schedule *schedule = dmc_input_of(loaded)->drive.schedule.table;
    return schedule && schedule->axial_speed;
}

static bool starts_otherwise(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->time.start != DMC_START_STEADY;
}

static bool has_pipe(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->drive.pipe_length > 0 && dmc_case_is_beam(loaded);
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
    return dmc_input_of(loaded)->drive.torsional_stiffness == 0 && dmc_case_is_beam(loaded) &&
           no_pipe(loaded);
}

static bool is_rigid_axially(const dmc_case *loaded)
{
    return dmc_input_of(loaded)->drive.axial_stiffness == 0 && dmc_case_is_beam(loaded) &&
           no_pipe(loaded) && !is_by_force(loaded);
}

#define IN_BASIS                                                                                   \
    "it changes the beam's mesh or modal basis; run a study for each value, or set "               \
    "model.beam_length = none"
const dmc_condition dmc_in_basis = {has_beam, .reason = IN_BASIS};
static const dmc_condition on_the_beam = {dmc_case_is_beam, .reason = IN_BASIS};
#define KIND "model.beam_length well.survey"
const dmc_condition dmc_of_rod = {
    dmc_case_is_beam, KIND, DMC_MISLEADS,
    "the string is a beam; a survey or model.beam_length = none makes it a rod"};
static const dmc_condition of_beams_drive = {
    dmc_case_has_rod, KIND, DMC_MISLEADS, "the string is a rod at the top, which has no such key"};
const dmc_condition dmc_of_beam = {no_beam, KIND, DMC_MISLEADS,
                                   "the string is a rod, which has no such key"};
const dmc_condition dmc_of_bending = {no_beam, KIND, DMC_HARMLESS,
                                      "the string is a rod, which does not move sideways"};

const char *dmc_key_owner(const dmc_key *key)
{
    const dmc_condition *scope = key->scope;
    return scope == &dmc_of_rod                                                            ? "rod"
           : scope == &dmc_of_beam || scope == &dmc_of_bending || scope == &of_beams_drive ? "beam"
                                                                                           : NULL;
}

static const dmc_condition surveyed = {has_survey, "well.survey", DMC_MISLEADS,
                                       "well.survey gives the path"};
static const dmc_condition unsurveyed = {no_survey, "well.survey", DMC_MISLEADS,
                                         "there is no well.survey"};
static const dmc_condition paper_bit = {is_paper_bit, "bit.law " KIND, DMC_MISLEADS,
                                        "bit.law is paper"};
static const dmc_condition other_bit = {no_paper_bit, "bit.law " KIND, DMC_MISLEADS,
                                        "bit.law is not paper"};
static const dmc_condition no_bit = {has_no_bit, "bit.law", DMC_HARMLESS, "bit.law is none"};
static const dmc_condition tuned = {is_tuned, "drive.tuning", DMC_YIELDS,
                                    "drive.tuning sets the gains"};
static const dmc_condition scheduled = {schedules_speed, "drive.schedule", DMC_HARMLESS,
                                        "drive.schedule gives it"};
static const dmc_condition feed_scheduled = {schedules_feed, "drive.schedule", DMC_HARMLESS,
                                             "drive.schedule gives it"};
static const dmc_condition unrecorded = {has_no_record, "calibrate.record", DMC_HARMLESS,
                                         "there is no calibrate.record"};
static const dmc_condition unsensed = {has_no_sensor, "calibrate.record track.", DMC_HARMLESS,
                                       "there is no record"};
static const dmc_condition no_rig_file = {reads_no_rig_file, "calibrate.record drive.schedule",
                                          DMC_HARMLESS, "there is no record and no schedule"};
static const dmc_condition unsteady = {starts_otherwise, "time.start drive.schedule " KIND,
                                       DMC_MISLEADS, "time.start is not steady"};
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

/* A rod's drive may have a proportional gain alone, so there 0 is a value too. */
static dmc_status read_gain(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                            void *value)
{
    dmc_quantity given;
    dmc_error ignored;
    *(double *)value = 0;
    if (dmc_case_has_rod(loader->result) &&
        dmc_quantity_read(entry->value, key->measure, entry->notation, &given, &ignored) ==
            DMC_OK &&
        given.value == 0)
        return DMC_OK;
    return dmc_real_type.read(loader, key, entry, value);
}

static void write_gain(const dmc_case *loaded, const dmc_key *key, const void *value, dmc_text *out)
{
    dmc_real_type.write(loaded, key, value, out);
}

static dmc_status read_extent(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                              void *value)
{
    dmc_extent *extent = value;
    *extent = (dmc_extent){.kind = DMC_JOINED};
    return strpbrk(entry->value, "0123456789")
               ? dmc_real_type.read(loader, key, entry, &extent->length)
               : dmc_choice_type.read(loader, key, entry, &extent->kind);
}

static void write_extent(const dmc_case *loaded, const dmc_key *key, const void *value,
                         dmc_text *out)
{
    const dmc_extent *extent = value;
    if (extent->kind == DMC_JOINED)
        dmc_real_type.write(loaded, key, &extent->length, out);
    else
        dmc_choice_type.write(loaded, key, &extent->kind, out);
}

static const dmc_key_type gain_type = {read_gain, write_gain},
                          extent_type = {read_extent, write_extent};

static const dmc_measure dogleg = {"dogleg severity", "rad m-1", "deg/30m", "deg/100ft"};
static const dmc_measure shock = {"acceleration", "m s-2", "g", "m/s2"};

static const dmc_measure displacement = {"turns per volume", "rad m-3", "rev/L", "rev/gal"};

static const dmc_condition
    no_motor = {has_no_motor, "motor.speed_ratio", DMC_MISLEADS,
                "there is no motor; give motor.speed_ratio"},
    no_flow = {has_no_motor, "motor.speed_ratio", DMC_HARMLESS,
               "only a motor uses it, and there is none"},
    no_cutters = {is_paper_bit, "bit.law", DMC_MISLEADS,
                  "the paper's bit cannot have a motor; set bit.law = cutting"},
    unscheduled = {has_no_schedule, "drive.schedule", DMC_HARMLESS, "there is no drive.schedule"};

#define OF_MOTOR .flags = RANDOM, .scope = &dmc_of_rod, .idle = {&no_bit, &no_motor}
#define OF_WALL (DMC_KEY_OF_WALL | DMC_KEY_FADES)
#define OF_ROCK (RANDOM | DMC_KEY_OF_ROCK | DMC_KEY_FADES)
#define CUTTERS .flags = OF_ROCK, .idle = {&paper_bit, &no_bit}
#define TEXT(member) &dmc_text_type, offsetof(dmc_input, member), .word = "auto"
#define OF_RECORD .flags = DMC_KEY_GRID, .idle = {&unrecorded}
#define OF_SENSOR .usual = {100, 1e7}, .flags = RANDOM | DMC_KEY_GRID, .idle = {&unsensed}
#define HOLE(...) DMC_REAL(dmc_hole, __VA_ARGS__)
#define THE_DEFAULT .word = "auto", .word_value = -1
#define PART(...) DMC_REAL(dmc_part, __VA_ARGS__)

/* clang-format off */
const dmc_key dmc_well_keys[] = {
    {"string.length", "100 m", "length of the string",
     REAL(string.length, dmc_length, 0.01, 2e4), .flags = STIFF_LOW | RANDOM | STARTER,
     .fixed = &dmc_in_basis, .idle = {&with_parts}, .sobol = 41},
    {"string.outer_diameter", "160 mm", "outer diameter",
     REAL(string.outer_diameter, dmc_diameter, 1e-3, 1.5), .usual = {0, 0.8},
     .flags = RANDOM | STARTER, .fixed = &dmc_in_basis, .idle = {&with_parts}, .sobol = 42},
    {"string.inner_diameter", "100 mm", "inner diameter; 0 for a solid rod",
     REAL(string.inner_diameter, dmc_diameter, 0, 1.5), .usual = {0, 0.8},
     .flags = STIFF_LOW | RANDOM | STARTER, .fixed = &dmc_in_basis, .idle = {&with_parts}, .sobol = 43},
    {"string.density", "7900 kg/m3", "density of the string",
     REAL(string.density, dmc_mass_density, 100, 1e5), .usual = {1000, 2e4}, .flags = STIFF_LOW | RANDOM,
     .sobol = 38},
    {"string.youngs_modulus", "203 GPa", "Young's modulus",
     REAL(string.youngs_modulus, dmc_modulus, 1e6, 1e14), .usual = {1e9, 1e12}, .flags = RANDOM,
     .sobol = 39},
    {"string.poisson_ratio", "0.3", "Poisson's ratio",
     REAL(string.poisson_ratio, PLAIN, 0, 0.5), .flags = STIFF_LOW | RANDOM, .fixed = &dmc_in_basis,
     .sobol = 40},
    {"string.damping", "0.01 1/s", "damping per unit mass",
     REAL(string.damping, dmc_rate, 0, 1e4), .flags = RANDOM, .sobol = 6},
    {"string.damping_time", "2 ms", "viscous over elastic stress per strain rate; damps short waves",
     REAL(string.damping_time, dmc_short_time, 0, 1), .usual = {0, 0.1}, .flags = RANDOM, .sobol = 34,
     .scope = &dmc_of_rod},
    {"string.tensile_strength", "650 MPa", "tensile strength",
     REAL(string.tensile_strength, dmc_stress, 1e4, 1e13), .usual = {1e7, 1e10}, .flags = RANDOM,
     .sobol = 21},
    {"string.tally", NULL, "CSV file with a row for each part",
     .type = NULL},

    {"well.name", "none", "name of the well, for the report and the rig's page",
     &dmc_text_type, offsetof(dmc_input, well.name), .word = "none", .flags = ANALYSIS},
    {"well.diameter", "190 mm", "diameter of the hole",
     REAL(well.diameter, dmc_diameter, 1e-3, 1e3), .usual = {0, 1},
     .flags = RANDOM | STATIC | STARTER, .sobol = 5},
    {"well.gravity", "9.81 m/s2", "acceleration of gravity",
     REAL(well.gravity, dmc_acceleration, 0, 1e3), .usual = {0, 20}, .flags = RANDOM | STATIC,
     .sobol = 23},
    {"well.inclination", "90 deg", "inclination from the vertical",
     REAL(well.inclination, dmc_angle, 0, M_PI), .usual = {0, 100 * DEGREE},
     .flags = RANDOM | STATIC | STARTER, .sobol = 8, .idle = {&surveyed}},
    {"well.tortuosity", "0 deg/30m", "dogleg severity that a planned path lacks; in open hole",
     REAL(well.tortuosity, dogleg, 0, 30 * DEGREE / 30), .usual = {0, 1e-9}, .flags = RANDOM | OF_WALL,
     .sobol = 48, .scope = &dmc_of_rod},
    {"well.survey", "none", "file of measured depth, inclination and azimuth; it replaces well.inclination",
     &dmc_table_file_type, offsetof(dmc_input, well.survey), .word = "none"},
    {"well.survey_unit", "auto", "unit of its depths, if the file names none",
     CHOICE(well.survey_unit, "auto m ft"), .flags = ANALYSIS, .idle = {&unsurveyed}},
    {"well.bit_depth", "auto", "measured depth of the bit; the top part is fitted to it, and auto is the string's length",
     REAL(well.bit_depth, dmc_length, 0.01, 2e4), .word = "auto", .flags = RANDOM | STIFF_LOW,
     .sobol = 35, .fixed = &dmc_in_basis},

    {"mud.density", "0 kg/m3", "density of the mud",
     REAL(mud.density, dmc_mass_density, 0, 2e4), .usual = {300, 3000},
     .flags = RANDOM | STATIC | STARTER, .sobol = 7},
    {"mud.flow_rate", "none", "flow through the motor",
     REAL(mud.flow_rate, dmc_flow, 1e-6, 1), .usual = {0, 0.15}, .word = "none", .flags = RANDOM,
     .sobol = 64, .scope = &dmc_of_rod, .idle = {&no_flow}},

    {"wall.friction", "0.25", "friction coefficient of the wall",
     REAL(wall.friction, PLAIN, 0, 5), .flags = RANDOM | STARTER | OF_WALL, .sobol = 4},
    {"wall.static_ratio", "1", "friction at rest over sliding friction",
     REAL(wall.static_ratio, PLAIN, 1, 10), .flags = RANDOM | DMC_KEY_FADES, .sobol = 32, .scope = &dmc_of_rod},
    {"wall.fade_speed", "0.05 m/s", "sliding speed over which the excess fades",
     REAL(wall.fade_speed, dmc_velocity, 1e-4, 100), .usual = {0, 3}, .flags = RANDOM | DMC_KEY_FADES, .sobol = 33,
     .scope = &dmc_of_rod},

    {"bit.law", "auto", "how it drills; auto is paper for a beam, else cutting",
     CHOICE(bit.law, "auto paper cutting regenerative none"), .was = "paper"},
    {"bit.force_limit", "30 kN", "limit of the bit force",
     REAL(bit.force_limit, dmc_force, 0, 1e8), .usual = {1000, 1e7}, .flags = OF_ROCK | STARTER,
     .sobol = 1, .distribution = "gamma 1%", .certain = &other_bit, .idle = {&other_bit}},
    {"bit.force_rate", "400 s/m", "rate at which the bit force grows with speed",
     REAL(bit.force_rate, dmc_slowness, 1e-3, 1e7), .usual = {1, 1e5}, .flags = OF_ROCK | STARTER,
     .sobol = 2, .distribution = "gamma 0.5%", .certain = &other_bit, .idle = {&other_bit}},
    {"bit.friction", "0.4", "friction coefficient of the bit",
     REAL(bit.friction, PLAIN, 0, 10), .flags = OF_ROCK | STARTER, .sobol = 3,
     .distribution = "beta 0.5%", .certain = &other_bit, .idle = {&no_bit}},
    {"bit.specific_energy", "100 MPa", "intrinsic specific energy of the rock",
     REAL(bit.specific_energy, dmc_stress, 1, 1e11), .usual = {1e6, 2e9}, .sobol = 25, CUTTERS},
    {"bit.flat_force", "40 kN", "weight that the wear flats carry",
     REAL(bit.flat_force, dmc_force, 0, 1e8), .usual = {1000, 1e7}, .sobol = 26, CUTTERS},
    {"bit.flat_depth", "0.5 mm", "depth of cut at which they carry all of it",
     REAL(bit.flat_depth, dmc_diameter, 1e-7, 0.1), .usual = {0, 0.01}, .sobol = 27,
     .flags = OF_ROCK | STIFF_LOW, .idle = {&paper_bit, &no_bit}},
    {"bit.force_ratio", "0.6", "weight over cutting force on a cutter",
     REAL(bit.force_ratio, PLAIN, 1e-3, 100), .sobol = 28, CUTTERS},
    {"bit.blades", "6", "number of blades",
     REAL(bit.blades, PLAIN, 1, 30), .sobol = 29, .flags = RANDOM, .idle = {&paper_bit, &no_bit}},
    {"bit.static_ratio", "1", "bit torque at rest over that at speed",
     REAL(bit.static_ratio, PLAIN, 1, 10), .sobol = 30, CUTTERS},
    {"bit.fade_speed", "3 rad/s", "rotation speed over which the excess fades",
     REAL(bit.fade_speed, dmc_slow_spin, 1e-3, 1e3), .usual = {0, 15}, .sobol = 31, CUTTERS},
    {"bit.rate_exponent", "0", "power of the bit's speed over 100 rpm by which the rock is harder; it holds down to 10 rpm",
     REAL(bit.rate_exponent, PLAIN, 0, 0.95), .sobol = 58, CUTTERS},
    {"bit.roughness", "0%", "relative deviation of the rock from one cut to the next",
     REAL(bit.roughness, dmc_share, 0, 1), .sobol = 65, .flags = OF_ROCK, .idle = {&no_bit}},
    {"bit.roughness_length", "5 mm", "drilled length over which that is correlated",
     REAL(bit.roughness_length, dmc_diameter, 1e-5, 100), .usual = {0, 1}, .sobol = 66, .flags = OF_ROCK,
     .idle = {&no_bit}},

    {"motor.speed_ratio", "none", "turns of the bit per volume of mud, as 0.29 rev/gal",
     REAL(motor.speed_ratio, displacement, 1, 1e6), .usual = {100, 1e5}, .word = "none",
     .flags = RANDOM, .sobol = 59, .scope = &dmc_of_rod, .idle = {&no_cutters, &no_bit}},
    {"motor.rated_torque", "none", "torque at its full load",
     REAL(motor.rated_torque, dmc_torque, 1e-3, 1e8), .usual = {100, 1e5}, .word = "none",
     .sobol = 60, OF_MOTOR},
    {"motor.stall_torque", "auto", "torque at which it stops; auto is 1.5 times the rated one",
     REAL(motor.stall_torque, dmc_torque, 1e-3, 1e8), .usual = {100, 1e5}, .word = "auto",
     .sobol = 61, OF_MOTOR},
    {"motor.droop", "15%", "share of its speed that it loses at the rated torque",
     REAL(motor.droop, dmc_share, 1e-3, 0.9), .sobol = 62, OF_MOTOR},
    {"motor.rated_pressure", "none", "pressure across it at the rated torque",
     REAL(motor.rated_pressure, dmc_pressure, 1, 1e9), .usual = {1e5, 1e8}, .word = "none",
     .sobol = 63, OF_MOTOR},

    {"drive.axial_speed", "20 m/h", "imposed axial speed; a negative one pulls a rod",
     REAL(drive.axial_speed, dmc_speed, -10, 10), .usual = {0, 0.2},
     .flags = RANDOM | STARTER | DMC_KEY_ONE_WAY,
     .sobol = 10, .idle = {&not_by_speed, &feed_scheduled}},
    {"drive.axial_force", NULL, "push at the drive end; negative holds the string back",
     REAL(drive.axial_force, dmc_force, -1e8, 1e8), .usual = {1000, 1e7}, .flags = RANDOM,
     .sobol = 12, .idle = {&not_by_force}},
    {"drive.weight_on_bit", NULL, "weight on bit; a rod's is the driller's, and a beam's the push plus the weight along the hole",
     REAL(drive.weight_on_bit, dmc_force, 0, 1e8), .usual = {1000, 1e7}, .flags = RANDOM,
     .sobol = 11, .idle = {&not_by_weight}},
    {"drive.rotation_speed", "60 rpm", "rotation speed of the drive",
     REAL(drive.rotation_speed, dmc_spin, 0, 1e4 * RPM), .usual = {0, 19},
     .flags = RANDOM | STARTER, .sobol = 9, .idle = {&scheduled}},
    {"drive.torsional_stiffness", "rigid", "integral gain of the top drive; a torsional spring, and on a rod it may be 0",
     &gain_type, offsetof(dmc_input, drive.torsional_stiffness), &dmc_torsion_spring,
     .range = {1e-6, 1e14}, .word = "rigid", .flags = RANDOM, .sobol = 13,
     .idle = {&with_pipe, &tuned}},
    {"drive.torsional_damping", "0 N.m.s/rad", "proportional gain of the top drive; a damper",
     REAL(drive.torsional_damping, dmc_torsion_damper, 0, 1e10), .flags = RANDOM, .sobol = 14,
     .idle = {&rigid_in_torsion, &tuned}},
    {"drive.inertia", "0 kg.m2", "inertia that turns with the drive end",
     REAL(drive.inertia, dmc_inertia, 0, 1e8), .flags = RANDOM, .fixed = &on_the_beam,
     .idle = {&with_pipe, &rigid_in_torsion}, .sobol = 44},
    {"drive.torque_limit", "none", "most torque that the top drive gives",
     REAL(drive.torque_limit, dmc_torque, 1e-3, 1e8), .usual = {500, 1e6}, .word = "none",
     .flags = RANDOM, .sobol = 36, .scope = &dmc_of_rod},
    {"drive.hook_limit", "none", "most hook load that the rig can pull, with the block",
     REAL(drive.hook_limit, dmc_force, 1, 1e8), .usual = {1e4, 1e8}, .word = "none", .flags = RANDOM,
     .sobol = 49},
    {"drive.tuning", "manual", "gains; soft absorbs the first torsional mode",
     &dmc_switch_type, offsetof(dmc_input, drive.tuning), .choices = "manual soft",
     .scope = &dmc_of_rod},
    {"drive.schedule", "none", "file of time, rotation_speed and maybe axial_speed",
     &dmc_table_file_type, offsetof(dmc_input, drive.schedule), .word = "none",
     .scope = &dmc_of_rod},
    {"drive.repeat", "no", "start the schedule again at its end, as for rocking",
     DMC_SWITCH(dmc_input, drive.repeat), .scope = &dmc_of_rod, .idle = {&unscheduled}},
    {"drive.axial_stiffness", "rigid", "axial spring of the drive",
     REAL(drive.axial_stiffness, dmc_spring, 1e-6, 1e14), .usual = {1e3, 1e14}, .word = "rigid",
     .flags = RANDOM, .sobol = 15, .idle = {&by_force, &with_pipe}, .scope = &of_beams_drive},
    {"drive.axial_damping", "0 N.s/m", "axial damper of the drive",
     REAL(drive.axial_damping, dmc_damper, 0, 1e12), .flags = RANDOM, .sobol = 16,
     .idle = {&by_force, &rigid_axially}, .scope = &of_beams_drive},
    {"drive.mass", "0 kg", "mass that moves with the drive end",
     REAL(drive.mass, dmc_mass, 0, 1e8), .flags = RANDOM, .fixed = &on_the_beam,
     .idle = {&with_pipe, &rigid_axially}, .sobol = 45},
    {"drive.block_weight", "0 kN", "weight of the travelling block; added to hook loads",
     REAL(drive.block_weight, dmc_force, 0, 1e8), .usual = {1000, 1e7}, .flags = RANDOM,
     .sobol = 37},
    {"drive.pipe_length", "none", "drill pipe above; sets the springs, inertia and mass",
     REAL(drive.pipe_length, dmc_length, 0.01, 2e4), .word = "none", .flags = RANDOM,
     .fixed = &dmc_in_basis, .scope = &of_beams_drive},
    {"drive.pipe_outer_diameter", NULL, "outer diameter of that pipe",
     REAL(drive.pipe_outer_diameter, dmc_diameter, 1e-3, 1.5), .usual = {0, 0.8}, .flags = RANDOM,
     .fixed = &dmc_in_basis, .idle = {&without_pipe}, .scope = &of_beams_drive},
    {"drive.pipe_inner_diameter", NULL, "inner diameter of that pipe",
     REAL(drive.pipe_inner_diameter, dmc_diameter, 0, 1.5), .usual = {0, 0.8}, .flags = RANDOM,
     .fixed = &dmc_in_basis, .idle = {&without_pipe}, .scope = &of_beams_drive},

    {"model.beam_length", "auto", "length above the bit that moves sideways, or all or none; auto is none with a survey",
     &extent_type, offsetof(dmc_input, model.beam_length), &dmc_length, .range = {5, 2e4},
     .choices = "auto all none", .was = "all"},

    {"time.duration", "auto", "simulated time; auto is 10 s for a beam, 16 of its slowest periods for a rod, and 60 s or more for both",
     REAL(time.duration, dmc_duration, 1e-6, 1e6), .word = "auto", .flags = STARTER},
    {"time.start", "auto", "state at time 0; auto is steady for a rod, or rest with a schedule",
     CHOICE(time.start, "auto untwisted steady rest"), .was = "untwisted"},
    {"time.disturbance", "50%", "share by which the bit is slowed at a steady start",
     REAL(time.disturbance, dmc_share, -1, 1), .flags = RANDOM, .sobol = 46, .idle = {&unsteady}},
    {"time.step", "auto", "time step; auto follows the stiffest term",
     REAL(time.step, dmc_short_time, 1e-10, 10), .usual = {0, 0.05}, .word = "auto"},
    {"time.output_step", "auto", "interval of the stored histories; auto is 2 ms for a beam, and follows a rod's slowest mode",
     REAL(time.output_step, dmc_short_time, 1e-8, 1e6), .usual = {0, 0.9}, .word = "auto"},
    {"time.startup", "auto", "time left out of the steady scalars; auto is half",
     REAL(time.startup, dmc_duration, 0, 1e6), .word = "auto", .word_value = -1},

    {"output.shape_step", "auto", "interval of the stored shapes; auto is 20 ms for a beam, and gives a rod 500 to 1000",
     REAL(output.shape_step, dmc_short_time, 1e-8, 1e6), .usual = {0, 9}, .flags = ANALYSIS,
     .word = "auto"},
    {"output.probes", "none", "list of x at which the nominal motion is stored",
     &dmc_list_type, offsetof(dmc_input, output.probes), &dmc_length, .range = {0, 2e4},
     .word = "none", .flags = ANALYSIS},

    {"drag.speed", "0.3 m/s", "speed of pulling and running",
     REAL(drag.speed, dmc_velocity, 1e-6, 10), .usual = {0, 2}, .flags = RANDOM, .sobol = 47},
    {"drag.points", "50", "number of bit depths",
     COUNT(drag.points, 1, 10000)},
    {"drag.frictions", "none", "list of open-hole frictions, each of which gets its curves",
     &dmc_list_type, offsetof(dmc_input, drag.frictions), &PLAIN, .range = {0, 5}, .word = "none",
     .flags = ANALYSIS},

    {"limits.stick_slip_index", "0.5", "swing of the bit's speed each way, over its mean",
     REAL(limits.stick_slip_index, PLAIN, 0, 100), .flags = ANALYSIS},
    {"limits.lateral_acceleration", "10 g", "peak lateral acceleration at the sensor",
     REAL(limits.lateral_acceleration, shock, 0, 1e5), .usual = {20, 1e5}, .flags = ANALYSIS,
     .scope = &dmc_of_bending},
    {"limits.critical_speed", "10%", "least distance from a critical speed",
     REAL(limits.critical_speed, dmc_share, 0, 1), .flags = ANALYSIS, .scope = &dmc_of_bending},
    {"limits.rop", "0.1 m/h", "rate of penetration under which the bit drills nothing",
     REAL(limits.rop, dmc_speed, 0, 1), .usual = {0, 0.05}, .flags = ANALYSIS},
    {"limits.buckling_margin", "0 kN", "least margin to sinusoidal buckling; negative allows some",
     REAL(limits.buckling_margin, dmc_force, -1e8, 1e8), .usual = {1000, 1e7}, .flags = ANALYSIS},
    {"limits.stress_ratio", "100%", "largest stress, as a share of the strength",
     REAL(limits.stress_ratio, dmc_share, 0, 10), .usual = {0, 2}, .flags = ANALYSIS},
    {"limits.overpull", "0 kN", "least margin of overpull",
     REAL(limits.overpull, dmc_force, 0, 1e8), .usual = {1000, 1e7}, .flags = ANALYSIS},
    {"limits.torque_margin", "0 kN.m", "least torque left to the top drive, the connections and the tube",
     REAL(limits.torque_margin, dmc_torque, 0, 1e8), .usual = {100, 1e6}, .flags = ANALYSIS},
    {"limits.fatigue_ratio", "100%", "bending stress of rotating pipe, as a share of its endurance limit",
     REAL(limits.fatigue_ratio, dmc_share, 0, 10), .usual = {0, 2}, .flags = ANALYSIS},
    {"limits.slack_off", "0 kN", "least weight of the string on the hook while it is fed",
     REAL(limits.slack_off, dmc_force, -1e8, 1e8), .usual = {1000, 1e7}, .flags = ANALYSIS},
    {"limits.stalled_fraction", "0%", "share of the time for which the motor may stall",
     REAL(limits.stalled_fraction, dmc_share, 0, 1), .flags = ANALYSIS},
    {"limits.toolface_swing", "60 deg", "swing of the toolface while sliding, from end to end",
     REAL(limits.toolface_swing, dmc_angle, 0, 3600 * DEGREE), .usual = {0, 1e-9}, .flags = ANALYSIS},
    {"limits.shortfall", "0 m", "length by which the string may stop short when it is run in",
     REAL(limits.shortfall, dmc_length, 0, 2e4), .flags = ANALYSIS},
    {"limits.bit_clearance", "0 mm", "least bore above the bit, less its diameter; negative for a reamer",
     REAL(limits.bit_clearance, dmc_diameter, -1, 1), .flags = ANALYSIS},

    {"calibrate.record", "none", "file of a rig's record, of its features, or of steady points",
     &dmc_table_file_type, offsetof(dmc_input, calibrate.record), .word = "none",
     .flags = DMC_KEY_GRID},
    {"calibrate.match", "auto", "channels to match; auto is the surface loads and the rop",
     TEXT(calibrate.match), OF_RECORD},
    {"calibrate.windows", "auto", "times over which to match them, as 12 .. 32 s, 33 .. 50 s; at most 8",
     TEXT(calibrate.windows), OF_RECORD},
    {"calibrate.columns", "auto", "titles of unusual columns, as drive_torque: TQ2, weight_on_bit: none; also for the schedule",
     TEXT(calibrate.columns), .flags = DMC_KEY_GRID, .idle = {&no_rig_file}},
    {"calibrate.model_error", "5%", "likely error of the model in each feature",
     REAL(calibrate.model_error, dmc_share, 0, 1), OF_RECORD},
    {"calibrate.errors", "by_kind", "whether each kind of measurement has its own error; release 1.1 had shared",
     &dmc_switch_type, offsetof(dmc_input, calibrate.by_kind), .choices = "shared by_kind",
     OF_RECORD, .was = "shared"},
    {"calibrate.noise", "0%", "known error of each measured feature",
     REAL(calibrate.noise, dmc_share, 0, 1), OF_RECORD},
    {"calibrate.particles", "256", "draws that are carried from the priors to the posterior",
     COUNT(calibrate.particles, 16, 100000), OF_RECORD},

    {"offset.hook_load", "0 kN", "by which the hook load reads too high",
     REAL(offset.hook_load, dmc_force, -1e8, 1e8), .sobol = 67, OF_SENSOR},
    {"offset.torque", "0 kN.m", "by which the surface torque reads too high",
     REAL(offset.torque, dmc_torque, -1e8, 1e8), .sobol = 68, OF_SENSOR},
    {"offset.weight_on_bit", "0 kN", "by which the weight on bit reads too high",
     REAL(offset.weight_on_bit, dmc_force, -1e8, 1e8), .sobol = 69, OF_SENSOR},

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
     PART(length, dmc_length, 0.01, 2e4), .flags = STIFF_LOW | RANDOM | REQUIRED, .fixed = &dmc_in_basis},
    {"outer_diameter", NULL, "outer diameter of its tube",
     PART(outer_diameter, dmc_diameter, 1e-3, 1.5), .usual = {0, 0.8}, .flags = RANDOM | REQUIRED,
     .fixed = &dmc_in_basis},
    {"inner_diameter", NULL, "inner diameter of its tube",
     PART(inner_diameter, dmc_diameter, 0, 1.5), .usual = {0, 0.8}, .flags = STIFF_LOW | RANDOM | REQUIRED,
     .fixed = &dmc_in_basis},
    {"kind", "auto", "what it is; auto goes by its name and its tube",
     DMC_CHOICE(dmc_part, given_kind, "auto " DMC_PART_KINDS)},
    {"density", "auto", "density; auto is the string's",
     PART(density, dmc_mass_density, 100, 1e5), .usual = {1000, 2e4}, .flags = STIFF_LOW | RANDOM,
     .fixed = &dmc_in_basis, THE_DEFAULT},
    {"youngs_modulus", "auto", "Young's modulus; auto is the string's",
     PART(youngs_modulus, dmc_modulus, 1e6, 1e14), .usual = {1e9, 1e12}, .flags = RANDOM,
     .fixed = &dmc_in_basis, THE_DEFAULT},
    {"poisson_ratio", "auto", "Poisson's ratio; auto is the string's",
     PART(poisson_ratio, PLAIN, 0, 0.5), .flags = STIFF_LOW | RANDOM, .fixed = &dmc_in_basis, THE_DEFAULT},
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
    {"eccentricity", "auto", "offset of its centre of mass, for a beam; auto is the string's",
     PART(eccentricity, dmc_diameter, 0, 0.1), .usual = {0, 0.02}, .flags = RANDOM, THE_DEFAULT},
    {"fill", "auto", "density of what is inside; auto is the mud's, and 0 floats a casing",
     PART(fill, dmc_mass_density, 0, 2e4), .usual = {300, 3000}, .flags = RANDOM, THE_DEFAULT,
     .fixed = &dmc_in_basis},
    {"grade", "none", "API grade, as S-135 or P-110",
     &dmc_word_type, offsetof(dmc_part, grade), .word = "none"},
    {"yield_strength", "auto", "yield strength; auto is the grade's, or string.tensile_strength",
     PART(yield_strength, dmc_stress, 1e4, 1e13), .usual = {1e7, 1e10}, .word = "auto",
     .flags = RANDOM},
    {"class", "new", "class of wear: new, premium (80 % of the wall is left) or 2 (70 %)",
     &dmc_word_type, offsetof(dmc_part, wear_class), .word = "new"},
    {"wall_left", "auto", "share of the wall that wear has left; auto is that of the class",
     PART(wall_left, dmc_share, 0.1, 1), .word = "auto", .flags = RANDOM},
    {"makeup_torque", "none", "make-up torque of its connections",
     PART(makeup_torque, dmc_torque, 1e-3, 1e8), .usual = {500, 1e6}, .word = "none",
     .flags = RANDOM},
    {.name = NULL},
};

const dmc_key dmc_hole_keys[] = {
    {"bottom", NULL, "measured depth of the shoe, or of the interval's end",
     HOLE(bottom, dmc_length, 0.01, 2e4), .flags = RANDOM | REQUIRED},
    {"kind", "auto", "cased or open; auto goes by its name, or is cased if it has a bore of its own",
     DMC_CHOICE(dmc_hole, given_kind, "auto cased open")},
    {"diameter", "auto", "bore of the casing or hole; auto is well.diameter",
     HOLE(diameter, dmc_diameter, 1e-3, 1e3), .usual = {0, 1}, .flags = RANDOM, THE_DEFAULT},
    {"friction", "auto", "friction coefficient; auto is wall.friction",
     HOLE(friction, PLAIN, 0, 5), .flags = RANDOM | OF_WALL, THE_DEFAULT},
    {.name = NULL},
};

#define ROCK(member, ...)                                                                          \
    #member, "auto", "auto is bit." #member, DMC_REAL(dmc_formation, rock.member, __VA_ARGS__),    \
        .flags = OF_ROCK, THE_DEFAULT

const dmc_key dmc_formation_keys[] = {
    {"top", NULL, "measured depth from which it holds",
     DMC_REAL(dmc_formation, top, dmc_length, 0, 2e4), .flags = RANDOM | REQUIRED},
    {ROCK(specific_energy, dmc_stress, 1, 1e11), .usual = {1e6, 2e9}},
    {ROCK(friction, PLAIN, 0, 10)},
    {ROCK(flat_force, dmc_force, 0, 1e8), .usual = {1000, 1e7}},
    {ROCK(flat_depth, dmc_diameter, 1e-7, 0.1), .usual = {0, 0.01}},
    {ROCK(force_ratio, PLAIN, 1e-3, 100)},
    {ROCK(static_ratio, PLAIN, 1, 10)},
    {ROCK(fade_speed, dmc_slow_spin, 1e-3, 1e3), .usual = {0, 15}},
    {ROCK(rate_exponent, PLAIN, 0, 0.95)},
    {ROCK(roughness, dmc_share, 0, 1)},
    {ROCK(roughness_length, dmc_diameter, 1e-5, 100), .usual = {0, 1}},
    {ROCK(force_limit, dmc_force, 0, 1e8), .usual = {1000, 1e7}},
    {ROCK(force_rate, dmc_slowness, 1e-3, 1e7), .usual = {1, 1e5}},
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

const dmc_group dmc_holes = {dmc_hole_keys,    offsetof(dmc_input, holes),
                             sizeof(dmc_hole), offsetof(dmc_input, hole_count),
                             DMC_MAX_HOLES,    "casing",
                             "a bottom"};

const dmc_group dmc_formations = {dmc_formation_keys,
                                  offsetof(dmc_input, formations),
                                  sizeof(dmc_formation),
                                  offsetof(dmc_input, formation_count),
                                  DMC_MAX_FORMATIONS,
                                  "shale",
                                  "a top"};
