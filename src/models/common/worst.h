/* The worst that a string has met so far. Every margin of every model is computed here. */
#ifndef DMC_MODELS_COMMON_WORST_H
#define DMC_MODELS_COMMON_WORST_H

#include "laws/span.h"
#include "models/common/loads.h"
#include "models/common/outputs.h"
#include "models/common/spot.h"

typedef struct extreme {
    real value, spot;
} extreme;

enum {
    WORST_BUCKLING_MARGIN,
    WORST_HELICAL_MARGIN,
    WORST_MAX_STRESS,
    WORST_STRESS_RATIO,
    WORST_FATIGUE,
    WORST_OVERPULL,
    WORST_TORQUE_MARGIN,
    EXTREMES
};

typedef struct worst {
    extreme of[EXTREMES];
    mask turns; /* the lanes whose drive has any speed */
} worst;

/* Which way each is worse; and its scalar in a motion and in the steady loads. Its spot follows
 * that. */
static const struct {
    int sign, scalars[2];
} extremes[EXTREMES] = {{-1, {DMC_BUCKLING_MARGIN, DMC_DRAG_BUCKLING_MARGIN}},
                        {-1, {DMC_HELICAL_MARGIN, DMC_DRAG_HELICAL_MARGIN}},
                        {1, {DMC_MAX_STRESS, DMC_DRAG_STRESS}},
                        {1, {DMC_STRESS_RATIO, DMC_DRAG_STRESS_RATIO}},
                        {1, {DMC_MOTION_FATIGUE_RATIO, DMC_FATIGUE_RATIO}},
                        {-1, {DMC_MOTION_OVERPULL, DMC_OVERPULL}},
                        {-1, {DMC_MOTION_TORQUE_MARGIN, DMC_TORQUE_MARGIN}}};

static inline worst worst_create(void)
{
    worst w = {.turns = EVERY_LANE};
    for (int k = 0; k < EXTREMES; k++)
        w.of[k] = (extreme){splat(extremes[k].sign > 0 ? 0 : 1e30), splat(0)};
    return w;
}

INLINE void worsen(worst *w, int k, mask where, real value, real spot)
{
    extreme *e = &w->of[k];
    where &= extremes[k].sign > 0 ? less(e->value, value) : less(value, e->value);
    *e = (extreme){choose(where, value, e->value), choose(where, spot, e->spot)};
}

/* A buckling load is dear in a curve, so it is found only where the margin is the least yet. */
INLINE void judge_buckling(worst *w, const span *s, mask where, real tension, real spot)
{
    for (int mode = SNAKING; mode <= COILING; mode++) {
        const int k = WORST_BUCKLING_MARGIN + mode;
        const mask nearer = where & is_buckled(s, mode, w->of[k].value - tension);
        if (any(nearer))
            worsen(w, k, nearer, buckling_load(s, mode) + tension, spot);
    }
}

/* Whether a stress with that bending would be the worst yet. */
INLINE mask is_more_stressed(const worst *w, const tube *t, real tension, real torque, real bending)
{
    const real known =
        smaller(w->of[WORST_MAX_STRESS].value, w->of[WORST_STRESS_RATIO].value * t->strength);
    return less(square(known),
                stress_squared(tension, t->per_tension, bending, torque * t->per_torque));
}

INLINE mask is_more_tired(const worst *w, const tube *t, real tension, real bending)
{
    const real limit = endurance_limit(t, tension);
    return less(w->of[WORST_FATIGUE].value * limit, bending) & less(limit, splat(1e20));
}

/* Likewise the bending, which a bound mostly spares. Only pipe that `turns` tires. */
INLINE void judge_stress(worst *w, const span *s, mask where, mask turns, real tension, real torque,
                         real spot)
{
    const tube *t = s->tube;
    const real bound = bending_stress_bound(s, tension);
    const mask stressed = where & is_more_stressed(w, t, tension, torque, bound),
               tired = where & turns & is_more_tired(w, t, tension, bound);
    if (!any(stressed | tired))
        return;
    const real bending = bending_stress(s, tension),
               stress =
                   root(stress_squared(tension, t->per_tension, bending, torque * t->per_torque));
    worsen(w, WORST_MAX_STRESS, stressed, stress, spot);
    worsen(w, WORST_STRESS_RATIO, stressed, stress * t->weakness, spot);
    worsen(w, WORST_FATIGUE, tired, bending / endurance_limit(t, tension), spot);
}

INLINE mask has_less_overpull(const worst *w, const tube *t, real tension, real torque)
{
    return less(splat(1),
                square(tension_share(t, positive(tension + w->of[WORST_OVERPULL].value))) +
                    square(torque_share(t, torque)));
}

INLINE mask has_less_torque(const worst *w, const tube *t, real tension, real torque)
{
    const real more = torque + w->of[WORST_TORQUE_MARGIN].value;
    return less(t->makeup, more) | less(splat(1), square(tension_share(t, tension)) +
                                                      square(torque_share(t, positive(more))));
}

/* What may be added to the tension, and in the lanes that are `twisted` to the torque. */
INLINE void judge_ratings(worst *w, const tube *t, mask where, mask twisted, real tension,
                          real torque, real spot)
{
    torque = magnitude(torque);
    const mask pulled = where & has_less_overpull(w, t, tension, torque);
    twisted &= where & has_less_torque(w, t, tension, torque);
    if (!any(pulled | twisted))
        return;
    worsen(w, WORST_OVERPULL, pulled, tension_capacity(t, torque) - tension, spot);
    worsen(w, WORST_TORQUE_MARGIN, twisted, torque_capacity(t, tension) - torque, spot);
}

/* False if no tension from `least` to `most`, with up to that torque, would be the worst yet. */
INLINE bool may_worsen(const worst *w, const span *s, real least, real most, real torque)
{
    const tube *t = s->tube;
    const real hardest = larger(most, -least),
               bending = larger(bending_stress_bound(s, least), bending_stress_bound(s, most));
    return any(is_buckled(s, SNAKING, w->of[WORST_BUCKLING_MARGIN].value - least) |
               is_buckled(s, COILING, w->of[WORST_HELICAL_MARGIN].value - least) |
               is_more_stressed(w, t, hardest, torque, bending) |
               (w->turns & is_more_tired(w, t, most, bending)) |
               has_less_overpull(w, t, most, torque) | has_less_torque(w, t, hardest, torque));
}

/* The rig's own limits; each is huge if it has none. The first is less the block's weight. */
typedef struct rig {
    real pull, torque;
} rig;

static inline void rig_set_lane(rig *r, int lane, const dmc_input *input)
{
    LANE(r->pull, lane) =
        input->drive.hook_limit > 0 ? input->drive.hook_limit - input->drive.block_weight : 1e30;
    LANE(r->torque, lane) = input->drive.torque_limit > 0 ? input->drive.torque_limit : 1e30;
}

/* A drive holds its torque at the limit, less round-off. */
INLINE void judge_rig(worst *w, const rig *r, mask where, real tension, real torque, real when)
{
    const real left = r->torque - magnitude(torque);
    worsen(w, WORST_OVERPULL, where, r->pull - tension, when);
    worsen(w, WORST_TORQUE_MARGIN, where, only(less(1e-6 * r->torque, magnitude(left)), left),
           when);
}

/* Both ends of a span, in a steady operation of that kind. `spots` are theirs, from the top down;
 * the top has the greater torque. */
INLINE void judge_span(worst *w, const span *s, mask where, int kind, real top, real bottom,
                       real torque, const double spots[2])
{
    const real at[] = {splat(spots[0]), splat(spots[1])};
    const mask none = {0}, lower = less(bottom, top),
               harder = less(magnitude(top), magnitude(bottom));
    const dmc_operation_kind *does = &dmc_operations[kind];
    judge_buckling(w, s, where, choose(lower, bottom, top), choose(lower, at[1], at[0]));
    judge_stress(w, s, where, does->turns ? w->turns : none, choose(harder, bottom, top), torque,
                 choose(harder, at[1], at[0]));
    judge_ratings(w, s->tube, where, does->turns || does->drills ? where : none,
                  choose(lower, top, bottom), torque, at[0]);
}

#if LANES == 1
/* Steady drilling, below a depth; of a locked string, as far up as it has loads. */
static inline void judge_loads(worst *w, const dmc_loads *loads, double depth)
{
    w->turns = less(0, loads->input->drive.rotation_speed);
    for (int i = loads->count - 1; i >= loads->locked && loads->stretches[i].bottom > depth; i--) {
        const dmc_stretch *s = &loads->stretches[i];
        const span own = span_of(s);
        judge_span(w, &own, EVERY_LANE, DMC_DRILL, loads->tension[i], loads->tension[i + 1],
                   loads->torque[i],
                   (double[]){dmc_spot_at(s->part, s->top), dmc_spot_at(s->part, s->bottom)});
    }
}
#endif

static inline void worst_write(worst *w, int lane, bool steady, double *scalars)
{
    for (int k = 0; k < EXTREMES; k++) {
        scalars[extremes[k].scalars[steady]] = LANE(w->of[k].value, lane);
        scalars[extremes[k].scalars[steady] + 1] = LANE(w->of[k].spot, lane);
    }
}

#endif
