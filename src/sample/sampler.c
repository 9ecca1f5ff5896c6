#include "sample/sampler.h"

#include "case/scores.h"
#include "sample/course.h"
#include "sample/transport.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

/* Keys go by threes, first copy then second, so that the bit's three get dimensions 0 to 5. Those
 * without a place of their own share the last ones, in the order of their names. */
static int sobol_dimension(const dmc_case *source, int parameter, int copy)
{
    int place = source->parameters[parameter].key->sobol - 1;
    if (place < 0) {
        place = DMC_SOBOL_PLACES;
        for (int p = 0; p < parameter; p++)
            place += source->parameters[p].key->sobol == 0;
        if (source->parameters[parameter].spare)
            place = DMC_SOBOL_PLACES + source->parameters[parameter].spare - 1;
    }
    if (place >=
        (source->study.sobol_keys > 0 ? source->study.sobol_keys : DMC_SOBOL_DIMENSIONS / 2))
        return -1;
    return place / 3 * 6 + copy * 3 + place % 3;
}

bool dmc_sampler_linked(const dmc_case *source, int parameter, int other)
{
    const dmc_parameter *a = &source->parameters[parameter], *b = &source->parameters[other];
    return source->copula.group[parameter] == source->copula.group[other] ||
           (a->learnt && b->learnt) ||
           (a->distribution == DMC_CSV && b->distribution == DMC_CSV &&
            strcmp(a->table, b->table) == 0);
}

/* A file's rows are picked by a stream named for its length, which neither moving the file nor
 * using one more of its columns changes. Files of equal length are told apart by their order. */
static uint64_t table_key(const dmc_case *source, const dmc_parameter *column, uint64_t copy)
{
    uint64_t key = dmc_stream_key(source->study.seed, "csv", (uint64_t)column->value_count);
    for (const dmc_parameter *p = source->parameters;
         !dmc_in_design(column) && strcmp(p->name, column->table) != 0; p++)
        if (p->distribution == DMC_CSV && p->value_count == column->value_count &&
            strcmp(p->name, p->table) == 0)
            key = dmc_stream_key(key, "next", 0);
    return dmc_stream_key(key, "rows", copy);
}

int dmc_sampler_replicates(const dmc_case *source)
{
    return source->study.sampling == DMC_SAMPLING_RANDOM ? 0 : source->study.replicates;
}

static double share_of(const dmc_case *source, int parameter, int64_t index, int copy)
{
    const dmc_parameter *law = &source->parameters[parameter];
    dmc_stream stream = {source->study.sampling, dmc_sampler_replicates(source), 0, -1};
    if (law->distribution == DMC_CSV) {
        stream.key = table_key(source, law, (uint64_t)copy);
    } else {
        stream.key = dmc_stream_key(source->study.seed, law->name, (uint64_t)copy);
        stream.dimension = sobol_dimension(source, parameter, copy);
    }
    return dmc_stream_uniform(stream, index);
}

static double correlated_score(const dmc_case *source, int parameter, const double *point)
{
    int first = 0;
    while (!dmc_sampler_linked(source, parameter, first))
        first++;
    if (source->parameters[parameter].distribution == DMC_CSV)
        return point[first];
    double score = 0;
    for (int k = first; k <= parameter; k++)
        score += source->copula.factor[parameter][k] * point[k];
    return score;
}

void dmc_sampler_scores(const dmc_case *source, const double *point, double *scores)
{
    for (int j = 0; j < source->score_count; j++)
        scores[j] = j < source->parameter_count ? correlated_score(source, j, point) : point[j];
    const dmc_joint *joint = dmc_joint_of(source);
    if (!joint)
        return;
    double learnt[DMC_MAX_SCORES];
    for (int j = 0; j < joint->dimensions; j++)
        learnt[j] = point[source->joint_scores[j]];
    dmc_joint_transport(joint, learnt);
    for (int j = 0; j < joint->dimensions; j++)
        scores[source->joint_scores[j]] = learnt[j];
}

static double value_of_score(const dmc_parameter *law, double score)
{
    return dmc_parameter_quantile(
        law, gsl_cdf_ugaussian_P(fmin(fmax(score, -DMC_FURTHEST_SCORE), DMC_FURTHEST_SCORE)));
}

/* Where a draw comes from: a point, or else an index with a copy for each key. */
typedef struct origin {
    const dmc_case *source;
    const double *point;
    int64_t index;
    const int *copies; /* NULL for the first of each */
    double nudge;
    uint64_t noise;
    bool central; /* it sets only what was learnt, to its middle */
} origin;

/* What a point's scores leave open is drawn from their digits. It is so independent of them. */
static origin origin_at(const dmc_case *source, const double *point)
{
    origin from = {source, point, -1, .noise = source->study.seed};
    for (int j = 0; j < source->score_count; j++) {
        const float rounded = (float)point[j]; /* another maths library may differ beyond that */
        uint32_t bits;
        memcpy(&bits, &rounded, sizeof bits);
        from.noise = dmc_stream_key(from.noise, "", bits >> 8);
    }
    return from;
}

static origin origin_of(const dmc_case *source, int64_t index, const int *copies, double nudge,
                        int run)
{
    if (source->points)
        return origin_at(source, source->points + index * source->score_count);
    const uint64_t key = dmc_stream_key(source->study.seed, "noise", (uint64_t)run);
    return (origin){source, NULL,  index,
                    copies, nudge, .noise = dmc_stream_key(key, "", (uint64_t)index)};
}

static int copy_of(const origin *from, int parameter)
{
    return from->copies ? from->copies[parameter] : 0;
}

static bool needs_scores(const origin *from, const dmc_parameter *law)
{
    return from->point || law->learnt || law->length > 0;
}

/* Those that the keys need. `scores` is zero. */
static void find_scores(const origin *from, double *scores)
{
    const dmc_case *source = from->source;
    double point[DMC_MAX_SCORES] = {0};
    for (int p = 0; p < source->parameter_count && !from->point; p++) {
        const dmc_parameter *law = &source->parameters[p];
        if (!needs_scores(from, law))
            continue;
        point[p] = gsl_cdf_ugaussian_Pinv(share_of(source, p, from->index, copy_of(from, p)));
        const uint64_t key =
            dmc_stream_key(source->study.seed, law->name, (uint64_t)copy_of(from, p));
        for (int k = 0; k < (law->fades ? 1 : law->block_count - 1); k++) {
            const dmc_stream stream = {source->study.sampling, dmc_sampler_replicates(source),
                                       dmc_stream_key(key, "score", (uint64_t)k), -1};
            point[law->extra + k] = gsl_cdf_ugaussian_Pinv(dmc_stream_uniform(stream, from->index));
        }
    }
    dmc_sampler_scores(source, from->point ? from->point : point, scores);
}

/* Of a key without a course. */
static double number_of(const origin *from, int parameter, const double *scores)
{
    const dmc_case *source = from->source;
    const dmc_parameter *law = &source->parameters[parameter];
    const int copy = copy_of(from, parameter);
    if (needs_scores(from, law))
        return value_of_score(law, scores[parameter]);
    if (dmc_in_design(law) && copy == 0)
        return law->values[from->index];
    if (source->copula.factor[parameter][parameter] == 1)
        return dmc_parameter_quantile(law, share_of(source, parameter, from->index, copy));
    double point[DMC_MAX_PARAMETERS] = {0};
    for (int k = 0; k <= parameter; k++)
        if (source->copula.factor[parameter][k] != 0)
            point[k] = gsl_cdf_ugaussian_Pinv(share_of(source, k, from->index, copy));
    return value_of_score(law, correlated_score(source, parameter, point));
}

static dmc_course course_of(const origin *from, int parameter, const dmc_drawn *drawn,
                            dmc_arena *arena)
{
    const dmc_parameter *law = &from->source->parameters[parameter];
    dmc_course course = {law, .index = from->index, .nudge = from->nudge, .smooth = from->central,
                         .stream =
                             dmc_stream_key(from->point ? from->noise : from->source->study.seed,
                                            law->name, (uint64_t)copy_of(from, parameter) + 2)};
    dmc_course_start(&course, drawn, arena);
    return course;
}

/* A trip's curves go down to the case's depth, even where the draw's bit does not. */
static void move(dmc_draw draw, double depth)
{
    const dmc_case *source = draw.source;
    const dmc_drawn *drawn = dmc_drawn_of(source, draw.input);
    for (int c = 0; c < drawn->course_count; c++) {
        if (!dmc_course_reaches(&drawn->courses[c], depth)) {
            dmc_drawn *longer = DMC_NEW(draw.arena, dmc_drawn, 1);
            dmc_course *courses = DMC_NEW(draw.arena, dmc_course, drawn->course_count);
            if (!longer || !courses)
                return;
            *longer = *drawn;
            longer->courses =
                memcpy(courses, drawn->courses, (size_t)drawn->course_count * sizeof *courses);
            dmc_course_extend(&courses[c], drawn, fmax(depth, source->schema->depth(source->input)),
                              draw.arena);
            dmc_draw_hold(draw, drawn = longer);
        }
        dmc_draw_set(draw, drawn->courses[c].law->key,
                     dmc_course_number(&drawn->courses[c], drawn, draw.input, depth));
    }
}

static bool apply(const origin *from, dmc_draw draw)
{
    const dmc_case *source = from->source;
    int count = 0;
    bool scored = false;
    for (int p = 0; p < source->parameter_count; p++) {
        count += dmc_has_course(&source->parameters[p]);
        scored |= needs_scores(from, &source->parameters[p]);
    }
    dmc_drawn *drawn = DMC_NEW(draw.arena, dmc_drawn, 1);
    dmc_course *courses = count ? DMC_NEW(draw.arena, dmc_course, count) : NULL;
    double *scores = scored ? DMC_NEW(draw.arena, double, source->score_count) : NULL;
    if (!drawn || (count && !courses) || (scored && !scores))
        return false;
    if (scored)
        find_scores(from, scores);
    *drawn = (dmc_drawn){from->noise, source, scores, .courses = courses, .move = move};
    for (int p = 0; p < source->parameter_count; p++) {
        const dmc_parameter *law = &source->parameters[p];
        if (from->central && !law->learnt)
            continue;
        if (courses && dmc_has_course(law)) {
            courses[drawn->course_count++] = course_of(from, p, drawn, draw.arena);
            drawn->follows_bit |= !dmc_is_on_wall(law);
        } else {
            const double value = number_of(from, p, scores);
            dmc_draw_set(draw, law->key,
                         from->nudge > 0 ? value + from->nudge * (law->mean - value) : value);
        }
    }
    dmc_draw_hold(draw, drawn);
    return dmc_draw_complete(draw, &(dmc_error){0}) == DMC_OK;
}

static double value_alone(const origin *from, int parameter)
{
    const dmc_case *source = from->source;
    const dmc_parameter *law = &source->parameters[parameter];
    double scores[DMC_MAX_SCORES];
    if (needs_scores(from, law))
        find_scores(from, scores);
    if (!dmc_has_course(law))
        return number_of(from, parameter, scores);
    dmc_arena arena = {0};
    const dmc_drawn drawn = {from->noise, source, .scores = scores};
    const double depth = source->schema->depth(source->input);
    dmc_course course = course_of(from, parameter, &drawn, &arena);
    if (!dmc_course_reaches(&course, depth))
        dmc_course_extend(&course, &drawn, depth, &arena);
    const double value = dmc_course_number(&course, &drawn, source->input, depth);
    dmc_arena_free(&arena);
    return value;
}

bool dmc_sampler_mix(dmc_draw draw, int64_t index, const int *copies, double nudge, int run)
{
    const origin from = origin_of(draw.source, index, copies, nudge, run);
    return apply(&from, draw);
}

bool dmc_sampler_apply(void *unused, int64_t index, dmc_draw draw)
{
    (void)unused;
    return dmc_sampler_mix(draw, index, NULL, 0, 0);
}

bool dmc_sampler_place(dmc_draw draw, const double *point)
{
    const origin from = origin_at(draw.source, point);
    return apply(&from, draw);
}

dmc_status dmc_sampler_centre(const dmc_case *source, dmc_arena *arena, const dmc_case **centred,
                              dmc_error *error)
{
    *centred = source;
    if (!dmc_joint_of(source))
        return DMC_OK;
    dmc_case *copy = DMC_NEW(arena, dmc_case, 1);
    DMC_TRY(dmc_arena_check(arena, "the posterior", error));
    *copy = *source;
    const dmc_draw draw = dmc_draw_begin(copy, NULL, arena);
    if (!apply(&(origin){copy, (double[DMC_MAX_SCORES]){0}, -1, .central = true}, draw))
        return dmc_draw_complete(draw, error);
    copy->input = draw.input;
    *centred = copy;
    return DMC_OK;
}

double dmc_sampler_value(const dmc_case *source, int parameter, int64_t index, int copy)
{
    int copies[DMC_MAX_PARAMETERS];
    for (int p = 0; p < source->parameter_count; p++)
        copies[p] = copy;
    const origin from = origin_of(source, index, copies, 0, 0);
    return value_alone(&from, parameter);
}

double dmc_sampler_value_at(const dmc_case *source, int parameter, const double *point)
{
    const origin from = origin_at(source, point);
    return value_alone(&from, parameter);
}

double dmc_sampler_usual(const dmc_case *source, int parameter, int64_t i, int64_t count)
{
    const dmc_parameter *law = &source->parameters[parameter];
    return law->learnt || law->length > 0
               ? dmc_sampler_value(source, parameter, i, 0)
               : dmc_parameter_quantile(law, ((double)i + 0.5) / (double)count);
}

/* The top of a law's range, or its bottom. The nominal value runs too, so it counts. */
static double extreme(const dmc_parameter *law, double own, bool top, double chance)
{
    double (*const further)(double, double) = top ? fmax : fmin;
    if (law->distribution != DMC_CSV)
        return further(own, dmc_parameter_quantile(law, top ? 1 - chance : chance));
    double value = own;
    for (int64_t row = 0; row < law->value_count; row++)
        value = further(value, law->values[row]);
    return value;
}

void dmc_sampler_stiffest(dmc_draw draw, double chance)
{
    for (int p = 0; p < draw.source->parameter_count; p++) {
        const dmc_parameter *law = &draw.source->parameters[p];
        dmc_draw_set(draw, law->key,
                     extreme(law, dmc_key_number(law->key, draw.source->input),
                             !(law->key->flags & DMC_KEY_STIFF_LOW), chance));
    }
}
