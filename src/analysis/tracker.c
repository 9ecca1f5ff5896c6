#include "analysis/tracker.h"

#include "analysis/checkpoint.h"
#include "parallel/collective.h"
#include "sample/sampler.h"

enum { FILTERS = 1024, TRIAL_FILTERS = 32, DRAWS = 1024 };

/* After the departures, the state sums the recent changes of friction and rock. */
enum { RECENT = DMC_DEPARTURES, EXTRAS = RECENT + DMC_WATCHED };
_Static_assert(DMC_MAX_PARAMETERS + EXTRAS <= DMC_MAX_STATE, "the state has room for every key");
_Static_assert((int)DMC_MEASUREMENTS <= DMC_MAX_ERROR_KINDS, "each has its own error");

enum { WEAR = DMC_WATCHED, ZERO, LOAD, TORQUE, DRAG, SLIDE, DRIFTS };

static const double usual_stand = 30, furthest_score = 4;
static const double usual_flow = 0.05, usual_spin = 100 * M_PI / 30;

/* The share of the recent changes that is forgotten with each stand. */
static const double forgotten = 0.2;

const dmc_output dmc_departure_labels[DMC_DEPARTURES] = {
    {"weight_zero", "what the weight on bit reads without any", DMC_AS_FORCE},
    {"extra_load", "hook load that the case's string lacks", DMC_AS_FORCE},
    {"extra_torque", "torque that friction does not explain", DMC_AS_TORQUE},
    {"extra_drag", "drag that friction does not explain", DMC_AS_FORCE},
    {"pump_lift", "by which 3000 L/min lighten the hook", DMC_AS_FORCE},
    {"mud_torque", "torque that 100 rpm add", DMC_AS_TORQUE},
    {"extra_rop", "logarithm of the ROP over the model's", DMC_AS_NUMBER},
    {"extra_slide_rop", "and of what sliding adds to that", DMC_AS_NUMBER},
    {"rop_held", "share of a change of WOB that only keeps up the ROP", DMC_AS_SHARE}};

/* What is usual on a rig, as a share of each quantity. The log decides what holds for it. */
static const double usual_errors[DMC_MEASUREMENTS] = {0.004, 0.05, 0.007, 0.007, 0.05,
                                                      0.1,   0.15, 0.004, 0.015};

/* Likewise over a stand: its drift; and the chance and the size of a jump. */
static const dmc_drift usual_drifts[DRIFTS] = {
    [DMC_FRICTION] = {.usual = 0.03, .jumps = 0.02, .jump = 0.3},
    [DMC_ROCK] = {.usual = 0.12, .jumps = 0.03, .jump = 0.6},
    [WEAR] = {.usual = 0.1},
    [ZERO] = {.usual = 0.003},
    [LOAD] = {.usual = 0.004},
    [TORQUE] = {.usual = 0.002},
    [DRAG] = {.usual = 0.002},
    [SLIDE] = {.usual = 0.08}};

/* A load that the model does not explain has a cause of its own, and may change by this share. */
static const double unexplained_drift = 0.15;

static dmc_status start(dmc_tracker *self, dmc_arena *arena, dmc_error *error)
{
    const dmc_logged *logged = self->loads.logged;
    const double weight = logged->heft, torque = weight * logged->stands->radius;
    double means[DMC_MAX_STATE] = {0}, deviations[DMC_MAX_STATE] = {0};
    const double departures[DMC_DEPARTURES] = {0.01 * weight, 0.04 * weight, 0.06 * torque,
                                               0.01 * weight, 0.03 * weight, 0.06 * torque,
                                               0.05,          0.3,           0.4};
    for (int j = 0; j < self->scores + DMC_DEPARTURES; j++)
        deviations[j] = j < self->scores ? 1 : departures[j - self->scores];
    means[self->scores + DMC_ROP_HELD] = 0.5;
    if (dmc_parameter_find(self->loads.source, logged->stands->rock) < 0)
        deviations[self->scores + DMC_EXTRA_ROP] = 1;
    const uint64_t seed = self->loads.source->study.seed;
    self->bank = dmc_bank_create(self->scores + EXTRAS, FILTERS, means, deviations, seed, arena);
    self->trial =
        dmc_bank_create(self->scores + EXTRAS, TRIAL_FILTERS, means, deviations, seed, arena);
    self->stands = DMC_NEW(arena, dmc_tracked, logged->count);
    self->planned = DMC_NEW(arena, dmc_tracked, logged->planned_count);
    self->draws = DRAWS;
    self->points = DMC_NEW(arena, double, (DRAWS * self->scores));
    return dmc_arena_check(arena, "the filters", error);
}

/* Where the model is made linear, and over what steps. Far in the tail of its prior a key hardly
 * moves with its score. */
typedef struct place {
    double at[DMC_MAX_STATE], steps[DMC_MAX_STATE];
} place;

static place place_of(const dmc_tracker *self, const dmc_bank *bank)
{
    place found;
    dmc_bank_moments(bank, found.at, found.steps);
    for (int j = 0; j < self->scores; j++) {
        found.at[j] = fmin(fmax(found.at[j], -furthest_score), furthest_score);
        found.steps[j] = fmin(fmax(found.steps[j], 0.02), 0.7);
    }
    found.steps[self->scores] = fmax(found.steps[self->scores] / 2, 1);
    return found;
}

static double value_of(const dmc_linear *line, const dmc_tracker *self, const double *state)
{
    double value = line->constant;
    for (int j = 0; j < self->bank.size; j++)
        value += line->slopes[j] * state[j];
    return value;
}

static void add_departures(const dmc_tracker *self, const dmc_stand *stand, int quantity,
                           dmc_linear *line)
{
    if (quantity == DMC_OF_BLOCK)
        return;
    const dmc_stand_point *point = &stand->points[dmc_quantity_points[quantity]];
    double *slopes = line->slopes + self->scores;
    if (dmc_is_rop(quantity)) {
        slopes[DMC_EXTRA_ROP] = 1;
        slopes[DMC_EXTRA_SLIDE_ROP] =
            quantity == DMC_OF_SLIDE_ROP || quantity == DMC_OF_FORMER_SLIDE_ROP;
    } else if (dmc_is_torque(quantity)) {
        slopes[DMC_EXTRA_TORQUE] = 1;
        slopes[DMC_MUD_TORQUE] = point->spin / usual_spin;
    } else {
        slopes[DMC_EXTRA_LOAD] = 1;
        slopes[DMC_PUMP_LIFT] = -pow(point->flow / usual_flow, 2);
        slopes[DMC_EXTRA_DRAG] =
            (quantity == DMC_OF_PULL_HOOK_LOAD) - (quantity == DMC_OF_RUN_HOOK_LOAD);
    }
}

/* Each quantity as the rig would read it, near a place. An ROP is less sure under a WOB that is so
 * small a part of the string's weight that it can hardly be read. */
static dmc_status make_linear(dmc_tracker *self, const dmc_stand *stand, const place *near,
                              dmc_linear *lines, dmc_error *error)
{
    DMC_TRY(dmc_stand_loads_near(&self->loads, stand, near->at, near->steps, lines, error));
    for (int q = 0; q < DMC_QUANTITIES; q++) {
        add_departures(self, stand, q, &lines[q]);
        if (q >= DMC_MEASUREMENTS)
            continue;
        const double least = stand->weight * (dmc_is_torque(q) ? 0.01 * stand->radius : 0.3),
                     size = dmc_is_rop(q)
                                ? hypot(1, 0.03 * stand->weight /
                                               stand->points[dmc_quantity_points[q]].weight)
                                : fmax(value_of(&lines[q], self, near->at), least);
        lines[q].kind = q;
        lines[q].error = usual_errors[q] * size;
        lines[q].value = dmc_is_rop(q) ? log(stand->measured[q]) : stand->measured[q];
    }
    return DMC_OK;
}

/* The score of a key as a linear function of the state, since keys may be correlated. */
static dmc_linear score_of(const dmc_tracker *self, int parameter)
{
    dmc_linear line = {0};
    for (int j = 0; j <= parameter; j++)
        line.slopes[j] = self->loads.source->copula.factor[parameter][j];
    return line;
}

static double value_at_score(const dmc_tracker *self, int parameter, double score)
{
    return dmc_value_by_score(&self->loads.source->parameters[parameter], score);
}

/* Sets the change of the state that makes a key e times as large, and leaves the others as they
 * are. False if the key is fixed. */
static bool direction_of(const dmc_tracker *self, const char *key, const place *near,
                         double *direction)
{
    const dmc_case *source = self->loads.source;
    const int p = dmc_parameter_find(source, key);
    if (p < 0)
        return false;
    const dmc_linear line = score_of(self, p);
    const double score = value_of(&line, self, near->at),
                 slope = log(value_at_score(self, p, score + 0.5) /
                             value_at_score(self, p, score - 0.5));
    for (int j = p; j < source->parameter_count; j++) {
        double lacking = j == p ? 1 / fmax(slope, 0.1) : 0;
        for (int k = p; k < j; k++)
            lacking -= source->copula.factor[j][k] * direction[k];
        direction[j] = lacking / source->copula.factor[j][j];
    }
    return true;
}

/* With a fixed rock, the ROP itself takes up what changes. */
static void direct_rock(const dmc_tracker *self, const dmc_stand *stand, const place *near,
                        double *direction)
{
    if (!direction_of(self, stand->rock, near, direction))
        direction[self->scores + DMC_EXTRA_ROP] = -1;
    direction[self->scores + RECENT + DMC_ROCK] = 1;
}

static void drift(dmc_tracker *self, const dmc_stand *stand, double length)
{
    const place near = place_of(self, &self->bank);
    const int extras = self->scores;
    dmc_drift drifts[DRIFTS];
    memcpy(drifts, usual_drifts, sizeof drifts);
    if (direction_of(self, stand->friction, &near, drifts[DMC_FRICTION].direction))
        drifts[DMC_FRICTION].direction[extras + RECENT + DMC_FRICTION] = 1;
    if (stand->drilled) {
        direct_rock(self, stand, &near, drifts[DMC_ROCK].direction);
        direction_of(self, stand->wear, &near, drifts[WEAR].direction);
        drifts[ZERO].direction[extras + DMC_WEIGHT_ZERO] = stand->weight;
        drifts[SLIDE].direction[extras + DMC_EXTRA_SLIDE_ROP] = 1;
    }
    const double *now = near.at + extras, spin = stand->points[DMC_AT_ROTATE].spin / usual_spin;
    drifts[LOAD].direction[extras + DMC_EXTRA_LOAD] =
        drifts[TORQUE].direction[extras + DMC_EXTRA_TORQUE] = 1;
    drifts[LOAD].usual =
        hypot(drifts[LOAD].usual * stand->weight, unexplained_drift * now[DMC_EXTRA_LOAD]);
    drifts[TORQUE].usual =
        hypot(drifts[TORQUE].usual * stand->weight * stand->radius,
              unexplained_drift * (now[DMC_EXTRA_TORQUE] + spin * now[DMC_MUD_TORQUE]));
    drifts[DRAG].direction[extras + DMC_EXTRA_DRAG] = stand->weight;
    const double stands = fmax(length / usual_stand, 0.3);
    for (int r = 0; r < DRIFTS; r++) {
        drifts[r].usual *= sqrt(stands);
        drifts[r].jumps = fmin(drifts[r].jumps * stands, 0.5);
    }
    for (int w = 0; w < DMC_WATCHED; w++) {
        double direction[DMC_MAX_STATE] = {0};
        direction[extras + RECENT + w] = -forgotten;
        dmc_bank_couple(&self->bank, direction, extras + RECENT + w);
    }
    dmc_bank_drift(&self->bank, DRIFTS, drifts);
}

/* A driller who holds the ROP adds weight only because the rock has got harder. So of the gain that
 * the new settings promise, the rock takes away the share that is held. */
static dmc_status follow_driller(dmc_tracker *self, const dmc_stand *stand, dmc_error *error)
{
    if (!dmc_stand_has(stand, DMC_AT_FORMER_DRILL) && !dmc_stand_has(stand, DMC_AT_FORMER_SLIDE))
        return DMC_OK;
    const place near = place_of(self, &self->bank);
    dmc_linear lines[DMC_QUANTITIES];
    DMC_TRY(make_linear(self, stand, &near, lines, error));
    const double rotary = value_of(&lines[DMC_OF_ROP], self, near.at) -
                          value_of(&lines[DMC_OF_FORMER_ROP], self, near.at),
                 sliding = value_of(&lines[DMC_OF_SLIDE_ROP], self, near.at) -
                           value_of(&lines[DMC_OF_FORMER_SLIDE_ROP], self, near.at),
                 gain = isnan(rotary) ? sliding : rotary;
    if (!(fabs(gain) < 6))
        return DMC_OK;
    double direction[DMC_MAX_STATE] = {0};
    direct_rock(self, stand, &near, direction);
    const dmc_linear *rop = &lines[isnan(rotary) ? DMC_OF_SLIDE_ROP : DMC_OF_ROP];
    const double loss = fmax(rop->constant - value_of(rop, self, direction), 0.5);
    for (int j = 0; j < self->bank.size; j++)
        direction[j] *= gain / loss;
    direction[self->scores + DMC_EXTRA_SLIDE_ROP] = fabs(sliding) < 6 ? gain - sliding : 0;
    dmc_bank_couple(&self->bank, direction, self->scores + DMC_ROP_HELD);
    return DMC_OK;
}

static dmc_band band_at(const dmc_tracker *self, const dmc_linear *line, double share)
{
    const double tail = (1 - share) / 2;
    double values[3] = {NAN, NAN, NAN};
    if (!isnan(line->constant))
        dmc_bank_quantiles(&self->bank, line, 3, (double[]){tail, 0.5, 1 - tail}, values);
    return (dmc_band){values[0], values[1], values[2]};
}

static dmc_band band_of(const dmc_tracker *self, const dmc_linear *line)
{
    return band_at(self, line, self->loads.source->study.envelope);
}

static dmc_band band_of_entry(const dmc_tracker *self, int extra, double share)
{
    dmc_linear line = {0};
    line.slopes[self->scores + extra] = 1;
    return band_at(self, &line, share);
}

static void forecast(const dmc_tracker *self, const dmc_linear *lines, dmc_tracked *tracked)
{
    for (int q = 0; q < DMC_FORECASTS; q++) {
        dmc_band *band = &tracked->forecasts[q];
        *band = band_of(self, &lines[q]);
        if (dmc_is_rop(q))
            *band = (dmc_band){exp(band->lower), exp(band->median), exp(band->upper)};
        else if (dmc_is_torque(q) && band->lower < 0 && band->median > 0)
            band->lower = 0;
    }
}

static void read_all(dmc_bank *bank, const dmc_linear *lines)
{
    for (int q = 0; q < DMC_MEASUREMENTS; q++)
        if (isfinite(lines[q].constant + lines[q].value))
            dmc_bank_read(bank, &lines[q]);
}

/* The lines hold only near their place. So a few filters try where the stand would take them, and
 * the lines are drawn again there, until they stay the same. */
static dmc_status learn(dmc_tracker *self, const dmc_stand *stand, place near, dmc_linear *lines,
                        dmc_error *error)
{
    for (int round = 2; round < DMC_MAX_ROUNDS; round++) {
        dmc_bank_thin(&self->bank, &self->trial);
        read_all(&self->trial, lines);
        const place next = place_of(self, &self->trial);
        double stride = 1, promised[DMC_MEASUREMENTS];
        for (int j = 0; j < self->scores; j++)
            stride = fmax(stride, fabs(next.at[j] - near.at[j]) * (round < 6 ? 1 : 3));
        for (int j = 0; j < self->bank.size; j++) {
            near.at[j] += (next.at[j] - near.at[j]) / stride;
            near.steps[j] = next.steps[j];
        }
        for (int q = 0; q < DMC_MEASUREMENTS; q++)
            promised[q] = value_of(&lines[q], self, near.at);
        DMC_TRY(make_linear(self, stand, &near, lines, error));
        bool moved = stride > 1;
        for (int q = 0; q < DMC_MEASUREMENTS; q++)
            moved |= fabs(value_of(&lines[q], self, near.at) - promised[q]) > 0.2 * lines[q].error;
        if (!dmc_any(self->loads.job->comm, moved))
            break;
    }
    read_all(&self->bank, lines);
    return DMC_OK;
}

static void watch(const dmc_tracker *self, const dmc_stand *stand, dmc_tracked *tracked)
{
    const char *const keys[DMC_WATCHED] = {stand->friction, stand->rock};
    for (int w = 0; w < DMC_WATCHED; w++) {
        const int p = dmc_parameter_find(self->loads.source, keys[w]);
        tracked->changes[w] = band_of_entry(self, RECENT + w, 0.9);
        tracked->values[w] = (dmc_band){NAN, NAN, NAN};
        if (p < 0 || (w == DMC_ROCK && !stand->drilled && !dmc_stand_has(stand, DMC_AT_DRILL)))
            continue;
        const dmc_linear line = score_of(self, p);
        const dmc_band score = band_of(self, &line);
        tracked->values[w] =
            (dmc_band){value_at_score(self, p, score.lower), value_at_score(self, p, score.median),
                       value_at_score(self, p, score.upper)};
    }
}

/* A score that wanders as fast as the log has shown, but keeps to its prior, forgets in twice the
 * length in which its variance would grow by 1. */
static void conclude(dmc_tracker *self, const dmc_stand *last)
{
    const char *const keys[DMC_WATCHED] = {last->friction, last->rock};
    const place near = place_of(self, &self->bank);
    self->memory = 1e4;
    for (int w = 0; w < DMC_WATCHED; w++) {
        const dmc_drift *usual = &usual_drifts[w];
        double direction[DMC_MAX_STATE] = {0};
        if (!direction_of(self, keys[w], &near, direction))
            continue;
        self->drifts[w] = usual->usual * dmc_bank_rate(&self->bank, w);
        const double variance = pow(self->drifts[w], 2) + usual->jumps * pow(usual->jump, 2);
        self->memory = fmin(self->memory,
                            2 * usual_stand / variance /
                                pow(direction[dmc_parameter_find(self->loads.source, keys[w])], 2));
    }
    for (int d = 0; d < DMC_DEPARTURES; d++)
        self->departures[d] = band_of_entry(self, d, self->loads.source->study.envelope);
    dmc_bank_draw(&self->bank, self->scores, self->draws, self->points);
    dmc_broadcast(self->loads.job->comm, 0, self->points,
                  (size_t)(self->draws * self->scores) * sizeof *self->points);
    dmc_broadcast(self->loads.job->comm, 0, &self->memory, sizeof self->memory);
}

static dmc_status take_stand(dmc_tracker *self, const dmc_stand *stand, bool logged,
                             dmc_tracked *tracked, dmc_error *error)
{
    DMC_TRY(follow_driller(self, stand, error));
    const place near = place_of(self, &self->bank);
    dmc_linear lines[DMC_QUANTITIES];
    DMC_TRY(make_linear(self, stand, &near, lines, error));
    forecast(self, lines, tracked);
    if (logged)
        DMC_TRY(learn(self, stand, near, lines, error));
    watch(self, stand, tracked);
    return DMC_OK;
}

static dmc_status take_stands(dmc_tracker *self, int first, int end, dmc_error *error)
{
    for (int i = first; i < end; i++) {
        const dmc_stand *stand = &self->loads.logged->stands[i];
        if (i > 0)
            drift(self, stand,
                  stand->drilled || isnan(stand->time) ? fabs(stand->to - stand->from) : 0);
        DMC_TRY(take_stand(self, stand, true, &self->stands[i], error));
    }
    return DMC_OK;
}

dmc_status dmc_track(dmc_tracker *self, const dmc_job *job, dmc_archive *archive,
                     const dmc_case *source, const dmc_logged *logged, dmc_arena *arena,
                     dmc_error *error)
{
    *self = (dmc_tracker){{job, source, .logged = logged}, .scores = source->score_count};
    DMC_TRY(dmc_agree(job->comm, start(self, arena, error), error));
    DMC_TRY(dmc_checkpoint_read(self, archive, error));
    DMC_TRY(dmc_stand_loads_open(&self->loads, archive, self->resumed, error));
    DMC_TRY(take_stands(self, self->resumed, logged->settled, error));
    DMC_TRY(dmc_checkpoint_write(self, dmc_archive_store(archive), error));
    DMC_TRY(take_stands(self, logged->settled, logged->count, error));
    conclude(self, dmc_last_listed(logged));
    double left = self->memory / 2; /* of drift, after which no more is known than at the start */
    for (int i = 0; i < logged->planned_count; i++) {
        const dmc_stand *stand = &logged->planned[i];
        const double length = -left * expm1(-2 * (stand->to - stand->from) / self->memory);
        left -= length;
        if (stand->drilled)
            drift(self, stand, length);
        DMC_TRY(take_stand(self, stand, false, &self->planned[i], error));
    }
    return DMC_OK;
}
