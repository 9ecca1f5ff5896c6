/* What a Monte Carlo command keeps on disk: its saved work and its results file. This is where
 * --resume, --force and --partial get their meaning; jobs/saved-work.md has the rules.
 *
 *     dmc_archive *archive = NULL;
 *     dmc_status status = dmc_archive_open(job, "map", &archive, error);
 *     if (status == DMC_OK && !dmc_archive_finished(archive))
 *         status = ...engines, campaigns, then datasets into dmc_archive_store(archive)...;
 *     return dmc_archive_close(archive, status, error);
 */
#ifndef DMC_CAMPAIGN_ARCHIVE_H
#define DMC_CAMPAIGN_ARCHIVE_H

#include "engine/engine.h"
#include "engine/job.h"
#include "store/store.h"

typedef struct dmc_archive dmc_archive;

/* The kind of a study that grows with its input, and so is never finished. Its campaigns guard it
 * against a kill, but its results file keeps none of their items. */
#define DMC_GROWING_KIND "track"

/* Collective. Call it before the others. If the job resumes a study that began under other
 * defaults, `*amended` gets its case with those, for the caller to use and to free; otherwise NULL.
 */
dmc_status dmc_archive_case(const dmc_job *job, dmc_case **amended, dmc_error *error);

/* Collective. Locks job->output and refuses, with DMC_BAD_INPUT, whatever would lose or mix work.
 * `kind` names what the items are (study, budget, sensitivity, map): commands of one kind can
 * resume each other. The job must outlive the archive. */
dmc_status dmc_archive_open(const dmc_job *job, const char *kind, dmc_archive **archive,
                            dmc_error *error);

/* True on every rank if --resume found this very study finished, so that nothing is left to do. */
bool dmc_archive_finished(const dmc_archive *archive);

/* True on every rank if --resume found a results file of this study. */
bool dmc_archive_extends(const dmc_archive *archive);

/* A name for a campaign that differs with `mark`. The archive owns it. */
const char *dmc_archive_name(dmc_archive *archive, const char *stem, uint32_t mark);

/* Collective. dmc_engine_create, with the kernel of the saved work if it can run here. The archive
 * owns the engine. The first one is described in the root attributes. */
dmc_status dmc_archive_engine(dmc_archive *archive, const dmc_model *model, dmc_setup setup,
                              const dmc_engine **engine, dmc_error *error);

dmc_store *dmc_archive_store(dmc_archive *archive);

/* Collective. If `status`, which is the same on every rank, is DMC_OK: adds the root attributes and
 * what extending the study needs, commits the file and removes the saved work. Then frees the
 * archive, which may be NULL, with its engines and campaigns. Returns the command's status, which
 * is DMC_FAILED, with the file written and the report filled, if any item failed. */
dmc_status dmc_archive_close(dmc_archive *archive, dmc_status status, dmc_error *error);

#endif
