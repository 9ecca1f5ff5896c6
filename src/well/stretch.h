/* The string in its hole, summed over a range of measured depth. The bit is at `bit_depth`, and the
 * top part is as long as that needs. */
#ifndef DMC_WELL_STRETCH_H
#define DMC_WELL_STRETCH_H

#include "well/derived.h"

typedef struct dmc_stretch {
    double top, bottom;
    double mass, inertia;               /* kg, and kg m2 about the axis */
    double stretching, twisting;        /* compliances: m / N and rad / (N m) */
    double weight_along, weight_across; /* in mud, N */
    double turning, building; /* by how much the direction and the inclination change, rad */
    double friction, radius;  /* means; the radius is that which touches the wall */
    double wave_speed;        /* the highest, m/s */
    /* Of the tube in it that is worst off: */
    double per_tension, per_torque, bending; /* stresses: Pa / N, Pa / (N m), and Pa */
    double bending_stiffness, gap, weight;   /* of the one that buckles first; N m2, m and N/m */
    double area;                             /* likewise */
} dmc_stretch;

dmc_stretch dmc_stretch_of(const dmc_input *input, double bit_depth, double top, double bottom);

/* The least depth below `top` at which the part or the hole changes, or the bit's. */
double dmc_next_change(const dmc_input *input, double bit_depth, double top);

/* The wall presses on a stretch under the tension T with the root of `square` T^2 + `linear` T +
 * `constant`. */
typedef struct dmc_pressing {
    double square, linear, constant;
} dmc_pressing;

dmc_pressing dmc_pressing_of(const dmc_stretch *stretch);
double dmc_side_force(const dmc_stretch *stretch, double tension);

/* The compressions at which it snakes, and at which it coils, N. */
void dmc_buckling_loads(const dmc_stretch *stretch, double loads[2]);

#endif
