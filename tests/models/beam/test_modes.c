#include "models/beam/modal/quadrature.h"
#include "support/harness.h"

#include <stdio.h>

static double frequency(const dmc_harness *harness, dmc_family family, int index)
{
    return dmc_rom_frequency(harness->model, harness->model->first[family] + index);
}

static void frequencies_meet_the_reference(void **state)
{
    static const double flexural[] = {0.05867443, 0.19013926, 0.39669961, 0.67835536,
                                      1.03509095, 1.46688683, 1.97371942, 2.55556123,
                                      3.21238079, 3.94414269, 4.75080757, 5.63233216};
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness, "");
    assert_memory_equal(harness->model->size.modes, ((int[]){8, 14, 11, 11}), sizeof(int[4]));

    assert_ok(dmc_harness_open, harness,
              "model.flexural_modes=12; model.axial_modes=9; model.torsional_modes=15");
    for (int k = 0; k < DMC_COUNT(flexural); k++) {
        assert_relative(frequency(harness, DMC_FLEXURAL_V, k), flexural[k], 2e-5);
        assert_relative(frequency(harness, DMC_FLEXURAL_W, k), flexural[k], 2e-5);
    }
    assert_near(frequency(harness, DMC_AXIAL, 0), 0, 0);
    assert_relative(frequency(harness, DMC_AXIAL, 1), 25.345753, 2e-5);
    assert_relative(frequency(harness, DMC_AXIAL, 7), 177.434277, 2e-5);
    assert_relative(frequency(harness, DMC_AXIAL, 8), 202.787035, 2e-5);
    assert_near(frequency(harness, DMC_TORSIONAL, 0), 0, 0);
    assert_relative(frequency(harness, DMC_TORSIONAL, 1), 14.552752, 2e-5);
    assert_relative(frequency(harness, DMC_TORSIONAL, 13), 189.238059, 2e-5);
    assert_relative(frequency(harness, DMC_TORSIONAL, 14), 203.803883, 2e-5);
}

static void the_basis_grows_with_the_length(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness, "string.length=50");
    assert_int_equal(harness->model->modes, 32);
    assert_ok(dmc_harness_open, harness, "string.length=150");
    assert_int_equal(harness->model->modes, 56);
}

static void open_with_elements(dmc_harness *harness, int elements)
{
    char settings[128];
    snprintf(
        settings, sizeof settings,
        "model.elements=%d; model.flexural_modes=3; model.axial_modes=3; model.torsional_modes=1",
        elements);
    assert_ok(dmc_harness_open, harness, settings);
}

/* Linear rods converge at order 2, and the cubic beam at order 4 while its elements are long. */
static void frequencies_converge_with_the_mesh(void **state)
{
    dmc_harness *harness = *state;
    const double exact_rod = sqrt(203e9 / 7900) / 100, exact_beam = 0.39669961;
    double rod[2], beam[2];
    for (int i = 0; i < 2; i++) {
        open_with_elements(harness, 10 << i);
        rod[i] = frequency(harness, DMC_AXIAL, 2) - exact_rod;
        beam[i] = frequency(harness, DMC_FLEXURAL_V, 2) - exact_beam;
    }
    assert_near(log2(rod[0] / rod[1]), 2, 0.05);
    assert_near(log2(beam[0] / beam[1]), 4, 0.15);
}

/* A rod of n linear elements has omega^2 = 6 (c / h)^2 (1 - cos x) / (2 + cos x), x = k pi / n. */
static void a_small_mesh_gives_all_of_its_modes(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness,
              "model.elements=6; model.axial_modes=7; model.flexural_modes=11");
    for (int k = 1; k < 7; k++) {
        const double c = cos(k * M_PI / 6);
        assert_relative(harness->model->stiffness[k],
                        6 * 203e9 / 7900 * pow(0.06, 2) * (1 - c) / (2 + c), 1e-10);
    }
    assert_refused(harness, "model.elements=6; model.flexural_modes=12", "model.flexural_modes");
}

/* The compliance between the two ends of a rod, under equal and opposite loads, is L / EA. */
static double compliance_share(const dmc_harness *harness)
{
    const int count = harness->model->size.modes[DMC_AXIAL];
    const double *shapes = harness->model->gauges.axial;
    double sum = 0;
    for (int k = 1; k < count; k++)
        sum += pow(shapes[DMC_AT_BIT * count + k] - shapes[k], 2) / harness->model->stiffness[k];
    return sum * harness->section.youngs * harness->section.area / 100;
}

static void static_correction_restores_the_compliance(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness, "");
    assert_near(compliance_share(harness), 8 / (M_PI * M_PI) * (1 + 1 / 9.0 + 1 / 25.0 + 1 / 49.0),
                1e-4);
    assert_ok(dmc_harness_open, harness, "model.static_correction=yes");
    assert_int_equal(harness->model->size.modes[DMC_AXIAL], 10);
    assert_near(compliance_share(harness), 1, 1e-8);
}

static void too_few_quadrature_points_are_refused(void **state)
{
    assert_refused(*state, "model.quadrature_points=16", "model.quadrature_points: 16 cannot");
}

static void gauss_rules_are_exact_to_their_degree(void **state)
{
    (void)state;
    double x[400], weight[400];
    for (int count = 2; count <= 400; count += 1 + count / 3) {
        dmc_gauss_rule(count, 0, 1, x, weight);
        double sum = 0;
        for (int i = 0; i < count; i++)
            sum += weight[i] * pow(x[i], 2 * count - 1);
        assert_relative(sum, 0.5 / count, 1e-11);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frequencies_meet_the_reference),
        cmocka_unit_test(the_basis_grows_with_the_length),
        cmocka_unit_test(frequencies_converge_with_the_mesh),
        cmocka_unit_test(a_small_mesh_gives_all_of_its_modes),
        cmocka_unit_test(static_correction_restores_the_compliance),
        cmocka_unit_test(too_few_quadrature_points_are_refused),
        cmocka_unit_test(gauss_rules_are_exact_to_their_degree),
    };
    return cmocka_run_group_tests(tests, harness_setup, harness_teardown);
}
