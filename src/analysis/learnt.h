/* What a record has taught, as the law that study.posterior reads. All is local. */
#ifndef DMC_ANALYSIS_LEARNT_H
#define DMC_ANALYSIS_LEARNT_H

#include "case/joint.h"
#include "store/store.h"

typedef struct dmc_learnt {
    const dmc_case *source; /* whose laws are the priors */
    int64_t count;
    double effective; /* how many independent draws those are worth */
    const double
        *points;     /* [count][source->score_count] draws of the posterior, as a search has them */
    dmc_reach reach; /* of the record. That of the case's own posterior is added to it */
    double memory;   /* over which it should fade, if the record has shown that; else 0 */
    /* Draws of the model's errors, for the next calibration; there may be none. */
    int error_count;
    const char *const *error_names;
    const double *errors; /* [count][error_count] */
} dmc_learnt;

/* Fits the law, and gives it as text in the arena. */
dmc_status dmc_learnt_law(const dmc_learnt *learnt, dmc_arena *arena, const char **law,
                          dmc_error *error);

/* Puts that text where study.posterior finds it: on the group /posterior. */
void dmc_learnt_write(dmc_store *store, const char *law);

/* Reads the case again with that law as its posterior, and with further `settings` as
 * dmc_case_amend takes them. Free it with dmc_case_free. */
dmc_status dmc_case_with_law(const dmc_case *source, const char *law, const char *settings,
                             dmc_case **amended, dmc_error *error);

/* Writes /along: the median and band against depth of each key that is a field or fades, over the
 * case's first `count` realizations. */
void dmc_along_write(const dmc_case *source, int64_t count, dmc_store *store);

#endif
