#include "models/drag/drag.h"

#include "case/measured.h"
#include "lanes/isa.h"
#include "models/common/outputs.h"
#include "models/common/profile.h"
#include "models/drag/trips.h"
#include "parallel/collective.h"
#include "well/keys.h"

#include <stdlib.h>
#include <string.h>

#define DECLARE(isa) extern const dmc_trip_kernel dmc_trip_kernel_##isa;
#define ADDRESS(isa) &dmc_trip_kernel_##isa,
DMC_EACH_ISA(DECLARE)

typedef struct drag {
    dmc_input nominal;
    const dmc_trip_kernel *kernel;
} drag;

static const dmc_output depth_axis = {"depth", "depth of the bit", DMC_AS_DEPTH};

static void list_outputs(const void *input, dmc_outputs *outputs)
{
    dmc_outputs_with(((const dmc_input *)input)->operation > DMC_OWN_OPERATION ? DMC_POINT
                                                                               : DMC_STEADY,
                     outputs);
}

static dmc_status create(const dmc_job *job, const dmc_setup *setup, void **state, dmc_error *error)
{
    static const dmc_trip_kernel *const kernels[] = {DMC_EACH_ISA(ADDRESS)};
    drag *self = *state = malloc(sizeof *self);
    if (dmc_any(job->comm, !self) || !self)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the model");
    int isa;
    DMC_TRY(dmc_isa_choose(job->comm, setup->kernel, &isa, error));
    *self = (drag){*(const dmc_input *)setup->nominal, kernels[isa]};
    if (self->nominal.drive.pipe_length > 0)
        dmc_job_warn(job, "these loads leave out the pipe of drive.pipe_length. For those at the "
                          "rig, describe the whole string as parts, and give well.survey");
    return DMC_OK;
}

static void info(const void *state, dmc_model_info *info)
{
    const drag *self = state;
    *info = (dmc_model_info){.kernel = self->kernel->name,
                             .lanes = DMC_MAX_LANES,
                             .times = self->nominal.drag.points,
                             .own_steps = true};
}

static bool lie_alike(const dmc_input *a, const dmc_input *b)
{
    bool alike = dmc_bit_depth(a) == dmc_bit_depth(b) && a->well.inclination == b->well.inclination;
    for (int i = 0; alike && i < a->part_count; i++)
        alike = a->parts[i].length == b->parts[i].length;
    for (int i = 0; alike && i < a->hole_count; i++)
        alike = a->holes[i].bottom == b->holes[i].bottom;
    return alike;
}

/* A record's weight on bit is the driller's, so the one that reaches the bit must be sought. */
static dmc_status drill_as_recorded(const dmc_input *input, double *scalars, dmc_arena *arena,
                                    dmc_error *error)
{
    dmc_loads loads;
    DMC_TRY(dmc_loads_along(input, dmc_bit_depth(input), arena, &loads, error));
    scalars[DMC_POINT_ROP] =
        dmc_loads_drill(&loads, input->drive.axial_speed, input->drive.rotation_speed)
            .movement.speed;
    scalars[DMC_POINT_HOOK_LOAD] = loads.tension[0] + input->drive.block_weight;
    scalars[DMC_POINT_TORQUE] = loads.torque[0];
    return DMC_OK;
}

static dmc_status run(const void *state, int count, void *drawn, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *error)
{
    const drag *self = state;
    const dmc_input *inputs = drawn;
    for (int first = 0; first < count;) {
        DMC_TRY(dmc_poll_at(poll, (double)first / count, error));
        const bool drilled = inputs->operation == DMC_DRILL;
        dmc_trips trips = {1, inputs + first, outcomes + first,
                           outcomes->channels ? dmc_bit_depth(&self->nominal) : 0};
        while (!drilled && trips.count < self->kernel->lanes && first + trips.count < count &&
               lie_alike(trips.inputs, trips.inputs + trips.count))
            trips.count++;
        dmc_arena arena = {0};
        const dmc_status status =
            drilled ? drill_as_recorded(trips.inputs, trips.outcomes->scalars, &arena, error)
                    : self->kernel->run(&trips, &arena, error);
        dmc_arena_free(&arena);
        DMC_TRY(status);
        for (; trips.count > 0; trips.count--)
            outcomes[first++].ending = DMC_FINISHED;
    }
    return DMC_OK;
}

/* The steady points of calibrate.record, for a figure to set beside the curves. */
static void write_measured(const dmc_input *input, int kind, dmc_store *store, dmc_arena *arena)
{
    static const dmc_output labels[] = {{"hook_load", "measured hook load", DMC_AS_FORCE},
                                        {"drive_torque", "measured torque", DMC_AS_TORQUE}};
    const dmc_measured *record = input->calibrate.record.table;
    double *depths = record ? DMC_NEW(arena, double, 2 * record->feature_count) : NULL;
    for (int c = 0; depths && c < DMC_COUNT(labels); c++) {
        double *values = depths + record->feature_count;
        dmc_output label = labels[c];
        int count = 0;
        for (const dmc_feature *point = record->features;
             point < record->features + record->feature_count; point++)
            if (point->operation && point->operation->kind == kind &&
                strcmp(point->label.name, label.name) == 0) {
                const struct dmc_setting *first = point->operation->settings;
                depths[count] = first->key == dmc_key_in(dmc_well_keys, "well.bit_depth")
                                    ? first->value
                                    : dmc_bit_depth(input);
                values[count++] = point->value;
            }
        if (count == 0)
            continue;
        dmc_store_group(store, "/points/%s/%s", dmc_operations[kind].name,
                        c ? "torque" : "hook_load");
        dmc_store_axis(store, &depth_axis, count, depths);
        label.name = "measured";
        dmc_store_array(store, &label, "depth", values);
    }
}

/* The channel pull_hook_load becomes /drag/pull/hook_load. */
static void write_curves(const dmc_input *input, int kind, const double *channels, dmc_store *store)
{
    dmc_store_group(store, "/drag/%s", dmc_operations[kind].name);
    for (int c = 2 * (kind - DMC_PULL); c < 2 * (kind - DMC_PULL + 1); c++) {
        dmc_output label = dmc_scalars[DMC_PULL_HOOK_LOAD + c];
        label.name = strchr(label.name, '_') + 1;
        dmc_store_array(store, &label, "/drag/depth", channels + c * input->drag.points);
    }
}

static dmc_status describe_loads(const dmc_input *input, const dmc_outcome *outcome,
                                 const dmc_job *job, dmc_store *store, dmc_arena *arena,
                                 dmc_error *error)
{
    const double bit = dmc_bit_depth(input);
    double *depths = DMC_NEW(arena, double, input->drag.points);
    dmc_loads loads;
    DMC_TRY(dmc_loads_along(input, bit, arena, &loads, error));
    for (int point = 0; point < input->drag.points; point++)
        depths[point] = bit * ((double)(point + 1) / input->drag.points);
    dmc_store_group(store, "/drag");
    dmc_store_axis(store, &depth_axis, input->drag.points, depths);
    dmc_table *table = dmc_profile_table(
        job->report,
        dmc_text_format(
            arena, "At the case's own values, with the bit at %s: tripping at %s, turning at %s",
            DMC_AMOUNT(bit, DMC_AS_DEPTH), DMC_AMOUNT(input->drag.speed, DMC_AS("m s-1", "m/s", 1)),
            DMC_AMOUNT(input->drive.rotation_speed, DMC_AS_SPIN)));
    for (int kind = DMC_PULL; kind < DMC_OPERATIONS; kind++) {
        dmc_profile profile;
        dmc_loads_solve(&loads, dmc_movement_of(input, kind, arena));
        DMC_TRY(dmc_profile_of(&loads, arena, &profile, error));
        dmc_store_group(store, "/string");
        if (kind == DMC_PULL)
            dmc_profile_write_axis(&profile, store);
        dmc_store_group(store, "/string/%s", dmc_operations[kind].name);
        dmc_profile_write(&profile, "/string/depth", store);
        dmc_profile_row(table, kind, &profile);
        write_curves(input, kind, outcome->channels, store);
        write_measured(input, kind, store, arena);
    }
    return DMC_OK;
}

static dmc_status describe(const void *state, dmc_topic topic, const dmc_nominal *nominal,
                           const dmc_job *job, dmc_store *store, dmc_error *error)
{
    const dmc_input *input = &((const drag *)state)->nominal;
    if (topic != DMC_ABOUT_STATIC)
        return topic == DMC_ABOUT_FILE ? dmc_path_write(input, store, error) : DMC_OK;
    dmc_arena arena = {0};
    const dmc_status status = describe_loads(input, &nominal->outcome, job, store, &arena, error);
    dmc_arena_free(&arena);
    return status;
}

const dmc_model dmc_drag_model = {
    .name = "drag",
    .revision = 2,
    .outputs = list_outputs,
    .create = create,
    .destroy = free,
    .info = info,
    .run = run,
    .describe = describe,
};
