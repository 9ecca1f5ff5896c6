/* The commands. Each is collective, as engine/job.h describes. */
#ifndef DMC_COMMANDS_COMMANDS_H
#define DMC_COMMANDS_COMMANDS_H

#include "campaign/archive.h"

typedef dmc_status dmc_command(const dmc_job *job, dmc_error *error);

dmc_command dmc_study_check, dmc_study_modes, dmc_study_static, dmc_study_solve, dmc_study_run,
    dmc_study_converge, dmc_study_sensitivity, dmc_study_map, dmc_study_drag, dmc_study_calibrate,
    dmc_study_risk;
dmc_command dmc_study_compare, dmc_study_track;
dmc_command dmc_study_budget; /* converge --model */

/* What they share. */

/* The setup of the case's own values and of their draws down to that `chance`, in `arena`.
 * Collective. */
dmc_status dmc_study_setup(const dmc_job *job, double chance, dmc_arena *arena, dmc_setup *setup,
                           dmc_error *error);

/* Collective. The engine of that setup, which the archive owns. */
dmc_status dmc_study_engine(const dmc_job *job, dmc_archive *archive, const dmc_model *model,
                            const dmc_engine **engine, dmc_error *error);

/* Local. Refuses to write `path` if the case was read from it, under whatever name. --force is
 * leave to replace results, and not what a slip of the shell put after -o. */
dmc_status dmc_study_spare_inputs(const dmc_job *job, const char *path, dmc_error *error);

/* Local. Names a file beside the results, with `ending` in place of .h5. Rank 0 refuses one that
 * exists and is no earlier attempt's. */
dmc_status dmc_study_name_beside(const dmc_job *job, const char *ending, dmc_arena *arena,
                                 const char **path, dmc_error *error);

/* Local. Refuses too few realizations for an interval, and warns of a study.target unless the
 * command `can_stop` at it. */
dmc_status dmc_study_check_size(const dmc_job *job, bool can_stop, dmc_error *error);

#endif
