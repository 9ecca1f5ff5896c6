#include "model/list.h"

#include "models/beam/beam.h"
#include "models/beam/keys.h"
#include "well/checks.h"
#include "well/load.h"

const dmc_model *dmc_model_of(const void *input)
{
    (void)input;
    return &dmc_beam_model;
}

static void list_outputs(const void *input, dmc_outputs *outputs)
{
    dmc_model_of(input)->outputs(input, outputs);
}

const dmc_schema dmc_models_schema = {
    .sections = dmc_well_sections,
    .tables = (const dmc_key *const[]){dmc_well_keys, dmc_beam_keys, dmc_study_keys, NULL},
    .input_size = sizeof(dmc_input),
    .begin = dmc_well_begin,
    .read = dmc_well_read,
    .settle = dmc_well_settle,
    .outputs = list_outputs,
    .complete = dmc_input_complete,
    .begin_map = dmc_well_begin_map,
};
