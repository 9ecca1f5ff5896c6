/* A realization depends on its own input alone, in every kernel. */
#include "lanes/isa.h"
#include "models/beam/rom/kernel.h"
#include "support/harness.h"

#include <string.h>

/* The source at the width of AVX-512, in portable instructions, so that any processor tests it. */
extern const dmc_kernel dmc_kernel_eight;

#define SHOCKS                                                                                     \
    "model.formulation=published; model.elements=100; mud.density=1000; time.duration=0.2;"

typedef struct ensemble {
    dmc_input *inputs;
    dmc_outcome outcomes[DMC_MAX_LANES];
} ensemble;

static ensemble different_rocks(dmc_harness *harness)
{
    ensemble e = {.inputs = DMC_NEW(&harness->arena, dmc_input, DMC_MAX_LANES)};
    for (int i = 0; i < DMC_MAX_LANES; i++) {
        e.inputs[i] = *harness->input;
        e.inputs[i].bit.force_limit *= 1 + 0.1 * i;
        e.inputs[i].drive.rotation_speed *= 1 + 0.4 * i;
        e.inputs[i].string.eccentricity = 1e-3 * (i % 3);
        e.outcomes[i].channels =
            DMC_NEW(&harness->arena, double, DMC_BEAM_CHANNELS * harness->times);
    }
    return e;
}

static void run(const dmc_harness *harness, const dmc_kernel *kernel, int batch, ensemble *e)
{
    dmc_beam beam = *harness->beam;
    beam.kernel = kernel;
    for (int i = 0; i < DMC_MAX_LANES; i += batch)
        assert_ok(dmc_beam_run, &beam, batch, e->inputs + i, e->outcomes + i, NULL);
}

static void assert_same(const dmc_harness *harness, const dmc_outcome *a, const dmc_outcome *b)
{
    assert_int_equal(a->ending, DMC_FINISHED);
    assert_memory_equal(a->scalars, b->scalars, sizeof a->scalars);
    assert_memory_equal(a->channels, b->channels,
                        DMC_BEAM_CHANNELS * harness->times * sizeof(double));
}

static void neighbours_change_no_bit(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness, SHOCKS);
    ensemble alone = different_rocks(harness), together = different_rocks(harness);
    for (int k = 1; k < dmc_isas_supported(); k++) {
        run(harness, dmc_kernel_at(k), 1, &alone);
        run(harness, dmc_kernel_at(k), dmc_kernel_at(k)->lanes, &together);
        for (int i = 0; i < DMC_MAX_LANES; i++)
            assert_same(harness, &alone.outcomes[i], &together.outcomes[i]);
    }
}

/* Fused multiply-adds round differently; the width alone does not. The friction is smooth here,
 * since its chatter would magnify the round-off. */
static void the_kernels_agree(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness, SHOCKS "time.duration=0.04; wall.slip_speed=5 mm/s");
    ensemble plain = different_rocks(harness), other = different_rocks(harness);
    run(harness, dmc_kernel_at(0), 1, &plain);
    for (int k = 0; k < dmc_isas_supported(); k++) {
        const dmc_kernel *kernel = k == 0 ? &dmc_kernel_eight : dmc_kernel_at(k);
        run(harness, kernel, kernel->lanes, &other);
        for (int i = 0; i < DMC_MAX_LANES; i++) {
            if (k <= 1)
                assert_same(harness, &plain.outcomes[i], &other.outcomes[i]);
            assert_relative(other.outcomes[i].scalars[DMC_ROP], plain.outcomes[i].scalars[DMC_ROP],
                            1e-4);
        }
    }
}

static void a_lane_that_diverges_is_marked_and_harms_no_other(void **state)
{
    dmc_harness *harness = *state;
    assert_ok(dmc_harness_open, harness, SHOCKS);
    ensemble healthy = different_rocks(harness), mixed = different_rocks(harness);
    mixed.inputs[1].wall.cubic_stiffness = 1e34; /* far beyond what the step was chosen for */
    run(harness, harness->beam->kernel, harness->beam->kernel->lanes, &healthy);
    run(harness, harness->beam->kernel, harness->beam->kernel->lanes, &mixed);
    assert_int_equal(mixed.outcomes[1].ending, DMC_DIVERGED);
    assert_true(isnan(mixed.outcomes[1].scalars[DMC_ROP]) &&
                isnan(mixed.outcomes[1].channels[harness->times - 1]));
    for (int i = 0; i < DMC_MAX_LANES; i++)
        if (i != 1)
            assert_same(harness, &healthy.outcomes[i], &mixed.outcomes[i]);
}

/* A lane with its own hole and mud, against a model built for them. */
static void a_drawn_hole_and_mud_give_the_motion_of_that_case(void **state)
{
#define WELL                                                                                       \
    "wall.friction_model=vector; model.elements=100; model.flexural_modes=8; time.duration=1; "    \
    "time.step=5e-5;"
    dmc_harness *harness = *state, own = {0};
    assert_ok(dmc_harness_solve, &own,
              WELL "mud.density=1500; well.diameter=0.21; well.inclination=70 deg");
    assert_ok(dmc_harness_open, harness, WELL "mud.density=1100");
    ensemble e = different_rocks(harness);
    assert_ok(dmc_beam_run, harness->beam, 1, own.input, e.outcomes, NULL);
    for (int64_t i = 0; i < harness->times; i++) {
        const int64_t at = DMC_MID_DEFLECTION * harness->times + i;
        assert_near(e.outcomes[0].channels[at], own.outcome.channels[at], 1e-6);
    }
    assert_relative(e.outcomes[0].scalars[DMC_MEAN_DRIVE_TORQUE],
                    own.outcome.scalars[DMC_MEAN_DRIVE_TORQUE], 1e-3);
    dmc_harness_close(&own);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neighbours_change_no_bit),
        cmocka_unit_test(the_kernels_agree),
        cmocka_unit_test(a_lane_that_diverges_is_marked_and_harms_no_other),
        cmocka_unit_test(a_drawn_hole_and_mud_give_the_motion_of_that_case),
    };
    return cmocka_run_group_tests(tests, harness_setup, harness_teardown);
}
