/* From the totals of a motion to its scalars. */
#ifndef DMC_MODELS_BEAM_ROM_SCALARS_H
#define DMC_MODELS_BEAM_ROM_SCALARS_H

#include "engine/model.h"
#include "models/beam/rom/rom.h"
#include "models/common/totals.h"

/* Alone, the beam has no hook. */
enum { DMC_BEAM_CHANNELS = DMC_HOOK_LOAD, DMC_BEAM_SCALARS = DMC_MEAN_HOOK_LOAD };

static inline int dmc_channel_count(const dmc_rom *model)
{
    return model->size.joined ? DMC_CHANNELS : DMC_BEAM_CHANNELS;
}

/* What its time steppers accumulate beside dmc_end_totals. v and w are at the sensor. */
#define DMC_EACH_TOTAL(X)                                                                          \
    /* Over the whole run: */                                                                      \
    X(square_norm)                                                                                 \
    X(stress_squared) /* the largest */                                                            \
    X(slope_squared)  /* the largest */                                                            \
    /* After the start-up: */                                                                      \
    X(swept)                /* integral of v w_rate - w v_rate */                                  \
    X(offset_squared)       /* integral of v^2 + w^2 */                                            \
    X(acceleration_squared) /* the largest */                                                      \
    X(bending_squared)      /* the largest; below a rod only, like the next */                     \
    X(shocks)

typedef struct dmc_totals {
#define X(name) double name;
    DMC_EACH_TOTAL(X)
#undef X
    dmc_end_totals ends;
} dmc_totals;

void dmc_scalars_from(const dmc_totals *totals, const dmc_input *input, double *scalars);

/* Of a beam alone: sets the margins to buckling under those compressions at its ends. */
void dmc_beam_margins(const dmc_input *input, double at_drive, double at_bit, double *scalars);

/* More of one motion than its channels hold. `times` is dmc_output_count. */
typedef struct dmc_trace {
    double *position, *velocity;    /* [times][modes] modal coordinates */
    double *bit_force, *bit_torque; /* [times] of the rock on the bit */
    double *shocks;                 /* [times] nodes that met the wall since the previous entry */
    double *node_shocks;            /* [nodes] times that each met the wall */
    double *
        bending; /* [stress points] below a rod, the largest stress of bending after the start-up */
} dmc_trace;

/* dmc_outcome_fail, and likewise for its trace. */
void dmc_motion_fail(dmc_outcome *outcome, dmc_ending ending, const dmc_rom *model, int64_t from,
                     int64_t times);

#endif
