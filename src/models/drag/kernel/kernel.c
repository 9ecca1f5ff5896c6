/* A trip: every operation at each of a row of depths. Compiled once for each instruction set, with
 * KERNEL its name and LANES its width. */
#include "models/drag/kernel/hole.h"

enum { KINDS = DMC_OPERATIONS - DMC_PULL, FEWEST_STOPS = 50, HALVINGS = 5, ROUNDS = 3 };

_Static_assert((int)KINDS <= MOST_PASSAGES, "all operations climb abreast");

/* Each takes its climbers from the bit. */
static void climb_abreast(batch *b, unsigned judged, climbers *c)
{
    climb_string(b, KINDS, judged, c);
}

static climbers climb_alone(batch *b, int kind, unsigned judged)
{
    climbers c = {{kind}, .loads = {b->at_bit[kind]}};
    climb_string(b, 1, judged, &c);
    return c;
}

/* Whether a string is locked shows only at the surface, so one that is must be judged again. */
static void climb_all(batch *b, unsigned judged, climbers *c)
{
    const worst before = b->worst;
    *c = (climbers){0};
    for (bool again = false;; again = true) {
        for (int i = 0; i < KINDS; i++)
            c->loads[i] = b->at_bit[c->kinds[i] = DMC_PULL + i];
        climb_abreast(b, judged, c);
        bool locked = false;
        for (int i = 0; i < KINDS; i++)
            locked |= judged >> c->kinds[i] & 1 && any(c->locked[i]);
        if (again || !locked)
            break;
        b->worst = before;
    }
    for (int i = 0; i < KINDS; i++)
        if (judged >> c->kinds[i] & 1)
            judge_rig(&b->worst, &b->rig, ~c->locked[i], c->loads[i].tension, c->loads[i].torque,
                      splat(dmc_spot_during(c->kinds[i], b->depth)));
}

/* Where the string stops running in, between a depth at which the hook has weight and one at which
 * it has none. */
static double find_reach(batch *b, int lane, double depths[2], double tensions[2])
{
    for (int halving = 0; halving < HALVINGS; halving++) {
        put_bit_at(b, (depths[0] + depths[1]) / 2);
        climbers c = climb_alone(b, DMC_RUN, 0);
        const int side = LANE(c.loads->tension, lane) < 0;
        depths[side] = b->depth;
        tensions[side] = LANE(c.loads->tension, lane);
    }
    return depths[0] + (depths[1] - depths[0]) * tensions[0] / (tensions[0] - tensions[1]);
}

/* A weight that is set down on the bit, and the tension at the surface then. */
typedef struct setting_down {
    real weight, tension;
} setting_down;

/* Narrows `ends` to about the weight at which the hook is empty, or else at which the string has
 * coiled by more than `coiled`. Each round tries as many weights as can climb abreast. */
static void set_down(batch *b, int kind, double coiled, setting_down ends[2])
{
    for (int round = 0; round < ROUNDS; round++) {
        const real from = ends[0].weight, step = (ends[1].weight - from) / (KINDS + 1);
        climbers c = {0};
        for (int i = 0; i < KINDS; i++) {
            c.loads[i] = b->at_bit[c.kinds[i] = kind];
            c.loads[i].tension = -(from + (i + 1) * step);
        }
        climb_abreast(b, 0, &c);
        mask past = {0};
        for (int i = 0; i < KINDS; i++) {
            const mask now = coiled < 1 ? less(splat(coiled), c.loads[i].coiled)
                                        : less(hook_weight(&c, i), splat(0));
            for (int end = 0; end < 2; end++) {
                const mask moves = ~past & (end ? now : ~now);
                ends[end].weight = choose(moves, from + (i + 1) * step, ends[end].weight);
                ends[end].tension = choose(moves, c.loads[i].tension, ends[end].tension);
            }
            past |= now;
        }
    }
}

/* No more than the string hangs with can get to the bit. */
static real find_slide_weight(batch *b, const climbers *loads)
{
    const real running = hook_weight(loads, DMC_RUN - DMC_PULL);
    setting_down ends[] = {{splat(0), running}, {positive(loads->hanging), splat(0)}};
    set_down(b, DMC_SLIDE, 1, ends);
    const real share = ends[0].tension / larger(ends[0].tension - ends[1].tension, splat(1e-9));
    return only(less(splat(0), ends[0].tension),
                mad(share, ends[1].weight - ends[0].weight, ends[0].weight));
}

/* A string that buckles by its own drag would have to be held back at the bit, so its line lies
 * above its curve. One that no weight buckles has none. */
static void find_lines(batch *b, int points, double *lines)
{
    const double block = b->input->drive.block_weight;
    real hanging = splat(0);
    for (int line = DMC_MOST_HOOK_LOAD; line <= DMC_MOST_TORQUE; line++) {
        const int kind = line == DMC_MOST_TORQUE ? DMC_ROTATE : DMC_PULL;
        b->worst = worst_create();
        climbers c = climb_alone(b, kind, 1U << kind);
        judge_rig(&b->worst, &b->rig, EVERY_LANE, c.loads->tension, c.loads->torque, splat(0));
        real most = kind == DMC_PULL ? block + c.loads->tension + b->worst.of[WORST_OVERPULL].value
                                     : c.loads->torque + b->worst.of[WORST_TORQUE_MARGIN].value;
        lines[line * points] = LANE(most, 0);
        hanging = larger(magnitude(c.hanging), larger(hanging, magnitude(c.loads->tension)));
    }
    for (int mode = SNAKING; mode <= COILING; mode++) {
        setting_down ends[] = {{-hanging, splat(NAN)}, {hanging, splat(NAN)}};
        set_down(b, DMC_RUN, mode == SNAKING ? 0 : 1 - 1e-9, ends);
        lines[(DMC_SNAKING_HOOK_LOAD + mode) * points] =
            block + (LANE(ends[0].tension, 0) + LANE(ends[1].tension, 0)) / 2;
    }
}

/* Writes each operation's hook load and torque, `stride` apart. A locked string passes no torque
 * up. */
static void write_loads(const dmc_input *input, climbers *c, int lane, double *to, int64_t stride)
{
    for (int i = 0; i < KINDS; i++) {
        const bool locked = LANE(c->locked[i], lane);
        to[2 * i * stride] =
            (locked ? DMC_LOCKED : LANE(c->loads[i].tension, lane)) + input->drive.block_weight;
        to[(2 * i + 1) * stride] = locked ? 0 : LANE(c->loads[i].torque, lane);
    }
}

static void write_curves(const dmc_trips *trips, climbers *c, int point)
{
    for (int lane = 0; lane < trips->count; lane++)
        if (trips->outcomes[lane].channels)
            write_loads(&trips->inputs[lane], c, lane, trips->outcomes[lane].channels + point,
                        trips->inputs->drag.points);
}

/* The scalars of the bit's own depth. */
static void write_bottom(batch *b, const dmc_trips *trips, climbers *c)
{
    real slide_weight = find_slide_weight(b, c);
    for (int lane = 0; lane < trips->count; lane++) {
        double *scalars = trips->outcomes[lane].scalars;
        write_loads(&trips->inputs[lane], c, lane, scalars + DMC_PULL_HOOK_LOAD, 1);
        scalars[DMC_SLIDE_WEIGHT] = LANE(slide_weight, lane);
        scalars[DMC_BIT_CLEARANCE] = dmc_bit_clearance(&trips->inputs[lane]);
    }
}

/* However few points the curves have, the trip stops often enough to find the worst. That is mostly
 * deep, so it starts at the bottom, and has little left to judge. */
static void trip(batch *b, const dmc_trips *trips)
{
    const int points = b->input->drag.points, stride = (FEWEST_STOPS + points - 1) / points,
              stops = points * stride;
    const double bottom = dmc_bit_depth(b->input);
    climbers c = {0};
    /* The highest stop at which the string does not run in; its tension there, and at the one
     * above. */
    real stuck = splat(0), there = splat(0), above = splat(0);
    for (int stop = stops; stop > 0; stop--) {
        put_bit_at(b, bottom * ((double)stop / stops));
        climb_all(b, dmc_judged_operations(b->input, b->depth), &c);
        const real running = c.loads[DMC_RUN - DMC_PULL].tension;
        const mask stands = less(running, splat(0));
        stuck = choose(stands, splat(stop), stuck);
        there = choose(stands, running, there);
        above = only(~stands, choose(less(stuck, splat(stop + 2)), running, above));
        if (stop % stride == 0)
            write_curves(trips, &c, stop / stride - 1);
        if (stop == stops)
            write_bottom(b, trips, &c);
    }
    for (int lane = 0; lane < trips->count; lane++) {
        double *scalars = trips->outcomes[lane].scalars, stop = LANE(stuck, lane);
        scalars[DMC_REACH] =
            stop == 0
                ? bottom
                : find_reach(b, lane,
                             (double[]){bottom * ((stop - 1) / stops), bottom * (stop / stops)},
                             (double[]){LANE(above, lane), LANE(there, lane)});
        scalars[DMC_SHORTFALL] = bottom - scalars[DMC_REACH];
        worst_write(&b->worst, lane, true, scalars);
    }
    /* A draw of another length has its curves at the same depths as the case. */
    for (int point = 0; trips->curves_to > 0 && trips->curves_to != bottom && point < points - 1;
         point++) {
        put_bit_at(b, trips->curves_to * ((double)(point + 1) / points));
        climb_all(b, 0, &c);
        write_curves(trips, &c, point);
    }
    for (int point = 0; trips->lines && point < points; point++) {
        put_bit_at(b, bottom * ((double)(point + 1) / points));
        find_lines(b, points, trips->lines + point);
    }
}

static void operate(batch *b, const dmc_trips *trips, int kind)
{
    put_bit_at(b, dmc_bit_depth(b->input));
    const climbers c = climb_alone(b, kind, 0);
    real weight = hook_weight(&c, 0), torque = only(~c.locked[0], c.loads->torque),
         speed = only(~c.locked[0], c.loads->speed);
    for (int lane = 0; lane < trips->count; lane++) {
        double *scalars = trips->outcomes[lane].scalars;
        scalars[DMC_POINT_HOOK_LOAD] = LANE(weight, lane) + trips->inputs[lane].drive.block_weight;
        scalars[DMC_POINT_TORQUE] = LANE(torque, lane);
        scalars[DMC_POINT_ROP] = dmc_operations[kind].drills ? LANE(speed, lane) : 0;
    }
}

static dmc_status run(const dmc_trips *trips, dmc_arena *arena, dmc_error *error)
{
    const int kind = trips->inputs->operation;
    const bool point = kind > DMC_OWN_OPERATION;
    batch b;
    DMC_TRY(batch_prepare(&b, trips, point ? kind : DMC_PULL, point ? kind : DMC_OPERATIONS - 1,
                          arena, error));
    if (point)
        operate(&b, trips, kind);
    else
        trip(&b, trips);
    return DMC_OK;
}

const dmc_trip_kernel OF_KERNEL(dmc_trip_kernel_, KERNEL) = {NAME_OF(KERNEL), run, LANES};
