/* A random parameter: one line of [random], checked and in SI. */
#ifndef DMC_CASE_PARAMETER_H
#define DMC_CASE_PARAMETER_H

#include "case/keys.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

typedef enum dmc_distribution {
    DMC_GAMMA,      /* mean, dispersion */
    DMC_BETA,       /* mean, dispersion; on [0, 1] */
    DMC_LOGNORMAL,  /* mean, dispersion */
    DMC_NORMAL,     /* mean, dispersion; always cut to [lower, upper] */
    DMC_UNIFORM,    /* lower, upper; also when it was given by its dispersion */
    DMC_CSV,        /* values */
    DMC_TRIANGULAR, /* lower, mode, upper */
    DMC_PERT,       /* likewise */
    DMC_LAWS
} dmc_distribution;

extern const char *const dmc_law_names[DMC_LAWS];

/* The knots of a field over which a search, or a posterior, holds its mean. */
typedef struct dmc_block {
    int first, last;
} dmc_block;

enum { DMC_MAX_BLOCKS = 64 };

#define DMC_SHORTEST_FIELD 0.5 /* m */

typedef struct dmc_parameter {
    const char *name;   /* bit.friction, or part.collar.length */
    const dmc_key *key; /* with that name, and the offset of its double in the input */
    dmc_output label;
    dmc_distribution distribution;
    double mean; /* the key's value in the case, unless percentiles or a posterior give another */
    double dispersion; /* standard deviation / |mean| */
    double deviation;  /* in its place, of a normal law that percentiles gave */
    double mode;
    /* Those that the line gives, if it is `bounded`; else those of a uniform law, or the key's
     * valid range. Mean and dispersion are those before the law is cut to them. */
    double lower, upper;
    bool bounded;
    /* A CSV column. Parameters from one file have the same `table`, which is the name of the first
     * of them, and the same count: a realization takes them all from one row. */
    const double *values;
    int64_t value_count;
    const char *table;
    int spare; /* if not 0, which of the spare Sobol' places it has, from 1 on */
    /* A field has this law at each depth, and its normal score is correlated over this length. */
    double length; /* 0 for one number */
    bool learnt;   /* the law is a prior, on which study.posterior has improved */
    bool fades;    /* that number goes back to the prior away from the record */
    int block_count;
    const dmc_block *blocks;
    /* case/scores.h sets these. */
    int extra;                  /* the place of its second score */
    const double *block_factor; /* Cholesky's, of the blocks' covariance */
    const double *by_score;     /* a table of the law, if the key has a course */
} dmc_parameter;

static inline bool dmc_has_course(const dmc_parameter *law)
{
    return law->length > 0 || law->fades;
}

/* A course that the whole string meets. The others are met by the bit alone. */
static inline bool dmc_is_on_wall(const dmc_parameter *law)
{
    return dmc_has_course(law) && !(law->key->flags & DMC_KEY_OF_ROCK);
}

/* Between a field's knots, in m: a power of two. The variance of its integral is then right to
 * 0.5 %. Stored posteriors rely on it. */
static inline double dmc_field_step(const dmc_parameter *law)
{
    return law->length > 0 ? fmin(exp2(floor(log2(law->length / 4))), 16) : 16;
}

/* The `table` of a design's columns. Row i of those is realization i. */
#define DMC_DESIGN "study.design"

/* How the name of the design that `calibrate` writes ends. */
#define DMC_POSTERIOR_ROWS ".posterior.csv"

static inline bool dmc_in_design(const dmc_parameter *parameter)
{
    return parameter->table && strcmp(parameter->table, DMC_DESIGN) == 0;
}

/* The span of nearly all draws. */
void dmc_likely_span(const dmc_parameter *parameter, double span[2]);

#endif
