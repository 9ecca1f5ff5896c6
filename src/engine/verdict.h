/* From numbers to the findings of job->report's answer, by the schema's briefing. Local, and idle
 * but on rank 0. A chance over map.risk is bad; one that may be, or that was seen at all, is to be
 * watched. */
#ifndef DMC_ENGINE_VERDICT_H
#define DMC_ENGINE_VERDICT_H

#include "engine/model.h"

/* Names the well and its settings, and the case's system of units. */
void dmc_verdict_begin(const dmc_job *job);

/* Every concern and reading that these outputs have. The k-th of the motions is draw k; without a
 * name there is one, at the case's own values. `where` ends each lead: "" or " there". */
void dmc_verdict_on_motions(const dmc_job *job, const dmc_outputs *outputs,
                            const dmc_motions *motions, const char *where);

/* The same of one outcome at the case's own values. */
void dmc_verdict_on_outcome(const dmc_job *job, const dmc_outputs *outputs,
                            const dmc_outcome *outcome);

/* One concern, from a value in SI that the case's own values give. */
void dmc_verdict_on_value(const dmc_job *job, const dmc_concern *concern, const dmc_output *label,
                          double value);

/* A scalar that an answer is about. Its `limit`, if that is not 0, is a size to measure it by. */
typedef struct dmc_subject {
    int scalar;
    double limit;
} dmc_subject;

enum { DMC_MAX_SUBJECTS = 1 + DMC_MAX_READINGS };

/* Lists those of the first concern and of the readings, and counts them. */
int dmc_verdict_subjects(const dmc_job *job, const dmc_outputs *outputs, dmc_subject *subjects);

/* "12.5 kN", or with different ends "10 to 15 kN", as an answer's sentences have it. From SI. */
const char *dmc_verdict_range(dmc_arena *arena, const dmc_output *label, double lower,
                              double upper);

#endif
