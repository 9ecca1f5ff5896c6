/* What is shown in metric units, shown in oilfield units instead. */
#ifndef DMC_BASE_OILFIELD_H
#define DMC_BASE_OILFIELD_H

#include "base/report.h"

/* The counterpart of a metric unit, and the factor to it; or that unit and 1, if it has none. */
const char *dmc_oilfield_unit(const char *metric, double *factor);

/* The sentence with each "12.5 kN" and "10 to 15 kN" rounded for reading, in either system. */
const char *dmc_sentence_in(dmc_arena *arena, const char *sentence, bool oilfield);

/* Likewise in oilfield units, unless the warning is about what the user wrote somewhere. */
const char *dmc_oilfield_warning(dmc_arena *arena, const char *warning);

/* Converts the tables and the notes, for people. The warnings and the answer stay as they are. */
void dmc_oilfield_report(dmc_report *report);

/* 1 if the first unit in a value is an oilfield one, -1 if it is metric, and else 0. Inches say
 * nothing, as metric rigs use them too. */
int dmc_oilfield_vote(const char *value);

#endif
