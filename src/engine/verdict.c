#include "engine/verdict.h"

#include "sample/sampler.h"
#include "stats/describe.h"
#include "stats/interval.h"

#include <inttypes.h>
#include <string.h>

typedef struct hearing {
    const dmc_job *job;
    const dmc_outputs *outputs;
    const dmc_motions *motions;
    const char *where;
    bool drawn;      /* the motions differ by their draws */
    double *scratch; /* for a value of each */
    dmc_arena *arena;
    dmc_briefing briefing;
} hearing;

/* False if there is no one to tell, or nothing to say. */
static bool open_hearing(hearing *self, const dmc_job *job, const dmc_outputs *outputs,
                         const dmc_motions *motions, const char *where)
{
    if (!job->report || !job->source->schema->brief)
        return false;
    dmc_arena *arena = &job->report->arena;
    *self = (hearing){job,
                      outputs,
                      motions,
                      where,
                      motions && motions->name && dmc_case_varies(job->source),
                      DMC_NEW(arena, double, motions ? motions->count / motions->stride + 1 : 1),
                      .arena = arena};
    job->source->schema->brief(job->source, outputs, arena, &self->briefing);
    return self->scratch;
}

/* Without a key it is 0. */
static double limit_of(const dmc_case *source, const dmc_concern *concern)
{
    return concern->key ? dmc_key_number(dmc_key_find(source->schema, concern->key), source->input)
                        : 0;
}

/* One scalar over the motions that have it. */
typedef struct tally {
    int64_t count, hits;
    int64_t worst; /* the motion */
} tally;

/* Counts the motions that pass the limit of a concern, which may be random. With `kept` not -1, the
 * scratch gets that scalar of those. */
static tally reduce(const hearing *self, const dmc_concern *concern, int scalar, double limit,
                    int kept)
{
    const dmc_case *source = self->job->source;
    const dmc_motions *motions = self->motions;
    const char *key = concern->key;
    const double sign = concern->sign;
    const int drawn = key && self->drawn ? dmc_parameter_find(source, key) : -1;
    const double *values = motions->scalars[scalar];
    tally found = {0};
    for (int64_t i = motions->first, k = 0; i < motions->count; i += motions->stride, k++) {
        if (motions->endings[i] != DMC_FINISHED || isnan(values[i]))
            continue;
        if (found.count++ == 0 || sign * values[i] > sign * values[found.worst])
            found.worst = i;
        const double own = drawn < 0 ? limit : dmc_sampler_value(source, drawn, k, 0);
        if (kept >= 0)
            self->scratch[found.hits] = motions->scalars[kept][i];
        found.hits +=
            sign * (values[i] - own) > 0 || (values[i] == own && concern->flags & DMC_ON_LIMIT);
    }
    return found;
}

/* The mean, and the range of study.envelope; NULL if no motion has that scalar. */
static const char *spread(const hearing *self, int scalar, const char *of_mean)
{
    const dmc_output *label = &self->outputs->scalars[scalar];
    const int64_t count = reduce(self, &(dmc_concern){.sign = 1}, scalar, -INFINITY, scalar).count;
    const double tail = (1 - self->job->source->study.envelope) / 2,
                 mean = dmc_moments_of(self->scratch, count).mean,
                 lower = dmc_quantile(self->scratch, count, tail),
                 upper = dmc_quantile(self->scratch, count, 1 - tail);
    const bool wide =
        upper - lower > 0.01 * fabs(mean); /* else three digits would not tell the ends apart */
    return count == 0
               ? NULL
               : dmc_text_format(self->arena, "%s%s%s%s%s", DMC_AMOUNT_OF(label, mean), of_mean,
                                 wide ? " (" : "", wide ? DMC_RANGE_OF(label, lower, upper) : "",
                                 wide ? ")" : "");
}

static const char *spot_of(const hearing *self, const dmc_concern *concern, int64_t motion)
{
    const int spot =
        dmc_scalar_find(self->outputs, dmc_text_format(self->arena, "%s_at", concern->scalar));
    if (spot >= 0 && !isnan(self->motions->scalars[spot][motion]))
        return self->briefing.locate(self->job->source, self->motions->scalars[spot][motion],
                                     self->arena);
    return concern->where && spot < 0
               ? dmc_text_format(self->arena, "%s, %s", concern->where, self->briefing.steady_time)
               : "";
}

/* How large it is, and where and when it is worst. */
static void add_evidence(const hearing *self, const dmc_concern *concern, int scalar, tally found,
                         dmc_text *text)
{
    const dmc_motions *motions = self->motions;
    const dmc_output *label = &self->outputs->scalars[scalar];
    const char *spot = spot_of(self, concern, found.worst);
    dmc_text_add(text, "The %s is %s, against a limit of %s.", concern->what,
                 spread(self, scalar, found.count > 1 ? " on average" : ""),
                 DMC_AMOUNT_OF(label, limit_of(self->job->source, concern)));
    if (found.count > 1 && (*spot || found.hits))
        dmc_text_add(text, " The worst is %s, in realization %" PRId64 "%s%s.",
                     DMC_AMOUNT_OF(label, motions->scalars[scalar][found.worst]),
                     found.worst / motions->stride, *spot ? ", " : "", spot);
    else if (*spot)
        dmc_text_add(text, " That is %s.", spot);
}

static const char *account(const hearing *self, const dmc_concern *concern, int scalar, tally found)
{
    const dmc_case *source = self->job->source;
    dmc_text text = {.arena = self->arena};
    if (concern->tell) {
        reduce(self, concern, scalar, limit_of(source, concern),
               dmc_scalar_find(self->outputs, concern->told_by));
        dmc_text_add(&text, "%s",
                     concern->tell(source, (double)found.hits / (double)found.count,
                                   dmc_quantile(self->scratch, found.hits, 0.5), self->drawn,
                                   self->arena));
    } else {
        add_evidence(self, concern, scalar, found, &text);
    }
    const int other =
        concern->graver.scalar ? dmc_scalar_find(self->outputs, concern->graver.scalar) : -1;
    const int64_t graver =
        other < 0 ? 0
                  : reduce(self, &(dmc_concern){.sign = concern->sign, .flags = DMC_ON_LIMIT},
                           other, concern->graver.limit, -1)
                        .hits;
    if (graver && found.count > 1)
        dmc_text_add(&text, " In %" PRId64 " of them %s.", graver, concern->graver.words);
    else if (graver)
        dmc_text_add(&text, " What is more, %s.", concern->graver.words);
    if (found.hits && concern->advice && !*self->where)
        dmc_text_add(&text, " %s", concern->advice);
    return dmc_text_string(&text);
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

static dmc_finding judged_finding(const hearing *self, const dmc_concern *concern, int scalar,
                                  tally found)
{
    dmc_arena *arena = self->arena;
    const int64_t count = found.count, hits = found.hits;
    const char *text = account(self, concern, scalar, found);
    if (!self->drawn)
        return (dmc_finding){concern->name, hits ? DMC_BAD : DMC_FINE,
                             hits && concern->plainly && !*self->where
                                 ? concern->plainly
                                 : dmc_text_format(arena, "%s is %sexpected%s.", concern->noun,
                                                   hits ? "" : "not ", self->where),
                             .text = text};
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
        hits == count && concern->plainly && !*self->where
            ? concern->plainly
            : dmc_text_format(arena, "%s is %s%s.", concern->noun, words, self->where),
        dmc_text_format(arena, "It occurs in %s. %s", odds, text),
        .chance = {chance.value, chance.lower, chance.upper},
        .has_chance = true,
        .shared = hits || level == DMC_FINE
                      ? NULL
                      : dmc_text_format(arena,
                                        "With only %" PRId64
                                        " realization%s, rare trouble is not ruled out%s.",
                                        count, count > 1 ? "s" : "", self->where)};
}

static dmc_finding finding_of(const hearing *self, const dmc_concern *concern, int scalar,
                              tally found)
{
    dmc_text caveat = {.arena = self->arena};
    const dmc_standing standing =
        concern->caveat ? concern->caveat(self->job->source, &caveat) : DMC_JUDGED;
    if (found.count == 0 || (standing == DMC_UNJUDGED && !found.hits))
        return (dmc_finding){
            concern->name, DMC_NOTE,
            dmc_text_format(self->arena, "%s is not judged.", concern->noun),
            .text = found.count ? dmc_text_trim(dmc_text_string(&caveat))
                                : "The release that saved these realizations did not compute it."};
    dmc_finding finding = judged_finding(self, concern, scalar, found);
    finding.text = dmc_text_format(self->arena, "%s%s", finding.text, dmc_text_string(&caveat));
    if (concern->flags & DMC_CAUTION && finding.level == DMC_BAD)
        finding.level = DMC_WATCH;
    finding.level = standing == DMC_ASIDE ? DMC_NOTE : finding.level;
    return finding;
}

/* The motions that failed may be the very ones that matter. */
static bool judge_gaps(const hearing *self)
{
    const dmc_motions *motions = self->motions;
    int64_t finished = 0;
    for (int64_t i = motions->first; i < motions->count; i += motions->stride)
        finished += motions->endings[i] == DMC_FINISHED;
    const int64_t all = (motions->count - motions->first + motions->stride - 1) / motions->stride;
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

/* The index of its scalar, or -1 if it is no concern here. */
static int scalar_of(const hearing *self, const dmc_concern *concern)
{
    const bool beside_motion = !(self->outputs->scalars->flags & DMC_STEADY);
    return (concern->flags & DMC_OF_DRAG && beside_motion) ||
                   (concern->applies && !concern->applies(self->job->source))
               ? -1
               : dmc_scalar_find(self->outputs, concern->scalar);
}

/* Each concern becomes a finding; or else, if it voids any motion, a warning. */
static void judge(const hearing *self, bool as_warnings)
{
    for (const dmc_concern *c = self->briefing.concerns; c && c->name; c++) {
        const int s = scalar_of(self, c);
        const tally found =
            s < 0 ? (tally){0} : reduce(self, c, s, limit_of(self->job->source, c), -1);
        if (!as_warnings &&
            (c->flags & DMC_QUIET ? found.hits : found.count || (s >= 0 && self->motions->name)))
            dmc_answer_add(&self->job->report->answer, finding_of(self, c, s, found));
        else if (as_warnings && found.hits && c->flags & DMC_VOIDS)
            dmc_job_warn(self->job, "%s occurs %s. %s", c->noun,
                         self->motions->name
                             ? dmc_text_format(self->arena, "in %" PRId64 " of %" PRId64 " %s",
                                               found.hits, found.count, self->motions->name)
                             : "without any vibration",
                         account(self, c, s, found));
    }
}

static void take_readings(const hearing *self)
{
    dmc_answer *answer = &self->job->report->answer;
    answer->subject = dmc_text_format(
        self->arena, "%s%s", self->briefing.subject,
        self->drawn || *self->where ? "" : " All figures are at the case's own values.");
    const char *place = *self->where ? " at that point" : "";
    answer->readings_title =
        self->drawn
            ? dmc_text_format(self->arena, "Means%s, and the range of %g %% of the realizations",
                              place, 100 * self->job->source->study.envelope)
        : *place ? "At that point"
                 : "At the case's own values";
    answer->reading_count = 0;
    for (int i = 0; i < DMC_MAX_READINGS && self->briefing.readings[i].scalar; i++) {
        dmc_reading reading = self->briefing.readings[i];
        const int s = dmc_scalar_find(self->outputs, reading.scalar);
        if (s >= 0 && (reading.value = spread(self, s, "")))
            answer->readings[answer->reading_count++] = reading;
    }
}

void dmc_verdict_on_motions(const dmc_job *job, const dmc_outputs *outputs,
                            const dmc_motions *motions, const char *where)
{
    hearing self;
    if (open_hearing(&self, job, outputs, motions, where) && judge_gaps(&self)) {
        judge(&self, false);
        take_readings(&self);
    }
}

void dmc_verdict_on_outcome(const dmc_job *job, const dmc_outputs *outputs,
                            const dmc_outcome *outcome)
{
    const dmc_motions one = dmc_motion_of(outcome, (const double *[DMC_MAX_SCALARS]){0});
    dmc_verdict_on_motions(job, outputs, &one, "");
}

dmc_status dmc_verdict_on_steady_state(const dmc_job *job, const dmc_engine *engine,
                                       dmc_error *error)
{
    dmc_outcome steady;
    if (!job->report)
        return DMC_OK;
    DMC_TRY(dmc_engine_foretell(engine, &steady, error));
    dmc_verdict_on_outcome(job, &engine->outputs, &steady);
    dmc_answer_add(&job->report->answer,
                   (dmc_finding){"stick_slip", DMC_NOTE, "Steady loads say nothing of stick-slip.",
                                 "`drillmc run` gives its chance.", .asked = true});
    return DMC_OK;
}

void dmc_verdict_warn(const dmc_job *job, const dmc_outputs *outputs, const dmc_motions *motions)
{
    hearing self;
    if (open_hearing(&self, job, outputs, motions, ""))
        judge(&self, true);
}

dmc_status dmc_verdict_warn_of_steady_state(const dmc_job *job, const dmc_engine *engine,
                                            dmc_error *error)
{
    dmc_outcome steady;
    DMC_TRY(dmc_engine_foretell(engine, &steady, error));
    const dmc_motions one = dmc_motion_of(&steady, (const double *[DMC_MAX_SCALARS]){0});
    dmc_verdict_warn(job, &engine->outputs, &one);
    return DMC_OK;
}

void dmc_verdict_tabulate(struct dmc_report *report)
{
    static const char *const columns[] = {"finding", "level", "probability", "text"};
    if (report->answer.finding_count == 0)
        return;
    dmc_table *table = dmc_report_table(report, "findings", "The verdict");
    dmc_table_for_scripts(table);
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c], "");
    for (int i = 0; i < report->answer.finding_count; i++) {
        const dmc_finding *f = &report->answer.findings[i];
        dmc_table_text(table, "%s", f->name);
        dmc_table_text(table, "%s", dmc_level_names[f->level]);
        dmc_table_number(table, f->has_chance ? f->chance[0] : NAN);
        dmc_table_text(table, "%s %s", f->lead, f->text);
    }
}

int dmc_verdict_subjects(const dmc_job *job, const dmc_outputs *outputs, dmc_subject *subjects)
{
    hearing self;
    if (!open_hearing(&self, job, outputs, NULL, ""))
        return 0;
    const dmc_concern *first = self.briefing.concerns;
    int count = 0;
    for (int i = 0; i < DMC_MAX_SUBJECTS; i++) {
        const char *name = i ? self.briefing.readings[i - 1].scalar : first->scalar;
        const int s = name ? dmc_scalar_find(outputs, name) : -1;
        if (s >= 0)
            subjects[count++] = (dmc_subject){s, i ? 0 : limit_of(job->source, first)};
    }
    return count;
}

int dmc_verdict_limits(const dmc_job *job, const dmc_outputs *outputs, dmc_limit *limits)
{
    hearing self;
    int count = 0;
    if (!open_hearing(&self, job, outputs, NULL, ""))
        return 0;
    for (const dmc_concern *c = self.briefing.concerns; c && c->name && count < DMC_MAX_FINDINGS;
         c++) {
        const int s = scalar_of(&self, c);
        if (s >= 0 && !(c->flags & DMC_CAUTION) &&
            !(c->caveat && c->caveat(job->source, &(dmc_text){.arena = self.arena}) == DMC_ASIDE))
            limits[count++] = (dmc_limit){c->name,
                                          c->noun,
                                          {s, c->sign < 0, limit_of(job->source, c)},
                                          c->flags & DMC_ON_LIMIT};
    }
    return count;
}

bool dmc_verdict_knows(const dmc_job *job, const char *name, dmc_text *all)
{
    hearing self;
    bool known = false;
    if (!open_hearing(&self, job, &job->source->outputs, NULL, ""))
        return false;
    for (const dmc_concern *c = self.briefing.concerns; c && c->name; c++) {
        known |= strcmp(c->name, name) == 0;
        const dmc_concern *first = self.briefing.concerns;
        while (strcmp(first->name, c->name) != 0)
            first++;
        if (first == c)
            dmc_text_list(all, c->name);
    }
    return known;
}

void dmc_verdict_begin(const dmc_job *job)
{
    hearing self;
    if (open_hearing(&self, job, &job->source->outputs, NULL, ""))
        job->report->answer.subject = self.briefing.subject;
    if (job->report)
        job->report->answer.oilfield = dmc_case_is_oilfield(job->source);
}
