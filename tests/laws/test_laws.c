#include "models/beam/rom/kernel/laws.h"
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
    const node_load load = wall_load(&wall, 0.08, node);
    assert_relative(load.normal, 2e7, 1e-12);
    assert_relative(load.v, -0.6 * 2e7, 1e-12);
    assert_relative(load.w, 0.8 * 2e7, 1e-12);
    assert_relative(load.u, -5e6, 1e-12);
    assert_relative(load.torque, 5e6 * 0.095, 1e-12);
    node.w_rate = 1; /* leaving so fast that the damper would pull */
    assert_near(wall_load(&wall, 0.08, node).normal, 0, 0);
    assert_near(wall_load(&wall, 0.07, node).normal, 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elementary_functions_agree_with_the_c_library),
        cmocka_unit_test(the_bit_resists_and_knows_its_slopes),
        cmocka_unit_test(the_wall_pushes_but_never_pulls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
