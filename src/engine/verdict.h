/* From numbers to the findings of job->report's answer, by the schema's briefing. Local, and idle
 * but on rank 0. A chance over map.risk is bad; one that may be, or that was seen at all, is to be
 * watched. */
#ifndef DMC_ENGINE_VERDICT_H
#define DMC_ENGINE_VERDICT_H

#include "engine/engine.h"

/* Names the well and its settings, and the case's system of units. */
void dmc_verdict_begin(const dmc_job *job);

/* Every concern and reading that these outputs have. The k-th of the motions is draw k; without a
 * name there is one, at the case's own values. `where` ends each lead: "" or " there". */
void dmc_verdict_on_motions(const dmc_job *job, const dmc_outputs *outputs,
                            const dmc_motions *motions, const char *where);

/* The same of one outcome at the case's own values. */
void dmc_verdict_on_outcome(const dmc_job *job, const dmc_outputs *outputs,
                            const dmc_outcome *outcome);

/* The same of what the engine foretells there, without a motion. */
dmc_status dmc_verdict_on_steady_state(const dmc_job *job, const dmc_engine *engine,
                                       dmc_error *error);

/* For motions that get no verdict: each trouble that DMC_VOIDS them becomes a warning. */
void dmc_verdict_warn(const dmc_job *job, const dmc_outputs *outputs, const dmc_motions *motions);
dmc_status dmc_verdict_warn_of_steady_state(const dmc_job *job, const dmc_engine *engine,
                                            dmc_error *error);

/* What a concern holds a scalar to. */
typedef struct dmc_limit {
    const char *name, *noun;
    dmc_constraint bound;
    bool strict; /* just to reach it is trouble */
} dmc_limit;

/* Lists those that bear on the case and are more than a caution, at most DMC_MAX_FINDINGS, and
 * counts them. */
int dmc_verdict_limits(const dmc_job *job, const dmc_outputs *outputs, dmc_limit *limits);

/* Whether the case's kind of model has a concern of that name. */
bool dmc_verdict_knows(const dmc_job *job, const char *name, dmc_text *all);

/* Last: adds the table `findings`, for scripts. */
void dmc_verdict_tabulate(struct dmc_report *report);

/* A scalar that an answer is about. Its `limit`, if that is not 0, is a size to measure it by. */
typedef struct dmc_subject {
    int scalar;
    double limit;
} dmc_subject;

enum { DMC_MAX_SUBJECTS = 1 + DMC_MAX_READINGS };

/* Lists those of the first concern and of the readings, and counts them. */
int dmc_verdict_subjects(const dmc_job *job, const dmc_outputs *outputs, dmc_subject *subjects);

#endif
