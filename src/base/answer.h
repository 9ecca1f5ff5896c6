/* What a command's numbers mean for the well, in words. The terminal prints it, and the results
 * file keeps it for the report. Its sentences are not yet spelt: see base/amount.h.
 */
#ifndef DMC_BASE_ANSWER_H
#define DMC_BASE_ANSWER_H

#include "base/memory.h"

/* Rising in urgency. A note is neither good nor bad. */
typedef enum dmc_level { DMC_FINE, DMC_NOTE, DMC_WATCH, DMC_BAD, DMC_LEVELS } dmc_level;

extern const char *const dmc_level_names[DMC_LEVELS];

enum { DMC_MAX_FINDINGS = 24, DMC_MAX_READINGS = 4 };

typedef struct dmc_finding {
    const char *name; /* snake_case: scripts depend on it */
    dmc_level level;
    const char *lead, *text; /* a short sentence, and those that back it */
    bool asked;              /* it is what the command was asked, so it comes first */
    double chance[3];        /* with its 95 % interval, if `has_chance` */
    bool has_chance;

    const char *shared; /* if not NULL, a headline says this once for all that have it */
} dmc_finding;

/* A scalar to lead with, under the name that a driller gives it. */
typedef struct dmc_reading {
    const char *scalar, *title, *value;
} dmc_reading;

typedef struct dmc_answer {
    bool oilfield;       /* the case is written in such units */
    const char *subject; /* the well and its settings, or NULL */
    int finding_count, reading_count;
    dmc_finding findings[DMC_MAX_FINDINGS];
    dmc_reading readings[DMC_MAX_READINGS];
    const char *readings_title;
} dmc_answer;

/* The sentences must last as long as the answer.  */
void dmc_answer_add(dmc_answer *answer, dmc_finding finding);

/* All findings in a sentence or few. It is DMC_FINE only if none is worse and nothing was `warned`
 * of. NULL if there are no findings. */
const char *dmc_answer_headline(const dmc_answer *answer, bool warned, dmc_arena *arena,
                                dmc_level *level);

#endif
