#include "models/beam/ranking.h"

#include <complex.h>

#define LONGEST_GAP 15.0 /* m: a single joint of pipe between tools does not end the BHA */
#define LEAST_SHARE (1.0 / 3)
#define MOST_DRIFT 1.0 /* half that of a uniform beam, whose speeds go as 1 / length^2 */

/* What each node stands for, and how it moves at each critical speed. */
typedef struct motions {
    int nodes;
    double *mass, *bha_mass; /* [nodes] with the mud's */
    double *unbalance;       /* [nodes] of the BHA, kg m per m of its largest eccentricity */
    double complex *shapes;  /* [critical speeds][nodes][v, w], of unit modal mass */
} motions;

static int first_bha_part(const dmc_input *input)
{
    int first = input->part_count;
    double gap = 0;
    for (int p = first - 1; p >= 0 && gap < LONGEST_GAP; p--) {
        const int kind = input->parts[p].kind;
        const bool pipe = kind == DMC_PIPE || kind == DMC_HEAVY_WEIGHT || kind == DMC_CASING;
        gap = pipe ? gap + input->parts[p].length : 0;
        first = pipe ? first : p;
    }
    return first;
}

/* A node takes the half elements beside it. Without any eccentricity, the BHA gets an even one. */
static void lump(const dmc_rom *model, const dmc_input *input, int first, motions *m)
{
    const double *x = model->nodes.x;
    double largest = 0, top = 0;
    for (int p = first; p < input->part_count; p++)
        largest = fmax(largest, dmc_part_eccentricity(input, p));
    for (int p = 0; p < input->part_count; top += input->parts[p++].length) {
        const double steel = model->sections[p].density * model->sections[p].area,
                     offset = largest > 0 ? dmc_part_eccentricity(input, p) / largest : 1;
        for (int n = 0; n < m->nodes; n++) {
            const double from = (x[n > 0 ? n - 1 : n] + x[n]) / 2,
                         to = (x[n + 1 < m->nodes ? n + 1 : n] + x[n]) / 2,
                         length = fmax(fmin(to, top + input->parts[p].length) - fmax(from, top), 0),
                         mass = (steel + model->added_mass[p]) * length;
            m->mass[n] += mass;
            m->bha_mass[n] += p >= first ? mass : 0;
            m->unbalance[n] += p >= first ? steel * length * offset : 0;
        }
    }
}

static double complex *shape_of(const motions *m, int k)
{
    return m->shapes + (size_t)k * 2 * m->nodes;
}

static double squared(double complex z)
{
    return creal(z * conj(z));
}

static double complex product(const motions *m, const double *mass, int j, int k)
{
    const double complex *a = shape_of(m, j), *b = shape_of(m, k);
    double complex sum = 0;
    for (int i = 0; i < 2 * m->nodes; i++)
        sum += mass[i / 2] * conj(a[i]) * b[i];
    return sum;
}

/* Sets a shape, and returns its drift. To move a clamp out by dx lowers the squared frequency by
 * EI curvature^2 dx, with the curvature at the clamp and a unit modal mass. */
static double trace(const dmc_rom *model, const dmc_loaded *loaded, const dmc_whirls *criticals,
                    int k, motions *m)
{
    const int planar = loaded->planar;
    double complex *shape = shape_of(m, k), curvature[2] = {0, 0};
    for (int i = 0; i < 2 * planar; i++) {
        double complex q = 0;
        for (int j = 0; j < loaded->count; j++)
            q += criticals->mix[k][j] * loaded->shapes[j][i];
        curvature[i / planar] += q * model->nodes.curvature[i % planar];
        for (int n = 0; n < m->nodes; n++)
            shape[2 * n + i / planar] += q * model->nodes.deflection[n * planar + i % planar];
    }
    const double mass = creal(product(m, m->mass, k, k));
    for (int i = 0; i < 2 * m->nodes; i++)
        shape[i] /= sqrt(mass);
    return model->sections->youngs * model->sections->i4 *
           (squared(curvature[0]) + squared(curvature[1])) * dmc_rom_length(model) /
           (2 * mass * criticals->rate[k] * criticals->rate[k]);
}

/* The steady whirl at the speed of `k`, in the modes that it leads. */
static double amplification(const motions *m, const dmc_whirls *criticals, const int *leader, int k)
{
    double complex amplitude[DMC_MAX_LOADED] = {0};
    double square = 0, mass = 0;
    for (int j = 0; j < criticals->count; j++) {
        const double ratio = criticals->rate[j] / criticals->rate[k];
        const double complex *shape = shape_of(m, j);
        for (int n = 0; leader[j] == k && n < m->nodes; n++)
            amplitude[j] += m->unbalance[n] * conj(shape[2 * n] + I * shape[2 * n + 1]);
        amplitude[j] /= ratio * ratio - 1 + 2 * I * DMC_RANKING_DAMPING * ratio;
    }
    for (int n = 0; n < m->nodes; n++) {
        double complex v = 0, w = 0;
        for (int j = 0; j < criticals->count; j++) {
            v += amplitude[j] * shape_of(m, j)[2 * n];
            w += amplitude[j] * shape_of(m, j)[2 * n + 1];
        }
        square += m->bha_mass[n] * (squared(v) + squared(w)) / 2;
        mass += m->bha_mass[n];
    }
    return mass > 0 ? sqrt(square / mass) : 0;
}

/* Where a mode of the pipe has nearly the speed of one of the BHA, the two mix, and the BHA moves
 * alike in both. Damping makes one resonance of them, which the one with the larger share leads. */
static void find_leaders(const motions *m, const dmc_whirls *criticals, const double *share,
                         int *leader)
{
    for (int k = 0; k < criticals->count; k++)
        leader[k] = -1;
    for (;;) {
        int k = -1;
        for (int j = 0; j < criticals->count; j++)
            if (leader[j] < 0 && (k < 0 || share[j] > share[k]))
                k = j;
        if (k < 0)
            return;
        leader[k] = k;
        for (int j = 0; j < criticals->count; j++)
            if (leader[j] < 0 &&
                fabs(criticals->rate[j] / criticals->rate[k] - 1) < 2 * DMC_RANKING_DAMPING &&
                squared(product(m, m->bha_mass, j, k)) > share[j] * share[k] / 2)
                leader[j] = k;
    }
}

/* A resonance that is split drifts with the pipe's mode, but only until the two have parted. */
static dmc_owner owner_of(const dmc_ranking *ranking, int count, const int *leader, int k)
{
    double share = 0;
    for (int j = 0; j < count; j++)
        share += leader[j] == leader[k] ? ranking->share[j] : 0;
    if (share < LEAST_SHARE)
        return DMC_OF_PIPE;
    const bool split = ranking->share[leader[k]] < 0.8 * share;
    if (!split && ranking->drift[leader[k]] > MOST_DRIFT)
        return DMC_OF_CUT;
    return leader[k] == k ? DMC_OF_BHA : DMC_REPEATED;
}

dmc_status dmc_ranking_find(const dmc_rom *model, const dmc_input *input, const dmc_loaded *loaded,
                            const dmc_whirls *criticals, dmc_arena *arena, dmc_ranking *ranking,
                            dmc_error *error)
{
    const int nodes = model->size.nodes, count = criticals->count, first = first_bha_part(input);
    motions m = {nodes, DMC_NEW(arena, double, nodes), DMC_NEW(arena, double, nodes),
                 DMC_NEW(arena, double, nodes), DMC_NEW(arena, double complex, 2 * nodes * count)};
    DMC_TRY(dmc_arena_check(arena, "the critical speeds", error));
    *ranking = (dmc_ranking){.cut_short = first == 0};
    for (int p = first; p < input->part_count; p++)
        ranking->bha_length += input->parts[p].length;
    lump(model, input, first, &m);
    for (int k = 0; k < count; k++) {
        ranking->drift[k] = trace(model, loaded, criticals, k, &m);
        ranking->share[k] = creal(product(&m, m.bha_mass, k, k));
    }
    int leader[DMC_MAX_LOADED];
    find_leaders(&m, criticals, ranking->share, leader);
    for (int k = 0; k < count; k++) {
        ranking->owner[k] = owner_of(ranking, count, leader, k);
        ranking->amplification[k] = amplification(&m, criticals, leader, k);
    }
    return DMC_OK;
}

bool dmc_ranking_holds(const dmc_ranking *ranking, const dmc_whirls *criticals, double top)
{
    double strongest[DMC_OWNERS] = {0};
    for (int k = 0; k < criticals->count && criticals->rate[k] <= top; k++)
        strongest[ranking->owner[k]] =
            fmax(strongest[ranking->owner[k]], ranking->amplification[k]);
    return !ranking->cut_short && strongest[DMC_OF_CUT] < strongest[DMC_OF_BHA] / 2;
}

int dmc_rank_of(const dmc_ranking *ranking, const dmc_whirls *criticals, double top, int k)
{
    if (ranking->owner[k] != DMC_OF_BHA || criticals->rate[k] > top)
        return 0;
    const double *strength = ranking->amplification;
    int rank = 1;
    for (int j = 0; j < criticals->count && criticals->rate[j] <= top; j++)
        rank += ranking->owner[j] == DMC_OF_BHA &&
                (strength[j] > strength[k] || (strength[j] == strength[k] && j < k));
    return rank;
}
