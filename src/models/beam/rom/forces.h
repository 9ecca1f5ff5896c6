/* The forces on one realization, for whatever is not the fast path: the static equilibrium, checks,
 * and other integrators. Vectors are modal, [modes]. */
#ifndef DMC_MODELS_BEAM_ROM_FORCES_H
#define DMC_MODELS_BEAM_ROM_FORCES_H

#include "base/memory.h"
#include "models/beam/rom/rom.h"

typedef struct dmc_forces dmc_forces;

/* It lives in the arena, and refers to the model. */
dmc_status dmc_forces_create(const dmc_rom *model, const dmc_input *input, dmc_arena *arena,
                             dmc_forces **forces, dmc_error *error);

/* Sets `force` to gravity, the nonlinear elastic force, the inertial couplings and the mud's drag.
 */
void dmc_forces_smooth(dmc_forces *forces, const double *q, const double *v, const double *a,
                       double *force);

/* Sets `tangent`, [count][count], to the stiffness of the springs and the smooth forces at rest at
 * q, among the modes that `which` lists. It is taken by differences. */
void dmc_forces_tangent(dmc_forces *forces, const double *q, int count, const int *which,
                        double *tangent);

/* Adds the wall's forces to `force`, and sets `normal`, [nodes], unless it is NULL. */
void dmc_forces_wall(dmc_forces *forces, const double *q, const double *v, double *force,
                     double *normal);

/* The whole equation of motion: sets `acceleration`, and `drive`, [2], to the drive's force and
 * torque. `a` is the acceleration to use in the inertial couplings. */
void dmc_forces_accelerate(dmc_forces *forces, double time, const double *q, const double *v,
                           const double *a, double *acceleration, double *drive);

/* The largest von Mises stress in the string, Pa. Below a rod it also sets `bending`, [stress
 * points], to the stress of bending alone, and leaves the clamp's length out of both. */
double dmc_forces_stress(dmc_forces *forces, const double *q, double *bending);

#endif
