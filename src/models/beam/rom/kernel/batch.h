/* A batch of realizations in motion, and what both time steppers record of it. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_BATCH_H
#define DMC_MODELS_BEAM_ROM_KERNEL_BATCH_H

#include "models/beam/rom/kernel.h"
#include "models/beam/rom/kernel/contact.h"
#include "models/beam/rom/kernel/totals.h"

/* Steps between looks at the lanes' health and at the caller's poll. */
enum { INSPECTION_PERIOD = 256 };

typedef struct batch {
    const dmc_request *request;
    drillstring string;
    motion now;
    end_loads loads;
    real hook_load, drive_spin; /* below a rod, where `loads.drive` are the surface's too */
    bit_memory memory;
    contact contact;
    totals totals;
    int64_t times;  /* entries of a channel */
    int64_t output; /* the next one */
    double startup; /* s */
    int64_t instant,
        *last_touch; /* [nodes] the instant at which each last touched; for the trace */
} batch;

static inline void place_at_start(batch *b, int lane)
{
    const dmc_rom *model = b->string.model;
    const int own = lane < b->request->count ? lane : 0;
    const dmc_input *input = b->request->inputs[own];
    const double *start = b->request->starts[own];
    for (int k = 0; k < model->modes; k++) {
        LANE(b->now.q[k], lane) = start[k];
        LANE(b->now.v[k], lane) = LANE(b->now.a[k], lane) = 0;
    }
    for (int family = 0; family < RODS; family++) {
        const rod *r = &b->string.rods[family];
        LANE(b->now.v[r->first], lane) = model->rigid[family] * LANE(r->drive.speed, lane);
        LANE(b->loads.bit[family], lane) = 0;
    }
    for (int k = 0; b->request->push && k < model->modes; k++)
        LANE(b->now.v[k], lane) += b->request->push[k];

    const bool steady = input->time.start == DMC_START_STEADY;
    for (int k = 0; steady && k < model->modes; k++)
        LANE(b->now.v[k], lane) += start[model->modes + k];
    for (int family = 0; steady && family < RODS; family++)
        if (!b->string.rods[family].drive.by_force)
            LANE(b->string.rods[family].drive.preload, lane) = start[2 * model->modes + family];
    bit_reset(&b->string.bit, &b->memory, lane,
              dmc_rom_at_node(model, model->size.nodes - 1, start).u,
              steady ? dmc_sliding_bit(input) : dmc_free_bit(input, 0));
    LANE(b->totals.ends.twist, lane) = input->junction.wind_up;
}

static inline dmc_status batch_create(batch *b, const dmc_request *request, dmc_arena *arena,
                                      dmc_error *error)
{
    const dmc_input *input = request->inputs[0];
    *b = (batch){
        .request = request,
        .now = motion_create(request->model, arena),
        .contact = contact_create(request->model, arena),
        .memory = bit_memory_create(arena),
        .times = dmc_output_count(input),
        .startup = dmc_startup(input),
        .last_touch = DMC_NEW(arena, int64_t, request->model->size.nodes),
    };
    DMC_TRY(drillstring_create(&b->string, request->model, request->count, request->inputs, arena,
                               error));
    b->totals.ends = end_totals_create(&b->string.bit);
    b->string.exhaustive = request->exhaustive;
    EACH_LANE (lane)
        place_at_start(b, lane);
    for (int lane = 0; lane < request->count; lane++)
        request->outcomes[lane]->ending = DMC_FINISHED;
    return DMC_OK;
}

/* A shock is a node that touches now and did not at the instant before. */
static inline void batch_count_shocks(batch *b)
{
    dmc_trace *trace = b->request->outcomes[0]->trace;
    if (!trace)
        return;
    b->instant++;
    for (int i = 0; i < b->contact.touching.count; i++) {
        const int node = b->contact.touching.nodes[i];
        if (!(LANE(b->contact.normal[i], 0) > 0))
            continue;
        if (b->last_touch[node] != b->instant - 1 && b->output < b->times) {
            trace->shocks[b->output]++;
            trace->node_shocks[node]++;
        }
        b->last_touch[node] = b->instant;
    }
}

/* The signs are the top bits of SplitMix64 at the coordinate's place in the whole history. */
static inline real sketch(const batch *b)
{
    const int modes = b->string.model->modes;
    real sum = splat(0);
    for (int k = 0; k < modes; k++) {
        uint64_t hash = (uint64_t)(b->output * modes + k + 1) * 0x9E3779B97F4A7C15U;
        hash = (hash ^ hash >> 30) * 0xBF58476D1CE4E5B9U;
        hash = (hash ^ hash >> 27) * 0x94D049BB133111EBU;
        sum += (1 - 2 * (double)(hash >> 63)) * b->now.q[k];
    }
    return sum * root(b->string.inertia);
}

static inline void read_channels(const batch *b, real *channels)
{
    const drillstring *s = &b->string;
    channels[DMC_BIT_DISPLACEMENT] = at_bit(&s->rods[DMC_AXIAL], b->now.q);
    channels[DMC_BIT_VELOCITY] = at_bit(&s->rods[DMC_AXIAL], b->now.v);
    channels[DMC_BIT_ROTATION] = at_bit(&s->rods[DMC_TORSIONAL], b->now.q) + b->memory.motor_angle;
    channels[DMC_BIT_ANGULAR_VELOCITY] =
        at_bit(&s->rods[DMC_TORSIONAL], b->now.v) + b->memory.motor_speed;
    channels[DMC_MID_DEFLECTION] = at_gauge(s, DMC_AT_MIDDLE, DMC_FLEXURAL_W, b->now.q);
    channels[DMC_MID_DEFLECTION_VELOCITY] = at_gauge(s, DMC_AT_MIDDLE, DMC_FLEXURAL_W, b->now.v);
    channels[DMC_DRIVE_FORCE] = b->loads.drive[DMC_AXIAL];
    channels[DMC_DRIVE_TORQUE] = b->loads.drive[DMC_TORSIONAL];
    channels[DMC_MODAL_SKETCH] = sketch(b);
    channels[DMC_HOOK_LOAD] = b->hook_load;
    channels[DMC_DRIVE_ANGULAR_VELOCITY] = b->drive_spin;
}

static inline void write_trace(batch *b, dmc_trace *trace)
{
    const int modes = b->string.model->modes;
    for (int k = 0; k < modes; k++) {
        trace->position[b->output * modes + k] = LANE(b->now.q[k], 0);
        trace->velocity[b->output * modes + k] = LANE(b->now.v[k], 0);
    }
    trace->bit_force[b->output] = LANE(b->loads.bit[DMC_AXIAL], 0);
    trace->bit_torque[b->output] = LANE(b->loads.bit[DMC_TORSIONAL], 0);
}

/* Writes the next entry of the channels. */
static inline void batch_output(batch *b)
{
    if (b->output >= b->times)
        return;
    real channels[DMC_CHANNELS];
    read_channels(b, channels);
    for (int lane = 0; lane < b->request->count; lane++) {
        dmc_outcome *outcome = b->request->outcomes[lane];
        if (outcome->ending != DMC_FINISHED)
            continue;
        for (int c = 0; outcome->channels && c < dmc_channel_count(b->string.model); c++)
            outcome->channels[c * b->times + b->output] = LANE(channels[c], lane);
        if (lane == 0 && outcome->trace)
            write_trace(b, outcome->trace);
    }
    b->output++;
}

/* The lanes whose motion is of a physical size: on average it strays less than a tenth of the
 * string's length from the axis, and moves more slowly than a tenth of the speed of sound. */
static inline mask healthy_lanes(const batch *b)
{
    const drillstring *s = &b->string;
    const dmc_section *section = &s->model->sections[0];
    const double mass = pow(s->model->rigid[DMC_AXIAL], 2);
    const real stray = squared_distance(b->now.q + s->flexural, NULL, 2 * s->plane_modes);
    const real speed = squared_distance(b->now.v, NULL, s->model->modes);
    return less(stray, splat(mass * pow(dmc_rom_length(s->model) / 10, 2))) &
           less(speed, splat(mass * section->youngs / section->density / 100));
}

/* Ends a realization, and puts its lane back to the start so that it does not slow the others. */
static inline void abandon_lane(batch *b, int lane, dmc_ending ending)
{
    if (lane < b->request->count && b->request->outcomes[lane]->ending == DMC_FINISHED)
        dmc_motion_fail(b->request->outcomes[lane], ending, b->string.model, b->output, b->times);
    place_at_start(b, lane);
    search_forget(&b->contact.search, b->string.model, lane);
}

static inline bool batch_alive(const batch *b)
{
    bool alive = false;
    for (int lane = 0; lane < b->request->count; lane++)
        alive |= b->request->outcomes[lane]->ending == DMC_FINISHED;
    return alive;
}

static inline void batch_finish(batch *b, double duration)
{
    const dmc_request *request = b->request;
    real channels[DMC_CHANNELS];
    read_channels(b, channels);
    for (int lane = 0; lane < request->count; lane++) {
        if (request->outcomes[lane]->ending != DMC_FINISHED)
            continue;
        dmc_totals totals = totals_lane(&b->totals, lane);
        const double modulus = LANE(b->string.modulus, lane);
        /* A case of this steel has coordinates of unit mass, and the turning rules their norm. */
        totals.square_norm *= LANE(b->string.inertia, lane);
        totals.bending_squared *= modulus * modulus;
        totals.ends.duration = duration;
        totals.ends.advance =
            LANE(channels[DMC_BIT_DISPLACEMENT], lane) -
            dmc_rom_at_node(request->model, request->model->size.nodes - 1, request->starts[lane])
                .u;
        totals.ends.final_velocity = LANE(channels[DMC_BIT_VELOCITY], lane);
        totals.ends.final_spin = LANE(channels[DMC_BIT_ANGULAR_VELOCITY], lane);
        totals.ends.max_stress = modulus * sqrt(totals.stress_squared);
        dmc_scalars_from(&totals, request->inputs[lane], request->outcomes[lane]->scalars);
    }
}

#endif
