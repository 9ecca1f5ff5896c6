#include "models/beam/modal/loaded.h"

#include "laws/wall.h"
#include "models/beam/modal/equilibrium.h"
#include "models/beam/rom/forces.h"
#include "models/beam/sliding.h"

#include <gsl/gsl_eigen.h>

typedef struct state {
    const dmc_rom *model;
    const dmc_input *input;
    dmc_forces *forces;
    double *q, *still, *velocity, *force, *reversed; /* [modes]; `still` is zero */
    double *normal;                                  /* [nodes] */
} state;

/* Gauss's elimination of the first unknowns leaves the stiffness of the others when those are free.
 */
static void condense(double *matrix, int size, int first)
{
    for (int k = 0; k < first; k++)
        for (int i = k + 1; i < size; i++)
            for (int j = k + 1; j < size; j++)
                matrix[i * size + j] -=
                    matrix[i * size + k] * matrix[k * size + j] / matrix[k * size + k];
}

/* The matrix has the planes from `first` on. */
static void add_wall(const state *s, int first, gsl_matrix *stiffness)
{
    const int planar = s->model->size.modes[DMC_FLEXURAL_V], size = (int)stiffness->size1;
    wall_law wall;
    wall_set_lane(&wall, 0, s->input);
    for (int node = 0; node < s->model->size.nodes; node++) {
        if (s->normal[node] <= 0)
            continue;
        const dmc_displacement place = dmc_rom_at_node(s->model, node, s->q);
        const double at[2] = {place.v, place.w};
        const double depth =
            hypot(at[0], at[1]) - (wall.hole_radius - s->model->contact_radius[node]);
        const double *shape = s->model->nodes.deflection + (size_t)node * planar;
        for (int i = 0; i < size; i++)
            for (int from = 0; from <= i; from += planar) {
                const double spring =
                    wall_tangent(&wall, depth, at, first + i / planar, first + from / planar) *
                    shape[i % planar];
                for (int j = 0; j < planar && from + j <= i; j++)
                    stiffness->data[i * stiffness->tda + from + j] += spring * shape[j];
            }
    }
}

/* Solves `planes` of them together, from `first` on. Sets their part of the squared frequencies,
 * [2 planar], and of the shapes, which are the rows of [2 planar][2 planar]. */
static dmc_status solve_planes(const state *s, int first, int planes, dmc_arena *arena,
                               double *squares, double *shapes, dmc_error *error)
{
    const int planar = s->model->size.modes[DMC_FLEXURAL_V], lateral = planes * planar,
              start = first * planar,
              axial = first + planes == 2 ? s->model->size.modes[DMC_AXIAL] - 1 : 0,
              size = axial + lateral;
    int *which = DMC_NEW(arena, int, size);
    double *tangent = DMC_NEW(arena, double, size *size);
    DMC_TRY(dmc_arena_check(arena, "the loaded modes", error));
    for (int i = 0; i < size; i++)
        which[i] = i < axial ? 1 + i : s->model->first[DMC_FLEXURAL_V] + start + i - axial;
    dmc_forces_tangent(s->forces, s->q, size, which, tangent);
    condense(tangent, size, axial);
    gsl_matrix stiffness =
        gsl_matrix_view_array_with_tda(tangent + axial * size + axial, lateral, lateral, size)
            .matrix;
    add_wall(s, first, &stiffness);

    gsl_vector values = gsl_vector_view_array(squares + start, lateral).vector;
    gsl_matrix vectors = gsl_matrix_view_array_with_tda(shapes + start * (2 * planar + 1), lateral,
                                                        lateral, 2 * planar)
                             .matrix;
    gsl_eigen_symmv_workspace *space = gsl_eigen_symmv_alloc(lateral);
    if (!space)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the loaded modes");
    gsl_eigen_symmv(&stiffness, &values, &vectors, space);
    gsl_eigen_symmv_free(space);
    gsl_matrix_transpose(&vectors);
    return DMC_OK;
}

/* It spends `squares`. */
static void keep_lowest(double *squares, const double *shapes, dmc_loaded *loaded)
{
    const int lateral = 2 * loaded->planar;
    loaded->count = lateral < DMC_MAX_LOADED ? lateral : DMC_MAX_LOADED;
    for (int k = 0; k < loaded->count; k++) {
        int lowest = 0;
        for (int i = 1; i < lateral; i++)
            lowest = squares[i] < squares[lowest] ? i : lowest;
        loaded->omega[k] = sqrt(fmax(squares[lowest], 0));
        loaded->buckled += squares[lowest] <= 0;
        loaded->shapes[k] = shapes + (size_t)lowest * lateral;
        squares[lowest] = INFINITY;
    }
}

static double overlap(const double *a, const double *b, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Of the forces on a moving mode, only the gyroscopic one changes its sign with the spin. */
static void find_gyroscopic(const state *s, dmc_loaded *loaded)
{
    const dmc_rom *model = s->model;
    const int lateral = 2 * loaded->planar, flexural = model->first[DMC_FLEXURAL_V],
              spin = model->first[DMC_TORSIONAL];
    for (int j = 0; j < loaded->count; j++) {
        memset(s->velocity, 0, (size_t)model->modes * sizeof(double));
        memcpy(s->velocity + flexural, loaded->shapes[j], (size_t)lateral * sizeof(double));
        s->velocity[spin] = model->rigid[DMC_TORSIONAL];
        dmc_forces_smooth(s->forces, s->q, s->velocity, s->still, s->force);
        s->velocity[spin] *= -1;
        dmc_forces_smooth(s->forces, s->q, s->velocity, s->still, s->reversed);
        for (int i = 0; i < loaded->count; i++)
            loaded->gyroscopic[i][j] =
                (overlap(loaded->shapes[i], s->reversed + flexural, lateral) -
                 overlap(loaded->shapes[i], s->force + flexural, lateral)) /
                2;
    }
}

dmc_status dmc_loaded_find(const dmc_rom *model, const dmc_input *input, const double *at_rest,
                           const dmc_poll *poll, dmc_arena *arena, dmc_loaded *loaded,
                           dmc_error *error)
{
    const int planar = model->size.modes[DMC_FLEXURAL_V], modes = model->modes;
    state s = {model,
               input,
               NULL,
               DMC_NEW(arena, double, modes),
               DMC_NEW(arena, double, modes),
               DMC_NEW(arena, double, modes),
               DMC_NEW(arena, double, modes),
               DMC_NEW(arena, double, modes),
               DMC_NEW(arena, double, model->size.nodes)};
    double *squares = DMC_NEW(arena, double, 2 * planar),
           *shapes = DMC_NEW(arena, double, 4 * planar * planar);
    DMC_TRY(dmc_forces_create(model, input, arena, &s.forces, error));
    *loaded =
        (dmc_loaded){.weight_on_bit = fmax(dmc_sliding_bit(input).force, 0), .planar = planar};
    bool found;
    DMC_TRY(dmc_equilibrium_solve(
        &(dmc_statics){model, input, at_rest, loaded->weight_on_bit, poll}, s.q, &found, error));
    if (!found)
        return dmc_fail(
            error, DMC_FAILED,
            "found no equilibrium under %s on the bit; the string may buckle, so lower it",
            DMC_AMOUNT(loaded->weight_on_bit, DMC_AS_FORCE));
    dmc_forces_wall(s.forces, s.q, s.still, s.force, s.normal);
    const int planes = model->size.surveyed ? 2 : 1; /* in a straight hole they do not couple */
    for (int first = 0; first < 2; first += planes) {
        DMC_TRY(dmc_poll_at(poll, 1, error));
        DMC_TRY(solve_planes(&s, first, planes, arena, squares, shapes, error));
    }
    keep_lowest(squares, shapes, loaded);
    find_gyroscopic(&s, loaded);
    return DMC_OK;
}

/* A Hermitian matrix, of which the lower triangle is filled in, and its eigenpairs. */
typedef struct hermitian {
    gsl_matrix_complex matrix, vectors;
    gsl_vector values;
} hermitian;

static dmc_status hermitian_create(int size, dmc_arena *arena, hermitian *h, dmc_error *error)
{
    double *matrix = DMC_NEW(arena, double, 2 * size * size),
           *vectors = DMC_NEW(arena, double, 2 * size * size),
           *values = DMC_NEW(arena, double, size);
    DMC_TRY(dmc_arena_check(arena, "the loaded modes", error));
    *h = (hermitian){gsl_matrix_complex_view_array(matrix, size, size).matrix,
                     gsl_matrix_complex_view_array(vectors, size, size).matrix,
                     gsl_vector_view_array(values, size).vector};
    return DMC_OK;
}

static dmc_status hermitian_solve(hermitian *h, gsl_eigen_sort_t order, dmc_error *error)
{
    gsl_eigen_hermv_workspace *space = gsl_eigen_hermv_alloc(h->values.size);
    if (!space)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the loaded modes");
    gsl_eigen_hermv(&h->matrix, &h->values, &h->vectors, space);
    gsl_eigen_hermv_free(space);
    gsl_eigen_hermv_sort(&h->values, &h->vectors, order);
    return DMC_OK;
}

/* Adds the vibration whose coordinates are the real part of x exp(i rate t). */
static void add_whirl(const dmc_loaded *loaded, double rate, const gsl_complex *x,
                      dmc_whirls *whirls)
{
    double swept = 0, size[2] = {0, 0};
    for (int i = 0; i < loaded->planar; i++) {
        double at[2][2] = {{0}}; /* v and w; real and imaginary */
        for (int k = 0; k < loaded->count; k++)
            for (int plane = 0; plane < 2; plane++) {
                at[plane][0] += GSL_REAL(x[k]) * loaded->shapes[k][plane * loaded->planar + i];
                at[plane][1] += GSL_IMAG(x[k]) * loaded->shapes[k][plane * loaded->planar + i];
            }
        swept += 2 * (at[0][1] * at[1][0] - at[0][0] * at[1][1]);
        for (int plane = 0; plane < 2; plane++)
            size[plane] += overlap(at[plane], at[plane], 2);
    }
    memcpy(whirls->mix[whirls->count], x, (size_t)loaded->count * sizeof *x);
    whirls->rate[whirls->count] = rate;
    whirls->whirl[whirls->count] = swept / (size[0] + size[1]);
    whirls->upward[whirls->count++] = size[1] / (size[0] + size[1]);
}

static gsl_complex complex_of(double real_part, double imaginary_part)
{
    gsl_complex z;
    GSL_SET_COMPLEX(&z, real_part, imaginary_part);
    return z;
}

/* With y = (omega x, x') the motion is y' = A y with a skew A, so the rates are the eigenvalues of
 * the Hermitian -i A. */
dmc_status dmc_loaded_whirls(const dmc_loaded *loaded, double speed, dmc_arena *arena,
                             dmc_whirls *whirls, dmc_error *error)
{
    const int first = loaded->buckled, size = loaded->count - first;
    *whirls = (dmc_whirls){.count = speed > 0 ? first : loaded->count};
    for (int k = 0; k < whirls->count; k++) {
        whirls->rate[k] = loaded->omega[k];
        const double *w = loaded->shapes[k] + loaded->planar;
        whirls->upward[k] = overlap(w, w, loaded->planar);
    }
    if (whirls->count == loaded->count)
        return DMC_OK;
    hermitian h;
    DMC_TRY(hermitian_create(2 * size, arena, &h, error));
    for (int i = 0; i < size; i++) {
        gsl_matrix_complex_set(&h.matrix, size + i, i, complex_of(0, loaded->omega[first + i]));
        for (int j = 0; j < i; j++)
            gsl_matrix_complex_set(&h.matrix, size + i, size + j,
                                   complex_of(0, speed * loaded->gyroscopic[first + i][first + j]));
    }
    DMC_TRY(hermitian_solve(&h, GSL_EIGEN_SORT_VAL_ASC, error));
    for (int k = size; k < 2 * size; k++) {
        gsl_complex x[DMC_MAX_LOADED] = {0};
        for (int i = 0; i < size; i++)
            x[first + i] = gsl_matrix_complex_get(&h.vectors, size + i, k);
        add_whirl(loaded, h.values.data[k], x, whirls);
    }
    return DMC_OK;
}

/* At a rate that is the speed, omega^2 x = speed^2 (1 - i G) x. With y = omega x that is Hermitian,
 * and its eigenvalues are 1 / speed^2. */
dmc_status dmc_loaded_criticals(const dmc_loaded *loaded, dmc_arena *arena, dmc_whirls *whirls,
                                dmc_error *error)
{
    const int first = loaded->buckled, size = loaded->count - first;
    const double *omega = loaded->omega + first;
    *whirls = (dmc_whirls){0};
    if (size == 0)
        return DMC_OK;
    hermitian h;
    DMC_TRY(hermitian_create(size, arena, &h, error));
    for (int i = 0; i < size; i++)
        for (int j = 0; j <= i; j++) {
            const double scale = 1 / (omega[i] * omega[j]);
            gsl_matrix_complex_set(
                &h.matrix, i, j,
                i == j ? complex_of(scale, 0)
                       : complex_of(0, -scale * loaded->gyroscopic[first + i][first + j]));
        }
    DMC_TRY(hermitian_solve(&h, GSL_EIGEN_SORT_VAL_DESC, error));
    for (int k = 0; k < size && h.values.data[k] > 0; k++) {
        gsl_complex x[DMC_MAX_LOADED] = {0};
        for (int i = 0; i < size; i++) {
            const gsl_complex y = gsl_matrix_complex_get(&h.vectors, i, k);
            x[first + i] = complex_of(GSL_REAL(y) / omega[i], GSL_IMAG(y) / omega[i]);
        }
        add_whirl(loaded, 1 / sqrt(h.values.data[k]), x, whirls);
    }
    return DMC_OK;
}
