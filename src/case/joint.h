/* A posterior as a law: a mixture of normal laws over the keys' places in their priors. A results
 * file holds it as text, with those priors, so that it is whole without its case. */
#ifndef DMC_CASE_JOINT_H
#define DMC_CASE_JOINT_H

#include "case/case.h"

#include <math.h>

enum { DMC_MAX_JOINT_PARTS = 4, DMC_MAX_ERRORS = 32 };

/* Where a record lies. */
typedef struct dmc_reach {
    double hole[2], rock[2]; /* the bit's least and greatest depth; and those at which it drilled */
    double spacing;          /* the longest gap between its depths */
} dmc_reach;

typedef struct dmc_joint {
    int dimensions, parts;
    double shares[DMC_MAX_JOINT_PARTS];
    double *means;    /* [parts][dimensions] */
    double *matrices; /* [parts][dimensions][dimensions]: Cholesky's factors of the covariances */
    /* What each dimension is: a block of a key, of which a number has one; or without a key,
     * the error of that index. Those come last. */
    struct dmc_dimension {
        const char *key;
        int block;
    } of[DMC_MAX_SCORES];
    int error_count;
    const char *errors[DMC_MAX_ERRORS]; /* the names of what was learnt of the model's errors */
    dmc_reach reach;
    double memory; /* that the record itself showed, or 0 */
} dmc_joint;

/* The case's, or NULL. */
static inline const dmc_joint *dmc_joint_of(const dmc_case *source)
{
    return source->study.posterior.table;
}

/* The law of that case's keys, as it is stored. */
const char *dmc_joint_text(const dmc_case *source, const dmc_joint *joint, dmc_arena *arena);

/* How far a depth lies outside a span of the record. */
static inline double dmc_distance_from(const double span[2], double depth)
{
    return fmax(fmax(span[0] - depth, depth - span[1]), 0);
}

#endif
