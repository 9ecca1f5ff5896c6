/* The defaults that follow from the formulation and from the string. */
#include "models/beam/keys.h"

#include "case/loader.h"
#include "models/beam/fem/mesh.h"
#include "models/beam/in_well.h"
#include "well/keys.h"
#include "well/rules.h"

#include <stdlib.h>

static void choose_as_the_paper(dmc_input *input)
{
    if (input->model.elements == 0)
        input->model.elements = 500;
    if (input->model.flexural_cutoff == 0)
        input->model.flexural_cutoff = 5;
    if (input->model.rod_cutoff == 0)
        input->model.rod_cutoff = DMC_USUAL_ROD_CUTOFF;
}

/* The paper's wall has its constants every 0.2 m. Other nodes get as much for each metre. In a
 * whole well it is softer, about as rock is, which allows a far longer
 * step. */
static void choose_wall(dmc_loader *loader, double spacing)
{
    dmc_input *input = loader->result->input;
    double *const constants[] = {&input->wall.linear_stiffness, &input->wall.cubic_stiffness,
                                 &input->wall.damping};
    static const double papers[] = {1e10, 1e16, 1e6}, wells[] = {4e7, 1e12, 1e12};
    const double *usual = dmc_is_joined(input) ? wells : papers;
    for (int i = 0; i < DMC_COUNT(constants); i++)
        if (*constants[i] < 0) /* to four digits, as it is recorded */
            *constants[i] = strtod(
                dmc_text_format(&loader->scratch, "%.3e", usual[i] * fmin(spacing / 0.2, 1e4)),
                NULL);
}

/* Unless the mesh has no room for the two axial shapes. */
static void choose_correction(dmc_loader *loader)
{
    dmc_input *input = loader->result->input;
    const dmc_entry *entry = dmc_entry_find(loader->result, "model.static_correction");
    if (entry &&
        !dmc_is_word(dmc_key_in(dmc_beam_keys, entry->name), dmc_entry_plain(loader, entry)))
        return;
    const double axial =
        input->model.axial_modes > 0 ? input->model.axial_modes : 2 * dmc_rod_cutoff(input) + 1;
    input->model.static_correction =
        input->model.formulation == DMC_OBJECTIVE && input->model.elements > axial;
}

dmc_status dmc_beam_choose_defaults(dmc_loader *loader)
{
    dmc_input *input = loader->result->input;
    const bool published = input->model.formulation == DMC_PUBLISHED;
    if (input->string.torsion_factor < 0)
        input->string.torsion_factor = published ? 0 : 1;
    if (input->string.imperfection < 0)
        input->string.imperfection = published ? 0 : 1e-4;
    if (input->wall.friction_model == DMC_FRICTION_AUTO)
        input->wall.friction_model = published ? DMC_FRICTION_SEPARATE : DMC_FRICTION_VECTOR;
    if (input->wall.slip_speed < 0)
        input->wall.slip_speed = dmc_is_joined(input) ? 3e-3 : 1e-4;
    if (published)
        choose_as_the_paper(input);

    dmc_input whole = *input, beam;
    dmc_error later; /* the string is refused once the whole case has been read */
    bool exists = dmc_input_complete(&whole, &loader->scratch, &later) == DMC_OK;
    beam = whole;
    if (dmc_is_joined(input))
        DMC_TRY(dmc_beam_in_well(&whole, &beam, &loader->scratch, loader->error));
    else
        exists = exists && dmc_beam_fix_parts(&beam, &loader->scratch, &later) == DMC_OK;
    if (input->model.elements == 0) {
        input->model.fitted_mesh = true;
        input->model.elements = exists ? dmc_mesh_fit(&beam) : DMC_MAX_PARTS;
    }
    choose_wall(loader, beam.string.length / input->model.elements);
    choose_correction(loader);
    return DMC_OK;
}
