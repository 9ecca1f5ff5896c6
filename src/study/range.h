/* Warnings that a case lies outside the range of the model, each with its reason. All are local,
 * and act on rank 0 only. */
#ifndef DMC_STUDY_RANGE_H
#define DMC_STUDY_RANGE_H

#include "study/engine.h"
#include "study/job.h"

/* Before any motion: a mesh too coarse for the modes, and a basis too small for the rotation. */
void dmc_range_check_mesh(const dmc_job *job, const dmc_model *model);
void dmc_range_check_basis(const dmc_job *job, const dmc_model *model, double rotation_speed);

/* Before any motion: buckling under the load of steady sliding. */
void dmc_range_check_load(const dmc_job *job, const dmc_input *input);

/* The worst of some motions. Starts as {0}. */
typedef struct dmc_range {
    int64_t motions, buckled, helical, steep;
    double buckling_margin, helical_margin, max_slope;
} dmc_range;

/* Adds one finished motion, given its DMC_SCALARS scalars. */
void dmc_range_add(dmc_range *range, const double *scalars);

/* Buckling and large slopes. `motions` says what they were: "realizations", say, or NULL for the
 * nominal motion alone. */
void dmc_range_check_motions(const dmc_job *job, const dmc_range *range, const char *motions);

#endif
