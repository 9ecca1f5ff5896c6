/* What the checks share. */
#ifndef DMC_MODELS_BEAM_VERIFY_STEPS_H
#define DMC_MODELS_BEAM_VERIFY_STEPS_H

#include "engine/audit.h"
#include "models/beam/verify/harness.h"

#include <math.h>

typedef struct dmc_audit {
    dmc_checks *checks;
    const char *step; /* the one under way */
    dmc_harness harness;
    dmc_error *error;
} dmc_audit;

/* Adds a row, with a tolerance in its units or as a share of the expected value. */
static inline void dmc_expect_near(dmc_audit *audit, const char *quantity, const char *units,
                                   double expected, double got, double tolerance)
{
    dmc_checks_add(audit->checks, (dmc_check){audit->step, quantity, units, expected, got,
                                              .tolerance = tolerance});
}

static inline void dmc_expect_share(dmc_audit *audit, const char *quantity, const char *units,
                                    double expected, double got, double share)
{
    dmc_expect_near(audit, quantity, units, expected, got, share * fabs(expected));
}

/* Throws the string against the wall, and expects the energy balance to close. */
dmc_status dmc_expect_balance(dmc_audit *audit, const char *quantity, const char *settings);

/* Settings that switch a part of the physics off. */
#define WEIGHTLESS "well.gravity=0;"
#define NO_ROCK "bit.force_limit=0;"
#define NO_PUSH "drive.axial_speed=0;"
#define NO_TURN "drive.rotation_speed=0;"

/* Steps short enough for a balance of powers, and an output at each. */
#define EVERY_STEP                                                                                 \
    "time.step=5e-6; time.smooth_step=5e-5;  time.output_step=5e-6; time.duration=0.15; "          \
    "model.elements=100;"

dmc_status dmc_verify_beam(dmc_checks *checks, dmc_error *error);

/* The paper's steps. */
dmc_status dmc_check_linear_static(dmc_audit *audit);
dmc_status dmc_check_static_contact(dmc_audit *audit);
dmc_status dmc_check_linear_dynamic(dmc_audit *audit);
dmc_status dmc_check_rotating(dmc_audit *audit);
dmc_status dmc_check_shocks(dmc_audit *audit);
dmc_status dmc_check_rotating_shocks(dmc_audit *audit);

/* The nonlinear forces against the energies. */
dmc_status dmc_check_gradients(dmc_audit *audit);

/* Buckling, whirl and unbalance. */
dmc_status dmc_check_rotor(dmc_audit *audit);

/* Real wells. */
dmc_status dmc_check_inclination(dmc_audit *audit);
dmc_status dmc_check_mud(dmc_audit *audit);
dmc_status dmc_check_parts(dmc_audit *audit);
dmc_status dmc_check_vector_friction(dmc_audit *audit);
dmc_status dmc_check_drilling_by_weight(dmc_audit *audit);
dmc_status dmc_check_soft_drive(dmc_audit *audit);
dmc_status dmc_check_everything(dmc_audit *audit);

#endif
