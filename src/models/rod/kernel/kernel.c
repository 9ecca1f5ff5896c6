/* The rod's time stepper. Compiled once for each instruction set, with KERNEL its name and LANES
 * its width. */
#include "models/rod/kernel/batch.h"

/* Steps between looks at the stress, which changes over many of them; and at the lanes' health and
 * the caller's poll. */
enum { WATCH_PERIOD = 8, INSPECTION_PERIOD = 256 };

INLINE void move_top(batch *b, double time, loads below)
{
    const double step = b->rod->step;
    node *top = b->string.nodes;
    const speeds set = set_speeds(b, time + step / 2);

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
    b->speeds.set_spin = (b->set.spin + set.spin) / 2;
    top->velocity = velocity;
    top->spin = spin;
    b->set = set;
}

INLINE void move_bit(batch *b, loads above)
{
    node *end = b->string.nodes + b->string.cells;
    const speeds before = {end->velocity, end->spin},
                 free = free_speeds(&b->string, end, above, (loads){0});
    const bit_approach approach = {free.velocity, end->mobility, free.spin, end->turning};
    real *force = &b->loads.bit[0], *torque = &b->loads.bit[1];
    /* The rock is met a quarter of the change ahead, as in Newmark's average acceleration. */
    const double quarter = b->rod->step / 4;
    if (bit_cuts(&b->bit))
        bit_cut(&b->bit, &b->memory, b->bit_position + quarter * (free.velocity - before.velocity),
                quarter * end->mobility, before.spin, approach, force, torque);
    for (int pass = 0; b->bit.kind == DMC_PAPER_BIT && pass < 3; pass++)
        bit_settle(&b->bit, approach, force, torque);
    move_node(&b->string, end, above, (loads){*force, -*torque});
    b->speeds.bit[0] = (before.velocity + end->velocity) / 2;
    b->speeds.bit[1] = (before.spin + end->spin) / 2;
}

INLINE void leap(batch *b)
{
    const double step = b->rod->step;
    const node *top = b->string.nodes, *end = top + b->string.cells;
    b->top_position += step * top->velocity;
    b->top_angle += step * top->spin;
    b->bit_position += step * end->velocity;
    b->bit_angle += step * end->spin;
    if (bit_cuts(&b->bit))
        bit_advance(&b->bit, &b->memory, b->bit_position, step * end->spin);
}

/* Ends the realizations that have passed any physical speed or stress. False if none is left. */
static bool drop_diverged_lanes(batch *b)
{
    mask healthy = less(magnitude(b->speeds.bit[0]) + magnitude(b->speeds.bit[1]), splat(1e5)) &
                   less(b->stress_squared, splat(1e26)) &
                   less(magnitude(b->loads.drive[0] + b->loads.drive[1]), splat(1e13));
    bool alive = false;
    for (int lane = 0; lane < b->count; lane++) {
        if (!LANE(healthy, lane))
            abandon_lane(b, lane);
        alive |= b->outcomes[lane].ending == DMC_FINISHED;
    }
    return alive;
}

static dmc_status run(batch *b, const dmc_poll *poll, dmc_error *error)
{
    const dmc_rod *rod = b->rod;
    const double startup = dmc_startup(b->inputs);
    for (int64_t n = 0; n <= rod->steps; n++) {
        const double time = (double)n * rod->step;
        const bool last = n == rod->steps, steady = time >= startup || last;
        const bool due = n == b->output * rod->output_stride && b->output < b->times;
        if (due && b->outcomes->trace)
            view_speeds(b, true);
        loads first, final;
        move_between_ends(&b->string, &first, &final);
        move_top(b, time, first);
        move_bit(b, final);
        end_totals_add(&b->totals, &b->speeds, &b->loads,
                       n == 0 || last ? rod->step / 2 : rod->step, steady);
        if (n % WATCH_PERIOD == 0 || last) {
            b->stress_squared =
                larger(b->stress_squared, watch_cells(&b->string, b->loads.drive[0], steady));
            b->watches += steady;
        }
        if (n % INSPECTION_PERIOD == 0 || last) {
            DMC_TRY(dmc_poll_at(poll, (double)n / (double)rod->steps, error));
            if (!drop_diverged_lanes(b))
                return DMC_OK;
        }
        if (due)
            batch_output(b);
        if (!last)
            leap(b);
    }
    for (int lane = 0; lane < b->count; lane++)
        if (b->outcomes[lane].ending == DMC_FINISHED)
            finish_lane(b, lane);
    return DMC_OK;
}

static dmc_status integrate(const dmc_rod *rod, int count, const dmc_input *inputs,
                            dmc_outcome *outcomes, const dmc_poll *poll, dmc_arena *arena,
                            dmc_error *error)
{
    batch b = {.rod = rod, .count = count, .inputs = inputs, .outcomes = outcomes};
    DMC_TRY(batch_prepare(&b, arena, error));
    return run(&b, poll, error);
}

const dmc_rod_kernel OF_KERNEL(dmc_rod_kernel_, KERNEL) = {NAME_OF(KERNEL), LANES, integrate};
