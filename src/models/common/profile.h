/* The well and its steady loads from the surface to the bit, in the results file and the report. */
#ifndef DMC_MODELS_COMMON_PROFILE_H
#define DMC_MODELS_COMMON_PROFILE_H

#include "engine/model.h"
#include "models/common/loads.h"

/* Writes /path, if the case has a survey. */
dmc_status dmc_path_write(const dmc_input *input, dmc_store *store, dmc_error *error);

/* The extremes along the string, and where they are. */
typedef struct dmc_extremes {
    struct dmc_extreme {
        double value, depth;
    } side_force, stress, buckling_margin, helical_margin;
} dmc_extremes;

/* Writes the axis `depth` in the current group. */
dmc_status dmc_profile_write_axis(const dmc_loads *loads, dmc_store *store, dmc_error *error);

/* Writes tension, torque, side force, stress and margins on that `axis`, unless `store` is NULL. */
dmc_status dmc_profile_write(const dmc_loads *loads, const char *axis, dmc_store *store,
                             dmc_extremes *extremes, dmc_error *error);

/* A table of operations, and a row of it. The row warns of buckling and of too much stress. */
dmc_table *dmc_profile_table(struct dmc_report *report, const char *name, const char *title);
void dmc_profile_row(const dmc_job *job, dmc_table *table, const char *operation, const char *when,
                     const dmc_loads *loads, const dmc_extremes *extremes);

#endif
