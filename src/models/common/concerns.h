/* What can go wrong with a drillstring, and where each trouble begins. */
#ifndef DMC_MODELS_COMMON_CONCERNS_H
#define DMC_MODELS_COMMON_CONCERNS_H

#include "models/common/profile.h"

/* The schema's `brief`. */
void dmc_well_brief(const dmc_case *source, const dmc_outputs *outputs, dmc_arena *arena,
                    dmc_briefing *briefing);

/* Judges the steady loads of one operation, such as "when pulling". The worst operation stays. */
void dmc_judge_loads(const dmc_job *job, const char *when, const dmc_loads *loads,
                     const dmc_extremes *worst);

#endif
