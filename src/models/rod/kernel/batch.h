/* A batch of wells in motion: how each starts, and what is recorded of it. */
#ifndef DMC_MODELS_ROD_KERNEL_BATCH_H
#define DMC_MODELS_ROD_KERNEL_BATCH_H

#include "laws/bit.h"
#include "laws/drive.h"
#include "models/common/ends.h"
#include "models/rod/kernel/viscous.h"
#include "models/rod/state.h"

#include <assert.h>

/* Where one lane is. All take a step together, but not of the same length, so each has its outputs,
 * the end of its start-up and its own end at other steps. One that has ended idles on. */
typedef struct progress {
    dmc_rod_clock clock;
    int64_t first_steady; /* step */
    int64_t output;       /* the next entry of its channels */

    int row; /* of the schedule */
    bool moving;
} progress;

typedef struct batch {
    const dmc_rod *rod;
    int count;
    const dmc_input *inputs;
    const dmc_junction
        *junction; /* or NULL. With it there is no bit, and its motion is the beam's top's */
    dmc_outcome *outcomes;
    dmc_cells cells[LANES];
    progress lanes[LANES];
    string string;
    viscous viscous;

    /* The top. Its node moves as one with the drive. */
    const dmc_schedule *schedule;
    bool by_force, rocked;   /* the set speed of rocking is not meant to reach the bit */
    real hook, block_weight; /* the first is the imposed tension */
    real mass, inertia, slowed_mass, slowed_inertia; /* the last two with a step's damping */
    speeds set;                                      /* half a step ago */
    top_drive drive;
    real top_position, top_angle;

    bit_law bit;
    bit_memory memory;
    real bit_position, bit_angle;
    real met;        /* where it last met the rock */
    real rubbed;     /* what the wall last took off the bit's axial speed */
    bool feels_wall; /* or else that is left at 0: in short steps it is next to nothing unless the
                        string slides */

    end_speeds speeds; /* at the present, like the loads */
    end_loads loads;
    end_totals totals;
    real stress_squared;
    real most_torque, most_torque_at; /* the drive's, and the step */
    real lag; /* the share by which the late set speed catches up in a step */
    dmc_moment (*moments)[DMC_MOMENTS]; /* room for one lane's */
    int channels[DMC_CHANNELS];         /* the index of each */
    int64_t times;                      /* entries of a channel */
    dmc_rod_view view;
} batch;

/* The set speeds after that many steps, which are no fewer than were last asked for. */
static inline speeds set_speeds(batch *b, double steps)
{
    const dmc_schedule *plan = b->schedule;
    speeds set = b->set;
    for (int lane = 0; plan && lane < LANES; lane++) {
        progress *own = &b->lanes[lane];
        double feed = LANE(set.velocity, lane), spin;
        dmc_schedule_at(b->inputs, steps * own->clock.step, &own->row, &feed, &spin);
        LANE(set.velocity, lane) = feed;
        LANE(set.spin, lane) = spin;
    }
    return set;
}

static inline void set_ends(batch *b, int lane, dmc_cells *cells)
{
    const dmc_input *input = cells->nodes.input;
    const dmc_stretch *top = cells->nodes.stretches;
    const double damping = input->string.damping * b->lanes[lane].clock.step;
    LANE(b->hook, lane) = !b->by_force  ? 0
                          : b->junction ? b->junction->hooks[cells - b->cells]
                                        : dmc_loads_held_by(&cells->nodes);
    LANE(b->block_weight, lane) = input->drive.block_weight;
    LANE(b->mass, lane) = top->mass + input->drive.mass;
    LANE(b->slowed_mass, lane) = LANE(b->mass, lane) + damping * top->mass;
    LANE(b->inertia, lane) = top->inertia + input->drive.inertia;
    LANE(b->slowed_inertia, lane) = LANE(b->inertia, lane) + damping * top->inertia;
    LANE(b->set.velocity, lane) = input->drive.axial_speed;
    LANE(b->set.spin, lane) = input->drive.rotation_speed;
    LANE(b->drive.spring, lane) = input->drive.torsional_stiffness;
    LANE(b->drive.damper, lane) = input->drive.torsional_damping;
    LANE(b->drive.limit, lane) =
        input->drive.torque_limit > 0 ? input->drive.torque_limit : INFINITY;
    LANE(b->drive.rigid, lane) =
        input->drive.torsional_stiffness + input->drive.torsional_damping > 0 ? 0 : UINT64_MAX;
    bit_set_lane(&b->bit, lane, input);
}

static inline void set_dampers(batch *b, int lane, const dmc_cells *cells)
{
    const dmc_rod_clock *clock = &b->lanes[lane].clock;
    const bool imposed = LANE(b->drive.rigid, lane) && isinf(LANE(b->drive.limit, lane));
    const double top[WAYS] = {b->by_force ? clock->step / LANE(b->slowed_mass, lane) : 0,
                              imposed ? 0 : clock->step / LANE(b->slowed_inertia, lane)};
    viscous_set_lane(&b->viscous, &b->string, lane, cells, clock->implicit, top);
}

static inline void abandon_lane(batch *b, int lane, dmc_ending ending)
{
    if (b->lanes[lane].moving)
        dmc_outcome_fail(&b->outcomes[lane], ending, dmc_rod_channel_index(DMC_CHANNELS),
                         b->lanes[lane].output, b->times);
    b->lanes[lane].moving = false;
}

/* Unless the start is steady, the string hangs with no friction and no twist. */
static inline void place_at_start(batch *b, int lane, dmc_cells *cells)
{
    const dmc_input *input = cells->nodes.input;
    const double set_speed = LANE(b->set.velocity, lane),
                 set_spin = b->rocked ? 0 : LANE(b->set.spin, lane);
    const bool steady = input->time.start == DMC_START_STEADY;
    dmc_drilling start = {.bit = dmc_free_bit(input, 0)};
    if (steady && b->junction)
        start.movement = b->junction->starts[cells - b->cells];
    else if (b->junction)
        start.movement.bit_force = b->junction->starts[cells - b->cells].bit_force;
    if (steady && !b->junction)
        start = dmc_loads_drill(&cells->nodes, set_speed, set_spin);
    else
        dmc_loads_solve(&cells->nodes, start.movement);
    if (cells->nodes.crushed) /* no steady load feeds it so fast */
        abandon_lane(b, lane, DMC_NO_EQUILIBRIUM);
    /* A helix makes the weight that arrives depend on the cells, so these hold the hook's too. */
    if (steady && b->junction && dmc_slides(input) &&
        input->drive.control == DMC_BY_WEIGHT_ON_BIT && LANE(b->hook, lane) != DMC_LOCKED)
        LANE(b->hook, lane) = cells->nodes.tension[0];
    if (input->time.start == DMC_START_UNTWISTED)
        start.movement = (dmc_movement){set_speed, .spin = set_spin};
    const dmc_movement *op = &start.movement;
    const double slowed =
        steady ? input->time.disturbance * (dmc_rod_length(input) / dmc_bit_depth(input)) : 0;
    for (int i = 0; i <= cells->count; i++) {
        node *n = &b->string.nodes[i];
        const double lost = slowed * i / cells->count *
                            (1 + cells->grading * (1 - (double)i / cells->count)),
                     spin = op->spin * (1 - lost);
        LANE(n->tension, lane) = cells->nodes.tension[i];
        LANE(n->torque, lane) = cells->nodes.torque[i];
        LANE(n->velocity, lane) = op->speed * (dmc_slides(input) && b->by_force ? 1 - lost : 1);
        LANE(n->spin, lane) = spin;
        LANE(n->felt_slip, lane) = LANE(n->slip, lane) =
            hypot(op->speed, spin * LANE(n->radius, lane));
    }
    if (input->drive.torsional_stiffness > 0)
        LANE(b->drive.wound, lane) = fmin(cells->nodes.torque[0], LANE(b->drive.limit, lane));
    if (b->junction)
        return;
    LANE(b->loads.bit[0], lane) = -op->bit_force;
    LANE(b->loads.bit[1], lane) = -op->bit_torque;
    node *end = &b->string.nodes[cells->count];
    if (b->feels_wall)
        LANE(b->rubbed, lane) =
            LANE(end->mobility, lane) *
            (LANE(end->weight, lane) - LANE(end->tension, lane) - op->bit_force);
    LANE(b->totals.twist, lane) = dmc_loads_wind_up(&cells->nodes);
    bit_reset(&b->bit, &b->memory, lane, 0, start.bit);
}

static inline void start_clock(batch *b, int lane)
{
    progress *own = &b->lanes[lane];
    own->moving = true;
    b->outcomes[lane].ending = DMC_FINISHED;
    dmc_error ignored; /* the ending says it */
    if (dmc_rod_clock_of(b->rod, &b->inputs[lane], &own->clock, &ignored) != DMC_OK)
        abandon_lane(b, lane, DMC_DIVERGED);
    own->first_steady =
        (int64_t)fmin(ceil(dmc_startup(&b->inputs[lane]) / own->clock.step * (1 - 1e-12)),
                      (double)own->clock.steps);
}

/* The bit answers late by the time that a torsional wave takes down, and by that in which the mud's
 * drag winds the string up. */
static inline void follow_schedule(batch *b)
{
    double fastest = 0;
    for (int i = 0; i < b->schedule->count; i++)
        fastest = fmax(fastest, fabs(b->schedule->rotation_speed[i]));
    b->speeds.set = (set_spin){b->set.spin, true, b->set.spin, splat(DMC_STUCK_SHARE * fastest)};
    EACH_LANE (lane) {
        const dmc_input *input = &b->inputs[lane < b->count ? lane : 0];
        const dmc_stretch whole =
            dmc_stretch_of(input, dmc_bit_depth(input), 0, dmc_bit_depth(input));
        const double squared = whole.inertia * whole.twisting;
        LANE(b->lag, lane) = -expm1(-b->lanes[lane].clock.step /
                                    (sqrt(squared) + input->string.damping * squared / 2));
    }
}

/* Lanes beyond `count` repeat the first. */
static inline dmc_status batch_prepare(batch *b, dmc_arena *arena, dmc_error *error)
{
    assert(b->count > 0);
    const int cells = b->rod->mesh.count;
    b->string =
        (string){cells, DMC_NEW(arena, node, cells + 1), DMC_NEW(arena, helix, cells + 1),
                 DMC_NEW(arena, double, cells + 1), .gauges = DMC_NEW(arena, gauge, cells + 1)};
    b->viscous = (viscous){
        cells, .rows = dmc_arena_alloc(arena, (size_t)cells + 1, sizeof *b->viscous.rows)};
    b->moments = dmc_arena_alloc(arena, (size_t)cells + 1, sizeof *b->moments);
    for (int c = 0; c < DMC_CHANNELS; c++)
        b->channels[c] = dmc_rod_channel_index(c);
    b->memory = bit_memory_create(arena);
    b->memory.late = b->inputs->bit.law == DMC_REGENERATIVE_BIT && !dmc_rod_is_plain(b->inputs);
    b->view = (dmc_rod_view){.cells = b->cells,
                             .velocity = DMC_NEW(arena, double, cells + 1),
                             .spin = DMC_NEW(arena, double, cells + 1),
                             .tension = DMC_NEW(arena, double, cells),
                             .torque = DMC_NEW(arena, double, cells)};
    if (!b->string.nodes || !b->string.helices || !b->string.buckles || !b->string.gauges ||
        !b->viscous.rows)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the cells of the string");
    b->times = dmc_output_count(b->inputs);
    b->schedule = b->inputs->drive.schedule.table;
    b->by_force = b->inputs->drive.control != DMC_BY_SPEED;
    for (int lane = 0; lane < b->count; lane++) {
        const dmc_input *input = &b->inputs[lane];
        DMC_TRY(dmc_cells_create(input, dmc_rod_length(input), b->rod->mesh, arena, &b->cells[lane],
                                 error));
        if (b->junction)
            dmc_cells_join(&b->cells[lane], b->junction, lane);
        if (!dmc_rod_is_plain(input))
            dmc_cells_fit_side_forces(&b->cells[lane]);
        dmc_cells_find_buckling_loads(&b->cells[lane]);
        start_clock(b, lane);
    }
    EACH_LANE (lane) {
        const int own = lane < b->count ? lane : 0;
        b->lanes[lane].clock = b->lanes[own].clock;
        string_set_lane(&b->string, lane, &b->cells[own], b->lanes[own].clock.step);
        set_ends(b, lane, &b->cells[own]);
        set_dampers(b, lane, &b->cells[own]);
    }
    if (b->junction)
        b->bit = (bit_law){.kind = DMC_NO_BIT};
    b->feels_wall = b->bit.motor.present || !dmc_rod_is_plain(b->inputs);
    b->bit.rough.present &= !b->rod->trial;
    b->set = set_speeds(b, 0);
    b->rocked = b->schedule && dmc_slides(b->inputs);
    if (b->schedule && !b->rocked)
        follow_schedule(b);
    b->totals = end_totals_create(&b->bit);
    EACH_LANE (lane)
        place_at_start(b, lane, &b->cells[lane < b->count ? lane : 0]);
    viscous_factor(&b->viscous, &b->string, b->loads.bit);
    return DMC_OK;
}

/* Call it before a step that ends in an output, and again after it: the view gets the means. */
static inline void view_speeds(batch *b, bool before)
{
    for (int i = 0; i <= b->string.cells; i++) {
        node *n = &b->string.nodes[i];
        b->view.velocity[i] = (before ? 0 : b->view.velocity[i]) + LANE(n->velocity, 0) / 2;
        b->view.spin[i] = (before ? 0 : b->view.spin[i]) + LANE(n->spin, 0) / 2;
    }
}

static inline void show_view(batch *b, dmc_rod_watcher *watcher)
{
    dmc_rod_view *view = &b->view;
    view_speeds(b, false);
    for (int i = 0; i < b->string.cells; i++) {
        view->tension[i] = LANE(b->string.nodes[i + 1].tension, 0);
        view->torque[i] = LANE(b->string.nodes[i + 1].torque, 0);
    }
    view->output = b->lanes->output;
    view->position = LANE(b->top_position, 0);
    view->angle = LANE(b->top_angle, 0);
    view->bit_force = LANE(b->loads.bit[0], 0);
    view->bit_torque = LANE(b->loads.bit[1], 0);
    view->motor_speed = LANE(b->speeds.motor, 0);
    watcher->see(watcher, view);
}

/* Writes the next entry of a lane's channels. */
static inline void output_lane(batch *b, int lane)
{
    dmc_outcome *outcome = &b->outcomes[lane];
    if (outcome->channels) {
        const struct {
            int channel;
            double value;
        } now[] = {
            {DMC_BIT_DISPLACEMENT, LANE(b->bit_position, lane)},
            {DMC_BIT_VELOCITY, LANE(b->speeds.bit[0], lane)},
            {DMC_BIT_ROTATION, LANE(b->bit_angle, lane) + LANE(b->memory.motor_angle, lane)},
            {DMC_BIT_ANGULAR_VELOCITY, LANE(b->speeds.bit[1], lane) + LANE(b->speeds.motor, lane)},
            {DMC_DRIVE_FORCE, LANE(b->loads.drive[0], lane)},
            {DMC_DRIVE_TORQUE, LANE(b->loads.drive[1], lane)},
            {DMC_HOOK_LOAD, LANE(b->block_weight, lane) - LANE(b->loads.drive[0], lane)},
            {DMC_DRIVE_ANGULAR_VELOCITY, LANE(b->speeds.drive[1], lane)},
        };
        for (int i = 0; i < DMC_COUNT(now); i++)
            outcome->channels[b->channels[now[i].channel] * b->times + b->lanes[lane].output] =
                now[i].value;
    }
    if (lane == 0 && outcome->trace)
        show_view(b, outcome->trace);
    b->lanes[lane].output++;
}

static inline void begin_steady(batch *b, int lane)
{
    end_totals_begin_steady(&b->totals, lane);
    const bool counts = dmc_start_counts(b->inputs);
    LANE(b->most_torque, lane) *= counts;
    /* A weight is set down all at once at the start, as no driller would. */
    const int forgotten = !counts ? DMC_MOST_STRESSED : b->by_force ? DMC_MOST_PULLED : 0;
    for (int i = 0; i <= b->string.cells; i++)
        for (int k = 0; k < forgotten; k++)
            LANE(b->string.gauges[i].most[k], lane) = -INFINITY;
}

static inline void finish_lane(batch *b, int lane)
{
    dmc_end_totals totals = end_totals_lane(&b->totals, lane);
    progress *own = &b->lanes[lane];
    own->moving = false;
    totals.duration = (double)own->clock.steps * own->clock.step;
    totals.advance = LANE(b->bit_position, lane);
    totals.final_velocity = LANE(b->speeds.bit[0], lane);
    totals.final_spin = LANE(b->speeds.bit[1], lane) + LANE(b->speeds.motor, lane);
    real own_lane = splat(0);
    LANE(own_lane, lane) = 1;
    real most = larger(b->stress_squared, watch_cells(&b->string, less(splat(0), own_lane),
                                                      -b->loads.drive[0], splat(totals.duration)));
    totals.max_stress = sqrt(LANE(most, lane));
    dmc_end_scalars(&totals, &b->inputs[lane], b->outcomes[lane].scalars);
    if (b->rod->trial)
        return;
    for (int i = 0; i <= b->string.cells; i++)
        for (int k = 0; k < DMC_MOMENTS; k++) {
            gauge *g = &b->string.gauges[i];
            b->moments[i][k] =
                (dmc_moment){LANE(g->moments[k].tension, lane), LANE(g->moments[k].torque, lane),
                             LANE(g->moments[k].time, lane)};
        }
    dmc_cells_judge(&b->cells[lane], (const dmc_moment(*)[DMC_MOMENTS])b->moments,
                    (dmc_moment){0, LANE(b->most_torque, lane),
                                 LANE(b->most_torque_at, lane) * own->clock.step},
                    b->outcomes[lane].scalars);
}

#endif
