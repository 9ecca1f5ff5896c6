#include "laws/bit.h"
#include "laws/drive.h"
#include "laws/wall.h"
#include "support/check.h"

static void elementary_functions_agree_with_the_c_library(void **state)
{
    (void)state;
    for (int i = 0; i <= 20000; i++) {
        const double x = i * 0.00937, angle = (i - 10000) * 37.77;
        double sine, cosine;
        sine_cosine(angle, &sine, &cosine);
        assert_near(sine, sin(angle), 1e-15);
        assert_near(cosine, cos(angle), 1e-15);
        assert_relative(decay(x), exp(-x), 1e-15);
        assert_relative(power(x + 1e-9, 5 - x / 30), pow(x + 1e-9, 5 - x / 30), 3e-14);
        assert_near(hyperbolic_tangent(x / 9 - 10), tanh(x / 9 - 10), 1e-15);
    }
    assert_near(decay(1e300), 0, 1e-80);
}

static void the_bit_resists_and_knows_its_slopes(void **state)
{
    (void)state;
    const bit_law bit = {.force_limit = 3e4, .force_rate = 400, .arm = 0.038};
    assert_near(bit_force(&bit, -1e-3).value, 0, 0);
    for (int i = 1; i < 50; i++) {
        const double v = i * 3e-4, spin = (i - 25) * 0.3, h = 1e-7;
        assert_relative(bit_force(&bit, v).value, 3e4 * expm1(-400 * v), 1e-13);
        assert_relative(bit_force(&bit, v).resistance,
                        (bit_force(&bit, v - h).value - bit_force(&bit, v + h).value) / (2 * h),
                        1e-7);
        assert_near(bit_torque(&bit, -1e4, spin).value,
                    -380 * (tanh(spin) + 2 * spin / (1 + spin * spin)), 1e-10);
        assert_near(
            bit_torque(&bit, -1e4, spin).resistance,
            (bit_torque(&bit, -1e4, spin - h).value - bit_torque(&bit, -1e4, spin + h).value) /
                (2 * h),
            1e-4);
    }
}

static void the_wall_pushes_but_never_pulls(void **state)
{
    (void)state;
    const wall_law wall = {.hole_radius = 0.095,
                           .linear = 1e10,
                           .cubic = 1e16,
                           .damping = 1e18,
                           .friction = 0.25,
                           .slip_speed = 1e-4};
    node_motion node = {.v = 0.0096, .w = -0.0128, .u_rate = 0.01, .spin = -3}; /* 1 mm deep */
    const node_load load = wall_load(&wall, 0.08, node, NULL, 0);
    assert_relative(load.normal, 2e7, 1e-12);
    assert_relative(load.v, -0.6 * 2e7, 1e-12);
    assert_relative(load.w, 0.8 * 2e7, 1e-12);
    assert_relative(load.u, -5e6, 1e-12);
    assert_relative(load.torque, 5e6 * 0.095, 1e-12);
    node.w_rate = 1; /* leaving so fast that the damper would pull */
    assert_near(wall_load(&wall, 0.08, node, NULL, 0).normal, 0, 0);
    assert_near(wall_load(&wall, 0.07, node, NULL, 0).normal, 0, 0);
}

static void static_friction_fades_exponentially(void **state)
{
    (void)state;
    weakening law;
    weakening_set_lane(&law, 0, 2, 0.05);
    assert_near(strength_at(&law, 0), 2, 0);
    for (int i = 1; i < 4000; i++)
        assert_near(strength_at(&law, i * 1e-3), 1 + exp(-i * 1e-3 / 0.05), 6e-5);
}

/* The mass around the hole is a third of that along it, and the grip is 1. */
static void friction_holds_exactly_and_opposes_steady_slip(void **state)
{
    (void)state;
    const rubbed held = rub(0, (slip){0.19, 0.8}, 1, 1.0 / 3, 3, 1e-9);
    assert_true(held.along == 0 && held.kept == 0 && held.speed == 0);
    assert_true(rub(0, (slip){0.21, 0.8}, 1, 1.0 / 3, 3, 1e-9).along > 0);
    const rubbed steady = rub(3, (slip){3 + 0.6 / 3, 4 + 0.8}, 1, 1.0 / 3, 3, 1e-9);
    assert_relative(steady.along, 3.0, 1e-15);
    assert_relative(steady.kept * 4.8, 4.0, 1e-15);
    assert_relative(steady.speed, 5.0, 1e-15);
    /* A node that moves at 0.3 is held from a free speed of 0.3 + 0.7 / 3 down, without a jolt. */
    const double edge = 0.3 + 0.7 / 3;
    assert_near(rub(0.3, (slip){edge - 1e-9, 0}, 1, 1.0 / 3, 3, 1e-9).along,
                rub(0.3, (slip){edge + 1e-9, 0}, 1, 1.0 / 3, 3, 1e-9).along, 1e-8);
}

static bit_law cutter(int kind)
{
    static dmc_input input;
    input.well.diameter = 0.2;
    input.bit = (__typeof__(input.bit)){kind,
                                        .friction = 0.5,
                                        .blades = 4,
                                        .specific_energy = 1e8,
                                        .force_ratio = 0.6,
                                        .flat_force = 4e4,
                                        .flat_depth = 5e-4,
                                        .static_ratio = 1,
                                        .fade_speed = 3};
    bit_law bit;
    bit_set_lane(&bit, 0, &input);
    return bit;
}

static void the_cutters_weight_solves_its_own_yield(void **state)
{
    (void)state;
    const bit_law bit = cutter(DMC_CUTTING_BIT);
    for (int i = 1; i < 100; i++) {
        const double reach = i * 5e-5, weight = weight_at(&bit, reach, 2e-8),
                     depth = reach - 2e-8 * weight;
        assert_relative(weight, 6e6 * depth + 4e4 * fmin(1, depth / 5e-4), 1e-13);
        assert_relative(depth_under(&bit, weight), depth, 1e-13);
    }
    assert_near(weight_at(&bit, -1e-3, 2e-8), 0, 0);
}

/* However long it sticks, a blade meets what the one before left a quarter of a turn ago. */
static void the_regenerative_bit_keeps_the_bottom_by_angle(void **state)
{
    (void)state;
    const bit_law bit = cutter(DMC_REGENERATIVE_BIT);
    dmc_arena arena = {0};
    bit_memory memory = bit_memory_create(&arena);
    bit_reset(&bit, &memory, 0, 0, (dmc_bit_state){0});
    double angle = 0;
    for (int i = 0; i < 5000; i++) {
        const double turn = i % 1000 < 400 ? 0 : 0.003 + 0.002 * sin(i / 50.0);
        angle += turn;
        bit_advance(&bit, &memory, 1e-3 * angle * angle, turn, 1);
        assert_near(memory.bottom, 1e-3 * pow(fmax(angle - M_PI / 2, 0), 2), 2e-8);
    }
    dmc_arena_free(&arena);
}

static void the_integral_rests_at_the_torque_limit(void **state)
{
    (void)state;
    top_drive drive = {.spring = 5e4, .damper = 2e4, .limit = 3e4, .wound = 1e4};
    assert_near(top_drive_step(&drive, 4e-3, 6, 6, 0, 0, 1e-9), 3e4, 0);
    assert_near(drive.wound, 1e4, 0);
    assert_relative(top_drive_step(&drive, 4e-3, 6, 6, 5.5, 5.5, 1e-15), 2e4, 1e-9);
    assert_relative(drive.wound, 1e4 + 4e-3 * 5e4 * 0.5, 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elementary_functions_agree_with_the_c_library),
        cmocka_unit_test(the_bit_resists_and_knows_its_slopes),
        cmocka_unit_test(the_wall_pushes_but_never_pulls),
        cmocka_unit_test(static_friction_fades_exponentially),
        cmocka_unit_test(friction_holds_exactly_and_opposes_steady_slip),
        cmocka_unit_test(the_cutters_weight_solves_its_own_yield),
        cmocka_unit_test(the_regenerative_bit_keeps_the_bottom_by_angle),
        cmocka_unit_test(the_integral_rests_at_the_torque_limit),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
