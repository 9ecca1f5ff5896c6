#include "models/beam/modal/equilibrium.h"
#include "models/beam/rom/forces.h"
#include "support/harness.h"

#include <stdio.h>
#include <stdlib.h>

static void equilibrium_meets_the_reference(void **state)
{
    dmc_harness *harness = *state;
    for (int published = 0; published < 2; published++) {
        assert_ok(dmc_harness_open, harness, published ? "model.formulation=published" : "");
        double carried = 0;
        int touching = 0;
        for (int node = 0; node < harness->model->size.nodes; node++) {
            carried += harness->beam->rest.wall_force[node];
            touching += harness->beam->rest.wall_force[node] > 0;
        }
        assert_near(dmc_rom_at(harness->model, 50, harness->start).w, -14.8098e-3, 0.002e-3);
        assert_relative(dmc_rom_at(harness->model, 100, harness->start).u, -13.90e-6, 0.01);
        assert_relative(carried, 84.12e3, 0.001);
        assert_in_range(touching, 13, 17);
        assert_relative(harness->beam->rest.stress, 12.0e6, 0.03);
    }
}

static double between(unsigned short *seed, double low, double high)
{
    return low * pow(high / low, erand48(seed));
}

/* At an equilibrium nothing accelerates, whatever the tube, the wall and the hole. */
static void random_strings_start_at_rest(void **state)
{
    dmc_harness *harness = *state;
    unsigned short seed[3] = {1, 2, 3};
    for (int trial = 0; trial < 12; trial++) {
        char settings[512];
        const double outer = between(seed, 0.07, 0.2), length = between(seed, 15, 250),
                     inner = between(seed, 0.3, 0.9);
        const double hole = between(seed, 1.02, 2), wall = between(seed, 1e6, 1e11),
                     inclination = between(seed, 3, 95);
        snprintf(settings, sizeof settings,
                 "string.length=%g; string.outer_diameter=%g; string.inner_diameter=%g; "
                 "well.diameter=%g; wall.linear_stiffness=%g; well.inclination=%g deg; "
                 "model.elements=150; model.flexural_cutoff=3; drive.axial_speed=0; "
                 "drive.rotation_speed=0",
                 length, outer, outer * inner, outer * hole, wall, inclination);
        assert_ok(dmc_harness_open, harness, settings);
        dmc_forces *forces;
        double *a = DMC_NEW(&harness->arena, double, harness->model->modes), drive[2];
        assert_ok(dmc_forces_create, harness->model, harness->input, &harness->arena, &forces);
        dmc_forces_accelerate(forces, 0, harness->start, harness->push, harness->push, a, drive);
        for (int k = 0; k < harness->model->modes; k++)
            assert_near(a[k] / harness->model->rigid[DMC_AXIAL], 0, 1e-6);
        assert_near(dmc_rom_at(harness->model, 0, harness->start).u, 0, 1e-15);
    }
}

static void a_guess_leads_to_the_same_equilibrium(void **state)
{
    dmc_harness *harness = *state, narrower = {0};
    assert_ok(dmc_harness_open, &narrower, "");
    assert_ok(dmc_harness_open, harness, "well.diameter=200 mm");
    assert_false(dmc_equilibrium_shared(harness->input, narrower.input));
    bool found;
    assert_ok(dmc_equilibrium_solve,
              (&(dmc_statics){harness->model, harness->input, .guess = narrower.start}),
              harness->push, &found);
    assert_true(found);
    for (int k = 0; k < harness->model->modes; k++)
        assert_near(harness->push[k], harness->start[k], 1e-9);
    dmc_harness_close(&narrower);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equilibrium_meets_the_reference),
        cmocka_unit_test(random_strings_start_at_rest),
        cmocka_unit_test(a_guess_leads_to_the_same_equilibrium),
    };
    return cmocka_run_group_tests(tests, harness_setup, harness_teardown);
}
