#include "analysis/features.h"

#include <string.h>

enum { FEWEST_SAMPLES = 8, KINDS = DMC_STEADY_POINT };

double dmc_feature_in(const dmc_feature *feature, dmc_segment segment)
{
    switch (feature->kind) {
    case DMC_WINDOW_MEAN:
        return dmc_segment_mean(segment);
    case DMC_WINDOW_DEVIATION:
        return dmc_segment_deviation(segment);
    case DMC_WINDOW_PERIOD:
        return dmc_segment_period(segment, NULL);
    case DMC_WINDOW_RIPPLE:
        return dmc_segment_ripple(segment, feature->period / 4);
    default:
        return dmc_segment_peak(segment);
    }
}

static dmc_segment whole_of(const dmc_signal *signal)
{
    return (dmc_segment){signal->count, signal->time, signal->values};
}

/* When a signal that starts from rest has passed its first peak: it has been over its later mean,
 * and has fallen by its later deviation. 0 if that never happens. */
static double end_of_first_peak(const dmc_signal *signal, double end)
{
    const dmc_segment later = dmc_segment_between(whole_of(signal), end / 2, end);
    if (later.count < FEWEST_SAMPLES)
        return 0;
    const double mean = dmc_segment_mean(later), deviation = dmc_segment_deviation(later);
    double peak = 0;
    for (int i = 0; signal->values[0] < mean / 5 && signal->time[i] < later.time[0]; i++) {
        peak = fmax(peak, signal->values[i]);
        if (peak > mean + deviation && signal->values[i] < fmin(peak - deviation, mean))
            return signal->time[i];
    }
    return 0;
}

static dmc_feature *add_window(dmc_features *set, const dmc_signal *signal, dmc_feature_kind kind,
                               const double window[2], double period)
{
    dmc_feature *feature = &set->all[set->count++];
    *feature = (dmc_feature){kind,
                             .channel = signal->channel,
                             .from = window[0],
                             .to = window[1],
                             .period = period,
                             .signal = signal};
    feature->value =
        dmc_feature_in(feature, dmc_segment_between(whole_of(signal), window[0], window[1]));
    return feature;
}

/* Noise swells a measured deviation, by an amount that is itself only an estimate. */
static void allow_for_noise(dmc_feature *feature, double noise, int count)
{
    feature->noise = feature->value - sqrt(fmax(pow(feature->value, 2) - noise * noise, 0)) +
                     noise / sqrt(count);
}

/* A period counts only where one sine stands out, with more than a cycle and a half. A ripple needs
 * that, and a record so fast that the rig has hardly smoothed it. */
static dmc_status add_signal(dmc_features *set, const dmc_case *source, const dmc_signal *signal,
                             const double window[2], double *scratch, dmc_error *error)
{
    const dmc_segment segment = dmc_segment_between(whole_of(signal), window[0], window[1]);
    if (segment.count < FEWEST_SAMPLES)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: calibrate.windows: the record has only %d values of %s from %g to %g "
                        "s; choose a window with at least %d",
                        dmc_case_where(source, "calibrate.windows"), segment.count,
                        source->outputs.channels[signal->channel].name, window[0], window[1],
                        FEWEST_SAMPLES);
    const double noise = dmc_segment_noise(segment, scratch);
    add_window(set, signal, DMC_WINDOW_MEAN, window, 0)->noise = noise / sqrt(segment.count);
    dmc_feature *deviation = add_window(set, signal, DMC_WINDOW_DEVIATION, window, 0);
    allow_for_noise(deviation, noise, segment.count);
    double share;
    const double period = dmc_segment_period(segment, &share);
    const double cycles = (window[1] - window[0]) / period;
    if (share <= 0.3 || cycles <= 1.5 || deviation->value <= 0.02 * fabs(deviation[-1].value))
        return DMC_OK;
    add_window(set, signal, DMC_WINDOW_PERIOD, window, 0);
    if (segment.count >= 32 * cycles)
        allow_for_noise(add_window(set, signal, DMC_WINDOW_RIPPLE, window, period), noise,
                        segment.count);
    return DMC_OK;
}

/* Without windows of the user's: two halves of what follows the start. */
static dmc_status add_signals(dmc_features *set, const dmc_case *source, dmc_arena *arena,
                              dmc_error *error)
{
    const dmc_measured *measured = set->measured;
    const double first = end_of_first_peak(measured->signals, measured->end),
                 start = first > 0 ? first : measured->end / 4;
    const double middle = (start + measured->end) / 2,
                 halves[2][2] = {{start, middle}, {middle, measured->end}};
    for (const dmc_signal *signal = measured->signals;
         signal < measured->signals + measured->signal_count; signal++) {
        double *scratch = DMC_NEW(arena, double, signal->count);
        DMC_TRY(dmc_arena_check(arena, "the record", error));
        for (int w = 0; w < (measured->window_count ? measured->window_count : 2); w++)
            DMC_TRY(add_signal(set, source, signal,
                               measured->window_count ? measured->windows[w] : halves[w], scratch,
                               error));
        /* The model's may come a little later than the record's. */
        const dmc_passage *top = measured->passages;
        const double window[] = {
            0, top->start > 0 ? 0 : ceil(1.1 * end_of_first_peak(signal, top->to))};
        const dmc_segment rise = dmc_segment_between(whole_of(signal), 0, window[1]);
        if (rise.count >= FEWEST_SAMPLES)
            add_window(set, signal, DMC_WINDOW_PEAK, window, 0)->noise =
                2 * dmc_segment_noise(rise, scratch);
    }
    return DMC_OK;
}

static void name_window(dmc_feature *feature, const dmc_case *source, dmc_arena *arena)
{
    static const char *const kinds[KINDS] = {"mean", "deviation", "period", "peak", "ripple"};
    const dmc_output *channel = &source->outputs.channels[feature->channel];
    feature->label = feature->kind == DMC_WINDOW_PERIOD ? (dmc_output){DMC_AS_TIME} : *channel;
    feature->label.name = channel->name;
    const dmc_measured *measured = source->measured;
    const dmc_passage *passage = measured->passages;
    while (passage + 1 < measured->passages + measured->passage_count &&
           (feature->to > passage->to || feature->from >= passage[1].from) && feature->from > 0)
        passage++;
    feature->passage = passage;
    feature->label.long_name =
        dmc_text_format(arena, "%s %s, %.*g to %.*g s%s", channel->name, kinds[feature->kind],
                        feature->to < 1000 ? 4 : 7, feature->from, feature->to < 1000 ? 4 : 7,
                        feature->to, passage->name);
    feature->group = KINDS * feature->channel + (int)feature->kind;
}

/* A feature near zero is held to a share of the others of its quantity, not of itself. A ripple is
 * a part of the deviation, and is held no closer than that. */
static void set_scales(dmc_features *set)
{
    for (dmc_feature *feature = set->all; feature < set->all + set->matched; feature++) {
        double largest = 0;
        for (const dmc_feature *other = set->all; other < set->all + set->matched; other++)
            if (strcmp(other->label.name, feature->label.name) == 0 &&
                strcmp(other->label.units, feature->label.units) == 0)
                largest = fmax(largest, fabs(other->value));
        feature->scale = fmax(fabs(feature->value), largest > 0 ? largest / 10 : 1);
        for (const dmc_feature *whole = set->all; whole < set->all + set->matched; whole++)
            if (feature->kind == DMC_WINDOW_RIPPLE && whole->kind == DMC_WINDOW_DEVIATION &&
                dmc_same_window(feature, whole))
                feature->scale = fmax(feature->scale, whole->value);
    }
}

dmc_status dmc_features_choose(const dmc_case *source, dmc_arena *arena, dmc_features *set,
                               dmc_error *error)
{
    const dmc_measured *measured = source->measured;
    const int most = measured->feature_count + DMC_MAX_SIGNALS * (4 * DMC_MAX_WINDOWS + 1);
    *set = (dmc_features){measured, .count = measured->feature_count,
                          .all = DMC_NEW(arena, dmc_feature, 2 * most)};
    DMC_TRY(dmc_arena_check(arena, "the features of the record", error));
    memcpy(set->all, measured->features, (size_t)set->count * sizeof *set->all);
    if (measured->signal_count > 0)
        DMC_TRY(add_signals(set, source, arena, error));
    set->matched = set->count;
    for (const dmc_feature *mean = set->all; mean < set->all + set->matched; mean++)
        if (mean->kind == DMC_WINDOW_MEAN && mean->channel == set->all->channel &&
            measured->forecast >= 0)
            set->all[set->count++] =
                (dmc_feature){DMC_WINDOW_PEAK, .value = NAN, .channel = measured->forecast,
                              .from = mean->from, .to = mean->to};
    for (dmc_feature *feature = set->all; feature < set->all + set->count; feature++)
        if (feature->kind != DMC_STEADY_POINT)
            name_window(feature, source, arena);
    set_scales(set);
    return dmc_arena_check(arena, "the features of the record", error);
}

static bool is_the_case(const dmc_passage *passage)
{
    return passage->start == 0 && passage->operation.count == 0;
}

dmc_status dmc_case_as_recorded(const dmc_case *source, dmc_arena *arena, const dmc_case **recorded,
                                dmc_error *error)
{
    *recorded = source;
    if (source->measured->passage_count == 0 || is_the_case(source->measured->passages))
        return DMC_OK;
    dmc_case *copy = DMC_NEW(arena, dmc_case, 1);
    const dmc_draw draw = dmc_draw_begin(source, NULL, arena);
    DMC_TRY(dmc_draw_operate(draw, &source->measured->passages->operation, error));
    *copy = *source;
    copy->input = draw.input;
    *recorded = copy;
    return DMC_OK;
}

void dmc_note_passages(const dmc_measured *measured, struct dmc_report *report)
{
    for (const dmc_passage *at = measured->passages;
         at < measured->passages + measured->passage_count; at++)
        if (!is_the_case(at))
            dmc_report_note(
                report,
                "The record up to %.7g s is matched by a motion that starts at its %.7g s%s%s.%s",
                at->to, at->start, *at->name ? ", and runs as the rig did," : "", at->name,
                at == measured->passages ? " The answer of `calibrate` is about that motion." : "");
}
