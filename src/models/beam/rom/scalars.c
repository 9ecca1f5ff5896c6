#include "models/beam/rom/scalars.h"

#include <math.h>

/* The least, along the string, of a buckling load less the mean
 * compression. Weight and drag are both spread as the weight is, so the compression passes from the
 * drive's to the bit's in proportion to it. */
static double buckling_margin(const dmc_input *input, double at_drive, double at_bit,
                              double (*load)(const dmc_input *, const dmc_part *))
{
    const double weight = dmc_string_weight(input);
    double margin = INFINITY, passed = 0, compression = at_drive;
    for (const dmc_part *part = input->parts; part < input->parts + input->part_count; part++) {
        passed += weight > 0 ? dmc_part_weight(input, part) * part->length / weight
                             : part->length / input->string.length;
        const double at_end = at_drive + passed * (at_bit - at_drive);
        margin = fmin(margin, load(input, part) - fmax(compression, at_end));
        compression = at_end;
    }
    return margin;
}

void dmc_scalars_from(const dmc_totals *t, const dmc_input *input, double *scalars)
{
    dmc_end_scalars(&t->ends, input, scalars);
    const double drive_force = scalars[DMC_MEAN_DRIVE_FORCE],
                 bit_force = scalars[DMC_MEAN_BIT_FORCE];
    const double whirl = dmc_ratio(t->swept, t->offset_squared);
    /* Rocking on the low side of the hole sweeps less than a turn, and slowly. */
    const bool whirls = fabs(whirl) * t->ends.steady_time > 2 * M_PI;
    scalars[DMC_SQUARE_NORM] = t->square_norm;
    scalars[DMC_PEAK_LATERAL_ACCELERATION] = sqrt(t->acceleration_squared);
    scalars[DMC_WHIRL_RATE] = whirl;
    scalars[DMC_WHIRL_DIRECTION] = whirls ? copysign(1, whirl) : 0;
    scalars[DMC_BUCKLING_MARGIN] =
        buckling_margin(input, drive_force, bit_force, dmc_part_buckling_load);
    scalars[DMC_HELICAL_MARGIN] =
        buckling_margin(input, drive_force, bit_force, dmc_part_helical_load);
    scalars[DMC_MAX_SLOPE] = sqrt(t->slope_squared);
    scalars[DMC_MAX_BENDING_STRESS] = sqrt(t->bending_squared);
    scalars[DMC_SHOCK_RATE] = dmc_ratio(t->shocks, t->ends.steady_time);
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
