/* A random parameter: one line of [random], checked and in SI. */
#ifndef DMC_CASE_PARAMETER_H
#define DMC_CASE_PARAMETER_H

#include <stddef.h>
#include <stdint.h>

typedef enum dmc_law {
    DMC_LAW_GAMMA,     /* mean, dispersion */
    DMC_LAW_BETA,      /* mean, dispersion; on [0, 1] */
    DMC_LAW_LOGNORMAL, /* mean, dispersion */
    DMC_LAW_NORMAL,    /* mean and dispersion before it is cut to [lower, upper] */
    DMC_LAW_UNIFORM,   /* lower, upper; also when it was given by its dispersion */
    DMC_LAW_CSV        /* values */
} dmc_law;

typedef struct dmc_parameter {
    const char *name; /* bit.friction */
    const char *long_name;
    const char *units;       /* SI, spelt as in the results file */
    const char *shown_units; /* a driller's */
    double shown_scale;      /* shown = SI * shown_scale */
    size_t offset;           /* of its double in dmc_input */
    dmc_law law;
    double mean;       /* the key's value in the case */
    double dispersion; /* standard deviation / |mean| */
    /* The bounds of a uniform or normal law; for the others, the key's valid range. The bounds of
     * a normal law may be infinite. */
    double lower, upper;
    /* A CSV column. Parameters from one file have the same `table`, which is the name of the first
     * of them, and the same count: a realization takes them all from one row. */
    const double *values;
    int64_t value_count;
    const char *table;
} dmc_parameter;

#endif
