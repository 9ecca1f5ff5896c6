/* Steps 1 and 2: the string at rest. */
#include "models/beam/verify/steps.h"

/* A Timoshenko beam under a uniform load, clamped at 0 and pinned at its length. */
typedef struct propped_beam {
    double length, load, bending, shear; /* L, q, EI, kappa G A */
    double prop;                         /* the pin's reaction */
} propped_beam;

static propped_beam propped_beam_of(const dmc_harness *harness)
{
    const dmc_section *s = &harness->section;
    propped_beam b = {harness->input->string.length,
                      s->density * s->area * harness->input->well.gravity, s->youngs * s->i4,
                      s->shear * s->area, 0};
    const double softness = b.bending / (b.shear * b.length * b.length);
    b.prop = 3 * b.load * b.length / 8 * (1 + 4 * softness) / (1 + 3 * softness);
    return b;
}

/* A cantilever under the load, less one under the pin's reaction. */
static double sag(const propped_beam *b, double x)
{
    const double l = b->length;
    return b->load * (x * x * (6 * l * l - 4 * l * x + x * x) / (24 * b->bending) +
                      (l * x - x * x / 2) / b->shear) -
           b->prop * (x * x * (3 * l - x) / (6 * b->bending) + x / b->shear);
}

/* The axis keeps its length, so the free end draws back by the integral of slope^2 / 2. */
static double shortening(const propped_beam *b)
{
    const int pieces = 2000;
    const double dx = b->length / pieces;
    double sum = 0;
    for (int i = 0; i < pieces; i++)
        sum += pow(sag(b, (i + 1) * dx) - sag(b, i * dx), 2) / (2 * dx);
    return sum;
}

dmc_status dmc_check_linear_static(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_open(harness,
                             "string.length=10; model.elements=200; model.flexural_modes=24; "
                             "model.axial_modes=24; model.static_correction=yes",
                             audit->error));
    const propped_beam beam = propped_beam_of(harness);
    const double moment = beam.length * (beam.load * beam.length / 2 - beam.prop);
    dmc_expect_share(audit, "sag at mid-length", "mm", 1e3 * sag(&beam, 5),
                     -1e3 * dmc_rom_at(harness->model, 5, harness->start).w, 1e-4);
    dmc_expect_share(audit, "stress at the clamp", "MPa",
                     1e-6 * moment * harness->section.radius / harness->section.i4,
                     1e-6 * harness->beam->rest.stress, 0.01);
    dmc_expect_share(audit, "retreat of the bit", "um", 1e6 * shortening(&beam),
                     -1e6 * dmc_rom_at(harness->model, 10, harness->start).u, 0.01);

    DMC_TRY(
        dmc_harness_open(harness, "well.inclination=0; model.static_correction=yes", audit->error));
    const double stretch = harness->section.density * harness->input->well.gravity *
                           pow(harness->input->string.length, 2) / (2 * harness->section.youngs);
    dmc_expect_share(audit, "stretch of a hanging string", "mm", 1e3 * stretch,
                     1e3 * dmc_rom_at(harness->model, 100, harness->start).u, 1e-4);
    return DMC_OK;
}

/* A long slender beam lies flat on a rigid wall, with no moment where it leaves it. That fixes the
 * two free lengths, and what the supports carry of their weight. */
dmc_status dmc_check_static_contact(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_open(harness,
                             "string.length=50; model.elements=250; model.flexural_modes=50; "
                             "model.axial_modes=40; model.static_correction=yes",
                             audit->error));
    const propped_beam beam = propped_beam_of(harness);
    const double gap = harness->input->well.diameter / 2 - harness->section.radius;
    const double clamped = pow(72 * beam.bending * gap / beam.load, 0.25);
    const double pinned = pow(24 * beam.bending * gap / beam.load, 0.25);
    double carried = 0;
    for (int node = 0; node < harness->model->size.nodes; node++)
        carried += harness->beam->rest.wall_force[node];

    dmc_expect_share(audit, "weight on the wall", "kN",
                     1e-3 * beam.load * (beam.length - 2 * clamped / 3 - pinned / 2),
                     1e-3 * carried, 0.003);
    dmc_expect_share(audit, "sag halfway to the wall, from the clamp", "mm", 1e3 * gap * 11 / 16,
                     -1e3 * dmc_rom_at(harness->model, clamped / 2, harness->start).w, 0.003);
    dmc_expect_share(audit, "sag halfway to the wall, from the bit", "mm", 1e3 * gap * 13 / 16,
                     -1e3 * dmc_rom_at(harness->model, beam.length - pinned / 2, harness->start).w,
                     0.003);

    /* On a soft wall the middle sinks until each node carries its own element. */
    DMC_TRY(dmc_harness_open(
        harness, "model.flexural_modes=50; wall.linear_stiffness=1e5; wall.cubic_stiffness=1e11",
        audit->error));
    const double depth = -dmc_rom_at(harness->model, 50, harness->start).w - gap;
    dmc_expect_share(audit, "force of a soft wall on one node", "N", beam.load * 100 / 500,
                     1e5 * depth + 1e11 * pow(depth, 3), 0.003);
    return DMC_OK;
}
