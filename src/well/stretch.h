/* The string in its hole, summed over a range of measured depth. The bit is at `bit_depth`, and the
 * top part is as long as that needs. */
#ifndef DMC_WELL_STRETCH_H
#define DMC_WELL_STRETCH_H

#include "well/derived.h"
#include "well/path.h"

/* A part, per length. */
typedef struct dmc_tube {
    double mass, inertia, weight;                  /* kg/m, kg m about the axis, and N/m in mud */
    double radius;                                 /* that touches the wall */
    double area, axial, torsional, flexural;       /* m2; and the stiffnesses EA, GJ and EI */
    double per_tension, per_torque, per_curvature; /* stresses: Pa / N, Pa / (N m), and Pa m */
    double strength;                               /* Pa */
    /* Lubinski's loads of snaking and of coiling when it hangs free, N. It is held straight by the
     * tension that its weight builds up. */
    double hanging[2];
} dmc_tube;

dmc_tube dmc_tube_of(const dmc_input *input, int part);

#define DMC_LEAST_GAP 1e-4 /* m, between a part and the wall */

typedef struct dmc_stretch {
    double top, bottom;
    double mass, inertia;               /* kg, and kg m2 about the axis */
    double stretching, twisting;        /* compliances: m / N and rad / (N m) */
    double weight_along, weight_across; /* in mud, N */
    double turning, building; /* by how much the direction and the inclination change, rad */
    double friction, radius;  /* means; the radius is that which touches the wall */
    double wave_speed;        /* the highest, m/s */
    double per_tension, per_torque, bending; /* the largest stresses; the last is in Pa */
    /* Of the part in it that buckles first: */
    int part;
    dmc_tube tube;
    double gap;
} dmc_stretch;

dmc_stretch dmc_stretch_of(const dmc_input *input, double bit_depth, double top, double bottom);

/* Where a stretch begins, and the part and the interval of the hole that it has. */
typedef struct dmc_edge {
    dmc_path_point at;
    int part, interval;
} dmc_edge;

/* Cuts the string into stretches that are short enough for the curves, and end at each station and
 * wherever the part or the hole changes. Counts them; there is one more edge, at the bit. `edges`
 * has room for dmc_most_edges of this depth or a greater one. */
int dmc_cut_string(const dmc_input *input, double bit_depth, dmc_edge *edges);
int dmc_most_edges(const dmc_input *input, double bit_depth);

/* The least depth below `top` at which the part or the hole changes, or the bit's. */
double dmc_next_change(const dmc_input *input, double bit_depth, double top);

#endif
