#include "models/beam/beam.h"

#include "base/checksum.h"
#include "models/beam/describe.h"
#include "models/beam/fields.h"
#include "models/beam/modal/equilibrium.h"
#include "models/beam/rom/scalars.h"
#include "models/beam/sliding.h"
#include "models/beam/warnings.h"
#include "models/common/steps.h"
#include "parallel/collective.h"

enum { STEP, MODES, ELEMENTS };

static dmc_status build(const dmc_job *job, const dmc_setup *setup, dmc_beam **beam,
                        dmc_error *error)
{
    dmc_wait wait = {job, MPI_Wtime()};
    return dmc_beam_create(job->comm, setup, &(dmc_poll){dmc_keep_waiting, &wait}, beam, error);
}

static void refine(int kind, const dmc_beam *base, dmc_input *input)
{
    /* Only one thing may change, so an automatic basis stays as it was chosen. */
    if (input->model.flexural_cutoff == 0)
        input->model.flexural_modes = base->choice.flexural_modes;
    if (kind == STEP) {
        input->time.impact_steps = base->stepping.impact_steps;
        input->time.step = base->stepping.step / 2;
        if (input->time.integrator == DMC_EXPLICIT)
            input->time.smooth_step = input->time.step * base->stepping.smooth_stride;
    } else if (kind == MODES) {
        input->model.axial_modes = 2 * base->model.size.modes[DMC_AXIAL];
        input->model.torsional_modes = 2 * base->model.size.modes[DMC_TORSIONAL];
        input->model.flexural_modes = 2 * base->model.size.modes[DMC_FLEXURAL_V];
        input->model.quadrature_points *= 2;
    } else if (kind == ELEMENTS) {
        input->model.elements *= 2;
        dmc_spread_wall(input, 2);
    }
}

static dmc_status create_finer(const dmc_job *job, const dmc_setup *setup, dmc_beam **beam,
                               dmc_error *error)
{
    dmc_input nominal = *(const dmc_input *)setup->nominal,
              stiffest = *(const dmc_input *)setup->stiffest;
    refine(setup->refinement, setup->base, &nominal);
    refine(setup->refinement, setup->base, &stiffest);
    const dmc_setup finer = {&nominal, &stiffest, .kernel = setup->kernel};
    dmc_status status = build(job, &finer, beam, error);
    if (status == DMC_BAD_INPUT && setup->refinement != STEP) {
        /* The steps that the case sets may be too long for the finer model. */
        nominal.time.step = stiffest.time.step = 0;
        nominal.time.smooth_step = stiffest.time.smooth_step = 0;
        status = build(job, &finer, beam, error);
    }
    if (status == DMC_OK && setup->refinement == ELEMENTS) {
        (*beam)->split = true;
        dmc_report_note(job->report, "The wall's constants are per node, so they were halved with "
                                     "twice the elements, to keep the same wall.");
    }
    return status;
}

static void review_motion(const dmc_job *job, const dmc_beam *beam, const dmc_input *stiffest)
{
    const dmc_input *nominal = &beam->nominal;
    const double fastest = fmax(nominal->drive.rotation_speed, stiffest->drive.rotation_speed);
    dmc_range_check_basis(job, &beam->model, fastest);
    if (!dmc_is_joined(nominal))
        dmc_range_check_time(job, beam);
    dmc_note_step(job, nominal->time.step, beam->stepping.step);
    if (!beam->serves_all)
        dmc_report_note(job->report,
                        "A draw whose modulus or density does not suit the nominal mode shapes "
                        "gets its own, and costs about ten times as much.");
    if (nominal->model.formulation == DMC_PUBLISHED)
        dmc_report_note(job->report,
                        "formulation = published reproduces the paper's equations, which lift a "
                        "spinning tube off the wall once a turn; use objective for a real well.");
}

static dmc_status create(const dmc_job *job, const dmc_setup *setup, void **state, dmc_error *error)
{
    dmc_beam *beam = NULL;
    DMC_TRY(setup->base ? create_finer(job, setup, &beam, error) : build(job, setup, &beam, error));
    *state = beam;
    dmc_range_check_mesh(job, &beam->model);
    if (!setup->at_rest)
        review_motion(job, beam, setup->stiffest);
    if (!setup->at_rest && !setup->base && dmc_rank(job->comm) == 0)
        dmc_range_check_accuracy(job, beam);
    return DMC_OK;
}

static void info(const void *state, dmc_model_info *info)
{
    const dmc_beam *beam = state;
    const dmc_input *input = &beam->nominal;
    const dmc_rom *model = &beam->model;
    const int64_t times = dmc_output_count(input);
    const double step = beam->stepping.step;
    *info = (dmc_model_info){
        .kernel = beam->kernel->name,

        .lanes = beam->kernel->lanes,
        .fingerprint = dmc_checksum(0, model->block, model->block_bytes),
        .times = times,
        .duration = input->time.duration,
        .output_step = input->time.output_step,
        .step = step,
        .batch_bytes = (double)model->block_bytes + dmc_equilibrium_bytes(model),
        .setup_bytes = beam->choice.bytes,
        .nominal_file_bytes = dmc_fields_file_bytes(input),
        .nominal_memory_bytes =
            2.0 * (double)times * model->modes * sizeof(double) + dmc_fields_memory_bytes(input),
        .resolution = {{"step", "s", step},
                       {"smooth_step", "s", step * beam->stepping.smooth_stride},
                       {"modes", "", model->modes},
                       {"elements", "", model->size.nodes - 1}},
        .mode_count = model->modes,
        .frequencies = beam->frequencies,
        .families = beam->families,
    };
}

static dmc_status run(const void *state, int count, void *drawn, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *error)
{
    const dmc_beam *beam = state;
    dmc_input *inputs = drawn;
    for (int i = 0; beam->split && i < count; i++)
        dmc_spread_wall(&inputs[i], 2);
    return dmc_beam_run(beam, count, inputs, outcomes, poll, error);
}

/* Steady sliding. */
static dmc_status foretell(const void *state, dmc_outcome *outcome, dmc_error *error)
{
    (void)error;
    const dmc_input *input = &((const dmc_beam *)state)->nominal;
    const double at_bit = input->drive.control == DMC_BY_SPEED ? dmc_sliding_bit(input).force
                                                               : dmc_steady_bit_load(input);
    dmc_beam_margins(input, at_bit + dmc_drive_force(input) - dmc_steady_bit_load(input), at_bit,
                     outcome->scalars);
    return DMC_OK;
}

static void warn(const void *state, const dmc_motions *motions, const dmc_job *job)
{
    (void)state;
    if (motions)
        dmc_range_check_motions(job, motions);
}

static void list_outputs(const void *input, dmc_outputs *outputs)
{
    (void)input;
    dmc_outputs_with(DMC_MOTION | DMC_LATERAL, outputs);
}

const dmc_model dmc_beam_model = {
    .name = "beam",
    .revision = 1,
    .refinements = {[STEP] = {"step", "half the step"},
                    [MODES] = {"modes", "twice the modes"},
                    [ELEMENTS] = {"elements", "twice the elements"}},
    .outputs = list_outputs,
    .create = create,
    .destroy = dmc_beam_free,
    .info = info,
    .run = run,
    .run_nominal = dmc_beam_run_nominal,
    .foretell = foretell,
    .describe = dmc_beam_describe,
    .warn = warn,
};
