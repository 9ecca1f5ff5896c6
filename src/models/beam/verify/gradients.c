/* The nonlinear forces against differences of the energies, in a state so contorted that their
 * smallest terms count. */
#include "models/beam/rom/forces.h"
#include "models/beam/verify/energy.h"
#include "models/beam/verify/steps.h"

#define STUBBY                                                                                     \
    WEIGHTLESS "string.length=0.5; model.elements=20; model.flexural_modes=3; "                    \
               "model.axial_modes=3; model.torsional_modes=3;"

enum { MODES = 12 };

typedef struct state {
    double q[MODES], v[MODES], a[MODES];
} state;

/* Strains and angles of about 0.3, with no pattern among the modes. */
static state contorted(const dmc_rom *model)
{
    state s;
    for (int k = 0; k < MODES; k++) {
        const bool twist = dmc_rom_family(model, k) == DMC_TORSIONAL;
        const double scale =
            twist ? 0.5 * model->rigid[DMC_TORSIONAL] : 0.02 * model->rigid[DMC_AXIAL];
        s.q[k] = scale * sin(1 + k * k);
        s.v[k] = scale * sin(2 + 3 * k * k) * 1e3;
        s.a[k] = scale * sin(3 + 5 * k * k) * 1e6;
    }
    return s;
}

static state nudged(state s, int k, double by_q, double by_v)
{
    s.q[k] += by_q;
    s.v[k] += by_v;
    return s;
}

static double elastic_force(const dmc_harness *harness, state s, int k)
{
    const double h = 1e-6;
    return (dmc_energy_nonlinear(harness->model, harness->input, nudged(s, k, -h, 0).q) -
            dmc_energy_nonlinear(harness->model, harness->input, nudged(s, k, h, 0).q)) /
           (2 * h);
}

/* The derivative of the coupling energy by q[k] or by v[k], a time later. It is quadratic in v,
 * so there a central difference of any size is exact. */
static double coupling_slope(const dmc_harness *harness, state s, double time, int k, double by_q,
                             double by_v)
{
    for (int i = 0; i < MODES; i++) {
        s.q[i] += time * (s.v[i] + time * s.a[i] / 2);
        s.v[i] += time * s.a[i];
    }
    const state up = nudged(s, k, by_q, by_v), down = nudged(s, k, -by_q, -by_v);
    return (dmc_energy_coupling(harness->model, harness->input, up.q, up.v) -
            dmc_energy_coupling(harness->model, harness->input, down.q, down.v)) /
           (2 * (by_q + by_v));
}

/* Lagrange's equations. */
static double inertial_force(const dmc_harness *harness, state s, int k)
{
    const double dt = 1e-7;
    return coupling_slope(harness, s, 0, k, 1e-5, 0) -
           (coupling_slope(harness, s, dt, k, 0, 1) - coupling_slope(harness, s, -dt, k, 0, 1)) /
               (2 * dt);
}

/* The distance between the forces and `expected`, over the size of the forces. */
static double mismatch(const dmc_harness *harness, state s, const double *force,
                       double (*expected)(const dmc_harness *, state, int))
{
    double distance = 0, size = 0;
    for (int k = 0; k < MODES; k++) {
        distance = hypot(distance, force[k] - expected(harness, s, k));
        size = hypot(size, force[k]);
    }
    return distance / size;
}

static dmc_status compare(dmc_audit *audit, const char *settings, const char *elastic,
                          const char *inertial)
{
    dmc_harness *harness = &audit->harness;
    dmc_forces *forces;
    DMC_TRY(dmc_harness_open(harness, settings, audit->error));
    DMC_TRY(
        dmc_forces_create(harness->model, harness->input, &harness->arena, &forces, audit->error));
    const state s = contorted(harness->model);
    const double rest[MODES] = {0};
    double still[MODES], moving[MODES];
    dmc_forces_smooth(forces, s.q, rest, rest, still);
    dmc_forces_smooth(forces, s.q, s.v, s.a, moving);
    for (int k = 0; k < MODES; k++)
        moving[k] -= still[k];
    dmc_expect_near(audit, elastic, "", 0, mismatch(harness, s, still, elastic_force), 1e-7);
    dmc_expect_near(audit, inertial, "", 0, mismatch(harness, s, moving, inertial_force), 1e-6);
    return DMC_OK;
}

dmc_status dmc_check_gradients(dmc_audit *audit)
{
    DMC_TRY(compare(audit, STUBBY "string.torsion_factor=1; string.eccentricity=20 mm",
                    "elastic, off the gradient: objective", "inertial, off Lagrange's: objective"));
    return compare(audit, STUBBY "model.formulation=published",
                   "elastic, off the gradient: published", "inertial, off Lagrange's: published");
}
