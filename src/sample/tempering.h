/* Sequential Monte Carlo with tempering: a population of draws is carried from a standard normal
 * prior to the posterior, through the laws prior x likelihood^power with the power rising from 0
 * to 1.
 *
 * Each stage raises the power as far as keeps the effective size at 60 % of the population,
 * resamples, scatters the copies a little, and moves every particle by Metropolis steps until they
 * have forgotten most of where they were.  The proposal is autoregressive about the Gaussian that
 * fits the population: it is an independent draw where the posterior is near that Gaussian, and a
 * short step where it is not. */
#ifndef DMC_SAMPLE_TEMPERING_H
#define DMC_SAMPLE_TEMPERING_H

#include "sample/probe.h"

enum { DMC_MAX_SWEEPS = 600 };

/* What it came to. */
typedef struct dmc_tempering {
    int stages, sweeps;
    double mixing; /* the share of its start that a particle forgot in the last stage */
    /* The log of the likelihood's mean over the prior, and roughly its standard error. */
    double evidence, evidence_error;
    double effective; /* how many independent draws all of them are worth */
} dmc_tempering;

/* The sweeps that `count` draws may take in all. */
int64_t dmc_tempering_capacity(int particles, int64_t count);

/* The probe gives log-likelihoods. Sets `draws`, [count][dimensions], in no particular order. Those
 * beyond the population are its later states. More draws leave the first ones as they are. */
dmc_status dmc_tempering_run(const dmc_probe *probe, int64_t count, double *draws,
                             dmc_tempering *found, dmc_error *error);

#endif
