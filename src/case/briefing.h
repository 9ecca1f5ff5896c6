/* What a driller wants to be told of a case. A schema's `brief` says it; engine/verdict.h judges.
 */
#ifndef DMC_CASE_BRIEFING_H
#define DMC_CASE_BRIEFING_H

#include "base/answer.h"
#include "case/outputs.h"

enum { DMC_MAX_CONCERNS = 8 };

/* A trouble, which is that a scalar reaches a limit. */
typedef struct dmc_concern {
    const char *name, *noun; /* as stick_slip and Stick-slip */
    const char *scalar;      /* a model that lacks it has no such trouble */
    const char *what;        /* that scalar, as the subject of a sentence */
    int sign;                /* 1 if the trouble lies above the limit, -1 if below */
    double limit;            /* SI; NaN if the case sets none */
    const char *key;         /* that sets the limit, or NULL */
    const char *advice;      /* a sentence for when it is found, or NULL */
} dmc_concern;

typedef struct dmc_briefing {
    const char *subject;
    dmc_concern concerns[DMC_MAX_CONCERNS]; /* unused ones have no name */
    dmc_reading readings[DMC_MAX_READINGS]; /* without their values; unused ones have no scalar */
} dmc_briefing;

#endif
