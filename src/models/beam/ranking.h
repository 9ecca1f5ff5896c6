/* Which critical speeds of a beam in a well are its BHA's, and how strongly each moves it. */
#ifndef DMC_MODELS_BEAM_RANKING_H
#define DMC_MODELS_BEAM_RANKING_H

#include "models/beam/modal/loaded.h"

/* Of critical, in every mode. The wall's friction damps too, so the case's own would mislead. */
#define DMC_RANKING_DAMPING 0.02

typedef enum dmc_owner {
    DMC_OF_BHA,
    DMC_OF_PIPE,  /* it moves the string above the BHA */
    DMC_OF_CUT,   /* its speed follows the beam's length */
    DMC_REPEATED, /* the motion of one of the BHA's, which a mode of the pipe has split in two */
    DMC_OWNERS
} dmc_owner;

/* The arrays follow the critical speeds. */
typedef struct dmc_ranking {
    double bha_length; /* m, within the beam */
    bool cut_short;    /* the beam's top lies in the BHA */
    dmc_owner owner[DMC_MAX_LOADED];
    double share[DMC_MAX_LOADED];         /* of the kinetic energy, in the BHA */
    double drift[DMC_MAX_LOADED];         /* -d ln(speed) / d ln(the beam's length) */
    double amplification[DMC_MAX_LOADED]; /* the BHA's rms motion over its eccentricity */
} dmc_ranking;

/* Local. `input` is the beam's. */
dmc_status dmc_ranking_find(const dmc_rom *model, const dmc_input *input, const dmc_loaded *loaded,
                            const dmc_whirls *criticals, dmc_arena *arena, dmc_ranking *ranking,
                            dmc_error *error);

/* Whether, up to the speed `top`, the BHA's own are those that matter, so that another length of
 * beam would give the same. */
bool dmc_ranking_holds(const dmc_ranking *ranking, const dmc_whirls *criticals, double top);

/* Of the BHA's own up to the speed `top`: 1 for the strongest. 0 for any other. */
int dmc_rank_of(const dmc_ranking *ranking, const dmc_whirls *criticals, double top, int k);

#endif
