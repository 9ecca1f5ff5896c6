#include "models/joined/verify.h"

#include "models/beam/verify/energy.h"
#include "models/joined/joined.h"
#include "models/joined/state.h"
#include "models/rod/verify/harness.h"

typedef struct audit {
    dmc_checks *checks;
    const char *step;     /* the one under way */
    dmc_rod_harness well; /* the case, the outcome and the rod's balance */
    dmc_joined *joined;
    dmc_trace trace; /* the beam's */
    dmc_arena arena;
    dmc_error *error;
} audit;

/* The default tube. */
static const double outer = 0.08, inner = 0.05, density = 7900, youngs = 203e9;
#define I4 (M_PI / 4 * (pow(outer, 4) - pow(inner, 4)))

/* An arc of 300 m that builds and turns. */
static const char arc[] = "md (m),inc (deg),azi (deg)\n0,30,0\n700,30,0\n1000,90,60\n";
#define CURVATURE (acos(0.25) / 300)

static void expect(audit *self, const char *quantity, const char *units, double expected,
                   double got, double tolerance)
{
    dmc_checks_add(self->checks,
                   (dmc_check){self->step, quantity, units, expected, got, .tolerance = tolerance});
}

static void close_case(audit *self)
{
    if (self->joined)
        dmc_joined_model.destroy(self->joined);
    self->joined = NULL;
    dmc_rod_close(&self->well);
}

static dmc_status open_case(audit *self, const char *text, const char *table)
{
    close_case(self);
    DMC_TRY(dmc_rod_open(&self->well, text, table, self->error));
    const dmc_job job = {.comm = MPI_COMM_SELF, .source = self->well.source};
    void *state = NULL;
    const dmc_status status = dmc_joined_model.create(
        &job, &(dmc_setup){self->well.input, self->well.input, .kernel = NULL}, &state,
        self->error);
    self->joined = state;
    return status;
}

static dmc_status solve(audit *self, const char *text, const char *table)
{
    DMC_TRY(open_case(self, text, table));
    dmc_rod_harness *well = &self->well;
    dmc_joined_trace trace = {&well->watcher, dmc_trace_create(self->joined->beam, &well->arena)};
    DMC_TRY(dmc_rod_prepare(well, self->error));
    self->trace = trace.beam;
    well->outcome.trace = &trace;
    const dmc_status status = dmc_joined_run(self->joined, 1, well->input, &well->outcome, NULL,
                                             &well->arena, self->error);
    well->outcome.trace = NULL;
    return status;
}

/* The work of the drive against where it has gone, in the rod and in the beam. The outputs must be
 * the rod's steps. */
static void expect_balance(audit *self, const char *quantity, double share)
{
    const dmc_rom *model = &self->joined->beam->model;
    const dmc_input *input = &self->joined->beam->nominal;
    const dmc_rod_balance *rod = &self->well.balance;
    double spent = rod->stored + rod->friction + rod->damping;
    for (int64_t t = 0; t < self->well.times; t++) {
        const int ends = (t == self->well.times - 1) - (t == 0);
        const double *q = self->trace.position + t * model->modes,
                     *v = self->trace.velocity + t * model->modes;
        const dmc_losses losses = dmc_energy_losses(model, input, q, v);
        const double bit =
            fabs(self->trace.bit_torque[t] *
                 dmc_rod_channel(&self->well, DMC_BIT_ANGULAR_VELOCITY)[t]) -
            self->trace.bit_force[t] * dmc_rod_channel(&self->well, DMC_BIT_VELOCITY)[t];
        spent +=
            input->time.output_step / (ends ? 2 : 1) * (losses.friction + losses.damping + bit);
        spent += ends ? ends * dmc_energy_total(model, input, q, v) : 0;
    }
    expect(self, quantity, "kJ", 1e-3 * rod->drive, 1e-3 * spent, 1e-3 * share * fabs(rod->drive));
}

/* The top moves for a moment, and is then held. Until the bit's echo is back, twice whatever the
 * junction reflects shows in the drive's load. */
static dmc_status check_pulses(audit *self)
{
    const double width = 0.2, length = 2400;
    dmc_text schedule = {.arena = &self->arena};
    dmc_text_add(&schedule, "time (s),rotation_speed (rad/s),axial_speed (m/s)\n");
    for (int row = 0; row <= 50; row++) {
        const double height = pow(sin(M_PI * row / 50), 2);
        dmc_text_add(&schedule, "%g,%.9f,%.9f\n", width * row / 50, 5 * height, 0.2 * height);
    }
    DMC_TRY(solve(self,
                  "string.length = 2400 m\nmodel.beam_length = 800 m\nmodel.flexural_modes = "
                  "1\nmodel.elements = 200\n"
                  "well.gravity = 0\nstring.imperfection = 0\nstring.damping = "
                  "0\nstring.damping_time = 0\nbit.law = none\n"
                  "drive.schedule = pulse\ntime.duration = 1.6 s\ntime.output_step = 4 ms\n",
                  dmc_text_string(&schedule)));
    const double speeds[] = {sqrt(youngs / density), sqrt(youngs / 2.6 / density)};
    for (int family = 0; family < 2; family++) {
        const double *load = dmc_rod_channel(&self->well, DMC_DRIVE_FORCE + family),
                     step = self->well.input->time.output_step;
        double sent = 0, echo = 0;
        for (int64_t t = 0; (double)t * step < 2 * length / speeds[family] - width / 4; t++) {
            double *most = (double)t * step < 2 * width ? &sent : &echo;
            *most = fmax(*most, fabs(load[t]));
        }
        expect(self,
               family ? "reflected share of a torsional pulse"
                      : "reflected share of an axial pulse",
               "%", 0, 100 * echo / (2 * sent), 1);
    }
    expect_balance(self, "energy once they have been through and back", 2e-3);
    return DMC_OK;
}

static dmc_status check_curve(audit *self)
{
    DMC_TRY(open_case(self,
                      "string.length = 950 m\nmodel.beam_length = 60 m\nwell.survey = "
                      "arc\nwell.gravity = 0\nwell.diameter = 170 mm\n"
                      "bit.law = none\ndrive.axial_speed = 0\n",
                      arc));
    const dmc_beam *beam = self->joined->beam;
    const int middle =
        dmc_interval_of(beam->model.rule.stress_points.x, DMC_GROUP * beam->model.size.points, 30);
    const double moment = 1e-3 * youngs * I4 * CURVATURE;
    expect(self, "moment of a weightless beam in an arc", "kN.m", moment,
           1e-3 * beam->rest.bending[middle] * I4 / outer, 5e-3 * moment);
    return DMC_OK;
}

/* Friction takes the share 1 - exp(-friction x angle) of the push, on the rod and the beam alike. A
 * thin tube is nearly a soft string. */
static dmc_status check_capstan(audit *self)
{
    DMC_TRY(solve(self,
                  "string.length = 1000 m\nstring.outer_diameter = 60 mm\nstring.inner_diameter = "
                  "0\nmodel.beam_length = 100 m\nwell.survey = arc\n"
                  "well.gravity = 0\nwell.diameter = 62 mm\nstring.imperfection = "
                  "0\nstring.damping = 0\nbit.law = paper\nmodel.flexural_modes = 30\n"
                  "drive.rotation_speed = 0\ndrive.axial_speed = 0.1\ntime.duration = 4 s\n",
                  arc));
    const double push = 30 * exp(0.25 * 300 * CURVATURE);
    expect(self, "pushing round that arc", "kN", push,
           1e-3 * self->well.outcome.scalars[DMC_MEAN_DRIVE_FORCE], 0.01 * push);
    return DMC_OK;
}

static dmc_status check_balance(audit *self)
{
    DMC_TRY(solve(self,
                  "well.survey = arc\nstring.length = 950 m\nmodel.beam_length = 60 "
                  "m\nstring.outer_diameter = 127 mm\nstring.inner_diameter = 109 mm\n"
                  "string.imperfection = 0\nstring.damping = 0.2\nwall.static_ratio = "
                  "1.3\nbit.static_ratio = 1.8\ndrive.weight_on_bit = 60 kN\n"
                  "drive.rotation_speed = 20 rpm\ntime.output_step = 1 ms\ntime.duration = 5 s\n",
                  arc));
    expect_balance(self, "drive work, and where it goes, in stick-slip", 1e-3);
    expect(self, "that motion sticks", "", 1, self->well.outcome.scalars[DMC_STUCK_FRACTION] > 0.1,
           0);
    return DMC_OK;
}

dmc_status dmc_verify_joined(dmc_checks *checks, dmc_error *error)
{
    static const struct {
        const char *name;
        dmc_status (*check)(audit *);
    } steps[] = {
        {"joined: pulses", check_pulses},
        {"joined: curve", check_curve},
        {"joined: curve", check_capstan},
        {"joined: energy", check_balance},
    };
    audit self = {.checks = checks, .error = error};
    dmc_status status = DMC_OK;
    for (int i = 0; i < DMC_COUNT(steps) && status == DMC_OK; i++) {
        self.step = steps[i].name;
        status = steps[i].check(&self);
    }
    close_case(&self);
    dmc_arena_free(&self.arena);
    return status;
}
