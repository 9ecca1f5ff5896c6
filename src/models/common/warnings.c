#include "models/common/warnings.h"

#include "models/common/totals.h"
#include "well/derived.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const double *values_of(const dmc_job *job, const dmc_motions *motions, const char *scalar)
{
    const dmc_outputs *outputs = &job->source->outputs;
    return motions->scalars[dmc_output_find(outputs->scalars, outputs->scalar_count, scalar)];
}

dmc_excess dmc_excess_of(const dmc_job *job, const dmc_motions *motions, const char *scalar,
                         int sign, double limit)
{
    const double *values = values_of(job, motions, scalar);
    dmc_excess excess = {.worst = limit, .where = "in the nominal motion"};
    int64_t finished = 0;
    for (int64_t i = motions->first; i < motions->count; i += motions->stride) {
        finished += motions->endings[i] == DMC_FINISHED;
        excess.count += sign * values[i] > sign * limit;
        if (sign * values[i] > sign * excess.worst)
            excess.worst = values[i];
    }
    if (motions->name)
        snprintf(excess.where, sizeof excess.where, "in %" PRId64 " of %" PRId64 " %s",
                 excess.count, finished, motions->name);
    return excess;
}

static const char *remedy_for_buckling(const dmc_job *job)
{
    return strcmp(job->command, "drag") == 0
               ? "Rotate the string past that depth, or put stiffer pipe there."
               : "Lower the weight on bit, or stiffen the string.";
}

void dmc_warn_of_buckling(const dmc_job *job, const char *where, double margin)
{
    if (margin < 0)
        dmc_job_warn(
            job,
            "sinusoidal buckling %s: the compression exceeds the buckling load by up to "
            "%.3g kN, so the string snakes along the wall, in waves that the model may lack. %s",
            where, -1e-3 * margin, remedy_for_buckling(job));
}

void dmc_warn_of_helix(const dmc_job *job, const char *where, double margin)
{
    if (margin < 0)
        dmc_job_warn(
            job,
            "helical buckling %s: the compression exceeds the helical load by up to %.3g kN. "
            "A string that coils against the wall is outside this model's range: its drag and "
            "stress are not to be trusted. %s",
            where, -1e-3 * margin, remedy_for_buckling(job));
}

void dmc_warn_of_margins(const dmc_job *job, const dmc_motions *motions)
{
    const dmc_excess snaking = dmc_excess_of(job, motions, "buckling_margin", -1, 0);
    const dmc_excess coiled = dmc_excess_of(job, motions, "helical_margin", -1, 0);
    dmc_warn_of_buckling(job, snaking.where, snaking.worst);
    dmc_warn_of_helix(job, coiled.where, coiled.worst);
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

static int64_t count_short_cycles(const dmc_job *job, const dmc_motions *motions)
{
    const dmc_input *input = job->source->input;
    const double *stuck = values_of(job, motions, "stuck_fraction");
    const double *period = values_of(job, motions, "stick_slip_period");
    int64_t count = 0;
    for (int64_t i = motions->first; i < motions->count && !input->drive.schedule.table;
         i += motions->stride)
        count += stuck[i] > 0.1 && period[i] == 0;
    return count;
}

void dmc_warn_of_stalls(const dmc_job *job, const dmc_motions *motions)
{
    const dmc_excess stalled =
        dmc_excess_of(job, motions, "stick_slip_index", 1, DMC_STALLED_INDEX * (1 - 1e-9));
    if (stalled.count)
        dmc_job_warn(
            job,
            "the bit stalls %s, and its stick_slip_index is then %g: the drive lacks the "
            "torque, or takes longer than the steady time to wind the string up. %s",
            stalled.where, DMC_STALLED_INDEX,
            dmc_has_rod(job->source->input)
                ? "Check drive.torque_limit, or raise time.duration"
                : "Raise time.duration or drive.rotation_speed, or lower the weight on bit");
    else if (count_short_cycles(job, motions) > 0)
        dmc_job_warn(job,
                     "the bit sticks, but slips less than twice in the steady time, in %" PRId64
                     " of the motions; their means are over part of a cycle. Raise time.duration",
                     count_short_cycles(job, motions));
}

void dmc_note_defaults(const dmc_job *job)
{
    const dmc_case *source = job->source;
    dmc_arena arena = {0};
    dmc_text list = {.arena = &arena};
    DMC_EACH_KEY (key, source->schema)
        if (key->flags & DMC_KEY_RANDOM && !(key->flags & DMC_KEY_GRID) &&
            strstr(source->defaults, dmc_text_format(&arena, " %s ", key->name)))
            dmc_text_list(&list, dmc_text_format(&arena, "%s (%s)", key->name, key->fallback));
    if (list.size)
        dmc_report_note(
            job->report,
            "These physical keys are at their defaults, which need not suit your well: %s.",
            list.data);
    dmc_arena_free(&arena);
}
