/* Closed-form properties of the string and its loads. Symbols are those of src/README.md. */
#ifndef DMC_WELL_DERIVED_H
#define DMC_WELL_DERIVED_H

#include "well/input.h"

typedef struct dmc_section {
    double area, i4, i6; /* A, I4, I6 */
    double radius;       /* Re */
    double density;      /* as if the joints were spread through the tube */
    double youngs;       /* E */
    double shear;        /* kappa G */
} dmc_section;

dmc_section dmc_part_section(const dmc_input *input, const dmc_part *part);

/* The widest the part is anywhere: tube, blades or joints. */
double dmc_part_widest(const dmc_part *part);

/* Weight in mud, N/m. */
double dmc_part_weight(const dmc_input *input, const dmc_part *part);

/* The mud that moves sideways with the part, inside and around it, kg/m. */
double dmc_part_added_mass(const dmc_input *input, const dmc_part *part);

/* Dawson and Paslay's load of sinusoidal buckling, N. */
double dmc_part_buckling_load(const dmc_input *input, const dmc_part *part);

/* The load of helical buckling, N. */
double dmc_part_helical_load(const dmc_input *input, const dmc_part *part);

/* L / c_L: the time that an axial wave takes along the string, s. */
double dmc_transit_time(const dmc_input *input);

/* Weight of the whole string in mud, N. */
double dmc_string_weight(const dmc_input *input);

/* Its part along the hole, toward the bit, N. */
double dmc_hanging_weight(const dmc_input *input);

/* The push at x = 0 when drilling by force or by weight on bit, N. */
double dmc_drive_force(const dmc_input *input);

/* The wall's friction against steady sliding. Rotation is taken to remove all of it in the `vector`
 * friction model. */
double dmc_steady_friction(const dmc_input *input);

/* What is left of the push at the bit in steady sliding, N. The bit can balance it only if it is
 * under bit.force_limit. */
double dmc_steady_bit_load(const dmc_input *input);

/* The axial speed at t = 0: the imposed one, or that at which the bit carries the steady load. */
double dmc_start_speed(const dmc_input *input);

/* Sets the drive's stiffnesses, inertia and mass to those of drive.pipe_length of drill pipe made
 * of the [string] material. A string that is driven by force gets no axial spring. */
void dmc_drive_from_pipe(dmc_input *input);

/* Entries of /time. */
int64_t dmc_output_count(const dmc_input *input);

#endif
