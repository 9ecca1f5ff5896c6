/* The wall along the hole: its friction and its tortuosity, which a draw may have as fields. */
#ifndef DMC_WELL_WALL_H
#define DMC_WELL_WALL_H

#include "case/drawn.h"
#include "well/input.h"

typedef struct dmc_wall {
    double friction, tortuosity;
} dmc_wall;

/* The means between two depths of one interval of the hole. */
dmc_wall dmc_wall_between(const dmc_input *input, double top, double bottom);

/* The draw's field in the interval of that index, or NULL. The one below all is hole_count. */
const dmc_course *dmc_friction_field(const dmc_input *input, int interval);
const dmc_course *dmc_tortuosity_field(const dmc_input *input, int interval);

/* The schema's `extent`. */
void dmc_wall_extent(const void *input, const dmc_key *key, double span[2]);

#endif
