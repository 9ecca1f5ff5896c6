/* A law from which to draw in place of the standard normal one: a mixture of normal laws. The first
 * is centred and wide, and bounds what the others miss. Those have unit variance, so that no tail
 * of theirs is thinner than the standard law's, and differ in their centres. */
#ifndef DMC_SAMPLE_MIXTURE_H
#define DMC_SAMPLE_MIXTURE_H

#include "case/case.h"

enum { DMC_MIXTURE_PARTS = 9 };

typedef struct dmc_mixture {
    int dimensions;
    double width; /* the first part's deviation */
    double shares[DMC_MIXTURE_PARTS], centres[DMC_MIXTURE_PARTS][DMC_MAX_SCORES];
} dmc_mixture;

/* Puts the centres on points, [count][dimensions], that lie far apart. */
void dmc_mixture_start(dmc_mixture *mixture, int dimensions, int count, const double *points);

/* Moves the parts to weighted points, by expectation and maximization. No part dies out. */
void dmc_mixture_fit(dmc_mixture *mixture, int count, const double *points, const double *weights);

/* Turns a standard normal point into one of the part that `share`, on 0 to 1, picks. */
void dmc_mixture_place(const dmc_mixture *mixture, double share, double *point);

/* The standard normal density over the mixture's. */
double dmc_mixture_weight(const dmc_mixture *mixture, const double *point);

#endif
