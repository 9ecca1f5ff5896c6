/* What `track` says of a log. All is for rank 0. */
#ifndef DMC_ANALYSIS_TRACK_RESULTS_H
#define DMC_ANALYSIS_TRACK_RESULTS_H

#include "analysis/tracker.h"

/* track_results.c. Writes /states, /stands, /ahead and the keys of /posterior, with their tables.
 * Those are the keys of `priors`, and `points` are tracker->draws of their scores. */
dmc_status dmc_track_write(const dmc_tracker *tracker, const dmc_case *priors, const double *points,
                           dmc_store *store, dmc_error *error);

/* Writes the table of the stands as a CSV file. */
dmc_status dmc_track_write_csv(const dmc_tracker *tracker, const char *path, dmc_error *error);

/* track_findings.c. Scores the forecasts, and adds what matters to the job's answer. */
void dmc_track_judge(const dmc_tracker *tracker, dmc_store *store);

/* What is remarkable about a stand: /stands/flags. */
enum { DMC_OUT_OF_BAND = 1, DMC_FRICTION_UP = 2, DMC_OTHER_ROCK = 4, DMC_STICKS = 8 };
#define DMC_FLAG_NAMES "out_of_band friction_up other_rock stick_slip"
int dmc_stand_flags(const dmc_tracker *tracker, int stand);

#endif
