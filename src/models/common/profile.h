/* The well and its steady loads from the surface to the bit, in the results file and the report. */
#ifndef DMC_MODELS_COMMON_PROFILE_H
#define DMC_MODELS_COMMON_PROFILE_H

#include "engine/model.h"
#include "models/common/loads.h"

/* Writes /path, if the case has a survey. */
dmc_status dmc_path_write(const dmc_input *input, dmc_store *store, dmc_error *error);

/* What follows from steady loads at each end of a stretch; NaN where a locked string has none. */
enum {
    DMC_TENSION,
    DMC_TORQUE,
    DMC_TRUE_TENSION,
    DMC_SIDE_FORCE,
    DMC_STRESS,
    DMC_BENDING,
    DMC_SNAKING_MARGIN,
    DMC_COILING_MARGIN,
    DMC_PROFILE_RESULTS
};

typedef struct dmc_profile {
    const dmc_loads *loads;
    double *depth, *along[DMC_PROFILE_RESULTS]; /* [count + 1] */
    double worst[DMC_PROFILE_RESULTS];
} dmc_profile;

dmc_status dmc_profile_of(const dmc_loads *loads, dmc_arena *arena, dmc_profile *profile,
                          dmc_error *error);

/* Writes the axis `depth` in the current group; and the results on such an `axis`. */
void dmc_profile_write_axis(const dmc_profile *profile, dmc_store *store);
void dmc_profile_write(const dmc_profile *profile, const char *axis, dmc_store *store);

/* The table `parts`, of what each can bear; and /parts, unless `store` is NULL. */
void dmc_parts_describe(const dmc_input *input, struct dmc_report *report, dmc_store *store,
                        dmc_arena *arena);

/* A table of operations, and a row of it. */
dmc_table *dmc_profile_table(struct dmc_report *report, const char *title);
void dmc_profile_row(dmc_table *table, int operation, const dmc_profile *profile);

#endif
