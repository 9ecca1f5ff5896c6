/* Inputs other than the case's own: those of its realizations, and of its operations. */
#ifndef DMC_CASE_DRAW_H
#define DMC_CASE_DRAW_H

#include "case/case.h"
#include "case/operation.h"

/* Its `input` has the case's plain numbers, some of them overwritten. The well is not in it: the
 * path, the parts and the holes stay the case's, which all draws share. Only a draw that changes a
 * part or a hole gets that list for its own, in the arena. */
typedef struct dmc_draw {
    const dmc_case *source;
    void *input;
    dmc_arena *arena;
} dmc_draw;

/* Starts at the case's own values, in `room`; or if that is NULL in the arena, which may run out.
 * dmc_draw_complete then says so. */
dmc_draw dmc_draw_begin(const dmc_case *source, void *room, dmc_arena *arena);

void dmc_draw_set(dmc_draw draw, const dmc_key *key, double value);

/* Call it after the last. Refuses a random key outside its range, then does what the schema's
 * `complete` does. */
dmc_status dmc_draw_complete(dmc_draw draw, dmc_error *error);

/* Puts the draw to an operation, and checks and completes it likewise. */
dmc_status dmc_draw_operate(dmc_draw draw, const dmc_operation *operation, dmc_error *error);

/* Overwrites a draw that has just begun with the values of `item`, and completes it. False if that
 * is no valid case. Called on any rank or thread, in any order. */
typedef bool dmc_drawer(void *context, int64_t item, dmc_draw draw);

#endif
