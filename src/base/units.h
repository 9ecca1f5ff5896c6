/* Quantities with SI and oilfield units: 6 1/8 in, 279' 6", 1e6 N.s/m4, 9.6 ppg. */
#ifndef DMC_BASE_UNITS_H
#define DMC_BASE_UNITS_H

#include "base/status.h"

#include <stdbool.h>

/* A kind of quantity. */
typedef struct dmc_measure {
    const char *name;   /* length */
    const char *si;     /* spelt as in the results file: "m s-1", or "1" */
    const char *shown;  /* a driller's, in which values are written; "" for none */
    const char *others; /* further units to suggest, with spaces between; may be NULL */
} dmc_measure;

/* What the surroundings of a number say about it. {0} says nothing. */
typedef struct dmc_notation {
    char mark;        /* as in dmc_number_read */
    const char *unit; /* of a number without its own; NULL or "" for SI */
} dmc_notation;

typedef struct dmc_quantity {
    double value; /* SI */
    bool bare;    /* it came with no unit at all */
} dmc_quantity;

/* The message says what is wrong with `text`, but not where it stands. */
dmc_status dmc_quantity_read(const char *text, const dmc_measure *measure, dmc_notation notation,
                             dmc_quantity *quantity, dmc_error *error);

/* Whether `text` is a number, alone or with any unit. */
bool dmc_is_quantity(const char *text);

/* One `unit` in `si`, or 0 if it is no unit of that dimension. With `si` NULL, any will do. */
double dmc_unit_scale(const char *unit, const char *si);

/* The same before it is rounded. A number times this has the bits that dmc_quantity_read gives. */
long double dmc_unit_factor(const char *unit, const char *si);

/* Returned by value, so that it can stand among the arguments of a printf. */
typedef struct dmc_label {
    char text[96];
} dmc_label;

/* The shortest text in the shown unit, or failing that in SI, that reads back to the same bits. */
dmc_label dmc_quantity_exact(double value, const dmc_measure *measure);

/* Six digits in the shown unit, for a message. */
dmc_label dmc_quantity_rounded(double value, const dmc_measure *measure);

/* The units that bring the bare `number` within [low, high], as "5 in" or "60 mm or 60 in"; empty
 * if there is none. */
dmc_label dmc_quantity_suggest(double number, const dmc_measure *measure, double low, double high);

#endif
