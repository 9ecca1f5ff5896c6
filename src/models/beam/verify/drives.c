/* Drives that give way. */
#include "models/beam/verify/steps.h"

dmc_status dmc_check_drilling_by_weight(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_solve(
        harness, "wall.friction=0; drive.axial_force=20 kN; model.elements=100; time.duration=4",
        audit->error));
    const double speed =
        -log(1 - 20e3 / harness->input->bit.force_limit) / harness->input->bit.force_rate;
    dmc_expect_share(audit, "steady speed", "m/h", 3600 * speed,
                     3600 * (dmc_harness_channel(harness, DMC_BIT_DISPLACEMENT, 4) -
                             dmc_harness_channel(harness, DMC_BIT_DISPLACEMENT, 3)),
                     0.002);

    dmc_error refusal;
    dmc_expect_near(audit, "exit status of a force beyond the bit's", "", DMC_BAD_INPUT,
                    dmc_harness_open(harness, "wall.friction=0; drive.axial_force=31 kN", &refusal),
                    0);
    return DMC_OK;
}

/* A rod on a spring and a lump: spring = lump omega^2 + impedance omega tan(omega transit). */
static double first_frequency(double spring, double lump, double impedance, double transit)
{
    double low = 0, high = M_PI / 2 / transit;
    for (int halving = 0; halving < 60; halving++) {
        const double omega = (low + high) / 2;
        *(omega * (lump * omega + impedance * tan(omega * transit)) < spring ? &low : &high) =
            omega;
    }
    return low / (2 * M_PI);
}

/* From the first and the last time that a channel falls through zero. */
static double measured_frequency(const dmc_harness *harness, int channel)
{
    const double *values = harness->outcome.channels + channel * harness->times;
    double first = NAN, last = NAN;
    int cycles = -1;
    for (int64_t i = 1; i < harness->times; i++) {
        if (values[i - 1] > 0 && values[i] <= 0) {
            last = (double)i + values[i] / (values[i - 1] - values[i]);
            first = ++cycles == 0 ? last : first;
        }
    }
    return cycles / ((last - first) * harness->input->time.output_step);
}

static dmc_status check_frequencies(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(
        dmc_harness_open(harness,
                         WEIGHTLESS NO_ROCK NO_PUSH NO_TURN
                         "drive.torsional_stiffness=5000; drive.inertia=30; "
                         "drive.axial_stiffness=3e6; drive.mass=5000; model.static_correction=yes",
                         audit->error));
    harness->push[harness->model->first[DMC_AXIAL]] =
        harness->push[harness->model->first[DMC_TORSIONAL]] = 0.1;
    DMC_TRY(dmc_harness_run(harness, audit->error));
    const dmc_section *s = &harness->section;
    const double length = harness->input->string.length;
    const double torsional = first_frequency(5000, 30, 2 * s->i4 * sqrt(s->shear * s->density),
                                             length * sqrt(s->density / s->shear));
    const double axial = first_frequency(3e6, 5000, s->area * sqrt(s->youngs * s->density),
                                         length * sqrt(s->density / s->youngs));
    dmc_expect_share(audit, "first torsional frequency, computed", "Hz", torsional,
                     dmc_rom_held_frequency(harness->model, DMC_TORSIONAL, 5000, 0), 1e-5);
    dmc_expect_share(audit, "first torsional frequency, in motion", "Hz", torsional,
                     measured_frequency(harness, DMC_BIT_ROTATION), 1e-3);
    dmc_expect_share(audit, "first axial frequency, in motion", "Hz", axial,
                     measured_frequency(harness, DMC_BIT_DISPLACEMENT), 1e-3);
    return DMC_OK;
}

/* A bit that stops in every cycle and then overruns has an index near 1. The matched damper has
 * the string's own impedance, 2 I4 sqrt(kappa G rho), and reflects no wave. */
dmc_status dmc_check_soft_drive(dmc_audit *audit)
{
#define SOFT                                                                                       \
    WEIGHTLESS "drive.torsional_stiffness=500; model.elements=50; model.rod_cutoff=1; "            \
               "time.duration=40; time.output_step=0.1;"
    dmc_harness *harness = &audit->harness;
    DMC_TRY(check_frequencies(audit));
    DMC_TRY(dmc_harness_solve(harness, SOFT, audit->error));
    dmc_expect_near(audit, "stick-slip index, undamped", "", 1,
                    harness->outcome.scalars[DMC_STICK_SLIP_INDEX], 0.3);
    DMC_TRY(dmc_harness_solve(harness, SOFT "drive.torsional_damping=1253", audit->error));
    dmc_expect_near(audit, "stick-slip index, matched damping", "", 0,
                    harness->outcome.scalars[DMC_STICK_SLIP_INDEX], 0.05);
    return DMC_OK;
}
