/* The warnings that a table of values would draw if a command had read it as a design. */
#ifndef DMC_COMMANDS_REVIEW_H
#define DMC_COMMANDS_REVIEW_H

#include "case/keys.h"
#include "engine/job.h"

/* Local. `values` is [rows][key_count], in SI. Those outside their key's range are passed over. */
void dmc_review_table(const dmc_job *job, int key_count, const dmc_key *const *keys, int64_t rows,
                      const double *values);

#endif
