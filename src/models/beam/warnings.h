/* Warnings that a case lies outside the range of the model, each with its reason. All are local,
 * and act on rank 0 only. */
#ifndef DMC_MODELS_BEAM_WARNINGS_H
#define DMC_MODELS_BEAM_WARNINGS_H

#include "engine/job.h"
#include "models/beam/state.h"

/* Before any motion: a mesh too coarse for the modes, and a basis too small for the rotation. */
void dmc_range_check_mesh(const dmc_job *job, const dmc_rom *model);
void dmc_range_check_basis(const dmc_job *job, const dmc_rom *model, double rotation_speed);

/* Before any motion: a steady time that is too short for the slowest mode of the drive. */
void dmc_range_check_time(const dmc_job *job, const dmc_beam *beam);

/* A basis or a mesh that misses model.tolerance, as far as the beam knows its rest. */
void dmc_range_check_accuracy(const dmc_job *job, const dmc_beam *beam);

/* Buckling, large slopes and a stalled bit. */
void dmc_range_check_motions(const dmc_job *job, const dmc_motions *motions);

#endif
