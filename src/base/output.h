/* The name and units of something that is stored or shown. */
#ifndef DMC_BASE_OUTPUT_H
#define DMC_BASE_OUTPUT_H

#include <math.h>
#include <stdbool.h>

enum {
    DMC_HEADLINE = 1,  /* a scalar of a study's summary */
    DMC_AT_BEST = 2,   /* a scalar that is shown for a map's best point */
    DMC_NORM = 4,      /* the scalar of which conv(n) is the root mean */
    DMC_SKETCH = 8,    /* the channel whose variance stands for that of the whole motion */
    DMC_CATEGORY = 16, /* a scalar that names a kind, and so has no density */
    DMC_MINOR = 32,    /* a scalar that a summary keeps for scripts, and does not show to people */
    DMC_STEADY = 64,   /* a result of the steady loads, which a motion has beside its own */
    DMC_SPOT = 128, /* no result, but where and when the scalar of the row above was at its worst */
    DMC_MODEL_FLAG = 256 /* this bit and those above it are a model's own */
};

typedef enum dmc_domain { DMC_ANY_VALUE, DMC_NOT_NEGATIVE, DMC_FRACTION } dmc_domain;

typedef struct dmc_output {
    const char *name, *long_name;
    const char *units;       /* SI, as stored; "1" for none */
    const char *shown_units; /* a driller's */
    double shown_scale;      /* shown = SI * shown_scale */
    unsigned flags;
    const char *axis;  /* the path of the one that it has in the results file; NULL for a scalar */
    const char *limit; /* "A <= KEY", a constraint that stands for this scalar being at most 1 */
    dmc_domain domain;
    bool jumps; /* by about 1 in some draws, as when the bit sticks */
    /* A scalar that reaches this value rules a map's point out, whatever the constraints. */
    struct dmc_fatal {
        double value;
        const char *reason; /* completes "since ..."; NULL if there is no such value */
    } fatal;
} dmc_output;

/* The units of an output, as in {"rop", "rate of penetration", DMC_AS_SPEED}. */
#define DMC_AS(si, shown, scale) .units = (si), .shown_units = (shown), .shown_scale = (scale)
#define DMC_AS_NUMBER DMC_AS("1", "", 1)
#define DMC_AS_SHARE DMC_AS("1", "%", 100)
#define DMC_AS_TIME DMC_AS("s", "s", 1)
#define DMC_AS_DEPTH DMC_AS("m", "m", 1)
#define DMC_AS_LENGTH DMC_AS("m", "mm", 1e3)
#define DMC_AS_SPEED DMC_AS("m s-1", "m/h", 3600)
#define DMC_AS_VELOCITY DMC_AS("m s-1", "mm/s", 1e3)
#define DMC_AS_ANGLE DMC_AS("rad", "deg", 180 / M_PI)
#define DMC_AS_TURNS DMC_AS("rad", "rev", 0.5 / M_PI)
#define DMC_AS_SPIN DMC_AS("rad s-1", "rpm", 30 / M_PI)
#define DMC_AS_FORCE DMC_AS("N", "kN", 1e-3)
#define DMC_AS_TORQUE DMC_AS("N m", "kN.m", 1e-3)
#define DMC_AS_STRESS DMC_AS("Pa", "MPa", 1e-6)

#endif
