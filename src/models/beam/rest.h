/* The nominal string at rest, and how far that lies from the finite elements' own answer. */
#ifndef DMC_MODELS_BEAM_REST_H
#define DMC_MODELS_BEAM_REST_H

#include "models/beam/modal/basis.h"

typedef struct dmc_rest {
    double *q;          /* [modes] */
    double *wall_force; /* [nodes] normal, N */
    double stress;      /* the largest von Mises stress, Pa */
    /* Below a rod: the load that all this is under, N, and the bending stress, [stress points], Pa.
     */
    double weight_on_bit, *bending;
    /* Shares, without that load, against twice the automatic mesh and no basis; NaN if that has no
     * equilibrium. */
    double stress_error, sag_error;
} dmc_rest;

/* Sets the flexural coordinates of `q` to the elements' sag. */
void dmc_rest_guess(const dmc_rom *model, const dmc_choice *choice, double *q);

/* Local. The arrays live in the arena. `poll` may be NULL. */
dmc_status dmc_rest_find(const dmc_rom *model, const dmc_input *input, const dmc_choice *choice,
                         const dmc_poll *poll, dmc_arena *arena, dmc_rest *rest, dmc_error *error);

/* Gives a wall `factor` times the nodes, each that much weaker, so that it stays the same wall. */
void dmc_spread_wall(dmc_input *input, double factor);

#endif
