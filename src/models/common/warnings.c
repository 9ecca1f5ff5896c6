#include "models/common/warnings.h"

#include "models/common/totals.h"
#include "well/derived.h"

#include <inttypes.h>

#include <string.h>

const double *dmc_values_of(const dmc_job *job, const dmc_motions *motions, const char *scalar)
{
    return motions->scalars[dmc_scalar_find(&job->source->outputs, scalar)];
}

void dmc_warn_of_short_time(const dmc_job *job, const dmc_input *input, double period)
{
    const double steady = input->time.duration - dmc_startup(input);
    if (steady < 3 * period)
        dmc_job_warn(
            job,
            "the steady time of %.3g s is too short for the slowest mode, whose period is %.3g s, "
            "so the steady scalars describe the start. Raise time.duration, or leave it out",
            steady, period);
}

void dmc_warn_of_drift(const dmc_job *job, const dmc_input *input, const dmc_outcome *outcome)
{
    const int64_t times = dmc_output_count(input),
                  first = (int64_t)(dmc_startup(input) / input->time.output_step);
    const double *spin = outcome->channels + DMC_BIT_ANGULAR_VELOCITY * times;
    double least[2] = {INFINITY, INFINITY}, most[2] = {-INFINITY, -INFINITY};
    for (int64_t t = first; t < times; t++) {
        const int half = 2 * t >= first + times;
        least[half] = fmin(least[half], spin[t]);
        most[half] = fmax(most[half], spin[t]);
    }
    const double early = most[0] - least[0], late = most[1] - least[1];
    if (outcome->ending == DMC_FINISHED && !input->drive.schedule.table &&
        fabs(early - late) > fmax(0.25 * fmax(early, late), 0.1 * input->drive.rotation_speed) &&
        input->drive.rotation_speed > 0)
        dmc_job_warn(
            job,
            "the nominal motion has not settled: the bit's speed swings by %.3g rpm in the first "
            "half of the steady time, and by %.3g rpm in the second. Raise time.duration",
            early * 30 / M_PI, late * 30 / M_PI);
}

void dmc_warn_of_growth(const dmc_job *job, const dmc_input *input, const dmc_outcome *outcome)
{
    const double shock = 0.1; /* m/s; slower motion does no harm, however it grows */
    const int64_t times = dmc_output_count(input),
                  first = (int64_t)(dmc_startup(input) / input->time.output_step);
    const double *speed = outcome->channels + DMC_MID_DEFLECTION_VELOCITY * times;
    double squares[2] = {0}, peak = 0;
    for (int64_t t = first; t < times; t++) {
        squares[2 * t >= first + times] += speed[t] * speed[t];
        peak = fmax(peak, fabs(speed[t]));
    }
    if (outcome->ending == DMC_FINISHED && !input->drive.schedule.table && peak > shock &&
        squares[1] > 4 * squares[0])
        dmc_job_warn(
            job, "the lateral motion has not settled: in the nominal motion it more than doubles "
                 "from the first half of the steady time to the second, and may end in whirl. "
                 "Raise time.duration");
}

void dmc_warn_of_long_sticks(const dmc_job *job, const dmc_motions *motions)
{
    const dmc_input *input = job->source->input;
    const double *stuck = dmc_values_of(job, motions, "stuck_fraction"),
                 *period = dmc_values_of(job, motions, "stick_slip_period"),
                 *index = dmc_values_of(job, motions, "stick_slip_index");
    int64_t count = 0;
    for (int64_t i = motions->first; i < motions->count && !input->drive.schedule.table;
         i += motions->stride)
        count += stuck[i] > 0.1 && period[i] == 0 && index[i] < DMC_STALLED_INDEX;
    if (count > 0)
        dmc_job_warn(job,
                     "the bit sticks, but slips less than twice in the steady time, in %" PRId64
                     " of the motions; their means are over part of a cycle. Raise time.duration",
                     count);
}

void dmc_note_defaults(const dmc_job *job)
{
    const dmc_case *source = job->source;
    dmc_arena arena = {0};
    dmc_text list = {.arena = &arena};
    DMC_EACH_KEY (key, source->schema)
        if (key->flags & DMC_KEY_RANDOM && !dmc_name_within(key->name, "drag") &&
            strstr(source->defaults, dmc_text_format(&arena, " %s ", key->name)))
            dmc_text_list(&list, dmc_text_format(&arena, "%s (%s)", key->name, key->fallback));
    if (list.size)
        dmc_report_note(
            job->report,
            "These physical keys are at their defaults, which need not suit your well: %s.",
            list.data);
    dmc_arena_free(&arena);
}
