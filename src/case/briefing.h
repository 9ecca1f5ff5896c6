/* What a driller wants to be told of a case. A schema's `brief` says it; engine/verdict.h judges.
 */
#ifndef DMC_CASE_BRIEFING_H
#define DMC_CASE_BRIEFING_H

#include "base/answer.h"
#include "base/text.h"
#include "case/outputs.h"

enum {
    DMC_QUIET = 1, /* it is told only if it occurs */
    DMC_VOIDS =
        2, /* it takes the model out of its range, so where there is no verdict it is a warning */
    DMC_ON_LIMIT = 8, /* just to reach the limit is trouble */
    DMC_CAUTION = 16, /* it is at worst to be watched, and bars no point of a map */
    DMC_OF_DRAG = 4,  /* it is judged by a study of the steady loads, and not beside a motion */
};

/* How far a trouble could be judged. Without the means it is never called fine; and one that does
 * not bear on the case is never more than a note. */
typedef enum dmc_standing { DMC_JUDGED, DMC_UNJUDGED, DMC_ASIDE } dmc_standing;

/* A trouble, which is that a scalar passes a limit. That scalar is already the worst over every
 * operation, depth and instant of a realization, and the spot SCALAR_at says which. */
typedef struct dmc_concern {
    const char *name, *noun; /* as stick_slip and Stick-slip */
    const char *scalar;      /* a model that lacks it has no such trouble */
    const char *what;        /* that scalar, as the subject of a sentence */
    double sign;             /* 1 if the trouble lies above the limit, -1 if below */
    const char *key;         /* the limit */
    const char *advice;      /* a sentence for when it is found, or NULL */
    unsigned flags;
    const char *plainly;               /* the lead when it is certain, or NULL */
    const char *where;                 /* in the steady time, for a scalar that has no spot */
    bool (*applies)(const dmc_case *); /* NULL for always */
    /* Adds sentences on what the case gives no means to judge; may be NULL. */
    dmc_standing (*caveat)(const dmc_case *, dmc_text *);
    /* The graver form of the same trouble: this scalar passes this limit, in the same direction. */
    struct {
        const char *scalar;
        double limit;
        const char *words; /* a clause */
    } graver;
    /* Its own account in place of the scalar's, from the share of the realizations in which it
     * occurs, and the median of `told_by` among them. */
    const char *told_by;
    const char *(*tell)(const dmc_case *, double share, double median, bool drawn, dmc_arena *);
} dmc_concern;

typedef struct dmc_briefing {
    const char *subject;
    const char *steady_time;     /* "from 60 to 120 s" */
    const dmc_concern *concerns; /* the last has no name */
    /* "in the collars at 2400 m, when pulling", or "" */
    const char *(*locate)(const dmc_case *, double spot, dmc_arena *);
    dmc_reading readings[DMC_MAX_READINGS]; /* without their values; unused ones have no scalar */
} dmc_briefing;

#endif
