/* The `map` command: every point of a grid of two keys, under the same draws; and that at each of
 * map.depths. */
#include "commands/commands.h"

#include "analysis/road.h"
#include "case/loader.h"
#include "engine/list.h"
#include "parallel/collective.h"
#include "sample/sampler.h"

#include <string.h>

typedef struct mapping {
    dmc_job job;     /* with the case of this depth, */
    dmc_case *moved; /* which in a road map is this */
    dmc_campaign *campaign;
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
    const dmc_case *source = self->job.source;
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
    const dmc_draw draw = dmc_draw_begin(self->job.source, NULL, &self->arena);
    dmc_error reason = {0};
    if (first && !input_of_item(self, first - samples->endings, draw))
        dmc_draw_complete(draw, &reason);
    return dmc_text_copy(&self->arena, reason.message);
}

/* The archive builds a model for the case that its job has at the time. */
static dmc_status prepare(mapping *self, dmc_job *job, dmc_archive *archive, const char *name,
                          const char *stage, dmc_error *error)
{
    dmc_setup setup = {0};
    DMC_TRY(dmc_agree(job->comm, choose_setup(self, &setup, error), error));
    DMC_TRY(dmc_agree(
        job->comm,
        job->report ? dmc_window_choose_limits(&self->job, &self->window, error) : DMC_OK, error));
    dmc_plan plan = {name,
                     stage,
                     .capacity = self->window.realizations * self->window.points,
                     .input = input_of_item,
                     self->job.source,
                     self};
    const dmc_case *own = job->source;
    job->source = self->job.source;
    const dmc_status status =
        dmc_archive_engine(archive, dmc_model_of(job->source->input), setup, &plan.engine, error);
    job->source = own;
    DMC_TRY(status);
    return dmc_campaign_create(archive, &plan, &self->campaign, error);
}

static dmc_status compute(mapping *self, dmc_error *error)
{
    DMC_TRY(dmc_campaign_compute(self->campaign, self->window.realizations * self->window.points,
                                 error));
    self->window.samples = dmc_campaign_samples(self->campaign);
    if (self->job.report)
        self->window.first_refusal = first_refusal(self);
    return dmc_agree(
        self->job.comm,
        self->job.report ? dmc_window_judge(&self->window, &self->arena, error) : DMC_OK, error);
}

static dmc_status map_here(mapping *self, dmc_job *job, dmc_archive *archive, dmc_error *error)
{
    DMC_TRY(prepare(self, job, archive, self->window.robust ? "robust_map" : "nominal_map", "map",
                    error));
    DMC_TRY(compute(self, error));
    if (job->report)
        dmc_window_report(job, &self->window);
    return dmc_agree(job->comm,
                     job->report ? dmc_window_write(dmc_archive_store(archive), &self->window,
                                                    &self->arena, error)
                                 : DMC_OK,
                     error);
}

/* /map is the window of the depth that is nearest to the case's own. */
static dmc_status conclude_road(const dmc_job *job, mapping *maps, dmc_store *store,
                                dmc_error *error)
{
    const dmc_map_settings *map = &job->source->map;
    const double own = job->source->schema->depth(job->source->input);
    dmc_window *windows = DMC_NEW(&maps->arena, dmc_window, map->depth_count);
    DMC_TRY(dmc_arena_check(&maps->arena, "the road map", error));
    int nearest = 0;
    for (int i = 0; i < map->depth_count; i++) {
        const char *where = dmc_text_format(&maps->arena, " at %s",
                                            DMC_AMOUNT(dmc_map_depth(map, i), DMC_AS_DEPTH));
        windows[i] = maps[i].window;
        nearest = fabs(dmc_map_depth(map, i) - own) < fabs(dmc_map_depth(map, nearest) - own)
                      ? i
                      : nearest;
        dmc_window_warn(job, &windows[i], where);
    }
    dmc_samples_warn(&maps[nearest].job, windows[nearest].samples,
                     "motions at the depth nearest to the case's");
    const char *subject = job->report->answer.subject;
    dmc_window_judge_best(&maps[nearest].job, &windows[nearest],
                          dmc_text_format(&maps->arena, " at the best point for %s",
                                          DMC_AMOUNT(dmc_map_depth(map, nearest), DMC_AS_DEPTH)));
    job->report->answer.subject = subject;
    job->report->answer.reading_count = 0;
    DMC_TRY(dmc_window_write(store, &windows[nearest], &maps->arena, error));
    dmc_store_set_number(store, "/map", "depth", dmc_map_depth(map, nearest));
    return dmc_road_write(job, windows, store, error);
}

/* Each depth is the case read again with the bit there, so it has the map of that case. */
static dmc_status map_road(mapping *maps, dmc_job *job, dmc_archive *archive, dmc_error *error)
{
    const dmc_map_settings *map = &job->source->map;
    for (int i = 0; i < map->depth_count; i++) {
        mapping *self = &maps[i];
        const dmc_label depth = dmc_quantity_exact(dmc_map_depth(map, i), &dmc_hole_length);
        dmc_error reason;
        dmc_status status = dmc_case_amend(
            job->source, dmc_text_format(&self->arena, "well.bit_depth = %s\n", depth.text),
            &self->moved, &reason);
        if (status == DMC_OK)
            status = dmc_sampler_centre(self->moved, &self->arena, &self->job.source, &reason);
        if (status != DMC_OK)
            dmc_error_set(error, status, "%s: map.depths: with the bit at %s: %s",
                          dmc_case_where(job->source, "map.depths"), depth.text, reason.message);
        DMC_TRY(dmc_agree(job->comm, status, error));

        for (int k = 0; k < self->moved->warning_count; k++)
            dmc_job_warn(job, "%s", self->moved->warnings[k]);
        DMC_TRY(prepare(
            self, job, archive,
            dmc_text_format(&self->arena, "%s_road_%c%c",
                            self->window.robust ? "robust" : "nominal", 'a' + i / 26, 'a' + i % 26),
            dmc_text_format(&self->arena, "depth %d of %d", i + 1, map->depth_count), error));
    }
    for (int i = 0; i < map->depth_count; i++)
        DMC_TRY(compute(&maps[i], error));
    return dmc_agree(
        job->comm,
        job->report ? conclude_road(job, maps, dmc_archive_store(archive), error) : DMC_OK, error);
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
    if (source->map.depth_count > 0 && dmc_is_random(source, "well.bit_depth"))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: a road map sets well.bit_depth itself, so it cannot be random; add "
                        "--set random.well.bit_depth=none",
                        source->name);
    dmc_job own = *job;
    dmc_arena arena = {0};
    const int count = source->map.depth_count > 0 ? source->map.depth_count : 1;
    mapping *maps = DMC_NEW(&arena, mapping, count);
    DMC_TRY(dmc_agree(job->comm, dmc_arena_check(&arena, "the map", error), error));
    const mapping each = {
        .job = own,
        .window = {.map = &source->map,
                   .outputs = &source->outputs,
                   .points = source->map.points[0] * source->map.points[1],
                   .own = {own_setting(source, 0), own_setting(source, 1)},
                   .realizations = robust ? asked : 1,
                   .robust = robust,
                   .replicates = robust ? dmc_sampler_replicates(source) : 0},
    };
    for (int i = 0; i < count; i++)
        maps[i] = each;
    dmc_archive *archive = NULL;
    dmc_status status = dmc_archive_open(&own, "map", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive))
        status = (source->map.depth_count > 0 ? map_road : map_here)(maps, &own, archive, error);
    status = dmc_archive_close(archive, status, error);
    for (int i = 0; i < count; i++) {
        dmc_case_free(maps[i].moved);
        dmc_arena_free(&maps[i].arena);
    }
    dmc_arena_free(&arena);
    return status;
}
