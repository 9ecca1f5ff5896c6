/* The `map` command: every point of a grid of two keys, under the same draws. */
#include "commands/commands.h"

#include "analysis/window.h"
#include "case/loader.h"
#include "engine/list.h"
#include "parallel/collective.h"
#include "sample/sampler.h"

#include <string.h>

typedef struct mapping {
    const dmc_job *job;
    dmc_window window;
    dmc_arena arena;
} mapping;

static dmc_operation operation_at(const dmc_map_settings *map, int point)
{
    dmc_operation operation = {.kind = DMC_MAP_POINT};
    for (int axis = 0; axis < 2; axis++)
        dmc_operation_set(
            &operation, map->axes[axis].key,
            dmc_map_value(map, axis, axis ? point % map->points[1] : point / map->points[1]));
    return operation;
}

static bool input_of_item(void *context, int64_t item, dmc_draw draw)
{
    const mapping *self = context;
    const dmc_operation point = operation_at(self->window.map, (int)(item % self->window.points));
    const bool possible = dmc_draw_operate(draw, &point, &(dmc_error){0}) == DMC_OK;
    /* A draw may be a valid case at a point where the nominal values are none. */
    return self->window.robust ? dmc_sampler_apply(NULL, item / self->window.points, draw)
                               : possible;
}

/* The model is built at the first point that can exist. One step then serves every point: that of
 * the stiffest draws at the far end of both axes. */
static dmc_status choose_setup(mapping *self, dmc_setup *setup, dmc_error *error)
{
    const dmc_case *source = self->job->source;
    DMC_EACH_KEY (key, source->schema)
        if (key->sets && dmc_is_random(source, key->sets))
            return dmc_fail(
                error, DMC_BAD_INPUT,
                "%s: a map sets %s itself, so it cannot be random; add --set random.%s=none",
                source->name, key->sets, key->sets);
    const dmc_draw nominal = dmc_draw_begin(source, NULL, &self->arena),
                   stiffest = dmc_draw_begin(source, NULL, &self->arena);
    DMC_TRY(dmc_arena_check(&self->arena, "the map", error));
    dmc_error reason;
    dmc_operation first = operation_at(&source->map, 0);
    for (int point = 1; dmc_draw_operate(nominal, &first, &reason) != DMC_OK; point++) {
        if (point == self->window.points)
            return dmc_fail(error, DMC_BAD_INPUT, "%s: no point of the map can be computed: %s",
                            source->name, reason.message);
        first = operation_at(&source->map, point);
    }
    DMC_TRY(dmc_draw_operate(stiffest, &first, error));
    for (const dmc_map_axis *axis = source->map.axes; axis < source->map.axes + 2; axis++)
        dmc_draw_set(stiffest, axis->key, axis->ends[!(axis->key->flags & DMC_KEY_STIFF_LOW)]);
    if (self->window.robust)
        dmc_sampler_stiffest(stiffest, DMC_RARE_DRAW);
    *setup = (dmc_setup){.nominal = nominal.input, .stiffest = stiffest.input};
    return dmc_arena_check(&self->arena, "the map", error);
}

static const char *first_refusal(mapping *self)
{
    const dmc_samples *samples = self->window.samples;
    const unsigned char *first = memchr(samples->endings, DMC_IMPOSSIBLE, (size_t)samples->count);
    const dmc_draw draw = dmc_draw_begin(self->job->source, NULL, &self->arena);
    dmc_error reason = {0};
    if (first && !input_of_item(self, first - samples->endings, draw))
        dmc_draw_complete(draw, &reason);
    return dmc_text_copy(&self->arena, reason.message);
}

static dmc_status conclude(mapping *self, dmc_store *store, dmc_error *error)
{
    self->window.first_refusal = first_refusal(self);
    DMC_TRY(dmc_window_judge(&self->window, &self->arena, error));
    dmc_window_report(self->job, &self->window);
    return dmc_window_write(store, &self->window, &self->arena, error);
}

static dmc_status compute(mapping *self, dmc_archive *archive, dmc_error *error)
{
    const dmc_job *job = self->job;
    dmc_setup setup = {0};
    DMC_TRY(dmc_agree(job->comm, choose_setup(self, &setup, error), error));
    dmc_plan plan = {.name = self->window.robust ? "robust_map" : "nominal_map",
                     .stage = "map",
                     .capacity = self->window.realizations * self->window.points,
                     .input = input_of_item,
                     .context = self};
    DMC_TRY(
        dmc_archive_engine(archive, dmc_model_of(job->source->input), setup, &plan.engine, error));
    dmc_campaign *campaign;
    DMC_TRY(dmc_campaign_create(archive, &plan, &campaign, error));
    DMC_TRY(dmc_campaign_compute(campaign, plan.capacity, error));
    self->window.samples = dmc_campaign_samples(campaign);
    dmc_store *store = dmc_archive_store(archive);
    return dmc_agree(job->comm, dmc_rank(job->comm) == 0 ? conclude(self, store, error) : DMC_OK,
                     error);
}

static double own_setting(const dmc_case *source, int axis)
{
    const dmc_key *key = source->map.axes[axis].key;
    return dmc_key_is_idle(source, key) ? NAN : dmc_key_number(key, source->input);
}

dmc_status dmc_study_map(const dmc_job *job, dmc_error *error)
{
    const dmc_case *source = job->source;
    const int64_t asked = source->study.realizations;
    const bool robust = asked > 0 && dmc_case_varies(source);
    if (asked > 0 && !robust)
        dmc_report_note(job->report, "No key is random, so this is the map of the nominal case.");
    if (source->study.target >= 0)
        dmc_job_warn(job, "study.target does not stop a map: every point gets the same number of "
                          "realizations");
    mapping self = {
        .job = job,
        .window = {.map = &source->map,
                   .outputs = &source->outputs,
                   .points = source->map.points[0] * source->map.points[1],
                   .own = {own_setting(source, 0), own_setting(source, 1)},
                   .realizations = robust ? asked : 1,
                   .robust = robust,
                   .replicates = robust ? dmc_sampler_replicates(source) : 0},
    };
    dmc_archive *archive = NULL;
    dmc_status status = dmc_archive_open(job, "map", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive))
        status = compute(&self, archive, error);
    status = dmc_archive_close(archive, status, error);
    dmc_arena_free(&self.arena);
    return status;
}
