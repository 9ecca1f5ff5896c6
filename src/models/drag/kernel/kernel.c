/* A trip: every operation at each of a row of depths. Compiled once for each instruction set, with
 * KERNEL its name and LANES its width. */
#include "models/drag/kernel/hole.h"

enum { KINDS = DMC_OPERATIONS - DMC_PULL, FEWEST_STOPS = 50, HALVINGS = 5 };

_Static_assert((int)KINDS <= MOST_PASSAGES, "all operations climb abreast");

static void climb_all(batch *b, double depth, unsigned judged, passage loads[KINDS])
{
    climb_from(b, depth, DMC_PULL, KINDS, judged, loads);
}

/* The tension at the surface. */
static real climb_one(batch *b, double depth, int kind, real *torque)
{
    passage loads;
    climb_from(b, depth, kind, 1, 0, &loads);
    *torque = loads.torque;
    return loads.tension;
}

/* Where the string stops running in, between a depth at which the hook has weight and one at which
 * it has none. */
static double find_reach(batch *b, int lane, double depths[2], double tensions[2])
{
    for (int halving = 0; halving < HALVINGS; halving++) {
        const double middle = (depths[0] + depths[1]) / 2;
        real torque, tension = climb_one(b, middle, DMC_RUN, &torque);
        const int side = LANE(tension, lane) < 0;
        depths[side] = middle;
        tensions[side] = LANE(tension, lane);
    }
    return depths[0] + (depths[1] - depths[0]) * tensions[0] / (tensions[0] - tensions[1]);
}

/* Writes each operation's hook load and torque, `stride` apart. */
static void write_loads(const dmc_input *input, passage loads[KINDS], int lane, double *to,
                        int64_t stride)
{
    for (int i = 0; i < KINDS; i++) {
        to[2 * i * stride] = LANE(loads[i].tension, lane) + input->drive.block_weight;
        to[(2 * i + 1) * stride] = LANE(loads[i].torque, lane);
    }
}

static void write_curves(const dmc_trips *trips, passage loads[KINDS], int point)
{
    for (int lane = 0; lane < trips->count; lane++)
        if (trips->outcomes[lane].channels)
            write_loads(&trips->inputs[lane], loads, lane, trips->outcomes[lane].channels + point,
                        trips->inputs->drag.points);
}

/* However few points the curves have, the trip stops often enough to find the worst. */
static void trip(batch *b, const dmc_trips *trips)
{
    const int points = b->input->drag.points, stride = (FEWEST_STOPS + points - 1) / points,
              stops = points * stride;
    const double bottom = dmc_bit_depth(b->input);
    passage loads[KINDS];
    real reach = splat(INFINITY), before = splat(0);
    for (int stop = 1; stop <= stops; stop++) {
        const double depth = bottom * ((double)stop / stops);
        const unsigned judged = dmc_judged_operations(b->input, depth);
        climb_all(b, depth, judged, loads);
        for (int kind = DMC_PULL; kind < DMC_OPERATIONS; kind++)
            if (judged >> kind & 1)
                worsen(&b->worst, WORST_TORQUE, EVERY_LANE, loads[kind - DMC_PULL].torque,
                       splat(dmc_spot_during(kind, depth)));
        real running = loads[DMC_RUN - DMC_PULL].tension;
        for (int lane = 0; lane < trips->count; lane++)
            if (LANE(running, lane) < 0 && isinf(LANE(reach, lane)))
                LANE(reach, lane) =
                    find_reach(b, lane, (double[]){bottom * ((double)(stop - 1) / stops), depth},
                               (double[]){LANE(before, lane), LANE(running, lane)});
        before = running;
        if (stop % stride == 0)
            write_curves(trips, loads, stop / stride - 1);
    }
    for (int lane = 0; lane < trips->count; lane++) {
        double *scalars = trips->outcomes[lane].scalars;
        write_loads(&trips->inputs[lane], loads, lane, scalars + DMC_PULL_HOOK_LOAD, 1);
        scalars[DMC_REACH] = fmin(LANE(reach, lane), bottom);
        scalars[DMC_SHORTFALL] = bottom - scalars[DMC_REACH];
        scalars[DMC_BIT_CLEARANCE] = dmc_bit_clearance(&trips->inputs[lane]);
        worst_write(&b->worst, lane, true, scalars);
    }
    /* A draw of another length has its curves at the same depths as the case. */
    for (int point = 0; trips->curves_to > 0 && trips->curves_to != bottom && point < points - 1;
         point++) {
        climb_all(b, trips->curves_to * ((double)(point + 1) / points), 0, loads);
        write_curves(trips, loads, point);
    }
}

static dmc_status run(const dmc_trips *trips, dmc_arena *arena, dmc_error *error)
{
    const int kind = trips->inputs->operation;
    const bool point = kind > DMC_OWN_OPERATION;
    batch b;
    DMC_TRY(batch_prepare(&b, trips, point ? kind : DMC_PULL, point ? kind : DMC_OPERATIONS - 1,
                          arena, error));
    if (!point) {
        trip(&b, trips);
        return DMC_OK;
    }
    real torque, tension = climb_one(&b, dmc_bit_depth(b.input), kind, &torque);
    for (int lane = 0; lane < trips->count; lane++) {
        double *scalars = trips->outcomes[lane].scalars;
        scalars[DMC_POINT_HOOK_LOAD] = LANE(tension, lane) + trips->inputs[lane].drive.block_weight;
        scalars[DMC_POINT_TORQUE] = LANE(torque, lane);
        scalars[DMC_POINT_ROP] = dmc_operations[kind].drills ? LANE(b.at_bit[kind].speed, lane) : 0;
    }
    return DMC_OK;
}

const dmc_trip_kernel OF_KERNEL(dmc_trip_kernel_, KERNEL) = {NAME_OF(KERNEL), run, LANES};
