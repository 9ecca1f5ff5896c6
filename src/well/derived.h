/* Closed-form properties of the string and its loads. Symbols are those of models/beam/README.md.
 */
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

/* With the string's material where it has none of its own. The functions of a part need that; a
 * beam's parts all have it. */
dmc_part dmc_part_with_material(const dmc_input *input, dmc_part part);

static inline double dmc_part_eccentricity(const dmc_input *input, int part)
{
    const double own = input->parts[part].eccentricity;
    return own < 0 ? input->string.eccentricity : own;
}

static inline bool dmc_is_unbalanced(const dmc_input *input)
{
    bool found = false;
    for (int part = 0; part < input->part_count; part++)
        found |= dmc_part_eccentricity(input, part) > 0;
    return found;
}

/* Whether it has a bit, as a casing has not. */
static inline bool dmc_string_drills(const dmc_input *input)
{
    return input->bit.law != DMC_NO_BIT && input->parts[input->part_count - 1].kind != DMC_CASING;
}

double dmc_bit_depth(const dmc_input *input);
double dmc_bit_diameter(const dmc_input *input);

/* The least bore that the bit passes on its way down, less its diameter; 0 if it passes. */
double dmc_bit_clearance(const dmc_input *input);

/* At the case's own speed, or at any of its schedule. */
bool dmc_string_turns(const dmc_input *input);

/* The kinds of operation that the verdict judges with the bit at a depth, a bit for each. The
 * weight on bit is that of the case's own depth, so it drills only there; and it slides only with a
 * motor. */
unsigned dmc_judged_operations(const dmc_input *input, double depth);

/* Where the rod ends: at the junction with the beam, or else at the bit. One within 0.1 m of a
 * change of part moves there, and leaves no sliver. */
double dmc_rod_length(const dmc_input *input);

/* The interval at a depth, with its diameter and friction. Below the last one its name is empty. */
dmc_hole dmc_hole_at(const dmc_input *input, double depth);

dmc_section dmc_part_section(const dmc_input *input, const dmc_part *part);

/* A beam's modulus in torsion over `shear`. */
double dmc_torsion_ratio(const dmc_input *input);

/* About the axis, kg m2/m. The mass of the joints lies between the tube's surface and theirs. */
double dmc_part_inertia(const dmc_input *input, const dmc_part *part);

/* A beam's inertia about the axis over that of its section. Below a rod it has the rod's. */
double dmc_inertia_ratio(const dmc_input *input, const dmc_part *part);

/* Between the joints of a part that has them but gives no spacing: Range 2 pipe, or Range 3 casing.
 */
static inline double dmc_usual_spacing(const dmc_part *part)
{
    return (part->kind == DMC_CASING ? 40 : 31) * 0.3048;
}

/* The widest the part is anywhere: tube, blades or joints. */
double dmc_part_widest(const dmc_part *part);

/* Weight in mud, N/m. */
double dmc_part_weight(const dmc_input *input, const dmc_part *part);

/* The mud that moves sideways with the part, inside and around it, kg/m. */
double dmc_part_added_mass(const dmc_input *input, const dmc_part *part);

/* L / c_L: the time that an axial wave takes along the string, s. */
double dmc_transit_time(const dmc_input *input);

/* Weight of the whole string in mud, N. */
double dmc_string_weight(const dmc_input *input);

/* Its part along the hole, toward the bit, N. */
double dmc_hanging_weight(const dmc_input *input);

/* Sets the drive's stiffnesses, inertia and mass to those of drive.pipe_length of drill pipe made
 * of the [string] material. A string that is driven by force gets no axial spring. */
void dmc_drive_from_pipe(dmc_input *input);

/* Entries of /time. */
int64_t dmc_output_count(const dmc_input *input);

#endif
