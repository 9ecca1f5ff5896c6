#include "models/rod/starts.h"

#include "models/common/totals.h"
#include "well/derived.h"
#include "well/motor.h"

/* A trial lasts for so many periods of the first torsional mode, in windows of two. */
enum { PERIODS = 12, WINDOWS = PERIODS / 2, PER_WINDOW = 32, TIMES = WINDOWS * PER_WINDOW + 1 };
enum { MOST_CELLS = 16 };

static const double nudge = 1e-3;

/* The root mean square about the mean. */
static double swing_in(const double *spin, int window)
{
    const double *own = spin + window * PER_WINDOW;
    double mean = 0, squares = 0;
    for (int t = 0; t < PER_WINDOW; t++)
        mean += own[t] / PER_WINDOW;
    for (int t = 0; t < PER_WINDOW; t++)
        squares += (own[t] - mean) * (own[t] - mean);
    return sqrt(squares / PER_WINDOW);
}

/* Over the latter half of the time for which the swing is neither large nor lost in round-off. */
static double growth_of(const dmc_input *trial, const double *spin)
{
    const double speed = trial->drive.rotation_speed, window = trial->time.duration / WINDOWS;
    double swings[WINDOWS];
    int last = -1;
    do {
        last++;
        swings[last] = fmax(swing_in(spin, last) / speed, 1e-12);
    } while (last + 1 < WINDOWS && swings[last] < 0.1 && swings[last] > 1e-7);
    const int first = last / 2;
    return last > 0 ? log(swings[last] / swings[first]) / ((last - first) * window)
                    : log(swings[0] / nudge) / (window / 2);
}

static dmc_input as_rod(const dmc_input *input)
{
    dmc_input rod = *input;
    rod.model.beam_length.kind = DMC_NO_BEAM;
    rod.model.scheme = DMC_FITTED;
    rod.model.cell = 0;
    return rod;
}

static dmc_status plan_trial(const dmc_input *input, dmc_rod_mesh mesh, dmc_input *trial,
                             dmc_arena *arena, dmc_error *error)
{
    *trial = as_rod(input);
    dmc_cells few;
    DMC_TRY(dmc_cells_create(trial, dmc_bit_depth(trial), mesh, arena, &few, error));
    trial->time.duration =
        PERIODS * 2 * M_PI / dmc_first_frequency(&few, trial->drive.torsional_stiffness);
    trial->time.output_step = trial->time.duration / (TIMES - 1);
    trial->time.startup = 0.75 * trial->time.duration;
    trial->time.step = 0;
    trial->time.start = DMC_START_STEADY;
    return DMC_OK;
}

static dmc_status run_trial(const dmc_rod *coarse, int count, dmc_input *trials, double disturbance,
                            dmc_outcome *outcomes, dmc_arena *arena, dmc_error *error)
{
    for (int i = 0; i < count; i++)
        trials[i].time.disturbance = disturbance;
    return coarse->kernel->integrate(coarse, count, trials, NULL, outcomes, NULL, arena, error);
}

/* Below a motor it is the string that sticks. */
static double index_of(const dmc_input *input, const dmc_outcome *outcome)
{
    return fmax(outcome->scalars[DMC_STICK_SLIP_INDEX],
                dmc_has_motor(input) ? outcome->scalars[DMC_STRING_STICK_SLIP_INDEX] : 0);
}

/* A trial that fails counts as the worst. A gentle start stays smooth if its swing grows less than
 * tenfold in the case's own duration. */
static void conclude(const dmc_input *input, const dmc_input *trial, const dmc_outcome *nudged,
                     const dmc_outcome *stopped, dmc_outcome *outcome)
{
    const bool turns = trial->drive.rotation_speed > 0;
    const double *spin = nudged->channels + dmc_rod_channel_index(DMC_BIT_ANGULAR_VELOCITY) * TIMES,
                 growth = nudged->ending == DMC_FINISHED ? growth_of(trial, spin) : 1,
                 index =
                     stopped->ending == DMC_FINISHED ? index_of(trial, stopped) : DMC_STALLED_INDEX;
    double *scalars = outcome->scalars;
    scalars[DMC_STICK_SLIP_GROWTH] = turns ? growth : 0;
    scalars[DMC_HARD_START_INDEX] = turns ? index : 0;
    scalars[DMC_LATENT_INDEX] = turns && growth * input->time.duration < M_LN10 ? index : 0;
}

dmc_status dmc_rod_try_starts(const dmc_rod *rod, int count, const dmc_input *inputs,
                              dmc_outcome *outcomes, dmc_arena *arena, dmc_error *error)
{
    if (!(dmc_physics_of_well(inputs) & DMC_TRIED))
        return DMC_OK;
    const dmc_input nominal = as_rod(&rod->nominal);
    const dmc_rod_mesh mesh = {
        .count = (int)fmin(MOST_CELLS, ceil(dmc_rod_mesh_of(&nominal).count / 2.0))};
    const dmc_rod coarse = {.kernel = rod->kernel, .mesh = mesh, .division = 1, .trial = true};
    const int size = dmc_rod_channel_index(DMC_CHANNELS) * TIMES;
    dmc_input *trials = DMC_NEW(arena, dmc_input, count);
    double *channels = DMC_NEW(arena, double, count *size);
    DMC_TRY(dmc_arena_check(arena, "the trials of the start", error));
    dmc_outcome nudged[DMC_MAX_LANES] = {0}, stopped[DMC_MAX_LANES] = {0};
    for (int i = 0; i < count; i++) {
        DMC_TRY(plan_trial(&inputs[i], mesh, &trials[i], arena, error));
        nudged[i].channels = channels + i * size;
    }
    DMC_TRY(run_trial(&coarse, count, trials, nudge, nudged, arena, error));
    DMC_TRY(run_trial(&coarse, count, trials, 1, stopped, arena, error));
    for (int i = 0; i < count; i++)
        if (outcomes[i].ending == DMC_FINISHED)
            conclude(&inputs[i], &trials[i], &nudged[i], &stopped[i], &outcomes[i]);
    return DMC_OK;
}
