/* What a draw holds beside its numbers: the keys that vary with depth, and its noise. */
#ifndef DMC_CASE_DRAWN_H
#define DMC_CASE_DRAWN_H

#include "case/draw.h"

/* A key's course along the hole: a field, or a learnt number that fades away from its record. */
typedef struct dmc_course {
    const dmc_parameter *law;
    /* Of one on the wall, which is constant from each knot to the next: */
    double step;
    int knots;
    const double *sums; /* [knots + 1] its integral from the surface to each */
    /* sample/course.c makes the values from these. */
    uint64_t stream;
    int64_t index; /* of the realization whose strata it takes, or -1 */
    double nudge;  /* the share by which it is drawn toward its mean */
    bool smooth;   /* it is the expected field, and no draw */
    const double *weights;
} dmc_course;

/* It never changes, so copies of an input may share it. */
typedef struct dmc_drawn {
    uint64_t noise; /* a key for whatever else is random in the realization */
    const dmc_case *source;
    const double *scores; /* the places in the priors; NULL if no key needs them */
    int course_count;
    const dmc_course *courses;
    bool follows_bit; /* some number is another with the bit at another depth */
    /* Sets the numbers for a bit at that depth, and makes the wall's fields reach it. The number of
     * such a field is its mean. */
    void (*move)(dmc_draw draw, double depth);
} dmc_drawn;

/* NULL for the case's own input. */
const dmc_drawn *dmc_drawn_of(const dmc_case *source, const void *input);
void dmc_draw_hold(dmc_draw draw, const dmc_drawn *drawn);

/* The knot above a depth, and how far the depth is toward the next. */
static inline int dmc_course_knot(const dmc_course *course, double depth, double *share)
{
    const double at = depth / course->step;
    const int knot = at < course->knots - 1 ? (int)at : course->knots - 1;
    *share = at - knot;
    return knot;
}

static inline double dmc_course_mean(const dmc_course *course, double top, double bottom)
{
    double shares[2];
    const double *upper = course->sums + dmc_course_knot(course, top, &shares[0]),
                 *lower = course->sums + dmc_course_knot(course, bottom, &shares[1]);
    if (upper == lower)
        return (upper[1] - upper[0]) / course->step;
    return (lower[0] - upper[0] + shares[1] * (lower[1] - lower[0]) -
            shares[0] * (upper[1] - upper[0])) /
           (bottom - top);
}

#endif
