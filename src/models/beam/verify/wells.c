/* The hole, the mud and the string of a real well. */
#include "models/beam/verify/steps.h"

static double weight_in_air(const dmc_harness *harness)
{
    return harness->section.density * harness->section.area * harness->input->string.length *
           harness->input->well.gravity;
}

/* The supports carry about 1 % of this string, on which the wall then has no drag. */
dmc_status dmc_check_inclination(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_solve(
        harness,
        NO_TURN
        "well.inclination=60 deg; mud.density=1200; string.length=600; well.diameter=161 mm;"
        "model.elements=300; model.flexural_modes=80; wall.linear_stiffness=1e8; wall.slip_speed=1 "
        "mm/s; string.damping=4; drive.axial_speed=0.03; bit.force_rate=20; time.duration=4; "
        "time.startup=3",
        audit->error));
    const dmc_input *input = harness->input;
    const double weight = weight_in_air(harness) * (1 - 1200 / harness->section.density),
                 angle = M_PI / 3;
    const double drag = weight * input->wall.friction * sin(angle);
    const double viscous = input->string.damping * weight_in_air(harness) / input->well.gravity *
                           input->drive.axial_speed;
    const double *scalars = harness->outcome.scalars;
    dmc_expect_near(audit, "drive force less bit force, sliding", "kN",
                    1e-3 * (drag - weight * cos(angle) + viscous),
                    1e-3 * (scalars[DMC_MEAN_DRIVE_FORCE] - scalars[DMC_MEAN_BIT_FORCE]),
                    1e-3 * 0.02 * drag);
    return DMC_OK;
}

dmc_status dmc_check_mud(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_open(harness, "", audit->error));
    const double in_air = dmc_rom_frequency(harness->model, harness->model->first[DMC_FLEXURAL_V]);
    DMC_TRY(dmc_harness_solve(
        harness, NO_ROCK NO_PUSH NO_TURN "mud.density=1500; well.inclination=0; time.duration=0.1",
        audit->error));
    const double re = 0.08, ri = 0.05, rh = 0.095,
                 steel = harness->section.density * harness->section.area;
    const double mud =
        1500 * M_PI * (ri * ri + re * re * (rh * rh + re * re) / (rh * rh - re * re));
    dmc_expect_share(audit, "weight of a hanging string", "kN",
                     1e-3 * weight_in_air(harness) * (1 - 1500 / harness->section.density),
                     -1e-3 * harness->outcome.scalars[DMC_MEAN_DRIVE_FORCE], 1e-6);
    dmc_expect_share(audit, "first flexural frequency", "Hz", in_air * sqrt(steel / (steel + mud)),
                     dmc_rom_frequency(harness->model, harness->model->first[DMC_FLEXURAL_V]),
                     1e-5);
    return DMC_OK;
}

#define PART(name, length, outer, inner)                                                           \
    "part." name ".length=" length "; part." name ".outer_diameter=" outer "; part." name          \
    ".inner_diameter=" inner ";"

/* A free rod of lengths 2 l and l has Z1 tan 2kl + Z2 tan kl = 0, so tan^2 kl = 1 + 2 Z1 / Z2. */
static double stepped_frequency(double wave_speed, double length, double impedance_ratio)
{
    return wave_speed * atan(sqrt(1 + 2 * impedance_ratio)) / (2 * M_PI * length);
}

dmc_status dmc_check_parts(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_open(harness,
                             PART("pipe", "60", "0.127", "0.108")
                                 PART("collar", "30", "0.16", "0.07") "model.elements=450",
                             audit->error));
    const dmc_section *pipe = &harness->model->sections[0], *collar = &harness->model->sections[1];
    dmc_expect_share(
        audit, "axial frequency of a stepped rod", "Hz",
        stepped_frequency(sqrt(pipe->youngs / pipe->density), 30, pipe->area / collar->area),
        dmc_rom_frequency(harness->model, 1), 1e-5);
    dmc_expect_share(
        audit, "torsional frequency of a stepped rod", "Hz",
        stepped_frequency(sqrt(pipe->shear / pipe->density), 30, pipe->i4 / collar->i4),
        dmc_rom_frequency(harness->model, harness->model->first[DMC_TORSIONAL] + 1), 1e-5);

    /* A middle part that differs in the twelfth digit is meshed and integrated on its own. */
    DMC_TRY(dmc_harness_solve(harness, "time.duration=1", audit->error));
    const double whole = harness->outcome.scalars[DMC_ROP];
    DMC_TRY(dmc_harness_solve(harness,
                              PART("a", "20", "0.16", "0.1")
                                  PART("b", "50", "0.16", "0.1000000000001")
                                      PART("c", "30", "0.16", "0.1") "time.duration=1",
                              audit->error));
    dmc_expect_share(audit, "rop of one tube, whole and in three", "m/h", 3600 * whole,
                     3600 * harness->outcome.scalars[DMC_ROP], 1e-5);

    DMC_TRY(dmc_harness_open(harness,
                             PART("a", "49.8", "0.16", "0.1") PART("b", "0.4", "0.16", "0.1")
                                 PART("c", "49.8", "0.16", "0.1") "part.b.blade_diameter=0.186",
                             audit->error));
    dmc_expect_near(audit, "sag at the edge of a stabilizer", "mm", 2,
                    -1e3 * dmc_rom_at(harness->model, 49.8, harness->start).w, 0.01);
    return DMC_OK;
}

#define VECTOR "wall.friction_model=vector;"

static dmc_status check_climbing(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_solve(harness,
                              VECTOR NO_ROCK
                              "string.damping=20; model.flexural_modes=24; model.elements=100; "
                              "wall.linear_stiffness=1e7; time.duration=3; time.startup=2.5",
                              audit->error));
    const dmc_input *input = harness->input;
    const dmc_displacement middle =
        dmc_rom_at(harness->model, 50, dmc_harness_position(harness, 3));
    const double angle = atan(input->wall.friction);
    dmc_expect_share(audit, "climb of a turning tube", "deg", angle * 180 / M_PI,
                     atan2(-middle.v, -middle.w) * 180 / M_PI, 0.01);

    /* The friction, the weight on the wall times sin(angle), leans by the slip's small axial part.
     */
    double on_wall = 0;
    for (int node = 0; node < harness->model->size.nodes; node++)
        on_wall += harness->beam->rest.wall_force[node];
    const double speed = input->drive.axial_speed,
                 surface = input->drive.rotation_speed * harness->section.radius;
    const double viscous =
        input->string.damping * weight_in_air(harness) / input->well.gravity * speed;
    dmc_expect_share(audit, "axial drag while turning", "N",
                     on_wall * sin(angle) * speed / hypot(speed, surface),
                     harness->outcome.scalars[DMC_MEAN_DRIVE_FORCE] - viscous, 0.02);
    return DMC_OK;
}

/* Started backward at two thirds of the rolling rate, the tube is driven up to it by friction. */
static dmc_status check_rolling(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_open(harness,
                             VECTOR WEIGHTLESS NO_ROCK NO_PUSH
                             "string.length=20; model.elements=20; model.flexural_modes=1; "
                             "string.damping=2; wall.friction=0.5; wall.slip_speed=1 mm/s; "
                             "time.step=1e-5; time.duration=3; time.startup=2",
                             audit->error));
    const double gap = harness->input->well.diameter / 2 - harness->section.radius;
    const double rolling = harness->input->drive.rotation_speed * harness->section.radius / gap;
    double reach = 0;
    for (int node = 0; node < harness->model->size.nodes; node++)
        reach = fmax(reach, harness->model->reach[node]);
    harness->start[harness->model->first[DMC_FLEXURAL_V]] = gap / reach;
    harness->push[harness->model->first[DMC_FLEXURAL_W]] = -2.0 / 3 * rolling * gap / reach;
    DMC_TRY(dmc_harness_run(harness, audit->error));
    dmc_expect_share(audit, "backward whirl when rolling", "rad/s", -rolling,
                     harness->outcome.scalars[DMC_WHIRL_RATE], 0.005);
    return DMC_OK;
}

dmc_status dmc_check_vector_friction(dmc_audit *audit)
{
    DMC_TRY(check_climbing(audit));
    return check_rolling(audit);
}

dmc_status dmc_check_everything(dmc_audit *audit)
{
#define EVERYTHING                                                                                 \
    EVERY_STEP VECTOR PART("pipe", "70", "0.127", "0.108") PART("stabilizer", "2", "0.16", "0.07") \
        PART("collar", "28", "0.16",                                                               \
             "0.07") "part.pipe.joint_diameter=0.165; part.pipe.joint_spacing=9.5; "               \
                     "part.stabilizer.blade_diameter=0.186; well.inclination=60 deg; "             \
                     "mud.density=1400; "                                                          \
                     "wall.slip_speed=1 mm/s; wall.linear_stiffness=1e9; wall.damping=1e16; "      \
                     "string.damping=1; model.static_correction=yes; "                             \
                     "drive.torsional_stiffness=2e4; drive.torsional_damping=300; "                \
                     "drive.inertia=20; string.damping_ratio=0.03; drive.mass=2000;"
    DMC_TRY(dmc_expect_balance(audit, "drive work, and where it goes: by weight",
                               EVERYTHING "drive.weight_on_bit=20 kN"));
    return dmc_expect_balance(audit, "drive work, and where it goes: by speed",
                              EVERYTHING "drive.axial_stiffness=1e7; drive.axial_damping=1e5");
}
