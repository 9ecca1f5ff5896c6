/* An operation: what the rig does. A stop of a trip, a point of a record and a point of a map are
 * each one. dmc_draw_operate applies it, under the checks that the case itself has passed. */
#ifndef DMC_CASE_OPERATION_H
#define DMC_CASE_OPERATION_H

#include "case/keys.h"

enum { DMC_MAX_SETTINGS = 6 };

/* A record's passages count down. The other kinds are the schema's, and count from 1. */
enum { DMC_FIRST_PASSAGE = -2, DMC_MAP_POINT, DMC_OWN_OPERATION };

typedef struct dmc_operation {
    int kind, count;
    /* Its depth, speeds and weight. What it does not set is the case's, or the draw's. */
    struct dmc_setting {
        const dmc_key *key;
        double value;
    } settings[DMC_MAX_SETTINGS];
} dmc_operation;

static inline void dmc_operation_set(dmc_operation *operation, const dmc_key *key, double value)
{
    operation->settings[operation->count++] = (struct dmc_setting){key, value};
}

#endif
