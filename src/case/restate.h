/* A case that is read again, with other values for some of its keys. */
#ifndef DMC_CASE_RESTATE_H
#define DMC_CASE_RESTATE_H

#include "case/case.h"
#include "case/operation.h"

/* A value acts as one that --set gives. Without a value, the key is taken out; or the section, if
 * the name ends with a dot. */
typedef struct dmc_restatement {
    const char *name, *value;
} dmc_restatement;

/* Local. The settings of `operation`, which may be NULL, are restated too. Free the new case with
 * dmc_case_free. */
dmc_status dmc_case_restate(const dmc_case *source, int count, const dmc_restatement *restatements,
                            const dmc_operation *operation, dmc_case **restated, dmc_error *error);

#endif
