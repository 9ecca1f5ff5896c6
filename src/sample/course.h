/* The values of a key that varies along the hole.
 *
 * A field's normal score is an Ornstein-Uhlenbeck process on knots that its length alone fixes.
 * Every 4096 m it is a chain from the surface, and between those it is built by halving, each
 * midpoint from its two neighbours and a number of its own. So any depth costs a few steps, and no
 * value depends on how deep the others are wanted. Under lhs and sobol the coarse knots, which
 * carry the variance of the loads, are stratified.
 *
 * A search or a posterior gives the means of some blocks of knots. The free field is then moved by
 * kriging until it has them, which is an exact draw of the field on that condition. */
#ifndef DMC_SAMPLE_COURSE_H
#define DMC_SAMPLE_COURSE_H

#include "case/drawn.h"

/* Readies a course that has its law, stream, index and nudge. */
void dmc_course_start(dmc_course *course, const dmc_drawn *drawn, dmc_arena *arena);

/* Whether it serves a bit at that depth; and making it so. Only the wall's fields have an end. */
bool dmc_course_reaches(const dmc_course *course, double depth);
void dmc_course_extend(dmc_course *course, const dmc_drawn *drawn, double depth, dmc_arena *arena);

/* The key's number for a bit at that depth: the value there, or on the wall the mean down to it. */
double dmc_course_number(const dmc_course *course, const dmc_drawn *drawn, const void *input,
                         double depth);

/* The value at that depth itself. */
double dmc_course_at(const dmc_course *course, const dmc_drawn *drawn, double depth);

/* The score of a learnt number at that depth. */
double dmc_faded_score(const dmc_case *source, int parameter, const double *scores, double depth);

#endif
