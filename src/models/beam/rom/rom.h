/* The reduced model: mode shapes tabulated where the forces need them. Immutable once built. */
#ifndef DMC_MODELS_BEAM_ROM_ROM_H
#define DMC_MODELS_BEAM_ROM_ROM_H

#include "base/status.h"
#include "well/derived.h"

#include <stddef.h>

/* Modal coordinates are ordered by family, then by rising frequency. */
typedef enum dmc_family {
    DMC_AXIAL,
    DMC_TORSIONAL,
    DMC_FLEXURAL_V,
    DMC_FLEXURAL_W,
    DMC_FAMILIES
} dmc_family;

/* Mode shapes at a set of stations, each table [station][mode of the family]. The two flexural
 * planes share theirs: v and theta_z, or w and -theta_y, are `deflection` and `rotation`. */
typedef struct dmc_shapes {
    double *x;
    int *part; /* index into the input's parts */
    double *axial, *axial_slope;
    double *twist, *twist_slope;
    double *deflection, *slope, *rotation, *curvature;
} dmc_shapes;

/* The kernels take stations in groups of this many. Each quadrature point has one group of stress
 * points, spread over the length that it stands for. */
enum { DMC_GROUP = 4 };

/* The length of tube that a quadrature point stands for. */
typedef struct dmc_slice {
    double ea, ei, ei6, ga, gi; /* EA, E I4, E I6, kappa G A and I4 in torsion, times the length */
    double inertia, frontage;   /* J and the outer radius, times the length */
    double youngs, shear, radius;
} dmc_slice;

/* All that the smooth forces read. */
typedef struct dmc_rule {
    int count; /* of points */
    dmc_shapes points, stress_points;
    dmc_slice *slices;
} dmc_rule;

typedef struct dmc_rom_size {
    int modes[DMC_FAMILIES];
    int nodes;  /* of the mesh, where the wall acts */
    int points; /* of the quadrature rule; a multiple of two groups */
    int parts;
    bool joined, surveyed; /* it hangs below a rod; and there in the hole of a survey */
    double clamped;        /* the length below a junction whose bending is the clamp's doing */
    double density;        /* string.density */
} dmc_rom_size;

/* What a surveyed hole adds; else all are NULL. v and w are measured from its centre line. */
typedef struct dmc_curve {
    double *fall;    /* [parts][modes] the force of a unit weight per length */
    double *bending; /* [modes] the force with which the string would spring straight */
    /* [axial modes][both planes' modes] By how much a deflection toward the centre of the curve
     * slackens the string, as an axial coordinate. */
    double *slack;
    double *curvature; /* [stress points][2] */
} dmc_curve;

enum { DMC_AT_DRIVE, DMC_AT_BIT, DMC_AT_MIDDLE, DMC_AT_SENSOR, DMC_GAUGES };

typedef struct dmc_rom {
    dmc_rom_size size;
    int modes;               /* of all families */
    int first[DMC_FAMILIES]; /* index of each family's first mode */

    double *stiffness; /* [modes] squared angular frequency; modal masses are 1 */
    double *rigid;     /* [2] rigid coordinate per metre of advance, and per radian of turn */

    dmc_shapes nodes, gauges;
    dmc_rule rule;
    /* The same for single precision: each entry holds two floats, those of points 2i and 2i + 1. */
    dmc_rule paired;
    double *contact_radius; /* [nodes] of the tube, or of a joint or blade there */
    double *weight;         /* [points] of the quadrature rule, m */
    double *reach; /* [nodes] the most a node moves per unit norm of flexural coordinates */

    dmc_section *sections; /* [parts] */
    double *added_mass;    /* [parts] of mud, kg/m, as counted in the modal masses */

    /* Integrals of the shapes over each part, [parts][mode of the family]. */
    double *axial_integral, *deflection_integral, *deflection_square;

    dmc_curve curve;

    /* Every table lies in this one block, so that a broadcast copies the model bit for bit. */
    void *block;
    size_t block_bytes;
} dmc_rom;

/* Allocates zeroed tables of that size. */
dmc_status dmc_rom_allocate(dmc_rom *model, const dmc_rom_size *size, dmc_error *error);
void dmc_rom_free(dmc_rom *model);

/* Fills `paired` from `rule`. */
void dmc_rom_pair(dmc_rom *model);

dmc_family dmc_rom_family(const dmc_rom *model, int mode);

/* Of the whole string, m. */
double dmc_rom_length(const dmc_rom *model);

/* Hz. */
double dmc_rom_frequency(const dmc_rom *model, int mode);

/* A frequency, Hz, of free-free modes once the drive holds them by a spring (0 for rigid); `order`
 * 0 is the lowest. Their shapes at the drive lie `stride` apart. The second is that for a family of
 * the model. */
double dmc_held_frequency(int count, const double *stiffness, const double *shape, size_t stride,
                          double spring, int order);
double dmc_rom_held_frequency(const dmc_rom *model, dmc_family family, double spring, int order);

/* The damping ratio of a mode of that angular frequency, beside that of string.damping. Below a rod
 * the beam has the rod's string.damping_time too, up to half of critical. */
double dmc_damping_ratio(const dmc_input *input, double omega);

/* Whether model.static_correction also corrects the sag, and lets the step be longer for it. */
bool dmc_fully_corrected(const dmc_input *input);

/* The sign of the inertial couplings: -1 for angles that are fixed in space, and 1 for the paper's,
 * which turn with the section. */
double dmc_gyroscopic_sense(const dmc_input *input);

/* The i with x[i] <= at < x[i + 1] in a rising list; the nearest interval beyond its ends. */
int dmc_interval_of(const double *x, int count, double at);

typedef struct dmc_displacement {
    double u, v, w, twist;
} dmc_displacement;

/* The fields at a node, or at any x, for modal coordinates q. Modal velocities give their rates. */
dmc_displacement dmc_rom_at_node(const dmc_rom *model, int node, const double *q);
dmc_displacement dmc_rom_at(const dmc_rom *model, double x, const double *q);

#endif
