/* The calls of include/drillmc.h that evaluate a table of values. */
#include "commands/review.h"
#include "engine/list.h"
#include "engine/threads.h"
#include "engine/verdict.h"
#include "parallel/start.h"
#include "sample/sampler.h"

#include <stdlib.h>

struct dmc_evaluator {
    const dmc_case *source;
    int key_count;
    const dmc_key *keys[DMC_MAX_PARAMETERS];
    dmc_engine *engine;
    /* Each key's value that asks for the shortest step: by the case's laws, and as the engine was
     * built. */
    double of_laws[DMC_MAX_PARAMETERS], built_for[DMC_MAX_PARAMETERS];
    const double *values; /* of the present call */
    dmc_arena arena;
};

static dmc_job job_of(const dmc_case *source, const dmc_options *options, dmc_report *report)
{
    static const dmc_options defaults;
    options = options ? options : &defaults;
    return (dmc_job){MPI_COMM_SELF,
                     source,
                     "evaluate",
                     "",
                     .evaluates = true,
                     .stop = options->stop,
                     .progress = options->progress,
                     .warn = options->warn,
                     .context = options->context,
                     .report = report};
}

/* A rod and the steady loads do without. */
static dmc_status start_mpi_for(const dmc_model *model, dmc_error *error)
{
    if (strcmp(model->name, "rod") == 0 || model == dmc_model_of_drag() || dmc_mpi_start())
        return DMC_OK;
    return dmc_fail(error, DMC_FAILED,
                    "a beam's modes need MPI, which this program has finalized; do that later");
}

/* For the keys at those `extremes`, or with NULL at those of the laws. Leaves the former engine if
 * it fails. */
static dmc_status build(dmc_evaluator *self, const dmc_job *job, const double *extremes,
                        dmc_error *error)
{
    const dmc_model *model = dmc_model_of_study(self->source);
    DMC_TRY(start_mpi_for(model, error));
    dmc_arena arena = {0};
    const dmc_draw stiffest = dmc_draw_begin(self->source, NULL, &arena);
    dmc_sampler_stiffest(stiffest, DMC_RARE_DRAW);
    double built_for[DMC_MAX_PARAMETERS] = {0};
    for (int k = 0; stiffest.input && k < self->key_count; k++)
        dmc_draw_set(stiffest, self->keys[k],
                     built_for[k] =
                         extremes ? extremes[k] : dmc_key_number(self->keys[k], stiffest.input));
    dmc_engine *engine;
    dmc_status status = dmc_arena_check(&arena, "the model", error);
    if (status == DMC_OK)
        status = dmc_engine_create(job, model,
                                   (dmc_setup){self->source->input, .stiffest = stiffest.input},
                                   &engine, error);
    dmc_arena_free(&arena);
    DMC_TRY(status);
    dmc_engine_free(self->engine);
    self->engine = engine;
    memcpy(self->built_for, built_for, sizeof built_for);
    return DMC_OK;
}

static dmc_status set_up(dmc_evaluator *self, const dmc_job *job, const char *const *keys,
                         dmc_error *error)
{
    const dmc_case *source = self->source;
    for (; keys && *keys; keys++) {
        const dmc_key *key;
        DMC_TRY(dmc_case_variable(source, *keys, &self->arena, &key, error));
        bool repeated = false;
        for (int k = 0; k < self->key_count; k++)
            repeated |= self->keys[k]->offset == key->offset && self->keys[k]->group == key->group;
        if (repeated || self->key_count == DMC_MAX_PARAMETERS)
            return dmc_fail(error, DMC_BAD_INPUT, "%s: give each key once, and at most %d",
                            key->name, DMC_MAX_PARAMETERS);
        self->keys[self->key_count++] = key;
    }
    DMC_TRY(dmc_arena_check(&self->arena, "the model", error));
    for (int i = 0; i < source->warning_count; i++)
        dmc_job_warn(job, "%s", source->warnings[i]);
    DMC_TRY(build(self, job, NULL, error));
    memcpy(self->of_laws, self->built_for, sizeof self->of_laws);
    dmc_engine_warn(self->engine, NULL, job);
    return DMC_OK;
}

dmc_status dmc_evaluator_create(const dmc_case *source, const char *const *keys,
                                const dmc_options *options, dmc_evaluator **evaluator,
                                dmc_error *error)
{
    dmc_evaluator *self = *evaluator = calloc(1, sizeof *self);
    if (!self)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the model");
    self->source = source;
    dmc_report report = {0};
    const dmc_job job = job_of(source, options, &report);
    const dmc_status status = set_up(self, &job, keys, error);
    dmc_arena_free(&report.arena);
    if (status != DMC_OK) {
        dmc_evaluator_free(self);
        *evaluator = NULL;
    }
    return dmc_spell_error(status, error);
}

void dmc_evaluator_free(dmc_evaluator *evaluator)
{
    if (!evaluator)
        return;
    dmc_engine_free(evaluator->engine);
    dmc_arena_free(&evaluator->arena);
    free(evaluator);
}

static const char *name_at(const dmc_output *outputs, int count, int index, const char **units)
{
    if (index < 0 || index >= count)
        return NULL;
    if (units)
        *units = outputs[index].units;
    return outputs[index].name;
}

const char *dmc_evaluator_scalar(const dmc_evaluator *evaluator, int index, const char **units)
{
    const dmc_outputs *outputs = &evaluator->engine->outputs;
    return name_at(outputs->scalars, outputs->scalar_count, index, units);
}

const char *dmc_evaluator_channel(const dmc_evaluator *evaluator, int index, const char **units)
{
    const dmc_outputs *outputs = &evaluator->engine->outputs;
    return name_at(outputs->channels, outputs->channel_count, index, units);
}

const char *dmc_evaluator_status(int status)
{
    return status >= 0 && status < DMC_ENDINGS ? dmc_ending_names[status] : NULL;
}

int64_t dmc_evaluator_times(const dmc_evaluator *evaluator, double *interval)
{
    if (interval)
        *interval = evaluator->engine->info.output_step;
    return evaluator->engine->info.times;
}

static dmc_status complete_row(const dmc_evaluator *self, int64_t row, dmc_draw draw,
                               dmc_error *error)
{
    for (int k = 0; k < self->key_count; k++) {
        const dmc_key *key = self->keys[k];
        const double value = self->values[row * self->key_count + k];
        if (!(value >= key->range[0] && value <= key->range[1]))
            return dmc_fail(error, DMC_BAD_INPUT, "%s is %g, outside its range of %g to %g in SI",
                            key->name, value, key->range[0], key->range[1]);
        dmc_draw_set(draw, key, value);
    }
    return dmc_draw_complete(draw, error);
}

static bool input_of_row(void *context, int64_t row, dmc_draw draw)
{
    dmc_error ignored; /* the first is found again for the warning */
    return complete_row(context, row, draw, &ignored) == DMC_OK;
}

/* The step depends on the laws and on this table, and not on earlier ones. */
static dmc_status suit_step(dmc_evaluator *self, const dmc_job *job, int64_t rows, dmc_error *error)
{
    double wanted[DMC_MAX_PARAMETERS];
    memcpy(wanted, self->of_laws, sizeof wanted);
    for (int64_t i = 0; !self->engine->info.own_steps && i < rows * self->key_count; i++) {
        const dmc_key *key = self->keys[i % self->key_count];
        double *extreme = &wanted[i % self->key_count];
        if (self->values[i] >= key->range[0] && self->values[i] <= key->range[1])
            *extreme = (key->flags & DMC_KEY_STIFF_LOW ? fmin : fmax)(*extreme, self->values[i]);
    }
    for (int k = 0; k < self->key_count; k++)
        if (wanted[k] != self->built_for[k])
            return build(self, job, wanted, error);
    return DMC_OK;
}

static void warn_of_rows(dmc_evaluator *self, const dmc_job *job, const dmc_evaluation *task)
{
    const double *columns[DMC_MAX_SCALARS];
    for (int s = 0; s < task->engine->outputs.scalar_count + task->engine->outputs.spot_count; s++)
        columns[s] = task->scalars + s * task->count;
    const dmc_motions rows = {"rows", 0, 1, task->count, task->endings, columns};
    dmc_engine_warn(task->engine, &rows, job);
    dmc_verdict_warn(job, &task->engine->outputs, &rows);
    int64_t failed = 0, first = 0;
    for (int64_t row = task->count - 1; row >= 0; row--)
        if (task->endings[row] != DMC_FINISHED)
            failed++, first = row;
    dmc_error why = {0};

    if (failed > 0)
        dmc_job_warn(
            job, "%lld of %lld rows did not finish, and give NaN; the first is row %lld: %s",
            (long long)failed, (long long)task->count, (long long)first,
            complete_row(self, first, dmc_draw_begin(self->source, NULL, &job->report->arena),
                         &why) != DMC_OK
                ? why.message
                : dmc_ending_names[task->endings[first]]);
}

dmc_status dmc_evaluate(dmc_evaluator *self, int64_t rows, const double *values, double *scalars,
                        double *channels, int *statuses, int threads, const dmc_options *options,
                        dmc_error *error)
{
    if (rows < 0)
        return dmc_fail(error, DMC_BAD_INPUT, "the number of rows must not be negative");
    dmc_report report = {0};
    const dmc_job job = job_of(self->source, options, &report);
    const int count = self->engine->outputs.scalar_count, spots = self->engine->outputs.spot_count;
    self->values = values;
    dmc_review_table(&job, self->key_count, self->keys, rows, values);
    dmc_status status = suit_step(self, &job, rows, error);
    const dmc_evaluation task = {self->engine,
                                 rows,
                                 input_of_row,
                                 self,
                                 DMC_NEW(&report.arena, unsigned char, rows),
                                 DMC_NEW(&report.arena, double, (rows * (count + spots))),
                                 channels};
    if (status == DMC_OK)
        status = dmc_arena_check(&report.arena, "the rows", error);
    if (status == DMC_OK)
        status = dmc_run_on_threads(&job, &task, threads, error);
    for (int64_t row = 0; status == DMC_OK && row < rows; row++) {
        for (int s = 0; s < count; s++)
            scalars[row * count + s] =
                task.endings[row] == DMC_FINISHED ? task.scalars[s * rows + row] : NAN;
        if (statuses)
            statuses[row] = task.endings[row];
    }
    if (status == DMC_OK && rows > 0)
        warn_of_rows(self, &job, &task);
    dmc_arena_free(&report.arena);
    return dmc_spell_error(status, error);
}
