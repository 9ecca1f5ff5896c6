/* A random parameter: one line of [random], checked and in SI. */
#ifndef DMC_CASE_PARAMETER_H
#define DMC_CASE_PARAMETER_H

#include "case/keys.h"

#include <stdint.h>
#include <string.h>

typedef enum dmc_distribution {
    DMC_GAMMA,     /* mean, dispersion */
    DMC_BETA,      /* mean, dispersion; on [0, 1] */
    DMC_LOGNORMAL, /* mean, dispersion */
    DMC_NORMAL,    /* mean, dispersion; always cut to [lower, upper] */
    DMC_UNIFORM,   /* lower, upper; also when it was given by its dispersion */
    DMC_CSV        /* values */
} dmc_distribution;

typedef struct dmc_parameter {
    const char *name;   /* bit.friction, or part.collar.length */
    const dmc_key *key; /* with that name, and the offset of its double in the input */
    dmc_output label;
    dmc_distribution distribution;
    double mean;       /* the key's value in the case */
    double dispersion; /* standard deviation / |mean| */
    /* Those that the line gives, if it is `bounded`; else those of a uniform law, or the key's
     * valid range. Mean and dispersion are those before the law is cut to them. */
    double lower, upper;
    bool bounded;
    /* A CSV column. Parameters from one file have the same `table`, which is the name of the first
     * of them, and the same count: a realization takes them all from one row. */
    const double *values;
    int64_t value_count;
    const char *table;
} dmc_parameter;

/* The `table` of a design's columns. Row i of those is realization i. */
#define DMC_DESIGN "study.design"

static inline bool dmc_in_design(const dmc_parameter *parameter)
{
    return parameter->table && strcmp(parameter->table, DMC_DESIGN) == 0;
}

/* The span of nearly all draws. */
void dmc_likely_span(const dmc_parameter *parameter, double span[2]);

#endif
