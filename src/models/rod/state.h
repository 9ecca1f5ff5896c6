/* A rod that is ready to be stepped, and the time stepper's interface. */
#ifndef DMC_MODELS_ROD_STATE_H
#define DMC_MODELS_ROD_STATE_H

#include "model/model.h"
#include "models/rod/cells.h"

enum { DMC_AXIAL_MODES, DMC_TORSIONAL_MODES, DMC_ROD_FAMILIES };

/* The first motion of a batch at one output time. */
typedef struct dmc_rod_view {
    int64_t output;
    const dmc_cells *cells;
    double position, angle;   /* of the top */
    double *velocity, *spin;  /* [cells + 1] of the nodes */
    double *tension, *torque; /* [cells] without their viscous parts */
    double bit_force, bit_torque;
} dmc_rod_view;

/* What an outcome's `trace` points at. */
typedef struct dmc_rod_watcher {
    void (*see)(struct dmc_rod_watcher *self, const dmc_rod_view *view);
} dmc_rod_watcher;

typedef struct dmc_rod dmc_rod;

/* Each realization has its own step, so that a wide law's rare stiff draws slow no others. */
typedef struct dmc_rod_clock {
    double step;
    int64_t steps, output_stride;
} dmc_rod_clock;

/* Fails if the motion would take too many steps. */
dmc_status dmc_rod_clock_of(const dmc_rod *rod, const dmc_input *input, dmc_rod_clock *clock,
                            dmc_error *error);

typedef struct dmc_rod_kernel {
    const char *name;
    int lanes;
    /* As dmc_model's `run`. It takes its working memory from the arena before the first step. */
    dmc_status (*integrate)(const dmc_rod *rod, int count, const dmc_input *inputs,
                            dmc_outcome *outcomes, const dmc_poll *poll, dmc_arena *arena,
                            dmc_error *error);
} dmc_rod_kernel;

struct dmc_rod {
    dmc_input nominal;
    const dmc_rod_kernel *kernel;
    int cells;
    int division;        /* of every step, in a refined rod */
    dmc_rod_clock clock; /* the nominal motion's */
    /* The lowest modes with the top held and no friction: the axial ones, then the torsional. */
    int mode_count;
    double *frequencies;
    const char **families;
    dmc_arena arena;
};

/* The build of the time stepper for an instruction set of lanes/isa.h. */
const dmc_rod_kernel *dmc_rod_kernel_at(int isa);

#endif
