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
    WORST_TORQUE,
    EXTREMES
};

typedef struct worst {
    extreme of[EXTREMES];
} worst;

/* Which way each is worse; and its scalar in a motion and in the steady loads. Its spot follows
 * that. */
static const struct {
    int sign, scalars[2];
} extremes[EXTREMES] = {{-1, {DMC_BUCKLING_MARGIN, DMC_DRAG_BUCKLING_MARGIN}},
                        {-1, {DMC_HELICAL_MARGIN, DMC_DRAG_HELICAL_MARGIN}},
                        {1, {DMC_MAX_STRESS, DMC_DRAG_STRESS}},
                        {1, {DMC_STRESS_RATIO, DMC_DRAG_STRESS_RATIO}},
                        {1, {DMC_MAX_DRIVE_TORQUE, DMC_DRAG_TORQUE}}};

static inline worst worst_create(void)
{
    worst w;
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

INLINE void judge_stress(worst *w, const tube_law *tube, mask where, real stress, real spot)
{
    worsen(w, WORST_MAX_STRESS, where, stress, spot);
    worsen(w, WORST_STRESS_RATIO, where, stress * tube->weakness, spot);
}

INLINE void judge_strength(worst *w, const span *s, mask where, real tension, real torque,
                           real spot)
{
    judge_stress(w, &s->tube, where, root(tube_stress_squared(&s->tube, tension, torque)), spot);
}

/* Both ends of a span. `spots` are theirs, from the top down; the top has the greater torque. */
INLINE void judge_span(worst *w, const span *s, mask where, real top, real bottom, real torque,
                       double when, const double spots[2])
{
    const real at[] = {splat(when + spots[0]), splat(when + spots[1])};
    const mask lower = less(bottom, top), harder = less(magnitude(top), magnitude(bottom));
    judge_buckling(w, s, where, choose(lower, bottom, top), choose(lower, at[1], at[0]));
    judge_strength(w, s, where, choose(harder, bottom, top), torque, choose(harder, at[1], at[0]));
}

#if LANES == 1
/* Steady loads, below a depth. */
static inline void judge_loads(worst *w, const dmc_loads *loads, double depth)
{
    for (int i = loads->count - 1; i >= 0 && loads->stretches[i].bottom > depth; i--) {
        const dmc_stretch *s = &loads->stretches[i];
        const span own = span_of(s);
        judge_span(w, &own, EVERY_LANE, loads->tension[i], loads->tension[i + 1], loads->torque[i],
                   0, (double[]){dmc_spot_at(s->part, s->top), dmc_spot_at(s->part, s->bottom)});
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
