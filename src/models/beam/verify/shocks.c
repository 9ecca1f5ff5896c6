/* Steps 5 and 6: the string thrown against the wall. */
#include "models/beam/verify/steps.h"

/* Enough damping, in the string and in the wall, to be a visible part of the balance. */
#define LOSSY "string.damping=1; wall.damping=3e16; wall.linear_stiffness=1e9;"

static dmc_status throw_string(dmc_audit *audit, const char *settings)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_open(harness, settings, audit->error));
    const double scale =
        harness->model->rigid[DMC_AXIAL]; /* from m/s, on average along the string */
    harness->push[harness->model->first[DMC_FLEXURAL_W]] = 0.3 * scale;
    harness->push[harness->model->first[DMC_FLEXURAL_W] + 2] = 0.1 * scale;
    harness->push[harness->model->first[DMC_FLEXURAL_V] + 1] = 0.1 * scale;
    return dmc_harness_run(harness, audit->error);
}

dmc_status dmc_expect_balance(dmc_audit *audit, const char *quantity, const char *settings)
{
    DMC_TRY(throw_string(audit, settings));
    const dmc_balance l = dmc_harness_balance(&audit->harness);
    dmc_expect_near(audit, quantity, "J", l.drive, l.stored + l.bit + l.friction + l.damping,
                    1e-3 * (l.bit + l.friction + l.damping));
    return DMC_OK;
}

/* The two integrators share their force laws and nothing else. */
static dmc_status expect_agreement(dmc_audit *audit, const char *fast, const char *implicit)
{
    const dmc_harness *harness = &audit->harness;
    DMC_TRY(throw_string(audit, implicit));
    const double end = harness->input->time.duration;
    const double deflection = dmc_harness_channel(harness, DMC_MID_DEFLECTION, end);
    const double advance = dmc_harness_channel(harness, DMC_BIT_DISPLACEMENT, end);
    DMC_TRY(throw_string(audit, fast));
    dmc_expect_near(audit, "deflection: implicit, explicit", "mm", 1e3 * deflection,
                    1e3 * dmc_harness_channel(harness, DMC_MID_DEFLECTION, end), 0.1);
    dmc_expect_near(audit, "bit advance: implicit, explicit", "um", 1e6 * advance,
                    1e6 * dmc_harness_channel(harness, DMC_BIT_DISPLACEMENT, end), 3);
    return DMC_OK;
}

#define BRIEF "time.duration=0.1; model.elements=100;"
#define IMPLICIT "time.integrator=implicit;"

dmc_status dmc_check_shocks(dmc_audit *audit)
{
    DMC_TRY(expect_agreement(audit, BRIEF LOSSY NO_TURN, BRIEF LOSSY NO_TURN IMPLICIT));
    return dmc_expect_balance(audit, "drive work, and where it goes",
                              EVERY_STEP LOSSY NO_TURN "drive.axial_speed=0.02");
}

dmc_status dmc_check_rotating_shocks(dmc_audit *audit)
{
    DMC_TRY(expect_agreement(audit, BRIEF LOSSY, BRIEF LOSSY IMPLICIT));
    DMC_TRY(
        dmc_expect_balance(audit, "drive work, and where it goes: objective", EVERY_STEP LOSSY));
    return dmc_expect_balance(audit, "drive work, and where it goes: published",
                              EVERY_STEP LOSSY "model.formulation=published");
}
