/* The scores of a case: the independent standard normal numbers from which a search makes a draw.
 *
 * The first are one for each random key. Then come the further blocks of each field, a fresh score
 * for each learnt number that fades, and the errors that a posterior has learnt. */
#ifndef DMC_CASE_SCORES_H
#define DMC_CASE_SCORES_H

#include "case/case.h"

/* Once the keys are in their order, or their blocks have changed: sets the places of the scores,
 * and what the fields have in common in all draws. DMC_BAD_INPUT if the scores are too many. */
dmc_status dmc_lay_out_scores(dmc_case *source, dmc_arena *arena, dmc_error *error);

static inline int dmc_block_score(const dmc_case *source, int parameter, int block)
{
    return block == 0 ? parameter : source->parameters[parameter].extra + block - 1;
}

/* A copy in the arena whose fields have blocks wherever a bit at those depths meets them, so that a
 * search can steer them. The rock has them only at the depths that are `drilled`. Both lists rise.
 */
dmc_status dmc_case_with_blocks(const dmc_case *source, double deepest, int count,
                                const double *drilled, dmc_arena *arena, dmc_case **searched,
                                dmc_error *error);

/* In place, of the lower half. False unless the matrix is positive definite. */
bool dmc_cholesky(int size, double *matrix);

#endif
