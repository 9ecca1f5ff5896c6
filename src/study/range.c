#include "study/range.h"

#include "case/case.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* With six linear elements to its wavelength a rod mode's frequency is 4.6 % too high. */
enum { ELEMENTS_PER_WAVELENGTH = 6 };
static const double steepest_slope = 0.1; /* rad */

void dmc_range_check_mesh(const dmc_job *job, const dmc_model *model)
{
    /* A rod family starts with its rigid mode, which has no half-wave. */
    const int *modes = model->size.modes;
    const double half_waves =
        fmax(fmax(modes[DMC_AXIAL], modes[DMC_TORSIONAL]) - 1, modes[DMC_FLEXURAL_V]);
    const int elements = model->size.nodes - 1;
    const double needed = ceil(ELEMENTS_PER_WAVELENGTH * half_waves / 2);
    if (elements < needed)
        dmc_job_warn(job,
                     "the mesh is too coarse for the modes: the shortest has %.1f elements to its "
                     "wavelength, and with fewer than %d its frequency and its contact with the "
                     "wall are inaccurate. Set model.elements to %.0f or more.",
                     2 * elements / half_waves, ELEMENTS_PER_WAVELENGTH, needed);
}

void dmc_range_check_basis(const dmc_job *job, const dmc_model *model, double rotation_speed)
{
    const int last = model->first[DMC_FLEXURAL_V] + model->size.modes[DMC_FLEXURAL_V] - 1;
    const double highest = dmc_model_frequency(model, last), turning = rotation_speed / (2 * M_PI);
    if (highest >= 2 * turning)
        return;
    char remedy[64] = "Raise model.flexural_modes";
    if (job->source->input.model.flexural_modes == 0)
        snprintf(remedy, sizeof remedy, "Raise model.flexural_cutoff to about %.3g Hz",
                 fmax(3 * turning, 1.5 * job->source->input.model.flexural_cutoff));
    dmc_job_warn(job,
                 "the basis is too small for %.4g rpm: its highest flexural mode, at %.3g Hz, is "
                 "below twice the rotation frequency of %.3g Hz, so it lacks modes that the "
                 "rotation excites. %s.",
                 60 * turning, highest, turning, remedy);
}

static void warn_of_buckling(const dmc_job *job, const char *where, double margin)
{
    dmc_job_warn(job,
                 "sinusoidal buckling %s: the compression exceeds the Dawson-Paslay load by up to "
                 "%.3g kN, so the string snakes along the wall, in waves that the basis may be too "
                 "small to hold. Lower the weight on bit, or stiffen the string.",
                 where, -1e-3 * margin);
}

static void warn_of_helix(const dmc_job *job, const char *where, double margin)
{
    dmc_job_warn(job,
                 "helical buckling %s: the compression exceeds the helical load by up to %.3g kN. "
                 "A string that coils against the wall is outside this model's range: its drag and "
                 "stress are not to be trusted. Lower the weight on bit, or stiffen the string.",
                 where, -1e-3 * margin);
}

static double steady_bit_force(const dmc_input *input)
{
    if (input->drive.control != DMC_BY_SPEED)
        return dmc_steady_bit_load(input);
    return -input->bit.force_limit * expm1(-input->bit.force_rate * input->drive.axial_speed);
}

void dmc_range_check_load(const dmc_job *job, const dmc_input *input)
{
    const double friction = dmc_steady_friction(input), inclination = input->well.inclination;
    double compression = steady_bit_force(input);
    double buckling_margin = INFINITY, helical_margin = INFINITY;
    for (int i = input->part_count - 1; i >= 0; i--) {
        const dmc_part *part = &input->parts[i];
        const double weight = dmc_part_weight(input, part) * part->length;
        const double below = compression;
        compression += friction * fabs(weight * sin(inclination)) - weight * cos(inclination);
        const double largest = fmax(below, compression);
        buckling_margin = fmin(buckling_margin, dmc_part_buckling_load(input, part) - largest);
        helical_margin = fmin(helical_margin, dmc_part_helical_load(input, part) - largest);
    }
    if (buckling_margin < 0)
        warn_of_buckling(job, "in steady sliding", buckling_margin);
    if (helical_margin < 0)
        warn_of_helix(job, "in steady sliding", helical_margin);
}

void dmc_range_add(dmc_range *range, const double *scalars)
{
    range->motions++;
    range->buckled += scalars[DMC_BUCKLING_MARGIN] < 0;
    range->helical += scalars[DMC_HELICAL_MARGIN] < 0;
    range->steep += scalars[DMC_MAX_SLOPE] > steepest_slope;
    range->buckling_margin = fmin(range->buckling_margin, scalars[DMC_BUCKLING_MARGIN]);
    range->helical_margin = fmin(range->helical_margin, scalars[DMC_HELICAL_MARGIN]);
    range->max_slope = fmax(range->max_slope, scalars[DMC_MAX_SLOPE]);
}

typedef struct phrase {
    char text[128];
} phrase;

static phrase among(const dmc_range *range, int64_t count, const char *motions)
{
    phrase where = {"in the nominal motion"};
    if (motions)
        snprintf(where.text, sizeof where.text, "in %" PRId64 " of %" PRId64 " %s", count,
                 range->motions, motions);
    return where;
}

void dmc_range_check_motions(const dmc_job *job, const dmc_range *range, const char *motions)
{
    if (range->buckled)
        warn_of_buckling(job, among(range, range->buckled, motions).text, range->buckling_margin);
    if (range->helical)
        warn_of_helix(job, among(range, range->helical, motions).text, range->helical_margin);
    if (range->steep)
        dmc_job_warn(job,
                     "large slopes %s: the string's angle to the hole reaches %.3g rad, and the "
                     "model takes it as small, under %g rad. Check the hole's diameter, the "
                     "string's stiffness and the load.",
                     among(range, range->steep, motions).text, range->max_slope, steepest_slope);
}
