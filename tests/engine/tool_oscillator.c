/* drillmc with another list of models: a mass on a spring under a sudden load, m x'' + k x = F,
 * from rest at x0. It has its own keys and outputs, and links with no line of src/models.
 *
 * The words in OSCILLATOR_RELEASE make it one of the releases that might follow:
 *
 *     outputs      a new scalar and a new channel
 *     reordered    the scalars and the channels in reverse
 *     key          a new key, spring.speed, whose default is what was used before
 *     other_key    the same, with a default that differs from it
 *     default      a corrected default of spring.mass
 *     law          a corrected default distribution of spring.load
 *     revision     a corrected model: the energy is that of the start, with no drift
 */
#include "engine/audit.h"
#include "engine/list.h"
#include "parallel/collective.h"

#include <stdlib.h>
#include <string.h>

typedef struct oscillator {
    double mass, stiffness, load, start, speed;
    double duration, step, output_step;
} oscillator;

static bool released(const char *change)
{
    const char *release = getenv("OSCILLATOR_RELEASE");
    const size_t size = strlen(change);
    for (const char *at = release; at && (at = strstr(at, change)); at++)
        if ((at == release || at[-1] == ' ') && (!at[size] || at[size] == ' '))
            return true;
    return false;
}

/* The keys. */

static const dmc_measure mass = {"mass", "kg", "kg", NULL}, length = {"length", "m", "mm", "m"},
                         force = {"force", "N", "N", NULL}, seconds = {"time", "s", "s", "ms"},
                         stiffness = {"stiffness", "N m-1", "N/m", NULL},
                         speed = {"speed", "m s-1", "mm/s", NULL};

#define REAL(...) DMC_REAL(oscillator, __VA_ARGS__)
#define OF_MAP (DMC_KEY_OF_CASE | DMC_KEY_ANALYSIS)

/* clang-format off */
static dmc_key keys[] = {
    {"spring.mass", "1 kg", "mass",
     REAL(mass, mass, 1e-3, 1e3), .flags = DMC_KEY_RANDOM | DMC_KEY_STIFF_LOW, .sobol = 3},
    {"spring.load", "10 N", "load",
     REAL(load, force, 0, 1e4), .flags = DMC_KEY_RANDOM, .sobol = 1, .distribution = "uniform 10%"},
    {"spring.stiffness", "400 N/m", "stiffness",
     REAL(stiffness, stiffness, 1, 1e6), .flags = DMC_KEY_RANDOM, .sobol = 2,
     .distribution = "gamma 5%"},
    {"spring.start", "10 mm", "position at the start",
     REAL(start, length, -1, 1), .flags = DMC_KEY_RANDOM},
    {"time.duration", "2 s", "simulated time", REAL(duration, seconds, 1e-3, 1e3)},
    {"time.step", "0.001 s", "time step", REAL(step, seconds, 1e-9, 1)},
    {"time.output_step", "0.01 s", "interval of the histories",
     REAL(output_step, seconds, 1e-6, 1)},
    {"map.load", "8 N .. 16 N", "load; the first axis",
     DMC_AXIS(0, force, 0, 1e4), .sets = "spring.load"},
    {"map.start", "0 mm .. 10 mm", "position at the start; the second axis",
     DMC_AXIS(1, length, -1, 1), .sets = "spring.start"},
    {"map.objective", "reach", "scalar to optimise",
     &dmc_scalar_type, offsetof(dmc_case, map.objective), .flags = OF_MAP},
    {"map.constraint", "none", "list of limits on scalars",
     &dmc_constraints_type, offsetof(dmc_case, map), .word = "none", .flags = OF_MAP},
    {.name = NULL},
};

/* Empty until a release gives its row a name. */
static dmc_key later_keys[] = {
    {NULL, "0 mm/s", "speed at the start", REAL(speed, speed, -10, 10), .flags = DMC_KEY_RANDOM},
    {.name = NULL},
};
/* clang-format on */

/* The outputs; the last of each table is the new one. */

enum { REACH, FINAL_POSITION, FIRST_FORCE, ENERGY, TOP_SPEED, SCALARS };
enum { POSITION, VELOCITY, SPRING_FORCE, CHANNELS };

static const dmc_output scalars[SCALARS] = {
    {"reach", "farthest position", DMC_AS_LENGTH, .flags = DMC_HEADLINE},
    {"final_position", "position at the end", DMC_AS_LENGTH, .flags = DMC_HEADLINE},
    {"first_force", "net force at the start", DMC_AS("N", "N", 1), .flags = DMC_HEADLINE},
    {"energy", "energy of the swing", DMC_AS("J", "J", 1)},
    {"top_speed", "highest speed", DMC_AS_VELOCITY},
};

static const dmc_output channels[CHANNELS] = {
    {"position", "position", DMC_AS_LENGTH},
    {"velocity", "velocity", DMC_AS_VELOCITY},
    {"spring_force", "force of the spring", DMC_AS("N", "N", 1)},
};

static int kept_of(int count)
{
    return released("outputs") ? count : count - 1;
}

/* Where a row of a table of `count` stands in this release. */
static int place_of(int row, int count)
{
    return released("reordered") ? kept_of(count) - 1 - row : row;
}

static void list_outputs(const void *input, dmc_outputs *outputs)
{
    (void)input;
    *outputs = (dmc_outputs){.scalar_count = kept_of(SCALARS), .channel_count = kept_of(CHANNELS)};
    for (int s = 0; s < outputs->scalar_count; s++)
        outputs->scalars[place_of(s, SCALARS)] = scalars[s];
    for (int c = 0; c < outputs->channel_count; c++)
        outputs->channels[place_of(c, CHANNELS)] = channels[c];
    for (int c = 0; c < CHANNELS; c++)
        outputs->channels[c].axis = "/time";
}

/* The model. Its state is the plan of the steps. */

typedef struct plan {
    double step;
    int64_t stride, times; /* steps between outputs; outputs */
} plan;

static dmc_status create(const dmc_job *job, const dmc_setup *setup, void **state, dmc_error *error)
{
    const oscillator *in = setup->stiffest;
    const int64_t stride = (int64_t)fmax(1, round(in->output_step / in->step));
    plan made = {.stride = setup->base ? 2 * stride : stride,
                 .times = 1 + llround(in->duration / in->output_step)};
    made.step = in->output_step / (double)made.stride;
    if (made.step * sqrt(in->stiffness / in->mass) >= 2)
        return dmc_fail(error, DMC_BAD_INPUT, "time.step: is beyond the stability limit");
    *state = malloc(sizeof made);
    if (dmc_any(job->comm, !*state) || !*state)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the oscillator");
    *(plan *)*state = made;
    return DMC_OK;
}

static void info(const void *state, dmc_model_info *info)
{
    const plan *p = state;
    const double output_step = p->step * (double)p->stride;
    *info = (dmc_model_info){.kernel = "plain",
                             .lanes = 3,
                             .times = p->times,
                             .duration = output_step * (double)(p->times - 1),
                             .output_step = output_step,
                             .step = p->step,
                             .resolution = {{"step", "s", p->step}}};
}

static double energy_of(const oscillator *in, double x, double v)
{
    return (in->mass * v * v + in->stiffness * pow(x - in->load / in->stiffness, 2)) / 2;
}

/* By velocity Verlet. */
static void swing(const plan *p, const oscillator *in, dmc_outcome *outcome)
{
    double x = in->start, v = in->speed, reach = x, top_speed = fabs(v);
    for (int64_t t = 0; t < p->times; t++) {
        for (int64_t n = 0; t > 0 && n < p->stride; n++) {
            v += p->step / 2 * (in->load - in->stiffness * x) / in->mass;
            x += p->step * v;
            v += p->step / 2 * (in->load - in->stiffness * x) / in->mass;
            reach = fmax(reach, x);
            top_speed = fmax(top_speed, fabs(v));
        }
        const double now[CHANNELS] = {x, v, -in->stiffness * x};
        for (int c = 0; outcome->channels && c < kept_of(CHANNELS); c++)
            outcome->channels[place_of(c, CHANNELS) * p->times + t] = now[c];
    }
    const double found[SCALARS] = {reach, x, in->load - in->stiffness * in->start,
                                   released("revision") ? energy_of(in, in->start, in->speed)
                                                        : energy_of(in, x, v),
                                   top_speed};
    for (int s = 0; s < kept_of(SCALARS); s++)
        outcome->scalars[place_of(s, SCALARS)] = found[s];
    outcome->ending = DMC_FINISHED;
}

static dmc_status run(const void *state, int count, void *inputs, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *error)
{
    for (int i = 0; i < count; i++) {
        DMC_TRY(dmc_poll_at(poll, (double)i / count, error));
        swing(state, (const oscillator *)inputs + i, &outcomes[i]);
    }
    return DMC_OK;
}

static dmc_model model = {
    .name = "oscillator",
    .revision = 1,
    .refinements = {{"step", "twice the steps"}},
    .outputs = list_outputs,
    .create = create,
    .destroy = free,
    .info = info,
    .run = run,
};

__attribute__((constructor)) static void choose_release(void)
{
    if (released("default"))
        keys[0].fallback = "2 kg";
    if (released("law"))
        keys[1].distribution = "uniform 20%";
    if (released("key") || released("other_key"))
        later_keys[0].name = "spring.speed";
    if (released("other_key")) {
        later_keys[0].was = later_keys[0].fallback;
        later_keys[0].fallback = "50 mm/s";
    }
    model.revision += released("revision");
}

/* What engine/list.h declares. */

const dmc_schema dmc_models_schema = {
    .sections = (const dmc_case_section[]){{"spring", "the oscillator", NULL},
                                           {"time", "the integration", NULL},
                                           {"random", "distributions", NULL},
                                           {"correlation", "of random keys", NULL},
                                           {"risk", "the event", NULL},
                                           {"study", "the Monte Carlo study", NULL},
                                           {"output", "what the results file holds", NULL},
                                           {"map", "the window of a map", NULL},
                                           {.name = NULL}},
    .tables = (const dmc_key *const[]){keys, later_keys, dmc_study_keys, NULL},
    .input_size = sizeof(oscillator),
    .outputs = list_outputs,
};

const dmc_model *dmc_model_of_drag(void)
{
    return NULL;
}

const dmc_model *dmc_model_of(const void *input)
{
    (void)input;
    return &model;
}

dmc_status dmc_verify(dmc_checks *checks, dmc_error *error)
{
    (void)error;
    dmc_outcome outcome = {0};
    swing(&(plan){1e-3, 4000, 2}, &(oscillator){.mass = 1, .stiffness = 1, .load = 1}, &outcome);
    *checks = (dmc_checks){.kernel = "plain"};
    dmc_checks_add(checks,
                   (dmc_check){"sudden load", "twice the static deflection", "m", 2,
                               outcome.scalars[place_of(REACH, SCALARS)], .tolerance = 1e-6});
    return DMC_OK;
}
