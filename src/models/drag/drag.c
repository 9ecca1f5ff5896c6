#include "models/drag/drag.h"

#include "lanes/isa.h"
#include "models/common/outputs.h"
#include "models/common/profile.h"
#include "models/drag/broomstick.h"
#include "models/drag/trips.h"
#include "parallel/collective.h"
#include "well/keys.h"

#include <stdlib.h>

#define DECLARE(isa) extern const dmc_trip_kernel dmc_trip_kernel_##isa;
#define ADDRESS(isa) &dmc_trip_kernel_##isa,
DMC_EACH_ISA(DECLARE)

typedef struct drag {
    dmc_input nominal;
    const dmc_trip_kernel *kernel;
} drag;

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
    scalars[DMC_POINT_HOOK_LOAD] =
        (loads.crushed ? DMC_LOCKED : loads.tension[0]) + input->drive.block_weight;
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
                           .curves_to = outcomes->channels ? dmc_bit_depth(&self->nominal) : 0};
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

/* The case with another friction in all of its open hole. */
static void open_hole_at(dmc_input *input, double friction, dmc_arena *arena)
{
    dmc_hole *holes = dmc_group_detach(&dmc_holes, input, arena);
    for (int i = 0; holes && i < input->hole_count; i++)
        holes[i].friction = holes[i].open ? friction : dmc_hole_at(input, holes[i].bottom).friction;
    input->wall.friction = friction;
    input->drawn = NULL; /* a posterior's course would take its place */
}

static dmc_status run_nominal(const void *state, dmc_nominal *nominal, const dmc_poll *poll,
                              dmc_error *error)
{
    const drag *self = state;
    dmc_arena *arena = &nominal->arena;
    const dmc_list *frictions = &self->nominal.drag.frictions;
    const int64_t points = self->nominal.drag.points,
                  curves = (DMC_REACH - DMC_PULL_HOOK_LOAD) * points;
    dmc_broomstick *extra = nominal->outcome.trace = DMC_NEW(arena, dmc_broomstick, 1);
    const dmc_broomstick made = {DMC_NEW(arena, double, (DMC_LINES * points)),
                                 DMC_NEW(arena, double, (frictions->count * curves))};
    dmc_input *inputs = DMC_NEW(arena, dmc_input, frictions->count);
    dmc_outcome *outcomes = DMC_NEW(arena, dmc_outcome, frictions->count);
    DMC_TRY(dmc_arena_check(arena, "the curves", error));
    *extra = made;
    nominal->outcome.ending = DMC_FINISHED;
    DMC_TRY(self->kernel->run(
        &(dmc_trips){1, &self->nominal, &nominal->outcome, .lines = made.lines}, arena, error));
    for (int i = 0; i < frictions->count; i++) {
        inputs[i] = self->nominal;
        open_hole_at(&inputs[i], frictions->values[i], arena);
        outcomes[i].channels = made.fan + i * curves;
    }
    DMC_TRY(dmc_arena_check(arena, "the curves", error));
    return run(self, frictions->count, inputs, outcomes, poll, error);
}

static dmc_status describe(const void *state, dmc_topic topic, const dmc_nominal *nominal,
                           const dmc_job *job, dmc_store *store, dmc_error *error)
{
    const dmc_input *input = &((const drag *)state)->nominal;
    if (topic != DMC_ABOUT_STATIC)
        return topic == DMC_ABOUT_FILE ? dmc_path_write(input, store, error) : DMC_OK;
    dmc_arena arena = {0};
    const dmc_status status =
        dmc_broomstick_write(input, &nominal->outcome, job, store, &arena, error);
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
    .run_nominal = run_nominal,
    .describe = describe,
};
