/* Stick-slip, as the surface torque of a fast log shows it. */
#include "well/rig_log.h"

#include "well/stretch.h"

/* A swing needs this many samples in a period, and is judged over this many periods at a time. */
enum { SAMPLES = 5, PERIODS = 6 };

/* By Rayleigh's quotient, for a twist that grows as the sine of the compliance from the top. That
 * is exact for a uniform string, and short by at most a tenth under heavy collars. */
double dmc_torsional_period(const dmc_input *input, double depth)
{
    enum { PIECES = 64 };
    const double compliance = dmc_stretch_of(input, depth, 0, depth).twisting;
    double above = 0, inertia = 0;
    for (int i = 0; i < PIECES; i++) {
        const dmc_stretch piece =
            dmc_stretch_of(input, depth, depth * i / PIECES, depth * (i + 1) / PIECES);
        inertia += piece.inertia * pow(sin(M_PI_2 * (above + piece.twisting / 2) / compliance), 2);
        above += piece.twisting;
    }
    return 4 * sqrt(2 * inertia * compliance);
}

double dmc_torque_interval(const dmc_rig_log *log, int first, int end, double *room)
{
    const double *torque = log->of[DMC_RIG_TORQUE];
    int rows = 0, kinks = 0, samples = 0;
    bool bent = false;
    for (int row = first + 1; torque && row + 1 < end; row++) {
        if (log->states[row] != DMC_STATE_DRILLING)
            continue;
        const double before = (torque[row] - torque[row - 1]) * dmc_log_step(log, row + 1),
                     after = (torque[row + 1] - torque[row]) * dmc_log_step(log, row);
        const bool bends = fabs(after - before) > 1e-3 * fabs(after + before);
        kinks += bends;
        samples += bends && !bent; /* one that lies between two rows bends the line at both */
        bent = bends;
        room[rows++] = dmc_log_step(log, row);
    }
    const double step = dmc_log_quantile(room, rows, 0.5);
    /* No logger samples more slowly than this: such a torque is calm, or was computed. */
    const double longest = 75, between = step * rows / samples;
    return 5 * kinks <= 3 * rows && between <= longest ? between : step;
}

/* The amplitude of the strongest swing of the torque at about that period, or up to three times
 * slower, as it is when the bit sticks for long. */
static double amplitude_in(const dmc_rig_log *log, int first, int end, double period)
{
    const double *time = log->of[DMC_RIG_TIME], *torque = log->of[DMC_RIG_TORQUE];
    double mean = 0, most = 0;
    for (int row = first; row < end; row++)
        mean += torque[row] / (end - first);
    for (int line = 4 * PERIODS / 3; line <= 6 * PERIODS; line++) {
        const double frequency = 2 * M_PI * line / (4 * PERIODS * period);
        double sine = 0, cosine = 0;
        for (int row = first; row < end; row++) {
            sine += (torque[row] - mean) * sin(frequency * (time[row] - time[first]));
            cosine += (torque[row] - mean) * cos(frequency * (time[row] - time[first]));
        }
        most = fmax(most, 2 * hypot(sine, cosine) / (end - first));
    }
    return most;
}

void dmc_find_swing(const dmc_rig_log *log, int first, int end, double *room, dmc_stand *stand)
{
    enum { MOST_WINDOWS = 16 };
    const double *time = log->of[DMC_RIG_TIME];
    const dmc_stand_point *point = &stand->points[DMC_AT_DRILL];
    const double period = dmc_torsional_period(log->input, point->depth);
    if (!(SAMPLES * dmc_torque_interval(log, first, end, room) <= period))
        return;
    const double spacing = (time[end - 1] - time[first]) / MOST_WINDOWS;
    int count = 0;
    for (int row = first, start = first; row < end; row++)
        if (log->states[row] != DMC_STATE_DRILLING || isnan(log->of[DMC_RIG_TORQUE][row]) ||
            time[row] < time[first] + count * spacing) {
            start = row + 1;
        } else if (time[row] - time[start] >= PERIODS * period) {
            room[count++] = amplitude_in(log, start, row, period);
            start = row;
        }
    /* In the first mode, the bit's speed swings by the top's torque over the string's impedance. */
    const double compliance = dmc_stretch_of(log->input, point->depth, 0, point->depth).twisting;
    stand->swing = dmc_log_quantile(room, count, 0.5);
    stand->stick_slip_index = 4 * compliance / period * stand->swing / point->spin;
}
