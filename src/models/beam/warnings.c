#include "models/beam/warnings.h"

#include "models/common/warnings.h"

#include <math.h>
#include <stdio.h>

/* With six linear elements to its wavelength a rod mode's frequency is 4.6 % too high. */
enum { ELEMENTS_PER_WAVELENGTH = 6 };
static const double steepest_slope = 0.1; /* rad */

void dmc_range_check_mesh(const dmc_job *job, const dmc_rom *model)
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

void dmc_range_check_basis(const dmc_job *job, const dmc_rom *model, double rotation_speed)
{
    const int last = model->first[DMC_FLEXURAL_V] + model->size.modes[DMC_FLEXURAL_V] - 1;
    const double highest = dmc_rom_frequency(model, last), turning = rotation_speed / (2 * M_PI);
    if (highest >= 2 * turning)
        return;
    const dmc_input *input = job->source->input;
    char remedy[64] = "Raise model.flexural_modes";
    if (input->model.flexural_cutoff > 0 && input->model.flexural_modes == 0)
        snprintf(remedy, sizeof remedy, "Raise model.flexural_cutoff to about %.3g Hz",
                 fmax(3 * turning, 1.5 * input->model.flexural_cutoff));
    dmc_job_warn(job,
                 "the basis is too small for %.4g rpm: its highest flexural mode, at %.3g Hz, is "
                 "below twice the rotation frequency of %.3g Hz, so it lacks modes that the "
                 "rotation excites. %s.",
                 60 * turning, highest, turning, remedy);
}

void dmc_range_check_time(const dmc_job *job, const dmc_beam *beam)
{
    const dmc_input *input = &beam->nominal;
    double slowest = INFINITY;
    if (input->drive.rotation_speed > 0)
        slowest = dmc_rom_held_frequency(&beam->model, DMC_TORSIONAL,
                                         input->drive.torsional_stiffness, 0);
    if (input->drive.control == DMC_BY_SPEED && input->drive.axial_speed > 0)
        slowest = fmin(slowest, dmc_rom_held_frequency(&beam->model, DMC_AXIAL,
                                                       input->drive.axial_stiffness, 0));
    if (slowest > 0)
        dmc_warn_of_short_time(job, input, 1 / slowest);
}

static const char *remedy_for_sag(const dmc_input *input)
{
    if (input->model.flexural_modes > 0 || input->model.flexural_cutoff > 0)
        return input->model.fitted_mesh
                   ? "Raise model.flexural_modes or model.flexural_cutoff, or leave both out"
                   : "Raise model.flexural_modes or model.flexural_cutoff and model.elements, or "
                     "leave them out";
    if (!input->model.fitted_mesh)
        return "Raise model.elements, or leave it out";
    return input->model.static_correction
               ? "Raise model.flexural_modes, or shorten model.beam_length"
               : "Set model.static_correction = yes";
}

static void add_miss(dmc_text *list, const char *what, double error, double tolerance)
{
    if (error > tolerance)
        dmc_text_list(list, dmc_text_format(list->arena, "%s by %.3g %%", what, 100 * error));
}

void dmc_range_check_accuracy(const dmc_job *job, const dmc_beam *beam)
{
    const dmc_input *input = &beam->nominal;
    const double tolerance = input->model.tolerance;
    dmc_arena arena = {0};
    dmc_text misses = {.arena = &arena};
    if (beam->rest.q)
        add_miss(&misses, "the static stress", beam->rest.stress_error, tolerance);
    add_miss(&misses, "the sag", fmax(beam->choice.shape_error, beam->rest.sag_error), tolerance);
    if (beam->rest.q && isnan(beam->rest.stress_error) && input->well.survey.table)
        dmc_job_warn(job, "the finite elements found no sag to choose the basis by, so its error "
                          "is not known. Check it with `converge --model`.");
    /* That basis is part of what `published` reproduces. */
    if (misses.size && input->model.formulation == DMC_PUBLISHED)
        dmc_report_note(job->report, "This basis misses %s; objective chooses one that does not.",
                        misses.data);
    else if (misses.size)
        dmc_job_warn(job, "the basis falls short of model.tolerance, %.3g %%: it misses %s. %s.",
                     100 * tolerance, misses.data, remedy_for_sag(input));
    if (beam->choice.frequency_error > tolerance)
        dmc_job_warn(
            job,
            "the basis falls short of model.tolerance, %.3g %%: it misses the first axial or "
            "torsional frequency by %.3g %%. Raise model.rod_cutoff, or model.axial_modes and "
            "model.torsional_modes, or leave them and model.elements out.",
            100 * tolerance, 100 * beam->choice.frequency_error);
    dmc_arena_free(&arena);
}

void dmc_range_check_motions(const dmc_job *job, const dmc_motions *motions)
{
    dmc_warn_of_long_sticks(job, motions);
    const double *slopes = dmc_values_of(job, motions, "max_slope");
    double steepest = 0;
    for (int64_t i = motions->first; i < motions->count; i += motions->stride)
        steepest = fmax(steepest, slopes[i]);
    if (steepest > steepest_slope)
        dmc_job_warn(
            job,
            "large slopes in the %s: the string's angle to the hole reaches %.3g rad, and the "
            "model takes it as small, under %g rad. Check the hole's diameter, the "
            "string's stiffness and the load.",
            motions->name ? motions->name : "nominal motion", steepest, steepest_slope);
}
