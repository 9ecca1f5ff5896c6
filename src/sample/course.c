#include "sample/course.h"

#include "case/joint.h"
#include "case/quantile.h"
#include "case/scores.h"
#include "sample/stream.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>

enum { LINK = 4096, FINEST_STRATIFIED = 256, MOST_LEVELS = 16 }; /* the first two in m */

/* The free field of one draw. */
typedef struct field {
    const dmc_course *course;
    const dmc_case *source;
    double step, root;
    int link, stratified; /* in knots */
    uint64_t plain;
    double pull[MOST_LEVELS],
        spread[MOST_LEVELS]; /* of a midpoint 2^level knots from its neighbours */
    double chain;
} field;

static int parameter_of(const dmc_course *course, const dmc_drawn *drawn)
{
    return (int)(course->law - drawn->source->parameters);
}

/* The root takes the key's own score, so that a very long field has the draws of a number. */
static field field_of(const dmc_course *course, const dmc_drawn *drawn)
{
    const dmc_parameter *law = course->law;
    field f = {course, drawn->source, dmc_field_step(law), .chain = exp(-LINK / law->length)};
    f.link = (int)(LINK / f.step);
    f.stratified = course->index < 0 || f.source->study.sampling == DMC_SAMPLING_RANDOM ? INT32_MAX
                   : dmc_is_on_wall(law) ? (int)(FINEST_STRATIFIED / f.step)
                                         : 1;
    f.plain = dmc_stream_key(course->stream, "", (uint64_t)course->index);
    f.root = law->block_count == 0 ? drawn->scores[parameter_of(course, drawn)] : NAN;
    double near = exp(-f.step / law->length);
    for (int level = 0; 1 << level < f.link; level++, near *= near) {
        f.pull[level] = near / (1 + near * near);
        f.spread[level] = sqrt((1 - near * near) / (1 + near * near));
    }
    return f;
}

static inline double own_number(const field *f, int knot, int gap)
{
    const int64_t place = (int64_t)(knot * f->step * 8);
    if (f->course->smooth)
        return 0;
    if (gap < f->stratified)
        return dmc_stream_normal(f->plain, place);
    const dmc_stream stream = {f->source->study.sampling, f->source->study.replicates,
                               dmc_stream_key(f->course->stream, "knot", (uint64_t)place), -1};
    return gsl_cdf_ugaussian_Pinv(dmc_stream_uniform(stream, f->course->index));
}

static double at_surface(const field *f)
{
    return isnan(f->root) ? own_number(f, 0, f->link) : f->root;
}

static double next_link(const field *f, int knot, double above)
{
    return f->chain * above + sqrt(1 - f->chain * f->chain) * own_number(f, knot, f->link);
}

static double midpoint(const field *f, int knot, int level, double above, double below)
{
    return f->pull[level] * (above + below) + f->spread[level] * own_number(f, knot, 1 << level);
}

static double free_at(const field *f, int knot)
{
    int top = 0;
    double above = at_surface(f), below = next_link(f, f->link, above);
    for (; top + f->link <= knot; top += f->link)
        below = next_link(f, top + 2 * f->link, above = below);
    for (int level = __builtin_ctz((unsigned)f->link) - 1; top < knot; level--) {
        const int middle = top + (1 << level);
        *(middle <= knot ? &above : &below) = midpoint(f, middle, level, above, below);
        top = middle <= knot ? middle : top;
    }
    return above;
}

/* Sets the first `count`. `scores` has room up to the next link. */
static void fill_free(const field *f, int count, double *scores)
{
    scores[0] = at_surface(f);
    for (int top = 0; top < count; top += f->link)
        scores[top + f->link] = next_link(f, top + f->link, scores[top]);
    for (int level = __builtin_ctz((unsigned)f->link) - 1; level >= 0; level--)
        for (int gap = 1 << level, knot = gap; knot - gap < count; knot += 2 * gap)
            scores[knot] = midpoint(f, knot, level, scores[knot - gap], scores[knot + gap]);
}

/* Turns the free field's means over the blocks into the weights of the kriging. */
static void solve_weights(const dmc_course *course, const dmc_drawn *drawn, double *weights)
{
    const int n = course->law->block_count, parameter = parameter_of(course, drawn);
    const double *factor = course->law->block_factor;
    for (int j = 0; j < n; j++) {
        for (int k = 0; k < j; k++)
            weights[j] -= factor[j * n + k] * weights[k];
        weights[j] /= factor[j * n + j];
    }
    for (int j = n - 1; j >= 0; j--) {
        weights[j] = drawn->scores[dmc_block_score(drawn->source, parameter, j)] - weights[j];
        for (int k = j + 1; k < n; k++)
            weights[j] -= factor[k * n + j] * weights[k];
        weights[j] /= factor[j * n + j];
    }
}

/* The covariance times the weights is one sweep down and one up. `pushes` is zero. */
static void krige(const dmc_course *course, const dmc_drawn *drawn, int count, double *scores,
                  double *pushes)
{
    const dmc_parameter *law = course->law;
    double weights[DMC_MAX_BLOCKS] = {0};
    for (int b = 0; b < law->block_count; b++)
        for (int k = law->blocks[b].first; k <= law->blocks[b].last; k++)
            weights[b] += scores[k] / (law->blocks[b].last - law->blocks[b].first + 1);
    solve_weights(course, drawn, weights);
    for (int b = 0; b < law->block_count; b++)
        for (int k = law->blocks[b].first; k <= law->blocks[b].last; k++)
            pushes[k] = weights[b] / (law->blocks[b].last - law->blocks[b].first + 1);
    const double near = exp(-dmc_field_step(law) / law->length);
    double down = 0, up = 0;
    for (int k = 0, j = count - 1; k < count; k++, j--) {
        scores[k] += down = near * down + pushes[k];
        scores[j] += up;
        up = near * (up + pushes[j]);
    }
}

static inline double value_of(const dmc_course *course, double score)
{
    const double value = dmc_value_by_score(course->law, score);
    return value + course->nudge * (course->law->mean - value);
}

void dmc_course_start(dmc_course *course, const dmc_drawn *drawn, dmc_arena *arena)
{
    const dmc_parameter *law = course->law;
    if (law->block_count == 0 || dmc_is_on_wall(law))
        return;
    double *weights = DMC_NEW(arena, double, law->block_count);
    if (!(course->weights = weights))
        return;
    const field f = field_of(course, drawn);
    for (int b = 0; b < law->block_count; b++)
        weights[b] = free_at(&f, law->blocks[b].first);
    solve_weights(course, drawn, weights);
}

bool dmc_course_reaches(const dmc_course *course, double depth)
{
    return !dmc_is_on_wall(course->law) || (course->sums && depth <= course->knots * course->step);
}

static double *fill_field(const dmc_course *course, const dmc_drawn *drawn, int count,
                          dmc_arena *arena)
{
    const field f = field_of(course, drawn);
    double *scores = DMC_NEW(arena, double, count + f.link + 1);
    double *pushes = course->law->block_count > 0 ? DMC_NEW(arena, double, count) : NULL;
    if (scores)
        fill_free(&f, count, scores);
    if (scores && pushes)
        krige(course, drawn, count, scores, pushes);
    return scores;
}

void dmc_course_extend(dmc_course *course, const dmc_drawn *drawn, double depth, dmc_arena *arena)
{
    const dmc_parameter *law = course->law;
    const double step = dmc_field_step(law);
    int count = (int)(depth / step) + 1;
    for (int b = 0; b < law->block_count; b++)
        count = law->blocks[b].last < count ? count : law->blocks[b].last + 1;
    const double *scores = law->fades ? NULL : fill_field(course, drawn, count, arena);
    double *sums = DMC_NEW(arena, double, count + 1);
    if (!sums || !(scores || law->fades))
        return;
    for (int k = 0; k < count; k++)
        sums[k + 1] =
            sums[k] + step * value_of(course, scores ? scores[k]
                                                     : dmc_faded_score(drawn->source,
                                                                       parameter_of(course, drawn),
                                                                       drawn->scores, k * step));
    course->step = step;
    course->knots = count;
    course->sums = sums;
}

/* A record has felt all of the wall above its bit, but only the rock that it drilled. */
double dmc_faded_score(const dmc_case *source, int parameter, const double *scores, double depth)
{
    const dmc_parameter *law = &source->parameters[parameter];
    if (!law->fades)
        return scores[parameter];
    const dmc_reach *reach = &dmc_joint_of(source)->reach;
    const double distance = source->faded_by >= 0 ? source->faded_by
                            : dmc_is_on_wall(law) ? depth - reach->hole[1]
                                                  : dmc_distance_from(reach->rock, depth);
    if (distance <= 0)
        return scores[parameter];
    const double kept = exp(-distance / source->study.memory);
    return kept * scores[parameter] + sqrt(1 - kept * kept) * scores[law->extra];
}

double dmc_course_at(const dmc_course *course, const dmc_drawn *drawn, double depth)
{
    const dmc_parameter *law = course->law;
    if (dmc_is_on_wall(law))
        return course->sums ? dmc_course_mean(course, depth, depth) : NAN;
    if (law->fades)
        return value_of(course, dmc_faded_score(drawn->source, parameter_of(course, drawn),
                                                drawn->scores, depth));
    const field f = field_of(course, drawn);
    const int knot = (int)(depth / f.step);
    double score = free_at(&f, knot);
    for (int b = 0; course->weights && b < law->block_count; b++)
        score += course->weights[b] * exp(-abs(knot - law->blocks[b].first) * f.step / law->length);
    return value_of(course, score);
}

double dmc_course_number(const dmc_course *course, const dmc_drawn *drawn, const void *input,
                         double depth)
{
    if (!course->sums)
        return dmc_course_at(course, drawn, depth);
    double span[2];
    drawn->source->schema->extent(input, course->law->key, span);
    const double bottom = fmin(span[1], depth);
    return dmc_course_mean(course, fmin(span[0], bottom), bottom);
}
