/* Between modal coordinates and fields at stations: nearly all of the arithmetic. A group of
 * stations and up to three vectors at a time fill the registers and share their loads. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_PROJECT_H
#define DMC_MODELS_BEAM_ROM_KERNEL_PROJECT_H

#include "lanes/lanes.h"
#include "models/beam/rom/rom.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names to declare
#define EACH_OF_GROUP(j) _Pragma("GCC unroll 4") for (int j = 0; (j) < DMC_GROUP; (j)++)
#define EACH_MODE(k, model)                                                                        \
    _Pragma("GCC unroll 4") for (int k = 0, end_ = (model)->modes; (k) < end_; (k)++)
#define EACH_VECTOR(n) _Pragma("GCC unroll 3") for (int n = 0; (n) < vectors; (n)++)
// NOLINTEND(bugprone-macro-parentheses)

enum { MOST_VECTORS = 3, MOST_FIELDS = 6 };

/* Modal coordinates and their first two rates, each [modes]. */
typedef struct motion {
    real *q, *v, *a;
} motion;

/* The rows of one table for a group of stations. */
typedef struct group {
    const double *row[DMC_GROUP];
    int modes;
} group;

INLINE group listed_rows(const double *table, int modes, const int *stations)
{
    group rows = {.modes = modes};
    EACH_OF_GROUP (j)
        rows.row[j] = table + (size_t)stations[j] * modes;
    return rows;
}

INLINE group consecutive_rows(const double *table, int modes, int first)
{
    return listed_rows(table, modes, (const int[]){first, first + 1, first + 2, first + 3});
}

/* fields[n][j] = sum over k of row[j][k] modal[n][k] */
INLINE void gather_many(group rows, int vectors, const real *const *modal, real *const *fields)
{
    real sum[MOST_VECTORS][DMC_GROUP];
    EACH_VECTOR (n)
        EACH_OF_GROUP (j)
            sum[n][j] = spread(rows.row[j]) * modal[n][0];
    for (int k = 1; k < rows.modes; k++)
        EACH_OF_GROUP (j)
            EACH_VECTOR (n)
                sum[n][j] = mad(spread(rows.row[j] + k), modal[n][k], sum[n][j]);
    EACH_VECTOR (n)
        EACH_OF_GROUP (j)
            fields[n][j] = sum[n][j];
}

/* modal[n][k] += sum over j of row[j][k] forces[n][j]. The stations are added one by one, so one
 * that carries no force in a lane changes no bit there, wherever it falls in a group. */
INLINE void scatter_many(group rows, int vectors, const real *const *forces, real *const *modal)
{
    real force[MOST_VECTORS][DMC_GROUP];
    EACH_VECTOR (n)
        EACH_OF_GROUP (j)
            force[n][j] = forces[n][j];
    for (int k = 0; k < rows.modes; k++) {
        real sum[MOST_VECTORS];
        EACH_VECTOR (n)
            sum[n] = modal[n][k];
        EACH_OF_GROUP (j)
            EACH_VECTOR (n)
                sum[n] = mad(spread(rows.row[j] + k), force[n][j], sum[n]);
        EACH_VECTOR (n)
            modal[n][k] = sum[n];
    }
}

INLINE void gather(group rows, const real *modal, real *field)
{
    gather_many(rows, 1, &modal, &field);
}

INLINE void scatter(group rows, const real *force, real *modal)
{
    scatter_many(rows, 1, &force, &modal);
}

/* `flexural` holds the coordinates of v, then those of w. */
INLINE void gather_planes(group rows, const real *flexural, real *v, real *w)
{
    gather_many(rows, 2, (const real *[]){flexural, flexural + rows.modes}, (real *[]){v, w});
}

INLINE void scatter_planes(group rows, const real *v, const real *w, real *flexural)
{
    scatter_many(rows, 2, (const real *[]){v, w}, (real *[]){flexural, flexural + rows.modes});
}

/* A field at one station. */
INLINE real expand(const double *row, const real *modal, int modes)
{
    real sum = splat(0);
    for (int k = 0; k < modes; k++)
        sum = mad(spread(row + k), modal[k], sum);
    return sum;
}

/* Several at once, each from its own row and vector, so that none waits for its own last sum. */
INLINE void expand_many(int count, const double *const *rows, const real *const *modal, int modes,
                        real *fields)
{
    real sums[MOST_FIELDS];
#pragma GCC unroll 6
    for (int i = 0; i < count; i++)
        sums[i] = splat(0);
    for (int k = 0; k < modes; k++) {
#pragma GCC unroll 6
        for (int i = 0; i < count; i++)
            sums[i] = mad(spread(rows[i] + k), modal[i][k], sums[i]);
    }
#pragma GCC unroll 6
    for (int i = 0; i < count; i++)
        fields[i] = sums[i];
}

/* The squared distance between two vectors, or with b NULL from the origin. Two running sums
 * halve the wait for each addition. */
INLINE real squared_distance(const real *a, const real *b, int count)
{
    real sum = splat(0), other = splat(0);
#pragma GCC unroll 4
    for (int k = 0; k < count; k++) {
        const real difference = b ? a[k] - b[k] : a[k];
        const real next = mad(difference, difference, other);
        other = sum;
        sum = next;
    }
    return sum + other;
}

#endif
