/* Small lateral motions about the frictionless equilibrium under gravity and the weight on bit:
 * x'' + speed G x' + omega^2 x = 0, in the lowest modes of that state at rest. A node that touches
 * stays on the wall, and the axial modes follow without inertia. */
#ifndef DMC_MODELS_BEAM_MODAL_LOADED_H
#define DMC_MODELS_BEAM_MODAL_LOADED_H

#include "engine/model.h"
#include "models/beam/rom/rom.h"

enum { DMC_MAX_LOADED = 64 };

typedef struct dmc_loaded {
    double weight_on_bit; /* N */
    int count, planar;    /* modes that are kept; coordinates in one plane */
    int buckled;          /* the first so many have lost their stiffness, and their omega is 0 */
    double omega[DMC_MAX_LOADED];
    const double *shapes[DMC_MAX_LOADED]; /* each [2 planar]: v, then w */
    double gyroscopic[DMC_MAX_LOADED][DMC_MAX_LOADED];
} dmc_loaded;

/* Vibrations by rising rate. */
typedef struct dmc_whirls {
    int count;
    double rate[DMC_MAX_LOADED];   /* rad/s */
    double whirl[DMC_MAX_LOADED];  /* 1 for a circle with the rotation, 0 for a line, -1 against */
    double upward[DMC_MAX_LOADED]; /* the share of the motion that is in w */
    /* How much of each loaded mode it holds, to any scale. It is zero without spin. */
    double _Complex mix[DMC_MAX_LOADED][DMC_MAX_LOADED];
} dmc_whirls;

/* All are local, and take their memory from the arena. `at_rest` is the equilibrium without load.
 */
dmc_status dmc_loaded_find(const dmc_rom *model, const dmc_input *input, const double *at_rest,
                           const dmc_poll *poll, dmc_arena *arena, dmc_loaded *loaded,
                           dmc_error *error);

/* The vibrations at one rotation speed, rad/s. */
dmc_status dmc_loaded_whirls(const dmc_loaded *loaded, double speed, dmc_arena *arena,
                             dmc_whirls *whirls, dmc_error *error);

/* Those whose rate is the rotation speed itself: the critical speeds. */
dmc_status dmc_loaded_criticals(const dmc_loaded *loaded, dmc_arena *arena, dmc_whirls *whirls,
                                dmc_error *error);

#endif
