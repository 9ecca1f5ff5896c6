/* How good the forecasts were, and what the stands say of the well. */
#include "analysis/track_results.h"

#include "stats/describe.h"

#include <gsl/gsl_cdf.h>

/* The first two stands are forecast from little but the priors. */
enum { FIRST_SCORED = 3, MOST_TOLD = 5 };

/* The logarithms of the least changes that matter. */
static const double least_changes[DMC_WATCHED] = {0.08, 0.25};

typedef struct judge {
    const dmc_tracker *tracker;
    const dmc_logged *logged;
    dmc_report *report;
    dmc_arena *arena;
    double envelope;
} judge;

static bool is_outside(const dmc_tracker *tracker, int stand, int quantity)
{
    const double value = tracker->loads.logged->stands[stand].measured[quantity];
    const dmc_band band = tracker->stands[stand].forecasts[quantity];
    return value < band.lower || value > band.upper;
}

static bool has_changed(const dmc_tracker *tracker, int stand, int watched)
{
    const dmc_band change = tracker->stands[stand].changes[watched];
    return (change.lower > 0 && change.median > least_changes[watched]) ||
           (watched == DMC_ROCK && change.upper < 0 && change.median < -least_changes[watched]);
}

/* A change is news in the stand in which it first shows, and again while it grows. */
static bool is_news(const dmc_tracker *tracker, int stand, int watched)
{
    if (stand < FIRST_SCORED - 1 || !has_changed(tracker, stand, watched))
        return false;
    const double now = tracker->stands[stand].changes[watched].median,
                 before = tracker->stands[stand - 1].changes[watched].median;
    return !has_changed(tracker, stand - 1, watched) || now * before < 0 ||
           fabs(now) > fabs(before);
}

static double stick_slip_limit(const dmc_tracker *tracker)
{
    const dmc_case *source = tracker->loads.source;
    return dmc_key_number(dmc_key_find(source->schema, "limits.stick_slip_index"), source->input);
}

int dmc_stand_flags(const dmc_tracker *tracker, int stand)
{
    int flags = 0;
    for (int q = 0; q < DMC_FORECASTS; q++)
        flags |= is_outside(tracker, stand, q) ? DMC_OUT_OF_BAND : 0;
    flags |= is_news(tracker, stand, DMC_FRICTION) ? DMC_FRICTION_UP : 0;
    flags |= is_news(tracker, stand, DMC_ROCK) ? DMC_OTHER_ROCK : 0;
    return flags |
           (tracker->loads.logged->stands[stand].stick_slip_index > stick_slip_limit(tracker)
                ? DMC_STICKS
                : 0);
}

static const char *name_of(const judge *self, int stand)
{
    int number = 0;
    for (int i = 0; i <= stand; i++)
        number += self->logged->stands[i].listed;
    const dmc_stand *own = &self->logged->stands[stand];
    return own->listed
               ? dmc_text_format(self->arena, "stand %d (to %s)", number,
                                 DMC_AMOUNT(own->to, DMC_AS_DEPTH))
               : dmc_text_format(self->arena, "the trip at %s", DMC_AMOUNT(own->to, DMC_AS_DEPTH));
}

typedef struct score {
    int count, inside, naive_count, naive_inside;
    double error, width, naive_error;
} score;

/* "The same as the last stand" gets the band that its own earlier misses give it, by Student's law.
 * `room` is for three values of each stand. */
static score score_of(const judge *self, int quantity, double *room)
{
    const int all = self->logged->count;
    double *errors = room, *widths = room + all, *naive = room + 2 * all, last = NAN, squares = 0;
    score found = {0};
    for (int i = 0, number = 0, misses = 0; i < all; i++) {
        const dmc_stand *stand = &self->logged->stands[i];
        const double value = stand->measured[quantity], miss = log(value / last);
        const dmc_band band = self->tracker->stands[i].forecasts[quantity];
        number += stand->listed;
        if (!stand->listed || isnan(value + band.median))
            continue;
        if (number >= FIRST_SCORED) {
            errors[found.count] = fabs(band.median / value - 1);
            widths[found.count] = (band.upper - band.lower) / 2 / fabs(value);
            naive[found.count++] = fabs(last / value - 1);
            found.inside += !is_outside(self->tracker, i, quantity);
            found.naive_count += misses > 0;
            found.naive_inside +=
                misses > 0 &&
                fabs(miss) <=
                    sqrt(squares / misses) * gsl_cdf_tdist_Qinv((1 - self->envelope) / 2, misses);
        }
        squares += isnan(miss) ? 0 : miss * miss;
        misses += !isnan(miss);
        last = value;
    }
    found.error = dmc_quantile(errors, dmc_drop_missing(errors, found.count, errors), 0.5);
    found.width = dmc_quantile(widths, dmc_drop_missing(widths, found.count, widths), 0.5);
    found.naive_error = dmc_quantile(naive, dmc_drop_missing(naive, found.count, naive), 0.5);
    return found;
}

static void add_finding(const judge *self, const char *name, dmc_level level, const char *lead,
                        const char *text)
{
    dmc_answer_add(&self->report->answer, (dmc_finding){name, level, lead, .text = text});
}

static void judge_forecasts(const judge *self, dmc_store *store)
{
    static const char *const columns[][2] = {
        {"error", "median error of the forecasts"},
        {"coverage", "share of the measurements within their band"},
        {"half_width", "median half-width of the band"},
        {"last_stand_error", "median error of the same as the last stand"},
        {"last_stand_coverage", "share within the band of its own earlier misses"}};
    double *room = DMC_NEW(self->arena, double, 3 * self->logged->count);
    dmc_table *table = dmc_report_table(
        self->report, "scores",
        "From stand %d on: the forecasts, and \"the same as the last stand\"", FIRST_SCORED);
    dmc_table_column(table, "quantity", "");
    dmc_table_column(table, "stands", "");
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c][0], "%");
    dmc_text lost = {.arena = self->arena};
    int count = 0, inside = 0;
    for (int q = 0; room && q < DMC_FORECASTS; q++) {
        const score found = score_of(self, q, room);
        const double values[] = {found.error, (double)found.inside / found.count, found.width,
                                 found.naive_error, (double)found.naive_inside / found.naive_count};
        dmc_store_group(store, "/stands/%s", dmc_quantity_labels[q].name);
        for (int c = 0; c < DMC_COUNT(columns); c++)
            dmc_store_set_number(store, ".", columns[c][0], values[c]);
        if (found.count == 0)
            continue;
        dmc_table_text(table, "%s", dmc_quantity_labels[q].name);
        dmc_table_integer(table, found.count);
        for (int c = 0; c < DMC_COUNT(columns); c++)
            dmc_table_estimate(table, 100 * values[c], fmin(100 * values[c], 10));
        if (found.error > (dmc_is_rop(q) || dmc_is_torque(q) ? 1 : 0.1))
            dmc_job_warn(self->tracker->loads.job,
                         "the %s is missed by %.0f %%, so the case does not explain it. Check the "
                         "column's unit, and the case",
                         dmc_quantity_labels[q].long_name, 100 * found.error);
        if (found.error > found.naive_error)
            dmc_text_list(&lost, dmc_quantity_labels[q].name);
        count += found.count;
        inside += found.inside;
    }
    const bool narrow =
        count > 0 && gsl_cdf_binomial_P((unsigned)inside, self->envelope, (unsigned)count) < 0.01;
    dmc_answer_add(
        &self->report->answer,
        (dmc_finding){
            "forecasts",
            count == 0 ? DMC_NOTE
            : narrow   ? DMC_WATCH
                       : DMC_FINE,
            count == 0
                ? "The log is too short to score the forecasts."
                : dmc_text_format(self->arena, "The %g %% bands held %d of %d measurements%s.",
                                  100 * self->envelope, inside, count,
                                  narrow ? ", which is too few" : ""),
            count == 0 ? "That takes a third stand."
            : lost.size
                ? dmc_text_format(self->arena, "\"The same as the last stand\" did better for %s.",
                                  lost.data)
                : "Each kind of forecast did as well as \"the same as the last stand\", or better.",
            .asked = true});
}

static void judge_last_stand(const judge *self)
{
    const int last = (int)(dmc_last_listed(self->logged) - self->logged->stands);
    int earlier = 0;
    dmc_text text = {.arena = self->arena}, others = text;
    for (int q = 0; q < DMC_FORECASTS; q++) {
        const dmc_output *label = &dmc_quantity_labels[q];
        const dmc_band band = self->tracker->stands[last].forecasts[q];
        if (is_outside(self->tracker, last, q))
            dmc_text_add(&text, "The %s is %s, where %s was forecast. ", label->long_name,
                         DMC_AMOUNT_OF(label, self->logged->stands[last].measured[q]),
                         DMC_RANGE_OF(label, band.lower, band.upper));
    }
    const bool outside = text.size > 0;
    for (int i = self->logged->count - 1; i >= 0; i--)
        if (i != last && dmc_stand_flags(self->tracker, i) & DMC_OUT_OF_BAND &&
            earlier++ < MOST_TOLD)
            dmc_text_list(&others, name_of(self, i));
    if (earlier)
        dmc_text_add(&text, "Elsewhere, something left its band in %s%s.", others.data,
                     earlier > MOST_TOLD ? " and others" : "");
    else
        dmc_text_add(&text, "No other stand left its bands.");
    add_finding(self, "band",
                outside   ? DMC_WATCH
                : earlier ? DMC_NOTE
                          : DMC_FINE,
                outside ? "The last stand lies outside its band."
                        : "The last stand is as forecast.",
                dmc_text_string(&text));
}

/* Lists where the changes began, the latest first, and gives the last stand that had news; or -1.
 */
static int tell_changes(const judge *self, int watched, dmc_text *text)
{
    static const char *const words[DMC_WATCHED][2] = {{"fell", "rose"},
                                                      {"got softer", "got harder"}};
    const dmc_tracker *tracker = self->tracker;
    int latest = -1, told = 0;
    for (int end = self->logged->count - 1; end > 0 && told < MOST_TOLD; end--) {
        if (!is_news(tracker, end, watched))
            continue;
        const double change = tracker->stands[end].changes[watched].median;
        int first = end;
        while (is_news(tracker, first - 1, watched) &&
               tracker->stands[first - 1].changes[watched].median * change > 0)
            first--;
        dmc_text_add(text, "It %s by about %.0f %% %s %s%s%s. ", words[watched][change > 0],
                     100 * fabs(expm1(change)), first < end ? "from" : "in", name_of(self, first),
                     first < end ? " until " : "", first < end ? name_of(self, end) : "");
        latest = told++ ? latest : end;
        end = first;
    }
    return latest;
}

static void judge_drift(const judge *self, int watched)
{
    static const char *const names[] = {"friction", "rock"};
    static const char *const leads[DMC_WATCHED][4] = {
        {"Friction is not judged.", "Friction shows no clear rise.", "Friction has risen.",
         "Friction keeps rising."},
        {"The rock is not judged.", "The rock shows no clear change.", "The rock has changed.",
         "The rock is changing."}};
    const dmc_tracker *tracker = self->tracker;
    const dmc_stand *stands = self->logged->stands;
    int last = self->logged->count - 1, told = 0;
    while (last > 0 && isnan(tracker->stands[last].values[watched].median))
        last--;
    for (int i = 0; i < self->logged->count; i++) {
        const double *has = stands[i].measured;
        told += watched == DMC_ROCK
                    ? !isnan(fmax(has[DMC_OF_ROP], has[DMC_OF_SLIDE_ROP]))
                    : !isnan(fmax(has[DMC_OF_ROTATE_TORQUE],
                                  fmax(has[DMC_OF_PULL_HOOK_LOAD], has[DMC_OF_RUN_HOOK_LOAD])));
    }
    const char *key = watched == DMC_ROCK ? stands[last].rock : stands[last].friction;
    const int parameter = dmc_parameter_find(tracker->loads.source, key);
    if (parameter < 0 || told < FIRST_SCORED) {
        if (told || watched == DMC_FRICTION)
            add_finding(self, names[watched], DMC_NOTE, leads[watched][0],
                        parameter < 0
                            ? dmc_text_format(self->arena, "The case holds %s fixed.", key)
                            : "Too few stands tell of it.");
        return;
    }
    dmc_text text = {.arena = self->arena};
    const int latest = tell_changes(self, watched, &text);
    const bool goes_on = latest > 0 && latest >= last - 1 &&
                         is_news(tracker, latest - 1, watched) &&
                         (latest == last || has_changed(tracker, last, watched));
    const dmc_band now = tracker->stands[last].values[watched];
    dmc_text_add(
        &text, "%s is now %s, and drifts by about %.2g %% a stand.", key,
        DMC_RANGE_OF(&tracker->loads.source->parameters[parameter].label, now.lower, now.upper),
        100 * tracker->drifts[watched]);
    if (watched == DMC_FRICTION && latest > 0)
        dmc_text_add(&text, " Cuttings may be building up: check the hole's cleaning.");
    const dmc_level level = latest < 0 ? DMC_FINE : watched == DMC_ROCK ? DMC_NOTE : DMC_WATCH;
    dmc_answer_add(&self->report->answer,
                   (dmc_finding){names[watched], level, leads[watched][1 + (latest > 0) + goes_on],
                                 dmc_text_string(&text), .asked = latest > 0});
}

static void judge_stick_slip(const judge *self)
{
    const dmc_logged *logged = self->logged;
    int seen = 0, sticks = 0, worst = -1;
    bool drills = false;
    for (int i = 0; i < logged->count; i++) {
        const double index = logged->stands[i].stick_slip_index;
        drills |= dmc_stand_has(&logged->stands[i], DMC_AT_DRILL);
        seen += !isnan(index);
        sticks += index > stick_slip_limit(self->tracker);
        worst = !isnan(index) && (worst < 0 || index > logged->stands[worst].stick_slip_index)
                    ? i
                    : worst;
    }
    if (seen)
        add_finding(self, "logged_stick_slip", sticks ? DMC_WATCH : DMC_FINE,
                    sticks ? "The log shows stick-slip." : "The log shows no stick-slip.",
                    dmc_text_format(self->arena,
                                    "By the swing of the torque, the index passes its limit in %d "
                                    "of %d stands. It is highest, at %.2g, in %s.",
                                    sticks, seen, logged->stands[worst].stick_slip_index,
                                    name_of(self, worst)));
    else if (drills)
        add_finding(self, "logged_stick_slip", DMC_NOTE, "This log cannot show stick-slip.",
                    logged->interval > 0
                        ? dmc_text_format(self->arena,
                                          "Its torque is sampled every %.2g s, and the string's "
                                          "first torsional period is about %.2g s, "
                                          "which needs five samples. So stick-slip ahead rests on "
                                          "the case's keys of the bit, untested.",
                                          logged->interval, logged->period)
                        : "It has no torque over time. So stick-slip ahead rests on the case's "
                          "keys of the bit, untested.");
}

/* The posterior has the keys alone, so `drag` will miss the log by what they could not take up. */
static void warn_of_departures(const judge *self)
{
    const dmc_stand *last = &self->logged->stands[self->logged->count - 1];
    const double sizes[] = {[DMC_EXTRA_LOAD] = 0.04 * last->weight,
                            [DMC_EXTRA_TORQUE] = 0.02 * last->weight * last->radius};
    for (int d = DMC_EXTRA_LOAD; d <= DMC_EXTRA_TORQUE; d++) {
        const dmc_band band = self->tracker->departures[d];
        if (band.lower * band.upper > 0 && fabs(band.median) > sizes[d])
            dmc_job_warn(self->tracker->loads.job,
                         "the log's %s is %s %s than any draw of the case explains. The forecasts "
                         "allow for that, but the posterior cannot; check the %s",
                         d == DMC_EXTRA_LOAD ? "hook load" : "torque",
                         DMC_AMOUNT_OF(&dmc_departure_labels[d], fabs(band.median)),
                         band.median > 0 ? "more" : "less",
                         d == DMC_EXTRA_LOAD ? "parts and the mud, or give offset.hook_load"
                                             : "survey, or give offset.torque");
    }
}

static void name_subject(const judge *self)
{
    const dmc_logged *logged = self->logged;
    const dmc_stand *first = logged->stands, *planned = &logged->planned[logged->planned_count - 1];
    const dmc_stand_point *drill = &planned->points[DMC_AT_DRILL];
    int count = 0;
    for (int i = logged->count - 1; i >= 0; i--)
        if (logged->stands[i].listed) {
            first = &logged->stands[i];
            count++;
        }
    dmc_text text = {.arena = self->arena};
    dmc_text_add(&text, "%d stand%s from %s to %s. The look ahead goes to %s", count,
                 count > 1 ? "s" : "", DMC_AMOUNT(first->from, DMC_AS_DEPTH),
                 DMC_AMOUNT(dmc_last_listed(logged)->to, DMC_AS_DEPTH),
                 DMC_AMOUNT(planned->to, DMC_AS_DEPTH));
    if (dmc_stand_has(planned, DMC_AT_DRILL))
        dmc_text_add(&text, ", with the last WOB of %s at %s",
                     DMC_AMOUNT(drill->weight, DMC_AS_FORCE), DMC_AMOUNT(drill->spin, DMC_AS_SPIN));
    self->report->answer.subject = dmc_text_format(self->arena, "%s.", dmc_text_string(&text));
}

void dmc_track_judge(const dmc_tracker *tracker, dmc_store *store)
{
    dmc_report *report = tracker->loads.job->report;
    const judge self = {tracker, tracker->loads.logged, report, &report->arena,
                        tracker->loads.source->study.envelope};
    name_subject(&self);
    judge_last_stand(&self);
    judge_drift(&self, DMC_ROCK);
    judge_drift(&self, DMC_FRICTION);
    judge_stick_slip(&self);
    judge_forecasts(&self, store);
    warn_of_departures(&self);
}
