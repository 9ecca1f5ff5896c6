/* The tube as a loaded rotor. */
#include "models/beam/modal/loaded.h"
#include "models/beam/verify/steps.h"

/* 30 m of 5 in pipe, clear of the wall, on the automatic basis. */
#define ROTOR                                                                                      \
    WEIGHTLESS "string.length=30; string.outer_diameter=5 in; string.inner_diameter=4.276 in; "    \
               "string.torsion_factor=auto; model.elements=auto; model.flexural_cutoff=auto; "     \
               "model.rod_cutoff=auto; "                                                           \
               "model.static_correction=auto;"

/* The first roots of tan x = tanh x and of tan x = x: the first mode of a clamped and pinned beam,
 * and its first shape of buckling. */
static const double VIBRATION_ROOT = 3.926602312, BUCKLING_ROOT = 4.493409458;

static double first_omega(const dmc_harness *harness)
{
    const dmc_section *s = &harness->section;
    return pow(VIBRATION_ROOT / harness->input->string.length, 2) *
           sqrt(s->youngs * s->i4 / (s->density * s->area));
}

static dmc_status load_with(dmc_audit *audit, double weight, dmc_loaded *loaded)
{
    dmc_harness *harness = &audit->harness;
    harness->beam->nominal.drive.weight_on_bit = weight;
    return dmc_loaded_find(harness->model, harness->input, harness->start, NULL, &harness->arena,
                           loaded, audit->error);
}

/* Near Euler's load the squared frequency falls in a straight line. */
static dmc_status check_euler(dmc_audit *audit)
{
    const dmc_harness *harness = &audit->harness;
    const double euler = pow(BUCKLING_ROOT / harness->input->string.length, 2) *
                         harness->section.youngs * harness->section.i4;
    dmc_loaded lower, higher, beyond;
    DMC_TRY(load_with(audit, 0.98 * euler, &lower));
    DMC_TRY(load_with(audit, 0.99 * euler, &higher));
    DMC_TRY(load_with(audit, 1.01 * euler, &beyond));
    const double at_higher = pow(higher.omega[0], 2), fall = pow(lower.omega[0], 2) - at_higher;
    dmc_expect_share(audit, "load at which the first frequency vanishes", "kN", 1e-3 * euler,
                     1e-3 * euler * (0.99 + 0.01 * at_higher / fall), 0.002);
    dmc_expect_near(audit, "modes that buckle 1 % above it", "", 2, beyond.buckled, 0);
    return DMC_OK;
}

/* Forward whirl is the faster, by 2 (I / A) spin x mean(slope^2) / mean(deflection^2). */
static dmc_status check_split(dmc_audit *audit)
{
    dmc_harness *harness = &audit->harness;
    const double spin = 20, root = VIBRATION_ROOT / tan(VIBRATION_ROOT);
    const double split = 2 * harness->section.i4 / harness->section.area * root * (root - 1) /
                         pow(harness->input->string.length, 2);
    dmc_loaded loaded;
    dmc_whirls whirls, criticals;
    DMC_TRY(load_with(audit, 0, &loaded));
    DMC_TRY(dmc_loaded_whirls(&loaded, spin, &harness->arena, &whirls, audit->error));
    DMC_TRY(dmc_loaded_criticals(&loaded, &harness->arena, &criticals, audit->error));
    dmc_expect_share(audit, "forward less backward whirl", "rad/s", split * spin,
                     whirls.whirl[0] * whirls.rate[0] + whirls.whirl[1] * whirls.rate[1], 0.01);
    dmc_expect_share(audit, "first critical speed", "rad/s", first_omega(harness),
                     criticals.rate[0], 0.001);
    dmc_expect_share(
        audit, "forward less backward critical speed", "rad/s", split * first_omega(harness),
        criticals.whirl[0] * criticals.rate[0] + criticals.whirl[1] * criticals.rate[1], 0.01);
    return DMC_OK;
}

/* The radius of a synchronous whirl at mid-length, over the eccentricity, without damping. It
 * solves EI r"" = m spin^2 (r + e), with `phase`^4 = m spin^2 L^4 / EI. */
static double magnification(double phase)
{
    const double c = cos(phase), s = sin(phase), ch = cosh(phase), sh = sinh(phase),
                 half = phase / 2;
    /* r / e + 1 = cos + a (cosh - cos) + b (sinh - sin) meets the clamp; the pin then asks for */
    const double determinant = (ch - c) * (sh + s) - (sh - s) * (ch + c);
    const double a = ((1 - c) * (sh + s) - (sh - s) * c) / determinant,
                 b = ((ch - c) * c - (1 - c) * (ch + c)) / determinant;
    return cos(half) + a * (cosh(half) - cos(half)) + b * (sinh(half) - sin(half)) - 1;
}

/* The start sets off a free vibration too. It drops out of the mean position in the turning frame.
 */
static dmc_status check_unbalance(dmc_audit *audit, const char *quantity, const char *settings)
{
    dmc_harness *harness = &audit->harness;
    DMC_TRY(dmc_harness_solve(harness, settings, audit->error));
    const dmc_input *input = harness->input;
    const double spin = input->drive.rotation_speed;
    double along = 0, weights = 0;
    for (int64_t i = 0; i < harness->times; i++) {
        const double time = (double)i * input->time.output_step,
                     window = pow(sin(M_PI * time / input->time.duration), 4);
        const dmc_displacement at = dmc_rom_at(harness->model, input->string.length / 2,
                                               dmc_harness_position(harness, time));
        along += window * (at.v * cos(spin * time) + at.w * sin(spin * time));
        weights += window;
    }
    dmc_expect_share(audit, quantity, "mm",
                     1e3 * input->string.eccentricity *
                         magnification(VIBRATION_ROOT * sqrt(spin / first_omega(harness))),
                     1e3 * along / weights, 0.005);
    return DMC_OK;
}

dmc_status dmc_check_rotor(dmc_audit *audit)
{
    DMC_TRY(dmc_harness_open(&audit->harness, ROTOR "bit.force_limit=400 kN; drive.weight_on_bit=0",
                             audit->error));
    const dmc_input *input = audit->harness.input;
    dmc_expect_share(
        audit, "first torsional frequency of a round tube", "Hz",
        sqrt(input->string.youngs_modulus /
             (2 * (1 + input->string.poisson_ratio) * input->string.density)) /
            (2 * input->string.length),
        dmc_rom_frequency(audit->harness.model, audit->harness.model->first[DMC_TORSIONAL] + 1),
        1e-4);
    DMC_TRY(check_euler(audit));
    DMC_TRY(check_split(audit));
#define UNBALANCED                                                                                 \
    ROTOR NO_ROCK NO_PUSH "string.eccentricity=1 mm; string.damping=0; model.axial_modes=2; "      \
                          "model.torsional_modes=2; time.duration=20; time.output_step=20 ms;"
    DMC_TRY(check_unbalance(audit, "whirl from unbalance, below the critical speed",
                            UNBALANCED "drive.rotation_speed=20 rpm"));
    return check_unbalance(audit, "whirl from unbalance, above it",
                           UNBALANCED "drive.rotation_speed=60 rpm");
}
