/* Newton's method on banded matrices, with a wall that starts soft and is stiffened in stages. */
#include "models/beam/fem/sag.h"

#include "laws/wall.h"
#include "models/beam/fem/element.h"

#include <string.h>

enum { STAGES = 9, MOST_ITERATIONS = 100, WIDEST_BAND = 6 };

/* What an element adds in each plane, on the deflection and rotation of its two nodes. */
typedef struct piece {
    double stiffness[4][4], mass[4][4], tightening[4][4], load[2][4];
    double springing[2]; /* the part of that load on its top's rotation which is the curve's */
    double tension[2];   /* at its ends, N */
    double side[2];      /* the force of its weight and of its tension in the curve, N */
    dmc_section section;
} piece;

/* The wall couples the planes that take part, so the system has both at each node in turn. */
typedef struct work {
    dmc_sag *sag;
    piece *pieces;
    int first_plane, size, band;
    double (*factor)[WIDEST_BAND], *next;
    double *change[2];
} work;

/* The place in that system of entry i of a plane's vector. */
static int place_of(const work *w, int plane, int i)
{
    return 2 * (i / 2 * (2 - w->first_plane) + plane - w->first_plane) + i % 2;
}

static piece piece_of(const dmc_input *input, const dmc_mesh *mesh, int index, double tension_below)
{
    static const int plane[4] = {DMC_V, DMC_THETA_Z, DMC_NODE_UNKNOWNS + DMC_V,
                                 DMC_NODE_UNKNOWNS + DMC_THETA_Z};
    const dmc_element element = dmc_element_of(input, mesh, index);
    const double weight = dmc_part_weight(input, &input->parts[mesh->part[index]]) * element.length;
    const dmc_lie *lie = &mesh->lie[index];
    const double along = weight * lie->along;
    piece p = {.tension = {tension_below + along, tension_below}, .section = element.section};
    for (int k = 0; k < 2; k++) {
        p.side[k] =
            weight * lie->across[k] + (tension_below + along / 2) * lie->bend[k] * element.length;
        p.springing[k] = element.section.youngs * element.section.i4 * lie->bend[k];
        p.load[k][1] = p.springing[k];
        p.load[k][3] = -p.springing[k];
    }
    dmc_element_matrix stiffness, mass;
    dmc_element_matrices(&element, &stiffness, &mass);
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++) {
            p.stiffness[i][j] = stiffness.at[plane[i]][plane[j]];
            p.mass[i][j] = mass.at[plane[i]][plane[j]];
        }
    for (int point = 0; point < DMC_ELEMENT_POINTS; point++) {
        const double t = dmc_element_abscissas[point], share = dmc_element_weights[point];
        const dmc_bending shape = dmc_element_bending(&element, t);
        for (int i = 0; i < 4; i++) {
            for (int k = 0; k < 2; k++)
                p.load[k][i] += share * p.side[k] * shape.deflection[i];
            for (int j = 0; j < 4; j++)
                p.tightening[i][j] += share * element.length * (p.tension[0] - t * along) *
                                      shape.slope[i] * shape.slope[j];
        }
    }
    return p;
}

static void add_to_band(dmc_band_row *band, int element, double matrix[4][4])
{
    for (int i = 0; i < 4; i++)
        for (int j = 0; j <= i; j++)
            band[2 * element + i][i - j] += matrix[i][j];
}

/* Cholesky, in place. False if the matrix is not definite. */
static bool solve_band(double (*l)[WIDEST_BAND], int size, int band, double *x)
{
    for (int i = 0; i < size; i++) {
        const int first = i < band ? 0 : i - band + 1;
        for (int j = first; j <= i; j++) {
            double sum = l[i][i - j];
            for (int k = first; k < j; k++)
                sum -= l[i][i - k] * l[j][j - k];
            if (j == i && !(sum > 0))
                return false;
            l[i][i - j] = j == i ? sqrt(sum) : sum / l[j][0];
            x[i] = j == i ? x[i] / l[i][0] : x[i] - l[i][i - j] * x[j];
        }
    }
    for (int i = size - 1; i >= 0; i--) {
        for (int j = i + 1; j < size && j < i + band; j++)
            x[i] -= l[j][j - i] * x[j];
        x[i] /= l[i][0];
    }
    return true;
}

static void hold_at_zero(work *w, int unknown)
{
    for (int d = 0; d < w->band; d++) {
        w->factor[unknown][d] = 0;
        if (unknown + d < w->size)
            w->factor[unknown + d][d] = 0;
    }
    w->factor[unknown][0] = 1;
    w->next[unknown] = 0;
}

/* Unless `loaded`, the curve alone acts on it. */
static void add_piece(work *w, int element, int plane, bool loaded)
{
    const piece *p = &w->pieces[element];
    for (int i = 0; i < 4; i++) {
        const int row = place_of(w, plane, 2 * element + i);
        w->next[row] += loaded ? p->load[plane][i] : i % 2 * (2 - i) * p->springing[plane];
        for (int j = 0; j <= i; j++)
            w->factor[row][row - place_of(w, plane, 2 * element + j)] +=
                p->stiffness[i][j] + (loaded ? p->tightening[i][j] : 0);
    }
}

/* The wall's law, straightened about the present shape. */
static void add_wall(work *w, const wall_law *wall, int node)
{
    const double at[2] = {w->sag->shape[0][2 * node], w->sag->shape[1][2 * node]};
    const double offset = hypot(at[0], at[1]),
                 depth = offset - (wall->hole_radius - w->sag->mesh.contact_radius[node]);
    if (depth <= 0)
        return;
    const double push = wall_stiffness(wall, depth) - wall_normal_force(wall, depth, 0) / offset;
    for (int plane = w->first_plane; plane < 2; plane++) {
        const int row = place_of(w, plane, 2 * node);
        w->next[row] += push * at[plane];
        for (int other = w->first_plane; other <= plane; other++)
            w->factor[row][2 * (plane - other)] += wall_tangent(wall, depth, at, plane, other);
    }
}

/* Solves for `next`; without a wall, for the string that springs straight. */
static bool iterate(work *w, const wall_law *wall)
{
    memset(w->factor, 0, (size_t)w->size * sizeof *w->factor);
    memset(w->next, 0, (size_t)w->size * sizeof(double));
    for (int e = 0; e < w->sag->mesh.elements; e++) {
        for (int plane = w->first_plane; plane < 2; plane++)
            add_piece(w, e, plane, wall != NULL);
        if (wall)
            add_wall(w, wall, e);
    }
    for (int plane = w->first_plane; plane < 2; plane++) {
        hold_at_zero(w, place_of(w, plane, 0));
        hold_at_zero(w, place_of(w, plane, 1));
        hold_at_zero(w, place_of(w, plane, w->sag->length - 2));
    }
    return solve_band(w->factor, w->size, w->band, w->next);
}

static bool settle(work *w, const wall_law *wall)
{
    dmc_sag *sag = w->sag;
    for (int iteration = 0; iteration < MOST_ITERATIONS && iterate(w, wall); iteration++) {
        /* Whole steps can go round in a circle of contacts, and half steps break it. */
        const double share = iteration < MOST_ITERATIONS / 2 ? 1 : 0.5;
        for (int plane = w->first_plane; plane < 2; plane++)
            for (int i = 0; i < sag->length; i++) {
                w->change[plane][i] = w->next[place_of(w, plane, i)] - sag->shape[plane][i];
                sag->shape[plane][i] += share * w->change[plane][i];
            }
        if (dmc_sag_largest(sag, w->change) <= 1e-7 * dmc_sag_largest(sag, sag->shape))
            return true;
    }
    return false;
}

/* The bending is from the moments that hold the element, which are exact at its ends. */
static struct dmc_sag_strain strain_of(const work *w, int element, double clamped)
{
    const piece *p = &w->pieces[element];
    const double *x = w->sag->mesh.x + element;
    struct dmc_sag_strain strain = {.tension =
                                        (p->tension[0] + p->tension[1]) / (2 * p->section.area)};
    double moments[2][2]; /* at each end, in each plane */
    for (int plane = 0; plane < 2; plane++) {
        const double *nodal = w->sag->shape[plane] + 2 * element;
        strain.drawing += pow((nodal[2] - nodal[0]) / (x[1] - x[0]), 2) / 2;
        for (int end = 0, row = 1; end < 2; end++, row += 2) {
            moments[end][plane] = -p->load[plane][row];
            for (int j = 0; j < 4; j++)
                moments[end][plane] += (p->stiffness[row][j] + p->tightening[row][j]) * nodal[j];
        }
    }
    for (int end = 0; end < 2; end++)
        if (x[end] >= clamped)
            strain.bending = fmax(strain.bending, hypot(moments[end][0], moments[end][1]) *
                                                      p->section.radius / p->section.i4);
    return strain;
}

dmc_status dmc_sag_solve(const dmc_input *input, dmc_arena *arena, dmc_sag *sag, dmc_error *error)
{
    *sag = (dmc_sag){.length = 2 * (input->model.elements + 1)};
    DMC_TRY(dmc_mesh_create(input, arena, &sag->mesh, error));
    const dmc_mesh *mesh = &sag->mesh;
    sag->stiffness = DMC_NEW(arena, dmc_band_row, sag->length);
    sag->mass = DMC_NEW(arena, dmc_band_row, sag->length);
    sag->strains = DMC_NEW(arena, struct dmc_sag_strain, mesh->elements);
    const int planes = input->well.survey.table ? 2 : 1;
    work w = {sag,
              DMC_NEW(arena, piece, mesh->elements),
              2 - planes,
              planes * sag->length,
              2 * planes + 2,
              .factor = dmc_arena_alloc(arena, (size_t)planes * sag->length, sizeof *w.factor),
              .next = DMC_NEW(arena, double, planes * sag->length)};
    for (int plane = 0; plane < 2; plane++) {
        sag->shape[plane] = DMC_NEW(arena, double, sag->length);
        sag->sprung[plane] = DMC_NEW(arena, double, sag->length);
        w.change[plane] = DMC_NEW(arena, double, sag->length);
    }
    DMC_TRY(dmc_arena_check(arena, "the sag", error));
    wall_law wall;
    wall_set_lane(&wall, 0, input);
    for (int e = mesh->elements - 1; e >= 0; e--) {
        piece *p = &w.pieces[e];
        *p = piece_of(input, mesh, e, e + 1 < mesh->elements ? p[1].tension[0] : 0);
        add_to_band(sag->stiffness, e, p->stiffness);
        add_to_band(sag->mass, e, p->mass);
        /* It starts on the wall, as a long beam in the air is ill-conditioned. */
        const double side = hypot(p->side[0], p->side[1]);
        for (int plane = 0; side > 0 && plane < 2; plane++)
            sag->shape[plane][2 * e] =
                1.001 * (wall.hole_radius - mesh->contact_radius[e]) * (p->side[plane] / side);
    }
    if (planes == 2 && iterate(&w, NULL))
        for (int plane = 0; plane < 2; plane++)
            for (int i = 0; i < sag->length; i++)
                sag->sprung[plane][i] = w.next[place_of(&w, plane, i)];
    for (int stage = STAGES - 1; stage >= 0; stage--) {
        wall.linear = ldexp(input->wall.linear_stiffness, -3 * stage);
        wall.cubic = ldexp(input->wall.cubic_stiffness, -6 * stage);
        sag->found = settle(&w, &wall);
    }
    for (int plane = 0; !sag->found && plane < 2; plane++)
        memset(sag->shape[plane], 0, (size_t)sag->length * sizeof(double));
    sag->deepest = dmc_sag_largest(sag, sag->shape);
    for (int e = 0; e < mesh->elements; e++) {
        sag->strains[e] = strain_of(&w, e, input->junction.clamped);
        sag->stress = fmax(sag->stress, (dmc_is_joined(input) ? 0 : fabs(sag->strains[e].tension)) +
                                            sag->strains[e].bending);
    }
    return DMC_OK;
}

double dmc_band_product(const dmc_sag *sag, dmc_band_row *matrix, const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < sag->length; i++) {
        sum += matrix[i][0] * a[i] * b[i];
        for (int d = 1; d < 4 && d <= i; d++)
            sum += matrix[i][d] * (a[i] * b[i - d] + a[i - d] * b[i]);
    }
    return sum;
}

double dmc_sag_largest(const dmc_sag *sag, double *const vectors[2])
{
    double largest = 0;
    for (int i = 0; i < sag->length; i += 2)
        largest = fmax(largest, hypot(vectors[0][i], vectors[1][i]));
    return largest;
}
