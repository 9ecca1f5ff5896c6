#include "engine/list.h"

#include "models/beam/beam.h"
#include "models/beam/keys.h"
#include "models/common/concerns.h"
#include "models/drag/drag.h"
#include "models/joined/joined.h"
#include "models/rod/rod.h"
#include "well/derived.h"
#include "well/keys.h"
#include "well/load.h"
#include "well/rig_record.h"
#include "well/rock.h"
#include "well/rules.h"
#include "well/track_record.h"
#include "well/wall.h"

const dmc_model *dmc_model_of(const void *input)
{
    return dmc_is_joined(input) ? &dmc_joined_model
           : dmc_has_rod(input) ? &dmc_rod_model
                                : &dmc_beam_model;
}

const dmc_model *dmc_model_of_drag(void)
{
    return &dmc_drag_model;
}

static void list_outputs(const void *input, dmc_outputs *outputs)
{
    dmc_model_of(input)->outputs(input, outputs);
}

static dmc_status read_tables(dmc_loader *loader)
{
    DMC_TRY(dmc_well_read(loader));
    DMC_TRY(dmc_read_formations(loader));
    if (dmc_has_beam(loader->result->input))
        DMC_TRY(dmc_beam_choose_defaults(loader));
    list_outputs(loader->result->input, &loader->result->outputs); /* a record names channels */
    DMC_TRY(dmc_load_record(loader));
    return dmc_load_log(loader);
}

static dmc_status settle(dmc_loader *loader)
{
    DMC_TRY(dmc_well_settle(loader));
    dmc_review_rock(loader);
    if (dmc_is_joined(loader->result->input))
        DMC_TRY(dmc_joined_settle(loader));
    DMC_TRY(dmc_has_rod(loader->result->input) ? dmc_rod_settle(loader) : dmc_beam_settle(loader));
    return dmc_well_check_times(loader);
}

static dmc_status complete(void *draw, dmc_arena *arena, dmc_error *error)
{
    dmc_input *input = draw;
    DMC_TRY(dmc_input_complete(input, arena, error));
    if (input->operation > DMC_OWN_OPERATION ||
        !dmc_has_beam(input)) /* steady loads know no beam */
        return DMC_OK;
    return dmc_is_joined(input) ? dmc_joined_complete(input, error)
                                : dmc_beam_complete(input, error);
}

static double bit_depth(const void *input)
{
    return dmc_bit_depth(input);
}

static const char *formation_name(const void *input, double depth)
{
    const dmc_formation *formation = dmc_formation_at(input, depth);
    return formation ? formation->name : "";
}

const dmc_schema dmc_models_schema = {
    .sections = dmc_well_sections,
    .tables = (const dmc_key *const[]){dmc_well_keys, dmc_rod_keys, dmc_beam_keys,
                                       dmc_keys_of_track, dmc_study_keys, NULL},
    .input_size = sizeof(dmc_input),
    .begin = dmc_well_begin,
    .read = read_tables,
    .settle = settle,
    .outputs = list_outputs,
    .complete = complete,
    .begin_operation = dmc_well_begin_operation,
    .drawn_offset = offsetof(dmc_input, drawn),
    .depth = bit_depth,
    .extent = dmc_wall_extent,
    .is_well = dmc_case_has_rod,
    .formation = formation_name,
    .owner = dmc_key_owner,
    .brief = dmc_well_brief,
};
