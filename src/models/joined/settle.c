/* What must hold between the keys of a rod that ends in a beam. */
#include "models/joined/joined.h"

#include "models/beam/in_well.h"
#include "models/common/junction.h"
#include "well/measures.h"
#include "well/path.h"

static const double shortest_rod = 10; /* m */

double dmc_longest_beam(const dmc_input *input)
{
    const double bit = dmc_bit_depth(input), slack = 1e-3;
    const dmc_hole own = dmc_hole_at(input, bit - slack);
    double top = shortest_rod;
    for (const dmc_hole *hole = input->holes; hole < input->holes + input->hole_count; hole++) {
        const dmc_hole other = dmc_hole_at(input, hole->bottom);
        if (hole->bottom < bit - slack &&
            (other.diameter != own.diameter || other.friction != own.friction))
            top = fmax(top, hole->bottom);
    }
    return bit - top;
}

dmc_status dmc_joined_complete(const dmc_input *input, dmc_error *error)
{
    const double longest = dmc_longest_beam(input), length = input->model.beam_length.length;
    if (length <= longest + 1e-6)
        return DMC_OK;
    if (length > dmc_bit_depth(input) - shortest_rod)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "model.beam_length (%s) must leave %s of rod above it, and the bit "
                        "is at %s; shorten it, or in a straight hole set it to all",
                        dmc_amount(length, &dmc_length).text,
                        dmc_amount(shortest_rod, &dmc_length).text,
                        dmc_amount(dmc_bit_depth(input), &dmc_length).text);
    return dmc_fail(error, DMC_BAD_INPUT,
                    "model.beam_length (%s) reaches above the end of a [hole.NAME], %s "
                    "above the bit, but the beam needs one diameter and one friction; shorten it",
                    dmc_amount(length, &dmc_length).text, dmc_amount(longest, &dmc_length).text);
}

static dmc_status check_choices(dmc_loader *loader)
{
    const dmc_input *input = loader->result->input;
    const struct {
        bool wrong;
        const char *key, *right;
    } choices[] = {
        {input->model.formulation == DMC_PUBLISHED, "model.formulation", "objective"},
        {input->model.compatibility != DMC_TODAY, "model.compatibility", "none"},
        {input->wall.friction_model != DMC_FRICTION_VECTOR, "wall.friction_model", "vector"},
        {input->time.integrator == DMC_IMPLICIT, "time.integrator", "explicit"},
        {input->time.impact_steps > 1, "time.impact_steps", "1, and a shorter time.step"},
    };
    for (int i = 0; i < DMC_COUNT(choices); i++)
        if (choices[i].wrong)
            return dmc_refuse(loader, dmc_entry_find(loader->result, choices[i].key),
                              "this needs model.beam_length = all; below a rod use %s",
                              choices[i].right);
    return DMC_OK;
}

/* The most that the hole turns along a span between two supports. */
static void review_curve(dmc_loader *loader, const dmc_input *beam)
{
    const double steepest = 0.1, span = fmin(10, beam->string.length); /* rad, and m */
    double most = 0, where = 0;
    for (int metre = 0; metre + span <= beam->string.length; metre++) {
        const double top = beam->junction.depth + metre;
        const double turn = dmc_path_at(beam, top + span).turning - dmc_path_at(beam, top).turning;
        where = turn > most ? top + span / 2 : where;
        most = fmax(most, turn);
    }
    if (most > steepest)
        dmc_loader_warn_of(
            loader, "well.survey",
            dmc_text_format(
                &loader->scratch,
                "the curve is too sharp for the beam: at %s the dogleg is %.3g deg in %s, and the "
                "beam takes slopes as small, under %g rad in %s. Its side forces and stresses "
                "there are rough; check the survey, or set model.beam_length = none",
                DMC_AMOUNT(where, DMC_AS_DEPTH), most / span * 30 * 180 / M_PI,
                DMC_AMOUNT(30, DMC_AS_DEPTH), steepest, DMC_AMOUNT(span, DMC_AS_DEPTH)));
}

static void review_beam(dmc_loader *loader, const dmc_input *well, const dmc_input *beam)
{
    const double length = beam->string.length, reach = dmc_clamp_reach(beam);
    /* A string that hangs nearly plumb presses on the clamp too little to matter. */
    if (3 * reach > length && isfinite(reach) &&
        sin(dmc_path_at(beam, beam->junction.depth).inclination) > 0.2)
        dmc_loader_warn_of(
            loader, "model.beam_length",
            dmc_text_format(
                &loader->scratch,
                "the beam is too short: its top is clamped, which bends the first %s of it, "
                "and only a third is left out of the results. Make it %s or more",
                DMC_AMOUNT(reach, DMC_AS_DEPTH), DMC_AMOUNT(ceil(3 * reach), DMC_AS_DEPTH)));
    if (length > 1000 && well->model.flexural_modes == 0)
        dmc_loader_warn_of(loader, "model.beam_length",
                           dmc_text_format(&loader->scratch,
                                           "a beam so long needs hundreds of modes, and is slow to "
                                           "set up and to run; %s is enough for most assemblies",
                                           DMC_AMOUNT(100, DMC_AS_DEPTH)));
    for (int i = 0; i < well->part_count - beam->part_count; i++)
        if (well->parts[i].eccentricity > 0)
            dmc_loader_warn_of(
                loader,
                dmc_text_format(&loader->scratch, "part.%s.eccentricity", well->parts[i].name),
                "is not used, since the part lies above model.beam_length");
    if (dmc_is_unbalanced(beam) && well->time.duration > 0 && well->time.duration < DMC_WHIRL_TIME)
        dmc_loader_warn_of(loader, "time.duration",
                           "an unbalanced assembly may take a minute to start whirling, so a run "
                           "this short can pass for calm; raise it, or leave it out");
    review_curve(loader, beam);
}

dmc_status dmc_joined_settle(dmc_loader *loader)
{
    const dmc_input *well = loader->result->input;
    DMC_TRY(check_choices(loader));
    if (dmc_joined_complete(well, loader->error) != DMC_OK)
        return dmc_loader_locate(loader);
    dmc_input *beam = &(dmc_input){0};
    DMC_TRY(dmc_beam_in_well(well, beam, &loader->scratch, loader->error));
    if (well->output.sensor >= 0 && beam->output.sensor < beam->junction.clamped)
        return dmc_refuse(
            loader, dmc_entry_find(loader->result, "output.sensor"),
            "this is a measured depth, and must lie on the beam below its clamped top, from %s "
            "to the bit at %s; move it, or raise model.beam_length",
            dmc_amount(beam->junction.depth + beam->junction.clamped, &dmc_length).text,
            dmc_amount(dmc_bit_depth(well), &dmc_length).text);
    review_beam(loader, well, beam);
    return DMC_OK;
}
