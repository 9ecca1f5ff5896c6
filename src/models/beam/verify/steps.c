#include "models/beam/verify/steps.h"

static const struct {
    const char *name;
    dmc_status (*check)(dmc_audit *);
} steps[] = {
    {"1 linear static", dmc_check_linear_static},
    {"2 static, contact", dmc_check_static_contact},
    {"3 linear dynamic", dmc_check_linear_dynamic},
    {"4 rotating", dmc_check_rotating},
    {"5 shocks", dmc_check_shocks},
    {"6 shocks, rotating", dmc_check_rotating_shocks},
    {"nonlinear forces", dmc_check_gradients},
    {"loaded rotor", dmc_check_rotor},
    {"inclined hole", dmc_check_inclination},
    {"mud", dmc_check_mud},
    {"string of parts", dmc_check_parts},
    {"vector friction", dmc_check_vector_friction},
    {"drilling by weight", dmc_check_drilling_by_weight},
    {"soft drive", dmc_check_soft_drive},
    {"everything on", dmc_check_everything},
};

dmc_status dmc_verify_beam(dmc_checks *checks, dmc_error *error)
{

    dmc_audit audit = {.checks = checks, .error = error};
    dmc_status status = dmc_harness_open(&audit.harness, "", error);
    if (status == DMC_OK)
        checks->kernel = audit.harness.beam->kernel->name;
    for (int i = 0; i < DMC_COUNT(steps) && status == DMC_OK; i++) {
        audit.step = steps[i].name;
        status = steps[i].check(&audit);
    }
    dmc_harness_close(&audit.harness);
    return status;
}
