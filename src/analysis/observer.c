#include "analysis/observer.h"

#include "analysis/likelihood.h"
#include "case/drawn.h"

#include <string.h>

/* What one batch needs. */
typedef struct workspace {
    double *channels, *time, *sampled, *predicted;
} workspace;

/* The model is sampled where the record was, so that both suffer alike from gaps and slow sampling.
 */
static double observe_window(const dmc_observer *self, const dmc_feature *feature,
                             const double *channels, const workspace *work)
{
    const dmc_model_info *info = &self->observed.info;
    const dmc_signal *signal = feature->signal;
    const double *values = channels + feature->channel * info->times;
    const double start = feature->passage->start;
    if (!signal)
        return dmc_feature_in(
            feature, dmc_segment_between((dmc_segment){(int)info->times, work->time, values},
                                         feature->from - start, feature->to - start));
    dmc_segment segment = dmc_segment_between(
        (dmc_segment){signal->count, signal->time, signal->values}, feature->from, feature->to);
    for (int i = 0; i < segment.count; i++) {
        const double at = (segment.time[i] - start) / info->output_step;
        const int64_t left = (int64_t)fmin(at, (double)(info->times - 2));
        work->sampled[i] =
            values[left] + fmin(at - (double)left, 1) * (values[left + 1] - values[left]);
    }
    segment.values = work->sampled;
    return dmc_feature_in(feature, segment);
}

/* The weight on bit that the rig shows may be too high. */
static bool operate(const dmc_observer *self, dmc_draw draw, const dmc_operation *recorded)
{
    const dmc_key *offset = self->weight_offset;
    dmc_operation operation = *recorded;
    for (struct dmc_setting *set = operation.settings;
         offset && set < operation.settings + operation.count; set++)
        if (strcmp(set->key->name, "drive.weight_on_bit") == 0)
            set->value = fmax(set->value - dmc_key_number(offset, draw.input), 0);
    return dmc_draw_operate(draw, &operation, &(dmc_error){0}) == DMC_OK;
}

/* Puts every lane to each point's operation in turn. `predicted` is [lanes][features]. */
static dmc_status observe_points(const dmc_observer *self, int count, const char *inputs,
                                 dmc_outcome *outcomes, double *predicted, const dmc_poll *poll,
                                 dmc_arena *arena, dmc_error *error)
{
    const dmc_engine *steady = &self->observed;
    const dmc_feature *all = self->features->all;
    const int features = self->features->count;
    const size_t size = steady->input_size;
    char *operated = dmc_arena_alloc(arena, (size_t)count, size);
    DMC_TRY(dmc_arena_check(arena, "the points of a batch", error));
    dmc_outcome at_point[DMC_MAX_LANES] = {0};
    for (int i = 0; i < features; i++) {
        if (i == 0 || all[i].operation != all[i - 1].operation) {
            DMC_TRY(dmc_poll_at(poll, (double)i / features, error));
            memcpy(operated, inputs, count * size);
            for (int lane = 0; lane < count; lane++)
                if (!operate(self, (dmc_draw){self->source, operated + lane * size, arena},
                             all[i].operation))
                    outcomes[lane].ending = DMC_IMPOSSIBLE;
            DMC_TRY(dmc_engine_run(steady, count, operated, at_point, NULL, error));
        }
        const int scalar = dmc_scalar_find(&steady->outputs, all[i].label.name);
        for (int lane = 0; lane < count; lane++)
            predicted[lane * features + i] = at_point[lane].scalars[scalar];
    }
    return DMC_OK;
}

/* Runs every lane through each passage in turn. The inputs are already those of the first. */
static dmc_status observe_passages(const dmc_observer *self, int count, const char *inputs,
                                   dmc_outcome *outcomes, const workspace *work,
                                   const dmc_poll *poll, dmc_arena *arena, dmc_error *error)
{
    const dmc_engine *observed = &self->observed;
    const dmc_features *set = self->features;
    const size_t size = observed->input_size;
    const int64_t values = observed->outputs.channel_count * observed->info.times;
    char *operated = dmc_arena_alloc(arena, (size_t)count, size);
    DMC_TRY(dmc_arena_check(arena, "the motions of a batch", error));
    for (int p = 0; p < set->measured->passage_count; p++) {
        const dmc_passage *passage = &set->measured->passages[p];
        dmc_outcome motions[DMC_MAX_LANES] = {0};
        memcpy(operated, inputs, count * size);
        for (int lane = 0; lane < count; lane++) {
            motions[lane].channels = work->channels + lane * values;
            const dmc_draw draw = {self->source, operated + lane * size, arena};
            if ((p == 0 && !self->weight_offset) || operate(self, draw, &passage->operation))
                continue;
            outcomes[lane].ending = DMC_IMPOSSIBLE;
            memcpy(draw.input, inputs + lane * size, size);
        }
        DMC_TRY(dmc_engine_run(observed, count, operated, motions, poll, error));
        for (int lane = 0; lane < count; lane++) {
            if (outcomes[lane].ending == DMC_FINISHED)
                outcomes[lane].ending = motions[lane].ending;
            for (int i = 0; i < set->count && outcomes[lane].ending == DMC_FINISHED; i++)
                if (set->all[i].passage == passage)
                    work->predicted[lane * set->count + i] =
                        observe_window(self, &set->all[i], motions[lane].channels, work);
        }
    }
    return DMC_OK;
}

static dmc_status observe(const dmc_observer *self, int count, char *inputs, dmc_outcome *outcomes,
                          const dmc_poll *poll, dmc_arena *arena, dmc_error *error)
{
    const dmc_engine *observed = &self->observed;
    const dmc_features *features = self->features;
    const bool steady = features->all->kind == DMC_STEADY_POINT;
    const int64_t times = observed->info.times, values = observed->outputs.channel_count * times;
    int longest = 0;
    for (int i = 0; i < features->measured->signal_count; i++)
        longest += features->measured->signals[i].count;
    const workspace work = {DMC_NEW(arena, double, (count * values)), DMC_NEW(arena, double, times),
                            DMC_NEW(arena, double, longest),
                            DMC_NEW(arena, double, (count * features->count))};
    DMC_TRY(dmc_arena_check(arena, "the features of a batch", error));
    for (int64_t t = 0; t < times; t++)
        work.time[t] = (double)t * observed->info.output_step;

    dmc_outcome motions[DMC_MAX_LANES] = {0};
    DMC_TRY(steady
                ? observe_points(self, count, inputs, motions, work.predicted, poll, arena, error)
                : observe_passages(self, count, inputs, motions, &work, poll, arena, error));
    for (int lane = 0; lane < count; lane++) {
        double *predicted = work.predicted + lane * features->count;
        outcomes[lane].ending = motions[lane].ending;
        const void *input = inputs + lane * observed->input_size;
        for (int i = 0; i < features->matched; i++)
            predicted[i] +=
                features->all[i].offset ? dmc_key_number(features->all[i].offset, input) : 0;
        const dmc_drawn *drawn = dmc_drawn_of(self->source, input);
        outcomes[lane].scalars[0] =
            dmc_log_likelihood(features, predicted, drawn ? drawn->scores : NULL);
        if (outcomes[lane].channels)
            memcpy(outcomes[lane].channels, predicted, (size_t)features->count * sizeof(double));
        if (motions[lane].ending != DMC_FINISHED)
            dmc_outcome_fail(&outcomes[lane], motions[lane].ending, 1, 0, features->count);
    }
    return DMC_OK;
}

static dmc_status run(const void *state, int count, void *inputs, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *error)
{
    dmc_arena arena = {0};
    const dmc_status status = observe(state, count, inputs, outcomes, poll, &arena, error);
    dmc_arena_free(&arena);
    return status;
}

void dmc_observer_create(dmc_observer *self, const dmc_case *source, const dmc_engine *observed,
                         const dmc_features *features)
{
    *self = (dmc_observer){.model = {observed->model->name, observed->model->revision, .run = run},
                           .source = source,
                           .observed = *observed,
                           .features = features};
    const dmc_key *offset = dmc_key_find(source->schema, "offset.weight_on_bit");
    if (offset &&
        (dmc_is_random(source, offset->name) || dmc_key_number(offset, source->input) != 0))
        self->weight_offset = offset;
    self->observed.steady = NULL;
    if (observed->steady)
        dmc_outputs_drop(&self->observed.outputs, DMC_STEADY);
    self->engine = (dmc_engine){
        &self->model, self, observed->info, .input_size = observed->input_size,
        .outputs = {1, .channel_count = 1,
                    .scalars = {{"log_likelihood", "log-likelihood of the record", DMC_AS_NUMBER}},
                    .channels = {{"features", "features", DMC_AS_NUMBER}}}};
    self->engine.info.times = features->count;
}
