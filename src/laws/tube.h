/* The stress in the wall of a tube that lies along the hole. */
#ifndef DMC_LAWS_TUBE_H
#define DMC_LAWS_TUBE_H

#include "lanes/lanes.h"

/* The members of a dmc_stretch. */
typedef struct tube_law {
    real per_tension, per_torque, bending;
    real weakness; /* 1 / strength */
} tube_law;

/* The squared von Mises stress at the surface. The true tension is the effective one less the mud's
 * pressure times the area. That pressure also acts across the tube and around it, so it drops out.
 */
INLINE real tube_stress_squared(const tube_law *tube, real tension, real torque)
{
    return square(mad(magnitude(tension), tube->per_tension, tube->bending)) +
           3 * square(torque * tube->per_torque);
}

#endif
