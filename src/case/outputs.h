/* What a realization yields. These tables drive the results file, the summaries and the keys that
 * name a scalar. Saved work stores the values in this order: add new rows at the end. */
#ifndef DMC_CASE_OUTPUTS_H
#define DMC_CASE_OUTPUTS_H

enum {
    DMC_BIT_DISPLACEMENT,
    DMC_BIT_VELOCITY,
    DMC_BIT_ROTATION,
    DMC_BIT_ANGULAR_VELOCITY,
    DMC_MID_DEFLECTION,
    DMC_MID_DEFLECTION_VELOCITY,
    DMC_DRIVE_FORCE,
    DMC_DRIVE_TORQUE,
    /* The sum of the modal coordinates, with signs that change from entry to entry but are the same
     * in every realization. Its variance over an ensemble estimates that of the whole vector. */
    DMC_MODAL_SKETCH,
    DMC_CHANNELS
};

enum {
    DMC_ROP,
    DMC_MEAN_VELOCITY,
    DMC_EFFICIENCY,
    DMC_MAX_STRESS,
    DMC_SQUARE_NORM,
    DMC_FINAL_BIT_VELOCITY,
    DMC_FINAL_BIT_ANGULAR_VELOCITY,
    DMC_STRESS_RATIO,
    DMC_MEAN_DRIVE_FORCE,
    DMC_MEAN_DRIVE_TORQUE,
    DMC_MEAN_BIT_FORCE,
    DMC_STICK_SLIP_INDEX,
    DMC_STUCK_FRACTION,
    DMC_PEAK_LATERAL_ACCELERATION,
    DMC_WHIRL_RATE,
    DMC_WHIRL_DIRECTION,
    DMC_SPECIFIC_ENERGY,
    DMC_BUCKLING_MARGIN,
    DMC_HELICAL_MARGIN,
    DMC_MAX_SLOPE,
    DMC_SCALARS
};

/* /samples/status */
typedef enum dmc_fate {
    DMC_FINISHED,
    DMC_DIVERGED,       /* the motion grew beyond any physical size */
    DMC_NOT_CONVERGED,  /* the implicit iteration failed at its smallest step */
    DMC_NO_EQUILIBRIUM, /* no starting state was found */
    DMC_IMPOSSIBLE,     /* the draw is no valid case: a hole narrower than the tube, say */
    DMC_NOT_RUN,        /* a partial study has not reached it */
    DMC_FATES
} dmc_fate;

typedef struct dmc_output {
    const char *name, *long_name;
    const char *units;       /* SI, as stored */
    const char *shown_units; /* a driller's */
    double shown_scale;      /* shown = SI * shown_scale */
} dmc_output;

extern const dmc_output dmc_channels[DMC_CHANNELS], dmc_scalars[DMC_SCALARS];
extern const char *const dmc_fate_names[DMC_FATES];

/* The scalar of that name, or -1. */
int dmc_scalar_find(const char *name);

#endif
