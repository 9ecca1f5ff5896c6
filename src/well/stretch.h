/* The string in its hole, summed over a range of measured depth. The bit is at `bit_depth`, and the
 * top part is as long as that needs. */
#ifndef DMC_WELL_STRETCH_H
#define DMC_WELL_STRETCH_H

#include "well/derived.h"
#include "well/path.h"

/* A part, per length. Its stresses are those of the worn tube. */
#define DMC_EACH_OF_TUBE(X)                                                                        \
    X(mass)      /* kg/m */                                                                        \
    X(inertia)   /* about the axis, kg m */                                                        \
    X(weight)    /* in mud, N/m */                                                                 \
    X(radius)    /* that touches the wall */                                                       \
    X(displaced) /* the mud's pressure times this area takes the effective tension to the true */  \
    X(axial)     /* EA */                                                                          \
    X(torsional) /* GJ */                                                                          \
    X(flexural)  /* EI */                                                                          \
    X(snakes)    /* Lubinski's loads when it hangs free, and is held straight by its own weight */ \
    X(coils)                                                                                       \
    X(per_tension)   /* Pa / N */                                                                  \
    X(per_torque)    /* Re / J, in Pa / (N m) */                                                   \
    X(per_curvature) /* Pa m */                                                                    \
    X(slenderness)   /* half the distance between joints, squared, over EI; 0 without any */       \
    X(standoff)  /* of the tube from the wall at the joints, over that half distance squared */    \
    X(strength)  /* Pa */                                                                          \
    X(weakness)  /* its inverse */                                                                 \
    X(makeup)    /* N m, or huge */                                                                \
    X(endurance) /* as dmc_part_endurance gives them */                                            \
    X(endurance_slope)

typedef struct dmc_tube {
#define X(name) double name;
    DMC_EACH_OF_TUBE(X)
#undef X
} dmc_tube;

dmc_tube dmc_tube_of(const dmc_input *input, int part);

#define DMC_LEAST_GAP 1e-4 /* m, between a part and the wall */

typedef struct dmc_stretch {
    double top, bottom;
    double mass, inertia;               /* kg, and kg m2 about the axis */
    double stretching, twisting;        /* compliances: m / N and rad / (N m) */
    double weight_along, weight_across; /* in mud, N */
    double turning, building; /* by how much the direction and the inclination change, rad */
    double winding;           /* and by how much well.tortuosity adds to that */
    double curvature;         /* the sharpest, with that, 1/m */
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
 * has room for dmc_most_edges of this depth or a greater one. The edges of a `deeper` bit, or NULL,
 * spare it most of the path. */
int dmc_cut_string(const dmc_input *input, double bit_depth, const dmc_edge *deeper,
                   dmc_edge *edges);
int dmc_most_edges(const dmc_input *input, double bit_depth);

/* The least depth below `top` at which the part or the hole changes, or the bit's. */
double dmc_next_change(const dmc_input *input, double bit_depth, double top);

#endif
