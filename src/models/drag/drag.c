#include "models/drag/drag.h"

#include "case/measured.h"
#include "models/common/concerns.h"
#include "models/common/profile.h"
#include "parallel/collective.h"

#include <stdlib.h>
#include <string.h>

enum { PULL, RUN, ROTATE, OPERATIONS, CHANNELS = 2 * OPERATIONS };

static const char *const names[OPERATIONS][2] = {
    {"pull", "when pulling"}, {"run", "when running in"}, {"rotate", "when rotating"}};

static void list_outputs(const void *input, dmc_outputs *outputs)
{
    (void)input;
    *outputs = (dmc_outputs){.channel_count = CHANNELS,
                             .channels = {
                                 {"pull_hook_load", "hook load when pulling", DMC_AS_FORCE},
                                 {"pull_torque", "surface torque when pulling", DMC_AS_TORQUE},
                                 {"run_hook_load", "hook load when running in", DMC_AS_FORCE},
                                 {"run_torque", "surface torque when running in", DMC_AS_TORQUE},
                                 {"rotate_hook_load", "hook load when rotating", DMC_AS_FORCE},
                                 {"rotate_torque", "surface torque when rotating", DMC_AS_TORQUE},
                             }};
    /* The scalars are their last entries, with the bit at its own depth. */
    for (; outputs->scalar_count < CHANNELS; outputs->scalar_count++)
        outputs->scalars[outputs->scalar_count] = outputs->channels[outputs->scalar_count];
    /* And those of a steady point of a record, which is asked for alone. */
    outputs->scalars[outputs->scalar_count++] =
        (dmc_output){"hook_load", "hook load", DMC_AS_FORCE};
    outputs->scalars[outputs->scalar_count++] =
        (dmc_output){"drive_torque", "drive torque", DMC_AS_TORQUE};
    outputs->scalars[outputs->scalar_count++] =
        (dmc_output){"rop", "rate of penetration", DMC_AS_SPEED};
}

static dmc_status create(const dmc_job *job, const dmc_setup *setup, void **state, dmc_error *error)
{
    dmc_input *nominal = *state = malloc(sizeof *nominal);
    if (dmc_any(job->comm, !nominal) || !nominal)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the model");
    *nominal = *(const dmc_input *)setup->nominal;
    if (nominal->drive.pipe_length > 0)
        dmc_job_warn(job, "these loads leave out the pipe of drive.pipe_length. For those at the "
                          "rig, describe the whole string as parts, and give well.survey");
    return DMC_OK;
}

static void info(const void *state, dmc_model_info *info)
{
    *info = (dmc_model_info){.kernel = "scalar",
                             .lanes = DMC_MAX_LANES,
                             .times = ((const dmc_input *)state)->drag.points};
}

static double depth_at(const dmc_input *input, int point)
{
    return dmc_bit_depth(input) * ((double)(point + 1) / input->drag.points);
}

static void operate(dmc_loads *loads, int operation)
{
    const dmc_input *input = loads->input;
    const double speeds[] = {-input->drag.speed, input->drag.speed, 0};
    dmc_loads_solve(loads,
                    (dmc_operation){speeds[operation],
                                    .spin = operation == ROTATE ? input->drive.rotation_speed : 0});
}

/* A draw of another length trips through the same depths as the case, and ends at its own. */
static dmc_status trip(const dmc_input *nominal, const dmc_input *input, dmc_outcome *outcome,
                       dmc_error *error)
{
    const int points = input->drag.points;
    outcome->ending = DMC_FINISHED;
    for (int point = outcome->channels ? 0 : points - 1; point < points; point++) {
        dmc_arena arena = {0};
        dmc_loads loads;
        const dmc_status status = dmc_loads_along(
            input, depth_at(point < points - 1 ? nominal : input, point), &arena, &loads, error);
        for (int operation = 0; status == DMC_OK && operation < OPERATIONS; operation++) {
            operate(&loads, operation);
            outcome->scalars[2 * operation] = loads.tension[0] + input->drive.block_weight;
            outcome->scalars[2 * operation + 1] = loads.torque[0];
        }
        for (int c = 0; outcome->channels && c < CHANNELS; c++)
            outcome->channels[c * points + point] = outcome->scalars[c];
        dmc_arena_free(&arena);
        DMC_TRY(status);
    }
    return DMC_OK;
}

static dmc_status solve_point(const dmc_input *input, dmc_outcome *outcome, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_loads loads;
    const dmc_status status = dmc_loads_along(input, dmc_bit_depth(input), &arena, &loads, error);
    if (status == DMC_OK) {
        double *point = outcome->scalars + CHANNELS;
        if (input->drag.point == DMC_DRILL)
            point[2] =
                dmc_loads_drill(&loads, input->drive.axial_speed, input->drive.rotation_speed)
                    .operation.speed;
        else
            operate(&loads, (int)input->drag.point - DMC_PULL);
        point[0] = loads.tension[0] + input->drive.block_weight;
        point[1] = loads.torque[0];
        outcome->ending = DMC_FINISHED;
    }
    dmc_arena_free(&arena);
    return status;
}

static dmc_status run(const void *state, int count, void *inputs, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *error)
{
    for (int i = 0; i < count; i++) {
        DMC_TRY(dmc_poll_at(poll, (double)i / count, error));
        const dmc_input *input = (const dmc_input *)inputs + i;
        DMC_TRY(input->drag.point ? solve_point(input, &outcomes[i], error)
                                  : trip(state, input, &outcomes[i], error));
    }
    return DMC_OK;
}

/* Where the bit was at a measured point of that operation and scalar; NaN for any other feature. */
static double measured_depth(const dmc_input *input, const dmc_feature *point, int operation,
                             const char *scalar)
{
    if (point->kind != DMC_STEADY_POINT || point->settings[0].value != DMC_PULL + operation ||
        strcmp(point->scalar, scalar) != 0)
        return NAN;
    for (int i = 1; i < point->setting_count; i++)
        if (point->settings[i].offset == offsetof(dmc_input, well.bit_depth))
            return point->settings[i].value;
    return dmc_bit_depth(input);
}

/* The steady points of calibrate.record, for a figure to set beside the curves. */
static void write_measured(const dmc_input *input, dmc_store *store, dmc_arena *arena)
{
    static const dmc_output labels[] = {{"hook_load", "measured hook load", DMC_AS_FORCE},
                                        {"drive_torque", "measured torque", DMC_AS_TORQUE}};
    const dmc_measured *record = input->calibrate.record.table;
    double *depths = record ? DMC_NEW(arena, double, 2 * record->feature_count) : NULL;
    for (int c = 0; depths && c < CHANNELS; c++) {
        double *values = depths + record->feature_count;
        dmc_output label = labels[c % 2];
        int count = 0;
        for (int i = 0; i < record->feature_count; i++) {
            depths[count] = measured_depth(input, &record->features[i], c / 2, label.name);
            values[count] = record->features[i].value;
            count += !isnan(depths[count]);
        }
        if (count == 0)
            continue;
        dmc_store_group(store, "/points/%s/%s", names[c / 2][0], c % 2 ? "torque" : "hook_load");
        dmc_store_axis(store, &(dmc_output){"depth", "depth of the bit", DMC_AS_DEPTH}, count,
                       depths);
        label.name = "measured";
        dmc_store_array(store, &label, "depth", values);
    }
}

static dmc_status run_in_to(const dmc_input *input, double depth, dmc_arena *arena,
                            dmc_loads *loads, dmc_extremes *extremes, dmc_error *error)
{
    DMC_TRY(dmc_loads_along(input, depth, arena, loads, error));
    operate(loads, RUN);
    return dmc_profile_write(loads, NULL, NULL, extremes, error);
}

/* The string may buckle worse on its way down than with the bit at the bottom. */
static dmc_status review_the_way_down(const dmc_input *input, const dmc_job *job, dmc_arena *arena,
                                      dmc_error *error)
{
    dmc_loads loads;
    dmc_extremes extremes;
    double least = 0, depth = dmc_bit_depth(input);
    for (int point = input->drag.points - 1; point >= 0; point--) {
        dmc_arena scratch = {0};
        const dmc_status status =
            run_in_to(input, depth_at(input, point), &scratch, &loads, &extremes, error);
        dmc_arena_free(&scratch);
        DMC_TRY(status);
        if (extremes.buckling_margin.value < least) {
            least = extremes.buckling_margin.value;
            depth = depth_at(input, point);
        }
    }
    if (depth == dmc_bit_depth(input))
        return DMC_OK;
    DMC_TRY(run_in_to(input, depth, arena, &loads, &extremes, error));
    const char *when = dmc_text_format(arena, "when running in with the bit at %.0f m", depth);
    dmc_judge_loads(job, when, &loads, &extremes);
    dmc_profile_row(job, NULL, NULL, when, &loads, &extremes);
    return DMC_OK;
}

static dmc_status describe_loads(const dmc_input *input, const dmc_job *job, dmc_store *store,
                                 dmc_arena *arena, dmc_error *error)
{
    double *depths = DMC_NEW(arena, double, input->drag.points);
    dmc_loads loads;
    DMC_TRY(dmc_loads_along(input, dmc_bit_depth(input), arena, &loads, error));
    for (int point = 0; point < input->drag.points; point++)
        depths[point] = depth_at(input, point);
    dmc_store_group(store, "/drag");
    dmc_store_axis(store, &(dmc_output){"depth", "depth of the bit", DMC_AS_DEPTH},
                   input->drag.points, depths);
    write_measured(input, store, arena);
    dmc_store_group(store, "/string");
    DMC_TRY(dmc_profile_write_axis(&loads, store, error));
    dmc_table *table = dmc_profile_table(
        job->report, "loads",
        dmc_text_format(arena, "Off bottom at %.6g m: tripping at %.3g m/s, rotating at %.4g rpm",
                        dmc_bit_depth(input), input->drag.speed,
                        input->drive.rotation_speed * 30 / M_PI));
    for (int operation = 0; operation < OPERATIONS; operation++) {
        dmc_extremes extremes;
        operate(&loads, operation);
        dmc_store_group(store, "/string/%s", names[operation][0]);
        DMC_TRY(dmc_profile_write(&loads, "/string/depth", store, &extremes, error));
        dmc_profile_row(job, table, names[operation][0], names[operation][1], &loads, &extremes);
        if (operation == RUN && loads.tension[0] < 0)
            dmc_job_warn(job,
                         "the string does not run in under its own weight: it must be pushed with "
                         "%.4g kN, or rotated",
                         -1e-3 * loads.tension[0]);
    }
    return review_the_way_down(input, job, arena, error);
}

static dmc_status describe(const void *state, dmc_topic topic, const dmc_nominal *nominal,
                           const dmc_job *job, dmc_store *store, dmc_error *error)
{
    (void)nominal;
    if (topic == DMC_ABOUT_FILE)
        return dmc_path_write(state, store, error);
    dmc_arena arena = {0};
    const dmc_status status = describe_loads(state, job, store, &arena, error);
    dmc_arena_free(&arena);
    return status;
}

const dmc_model dmc_drag_model = {
    .name = "drag",
    .revision = 1,
    .outputs = list_outputs,
    .create = create,
    .destroy = free,
    .info = info,
    .run = run,
    .describe = describe,
};
