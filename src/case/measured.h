/* What was measured, as a schema's reader hands it to `calibrate`. It holds one of three things:
 * signals over time, features of such signals, or steady points. All is in SI. */
#ifndef DMC_CASE_MEASURED_H
#define DMC_CASE_MEASURED_H

#include "case/operation.h"

#include <stdbool.h>
#include <stddef.h>

enum { DMC_MAX_GROUPS = 128 };

enum { DMC_MAX_SIGNALS = 4, DMC_MAX_WINDOWS = 8 };

/* A channel of the case's model, at the times where it is known. */
typedef struct dmc_signal {
    int channel, count;
    const double *time, *values;
} dmc_signal;

/* A part of a record over time that one motion serves, which starts shortly before it. */
typedef struct dmc_passage {
    dmc_operation operation; /* sets what the record shows to differ from the case */
    double start, from, to;  /* the record's time as the motion starts; and what is matched */
    const char *name;        /* such as " at 15 kN", or "" */
    const void *schedule;    /* the schema's, from `start` on */
} dmc_passage;

typedef enum dmc_feature_kind {
    DMC_WINDOW_MEAN,
    DMC_WINDOW_DEVIATION,
    DMC_WINDOW_PERIOD,
    DMC_WINDOW_PEAK,
    DMC_WINDOW_RIPPLE, /* what is much faster than the measured period; it tells the damping */
    DMC_STEADY_POINT
} dmc_feature_kind;

/* One number that the model is to match. */
typedef struct dmc_feature {
    dmc_feature_kind kind;
    dmc_output label; /* its long name is what the user sees */
    double value;     /* NaN for one that is only forecast */
    double noise;     /* the standard deviation that the record's own scatter gives it */
    double scale;     /* of which errors are shares */
    int group;        /* the model's errors in the features of one group go together */
    int sensor;       /* the features of one have errors of one size */
    bool may_be_wild;
    bool by_ratio; /* its errors are ratios, of its value plus */
    double floor;
    const dmc_key *offset; /* that its sensor adds to it, or NULL */
    /* Of a window: */
    int channel;
    double from, to;
    double period; /* for a ripple, the window's measured one */
    const dmc_passage *passage;
    const dmc_signal *signal; /* at whose times the model is sampled; NULL for its own */
    /* Of a steady point, whose label names a scalar of the steady model: */
    const dmc_operation *operation;
} dmc_feature;

static inline bool dmc_same_window(const dmc_feature *a, const dmc_feature *b)
{
    return a->channel == b->channel && a->from == b->from && a->to == b->to;
}

typedef struct dmc_measured {
    int signal_count;
    dmc_signal signals[DMC_MAX_SIGNALS];
    int window_count; /* 0 leaves the choice to `calibrate` */
    double windows[DMC_MAX_WINDOWS][2];
    int feature_count;
    const dmc_feature *features;
    double end; /* the last time that counts; 0 for steady points */
    int passage_count;
    dmc_passage passages[DMC_MAX_WINDOWS]; /* in the order of their times */
    double duration;                       /* of the longest motion that they need */
    int forecast;                          /* the channel whose peak in each window is forecast */
    double model_error, noise;             /* shares */
    bool by_kind;                          /* calibrate.errors */
    int particles;
} dmc_measured;

#endif
