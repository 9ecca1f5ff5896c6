/* The time steppers: energy, order of convergence, limits, and the scalars' definitions. */
#include "models/beam/verify/energy.h"
#include "models/beam/verify/steps.h"
#include "support/harness.h"
#include "support/reference.h"

#include <stdio.h>

#define FREE                                                                                       \
    WEIGHTLESS NO_ROCK NO_PUSH NO_TURN "string.damping=0; model.elements=100; well.diameter=2;"

/* Bends the string by decimetres in both planes, and twists it by half a radian. */
static void shake(dmc_harness *harness, const char *settings)
{
    assert_ok(dmc_harness_open, harness, settings);
    const dmc_rom *model = harness->model;
    harness->push[model->first[DMC_FLEXURAL_V] + 3] = 0.5 * model->rigid[DMC_AXIAL];
    harness->push[model->first[DMC_FLEXURAL_W] + 6] = 1.0 * model->rigid[DMC_AXIAL];
    double *twist = harness->push + model->first[DMC_TORSIONAL];
    twist[1] = 10 * model->rigid[DMC_TORSIONAL];
    twist[0] =
        -twist[1] * model->gauges.twist[1] / model->gauges.twist[0]; /* the drive is at rest */
    assert_ok(dmc_harness_run, harness);
}

static void assert_energy_kept(dmc_harness *harness, const char *settings, double share)
{
    shake(harness, settings);
    const double start = dmc_energy_total(harness->model, harness->input, harness->trace.position,
                                          harness->trace.velocity);
    double nonlinear = 0;
    for (int i = 1; i <= 100; i++) {
        const double time = i * harness->input->time.duration / 100;
        const double *q = dmc_harness_position(harness, time),
                     *v = dmc_harness_velocity(harness, time);
        assert_relative(dmc_energy_total(harness->model, harness->input, q, v), start, share);
        nonlinear = fmax(nonlinear, fabs(dmc_energy_nonlinear(harness->model, harness->input, q)));
    }
    assert_true(nonlinear > 0.01 * start);
}

static void free_motion_keeps_its_energy(void **state)
{
    assert_energy_kept(*state, FREE "time.duration=10", 2e-4);
    assert_energy_kept(
        *state, FREE "model.formulation=published; time.duration=1; time.smooth_step=1e-4", 2e-4);
    /* At the default step, with slopes ten times the paper's: far below the tenth of the energy
     * that its damping takes in this time. */
    assert_energy_kept(*state, FREE "model.formulation=published; time.duration=10", 3e-3);
}

/* From three runs, each at half the step of the one before. */
static double observed_order(dmc_harness *harness, const char *scheme, double step)
{
    double value[3];
    for (int i = 0; i < 3; i++) {
        char settings[512];
        snprintf(settings, sizeof settings,
                 FREE "wall.linear_stiffness=1e6; wall.cubic_stiffness=0; time.duration=0.1; "
                      "time.step=%g; %s%g",
                 step / (1 << i), scheme, scheme[5] == 's' ? 2 * step / (1 << i) : 1e-9);
        shake(harness, settings);
        value[i] = dmc_harness_channel(harness, DMC_BIT_ROTATION, 0.1);
    }
    return log2((value[0] - value[1]) / (value[1] - value[2]));
}

static void the_steppers_converge_at_their_order(void **state)
{
    assert_near(observed_order(*state, "time.smooth_step=", 2e-4), 2, 0.1);
    assert_near(
        observed_order(
            *state,
            "time.integrator=implicit; time.numerical_damping=0; time.iteration_tolerance=", 2e-4),
        2, 0.1);
    assert_near(
        observed_order(
            *state,
            "time.integrator=implicit; time.numerical_damping=0.1; time.iteration_tolerance=",
            1e-4),
        1, 0.1);
}

static void both_schemes_follow_the_reference_motion(void **state)
{
    /* From the paper's order of step, refined as needed. */
    const char *refined = "time.duration=0.2; time.integrator=implicit; time.step=2 ms; "
                          "time.iteration_tolerance=1e-9";
    const char *const cases[] = {"time.duration=1",
                                 "time.duration=0.5; model.formulation=published", refined};
    dmc_harness *harness = *state;
    for (int i = 0; i < DMC_COUNT(cases); i++) {
        assert_ok(dmc_harness_solve, harness, cases[i]);
        const reference_point *point = reference_motion[harness->input->model.formulation];
        for (; point->time > 0 && point->time <= harness->input->time.duration; point++) {
            assert_near(dmc_harness_channel(harness, DMC_BIT_DISPLACEMENT, point->time), point->u,
                        reference_tolerance.u);
            assert_near(dmc_harness_channel(harness, DMC_BIT_ROTATION, point->time), point->twist,
                        reference_tolerance.twist);
            assert_near(dmc_harness_channel(harness, DMC_MID_DEFLECTION, point->time), point->mid_w,
                        reference_tolerance.mid_w);
        }
    }
}

static void an_implicit_step_that_may_not_shrink_fails_openly(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_solve, harness,
              "time.duration=0.2; time.integrator=implicit; time.step=2 ms; time.refinements=0");
    assert_int_equal(harness->outcome.ending, DMC_NOT_CONVERGED);
    assert_true(isnan(harness->outcome.scalars[DMC_ROP]) &&
                isnan(dmc_harness_channel(harness, DMC_DRIVE_FORCE, 0.2)));
}

/* With every node on the wall, omega^2 = k / (the mass of an element), and the limit is 2 / omega.
 */
static void a_step_beyond_the_limit_is_refused(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness, "wall.cubic_stiffness=0");
    assert_relative(harness->beam->stepping.stability_limit,
                    2 * sqrt(7900 * harness->section.area * 0.2 / 1e10), 1e-3);
    assert_refused(harness, "wall.cubic_stiffness=0; time.step=9e-5", "limit of 8.79e-05 s");
    assert_ok(dmc_harness_open, harness, "wall.cubic_stiffness=0; time.step=8.79e-5");
    assert_refused(harness, "time.smooth_step=2 ms", "time.smooth_step");
}

static void steady_drilling_gives_the_closed_form_scalars(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(
        dmc_harness_solve, harness,
        "wall.friction=0; string.damping=30; model.elements=50; time.duration=3; time.startup=2");
    const double *scalars = harness->outcome.scalars, speed = 20 / 3600.0, spin = 2 * M_PI;
    const double force = -3e4 * expm1(-400 * speed),
                 torque = 0.4 * force * 0.095 * (tanh(spin) + 2 * spin / (1 + spin * spin));
    const double weight = 7900 * 9.81 * harness->section.area,
                 buckling = 2 * sqrt(203e9 * harness->section.i4 * weight / 0.015);
    const double drive = force + 30 * 7900 * harness->section.area * 100 * speed;
    assert_relative(scalars[DMC_MEAN_BIT_FORCE], force, 1e-4);
    assert_relative(scalars[DMC_BUCKLING_MARGIN], buckling - drive, 1e-5);
    assert_relative(scalars[DMC_HELICAL_MARGIN], M_SQRT2 * buckling - drive, 1e-5);
    /* Teale's formula; the start-up is in the total. */
    assert_relative(scalars[DMC_SPECIFIC_ENERGY],
                    (force + torque * spin / speed) / (M_PI * 0.095 * 0.095), 0.03);
    assert_near(scalars[DMC_STICK_SLIP_INDEX], 0, 1e-3);
    assert_near(scalars[DMC_STUCK_FRACTION], 0, 0);
    assert_near(scalars[DMC_WHIRL_DIRECTION], 0, 0);
}

/* One flexural mode on a circle, clear of the wall. */
static void a_circular_orbit_gives_its_whirl_and_acceleration(void **state)
{
    dmc_harness *harness = *state;
    for (int sense = -1; sense <= 1; sense += 2) {
        assert_ok(dmc_harness_open, harness,
                  FREE
                  "string.length=20; model.flexural_modes=1; model.rod_cutoff=1; time.duration=2");
        const int v = harness->model->first[DMC_FLEXURAL_V],
                  w = harness->model->first[DMC_FLEXURAL_W];
        const double omega = sqrt(harness->model->stiffness[v]);
        harness->start[v] = 0.01;
        harness->push[w] = sense * omega * harness->start[v];
        assert_ok(dmc_harness_run, harness);
        const double radius = dmc_rom_at(harness->model, 10, harness->start).v;
        assert_relative(harness->outcome.scalars[DMC_WHIRL_RATE], sense * omega, 1e-4);
        assert_near(harness->outcome.scalars[DMC_WHIRL_DIRECTION], sense, 0);
        assert_relative(harness->outcome.scalars[DMC_PEAK_LATERAL_ACCELERATION],
                        omega * omega * radius, 1e-3);
    }
}

static void stick_slip_scalars_agree_with_the_channel(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_solve, harness,
              WEIGHTLESS "drive.torsional_stiffness=500; model.elements=50; model.rod_cutoff=1; "
                         "time.duration=8; time.output_step=0.5 ms");
    double least = INFINITY, most = -INFINITY, sum = 0, stuck = 0;
    for (int i = 0; i < 8000; i++) {
        const double spin = dmc_harness_channel(harness, DMC_BIT_ANGULAR_VELOCITY, 4 + i * 0.5e-3);
        least = fmin(least, spin);
        most = fmax(most, spin);
        sum += spin;
        stuck += fabs(spin) < 0.2 * M_PI;
    }
    assert_true(stuck > 800);
    assert_relative(harness->outcome.scalars[DMC_STICK_SLIP_INDEX],
                    (most - least) / (2 * sum / 8000), 0.003);
    assert_near(harness->outcome.scalars[DMC_STUCK_FRACTION], stuck / 8000, 0.003);
}

/* A scheme that loses 1 % of the energy in this time biases the paper's efficiency by 3 %. */
static void impacts_at_the_automatic_steps_keep_the_energy(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_solve, harness,
              "model.formulation=published; wall.friction=0; time.duration=2.4; "
              "time.output_step=6.25e-5");
    assert_int_equal(harness->beam->stepping.impact_steps, 6);
    const dmc_balance work = dmc_harness_balance(harness);
    assert_near(work.drive - work.bit - work.damping, work.stored, 0.007 * work.stored);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(impacts_at_the_automatic_steps_keep_the_energy),
        cmocka_unit_test(free_motion_keeps_its_energy),
        cmocka_unit_test(the_steppers_converge_at_their_order),
        cmocka_unit_test(both_schemes_follow_the_reference_motion),
        cmocka_unit_test(an_implicit_step_that_may_not_shrink_fails_openly),
        cmocka_unit_test(a_step_beyond_the_limit_is_refused),
        cmocka_unit_test(steady_drilling_gives_the_closed_form_scalars),
        cmocka_unit_test(a_circular_orbit_gives_its_whirl_and_acceleration),
        cmocka_unit_test(stick_slip_scalars_agree_with_the_channel),
    };
    return cmocka_run_group_tests(tests, harness_setup, harness_teardown);
}
