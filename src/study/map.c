/* The `map` command: every point of a grid of drive settings, under the same draws. */
#include "study/commands.h"

#include "base/collective.h"
#include "sample/sampler.h"
#include "study/window.h"

typedef struct mapping {
    const dmc_job *job;
    dmc_window window;
    dmc_arena arena;
} mapping;

static bool nominal_at(const dmc_case *source, int point, dmc_input *input, dmc_error *error)
{
    const int columns = source->map.points[1];
    return dmc_case_map_point(source, point / columns, point % columns, input, error) == DMC_OK;
}

static bool input_of_item(void *context, int64_t item, dmc_input *input)
{
    const mapping *self = context;
    const dmc_case *source = self->job->source;
    dmc_error ignored; /* the item's fate says it */
    const bool possible = nominal_at(source, (int)(item % self->window.points), input, &ignored);
    /* A draw of a stronger rock may balance a force that the nominal one cannot. */
    return self->window.robust ? dmc_sampler_apply(source, item / self->window.points, input, NULL)
                               : possible;
}

/* The model is built at the first point that can exist. One step then serves every point: that of
 * the stiffest draws at the fastest drive. */
static dmc_status choose_inputs(const mapping *self, dmc_input *nominal, dmc_input *stiffest,
                                dmc_error *error)
{
    const dmc_case *source = self->job->source;
    const dmc_map_settings *map = &source->map;
    dmc_error reason;
    for (int point = 0; !nominal_at(source, point, nominal, &reason); point++)
        if (point + 1 == self->window.points)
            return dmc_fail(error, DMC_BAD_INPUT, "%s: no point of the map can be computed: %s",
                            source->name, reason.message);
    dmc_input extreme;
    dmc_sampler_stiffest(source, &extreme);
    *stiffest = *nominal;
    stiffest->drive.rotation_speed = map->rotation[1];
    if (map->control == DMC_BY_SPEED)
        stiffest->drive.axial_speed = map->axial[1];
    for (int i = 0; i < source->parameter_count && self->window.robust; i++) {
        const double *value = (const double *)((char *)&extreme + source->parameters[i].offset);
        dmc_sampler_set(source, i, *value, stiffest);
    }
    return DMC_OK;
}

static dmc_status conclude(mapping *self, dmc_store *store, dmc_error *error)
{
    DMC_TRY(dmc_window_judge(&self->window, &self->arena, error));
    dmc_window_report(self->job, &self->window);
    return dmc_window_write(store, &self->window, &self->arena, error);
}

static dmc_status compute(mapping *self, dmc_archive *archive, dmc_error *error)
{
    const dmc_job *job = self->job;
    dmc_input nominal, stiffest;
    DMC_TRY(choose_inputs(self, &nominal, &stiffest, error));
    dmc_plan plan = {.name = self->window.robust ? "robust_map" : "nominal_map",
                     .stage = "map",
                     .capacity = self->window.realizations * self->window.points,
                     .input = input_of_item,
                     .context = self};
    DMC_TRY(dmc_archive_engine(archive, &nominal, &stiffest, &plan.engine, error));
    dmc_campaign *campaign;
    DMC_TRY(dmc_campaign_create(archive, &plan, &campaign, error));
    DMC_TRY(dmc_campaign_compute(campaign, plan.capacity, error));
    self->window.tally = dmc_campaign_tally(campaign);
    dmc_store *store = dmc_archive_store(archive);
    return dmc_agree(job->comm, dmc_rank(job->comm) == 0 ? conclude(self, store, error) : DMC_OK,
                     error);
}

dmc_status dmc_study_map(const dmc_job *job, dmc_error *error)
{
    const dmc_case *source = job->source;
    const int64_t asked = source->input.study.realizations;
    const bool robust = asked > 0 && source->parameter_count > 0;
    if (asked > 0 && !robust)
        dmc_report_note(job->report, "No key is random, so this is the map of the nominal case.");
    if (source->target >= 0)
        dmc_job_warn(job, "study.target does not stop a map: every point gets the same number of "
                          "realizations");
    mapping self = {
        .job = job,
        .window = {.map = &source->map,
                   .points = source->map.points[0] * source->map.points[1],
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
