/* The centre line of the hole, by minimum curvature: a circular arc joins each two stations. */
#ifndef DMC_WELL_PATH_H
#define DMC_WELL_PATH_H

#include "well/input.h"
#include "well/survey.h"

typedef struct dmc_path_point {
    double depth, inclination, azimuth;
    double north, east, tvd;
    double turning; /* the integral of the curvature from the wellhead, rad */
    double level;   /* that of the sine of the inclination, m */
} dmc_path_point;

typedef struct dmc_path {
    int station_count, point_count;
    dmc_path_point *stations;
    dmc_path_point *points; /* the stations, and enough between them to interpolate linearly */
} dmc_path;

/* NULL if the arena is exhausted. */
const dmc_path *dmc_path_create(const dmc_survey *survey, dmc_arena *arena);

/* On the arc itself. Below the last station the hole goes straight on. */
dmc_path_point dmc_path_exactly(const dmc_path *path, double depth);

/* The depth, inclination, tvd and the two integrals of a case's hole, surveyed or straight. */
dmc_path_point dmc_path_at(const dmc_input *input, double depth);

/* The first station between two depths, or else `bottom`. One within a metre of either is passed
 * over. */
double dmc_arc_end(const dmc_input *input, double top, double bottom);

/* How a short length of string lies in the hole. Each pair is to the left, then upward, seen down
 * the hole at the bit. Further up those two directions follow the hole without turning about it. */
typedef struct dmc_lie {
    double along, across[2]; /* the direction of gravity */
    double bend[2];          /* the curvature, toward its centre, 1/m */
} dmc_lie;

/* Of the `count` lengths between the depths top + x[i], the last of which is the bit's. */
void dmc_path_lie(const dmc_input *input, double top, int count, const double *x, dmc_lie *lie);

#endif
