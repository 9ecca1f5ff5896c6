/* Sequential Monte Carlo with tempering: a population of draws is carried from a standard normal
 * prior to the posterior, through the laws prior x likelihood^power with the power rising from 0
 * to 1.
 *
 * Each stage raises the power as far as keeps the effective size at 60 % of the population,
 * resamples, and moves every particle by Metropolis steps until they have forgotten most of where
 * they were. A step proposes for all particles at once, so that every lane of every rank has work.
 * The proposal is autoregressive about the Gaussian that fits the population: it is an independent
 * draw where the posterior is near that Gaussian, and a short step where it is not.
 *
 * All is a function of the seed and of the likelihoods, so an interrupted run can be replayed. */
#ifndef DMC_SAMPLE_TEMPERING_H
#define DMC_SAMPLE_TEMPERING_H

#include "base/memory.h"

#include <stdint.h>

enum { DMC_MAX_SWEEPS = 600 };

typedef struct dmc_tempering {
    int dimensions, particles;
    uint64_t seed;
    /* Sets the log-likelihoods, [particles], of the points, [particles][dimensions]; NaN for none.
     * `sweeps_left` is a guess, for the progress line. */
    dmc_status (*evaluate)(void *context, const double *points, double *likelihoods,
                           int sweeps_left, dmc_error *error);
    void *context;

    /* What it came to. */
    int stages, sweeps;
    double mixing; /* the share of its start that a particle forgot in the last stage */
} dmc_tempering;

/* The sweeps that `count` draws may take in all. */
int64_t dmc_tempering_capacity(int particles, int64_t count);

/* Sets `draws`, [count][dimensions], in no particular order. Those beyond the population are its
 * later states. More draws leave the first ones as they are. */
dmc_status dmc_tempering_run(dmc_tempering *self, int64_t count, double *draws, dmc_error *error);

#endif
