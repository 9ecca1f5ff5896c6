#include "commands/sweeps.h"

#include "campaign/campaign.h"
#include "parallel/collective.h"
#include "sample/sampler.h"

enum { VALUE, DRAW_SUM };

typedef struct search {
    const dmc_job *job;
    dmc_sweeps plan;
    dmc_model model; /* runs the plan's, and keeps only the two scalars above */
    dmc_engine engine;
    dmc_campaign *campaign;
    int64_t sweeps, outlook;
    double *points; /* [particles][scores] of the present sweep */
    bool failed;    /* in a sweep, which every rank then knows */
} search;

/* Tells one input's draws from another's. */
static double draw_sum(const dmc_case *source, const char *input)
{
    double sum = 0;
    for (int p = 0; p < source->parameter_count; p++)
        sum += log(fabs(dmc_key_number(source->parameters[p].key, input)) + 1e-30);
    return sum;
}

static dmc_status run(const void *state, int count, void *inputs, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *error)
{
    const search *self = state;
    const dmc_engine *inner = self->plan.engine;
    double sums[DMC_MAX_LANES];
    for (int lane = 0; lane < count; lane++)
        sums[lane] = draw_sum(self->job->source, (char *)inputs + lane * inner->input_size);
    DMC_TRY(dmc_engine_run(inner, count, inputs, outcomes, poll, error));
    for (int lane = 0; lane < count; lane++) {
        const double *scalars = outcomes[lane].scalars;
        outcomes[lane].scalars[VALUE] = self->plan.combine
                                            ? self->plan.combine(self->plan.context, scalars)
                                            : scalars[self->plan.scalar];
        outcomes[lane].scalars[DRAW_SUM] = sums[lane];
    }
    return DMC_OK;
}

static bool input_at(void *context, int64_t item, dmc_draw draw)
{
    const search *self = context;
    return dmc_sampler_place(draw,
                             self->points + item % self->plan.particles * draw.source->score_count);
}

/* Collective. Rank 0 says how many sweeps it expects after this one; -1 ends the search. */
static dmc_status share_sweep(search *self, int *left, dmc_error *error)
{
    const int particles = self->plan.particles;
    dmc_any(self->job->comm, false); /* the others sleep here, not in the broadcast */
    MPI_Bcast(left, 1, MPI_INT, 0, self->job->comm);
    if (*left < 0)
        return DMC_OK;
    MPI_Bcast(self->points, particles * self->job->source->score_count, MPI_DOUBLE, 0,
              self->job->comm);
    self->outlook = (++self->sweeps + *left) * particles;
    const dmc_status status = dmc_campaign_compute(self->campaign, self->sweeps * particles, error);
    self->failed = status != DMC_OK;
    return status;
}

static dmc_status sweep(void *context, const double *points, double *values, int left,
                        dmc_error *error)
{
    search *self = context;
    const dmc_case *source = self->job->source;
    const int64_t particles = self->plan.particles, first = self->sweeps * particles;
    memcpy(self->points, points, (size_t)(particles * source->score_count) * sizeof *points);
    DMC_TRY(share_sweep(self, &left, error));
    const dmc_samples *samples = dmc_campaign_samples(self->campaign);
    for (int i = 0; i < particles; i++) {
        values[i] = samples->scalars[VALUE][first + i];
        /* Another maths library, or a damaged packet that was computed again, can turn one
         * decision. The saved sweeps after it are then of other draws. */
        dmc_arena arena = {0};
        const dmc_draw draw = dmc_draw_begin(source, NULL, &arena);
        const double sum = input_at(self, i, draw) ? draw_sum(source, draw.input) : NAN;
        dmc_arena_free(&arena);
        if (fabs(samples->scalars[DRAW_SUM][first + i] - sum) > 1e-6)
            return dmc_fail(error, DMC_FAILED,
                            "the saved sweeps took another path than this machine does; go on "
                            "where they began, or start again with --force");
    }
    return DMC_OK;
}

static dmc_status lead(search *self, dmc_error *error)
{
    const dmc_case *source = self->job->source;
    const dmc_probe probe = {source->score_count, self->plan.particles, source->study.seed, sweep,
                             self};
    const dmc_status status = self->plan.search(self->plan.context, &probe, error);
    if (!self->failed)
        share_sweep(self, &(int){-1}, error);
    return status;
}

static dmc_status follow(search *self, dmc_error *error)
{
    for (int left = 0; left >= 0;)
        DMC_TRY(share_sweep(self, &left, error));
    return DMC_OK;
}

dmc_status dmc_sweeps_run(const dmc_job *job, dmc_archive *archive, const dmc_sweeps *plan,
                          dmc_arena *arena, dmc_error *error)
{
    search *self = DMC_NEW(arena, search, 1);
    double *points = DMC_NEW(arena, double, (plan->particles * job->source->score_count));

    DMC_TRY(dmc_agree(job->comm, dmc_arena_check(arena, "the sweeps", error), error));
    const dmc_engine *inner = plan->engine;
    *self = (search){
        job, *plan, {inner->model->name, inner->model->revision, .run = run}, .points = points};
    self->engine =
        (dmc_engine){&self->model, self, inner->info, .input_size = inner->input_size,
                     .outputs = {2, .scalars = {inner->outputs.scalars[plan->scalar],
                                                {"draw_sum", "sum of the logarithms of the draws",
                                                 DMC_AS_NUMBER}}}};
    const dmc_plan campaign = {plan->name,
                               plan->stage,
                               &self->engine,
                               plan->most * plan->particles,
                               .input = input_at,
                               .source = job->source,
                               .context = self,
                               .auxiliary = true,
                               .outlook = &self->outlook};
    DMC_TRY(dmc_campaign_create(archive, &campaign, &self->campaign, error));
    return dmc_agree(job->comm, dmc_rank(job->comm) == 0 ? lead(self, error) : follow(self, error),
                     error);
}
