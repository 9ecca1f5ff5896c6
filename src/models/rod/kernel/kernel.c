/* The rod's time stepper. Compiled once for each instruction set, with KERNEL its name and LANES
 * its width. */
#include "models/rod/kernel/batch.h"

/* Steps between looks at the stress, which changes over many of them; and at the lanes' health and
 * the caller's poll. */
enum { WATCH_PERIOD = 8, INSPECTION_PERIOD = 256 };

INLINE void move_top(batch *b, int64_t n, loads below)
{
    const real step = b->string.step;
    node *top = b->string.nodes;
    const speeds set = set_speeds(b, (double)n + 0.5);

    const real unheld = free_speeds(&b->string, top, (loads){0}, below).velocity;
    const real velocity =
        b->by_force ? (b->mass * top->velocity + step * (below.tension + top->weight - b->hook)) /
                          b->slowed_mass
                    : set.velocity;
    b->loads.drive[0] = (velocity - unheld) / top->mobility;

    const real mobility = step / b->slowed_inertia;
    const real free = b->inertia * top->spin / b->slowed_inertia - mobility * below.torque;
    b->loads.drive[1] =
        top_drive_step(&b->drive, step, b->set.spin, set.spin, top->spin, free, mobility);
    const real spin = mad(mobility, b->loads.drive[1], free);

    b->speeds.drive[0] = (top->velocity + velocity) / 2;
    b->speeds.drive[1] = (top->spin + spin) / 2;
    b->speeds.set.now = b->rocked ? splat(0) : (b->set.spin + set.spin) / 2;
    b->speeds.set.late += b->lag * (b->speeds.set.now - b->speeds.set.late);
    const real torque = magnitude(b->loads.drive[1]);
    b->most_torque_at = choose(less(b->most_torque, torque), splat((double)n), b->most_torque_at);
    b->most_torque = larger(b->most_torque, torque);
    top->velocity = velocity;
    top->spin = spin;
    b->set = set;
}

/* Moves the last node, and with it those whose damping is implicit. `above` has the loads of the
 * cell above the highest of them. */
INLINE void move_bit(batch *b, loads above, loads *top)
{
    const int cells = b->string.cells;
    const bool implicit = b->viscous.first < cells;
    if (implicit)
        above = viscous_eliminate(&b->viscous, &b->string, above);
    node *end = b->string.nodes + cells;
    const speeds before = {end->velocity, end->spin},
                 bare = free_speeds(&b->string, end, above, (loads){0});
    bit_approach free = {bare.velocity, end->mobility, bare.spin, end->turning};
    if (implicit)
        free = viscous_approach(&b->viscous, cells, free);
    real *force = &b->loads.bit[0], *torque = &b->loads.bit[1];
    /* The rock is met a quarter of the change ahead, as in Newmark's average acceleration. */
    const real quarter = b->string.step / 4,
               reach = b->bit_position + quarter * (free.speed - b->rubbed - before.velocity);
    if (bit_cuts(&b->bit))
        bit_cut(&b->bit, &b->memory, reach, quarter * free.speed_per_force, before.spin, free,
                force, torque);
    for (int pass = 0; b->bit.kind == DMC_PAPER_BIT && pass < 3; pass++)
        bit_settle(&b->bit, free, force, torque);
    b->met = reach + quarter * free.speed_per_force * *force;
    if (implicit)
        viscous_move(&b->viscous, &b->string, b->loads.bit, top);
    else
        move_node(&b->string, cells, above, (loads){*force, -*torque});
    if (b->feels_wall)
        b->rubbed = mad(free.speed_per_force, *force, free.speed) - end->velocity;
    b->speeds.bit[0] = (before.velocity + end->velocity) / 2;
    b->speeds.bit[1] = (before.spin + end->spin) / 2;
    b->speeds.motor = b->memory.motor_speed;
}

/* The end node's balance, mean of two steps' loads = (free - speed) / mobility, is a damper and an
 * incoming wave for the beam. `over` tells that it has failed in every lane. */
static dmc_status move_junction(batch *b, loads above, bool *over, dmc_error *error)
{
    node *end = b->string.nodes + b->string.cells;
    const speeds free = free_speeds(&b->string, end, above, (loads){0});
    handover h = {.free = {free.velocity, free.spin},
                  .damper = {2 / end->mobility, 2 / end->turning},
                  .drive_loads = {b->loads.drive[0], b->loads.drive[1]},
                  .drive_speeds = {b->speeds.drive[0], b->speeds.drive[1]},
                  .set = b->speeds.set};
    DMC_TRY(b->junction->follow(b->junction->beam, &h, error));
    end->velocity = b->speeds.bit[0] = h.speeds[0];
    end->spin = b->speeds.bit[1] = h.speeds[1];
    *over = h.over;
    return DMC_OK;
}

INLINE void leap(batch *b)
{
    const real step = b->string.step;
    const node *top = b->string.nodes, *end = top + b->string.cells;
    b->top_position += step * top->velocity;
    b->top_angle += step * top->spin;
    b->bit_position += step * end->velocity;
    b->bit_angle += step * end->spin;
    if (b->bit.rough.present)
        bit_meet_rock(&b->bit, &b->memory, b->bit_position);
    if (bit_cuts(&b->bit))
        bit_advance(&b->bit, &b->memory, b->memory.late ? b->met : b->bit_position, end->spin,
                    step);
}

/* Within any physical speed and stress. */
static bool is_healthy(const batch *b, int lane)
{
    mask healthy = less(magnitude(b->speeds.bit[0]) + magnitude(b->speeds.bit[1]), splat(1e5)) &
                   less(b->stress_squared, splat(1e26)) &
                   less(magnitude(b->loads.drive[0] + b->loads.drive[1]), splat(1e13));
    return LANE(healthy, lane);
}

static bool output_is_due(const batch *b, const progress *own, int64_t n)
{
    return n == own->output * own->clock.output_stride && own->output < b->times;
}

/* Before step n: what a lane's totals and view need. Gives the time that the step stands for. */
static real open_step(batch *b, int64_t n, bool *steady)
{
    real dt = b->string.step;
    for (int lane = 0; lane < b->count; lane++) {
        if (n == 0 || n == b->lanes[lane].clock.steps)
            LANE(dt, lane) /= 2;
        if (n == b->lanes[lane].first_steady)
            begin_steady(b, lane), *steady = true;
    }
    if (b->outcomes->trace && output_is_due(b, b->lanes, n))
        view_speeds(b, true);
    return dt;
}

/* After step n: a lane's inspection, output and end. Gives the next step at which any lane has
 * something to be done, or -1 if all have ended. */
static int64_t close_step(batch *b, int64_t n)
{
    int64_t next = INT64_MAX;
    for (int lane = 0; lane < b->count; lane++) {
        progress *own = &b->lanes[lane];
        const bool last = n == own->clock.steps;
        if ((n % INSPECTION_PERIOD == 0 || last) && !is_healthy(b, lane))
            abandon_lane(b, lane, DMC_DIVERGED);
        if (own->moving && output_is_due(b, own, n))
            output_lane(b, lane);
        if (own->moving && last)
            finish_lane(b, lane);
        const int64_t coming[] = {own->output * own->clock.output_stride, own->first_steady,
                                  own->clock.steps,
                                  (n / INSPECTION_PERIOD + 1) * INSPECTION_PERIOD};
        for (int i = 0; own->moving && i < DMC_COUNT(coming); i++)
            next = coming[i] > n && coming[i] < next ? coming[i] : next;
    }
    return next < INT64_MAX ? next : -1;
}

static dmc_status run(batch *b, const dmc_poll *poll, dmc_error *error)
{
    double steps = 1;
    for (int lane = 0; lane < b->count; lane++)
        steps = fmax(steps, (double)b->lanes[lane].clock.steps);
    bool steady = false; /* in any lane */
    bool over = false;
    for (int64_t n = 0, event = 0; event >= 0 && !over; n++) {
        const real dt = n == event ? open_step(b, n, &steady) : b->string.step;
        loads first = {0}, final = {0};
        if (b->viscous.first > 0)
            move_between(&b->string, b->viscous.first, &first, &final);
        if (!b->junction)
            move_bit(b, final, &first);
        move_top(b, n, first);
        if (b->junction)
            DMC_TRY(move_junction(b, final, &over, error));
        end_totals_add(&b->totals, &b->speeds, &b->loads, dt, steady);
        if (n % WATCH_PERIOD == 0 && !b->rod->trial)
            b->stress_squared =
                larger(b->stress_squared, watch_cells(&b->string, EVERY_LANE, -b->loads.drive[0],
                                                      (double)n * b->string.step));
        if (n % INSPECTION_PERIOD == 0)
            DMC_TRY(dmc_poll_at(poll, (double)n / steps, error));
        if (n == event)
            event = close_step(b, n);
        leap(b);
    }
    return DMC_OK;
}

static dmc_status integrate(const dmc_rod *rod, int count, const dmc_input *inputs,
                            const dmc_junction *junction, dmc_outcome *outcomes,
                            const dmc_poll *poll, dmc_arena *arena, dmc_error *error)
{
    batch b = {
        .rod = rod, .count = count, .inputs = inputs, .junction = junction, .outcomes = outcomes};
    DMC_TRY(batch_prepare(&b, arena, error));
    return run(&b, poll, error);
}

const dmc_rod_kernel OF_KERNEL(dmc_rod_kernel_, KERNEL) = {NAME_OF(KERNEL), LANES, integrate};
