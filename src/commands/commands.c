#include "commands/commands.h"

#include "parallel/collective.h"
#include "sample/sampler.h"
#include "store/disk.h"

#include <string.h>
#include <sys/stat.h>

dmc_status dmc_study_setup(const dmc_job *job, double chance, dmc_arena *arena, dmc_setup *setup,
                           dmc_error *error)
{
    const dmc_draw stiffest = dmc_draw_begin(job->source, NULL, arena);
    dmc_sampler_stiffest(stiffest, chance);
    *setup = (dmc_setup){.nominal = job->source->input, .stiffest = stiffest.input};
    return dmc_agree(job->comm, dmc_arena_check(arena, "the model", error), error);
}

dmc_status dmc_study_engine(const dmc_job *job, dmc_archive *archive, const dmc_model *model,
                            const dmc_engine **engine, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_setup setup;
    dmc_status status = dmc_study_setup(job, DMC_RARE_DRAW, &arena, &setup, error);
    if (status == DMC_OK)
        status = dmc_archive_engine(archive, model, setup, engine, error);
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_study_spare_inputs(const dmc_job *job, const char *path, dmc_error *error)
{
    struct stat input, output;
    if (stat(path, &output) != 0)
        return DMC_OK;
    for (const dmc_case_file *file = job->source->files; file; file = file->next)
        if (stat(file->path, &input) == 0 && input.st_dev == output.st_dev &&
            input.st_ino == output.st_ino)
            return dmc_fail(error, DMC_BAD_INPUT, "%s is %s; name another results file with -o",
                            path,
                            strcmp(file->path, job->source->name) == 0
                                ? "the case itself"
                                : "a file that the case reads, which is never replaced");
    return DMC_OK;
}

dmc_status dmc_study_name_beside(const dmc_job *job, const char *ending, dmc_arena *arena,
                                 const char **path, dmc_error *error)
{
    const size_t size = strlen(job->output);
    const bool ends = size > 3 && strcmp(job->output + size - 3, ".h5") == 0;
    *path = dmc_text_format(arena, "%.*s%s", (int)(ends ? size - 3 : size), job->output, ending);
    if (dmc_rank(job->comm) > 0)
        return DMC_OK;
    DMC_TRY(dmc_study_spare_inputs(job, *path, error));
    if (!job->force && dmc_disk_exists(*path) && !dmc_disk_exists(job->output) &&
        !dmc_disk_exists(dmc_text_format(arena, "%s.saved", job->output)))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s exists. Replace it with --force, or choose another name with -o",
                        *path);
    return DMC_OK;
}

dmc_status dmc_study_check_size(const dmc_job *job, bool can_stop, dmc_error *error)
{
    const dmc_case *source = job->source;
    if (source->study.realizations < 2)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: study.realizations: an interval needs at least 2; try -n 128",
                        dmc_case_where(source, "study.realizations"));
    if (source->study.target >= 0 && !can_stop)
        dmc_job_warn(job, "%s: study.target does not stop this command, which runs all of -n",
                     dmc_case_where(source, "study.target"));
    return DMC_OK;
}
