/* The rod of one realization, in cells. A cell is a spring, and the nodes between
 * them carry the mass and the loads of half a cell either side. Both are sums over whatever parts
 * they span, so a short part needs no short cell. */
#ifndef DMC_MODELS_ROD_CELLS_H
#define DMC_MODELS_ROD_CELLS_H

#include "models/common/junction.h"

static inline bool dmc_rod_is_plain(const dmc_input *input)
{
    return input->model.scheme == DMC_PLAIN;
}

/* The cells' lengths fall evenly from 1 + `grading` times their mean at the top to 1 - `grading`
 * times it at the bit. */
typedef struct dmc_rod_mesh {
    int count;
    double grading;
} dmc_rod_mesh;

typedef struct dmc_cells {
    int count;
    double length, grading; /* the first is their mean */
    dmc_stretch *springs;   /* [count] */
    /* Its stretches are the count + 1 nodes, so its loads are the top's, each cell's and the bit's.
     * The top node has no friction, which leaves the drive its only load. */
    dmc_loads nodes;
    double *buckling_loads; /* [count + 1] the least compression at which each node snakes */
} dmc_cells;

/* From the surface down to `bottom`. */
dmc_status dmc_cells_create(const dmc_input *input, double bottom, dmc_rod_mesh mesh,
                            dmc_arena *arena, dmc_cells *cells, dmc_error *error);

/* Makes the last cell and its nodes those of a junction, for the realization in `lane`. */
void dmc_cells_join(dmc_cells *cells, const dmc_junction *junction, int lane);

/* Gives each node the side force that its arcs have together under the case's steady tension. Else
 * a long cell lets the tension in a curve lift the straight pipe beside it. */
void dmc_cells_fit_side_forces(dmc_cells *cells);

/* Once the nodes are as they will be stepped. */
void dmc_cells_find_buckling_loads(dmc_cells *cells);

/* The number of cells, or part of one, above a depth. */
double dmc_cells_above(const dmc_cells *cells, double depth);

/* The lowest torsional frequency, rad/s, under a drive with that spring; 0 holds the top. */
double dmc_first_frequency(const dmc_cells *cells, double spring);

/* The instants at which a cell is hardest pressed. */
enum { DMC_MOST_COMPRESSED, DMC_MOST_PULLED, DMC_MOST_TWISTED, DMC_MOST_STRESSED, DMC_MOMENTS };

typedef struct dmc_moment {
    double tension, torque, time;
} dmc_moment;

/* Sets the margins and their spots, from the moments of the top and then of each cell; and from the
 * largest torque of the drive. */
void dmc_cells_judge(const dmc_cells *cells, const dmc_moment (*moments)[DMC_MOMENTS],
                     dmc_moment drive, double *scalars);

#endif
