/* A road map: a window at each of a row of depths, and what to run in each formation. Local, for
 * rank 0. */
#ifndef DMC_ANALYSIS_ROAD_H
#define DMC_ANALYSIS_ROAD_H

#include "analysis/window.h"

/* Writes /road, its tables and the answer, from windows that have been judged. */
dmc_status dmc_road_write(const dmc_job *job, const dmc_window *windows, dmc_store *store,
                          dmc_error *error);

#endif
