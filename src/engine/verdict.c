#include "engine/verdict.h"

#include "base/oilfield.h"
#include "sample/sampler.h"
#include "stats/describe.h"
#include "stats/interval.h"

#include <inttypes.h>
#include <string.h>

typedef struct hearing {
    const dmc_job *job;
    const dmc_motions *motions;
    const char *where;
    bool drawn;      /* the motions differ by their draws */
    double *scratch; /* for a value of each */
} hearing;

const char *dmc_verdict_range(dmc_arena *arena, const dmc_output *label, double lower, double upper)
{
    double factor;
    const char *unit = label->shown_units;
    /* dmc_sentence_in rounds those that it may have to convert. */
    const bool later = dmc_oilfield_unit(unit, &factor) != unit;
    const double ends[] = {lower * label->shown_scale, upper * label->shown_scale};
    dmc_text text = {.arena = arena};
    for (int i = lower == upper; i < 2; i++)
        dmc_text_add(&text,
                     later                   ? "%s%.9g"
                     : fabs(ends[i]) < 999.5 ? "%s%.3g"
                                             : "%s%.0f",
                     text.size ? " to " : "", ends[i] + 0.0);
    dmc_text_add(&text, "%s%s", *unit ? " " : "", unit);
    return dmc_text_string(&text);
}

/* A drive holds its torque at the limit, less round-off. */
static double excess_over(const dmc_concern *concern, double limit, double value)
{
    return concern->sign * (value - limit) + 1e-6 * fabs(limit);
}

static dmc_finding unjudged(dmc_arena *arena, const dmc_concern *concern)
{
    return (dmc_finding){concern->name, DMC_NOTE,
                         dmc_text_format(arena, "%s is not judged.", concern->noun),
                         .text = dmc_text_format(arena, "The case gives no %s.", concern->key)};
}

static const char *evidence(dmc_arena *arena, const dmc_concern *concern, const dmc_output *label,
                            const char *value, bool advises)
{
    advises &= concern->advice != NULL;
    return dmc_text_format(arena, "The %s is %s, against a limit of %s.%s%s", concern->what, value,
                           dmc_verdict_range(arena, label, concern->limit, concern->limit),
                           advises ? " " : "", advises ? concern->advice : "");
}

static dmc_finding of_value(dmc_arena *arena, const dmc_concern *concern, const dmc_output *label,
                            double value, const char *where)
{
    if (isnan(concern->limit))
        return unjudged(arena, concern);
    const double excess = excess_over(concern, concern->limit, value);
    return (dmc_finding){concern->name, excess > 0 ? DMC_BAD : DMC_FINE,
                         dmc_text_format(arena, "%s is %sexpected%s.", concern->noun,
                                         excess > 0 ? "" : "not ", where),
                         evidence(arena, concern, label,
                                  dmc_verdict_range(arena, label, value, value),
                                  excess > 0 && !*where),
                         .excess = excess};
}

void dmc_verdict_on_value(const dmc_job *job, const dmc_concern *concern, const dmc_output *label,
                          double value)
{
    if (job->report)
        dmc_answer_add(&job->report->answer,
                       of_value(&job->report->arena, concern, label, value, ""));
}

/* Leaves the values of the finished motions in the scratch, and counts them. */
static int64_t gather(const hearing *self, int scalar)
{
    const dmc_motions *motions = self->motions;
    int64_t count = 0;
    for (int64_t i = motions->first; i < motions->count; i += motions->stride)
        if (motions->endings[i] == DMC_FINISHED)
            self->scratch[count++] = motions->scalars[scalar][i];
    return count;
}

/* The mean, and the range of study.envelope. */
static const char *spread(const hearing *self, const dmc_output *label, int scalar)
{
    dmc_arena *arena = &self->job->report->arena;
    const int64_t count = gather(self, scalar);
    const double tail = (1 - self->job->source->study.envelope) / 2,
                 mean = dmc_moments_of(self->scratch, count).mean,
                 lower = dmc_quantile(self->scratch, count, tail),
                 upper = dmc_quantile(self->scratch, count, 1 - tail);
    const char *middle = dmc_verdict_range(arena, label, mean, mean);
    if (!(upper - lower > 0.01 * fabs(mean))) /* three digits would not tell the ends apart */
        return middle;
    return dmc_text_format(arena, "%s (%s)", middle, dmc_verdict_range(arena, label, lower, upper));
}

static int64_t count_hits(const hearing *self, const dmc_concern *concern, int scalar)
{
    const dmc_case *source = self->job->source;
    const dmc_motions *motions = self->motions;
    int drawn = source->parameter_count - 1;
    while (drawn >= 0 &&
           !(concern->key && strcmp(source->parameters[drawn].name, concern->key) == 0))
        drawn--;
    int64_t hits = 0;
    for (int64_t i = motions->first, k = 0; i < motions->count; i += motions->stride, k++)
        hits += excess_over(concern,
                            drawn < 0 ? concern->limit : dmc_sampler_value(source, drawn, k, 0),
                            motions->scalars[scalar][i]) > 0;
    return hits;
}

static const char *in_words(dmc_interval chance, double risk, dmc_level *level)
{
    *level = chance.value > risk ? DMC_BAD : DMC_WATCH;
    if (chance.lower > 0.9)
        return "almost certain";
    if (chance.value >= 0.5)
        return "likely";
    if (chance.value > 0)
        return chance.value > risk ? "a real risk" : "unlikely, but possible";
    if (chance.upper > fmax(risk, 0.1))
        return "not ruled out";
    *level = DMC_FINE;
    return "not expected";
}

static dmc_finding of_draws(const hearing *self, const dmc_concern *concern,
                            const dmc_output *label, int scalar)
{
    dmc_arena *arena = &self->job->report->arena;
    const int64_t count = gather(self, scalar), hits = count_hits(self, concern, scalar);
    if (!self->drawn || isnan(concern->limit))
        return of_value(arena, concern, label, self->scratch[0], self->where);
    const dmc_interval chance = dmc_binomial_interval(hits, count);
    dmc_level level;
    const char *words = in_words(chance, self->job->source->map.risk, &level);
    const char *odds =
        hits ? dmc_text_format(
                   arena,
                   "%" PRId64 " of %" PRId64 " realizations, so its chance is %.2g to %.0f %%",
                   hits, count, fmin(99, 100 * chance.lower), ceil(100 * chance.upper - 1e-9))
             : dmc_text_format(arena,
                               "none of %" PRId64 " realizations, so its chance is under %.2g %%",
                               count, 100 * chance.upper);
    return (dmc_finding){
        concern->name,
        level,
        dmc_text_format(arena, "%s is %s%s.", concern->noun, words, self->where),
        dmc_text_format(
            arena, "It occurs in %s. %s", odds,
            evidence(arena, concern, label, spread(self, label, scalar), hits && !*self->where)),
        .chance = {chance.value, chance.lower, chance.upper},
        .has_chance = true,
        .shared = hits || level == DMC_FINE
                      ? NULL
                      : dmc_text_format(arena,
                                        "With only %" PRId64
                                        " realization%s, rare trouble is not ruled out%s.",
                                        count, count > 1 ? "s" : "", self->where)};
}

/* The motions that failed may be the very ones that matter. */
static bool judge_gaps(const hearing *self)
{
    const dmc_motions *motions = self->motions;
    const int64_t finished = gather(self, 0),
                  all = (motions->count - motions->first + motions->stride - 1) / motions->stride;
    dmc_report *report = self->job->report;
    if (finished < all)
        dmc_answer_add(
            &report->answer,
            (dmc_finding){"gaps", finished ? DMC_WATCH : DMC_BAD,
                          finished ? "Some realizations are missing." : "No motion finished.",
                          .text = dmc_text_format(
                              &report->arena,
                              "%" PRId64 " of %" PRId64
                              " failed or have not been run, and these findings leave them out.",
                              all - finished, all)});
    return finished > 0;
}

static void judge(const hearing *self, const dmc_outputs *outputs)
{
    dmc_report *report = self->job->report;
    dmc_briefing briefing;
    self->job->source->schema->brief(self->job->source, outputs, &report->arena, &briefing);
    for (const dmc_concern *c = briefing.concerns;
         c < briefing.concerns + DMC_MAX_CONCERNS && c->name; c++) {
        const int s = dmc_output_find(outputs->scalars, outputs->scalar_count, c->scalar);
        if (s >= 0)
            dmc_answer_add(&report->answer, of_draws(self, c, &outputs->scalars[s], s));
    }
    dmc_answer *answer = &report->answer;
    answer->subject = briefing.subject;
    const char *place = *self->where ? " at that point" : "";
    answer->readings_title =
        self->drawn
            ? dmc_text_format(&report->arena, "Means%s, and the range of %g %% of the realizations",
                              place, 100 * self->job->source->study.envelope)
        : *place ? "At that point"
                 : "At the case's own values";
    answer->reading_count = 0;
    for (dmc_reading *r = briefing.readings; r < briefing.readings + DMC_MAX_READINGS && r->scalar;
         r++) {
        const int s = dmc_output_find(outputs->scalars, outputs->scalar_count, r->scalar);
        if (s >= 0)
            answer->readings[answer->reading_count++] =
                (dmc_reading){r->scalar, r->title, spread(self, &outputs->scalars[s], s)};
    }
}

void dmc_verdict_on_motions(const dmc_job *job, const dmc_outputs *outputs,
                            const dmc_motions *motions, const char *where)
{
    if (!job->report || !job->source->schema->brief)
        return;
    const hearing self = {
        job, motions, where, motions->name && job->source->parameter_count > 0,
        DMC_NEW(&job->report->arena, double, motions->count / motions->stride + 1)};
    if (self.scratch && judge_gaps(&self))
        judge(&self, outputs);
}

void dmc_verdict_on_outcome(const dmc_job *job, const dmc_outputs *outputs,
                            const dmc_outcome *outcome)
{
    const double *columns[DMC_MAX_SCALARS];
    for (int i = 0; i < DMC_MAX_SCALARS; i++)
        columns[i] = &outcome->scalars[i];
    const unsigned char ending = (unsigned char)outcome->ending;
    dmc_verdict_on_motions(job, outputs, &(dmc_motions){NULL, 0, 1, 1, &ending, columns}, "");
}

int dmc_verdict_subjects(const dmc_job *job, const dmc_outputs *outputs, dmc_subject *subjects)
{
    if (!job->report || !job->source->schema->brief)
        return 0;
    dmc_briefing briefing;
    job->source->schema->brief(job->source, outputs, &job->report->arena, &briefing);
    int count = 0;
    for (int i = 0; i < DMC_MAX_SUBJECTS; i++) {
        const char *name = i ? briefing.readings[i - 1].scalar : briefing.concerns[0].scalar;
        const int s = name ? dmc_output_find(outputs->scalars, outputs->scalar_count, name) : -1;
        if (s >= 0)
            subjects[count++] = (dmc_subject){s, i ? 0 : briefing.concerns[0].limit};
    }
    return count;
}

void dmc_verdict_begin(const dmc_job *job)
{
    const dmc_case *source = job->source;
    if (!job->report)
        return;
    dmc_briefing briefing = {0};
    if (source->schema->brief)
        source->schema->brief(source, &source->outputs, &job->report->arena, &briefing);
    job->report->answer.subject = briefing.subject;
    job->report->answer.oilfield = dmc_case_is_oilfield(source);
}
