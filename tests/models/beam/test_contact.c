/* The searches for contacts and for the peak of stress miss nothing. */
#include "models/beam/rom/forces.h"
#include "support/harness.h"

#include <stdlib.h>
#include <string.h>

/* A walk that creeps, rests and leaps by turns, against a look at every node. */
static void walk(dmc_harness *harness, const char *settings)
{
    assert_ok(dmc_harness_open, harness, settings);
    const dmc_rom *model = harness->model;
    double *q = harness->start, *normal = DMC_NEW(&harness->arena, double, model->size.nodes);
    double *heading = DMC_NEW(&harness->arena, double, model->modes),
           *force = DMC_NEW(&harness->arena, double, model->modes);
    dmc_forces *forces;
    assert_ok(dmc_forces_create, model, harness->input, &harness->arena, &forces);
    unsigned short seed[3] = {4, 5, 6};
    int contacts = 0, clear = 0;
    for (int step = 0; step < 6000; step++) {
        const double pace = erand48(seed) < 0.02 ? pow(10, -6 + 4.5 * erand48(seed)) : 0;
        for (int k = model->first[DMC_FLEXURAL_V]; k < model->modes; k++) {
            heading[k] = pace > 0 ? pace * (erand48(seed) - 0.5 + (harness->beam->rest.q[k] - q[k]))
                                  : heading[k];
            q[k] += heading[k];
        }
        dmc_forces_wall(forces, q, harness->push, force, normal);
        for (int node = 0; node < model->size.nodes; node++) {
            const dmc_displacement at = dmc_rom_at_node(model, node, q);
            const double depth = fmax(hypot(at.v, at.w) - 0.015, 0);
            assert_near(normal[node], 1e10 * depth + 1e16 * pow(depth, 3),
                        1e-5 + 1e-12 * normal[node]);
            *(depth > 0 ? &contacts : &clear) += 1;
        }
    }
    assert_true(contacts > 100000 && clear > 100000);
}

/* The finer mesh is searched by every fifth node, and its last stretch is a short one. */
static void a_random_walk_meets_every_contact(void **state)
{
    walk(*state, "model.elements=200");
    walk(*state, "model.elements=503; model.formulation=published");
}

static void the_search_changes_no_bit_of_a_motion_with_shocks(void **state)
{
    static const char *const cases[] = {
        "model.formulation=published; time.duration=0.6",
        "model.formulation=published; string.inner_diameter=0.145; drive.rotation_speed=180 rpm; "
        "model.elements=200; time.duration=0.3",
    };
    dmc_harness *harness = *state;
    for (int i = 0; i < DMC_COUNT(cases); i++) {
        assert_ok(dmc_harness_solve, harness, cases[i]);
        const dmc_outcome fast = harness->outcome;
        harness->exhaustive = true;
        assert_ok(dmc_harness_run, harness);
        double shocks = 0;
        for (int node = 0; node < harness->model->size.nodes; node++)
            shocks += harness->trace.node_shocks[node];
        assert_true(shocks > 20);
        assert_memory_equal(fast.channels, harness->outcome.channels,
                            harness->times * DMC_BEAM_CHANNELS * sizeof(double));
        assert_relative(fast.scalars[DMC_MAX_STRESS], harness->outcome.scalars[DMC_MAX_STRESS],
                        0.005);
    }
}

/* The same motion, looked at in every step and at eight times as many places. */
static void the_peak_of_stress_is_within_two_percent(void **state)
{
    dmc_harness *harness = *state, dense = {0};
    assert_ok(dmc_harness_open, &dense, "model.formulation=published; model.quadrature_points=320");
    dmc_forces *forces;
    assert_ok(dmc_forces_create, dense.model, dense.input, &dense.arena, &forces);
    assert_ok(dmc_harness_open, harness,
              "model.formulation=published; time.duration=0.02; time.output_step=5.1e-5");
    assert_int_equal(harness->beam->stepping.smooth_stride, 4);
    unsigned short seed[3] = {7, 8, 9};
    for (int trial = 0; trial < 4; trial++) {
        harness->start[harness->model->first[DMC_TORSIONAL]] =
            M_PI * harness->model->rigid[DMC_TORSIONAL];
        for (int k = harness->model->first[DMC_FLEXURAL_V]; k < harness->model->modes; k++) {
            harness->start[k] =
                0; /* half a turn on, where the shear is stiffest, every mode rings */
            harness->push[k] = 40 * (erand48(seed) - 0.5);
        }
        assert_ok(dmc_harness_run, harness);
        double peak = 0;
        for (int64_t i = 0; i < harness->times; i++)
            peak =
                fmax(peak, dmc_forces_stress(
                               forces, harness->trace.position + i * harness->model->modes, NULL));
        assert_relative(harness->outcome.scalars[DMC_MAX_STRESS], peak, 0.02);
    }
    dmc_harness_close(&dense);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_random_walk_meets_every_contact),
        cmocka_unit_test(the_peak_of_stress_is_within_two_percent),
        cmocka_unit_test(the_search_changes_no_bit_of_a_motion_with_shocks),
    };
    return cmocka_run_group_tests(tests, harness_setup, harness_teardown);
}
