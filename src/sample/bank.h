/* A bank of Kalman filters, for a state that drifts at rates which are not known, and is read with
 * errors whose sizes are not known either.
 *
 * Each filter is a particle with its own rates, its own history of jumps, and its own chances for
 * the size of each kind of error. The readings weigh them. All is local, and the same seed gives
 * the same bits. */
#ifndef DMC_SAMPLE_BANK_H
#define DMC_SAMPLE_BANK_H

#include "base/memory.h"

#include <stdint.h>

enum { DMC_MAX_STATE = 72, DMC_MAX_DRIFTS = 8, DMC_MAX_ERROR_KINDS = 9 };

typedef struct dmc_bank {
    int size, count; /* of the state; filters */
    uint64_t seed;
    int steps;
    struct dmc_filter *filters, *spare;
} dmc_bank;

/* A linear function of the state: `constant` plus the sum of `slopes` times it. */
typedef struct dmc_linear {
    double constant, slopes[DMC_MAX_STATE];
    int kind;     /* of its error */
    double error; /* the usual size of that; 0 for none */
    double value; /* that was read */
} dmc_linear;

/* The state moves along `direction`, by about `usual`; and with the chance `jumps`, by about
 * `jump`. The filters' own rates multiply the first. */
typedef struct dmc_drift {
    double direction[DMC_MAX_STATE];
    double usual, jumps, jump;
} dmc_drift;

/* The state starts as independent normal numbers. Check the arena. */
dmc_bank dmc_bank_create(int size, int count, const double *means, const double *deviations,
                         uint64_t seed, dmc_arena *arena);

/* Makes `few`, which was created with fewer filters, a sample of `bank`. */
void dmc_bank_thin(const dmc_bank *bank, dmc_bank *few);

/* Takes a step. The i-th drift must mean the same in every step. */
void dmc_bank_drift(dmc_bank *bank, int count, const dmc_drift *drifts);

/* Adds `direction` times the state's entry `source` to the state. */
void dmc_bank_couple(dmc_bank *bank, const double *direction, int source);

/* Learns from a reading, which may be far off. */
void dmc_bank_read(dmc_bank *bank, const dmc_linear *reading);

void dmc_bank_moments(const dmc_bank *bank, double *means, double *deviations);

/* The values under which those `shares` of a reading lie, with its error. */
void dmc_bank_quantiles(const dmc_bank *bank, const dmc_linear *reading, int count,
                        const double *shares, double *values);

/* The factor by which a drift exceeds its usual size, as a root mean square. */
double dmc_bank_rate(const dmc_bank *bank, int drift);

/* Gives `count` draws of the first `size` entries. */
void dmc_bank_draw(const dmc_bank *bank, int size, int64_t count, double *draws);

/* All that has changed since it was created, as so many numbers. */
int64_t dmc_bank_packed_size(const dmc_bank *bank);
void dmc_bank_pack(const dmc_bank *bank, double *numbers);
void dmc_bank_unpack(dmc_bank *bank, const double *numbers);

#endif
