#include "models/rod/verify/verify.h"

#include "laws/span.h"
#include "models/rod/verify/harness.h"

typedef struct audit {
    dmc_checks *checks;
    const char *step; /* the one under way */
    dmc_rod_harness harness;
    dmc_arena arena;
    dmc_error *error;
} audit;

/* The default tube and hole, and the first's weight per length in air. */
static const double outer = 0.08, inner = 0.05, density = 7900, youngs = 203e9, hole = 0.095;
static const double friction = 0.25;
#define AREA (M_PI * (outer * outer - inner * inner))
#define POLAR (M_PI / 2 * (pow(outer, 4) - pow(inner, 4)))
#define WEIGHT (density * AREA * 9.81)
#define SHEAR_SPEED sqrt(youngs / 2.6 / density)

#define ROD "model.beam_length = none\n"
#define KILOMETRE ROD "string.length = 1000 m\n"
#define OFF_BOTTOM "bit.law = none\n"
#define UNDAMPED "string.damping = 0\n"

/* A quarter turn that also turns to the side, between two straight lengths. */
static const char bend[] = "md (m),inc (deg),azi (deg)\n0,30,0\n200,30,0\n800,90,90\n1000,90,90\n";

static void expect(audit *self, const char *quantity, const char *units, double expected,
                   double got, double share)
{
    dmc_checks_add(self->checks,
                   (dmc_check){self->step, quantity, units, expected, got,
                               .tolerance = share * (expected != 0 ? fabs(expected) : 1)});
}

static dmc_status solve(audit *self, const char *text)
{
    DMC_TRY(dmc_rod_open(&self->harness, text, bend, self->error));
    return dmc_rod_solve(&self->harness, self->error);
}

static double scalar(const audit *self, int index)
{
    return self->harness.outcome.scalars[index];
}

/* The tension at the top, by the steady loads of the case that is open. */
static dmc_status hook_load(audit *self, dmc_movement operation, double *tension)
{
    const dmc_input *input = self->harness.input;
    dmc_loads loads;
    DMC_TRY(dmc_loads_along(input, dmc_bit_depth(input), &self->arena, &loads, self->error));
    dmc_loads_solve(&loads, operation);
    *tension = loads.tension[0];
    return DMC_OK;
}

static dmc_status check_frequencies(audit *self)
{
    DMC_TRY(dmc_rod_open(&self->harness, KILOMETRE, "", self->error));
    const dmc_rod *rod = self->harness.rod;
    expect(self, "third axial, uniform", "Hz", 5 * sqrt(youngs / density) / 4000,
           rod->frequencies[2], 1e-5);
    expect(self, "first torsional, uniform", "Hz", SHEAR_SPEED / 4000,
           rod->frequencies[rod->mode_count / 2], 1e-5);

    /* Two lengths l of impedances Z1 and Z2, held at the top, have tan^2 kl = Z1 / Z2. */
    DMC_TRY(dmc_rod_open(
        &self->harness,
        ROD "[part.pipe]\nlength = 500 m\nouter_diameter = 0.12\ninner_diameter = 0.1\n"
            "[part.collar]\nlength = 500 m\nouter_diameter = 0.16\ninner_diameter = 0.1\n",
        "", self->error));
    rod = self->harness.rod;
    const double areas = M_PI * (0.06 * 0.06 - inner * inner) / AREA,
                 moments = M_PI / 2 * (pow(0.06, 4) - pow(inner, 4)) / POLAR;
    expect(self, "first axial, stepped", "Hz",
           sqrt(youngs / density) * atan(sqrt(areas)) / (1000 * M_PI), rod->frequencies[0], 1e-5);
    expect(self, "first torsional, stepped", "Hz",
           SHEAR_SPEED * atan(sqrt(moments)) / (1000 * M_PI), rod->frequencies[rod->mode_count / 2],
           1e-5);
    return DMC_OK;
}

/* A weightless string coils wherever it is straight, so the hole leaves it no room to. */
static dmc_status check_capstan(audit *self)
{
    const double gain = exp(friction * M_PI / 2);
    DMC_TRY(solve(self, KILOMETRE UNDAMPED
                  "well.diameter = 161 mm\n"
                  "well.survey = bend\nwell.gravity = 0\nbit.law = paper\ntime.start = "
                  "untwisted\ndrive.rotation_speed = 0\ndrive.axial_speed = 0.1\n"));
    expect(self, "pushing round a weightless bend", "kN", 30 * gain,
           1e-3 * scalar(self, DMC_MEAN_DRIVE_FORCE), 1e-3);
    double tension;
    DMC_TRY(hook_load(self, (dmc_movement){-0.3, .bit_force = -1e4}, &tension));
    expect(self, "pulling round it, steady loads", "kN", 10 * gain, 1e-3 * tension, 1e-4);
    return DMC_OK;
}

static dmc_status check_slope(audit *self)
{
#define SLOPE KILOMETRE OFF_BOTTOM UNDAMPED "well.inclination = 60 deg\ntime.start = rest\n"
    const double along = WEIGHT * cos(M_PI / 3), drag = friction * WEIGHT * sin(M_PI / 3); /* kN */
    DMC_TRY(solve(self, SLOPE "drive.rotation_speed = 0\ndrive.axial_speed = -0.3\n"));
    expect(self, "hook load, pulling", "kN", along + drag, 1e-3 * scalar(self, DMC_MEAN_HOOK_LOAD),
           2e-3);
    double tension;
    DMC_TRY(hook_load(self, (dmc_movement){.speed = 0.3}, &tension));
    expect(self, "hook load, running in, steady loads", "kN", along - drag, 1e-3 * tension, 1e-9);

    /* The surface slips at 0.3 m/s along the hole and 0.4 m/s around it. */
    DMC_TRY(solve(self, SLOPE "drive.rotation_speed = 5 rad/s\ndrive.axial_speed = "
                              "0.3\ntime.duration = 60 s\nstring.damping_time = 20 ms\n"));
    expect(self, "drag left while reaming", "kN", 0.6 * drag,
           along - 1e-3 * scalar(self, DMC_MEAN_HOOK_LOAD), 2e-3);
    expect(self, "torque while reaming", "kN.m", 0.8 * drag * outer,
           1e-3 * scalar(self, DMC_MEAN_DRIVE_TORQUE), 2e-3);
    return DMC_OK;
}

/* After Wu and Juvkam-Wold, with the load `scale` at which a helix presses as hard as the weight.
 */
static dmc_status check_helix(audit *self)
{
    const double scale = sqrt(4 * youngs * POLAR / 2 * WEIGHT / (hole - outer)), bit = 1.5 * scale;
    const double level = 1e-3 * scale * tan(friction * WEIGHT * 1000 / scale + atan(bit / scale));
    DMC_TRY(solve(self, dmc_text_format(&self->arena,
                                        KILOMETRE UNDAMPED
                                        "bit.law = paper\nbit.force_limit = %.0f N\ntime.start = "
                                        "untwisted\ntime.duration = 60 s\n"
                                        "drive.rotation_speed = 0\ndrive.axial_speed = 0.1\n",
                                        bit)));
    expect(self, "pushing it along a level hole", "kN", level,
           1e-3 * scalar(self, DMC_MEAN_DRIVE_FORCE), 1e-3);
    double tension;
    DMC_TRY(hook_load(self, (dmc_movement){0.3, .bit_force = bit}, &tension));
    expect(self, "the same, steady loads", "kN", level, -1e-3 * tension, 1e-4);

    const double most = scale / sqrt(friction), hanging = 3000 * WEIGHT;
    DMC_TRY(dmc_rod_open(&self->harness,
                         ROD UNDAMPED "string.length = 3000 m\nwell.inclination = 0\n", "",
                         self->error));
    DMC_TRY(hook_load(self, (dmc_movement){0.3, .bit_force = most}, &tension));
    expect(self, "most that a vertical hole passes on", "kN", 1e-3 * most, -1e-3 * tension, 1e-4);
    DMC_TRY(
        hook_load(self, (dmc_movement){0.3, .bit_force = most * tanh(hanging / most)}, &tension));
    expect(self, "weight that is set down in it", "kN", 1e-3 * hanging, 1e-3 * (hanging - tension),
           1e-4);
    return DMC_OK;
}

static dmc_status check_floating(audit *self)
{
    double tension;
    DMC_TRY(dmc_rod_open(
        &self->harness,
        ROD UNDAMPED "mud.density = 6000\n[part.casing]\nlength = 1000 m\nouter_diameter = 0.16\n"
                     "inner_diameter = 0.1\nfill = 0\n",
        "", self->error));
    DMC_TRY(hook_load(self, (dmc_movement){.speed = -0.3}, &tension));
    expect(self, "drag on the high side of a level hole", "kN",
           friction * (6000 * M_PI * outer * outer * 9.81 - WEIGHT), 1e-3 * tension, 1e-9);
    return DMC_OK;
}

/* The figures of API RP 7G for 5 in pipe of grade S-135, and Lubinski's factor for it. */
static dmc_status check_ratings(audit *self)
{
#define PIPE "length = 500 m\nouter_diameter = 5 in\ninner_diameter = 4.276 in\ngrade = S-135\n"
    DMC_TRY(dmc_rod_open(
        &self->harness,
        ROD "well.diameter = 8.5 in\nstring.youngs_modulus = 30000 ksi\n[part.new]\n" PIPE
            "joint_diameter = 6.625 in\njoint_spacing = 30 ft\n[part.worn]\n" PIPE
            "class = premium\n",
        "", self->error));
    const dmc_tube new = dmc_tube_of(self->harness.input, 0),
                   worn = dmc_tube_of(self->harness.input, 1);
    const double lbf = dmc_unit_scale("lbf", "N"), foot = 0.3048, ksi = dmc_unit_scale("ksi", "Pa");
    expect(self, "tension, new", "lbf", 712070, tension_capacity(&new, 0) / lbf, 2e-3);
    expect(self, "tension, premium", "lbf", 560764, tension_capacity(&worn, 0) / lbf, 2e-3);
    expect(self, "torsion, new", "ft.lbf", 74100, torque_capacity(&new, 0) / lbf / foot, 2e-3);
    expect(self, "torsion, premium", "ft.lbf", 58113, torque_capacity(&worn, 0) / lbf / foot, 2e-3);

    const double curvature = 5 * M_PI / 180 / (100 * foot),
                 bent = new.per_curvature *curvature / ksi;
    const double pulled = 180 * sqrt(200e3 / (30e6 * M_PI / 64 * (625 - pow(4.276, 4)))),
                 pushed = pulled / sqrt(10);
    const double plain = 30e3 * 2.5 * 5 * M_PI / 180 / 1200;
    expect(self, "bending at 5 deg/100ft, pulled by 200 klbf", "ksi", plain * pulled / tanh(pulled),
           bent * bending_factor(&new, curvature, 200e3 * lbf), 1e-6);
    expect(self, "pushed by 20 klbf", "ksi", plain * pushed / sin(pushed),
           bent * bending_factor(&new, curvature, -20e3 * lbf), 1e-6);
    expect(self, "endurance limit under that pull", "ksi", 20 * (1 - 200 / 5.2746 / 145),
           endurance_limit(&new, 200e3 * lbf) / ksi, 1e-4);
    return DMC_OK;
}

static dmc_status check_break_away(audit *self)
{
#define WINDING                                                                                    \
    KILOMETRE OFF_BOTTOM                                                                           \
        "wall.static_ratio = 1.4\nwall.fade_speed = 10 m/s\ntime.start = rest\ndrive.axial_speed " \
        "= 0\ndrive.rotation_speed = 0.1 rad/s\ntime.duration = 80 s\ntime.startup = 0\n"
    const double torque = 1.4 * friction * WEIGHT * 1000 * outer;
    DMC_TRY(solve(self, WINDING));
    const double *spin = dmc_rod_channel(&self->harness, DMC_BIT_ANGULAR_VELOCITY);
    int64_t first = 0;
    while (first < self->harness.times - 1 && spin[first] == 0)
        first++;
    expect(self, "torque when the bit starts to turn", "kN.m", 1e-3 * torque,
           1e-3 * dmc_rod_channel(&self->harness, DMC_DRIVE_TORQUE)[first], 0.015);
    DMC_TRY(solve(self, dmc_text_format(&self->arena, WINDING "drive.torque_limit = %.0f N.m\n",
                                        0.97 * torque)));
    expect(self, "turn of the bit under 97 % of that", "rad", 0,
           dmc_rod_channel(&self->harness, DMC_BIT_ROTATION)[self->harness.times - 1], 0);
    return DMC_OK;
}

/* The disturbance has passed the top once a wave has been down and up again. */
static dmc_status check_echo(audit *self)
{
    DMC_TRY(
        solve(self, dmc_text_format(&self->arena,
                                    KILOMETRE OFF_BOTTOM UNDAMPED
                                    "well.inclination = 0\nstring.damping_time = 0\ntime.duration "
                                    "= 2 s\ntime.startup = 0.8 s\ndrive.torsional_damping = %.0f\n",
                                    density * POLAR * SHEAR_SPEED)));
    expect(self, "swing of the bit, 0.25 before", "", 0, scalar(self, DMC_STICK_SLIP_INDEX), 2e-3);
    return DMC_OK;
}

static dmc_status check_penetration(audit *self)
{
#define DRILLING                                                                                   \
    KILOMETRE "well.inclination = 0\ndrive.weight_on_bit = 60 kN\ntime.start = "                   \
              "untwisted\ntime.duration = 60 s\nstring.damping_time = 20 ms\n"
    const double depth = (60e3 - 40e3) / (0.6 * 100e6 * hole); /* a turn, and so a second */
    DMC_TRY(solve(self, DRILLING UNDAMPED));
    expect(self, "rate of penetration, cutting", "m/h", 3600 * depth,
           3600 * scalar(self, DMC_STEADY_ROP), 1e-3);
    expect(self, "its torque", "kN.m", 1e-3 * (100e6 * hole * depth + 0.4 * 40e3) * hole / 2,
           1e-3 * scalar(self, DMC_MEAN_DRIVE_TORQUE), 1e-3);

    /* Enough damping that it does not bounce. That takes its share of the weight. */
    DMC_TRY(
        solve(self, DRILLING "bit.law = regenerative\nmodel.cell = 30 m\nstring.damping = 6\n"));
    const double damped = (60e3 - 40e3) / (0.6 * 100e6 * hole + 6 * density * AREA * 1000);
    expect(self, "rate of penetration, regenerative", "m/h", 3600 * damped,
           3600 * scalar(self, DMC_STEADY_ROP), 1e-3);
    return DMC_OK;
}

/* It turns at 4 rev/s when free, and its curve is a parabola. */
#define MOTOR                                                                                      \
    "motor.speed_ratio = 0.1 rev/L\nmud.flow_rate = 40 L/s\nmotor.rated_torque = 2 kN.m\n"         \
    "motor.stall_torque = 4 kN.m\nmotor.droop = 25%\n"

static dmc_status check_motor(audit *self)
{
    const double depth = (60e3 - 40e3) / (0.6 * 100e6 * hole),
                 torque = (100e6 * hole * depth + 0.4 * 40e3) * hole / 2,
                 turns = 4 * (1 - pow(torque / 4e3, 2)), twisting = 1000 / (youngs / 2.6 * POLAR);
    DMC_TRY(solve(self,
                  KILOMETRE UNDAMPED MOTOR "drive.rotation_speed = 0\nstring.damping_time = 20 ms\n"
                                           "drive.weight_on_bit = 60 kN\n"));
    expect(self, "speed of the bit, sliding", "rpm", 60 * turns,
           30 / M_PI * scalar(self, DMC_MEAN_BIT_SPEED), 1e-3);
    expect(self, "its rate of penetration", "m/h", 3600 * depth * turns,
           3600 * scalar(self, DMC_STEADY_ROP), 1e-3);
    expect(self, "its wind-up", "rad", torque * twisting, scalar(self, DMC_WIND_UP), 1e-3);
    expect(self, "its push", "kN", 60 + friction * WEIGHT,
           1e-3 * scalar(self, DMC_MEAN_DRIVE_FORCE), 1e-3);

    /* A feed that it cannot drill presses the bit in until the motor stops. The damping keeps the
     * string from swinging on. */
    DMC_TRY(solve(self, KILOMETRE MOTOR
                  "wall.friction = 0\nstring.damping = 30\ndrive.rotation_speed = 0\n"
                  "well.inclination = 0\ndrive.axial_speed = 0.03 m/s\ntime.start = "
                  "rest\ntime.duration = 20 s\n"));
    expect(self, "torque of a stall", "kN.m", 4, 1e-3 * scalar(self, DMC_MEAN_DRIVE_TORQUE), 5e-3);
    expect(self, "share of the time in it", "", 1, scalar(self, DMC_STALLED_FRACTION), 1e-9);
    return DMC_OK;
}

/* `more` is added to a case of stick-slip. */
static dmc_status balance(audit *self, const char *more, const char *quantity)
{
#define STICKING                                                                                   \
    ROD "well.survey = bend\nstring.length = 1000 m\nstring.outer_diameter = 127 "                 \
        "mm\nstring.inner_diameter = 109 mm\nstring.damping = 0.2\nwall.static_ratio = "           \
        "1.3\nbit.static_ratio = 1.8\ndrive.weight_on_bit = 60 kN\ndrive.rotation_speed = 20 "     \
        "rpm\ndrive.inertia = 500\ndrive.torsional_damping = 2e4\ndrive.torsional_stiffness = "    \
        "5e4\n"
    DMC_TRY(dmc_rod_open(&self->harness, dmc_text_format(&self->arena, STICKING "%s", more), bend,
                         self->error));
    const double step = self->harness.rod->clock.step;
    DMC_TRY(solve(
        self, dmc_text_format(
                  &self->arena,
                  STICKING "%stime.step = %.17g\ntime.output_step = %.17g\ntime.duration = %.17g\n",
                  more, step, step, 10000 * step)));
    const dmc_rod_balance *sum = &self->harness.balance;
    expect(self, quantity, "kJ", 1e-3 * sum->drive,
           1e-3 * (sum->stored + sum->bit + sum->friction + sum->damping), 1e-3);
    return DMC_OK;
}

static dmc_status check_balance(audit *self)
{
    DMC_TRY(balance(self, "", "drive work, and where it goes, in stick-slip"));
    expect(self, "that motion sticks", "", 1, scalar(self, DMC_STUCK_FRACTION) > 0.1, 0);
    return balance(self, MOTOR, "the same with a motor's work");
}

dmc_status dmc_verify_rod(dmc_checks *checks, dmc_error *error)
{
    static const struct {
        const char *name;
        dmc_status (*check)(audit *);
    } steps[] = {
        {"rod: frequencies", check_frequencies},
        {"rod: capstan", check_capstan},
        {"rod: slope", check_slope},
        {"rod: helix", check_helix},
        {"rod: floated casing", check_floating},
        {"rod: ratings", check_ratings},
        {"rod: break-away", check_break_away},
        {"rod: matched drive", check_echo},
        {"rod: drilling", check_penetration},
        {"rod: motor", check_motor},
        {"rod: energy", check_balance},
    };
    audit self = {.checks = checks, .error = error};
    dmc_status status = DMC_OK;
    for (int i = 0; i < DMC_COUNT(steps) && status == DMC_OK; i++) {
        self.step = steps[i].name;
        status = steps[i].check(&self);
    }
    dmc_rod_close(&self.harness);
    dmc_arena_free(&self.arena);
    return status;
}
