#include "analysis/track_results.h"

#include "campaign/results.h"
#include "sample/sampler.h"
#include "stats/describe.h"

static const char *const sides[][2] = {
    {"lower", "lower end of the band"}, {"median", "median"}, {"upper", "upper end of the band"}};

static const dmc_output watched[DMC_WATCHED] = {
    {"friction", "friction of the open hole", DMC_AS_NUMBER},
    {"specific_energy", "specific energy of the rock", DMC_AS_STRESS}};

/* What a stand has beside its quantities. */
enum { FROM, TO, TIME, WEIGHT, SPIN, FLOW, SLID, INDEX, FACTS };
static const dmc_output facts[FACTS] = {
    {"from", "depth at which the stand starts", DMC_AS_DEPTH},
    {"to", "depth at which the stand ends", DMC_AS_DEPTH},
    {"time", "time at which the stand ends", DMC_AS("s", "h", 1.0 / 3600)},
    {"weight_on_bit", "weight on bit", DMC_AS_FORCE},
    {"rotation_speed", "rotation speed of the string in rotary drilling", DMC_AS_SPIN},
    {"flow_rate", "flow when drilling", DMC_AS("m3 s-1", "L/min", 6e4)},
    {"slid", "length that was drilled sliding", DMC_AS_DEPTH},
    {"stick_slip_index", "stick-slip index, from the surface torque", DMC_AS_NUMBER}};

static double fact_of(const dmc_stand *stand, int fact)
{
    const bool rotary = dmc_stand_has(stand, DMC_AT_DRILL);
    const dmc_stand_point *point = &stand->points[rotary ? DMC_AT_DRILL : DMC_AT_SLIDE];
    const double all[FACTS] = {stand->from,
                               stand->to,
                               stand->time,
                               point->weight > 0 ? point->weight : NAN,
                               rotary ? point->spin : NAN,
                               point->flow > 0 ? point->flow : NAN,
                               stand->points[DMC_AT_SLIDE].drilled,
                               stand->stick_slip_index};
    return all[fact];
}

static double side_of(dmc_band band, int side)
{
    return side == 0 ? band.lower : side == 1 ? band.median : band.upper;
}

/* The quantities, and then what is watched. */
enum { BANDS = DMC_FORECASTS + DMC_WATCHED };

static const dmc_output *label_of(int band)
{
    return band < DMC_FORECASTS ? &dmc_quantity_labels[band] : &watched[band - DMC_FORECASTS];
}

static dmc_band band_of(const dmc_tracked *tracked, int band)
{
    return band < DMC_FORECASTS ? tracked->forecasts[band] : tracked->values[band - DMC_FORECASTS];
}

typedef struct writer {
    const dmc_tracker *tracker;
    const dmc_logged *logged;
    dmc_report *report;
    dmc_store *store;
    const dmc_case *priors;
    const double *points;
    int count, *listed;
    double *room;
} writer;

static void tabulate_states(const writer *self)
{
    const dmc_logged *logged = self->logged;
    double seconds[DMC_STATE_STILL + 1] = {0};
    for (int row = 1; row < logged->rows; row++)
        seconds[logged->states[row]] += logged->time[row] - logged->time[row - 1];
    dmc_table *table =
        dmc_report_table(self->report, "states", "What the rig did; gaps are passed over");
    dmc_table_column(table, "state", "");
    dmc_table_column(table, "time", "h");
    char *names = dmc_text_copy(&self->report->arena, DMC_STATE_NAMES);
    for (int state = 0; names; state++) {
        const char *name = strsep(&names, " ");
        if (seconds[state] == 0)
            continue;
        dmc_table_text(table, "%s", name);
        dmc_table_estimate(table, seconds[state] / 3600, 0.1);
    }
}

static void write_states(const writer *self)
{
    const dmc_logged *logged = self->logged;
    if (logged->rows == 0)
        return;
    tabulate_states(self);
    dmc_store_group(self->store, "/states");
    dmc_store_axis(self->store, DMC_LABEL("time", "time", "s"), logged->rows, logged->time);
    dmc_store_integers(self->store, DMC_LABEL("state", "what the rig does", "1"), "time",
                       logged->states);
    dmc_store_set_text(self->store, "state", "flag_meanings", DMC_STATE_NAMES);
    dmc_store_set_integers(self->store, "state", "flag_values", DMC_STATE_STILL + 1,
                           (int64_t[]){0, 1, 2, 3, 4, 5, 6, 7, 8});
    for (const struct dmc_trace *trace = logged->traces; trace < logged->traces + DMC_TRACES;
         trace++)
        if (trace->values)
            dmc_store_array(self->store, &trace->label, "time", trace->values);
}

static void write_stands(const writer *self)
{
    const dmc_stand *stands = self->logged->stands;
    dmc_store *store = self->store;
    dmc_store_group(store, "/stands");
    dmc_store_index_axis(store, "stand", "number of the stand", 1, self->count);
    for (int f = 0; f < FACTS; f++) {
        for (int i = 0; i < self->count; i++)
            self->room[i] = fact_of(&stands[self->listed[i]], f);
        dmc_store_array(store, &facts[f], "stand", self->room);
    }
    int *flags = self->listed + self->count;
    for (int i = 0; i < self->count; i++)
        flags[i] = dmc_stand_flags(self->tracker, self->listed[i]);
    dmc_store_integers(store, DMC_LABEL("flags", "what is remarkable about the stand", "1"),
                       "stand", flags);
    dmc_store_set_text(store, "flags", "flag_meanings", DMC_FLAG_NAMES);
    dmc_store_set_integers(store, "flags", "flag_masks", 4, (int64_t[]){1, 2, 4, 8});
    for (int b = 0; b < BANDS; b++) {
        dmc_store_group(store, "/stands/%s", label_of(b)->name);
        for (int side = 0; side < DMC_COUNT(sides); side++) {
            for (int i = 0; i < self->count; i++)
                self->room[i] = side_of(band_of(&self->tracker->stands[self->listed[i]], b), side);
            dmc_store_statistic(store, label_of(b), sides[side][0], sides[side][1], "/stands/stand",
                                self->room);
        }
        if (b >= DMC_FORECASTS)
            continue;
        double *depths = self->room + self->count;
        for (int i = 0; i < self->count; i++) {
            const dmc_stand *stand = &stands[self->listed[i]];
            self->room[i] = stand->measured[b];
            depths[i] = isnan(self->room[i]) ? NAN : stand->points[dmc_quantity_points[b]].depth;
        }
        dmc_store_statistic(store, label_of(b), "measured", "measurement", "/stands/stand",
                            self->room);
        dmc_store_array(store, &(dmc_output){"depth", "depth of the bit", DMC_AS_DEPTH},
                        "/stands/stand", depths);
    }
}

static const char *flags_in_words(const dmc_tracker *tracker, int stand, dmc_arena *arena)
{
    const int flags = dmc_stand_flags(tracker, stand);
    dmc_text text = {.arena = arena};
    char *names = dmc_text_copy(arena, DMC_FLAG_NAMES);
    const char *name;
    for (int flag = 1; (name = strsep(&names, " ")); flag *= 2)
        if (flags & flag)
            dmc_text_add(&text, "%s%s", text.size ? " " : "", name);
    return dmc_text_string(&text);
}

/* People get the measurements of the last stands, and scripts of all. */
static void tabulate_stands(const writer *self)
{
    enum { SHOWN = 20 };
    static const char *const titles[DMC_FORECASTS] = {"rotate",       "torque", "pull",     "run",
                                                      "drill_torque", "rop",    "slide_rop"};
    const dmc_stand *stands = self->logged->stands;
    dmc_table *table = dmc_report_table(self->report, "stands", "What was measured in %s",
                                        self->count > SHOWN ? "the last stands" : "each stand");
    bool has[DMC_FORECASTS] = {false};
    dmc_table_column(table, "stand", "");
    dmc_table_column(table, "to", "m");
    for (int q = 0; q < DMC_FORECASTS; q++) {
        for (int i = 0; i < self->count; i++)
            has[q] |= !isnan(stands[self->listed[i]].measured[q]);
        if (has[q])
            dmc_table_column(table, titles[q], dmc_quantity_labels[q].shown_units);
    }
    dmc_table_column(table, "flags", "");
    for (int i = 0; i < self->count; i++) {
        const dmc_stand *stand = &stands[self->listed[i]];
        dmc_table_text(table, "%d", i + 1);
        dmc_table_estimate(table, stand->to, 1);
        for (int q = 0; q < DMC_FORECASTS; q++)
            if (has[q])
                dmc_table_estimate(table, stand->measured[q] * dmc_quantity_labels[q].shown_scale,
                                   dmc_is_torque(q) ? 0.1
                                   : dmc_is_rop(q)  ? 1
                                                    : 10);
        dmc_table_text(table, "%s",
                       flags_in_words(self->tracker, self->listed[i], &self->report->arena));
        if (i < self->count - SHOWN)
            dmc_table_row_for_scripts(table);
    }
}

static void add_band(dmc_table *table, const dmc_output *label, dmc_band band)
{
    for (int side = 0; side < DMC_COUNT(sides); side++)
        dmc_table_estimate(table, side_of(band, side) * label->shown_scale,
                           (band.upper - band.lower) * label->shown_scale / 2);
}

static dmc_table *table_of_bands(dmc_table *table, const char *first)
{
    dmc_table_column(table, first, "");
    dmc_table_column(table, "units", "");
    for (int side = 0; side < DMC_COUNT(sides); side++)
        dmc_table_column(table, sides[side][0], "");
    return table;
}

static void add_row(dmc_table *table, const dmc_output *label, dmc_band band)
{
    dmc_table_text(table, "%s", label->name);
    dmc_table_text(table, "%s", label->shown_units);
    add_band(table, label, band);
}

static void write_ahead(const writer *self)
{
    const dmc_logged *logged = self->logged;
    const int count = logged->planned_count;
    const dmc_stand *last = &logged->planned[count - 1];
    dmc_table *table = table_of_bands(
        dmc_report_table(self->report, "ahead",
                         "What the rig will read at %s, with the last WOB and speeds",
                         DMC_AMOUNT(last->to, DMC_AS_DEPTH)),
        "quantity");
    for (int i = 0; i < count; i++)
        self->room[i] = logged->planned[i].to;
    dmc_store_group(self->store, "/ahead");
    dmc_store_axis(self->store, &(dmc_output){"depth", "depth of the bit", DMC_AS_DEPTH}, count,
                   self->room);
    for (int b = 0; b < BANDS; b++) {
        const dmc_band band = band_of(&self->tracker->planned[count - 1], b);
        if (!isnan(band.median))
            add_row(table, label_of(b), band);
        dmc_store_group(self->store, "/ahead/%s", label_of(b)->name);
        for (int side = 0; side < DMC_COUNT(sides); side++) {
            for (int i = 0; i < count; i++)
                self->room[i] = side_of(band_of(&self->tracker->planned[i], b), side);
            dmc_store_statistic(self->store, label_of(b), sides[side][0], sides[side][1],
                                "/ahead/depth", self->room);
        }
    }
}

static void write_key(const writer *self, int parameter, dmc_table *table)
{
    const dmc_tracker *tracker = self->tracker;
    const dmc_case *source = self->priors;
    const dmc_parameter *key = &source->parameters[parameter];
    double *values = self->room;
    for (int64_t i = 0; i < tracker->draws; i++) {
        double scores[DMC_MAX_SCORES];
        dmc_sampler_scores(source, self->points + i * source->score_count, scores);
        values[i] = scores[parameter];
    }
    const dmc_moments score = dmc_moments_of(values, tracker->draws);
    const bool informed = score.std < 0.8 || fabs(score.mean) > 0.6;
    const bool given = dmc_is_random(tracker->loads.job->source, key->name);
    if (fabs(score.mean) > (given ? 2.8 : 3.8))
        dmc_job_warn(tracker->loads.job,
                     "the log pushes %s to the %s end of its prior; give it a wider law under "
                     "[random], or check the rest of the case",
                     key->name, score.mean > 0 ? "upper" : "lower");
    for (int64_t i = 0; i < tracker->draws; i++)
        values[i] = dmc_value_by_score(key, values[i]);
    dmc_store_group(self->store, "/posterior");
    dmc_store_draws(self->store, &key->label, values);
    dmc_store_set_integer(self->store, key->name, "informed", informed);
    const double tail = (1 - source->study.envelope) / 2;
    add_row(table, &key->label,
            (dmc_band){dmc_quantile(values, tracker->draws, tail),
                       dmc_quantile(values, tracker->draws, 0.5),
                       dmc_quantile(values, tracker->draws, 1 - tail)});
    dmc_table_text(table, "%s", informed ? "yes" : "no");
    dmc_table_text(table, "%s", given ? "yours" : "default");
    for (int64_t i = 0; i < tracker->draws; i++)
        values[i] = dmc_sampler_usual(source, parameter, i, tracker->draws);
    dmc_store_group(self->store, "/prior");
    dmc_store_draws(self->store, &key->label, values);
}

static void write_posterior(const writer *self)
{
    const dmc_tracker *tracker = self->tracker;
    const dmc_case *source = self->priors;
    dmc_table *table =
        table_of_bands(dmc_report_table(self->report, "posterior",
                                        "The keys after the last stand, with their %g %% interval",
                                        100 * source->study.envelope),
                       "key");
    dmc_table_column(table, "informed", "");
    dmc_table_column(table, "prior", "");
    dmc_store_index_axis(self->store, "/sample", "index of the draw", 0, tracker->draws);
    for (int p = 0; p < source->parameter_count; p++)
        write_key(self, p, table);

    table = table_of_bands(
        dmc_report_table(self->report, "departures", "Where the log departs from the model"),
        "departure");
    dmc_table_for_scripts(table);
    dmc_store_group(self->store, "/departures");
    dmc_store_name_axis(self->store, "side", "end or middle of the band", 3,
                        (const char *[]){"lower", "median", "upper"});
    for (int d = 0; d < DMC_DEPARTURES; d++) {
        const dmc_band band = tracker->departures[d];
        add_row(table, &dmc_departure_labels[d], band);
        dmc_store_array(self->store, &dmc_departure_labels[d], "side",
                        (double[]){band.lower, band.median, band.upper});
    }
}

dmc_status dmc_track_write(const dmc_tracker *tracker, const dmc_case *priors, const double *points,
                           dmc_store *store, dmc_error *error)
{
    const dmc_logged *logged = tracker->loads.logged;
    dmc_arena arena = {0};
    writer self = {tracker,
                   logged,
                   tracker->loads.job->report,
                   store,
                   priors,
                   points,
                   .listed = DMC_NEW(&arena, int, 2 * logged->count),
                   .room = DMC_NEW(&arena, double,
                                   2 * logged->count + logged->planned_count + tracker->draws)};
    const dmc_status status = dmc_arena_check(&arena, "the results", error);
    if (status == DMC_OK) {
        for (int i = 0; i < logged->count; i++)
            if (logged->stands[i].listed)
                self.listed[self.count++] = i;
        write_states(&self);
        write_stands(&self);
        tabulate_stands(&self);
        write_posterior(&self);
        write_ahead(&self);
    }
    dmc_arena_free(&arena);
    return status;
}

/* In the units in which the case is written. A gap is an empty cell. */
static void add_cell(dmc_text *text, bool title, const dmc_output *label, const char *ending,
                     double value, bool oilfield)
{
    double factor = 1;
    const char *unit =
        oilfield ? dmc_oilfield_unit(label->shown_units, &factor) : label->shown_units;
    if (title)
        dmc_text_add(text, *unit ? ",%s%s (%s)" : ",%s%s%s", label->name, ending, unit);
    else if (isnan(value))
        dmc_text_add(text, ",");
    else
        dmc_text_add(text, ",%.7g", value * label->shown_scale * factor);
}

static void add_line(const dmc_tracker *tracker, int index, bool title, dmc_text *text)
{
    static const char *const endings[] = {"_lower", "_median", "_upper"};
    const bool oilfield = dmc_case_is_oilfield(tracker->loads.job->source);
    const dmc_stand *stand = &tracker->loads.logged->stands[index];
    for (int f = 0; f < FACTS; f++)
        add_cell(text, title, &facts[f], "", fact_of(stand, f), oilfield);
    for (int b = 0; b < BANDS; b++) {
        if (b < DMC_FORECASTS)
            add_cell(text, title, label_of(b), "", stand->measured[b], oilfield);
        for (int side = 0; side < DMC_COUNT(endings); side++)
            add_cell(text, title, label_of(b), endings[side],
                     side_of(band_of(&tracker->stands[index], b), side), oilfield);
    }
    dmc_text_add(text, ",%s\n", title ? "flags" : flags_in_words(tracker, index, text->arena));
}

dmc_status dmc_track_write_csv(const dmc_tracker *tracker, const char *path, dmc_error *error)
{
    const dmc_logged *logged = tracker->loads.logged;
    dmc_arena arena = {0};
    dmc_text text = {.arena = &arena};
    dmc_text_add(&text, "stand");
    add_line(tracker, 0, true, &text);
    for (int i = 0, number = 0; i < logged->count; i++)
        if (logged->stands[i].listed) {
            dmc_text_add(&text, "%d", ++number);
            add_line(tracker, i, false, &text);
        }
    const dmc_status status = dmc_results_write_text(path, &text, error);
    dmc_arena_free(&arena);
    return status;
}
