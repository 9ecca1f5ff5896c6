/* The paper's scheme: implicit Newmark with numerical damping, solved by relaxed fixed-point
 * iteration, with the step halved wherever that fails. It shares the force laws with the fast path
 * and nothing of its time stepping, so each checks the other. */
#include "models/beam/keys.h"
#include "models/beam/rom/kernel/balance.h"
#include "models/beam/rom/kernel/batch.h"

_Static_assert(LANES == 1, "here a real is a double");

enum {
    MOST_ITERATIONS = 24,
    EASY_ITERATIONS = 8,
    EASY_STEPS = 8 /* in a row, before the step is doubled again */
};

typedef struct newmark {
    batch batch;
    double beta, gamma, tolerance;
    bool by_displacement;
    motion predicted, trial; /* the end of the step without, and with, its acceleration */
    double *improved, *change, *compliance;
    double owed; /* s; the half of the last step that its end has yet to be counted for */
} newmark;

static void predict(newmark *n, double h)
{
    const motion *now = &n->batch.now;
    for (int k = 0; k < n->batch.string.model->modes; k++) {
        n->predicted.q[k] = now->q[k] + h * now->v[k] + (0.5 - n->beta) * h * h * now->a[k];
        n->predicted.v[k] = now->v[k] + (1 - n->gamma) * h * now->a[k];
        n->trial.a[k] = now->a[k];
    }
}

static void correct(newmark *n, double h)
{
    for (int k = 0; k < n->batch.string.model->modes; k++) {
        n->trial.q[k] = n->predicted.q[k] + n->beta * h * h * n->trial.a[k];
        n->trial.v[k] = n->predicted.v[k] + n->gamma * h * n->trial.a[k];
    }
}

/* Moves the trial acceleration toward the improved one, by Aitken's factor, and returns that. */
static double relax(newmark *n, double factor, bool first)
{
    const int modes = n->batch.string.model->modes;
    double along = 0, size = 0;
    for (int k = 0; k < modes; k++) {
        const double change = n->improved[k] - n->trial.a[k], turn = change - n->change[k];
        along += n->change[k] * turn;
        size += turn * turn;
        n->change[k] = change;
    }
    if (!first && size > 0)
        factor = fmin(fmax(-factor * along / size, 1e-3), 1.5);
    for (int k = 0; k < modes; k++)
        n->trial.a[k] += factor * n->change[k];
    return factor;
}

/* Leaves the end of a step in `trial`. Returns the iterations that it took, or 0 if it failed. */
static int iterate(newmark *n, double end, double h, end_loads *loads)
{
    batch *b = &n->batch;
    const int modes = b->string.model->modes;
    double factor = 1;
    predict(n, h);
    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
        correct(n, h);
        applied_forces(&b->string, &b->contact, end, &n->trial, n->improved, loads);
        double scale = squared_distance(n->improved, NULL, modes);
        solve_accelerations(&b->string, n->predicted.q, n->predicted.v, n->beta * h * h,
                            n->gamma * h, n->improved, n->compliance, loads);
        scale += squared_distance(n->improved, NULL, modes);
        const double residual = squared_distance(n->improved, n->trial.a, modes);
        if (!isfinite(residual))
            break;
        if (n->by_displacement && h > 0) /* an acceleration moves q by beta h^2 times itself */
            scale = squared_distance(n->trial.q, NULL, modes) / square(n->beta * h * h);
        if (residual <= n->tolerance * n->tolerance * scale) {
            memcpy(n->trial.a, n->improved, (size_t)modes * sizeof(double));
            correct(n, h);
            return iteration;
        }
        factor = relax(n, factor, iteration == 1);
    }
    /* The wild trials may have run the odometer up, or to NaN. */
    search_forget(&b->contact.search, b->string.model, 0);
    return 0;
}

static void watch_peaks(newmark *n)
{
    batch *b = &n->batch;
    peaks peak = {b->totals.stress_squared, b->totals.slope_squared};
    smooth_forces(&b->string, &b->now, n->improved, &peak);
    b->totals.stress_squared = peak.stress;
    b->totals.slope_squared = peak.slope;
}

/* Tries a step from `time`, and if it converges makes its end the present. */
static int advance(newmark *n, double time, double h)
{
    batch *b = &n->batch;
    end_loads loads;
    const int iterations = iterate(n, time + h, h, &loads);
    if (iterations == 0)
        return 0;
    const end_speeds speeds = speeds_of_ends(&b->string, b->now.v);
    if (h > 0)
        totals_add(&b->string, &b->now, &speeds, &b->loads, n->owed + h / 2, time >= b->startup,
                   &b->totals);
    n->owed = h / 2;
    const motion before = b->now;
    b->now = n->trial;
    n->trial = before;
    b->loads = loads;
    if (b->string.bit.rough.present)
        bit_meet_rock(&b->string.bit, &b->memory, at_bit(&b->string.rods[DMC_AXIAL], b->now.q));
    watch_peaks(n);
    batch_count_shocks(b);
    return iterations;
}

/* How far the step is refined, and how well that goes. */
typedef struct refinement {
    int level, most, easy_steps;
} refinement;

/* Covers one nominal step, in ticks of the smallest allowed. False if even that one fails. */
static bool cover(newmark *n, refinement *r, double start, double step)
{
    const int64_t ticks = (int64_t)1 << r->most;
    for (int64_t tick = 0; tick < ticks;) {
        if (r->easy_steps >= EASY_STEPS && r->level > 0 && tick % (ticks >> (r->level - 1)) == 0) {
            r->level--;
            r->easy_steps = 0;
        }
        const int iterations =
            advance(n, start + ldexp(step * (double)tick, -r->most), ldexp(step, -r->level));
        r->easy_steps = iterations > 0 && iterations <= EASY_ITERATIONS ? r->easy_steps + 1 : 0;
        if (iterations > 0)
            tick += ticks >> r->level;
        else if (++r->level > r->most)
            return false;
    }
    return true;
}

static dmc_status run(newmark *n, dmc_error *error)
{
    batch *b = &n->batch;
    const dmc_stepping *plan = b->request->stepping;
    refinement r = {.most = b->request->inputs[0]->time.refinements};
    for (int64_t i = 0; i <= plan->steps; i++) {
        /* A step of no length finds the acceleration at the start. */
        const bool converged =
            i == 0 ? advance(n, 0, 0) > 0 : cover(n, &r, (double)(i - 1) * plan->step, plan->step);
        if (!converged || !healthy_lanes(b)) {
            abandon_lane(b, 0, converged ? DMC_DIVERGED : DMC_NOT_CONVERGED);
            return DMC_OK;
        }
        if (i % plan->output_stride == 0)
            batch_output(b);
        if (i % 16 == 0 || r.level > 0)
            DMC_TRY(dmc_poll_at(b->request->poll, (double)i / (double)plan->steps, error));
    }
    const end_speeds speeds = speeds_of_ends(&b->string, b->now.v);
    totals_add(&b->string, &b->now, &speeds, &b->loads, n->owed, true, &b->totals);
    batch_finish(b, (double)plan->steps * plan->step);
    return DMC_OK;
}

static dmc_status integrate(const dmc_request *request, dmc_arena *arena, dmc_error *error)
{
    const dmc_input *input = request->inputs[0];
    const double gamma = 0.5 + input->time.numerical_damping;
    newmark n = {.gamma = gamma,
                 .beta = (0.5 + gamma) * (0.5 + gamma) / 4,
                 .tolerance = input->time.iteration_tolerance,
                 .by_displacement = input->time.iteration_test == DMC_TEST_DISPLACEMENT,
                 .predicted = motion_create(request->model, arena),
                 .trial = motion_create(request->model, arena),
                 .improved = DMC_NEW(arena, double, request->model->modes),
                 .change = DMC_NEW(arena, double, request->model->modes),
                 .compliance = DMC_NEW(arena, double, request->model->modes)};
    DMC_TRY(batch_create(&n.batch, request, arena, error));
    return run(&n, error);
}

const dmc_kernel dmc_kernel_implicit = {"scalar", 1, integrate, NULL};
