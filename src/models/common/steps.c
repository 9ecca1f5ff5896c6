#include "models/common/steps.h"

#include <math.h>

static const double slack = 1e-9; /* so that 2 ms / 20 us is 100, not 101 */

/* To three digits, downward, so that the figure printed is itself accepted. */
static double round_down(double value)
{
    const double unit = pow(10, floor(log10(value)) - 2);
    return floor(value / unit) * unit;
}

dmc_status dmc_refuse_beyond(double limit, const char *key, double step, const char *cause,
                             dmc_error *error)
{
    if (step <= limit)
        return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT,
                    "%s: %g s is beyond the stability limit of %.3g s, set by %s; "
                    "give at most that, or auto",
                    key, step, round_down(limit), cause);
}

dmc_status dmc_divide_time(const dmc_input *input, double asked, const char *remedy, double *step,
                           int64_t *output_stride, int64_t *steps, dmc_error *error)
{
    const double stride = ceil(input->time.output_step / asked * (1 - slack));
    *step = input->time.output_step / stride;
    const double count = round(input->time.duration / *step);
    if (!(count <= DMC_MAX_STEPS))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "time.duration: %g s takes %.3g steps of %.3g s, and the limit is %g; "
                        "shorten it, or %s",
                        input->time.duration, count, *step, DMC_MAX_STEPS, remedy);
    *output_stride = (int64_t)stride;
    *steps = (int64_t)fmax(count, 1);
    return DMC_OK;
}

void dmc_note_step(const dmc_job *job, double asked, double used)
{
    if (used < asked * (1 - slack))
        dmc_report_note(
            job->report,
            "The step is %.6g s, not the %.6g s asked for, so that it divides time.output_step.",
            used, asked);
}
