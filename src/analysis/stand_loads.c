#include "analysis/stand_loads.h"

#include "engine/list.h"
#include "parallel/collective.h"
#include "sample/sampler.h"

#include <stdio.h>

enum { MARK = DMC_QUANTITIES, SCALARS };

const dmc_output dmc_quantity_labels[DMC_QUANTITIES] = {
    {"rotate_hook_load", "hook load when rotating", DMC_AS_FORCE},
    {"rotate_torque", "torque when rotating", DMC_AS_TORQUE},
    {"pull_hook_load", "hook load when pulling", DMC_AS_FORCE},
    {"run_hook_load", "hook load when running in", DMC_AS_FORCE},
    {"drill_torque", "torque when drilling", DMC_AS_TORQUE},
    {"rop", "ROP of rotary drilling", DMC_AS_SPEED},
    {"slide_rop", "ROP when sliding", DMC_AS_SPEED},
    {"drill_hook_load", "hook load when drilling", DMC_AS_FORCE},
    {"block_weight", "hook load in the slips", DMC_AS_FORCE},
    {"former_rop", "ROP with the settings of the stand before", DMC_AS_SPEED},
    {"former_slide_rop", "ROP when sliding with the settings of the stand before", DMC_AS_SPEED}};

const int dmc_quantity_points[DMC_QUANTITIES] = {
    DMC_AT_ROTATE,      DMC_AT_ROTATE, DMC_AT_PULL,  DMC_AT_RUN, DMC_AT_DRILL,
    DMC_AT_DRILL,       DMC_AT_SLIDE,  DMC_AT_DRILL, -1,         DMC_AT_FORMER_DRILL,
    DMC_AT_FORMER_SLIDE};

static int items_of_round(const dmc_stand_loads *self)
{
    return 2 * self->unknowns + 1;
}

/* Tells the saved work of another log, or of another path through this one. */
static double mark_of(const dmc_stand_loads *self)
{
    double sum = self->stand->checksum;
    for (int j = 0; j + 1 < self->unknowns; j++)
        sum += self->where.at[j];
    return sum;
}

static double offset_of(const dmc_stand_loads *self, int sensor, const void *input)
{
    return dmc_key_number(self->logged->offsets[sensor], input);
}

/* However wrong its zero, some weight is on a bit that drills. */
static bool operate(const dmc_stand_loads *self, int point, dmc_draw draw)
{
    dmc_operation operation = self->stand->points[point].operation;
    for (struct dmc_setting *set = operation.settings; set < operation.settings + operation.count;
         set++)
        if (set->key == self->logged->weight)
            set->value =
                fmax(set->value - offset_of(self, DMC_OFFSET_WEIGHT, draw.input), set->value / 4);
    return dmc_draw_operate(draw, &operation, &(dmc_error){0}) == DMC_OK;
}

static double as_read(const dmc_stand_loads *self, int quantity, const void *input,
                      const dmc_outcome *outcome)
{
    const dmc_outputs *outputs = &self->steady->outputs;
    if (dmc_is_rop(quantity)) /* that of a stalled motor has a logarithm too */
        return outcome->scalars[dmc_scalar_find(outputs, "rop")] + 1e-7;
    return dmc_is_torque(quantity) ? outcome->scalars[dmc_scalar_find(outputs, "drive_torque")] +
                                         offset_of(self, DMC_OFFSET_TORQUE, input)
                                   : outcome->scalars[dmc_scalar_find(outputs, "hook_load")] +
                                         offset_of(self, DMC_OFFSET_HOOK_LOAD, input);
}

static dmc_status run_point(const dmc_stand_loads *self, int point, int count, const char *inputs,
                            dmc_outcome *outcomes, dmc_arena *arena, dmc_error *error)
{
    const size_t size = self->engine.input_size;
    char *operated = dmc_arena_alloc(arena, (size_t)count, size);
    DMC_TRY(dmc_arena_check(arena, "the loads of a stand", error));
    memcpy(operated, inputs, count * size);
    for (int lane = 0; lane < count; lane++)
        if (!operate(self, point, (dmc_draw){self->source, operated + lane * size, arena}))
            outcomes[lane].ending = DMC_IMPOSSIBLE;
    dmc_outcome at_point[DMC_MAX_LANES] = {0};
    DMC_TRY(dmc_engine_run(self->steady, count, operated, at_point, NULL, error));
    for (int lane = 0; lane < count; lane++)
        for (int q = 0; q < DMC_QUANTITIES; q++)
            if (dmc_quantity_points[q] == point)
                outcomes[lane].scalars[q] = as_read(self, q, inputs + lane * size, &at_point[lane]);
    return DMC_OK;
}

static dmc_status run(const void *state, int count, void *inputs, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *error)
{
    const dmc_stand_loads *self = state;
    for (int lane = 0; lane < count; lane++) {
        const char *input = (char *)inputs + lane * self->engine.input_size;
        outcomes[lane] = (dmc_outcome){DMC_FINISHED, .scalars[MARK] = mark_of(self)};
        outcomes[lane].scalars[DMC_OF_BLOCK] = dmc_key_number(self->logged->block, input) +
                                               offset_of(self, DMC_OFFSET_HOOK_LOAD, input);
    }
    dmc_arena arena = {0};
    dmc_status status = dmc_poll_at(poll, 0, error);
    for (int point = 0; point < DMC_STAND_POINTS && status == DMC_OK; point++)
        if (dmc_stand_has(self->stand, point))
            status = run_point(self, point, count, inputs, outcomes, &arena, error);
    dmc_arena_free(&arena);
    return status;
}

/* A round has the middle, and then each unknown a step up and a step down. */
static bool draw_item(void *context, int64_t item, dmc_draw draw)
{
    const dmc_stand_loads *self = context;
    const int place = (int)(item - self->first) - 1, zero = self->unknowns - 1;
    double point[DMC_MAX_STATE];
    memcpy(point, self->where.at, sizeof point);
    if (place >= 0)
        point[place / 2] += (place % 2 ? -1 : 1) * self->where.steps[place / 2];
    if (!dmc_sampler_place(draw, point))
        return false;
    dmc_draw_set(draw, self->logged->offsets[DMC_OFFSET_WEIGHT],
                 offset_of(self, DMC_OFFSET_WEIGHT, draw.input) + point[zero]);
    return true;
}

dmc_status dmc_stand_loads_open(dmc_stand_loads *self, dmc_archive *archive, int start,
                                dmc_error *error)
{
    const dmc_job *job = self->job;
    const dmc_case *source = self->source;
    const dmc_logged *logged = self->logged;
    self->unknowns = source->score_count + 1;
    self->start = start;
    dmc_arena arena = {0};
    const dmc_draw point = dmc_draw_begin(source, NULL, &arena);
    dmc_status status = dmc_agree(
        job->comm, dmc_draw_operate(point, &logged->planned->points[DMC_AT_PULL].operation, error),
        error);
    if (status == DMC_OK)
        status = dmc_archive_engine(archive, dmc_model_of_drag(),
                                    (dmc_setup){.nominal = point.input}, &self->steady, error);
    dmc_arena_free(&arena);
    DMC_TRY(status);
    const dmc_engine *steady = self->steady;
    self->model = (dmc_model){steady->model->name, steady->model->revision, .run = run};
    self->engine = (dmc_engine){&self->model, self, steady->info, .input_size = steady->input_size,
                                .outputs.scalar_count = SCALARS};
    memcpy(self->engine.outputs.scalars, dmc_quantity_labels, sizeof dmc_quantity_labels);
    self->engine.outputs.scalars[MARK] =
        (dmc_output){"mark", "checksum of the stand", DMC_AS_NUMBER};
    const dmc_plan plan = {dmc_archive_name(archive, "stands", (uint32_t)start),
                           "loads of the stands",
                           &self->engine,
                           1 + (int64_t)(logged->settled - start) * DMC_MAX_ROUNDS *
                                   items_of_round(self),
                           .input = draw_item,
                           .source = source,
                           .context = self,
                           .auxiliary = true,
                           .outlook = &self->outlook};
    return dmc_campaign_create(archive, &plan, &self->campaign, error);
}

dmc_status dmc_refuse_other_log(const dmc_job *job, const char *difference, dmc_error *error)
{
    return dmc_fail(error, DMC_BAD_INPUT,
                    "%s: track.record: %s holds the work of another log, or of other keys of "
                    "[track]: %s. --resume only takes rows that were added at the end. Start again "
                    "with --force alone, or choose another name with -o",
                    dmc_case_where(job->source, "track.record"), job->output, difference);
}

typedef double round_values[2 * DMC_MAX_STATE + 1][SCALARS];

static dmc_status compute_saved(dmc_stand_loads *self, int index, round_values values,
                                dmc_error *error)
{
    const int count = items_of_round(self);
    self->first = self->items;
    self->items += count;
    self->outlook = (int64_t)fmax((double)self->items, (double)self->items *
                                                           (self->logged->settled - self->start) /
                                                           (index + 1 - self->start));
    DMC_TRY(dmc_campaign_compute(self->campaign, self->items, error));
    const dmc_samples *samples = dmc_campaign_samples(self->campaign);
    const double mark = mark_of(self);
    bool other = false;
    for (int i = 0; i < count && samples->scalars[0]; i++) {
        for (int s = 0; s < SCALARS; s++)
            values[i][s] = samples->scalars[s][self->first + i];
        other |= fabs(values[i][MARK] - mark) > 1e-4;
    }

    if (!dmc_any(self->job->comm, other))
        return DMC_OK;
    char difference[64];
    snprintf(difference, sizeof difference, "the stand that ends at %.1f m differs",
             self->stand->to);
    return dmc_refuse_other_log(self->job, difference, error);
}

static dmc_status compute_here(dmc_stand_loads *self, round_values values, dmc_error *error)
{
    self->first = 0;
    for (int first = 0; first < items_of_round(self); first += DMC_MAX_LANES) {
        const int count = (int)fmin(DMC_MAX_LANES, items_of_round(self) - first);
        int64_t items[DMC_MAX_LANES];
        dmc_outcome outcomes[DMC_MAX_LANES] = {0};
        for (int i = 0; i < count; i++)
            items[i] = first + i;
        DMC_TRY(dmc_engine_run_items(&self->engine, self->source, draw_item, self, count, items,
                                     outcomes, NULL, error));
        for (int i = 0; i < count; i++)
            for (int s = 0; s < SCALARS; s++)
                values[first + i][s] =
                    outcomes[i].ending == DMC_FINISHED ? outcomes[i].scalars[s] : NAN;
    }
    return DMC_OK;
}

/* A side that is impossible leaves the slope to the other. */
static dmc_linear fit_line(const dmc_stand_loads *self, int quantity, round_values values)
{
    const int point = dmc_quantity_points[quantity];
    if (point >= 0 && !dmc_stand_has(self->stand, point))
        return (dmc_linear){.constant = NAN};
    for (int i = 0; dmc_is_rop(quantity) && i < items_of_round(self); i++)
        values[i][quantity] = log(values[i][quantity]);
    const double middle = values[0][quantity];
    dmc_linear line = {.constant = middle};
    for (int j = 0; j < self->unknowns; j++) {
        const double up = values[2 * j + 1][quantity] - middle,
                     down = middle - values[2 * j + 2][quantity],
                     rise = isnan(up + down) ? fmax(up, down) : (up + down) / 2;
        line.slopes[j] = isnan(rise) ? 0 : rise / self->where.steps[j];
        line.constant -= line.slopes[j] * self->where.at[j];
    }
    return line;
}

dmc_status dmc_stand_loads_near(dmc_stand_loads *self, const dmc_stand *stand, const double *at,
                                const double *steps, dmc_linear loads[DMC_QUANTITIES],
                                dmc_error *error)
{
    MPI_Comm comm = self->job->comm;
    int index = self->logged->settled - 1;
    while (index >= 0 && stand != &self->logged->stands[index])
        index--;
    self->stand = stand;
    memcpy(self->where.at, at, (size_t)self->unknowns * sizeof *at);
    memcpy(self->where.steps, steps, (size_t)self->unknowns * sizeof *steps);
    dmc_broadcast(comm, 0, &self->where, sizeof self->where);
    round_values values = {0};
    DMC_TRY(index >= 0
                ? compute_saved(self, index, values, error)
                : dmc_agree(comm, dmc_rank(comm) == 0 ? compute_here(self, values, error) : DMC_OK,
                            error));
    dmc_broadcast(comm, 0, values, (size_t)items_of_round(self) * sizeof *values);
    for (int q = 0; q < DMC_QUANTITIES; q++)
        loads[q] = fit_line(self, q, values);
    return DMC_OK;
}
