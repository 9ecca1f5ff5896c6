/* The rod of one realization, in cells of equal length. A cell is a spring, and the nodes between
 * them carry the mass and the loads of half a cell either side. Both are sums over whatever parts
 * they span, so a short part needs no short cell. */
#ifndef DMC_MODELS_ROD_CELLS_H
#define DMC_MODELS_ROD_CELLS_H

#include "models/common/junction.h"

typedef struct dmc_cells {
    int count;
    double length;        /* of each */
    dmc_stretch *springs; /* [count] */
    /* Its stretches are the count + 1 nodes, so its loads are the top's, each cell's and the bit's.
     * The top node has no friction, which leaves the drive its only load. */
    dmc_loads nodes;
    double *buckling_loads; /* [count + 1] the least compression at which each node snakes */
} dmc_cells;

/* From the surface down to `bottom`. */
dmc_status dmc_cells_create(const dmc_input *input, double bottom, int count, dmc_arena *arena,
                            dmc_cells *cells, dmc_error *error);

/* Makes the last cell and its nodes those of a junction, for the realization in `lane`. */
void dmc_cells_join(dmc_cells *cells, const dmc_junction *junction, int lane);

/* Once the nodes are as they will be stepped. */
void dmc_cells_find_buckling_loads(dmc_cells *cells);

/* How many the nominal case has. */
int dmc_cell_count(const dmc_input *input);

/* The longest stable step with that many. */
double dmc_stability_limit(const dmc_input *input, int count);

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
