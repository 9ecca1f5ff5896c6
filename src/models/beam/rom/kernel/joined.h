/* The explicit scheme below a rod, which calls it once for each of its own steps. The beam records
 * the motion of the whole well, with the surface's loads and speeds as the rod hands them down. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_JOINED_H
#define DMC_MODELS_BEAM_ROM_KERNEL_JOINED_H

#include "models/beam/rom/kernel/explicit.h"
#include "models/beam/rom/kernel/watch.h"

typedef struct follower {
    leapfrog leapfrog;
    dmc_request request;
    int64_t steps;   /* taken so far */
    real load[RODS]; /* on the top: its mean over the rod's last step */
    real block_weight;
    real *last_touch; /* [nodes] the step at which each last touched */
    real *bending;    /* [stress points] the largest squared stress after the start-up */
} follower;

static inline void trace_shock(batch *b, int node)
{
    dmc_trace *trace = b->request->outcomes[0]->trace;
    if (trace && b->output < b->times) {
        trace->shocks[b->output]++;
        trace->node_shocks[node]++;
    }
}

/* A shock is a node that meets the wall at speed where neither it nor a neighbour touched before.
 * So the count does not grow with the mesh, and a tube that rolls or settles has none. */
static inline void count_shocks(follower *f, bool steady)
{
    const double least_speed = 0.1; /* m/s; that of a fall by half a millimetre */
    batch *b = &f->leapfrog.batch;
    const drillstring *s = &b->string;
    const contact *c = &b->contact;
    const real now = splat((double)f->steps + 2);
    for (int i = 0; i < c->touching.count; i++) {
        const int node = c->touching.nodes[i];
        real *last = f->last_touch + node;
        const mask touches = less(splat(0), c->normal[i]),
                   arrives = touches & less(larger(last[0], larger(last[-1], last[1])), now - 1);
        last[0] = larger(last[0], only(touches, now));
        if (!any(arrives) || f->steps == 0 || s->model->nodes.x[node] < s->model->size.clamped)
            continue;
        const double *shape = s->model->nodes.deflection + (size_t)node * s->plane_modes;
        const real *rates = b->now.v + s->flexural;
        const real outward = c->v[i] * expand(shape, rates, s->plane_modes) +
                             c->w[i] * expand(shape, rates + s->plane_modes, s->plane_modes);
        real shock = only(arrives & less(least_speed * norm(c->v[i], c->w[i]), outward), splat(1));
        if (steady)
            b->totals.shocks += shock;
        if (LANE(shock, 0) > 0)
            trace_shock(b, node);
    }
}

static inline void watch(follower *f, bool steady)
{
    batch *b = &f->leapfrog.batch;
    peaks peak = {b->totals.stress_squared, b->totals.slope_squared};
    watch_below_clamp(&b->string, b->now.q, &peak, steady ? f->bending : NULL);
    b->totals.stress_squared = peak.stress;
    b->totals.slope_squared = peak.slope;
}

static inline void gather_bending(follower *f)
{
    batch *b = &f->leapfrog.batch;
    dmc_trace *trace = b->request->outcomes[0]->trace;
    for (int i = 0; i < DMC_GROUP * b->string.model->size.points; i++) {
        b->totals.bending_squared = larger(b->totals.bending_squared, f->bending[i]);
        if (trace && b->request->outcomes[0]->ending == DMC_FINISHED)
            trace->bending[i] = sqrt(LANE(f->bending[i], 0));
    }
}

static dmc_status follow(void *state, handover *h, dmc_error *error)
{
    follower *f = state;
    leapfrog *l = &f->leapfrog;
    batch *b = &l->batch;
    const dmc_stepping plan = *b->request->stepping;
    end_speeds speeds = {.drive = {h->drive_speeds[0], h->drive_speeds[1]}, .set = h->set};
    b->hook_load = f->block_weight - h->drive_loads[DMC_AXIAL];
    b->drive_spin = h->drive_speeds[DMC_TORSIONAL];
    for (int family = 0; family < RODS; family++) {
        b->string.rods[family].drive =
            (drive_law){h->free[family], -f->load[family], .damper = h->damper[family]};
        f->load[family] = splat(0);
    }
    int taken = 0;
    for (; taken < plan.junction_stride && !l->over; taken++, f->steps++) {
        const bool steady = (double)f->steps * plan.step >= b->startup;
        find_present(l, &plan, f->steps);
        for (int family = 0; family < RODS; family++) {
            f->load[family] += b->loads.drive[family];
            b->loads.drive[family] = h->drive_loads[family];
            speeds.bit[family] = at_bit(&b->string.rods[family], b->now.v);
        }
        speeds.motor = b->memory.motor_speed;
        add_to_totals(l, &plan, f->steps, &speeds);
        count_shocks(f, steady);
        if (f->steps % plan.watch_stride == 0 || f->steps == plan.steps)
            watch(f, steady);
        if (f->steps == plan.steps)
            gather_bending(f);
        DMC_TRY(move_on(l, &plan, f->steps, error));
    }
    for (int family = 0; family < RODS; family++) {
        const drive_law *drive = &b->string.rods[family].drive;
        f->load[family] *= 1.0 / taken;
        h->speeds[family] =
            h->free[family] - (f->load[family] - drive->preload) / h->damper[family];
    }
    h->over = l->over && f->steps <= plan.steps;
    return DMC_OK;
}

static dmc_status join_explicitly(const dmc_request *request, dmc_junction *junction,
                                  dmc_arena *arena, dmc_error *error)
{
    const dmc_rom *model = request->model;
    follower *f = DMC_NEW(arena, follower, 1);
    DMC_TRY(dmc_arena_check(arena, "a batch of realizations", error));
    f->request = *request;
    f->last_touch = DMC_NEW(arena, real, model->size.nodes);
    f->bending = DMC_NEW(arena, real, DMC_GROUP * model->size.points);
    slip *memory = DMC_NEW(arena, slip, model->size.nodes);
    DMC_TRY(leapfrog_create(&f->leapfrog, &f->request, arena, error));
    f->leapfrog.batch.contact.memory = memory;
    f->leapfrog.batch.contact.step = request->stepping->step;
    for (int family = 0; family < RODS; family++)
        f->load[family] = f->leapfrog.batch.string.rods[family].drive.preload;
    for (int lane = 0; lane < request->count; lane++) {
        LANE(f->block_weight, lane) = request->inputs[lane]->drive.block_weight;
        junction->starts[lane].bit_force = LANE(f->load[DMC_AXIAL], lane);
        junction->starts[lane].bit_torque = LANE(f->load[DMC_TORSIONAL], lane);
    }
    junction->follow = follow;
    junction->beam = f;
    return DMC_OK;
}

#endif
