/* The troubles that a verdict looks for in a drillstring. */
#ifndef DMC_MODELS_COMMON_CONCERNS_H
#define DMC_MODELS_COMMON_CONCERNS_H

#include "case/case.h"

/* A schema's `brief`. */
void dmc_well_brief(const dmc_case *source, const dmc_outputs *outputs, dmc_arena *arena,
                    dmc_briefing *briefing);

#endif
