#include "analysis/learnt.h"

#include "case/scores.h"
#include "sample/course.h"
#include "sample/sampler.h"
#include "sample/transport.h"
#include "stats/describe.h"

/* A record that adjoins the earlier one makes one with it. */
static dmc_reach whole_reach(const dmc_case *source, dmc_reach reach)
{
    const dmc_joint *earlier = dmc_joint_of(source);
    if (!earlier || source->faded_by != 0)
        return reach;
    const dmc_reach *old = &earlier->reach;
    return (dmc_reach){{fmin(reach.hole[0], old->hole[0]), fmax(reach.hole[1], old->hole[1])},
                       {fmin(reach.rock[0], old->rock[0]), fmax(reach.rock[1], old->rock[1])},
                       fmax(reach.spacing, old->spacing)};
}

dmc_status dmc_learnt_law(const dmc_learnt *learnt, dmc_arena *arena, const char **law,
                          dmc_error *error)
{
    const dmc_case *source = learnt->source;
    dmc_joint joint = {.dimensions = learnt->error_count,
                       .error_count = learnt->error_count,
                       .reach = whole_reach(source, learnt->reach),
                       .memory = learnt->memory};
    for (int p = 0; p < source->parameter_count; p++) {
        if (source->parameters[p].distribution == DMC_CSV)
            return dmc_fail(
                error, DMC_BAD_INPUT,
                "%s: %s comes from a file, but a prior must be a law; give it one under [random]",
                source->name, source->parameters[p].name);
        joint.dimensions +=
            source->parameters[p].block_count > 1 ? source->parameters[p].block_count : 1;
    }
    for (int e = 0; e < learnt->error_count; e++)
        joint.errors[e] = learnt->error_names[e];
    double *places = DMC_NEW(arena, double, (learnt->count * joint.dimensions)), *next = places;
    DMC_TRY(dmc_arena_check(arena, "the posterior's law", error));
    for (int64_t i = 0; i < learnt->count; i++) {
        double scores[DMC_MAX_SCORES];
        dmc_sampler_scores(source, learnt->points + i * source->score_count, scores);
        for (int p = 0; p < source->parameter_count; p++) {
            *next++ = dmc_faded_score(source, p, scores, learnt->reach.hole[1]);
            for (int b = 1; b < source->parameters[p].block_count; b++)
                *next++ = scores[dmc_block_score(source, p, b)];
        }
        for (int e = 0; e < learnt->error_count; e++)
            *next++ = learnt->errors[i * learnt->error_count + e];
    }
    const bool fitted = dmc_joint_fit(&joint, learnt->count, learnt->effective, places, arena);
    *law = fitted ? dmc_joint_text(source, &joint, arena) : "";
    DMC_TRY(dmc_arena_check(arena, "the posterior's law", error));
    return fitted ? DMC_OK
                  : dmc_fail(error, DMC_FAILED,
                             "the posterior's draws are not numbers, so no law fits them");
}

void dmc_learnt_write(dmc_store *store, const char *law)
{
    dmc_store_group(store, "/posterior");
    dmc_store_set_text(store, ".", "law", law);
}

dmc_status dmc_case_with_law(const dmc_case *source, const char *law, const char *settings,
                             dmc_case **amended, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_case_file file = {"/posterior", law, .next = source->files};
    dmc_case *copy = DMC_NEW(&arena, dmc_case, 1);
    const char *lines =
        dmc_text_format(&arena, "study.posterior = %s\n%s", file.path, settings ? settings : "");
    dmc_status status = dmc_arena_check(&arena, "the posterior", error);
    if (status == DMC_OK) {
        *copy = *source;
        copy->files = &file;
        status = dmc_case_amend(copy, lines, amended, error);
    }
    dmc_arena_free(&arena);
    return status;
}

enum { DEPTHS = 120, MOST_DRAWS = 256, LEVELS = 3 };

/* `values` is [courses][DEPTHS][count], with NaN for a draw that is impossible. */
static void trace_draws(const dmc_case *source, int courses, int count, const double *depths,
                        double *values)
{
    for (int i = 0; i < count; i++) {
        dmc_arena arena = {0};
        const dmc_draw draw = dmc_draw_begin(source, NULL, &arena);
        dmc_sampler_apply(NULL, i, draw);
        if (!arena.exhausted)
            dmc_drawn_of(source, draw.input)->move(draw, depths[DEPTHS - 1]);
        const dmc_drawn *drawn = arena.exhausted ? NULL : dmc_drawn_of(source, draw.input);
        for (int at = 0; at < courses * DEPTHS; at++)
            values[at * count + i] =
                drawn ? dmc_course_at(&drawn->courses[at / DEPTHS], drawn, depths[at % DEPTHS])
                      : NAN;
        dmc_arena_free(&arena);
    }
}

void dmc_along_write(const dmc_case *source, int64_t realizations, dmc_store *store)
{
    static const char *const names[LEVELS][2] = {
        {"lower", "lower envelope"}, {"median", "median"}, {"upper", "upper envelope"}};
    int courses = 0;
    for (int p = 0; p < source->parameter_count; p++)
        courses += dmc_has_course(&source->parameters[p]);
    if (courses == 0)
        return;
    const int count = realizations < MOST_DRAWS ? (int)realizations : MOST_DRAWS;
    double depths[DEPTHS], levels[DEPTHS];
    for (int k = 0; k < DEPTHS; k++)
        depths[k] = source->schema->depth(source->input) * (k + 1) / DEPTHS;
    dmc_arena arena = {0};
    double *values = DMC_NEW(&arena, double, (courses * DEPTHS * count));
    if (!values)
        return;
    trace_draws(source, courses, count, depths, values);
    for (const dmc_parameter *law = source->parameters;
         law < source->parameters + source->parameter_count; law++) {
        if (!dmc_has_course(law))
            continue;
        dmc_store_group(store, "/along/%s", law->name);
        dmc_store_axis(store, &(dmc_output){"depth", "measured depth", DMC_AS_DEPTH}, DEPTHS,
                       depths);
        for (int level = 0; level < LEVELS; level++) {
            for (int k = 0; k < DEPTHS; k++)
                levels[k] = dmc_quantile(values + k * count, count,
                                         (1 + (level - 1) * source->study.envelope) / 2);
            dmc_store_statistic(store, &law->label, names[level][0], names[level][1], "depth",
                                levels);
        }
        values += DEPTHS * count;
    }
    dmc_arena_free(&arena);
}
