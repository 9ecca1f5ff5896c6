#include "case/scores.h"

#include "case/joint.h"
#include "case/quantile.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { MOST_ON_WALL = 10, MOST_IN_ROCK = 40 }; /* blocks that one search adds to a field */

bool dmc_cholesky(int size, double *matrix)
{
    gsl_matrix_view view = gsl_matrix_view_array(matrix, (size_t)size, (size_t)size);
    gsl_error_handler_t *handler = gsl_set_error_handler_off(); /* the default one aborts */
    const bool definite = gsl_linalg_cholesky_decomp1(&view.matrix) == GSL_SUCCESS;
    gsl_set_error_handler(handler);
    return definite;
}

/* The covariance of two blocks' means, of which the first is not the lower. They do not overlap,
 * unless they are one. `decay` is the step over the field's length. */
static double covariance(dmc_block a, dmc_block b, double decay)
{
    const double m = a.last - a.first + 1, n = b.last - b.first + 1, loss = -expm1(-decay);
    if (a.first == b.first)
        return (n * (2 - loss) / loss + 2 * (1 - loss) * expm1(-decay * n) / (loss * loss)) /
               (n * n);
    return exp(-decay * (b.first - a.last)) * expm1(-decay * m) * expm1(-decay * n) /
           (loss * loss * m * n);
}

static bool factor_blocks(dmc_parameter *law, dmc_arena *arena)
{
    const int n = law->block_count;
    double *matrix = DMC_NEW(arena, double, (n * n));
    for (int j = 0; matrix && j < n; j++)
        for (int k = 0; k <= j; k++) {
            const bool above = law->blocks[k].first < law->blocks[j].first;
            matrix[j * n + k] = (1 + 1e-9 * (j == k)) *
                                covariance(law->blocks[above ? k : j], law->blocks[above ? j : k],
                                           dmc_field_step(law) / law->length);
        }
    law->block_factor = matrix;
    return !matrix || n == 0 || dmc_cholesky(n, matrix);
}

dmc_status dmc_lay_out_scores(dmc_case *source, dmc_arena *arena, dmc_error *error)
{
    source->score_count = source->parameter_count;
    for (dmc_parameter *law = source->parameters;
         law < source->parameters + source->parameter_count; law++) {
        law->extra = source->score_count;
        source->score_count += law->fades ? 1 : law->block_count > 1 ? law->block_count - 1 : 0;
        if (dmc_has_course(law) && !law->by_score)
            law->by_score = dmc_tabulate_law(law, arena);
        if (!factor_blocks(law, arena))
            return dmc_fail(error, DMC_BAD_INPUT,
                            "%s: the posterior of %s is damaged; calibrate again",
                            dmc_case_where(source, "study.posterior"), law->name);
    }
    source->first_error = source->score_count;
    const dmc_joint *joint = dmc_joint_of(source);
    source->score_count += joint ? joint->error_count : 0;
    for (int j = 0; joint && j < joint->dimensions; j++)
        source->joint_scores[j] =
            joint->of[j].key ? dmc_block_score(source, dmc_parameter_find(source, joint->of[j].key),
                                               joint->of[j].block)
                             : source->first_error + joint->of[j].block;
    if (source->score_count > DMC_MAX_SCORES - DMC_MAX_ERRORS)
        return dmc_fail(
            error, DMC_BAD_INPUT,
            "%s: the random keys and the stretches of their fields are %d unknowns, and the "
            "limit is %d; make fewer keys fields",
            source->name, source->score_count, DMC_MAX_SCORES - DMC_MAX_ERRORS);
    return dmc_arena_check(arena, "the random keys", error);
}

/* Below those that it has: equal blocks of at least half the field's length. */
static void add_on_wall(const dmc_case *source, dmc_parameter *law, dmc_block *blocks,
                        double deepest)
{
    const double step = dmc_field_step(law);
    double span[2];
    source->schema->extent(source->input, law->key, span);
    const int end = (int)ceil(fmin(span[1], deepest) / step);
    int first = (int)fmin(span[0] / step, end - 1);
    for (int b = 0; b < law->block_count; b++)
        first = blocks[b].last >= first ? blocks[b].last + 1 : first;
    const int count = (int)fmin(fmin(ceil(2 * (end - first) * step / law->length), end - first),
                                fmin(MOST_ON_WALL, DMC_MAX_BLOCKS - law->block_count));
    for (int b = 0; b < count; b++)
        blocks[law->block_count++] = (dmc_block){first + (end - first) * b / count,
                                                 first + (end - first) * (b + 1) / count - 1};
}

/* A knot at each depth. If those are too many, they keep a distance that doubles until they fit. */
static void add_in_rock(dmc_parameter *law, dmc_block *blocks, int count, const double *depths)
{
    const int had = law->block_count, most = (int)fmin(had + MOST_IN_ROCK, DMC_MAX_BLOCKS);
    bool fits = false;
    for (int apart = 1; !fits; apart *= 2) {
        fits = true;
        law->block_count = had;
        for (int i = 0; i < count && fits; i++) {
            const int knot = (int)(depths[i] / dmc_field_step(law));
            bool near = false;
            for (int b = 0; b < law->block_count; b++)
                near |= abs(blocks[b].first - knot) < apart;
            fits = near || law->block_count < most;
            if (!near && fits)
                blocks[law->block_count++] = (dmc_block){knot, knot};
        }
    }
}

dmc_status dmc_case_with_blocks(const dmc_case *source, double deepest, int count,
                                const double *drilled, dmc_arena *arena, dmc_case **searched,
                                dmc_error *error)
{
    dmc_case *copy = *searched = DMC_NEW(arena, dmc_case, 1);
    DMC_TRY(dmc_arena_check(arena, "the search", error));
    *copy = *source;
    for (dmc_parameter *law = copy->parameters; law < copy->parameters + copy->parameter_count;
         law++) {
        if (law->length == 0)
            continue;
        dmc_block *blocks = DMC_NEW(arena, dmc_block, DMC_MAX_BLOCKS);
        DMC_TRY(dmc_arena_check(arena, "the search", error));
        for (int b = 0; b < law->block_count; b++)
            blocks[b] = law->blocks[b];
        law->blocks = blocks;
        if (dmc_is_on_wall(law))
            add_on_wall(copy, law, blocks, deepest);
        else
            add_in_rock(law, blocks, count, drilled);
    }
    return dmc_lay_out_scores(copy, arena, error);
}
