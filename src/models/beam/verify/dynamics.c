/* Steps 3 and 4: motion clear of the wall. */
#include "models/beam/verify/steps.h"

/* The first root of tan x = tanh x, which sets the first mode of a clamped and pinned beam. */
static const double FIRST_ROOT = 3.926602312;

static double first_elastic(const dmc_rom *model, dmc_family family)
{
    return dmc_rom_frequency(model, model->first[family] + (family < DMC_FLEXURAL_V));
}

static double bit_load(const dmc_input *input)
{
    return input->bit.force_limit * (1 - exp(-input->bit.force_rate * input->drive.axial_speed));
}

static dmc_status check_free_vibration(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_open(harness,
                             WEIGHTLESS NO_ROCK NO_PUSH NO_TURN
                             "string.damping=0.3; string.damping_ratio=0.1; time.duration=5",
                             audit->error));
    const dmc_section *s = &harness->section;
    const double length = harness->input->string.length;
    const double omega =
        pow(FIRST_ROOT / length, 2) * sqrt(s->youngs * s->i4 / (s->density * s->area));
    dmc_expect_share(audit, "first axial frequency", "Hz",
                     sqrt(s->youngs / s->density) / (2 * length),
                     first_elastic(harness->model, DMC_AXIAL), 1e-5);
    dmc_expect_share(audit, "first torsional frequency", "Hz",
                     sqrt(s->shear / s->density) / (2 * length),
                     first_elastic(harness->model, DMC_TORSIONAL), 1e-5);
    dmc_expect_share(audit, "first flexural frequency", "Hz", omega / (2 * M_PI),
                     first_elastic(harness->model, DMC_FLEXURAL_W), 1e-4);

    const int mode = harness->model->first[DMC_FLEXURAL_W];
    const double push = 0.01, decay = 0.15 + 0.1 * omega,
                 damped = sqrt(omega * omega - decay * decay);
    harness->push[mode] = push;
    DMC_TRY(dmc_harness_run(harness, audit->error));
    dmc_expect_share(audit, "damped first mode, 5 s after a push", "kg0.5.m",
                     push / damped * exp(-5 * decay) * sin(5 * damped),
                     dmc_harness_position(harness, 5)[mode], 1e-4);
    return DMC_OK;
}

dmc_status dmc_check_linear_dynamic(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(check_free_vibration(audit));

    /* Until its first echo returns, the bit meets the rod's impedance: it slows to the speed at
     * which the rock's force equals impedance x (drive speed - speed). */
    DMC_TRY(dmc_harness_solve(
        harness,
        WEIGHTLESS NO_TURN
        "drive.axial_speed=0.06; bit.force_rate=40; model.axial_modes=80; time.duration=0.02",
        audit->error));
    const dmc_input *input = harness->input;
    const double impedance =
        harness->section.area * sqrt(harness->section.youngs * harness->section.density);
    double speed = input->drive.axial_speed;
    for (int iteration = 0; iteration < 200; iteration++)
        speed = input->drive.axial_speed -
                input->bit.force_limit * (1 - exp(-input->bit.force_rate * speed)) / impedance;
    dmc_expect_share(audit, "bit speed before the first echo", "mm/s", 1e3 * speed,
                     1e3 *
                         (dmc_harness_channel(harness, DMC_BIT_DISPLACEMENT, 0.02) -
                          dmc_harness_channel(harness, DMC_BIT_DISPLACEMENT, 0.01)) /
                         0.01,
                     0.002);
    return DMC_OK;
}

/* Heavy damping settles the motion, and adds a torque that is spread evenly. With n free-free modes
 * a rod is too stiff by about 0.4 / n. */
static dmc_status check_steady_drilling(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_solve(
        harness, WEIGHTLESS "string.damping=20; model.torsional_modes=100; time.duration=3",
        audit->error));
    const dmc_input *input = harness->input;
    const dmc_section *s = &harness->section;
    const double length = input->string.length, spin = input->drive.rotation_speed;
    const double at_bit = input->bit.friction * bit_load(input) * input->well.diameter / 2 *
                          (tanh(spin) + 2 * spin / (1 + spin * spin));
    const double viscous = input->string.damping * s->density * length;
    const double force = bit_load(input) + viscous * s->area * input->drive.axial_speed;
    const double torque = viscous * 2 * s->i4 * spin;
    dmc_expect_share(audit, "steady drive force", "kN", 1e-3 * force,
                     1e-3 * dmc_harness_channel(harness, DMC_DRIVE_FORCE, 3), 1e-4);
    dmc_expect_share(audit, "steady drive torque", "kN.m", 1e-3 * (at_bit + torque),
                     1e-3 * dmc_harness_channel(harness, DMC_DRIVE_TORQUE, 3), 1e-4);
    dmc_expect_share(audit, "steady twist", "rad",
                     (at_bit + torque / 2) * length / (s->shear * 2 * s->i4),
                     3 * spin - dmc_harness_channel(harness, DMC_BIT_ROTATION, 3), 0.005);
    return DMC_OK;
}

/* The gyroscopic moments turn the plane of a vibration with the rotation, at (I / A) spin x
 * mean(slope^2) / mean(deflection^2). */
static dmc_status check_precession(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(
        dmc_harness_open(harness,
                         WEIGHTLESS NO_ROCK NO_PUSH
                         "string.length=20; drive.rotation_speed=300 rpm; model.flexural_modes=1; "
                         "model.elements=50; model.rod_cutoff=0.6; time.duration=20",
                         audit->error));
    const int v = harness->model->first[DMC_FLEXURAL_V], w = harness->model->first[DMC_FLEXURAL_W];
    harness->push[v] = 0.01;
    DMC_TRY(dmc_harness_run(harness, audit->error));

    const double *q = dmc_harness_position(harness, 20), *rate = dmc_harness_velocity(harness, 20),
                 k = harness->model->stiffness[v];
    const double turned =
        atan2(2 * (k * q[v] * q[w] + rate[v] * rate[w]),
              k * (q[v] * q[v] - q[w] * q[w]) + rate[v] * rate[v] - rate[w] * rate[w]) /
        2;
    const double root = FIRST_ROOT / tan(FIRST_ROOT),
                 steepness = root * (root - 1) / pow(harness->input->string.length, 2);
    dmc_expect_share(audit, "precession of a spinning tube", "rad/s",
                     harness->section.i4 / harness->section.area *
                         harness->input->drive.rotation_speed * steepness,
                     turned / 20, 0.01);
    return DMC_OK;
}

dmc_status dmc_check_rotating(dmc_audit *audit)
{
    DMC_TRY(check_steady_drilling(audit));
    return check_precession(audit);
}
