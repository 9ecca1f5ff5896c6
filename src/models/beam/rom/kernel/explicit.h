/* The fast path: explicit Newmark (leapfrog) at two rates, with the bit and the drive implicit.
 *
 * The wall, the bit and the linear springs act at every step. The smooth forces are evaluated once
 * for several steps, at the state predicted for the middle of them, and held. On their own they
 * would then be integrated by position Verlet, so holding them adds neither lag nor drift.
 * models/beam/README.md derives the scheme. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_EXPLICIT_H
#define DMC_MODELS_BEAM_ROM_KERNEL_EXPLICIT_H

#include "models/beam/rom/kernel/curve.h"
#include "models/beam/rom/kernel/impacts.h"
#include "models/beam/rom/kernel/paired.h"
#include "models/beam/rom/kernel/unbalance.h"

typedef struct leapfrog {
    batch batch;
    impacts impacts;
    real *velocity; /* half a step before the present; at the start, the present one */
    real *held;     /* gravity and the smooth forces */
    motion middle;  /* where they were evaluated */
    real *velocity_when_held, *work;
    real *earlier, *earlier_change; /* the smooth forces of the window before, and how they came */
    real *earliest_change;          /* and how those before them came */
    double lead;                    /* from `velocity` to the present, s */
    double curving;                 /* s3; see the README */
    real damped; /* what the damping leaves of an acceleration: 1 / (1 + mass_damping lead) */
    int64_t next_smooth, next_output; /* steps */
    bool over;                        /* it has finished, or failed in every lane */
} leapfrog;

/* Position Verlet runs fast by (omega window)^2 / 24, which matters where the smooth forces are the
 * stiffest: in the bending of `published`. Numerov's term, window^2 / 12 times their acceleration,
 * cancels that. The weights extrapolate it from three windows with no lag up to the fifth order, so
 * the damping ratio that they add is only (omega window)^7 / 48. Once the impacts are resolved even
 * that is the largest error, and a fourth window takes it to the ninth order. */
static inline void bend_prediction(leapfrog *l, double window)
{
    const drillstring *s = &l->batch.string;
    for (int k = s->flexural; k < s->model->modes; k++) {
        const real last = l->held[k] - s->gravity[k], change = last - l->earlier[k];
        const real expected =
            l->impacts.parts == 1
                ? last + 1.5 * change - 0.5 * l->earlier_change[k]
                : last + 1.8 * change - l->earlier_change[k] + 0.2 * l->earliest_change[k];
        l->middle.q[k] += window * window / 12 * s->inverse_mass[k] * expected;
        l->earlier[k] = last;
        l->earliest_change[k] = l->earlier_change[k];
        l->earlier_change[k] = change;
    }
}

static inline void hold_smooth_forces(leapfrog *l, double step, int stride)
{
    batch *b = &l->batch;
    const drillstring *s = &b->string;
    const double window = stride * step;
    const motion middle = l->middle;
    const real pace = s->pace, *q = b->now.q, *velocities = l->velocity;
    const double curving = l->curving, *stiffness = s->model->stiffness;
    real *before = l->velocity_when_held;
    EACH_MODE (k, s->model) {
        /* The mean over the window before: enough for couplings as small as the inertial ones. */
        const real velocity = velocities[k], acceleration = (velocity - before[k]) * (1 / window);
        /* A mode that swings on its own spring is met in phase, or the held force would feed it. */
        const real to_middle = (window - step) / 2 + curving * stiffness[k] * pace;
        middle.q[k] = q[k] + to_middle * velocity;
        middle.v[k] = velocity + window / 2 * acceleration;
        middle.a[k] = acceleration;
        before[k] = velocity;
    }
    bend_prediction(l, window);
    paired_call call = {s->model,
                        s->published,
                        s->in_mud,
                        s->exhaustive,
                        s->modulus,
                        s->drag / s->modulus,
                        s->inertia / s->modulus,
                        s->torsion,
                        s->sense,
                        without_slack(s, l->middle.q),
                        l->middle.v,
                        l->middle.a,
                        l->work,
                        b->totals.stress_squared,
                        b->totals.slope_squared};
    add_paired_forces(&call, s->gravity, l->held);
    add_curve_forces(s, l->middle.q, l->held);
    add_unbalance(s, &l->middle, l->held);
    if (s->model->size.joined) /* its peaks would come back rounded */
        return;
    b->totals.stress_squared = call.stress;
    b->totals.slope_squared = call.slope;
}

/* The acceleration without the loads on the ends. */
INLINE void accelerate_freely(leapfrog *l)
{
    batch *b = &l->batch;
    const drillstring s = b->string;
    real *restrict a = b->now.a;
    const real damped = l->damped, *q = b->now.q, *velocity = l->velocity, *held = l->held;
    if (s.plain && l->impacts.parts > 1 &&
        !l->impacts.touched) { /* the same bits, from less memory */
        const double *stiffness = s.model->stiffness;
        EACH_MODE (k, s.model)
            a[k] =
                damped * (mad(splat(-stiffness[k]), q[k], held[k]) - s.mass_damping * velocity[k]);
        return;
    }
    EACH_MODE (k, s.model)
        a[k] = mad(-s.stiffness[k], q[k], held[k]);
    if (l->impacts.parts == 1)
        add_wall_forces(&b->string, &b->contact, q, velocity, a);
    for (int k = 0; l->impacts.touched && k < s.flexural; k++)
        a[k] += l->impacts.mean[k];
    EACH_MODE (k, s.model)
        a[k] = damped * mad(s.inverse_mass[k], a[k], -s.damping[k] * velocity[k]);
}

/* A rod's ends at the present instant, as they depend on the bit's load, which is still unknown. */
typedef struct rod_ends {
    real drive, drive_per_bit; /* the drive's load is drive + drive_per_bit x load */
    real speed, speed_per_bit; /* and the bit's speed likewise */
} rod_ends;

INLINE rod_ends ends_of(const leapfrog *l, const rod *r, double time)
{
    const motion *now = &l->batch.now;
    const real damped = l->damped * r->inverse_mass;
    const real gain = l->lead * damped; /* from a load to the present velocity */
    const real *a = now->a + r->first;
    real free[3];
    expand_many(3, (const double *[]){r->at_drive, r->at_bit, r->at_bit},
                (const real *[]){a, a, l->velocity + r->first}, r->modes, free);
    const real free_acceleration = free[0], bit_acceleration = free[1], bit_speed = free[2];
    rod_ends ends;
    if (r->drive.rigid) { /* the Lagrange multiplier that keeps the end from accelerating */
        ends.drive = free_acceleration / (-r->drive_on_drive * damped);
        ends.drive_per_bit = splat(-r->drive_on_bit / r->drive_on_drive);
    } else {
        const real speed = at_drive(r, l->velocity) + l->lead * free_acceleration;
        const real yielding = 1 / (1 + r->drive.damper * gain * r->drive_on_drive);
        ends.drive = yielding * drive_load(&r->drive, time, at_drive(r, now->q), speed);
        ends.drive_per_bit = -yielding * r->drive.damper * gain * r->drive_on_bit;
    }
    ends.speed = bit_speed + l->lead * bit_acceleration + gain * r->drive_on_bit * ends.drive;
    ends.speed_per_bit = gain * (r->bit_on_bit + r->drive_on_bit * ends.drive_per_bit);
    return ends;
}

INLINE void load_the_ends(leapfrog *l, double time)
{
    batch *b = &l->batch;
    const drillstring *s = &b->string;
    real *bit = b->loads.bit;
    const rod_ends ends[RODS] = {ends_of(l, &s->rods[DMC_AXIAL], time),
                                 ends_of(l, &s->rods[DMC_TORSIONAL], time)};
    const rod_ends *push = &ends[DMC_AXIAL], *turn = &ends[DMC_TORSIONAL];

    bit_approach free = {push->speed, push->speed_per_bit, turn->speed, turn->speed_per_bit};
    if (s->bit.rough.present)
        bit_meet_rock(&b->string.bit, &b->memory, at_bit(&s->rods[DMC_AXIAL], b->now.q));
    if (s->bit.kind == DMC_PAPER_BIT) { /* from the loads of the step before */
        bit_settle(&s->bit, free, &bit[DMC_AXIAL], &bit[DMC_TORSIONAL]);
    } else if (bit_cuts(&s->bit)) {
        const real position = at_bit(&s->rods[DMC_AXIAL], b->now.q),
                   spin = at_bit(&s->rods[DMC_TORSIONAL], l->velocity);
        bit_advance(&s->bit, &b->memory, position, spin, splat(2 * l->lead));
        /* It sticks over the step ahead, whose speed lies twice as far on as the present one. */
        free.spin = 2 * free.spin - spin;
        free.spin_per_torque *= 2;
        bit_cut(&b->string.bit, &b->memory, position, splat(0), spin, free, &bit[DMC_AXIAL],
                &bit[DMC_TORSIONAL]);
    }

    for (int family = 0; family < RODS; family++) {
        b->loads.drive[family] = ends[family].drive + ends[family].drive_per_bit * bit[family];
        const real damped = l->damped * s->rods[family].inverse_mass;
        add_end_loads(&s->rods[family], damped * b->loads.drive[family], damped * bit[family],
                      b->now.a);
    }
}

INLINE void catch_up_velocity(leapfrog *l)
{
    const motion now = l->batch.now;
    const real lead = splat(l->lead), *velocity = l->velocity;
    EACH_MODE (k, l->batch.string.model)
        now.v[k] = mad(lead, now.a[k], velocity[k]);
}

INLINE void leap(leapfrog *l, double step)
{
    const motion now = l->batch.now;
    real *velocity = l->velocity;
    EACH_MODE (k, l->batch.string.model) {
        velocity[k] = mad(splat(step / 2), now.a[k], now.v[k]);
        now.q[k] = mad(splat(step), velocity[k], now.q[k]);
    }
}

static inline void set_lead(leapfrog *l, double lead)
{
    l->lead = lead;
    l->damped = 1 / (1 + lead * l->batch.string.mass_damping);
}

static inline void take_lane_from_batch(leapfrog *l, int lane)
{
    for (int k = 0; k < l->batch.string.model->modes; k++) {
        LANE(l->velocity[k], lane) = LANE(l->velocity_when_held[k], lane) =
            LANE(l->batch.now.v[k], lane);
        LANE(l->held[k], lane) = LANE(l->batch.string.gravity[k], lane);
        LANE(l->earlier[k], lane) = LANE(l->earlier_change[k], lane) =
            LANE(l->earliest_change[k], lane) = 0;
    }
    l->impacts.near = true;
}

static inline void drop_diverged_lanes(leapfrog *l)
{
    mask healthy = healthy_lanes(&l->batch);
    EACH_LANE (lane) {
        if (!LANE(healthy, lane)) {
            abandon_lane(&l->batch, lane, DMC_DIVERGED);
            take_lane_from_batch(l, lane);
        }
    }
}

/* The accelerations, the loads on the ends and the velocities after n steps. */
INLINE void find_present(leapfrog *l, const dmc_stepping *plan, int64_t n)
{
    if (n <= 1)
        set_lead(l, n == 0 ? 0 : plan->step / 2);
    if (n == l->next_smooth) {
        hold_smooth_forces(l, plan->step, plan->smooth_stride);
        l->next_smooth += plan->smooth_stride;
    }
    accelerate_freely(l);
    load_the_ends(l, (double)n * plan->step);
    catch_up_velocity(l);
}

INLINE void add_to_totals(leapfrog *l, const dmc_stepping *plan, int64_t n,
                          const end_speeds *speeds)
{
    batch *b = &l->batch;
    const motion felt = felt_motion(&l->impacts, b);
    totals_add(&b->string, &felt, speeds, &b->loads,
               n == 0 || n == plan->steps ? plan->step / 2 : plan->step,
               (double)n * plan->step >= b->startup, &b->totals);
}

/* Inspects and records the present where that is due, and then steps on or finishes. */
INLINE dmc_status move_on(leapfrog *l, const dmc_stepping *plan, int64_t n, dmc_error *error)
{
    batch *b = &l->batch;
    const bool last = n == plan->steps;
    if (n % INSPECTION_PERIOD == 0 || last) {
        drop_diverged_lanes(l);
        DMC_TRY(dmc_poll_at(b->request->poll, (double)n / (double)plan->steps, error));
        l->over = last || !batch_alive(b);
    }
    if (n == l->next_output) {
        batch_output(b);
        l->next_output += plan->output_stride;
    }
    if (last) {
        batch_finish(b, (double)plan->steps * plan->step);
        return DMC_OK;
    }
    leap(l, plan->step);
    if (plan->impact_steps > 1)
        resolve_impacts(&l->impacts, b, l->velocity, plan->step);
    return DMC_OK;
}

static inline dmc_status leapfrog_create(leapfrog *l, const dmc_request *request, dmc_arena *arena,
                                         dmc_error *error)
{
    const int modes = request->model->modes;
    const double step = request->stepping->step, window = request->stepping->smooth_stride * step;
    *l = (leapfrog){.curving = (pow(window, 3) - window * step * step) / 24,
                    .impacts =
                        impacts_create(request->model, request->stepping->impact_steps, arena),
                    .velocity = DMC_NEW(arena, real, modes),
                    .held = DMC_NEW(arena, real, modes),
                    .middle = motion_create(request->model, arena),
                    .velocity_when_held = DMC_NEW(arena, real, modes),
                    .earlier = DMC_NEW(arena, real, modes),
                    .earlier_change = DMC_NEW(arena, real, modes),
                    .earliest_change = DMC_NEW(arena, real, modes),
                    .work = DMC_NEW(arena, real, 4 * modes)};
    DMC_TRY(batch_create(&l->batch, request, arena, error));
    EACH_LANE (lane)
        take_lane_from_batch(l, lane);
    return DMC_OK;
}

static inline dmc_status integrate_explicitly(const dmc_request *request, dmc_arena *arena,
                                              dmc_error *error)
{
    const dmc_stepping plan = *request->stepping;
    leapfrog l;
    DMC_TRY(leapfrog_create(&l, request, arena, error));
    for (int64_t n = 0; !l.over; n++) {
        find_present(&l, &plan, n);
        const end_speeds speeds = speeds_of_ends(&l.batch.string, l.batch.now.v);
        add_to_totals(&l, &plan, n, &speeds);
        if (plan.impact_steps == 1)
            batch_count_shocks(&l.batch);
        DMC_TRY(move_on(&l, &plan, n, error));
    }
    return DMC_OK;
}

#endif
