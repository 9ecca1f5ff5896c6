/* Newton's method on banded matrices, with a wall that starts soft and is stiffened in stages. */
#include "models/beam/fem/sag.h"

#include "laws/wall.h"
#include "models/beam/fem/element.h"

#include <string.h>

enum { STAGES = 9, MOST_ITERATIONS = 100 };

/* What an element adds, on the deflection and rotation of its two nodes. */
typedef struct piece {
    double stiffness[4][4], mass[4][4], tightening[4][4], load[4];
    double tension[2]; /* at its ends, N */
    dmc_section section;
} piece;

typedef struct work {
    dmc_sag *sag;
    piece *pieces;
    dmc_band_row *factor;
    double *next;
} work;

static piece piece_of(const dmc_input *input, const dmc_mesh *mesh, int index, double tension_below)
{
    static const int plane[4] = {DMC_V, DMC_THETA_Z, DMC_NODE_UNKNOWNS + DMC_V,
                                 DMC_NODE_UNKNOWNS + DMC_THETA_Z};
    const dmc_element element = dmc_element_of(input, mesh, index);
    const double weight = dmc_part_weight(input, &input->parts[mesh->part[index]]) * element.length;
    const double along = weight * sin(M_PI / 2 - input->well.inclination);
    piece p = {.tension = {tension_below + along, tension_below}, .section = element.section};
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
            p.load[i] -= share * weight * sin(input->well.inclination) * shape.deflection[i];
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
static bool solve_band(dmc_band_row *l, int size, double *x)
{
    for (int i = 0; i < size; i++) {
        const int first = i < 3 ? 0 : i - 3;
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
        for (int j = i + 1; j < size && j <= i + 3; j++)
            x[i] -= l[j][j - i] * x[j];
        x[i] /= l[i][0];
    }
    return true;
}

static void hold_at_zero(work *w, int unknown)
{
    for (int d = 0; d < 4; d++) {
        w->factor[unknown][d] = 0;
        if (unknown + d < w->sag->length)
            w->factor[unknown + d][d] = 0;
    }
    w->factor[unknown][0] = 1;
    w->next[unknown] = 0;
}

/* Solves for `next`, with the wall's law straightened about the present shape. */
static bool iterate(work *w, const wall_law *wall)
{
    const dmc_sag *sag = w->sag;
    memcpy(w->factor, sag->stiffness, (size_t)sag->length * sizeof(dmc_band_row));
    memset(w->next, 0, (size_t)sag->length * sizeof(double));
    for (int e = 0; e < sag->mesh.elements; e++) {
        add_to_band(w->factor, e, w->pieces[e].tightening);
        for (int i = 0; i < 4; i++)
            w->next[2 * e + i] += w->pieces[e].load[i];
        const double offset = sag->shape[2 * e];
        const double depth = fabs(offset) - (wall->hole_radius - sag->mesh.contact_radius[e]);
        if (depth > 0) {
            const double slope = wall_stiffness(wall, depth);
            w->factor[2 * e][0] += slope;
            w->next[2 * e] += slope * offset - copysign(wall_normal_force(wall, depth, 0), offset);
        }
    }
    hold_at_zero(w, 0);
    hold_at_zero(w, 1);
    hold_at_zero(w, sag->length - 2);
    return solve_band(w->factor, sag->length, w->next);
}

static bool settle(work *w, const wall_law *wall)
{
    dmc_sag *sag = w->sag;
    for (int iteration = 0; iteration < MOST_ITERATIONS && iterate(w, wall); iteration++) {
        /* Whole steps can go round in a circle of contacts, and half steps break it. */
        const double share = iteration < MOST_ITERATIONS / 2 ? 1 : 0.5;
        for (int i = 0; i < sag->length; i++) {
            w->next[i] -= sag->shape[i];
            sag->shape[i] += share * w->next[i];
        }
        if (dmc_sag_largest(sag, w->next) <= 1e-7 * dmc_sag_largest(sag, sag->shape))
            return true;
    }
    return false;
}

/* The bending is from the moments that hold the element, which are exact at its ends. */
static struct dmc_sag_strain strain_of(const piece *p, double length, const double *nodal)
{
    const double chord = (nodal[2] - nodal[0]) / length;
    struct dmc_sag_strain strain = {.drawing = chord * chord / 2};
    for (int end = 0; end < 2; end++) {
        const int row = 2 * end + 1;
        double moment = -p->load[row];
        for (int j = 0; j < 4; j++)
            moment += (p->stiffness[row][j] + p->tightening[row][j]) * nodal[j];
        strain.bending = fmax(strain.bending, fabs(moment) * p->section.radius / p->section.i4);
    }
    strain.tension = (p->tension[0] + p->tension[1]) / (2 * p->section.area);
    return strain;
}

dmc_status dmc_sag_solve(const dmc_input *input, dmc_arena *arena, dmc_sag *sag, dmc_error *error)
{
    *sag = (dmc_sag){.length = 2 * (input->model.elements + 1)};
    DMC_TRY(dmc_mesh_create(input, arena, &sag->mesh, error));
    const dmc_mesh *mesh = &sag->mesh;
    sag->stiffness = DMC_NEW(arena, dmc_band_row, sag->length);
    sag->mass = DMC_NEW(arena, dmc_band_row, sag->length);
    sag->shape = DMC_NEW(arena, double, sag->length);
    sag->strains = DMC_NEW(arena, struct dmc_sag_strain, mesh->elements);
    work w = {sag, DMC_NEW(arena, piece, mesh->elements), DMC_NEW(arena, dmc_band_row, sag->length),
              DMC_NEW(arena, double, sag->length)};
    DMC_TRY(dmc_arena_check(arena, "the sag", error));
    wall_law wall;
    wall_set_lane(&wall, 0, input);
    for (int e = mesh->elements - 1; e >= 0; e--) {
        piece *p = &w.pieces[e];
        *p = piece_of(input, mesh, e, e + 1 < mesh->elements ? p[1].tension[0] : 0);
        add_to_band(sag->stiffness, e, p->stiffness);
        add_to_band(sag->mass, e, p->mass);
        if (p->load[0] !=
            0) /* it starts on the wall, as a long beam in the air is ill-conditioned */
            sag->shape[2 * e] =
                copysign(1.001 * (wall.hole_radius - mesh->contact_radius[e]), p->load[0]);
    }
    for (int stage = STAGES - 1; stage >= 0; stage--) {
        wall.linear = ldexp(input->wall.linear_stiffness, -3 * stage);
        wall.cubic = ldexp(input->wall.cubic_stiffness, -6 * stage);
        sag->found = settle(&w, &wall);
    }
    if (!sag->found)
        memset(sag->shape, 0, (size_t)sag->length * sizeof(double));
    sag->deepest = dmc_sag_largest(sag, sag->shape);
    for (int e = 0; e < mesh->elements; e++) {
        sag->strains[e] = strain_of(&w.pieces[e], mesh->x[e + 1] - mesh->x[e], sag->shape + 2 * e);
        sag->stress = fmax(sag->stress, fabs(sag->strains[e].tension) + sag->strains[e].bending);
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

double dmc_sag_largest(const dmc_sag *sag, const double *vector)
{
    double largest = 0;
    for (int i = 0; i < sag->length; i += 2)
        largest = fmax(largest, fabs(vector[i]));
    return largest;
}
