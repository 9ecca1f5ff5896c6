#include "models/beam/rom/scalars.h"

#include "models/common/worst.h"

#include <math.h>

/* Euler's load for the whole beam: clamped and pinned, and as weak as its weakest part all along.
 */
static double euler_load(const dmc_input *input)
{
    double least = INFINITY;
    for (int i = 0; i < input->part_count; i++)
        least = fmin(least, dmc_tube_of(input, i).flexural);
    return 20.19 * least / (input->string.length * input->string.length);
}

/* Weight and drag are both spread as the weight is, so the compression passes from the drive's to
 * the bit's in proportion to it. */
void dmc_beam_margins(const dmc_input *input, double at_drive, double at_bit, double *scalars)
{
    const double weight = dmc_string_weight(input), euler = euler_load(input),
                 length = input->string.length;
    const bool as_released = input->model.compatibility == DMC_AS_RELEASE_1;
    worst w = worst_create();
    double passed = 0, top = 0, compression = at_drive;
    for (int i = 0; i < input->part_count; top += input->parts[i++].length) {
        const double bottom = fmin(top + input->parts[i].length, length);
        dmc_stretch part = dmc_stretch_of(input, length, top, bottom);
        part.tube.snakes = as_released ? 0 : fmax(part.tube.snakes, euler);
        part.tube.coils = as_released ? 0 : fmax(part.tube.coils, M_SQRT2 * euler);
        const span s = span_of(&part);
        passed += (bottom - top) * (weight > 0 ? part.tube.weight / weight : 1 / length);
        const double at_end = at_drive + passed * (at_bit - at_drive);
        judge_buckling(&w, &s, EVERY_LANE, -fmax(compression, at_end), 0);
        compression = at_end;
    }
    for (int k = WORST_BUCKLING_MARGIN; k <= WORST_HELICAL_MARGIN; k++)
        scalars[extremes[k].scalars[0]] = w.of[k].value;
}

void dmc_scalars_from(const dmc_totals *t, const dmc_input *input, double *scalars)
{
    dmc_end_scalars(&t->ends, input, scalars);

    const double whirl = dmc_ratio(t->swept, t->offset_squared);
    /* Rocking on the low side of the hole sweeps less than a turn, and slowly. */
    const bool whirls = fabs(whirl) * t->ends.steady_time > 2 * M_PI;
    scalars[DMC_SQUARE_NORM] = t->square_norm;
    scalars[DMC_PEAK_LATERAL_ACCELERATION] = sqrt(t->acceleration_squared);
    scalars[DMC_WHIRL_RATE] = whirl;
    scalars[DMC_WHIRL_DIRECTION] = whirls ? copysign(1, whirl) : 0;
    scalars[DMC_MAX_SLOPE] = sqrt(t->slope_squared);
    scalars[DMC_MAX_BENDING_STRESS] = sqrt(t->bending_squared);
    scalars[DMC_SHOCK_RATE] = dmc_ratio(t->shocks, t->ends.steady_time);
    /* A beam alone has a constant drive, and rings along its axis far faster than it can buckle, so
     * its mean loads count. Below a rod it is judged in its curve. */
    if (!dmc_is_joined(input))
        dmc_beam_margins(input, scalars[DMC_MEAN_DRIVE_FORCE], scalars[DMC_MEAN_BIT_FORCE],
                         scalars);
}

static void blank(double *values, int64_t from, int64_t to)
{
    for (int64_t i = from; i < to; i++)
        values[i] = NAN;
}

void dmc_motion_fail(dmc_outcome *outcome, dmc_ending ending, const dmc_rom *model, int64_t from,
                     int64_t times)
{
    dmc_outcome_fail(outcome, ending, dmc_channel_count(model), from, times);
    const dmc_trace *trace = outcome->trace;
    if (trace) {
        blank(trace->position, from * model->modes, times * model->modes);
        blank(trace->velocity, from * model->modes, times * model->modes);
        blank(trace->bit_force, from, times);
        blank(trace->bit_torque, from, times);
        blank(trace->bending, 0, DMC_GROUP * model->size.points);
    }
}
