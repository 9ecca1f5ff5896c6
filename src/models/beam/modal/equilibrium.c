/* Newton's method with a line search, on a wall that starts soft and is stiffened in stages. In a
 * straight hole, by symmetry, only the axial modes and those of w take part. In a curve the axial
 * unknowns are those of the strain, without the slack, so that the curve is only a constant side
 * force. */
#include "models/beam/modal/equilibrium.h"

#include "laws/wall.h"
#include "models/beam/keys.h"
#include "models/beam/rom/forces.h"
#include "models/beam/rom/material.h"

#include <math.h>
#include <string.h>

enum { MOST_ITERATIONS = 200, WALL_STAGES = 9 };

typedef struct statics {
    const dmc_rom *model; /* without the slack */
    const dmc_statics *problem;
    int first_plane;
    double modulus; /* over the model's */
    double *side;   /* [modes] the force of the tension in a curve */
    bool stopped;
    double done;
    dmc_input *input; /* with the wall of the present stage */
    dmc_forces *forces;
    int count, *unknown;              /* the modes that take part, the rigid one aside */
    double *q, *rest, *trial, *force; /* [modes]; `rest` is zero */
    double *normal;                   /* [nodes] */
    double *tangent, *factor;         /* [count][count] */
    double *residual, *direction;     /* [count] */
} statics;

/* The unbalanced force at q; the drive carries the weight along the hole. */
static void unbalance(statics *s, const double *q, double *residual)
{
    const double held = -dmc_hanging_weight(s->input), pushed = s->problem->weight_on_bit;
    const int axial = s->model->size.modes[DMC_AXIAL];
    const double *at_drive = s->model->gauges.axial, *at_bit = at_drive + DMC_AT_BIT * axial;
    dmc_forces_smooth(s->forces, q, s->rest, s->rest, s->force);
    dmc_forces_wall(s->forces, q, s->rest, s->force, s->normal);
    for (int k = 0; k < axial; k++)
        s->force[k] += (held + pushed) * at_drive[k] - pushed * at_bit[k];
    for (int i = 0; i < s->count; i++) {
        const int k = s->unknown[i];
        residual[i] = s->force[k] + s->side[k] - s->modulus * s->model->stiffness[k] * q[k];
    }
}

/* The axial loads work through the slack. */
static void find_side_force(statics *s)
{
    const dmc_rom *model = s->problem->model;
    const int first = model->first[DMC_FLEXURAL_V], flexural = model->modes - first;
    unbalance(s, s->rest, s->residual);
    for (int k = 1; k < model->size.modes[DMC_AXIAL]; k++)
        for (int j = 0; j < flexural; j++)
            s->side[first + j] += s->force[k] * model->curve.slack[k * flexural + j];
}

static void add_slack(const dmc_rom *model, double sign, double *q)
{
    const int first = model->first[DMC_FLEXURAL_V], flexural = model->modes - first;
    for (int k = 1; model->curve.slack && k < model->size.modes[DMC_AXIAL]; k++)
        for (int j = 0; j < flexural; j++)
            q[k] += sign * model->curve.slack[k * flexural + j] * q[first + j];
}

/* Adds `factor` shape shape' to the lower triangle, in the rows of one plane and the columns of
 * another. */
static void add_square(statics *s, int plane, int other, double factor, const double *shape)
{
    const int planar = s->model->size.modes[DMC_FLEXURAL_W];
    double *row = s->tangent + (size_t)(s->count - (2 - plane) * planar) * s->count + s->count -
                  (2 - other) * planar;
    for (int i = 0; i < planar; i++, row += s->count)
        for (int j = 0; j < (other < plane ? planar : i + 1); j++)
            row[j] += factor * shape[i] * shape[j];
}

/* The lower triangle of the tangent of the springs and of EA a0^2 / 2. The rest of the energy
 * changes it by the order of the strain, which does not slow the iteration. */
static void estimate_tangent(statics *s)
{
    const dmc_rom *model = s->model;
    const int axial = model->size.modes[DMC_AXIAL], planar = model->size.modes[DMC_FLEXURAL_W],
              n = s->count;
    memset(s->tangent, 0, (size_t)n * n * sizeof(double));
    for (int point = 0; point < model->rule.count; point++) {
        const double *strains = model->rule.points.axial_slope + (size_t)point * axial,
                     *slopes = model->rule.points.slope + (size_t)point * planar;
        double strain = 0, slope[2] = {0, 0};
        for (int k = 0; k < axial; k++)
            strain += strains[k] * s->q[k];
        for (int k = 0; k < 2 * planar; k++)
            slope[k / planar] += slopes[k % planar] * s->q[model->first[DMC_FLEXURAL_V] + k];
        strain += (slope[0] * slope[0] + slope[1] * slope[1]) / 2;
        const double ea = s->modulus * model->rule.slices[point].ea;
        for (int plane = s->first_plane; plane < 2; plane++) {
            double *row = s->tangent + (size_t)(n - (2 - plane) * planar) * n;
            for (int i = 0; i < planar; i++, row += n)
                for (int k = 1; k < axial; k++)
                    row[k - 1] += ea * slope[plane] * slopes[i] * strains[k];
            for (int other = s->first_plane; other <= plane; other++)
                add_square(s, plane, other,
                           ea * ((other == plane) * strain + slope[plane] * slope[other]), slopes);
        }
    }
    for (int i = 0; i < n; i++)
        s->tangent[i * n + i] += s->modulus * model->stiffness[s->unknown[i]];
}

static void add_wall_tangent(statics *s)
{
    const dmc_rom *model = s->model;
    const int planar = model->size.modes[DMC_FLEXURAL_W];
    wall_law wall;
    wall_set_lane(&wall, 0, s->input);
    for (int node = 0; node < model->size.nodes; node++) {
        if (s->normal[node] <= 0)
            continue;
        const double gap = wall.hole_radius - model->contact_radius[node];
        const dmc_displacement place = dmc_rom_at_node(model, node, s->q);
        const double at[2] = {place.v, place.w}, depth = hypot(at[0], at[1]) - gap;
        for (int plane = s->first_plane; plane < 2; plane++)
            for (int other = s->first_plane; other <= plane; other++)
                add_square(s, plane, other, wall_tangent(&wall, depth, at, plane, other),
                           model->nodes.deflection + (size_t)node * planar);
    }
}

/* Solves (tangent + shift) direction = residual by Cholesky, or finds the matrix not definite.
 * GSL's would round as each rank's BLAS does, and a motion with shocks amplifies the last bit. */
static bool solve_shifted(statics *s, double shift)
{
    const int n = s->count;
    double *l = s->factor, *x = s->direction;
    for (int i = 0; i < n; i++) {
        x[i] = s->residual[i];
        for (int j = 0; j <= i; j++) {
            double sum = s->tangent[i * n + j] + (i == j ? shift : 0);
            for (int k = 0; k < j; k++)
                sum -= l[i * n + k] * l[j * n + k];
            if (i == j && !(sum > 0))
                return false;
            l[i * n + j] = i == j ? sqrt(sum) : sum / l[j * n + j];
            x[i] = i == j ? x[i] / l[i * n + i] : x[i] - l[i * n + j] * x[j];
        }
    }
    for (int i = n - 1; i >= 0; i--) {
        for (int j = i + 1; j < n; j++)
            x[i] -= l[j * n + i] * x[j];
        x[i] /= l[i * n + i];
    }
    return true;
}

/* Where compression makes the tangent indefinite, a shift keeps the direction downhill. */
static bool find_direction(statics *s)
{
    const double softest = s->model->stiffness[s->model->first[DMC_FLEXURAL_W]];
    for (int attempt = 0; attempt < 60; attempt++)
        if (solve_shifted(s, attempt == 0 ? 0 : ldexp(softest, attempt - 1)))
            return true;
    return false;
}

/* How fast the energy still falls after that share of the Newton step, which is left in `trial`. */
static double descent_at(statics *s, double share)
{
    double descent = 0;
    for (int i = 0; i < s->count; i++)
        s->trial[s->unknown[i]] = s->q[s->unknown[i]] + share * s->direction[i];
    unbalance(s, s->trial, s->residual);
    for (int i = 0; i < s->count; i++)
        descent += s->residual[i] * s->direction[i];
    return descent;
}

/* Takes the whole step unless that runs into the wall, and then bisects to the least energy. */
static void step_downhill(statics *s)
{
    const double initial = descent_at(s, 0);
    double low = 0, high = 1, descent = descent_at(s, 1);
    for (int halving = 0; halving < 60 && !(fabs(descent) < initial / 10 ||
                                            (high == 1 && descent > 0 && halving == 0));
         halving++) {
        const double share = (low + high) / 2;
        descent = descent_at(s, share);
        *(descent > 0 ? &low : &high) = share;
    }
    memcpy(s->q, s->trial, (size_t)s->model->modes * sizeof(double));
}

/* True once a Newton step would move the string by less than `tolerance`, m, on average. */
static bool settle(statics *s, double tolerance)
{
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        const dmc_poll *poll = s->problem->poll;
        s->done += (1 - s->done) / 20; /* how many it will take is not known */
        s->stopped = s->stopped || (poll && poll->call(poll->context, s->done));
        if (s->stopped)
            return false;
        unbalance(s, s->q, s->residual);
        if (dmc_equilibrium_as_released(s->model, s->input))
            dmc_forces_tangent(s->forces, s->q, s->count, s->unknown, s->tangent);
        else
            estimate_tangent(s);
        add_wall_tangent(s);
        if (!find_direction(s))
            return false;
        double length = 0;
        for (int i = 0; i < s->count; i++)
            length += s->direction[i] * s->direction[i];
        if (sqrt(length) <= tolerance * s->model->rigid[DMC_AXIAL]) {
            for (int i = 0; i < s->count; i++)
                s->q[s->unknown[i]] += s->direction[i];
            return true;
        }
        step_downhill(s);
    }
    return false;
}

static dmc_status solve_in(dmc_arena *arena, statics *s, const dmc_input *input,
                           const double *guess, bool *found, dmc_error *error)
{
    const size_t bytes = (size_t)s->model->modes * sizeof(double);
    const double tolerance = 1e-12;
    *s->input = *input;
    s->input->string.imperfection = 0; /* it acts from the start of the motion */
    *found = false;
    DMC_TRY(dmc_forces_create(s->model, s->input, arena, &s->forces, error));
    if (s->model->size.surveyed)
        find_side_force(s);
    if (guess) {
        memcpy(s->q, guess, bytes);
        add_slack(s->problem->model, -1, s->q);
        *found = settle(s, tolerance);
    }
    if (*found)
        return DMC_OK;
    memset(s->q, 0, bytes);
    for (int stage = WALL_STAGES - 1; stage >= 0; stage--) {
        s->input->wall.linear_stiffness = ldexp(input->wall.linear_stiffness, -3 * stage);
        s->input->wall.cubic_stiffness = ldexp(input->wall.cubic_stiffness, -6 * stage);
        DMC_TRY(dmc_forces_create(s->model, s->input, arena, &s->forces, error));
        *found = settle(s, stage == 0 ? tolerance : 1e-7);
    }
    return s->stopped ? dmc_fail(error, DMC_STOPPED, "stopped on request") : DMC_OK;
}

dmc_status dmc_equilibrium_solve(const dmc_statics *problem, double *q, bool *found,
                                 dmc_error *error)
{
    const dmc_rom *model = problem->model;
    const int elastic = model->size.modes[DMC_AXIAL] - 1;
    const int planes = model->size.surveyed ? 2 : 1,
              count = elastic + planes * model->size.modes[DMC_FLEXURAL_W];
    dmc_rom taut = *model;
    taut.curve.slack = NULL;
    dmc_arena arena = {0};
    statics s = {.model = &taut,
                 .problem = problem,
                 .first_plane = 2 - planes,
                 .modulus = dmc_material_of(model, problem->input).modulus,
                 .side = DMC_NEW(&arena, double, model->modes),
                 .done = 0.5,
                 .input = DMC_NEW(&arena, dmc_input, 1),
                 .count = count,
                 .unknown = DMC_NEW(&arena, int, count),
                 .q = q,
                 .rest = DMC_NEW(&arena, double, model->modes),
                 .trial = DMC_NEW(&arena, double, model->modes),
                 .force = DMC_NEW(&arena, double, model->modes),
                 .normal = DMC_NEW(&arena, double, model->size.nodes),
                 .tangent = DMC_NEW(&arena, double, count *count),
                 .factor = DMC_NEW(&arena, double, count *count),
                 .residual = DMC_NEW(&arena, double, count),
                 .direction = DMC_NEW(&arena, double, count)};
    dmc_status status = dmc_arena_check(&arena, "the static equilibrium", error);
    if (status == DMC_OK) {
        for (int i = 0; i < count; i++)
            s.unknown[i] = i < elastic ? 1 + i : model->modes - count + i;
        status = solve_in(&arena, &s, problem->input, problem->guess, found, error);
        add_slack(model, 1, q);
        /* No force depends on the rigid coordinate, which is left to put u(0) at 0. */
        q[0] -= model->rigid[DMC_AXIAL] * dmc_rom_at_node(model, 0, q).u;
    }
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_equilibrium_at_start(dmc_statics *problem, double *q, bool *found, dmc_error *error)
{
    problem->weight_on_bit = problem->input->junction.bit_force;
    DMC_TRY(dmc_equilibrium_solve(problem, q, found, error));
    if (*found || problem->weight_on_bit == 0)
        return DMC_OK;
    problem->weight_on_bit = 0;
    return dmc_equilibrium_solve(problem, q, found, error);
}

double dmc_equilibrium_bytes(const dmc_rom *model)
{
    const double count = model->size.modes[DMC_AXIAL] +
                         (1 + model->size.surveyed) * model->size.modes[DMC_FLEXURAL_W];
    return 2 * count * count * sizeof(double);
}

bool dmc_equilibrium_as_released(const dmc_rom *model, const dmc_input *input)
{
    const int most = 128; /* flexural modes; the cost grows as their cube */
    return (input->model.formulation == DMC_PUBLISHED ||
            input->model.compatibility == DMC_AS_RELEASE_1) &&
           model->size.modes[DMC_FLEXURAL_W] <= most;
}

bool dmc_equilibrium_shared(const dmc_input *a, const dmc_input *b)
{
    const dmc_key *const tables[] = {dmc_well_keys, dmc_beam_keys};
    for (int i = 0; i < DMC_COUNT(tables); i++)
        for (const dmc_key *key = tables[i]; key->name; key++)
            if (key->flags & DMC_KEY_STATIC && *(const double *)((const char *)a + key->offset) !=
                                                   *(const double *)((const char *)b + key->offset))
                return false;
    return a->string.density == b->string.density &&
           a->string.youngs_modulus == b->string.youngs_modulus;
}
