/* An amount is a number with its measure. It stands in a sentence as a mark, and gets its unit when
 * the sentence is spelt for a reader, in metric or in oilfield units:
 *
 *     dmc_job_warn(job, "the rig must push with %s", DMC_AMOUNT(push, DMC_AS_FORCE));
 */
#ifndef DMC_BASE_AMOUNT_H
#define DMC_BASE_AMOUNT_H

#include "base/memory.h"
#include "base/output.h"
#include "base/units.h"

typedef enum dmc_style {
    DMC_ROUNDED = 'r',      /* 12.3 kN, to three digits, or four for a diameter */
    DMC_PRECISE = 'p',      /* 12.3457 kN */
    DMC_NUMBER_ALONE = 'n', /* 12.35 */
    DMC_UNIT_ALONE = 'u'    /* kN */
} dmc_style;

/* Of SI values in the units of `label`. With different ends it reads "10 to 15 kN". */
dmc_label dmc_amount_styled(dmc_style style, const dmc_output *label, double lower, double upper);

/* Each is a string that lasts to the end of the statement. */
#define DMC_RANGE_OF(label, lower, upper) (dmc_amount_styled(DMC_ROUNDED, label, lower, upper).text)
#define DMC_AMOUNT_OF(label, value) DMC_RANGE_OF(label, value, value)
#define DMC_AMOUNT(value, ...) DMC_AMOUNT_OF((&(dmc_output){__VA_ARGS__}), value)

/* A precise one, as for the value of a key. */
dmc_label dmc_amount(double value, const dmc_measure *measure);

const char *dmc_spell(dmc_arena *arena, const char *sentence, bool oilfield);

/* Spells the message of a failure, in metric units, as it leaves the library. Gives `status`. */
dmc_status dmc_spell_error(dmc_status status, dmc_error *error);

/* The counterpart of a metric unit, and the factor to it; or that unit and 1, if it has none. */
const char *dmc_oilfield_unit(const char *metric, double *factor);

/* 1 if the first unit in a value is an oilfield one, -1 if it is metric, and else 0. Inches say
 * nothing, as metric rigs use them too. */
int dmc_oilfield_vote(const char *value);

#endif
