/* The calls of include/drillmc.h that start things: MPI, a case, a model, a study. */
#include "commands/library.h"

#include "base/encoding.h"
#include "base/text.h"
#include "commands/commands.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"
#include "parallel/start.h"
#include "sample/sampler.h"
#include "store/disk.h"
#include "store/earlier.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

MPI_Comm dmc_library_comm(const void *comm)
{
    dmc_mpi_start();
    return comm ? *(const MPI_Comm *)comm : MPI_COMM_WORLD;
}

/* Of a results file, all that a case can want is its posterior. */
static dmc_status read_file(const char *path, dmc_file *file, dmc_error *error)
{
    static const char signature[] = "\211HDF";
    char start[sizeof signature] = "";
    struct stat about;
    FILE *stream = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    const bool results =
        stream && fread(start, 1, strlen(signature), stream) > 0 && strcmp(start, signature) == 0;
    if (stream)
        fclose(stream);
    if (!results)
        return dmc_file_read(NULL, path, file, error);
    dmc_arena arena = {0};
    dmc_earlier *earlier = dmc_earlier_open(path);
    const char *law = dmc_earlier_text(earlier, "/posterior", "law", &arena);
    dmc_earlier_close(earlier);
    *file = law ? (dmc_file){strdup(law), strlen(law)} : (dmc_file){0};
    dmc_arena_free(&arena);
    return file->bytes
               ? DMC_OK
               : dmc_fail(
                     error, DMC_BAD_INPUT,
                     "%s is a results file, not text, and holds no posterior as a law. Only "
                     "`drillmc calibrate` and "
                     "`drillmc track` write one; repeat a calibration of release 1.1 to get it",
                     path);
}

/* One read, however many ranks: it spares the file system, works for a pipe, and gives all of them
 * the same bytes even if someone is editing the file. */
static dmc_status read_and_share(void *context, const char *path, dmc_file *file, dmc_error *error)
{
    MPI_Comm comm = *(MPI_Comm *)context;
    const bool root = dmc_rank(comm) == 0;
    *file = (dmc_file){0};
    DMC_TRY(dmc_agree(comm, root ? read_file(path, file, error) : DMC_OK, error));
    int size = (int)file->size;
    MPI_Bcast(&size, 1, MPI_INT, 0, comm);
    if (!root)
        *file = (dmc_file){calloc((size_t)size + 1, 1), (size_t)size};
    if (dmc_any(comm, size > 0 && !file->bytes)) {
        free(file->bytes);
        *file = (dmc_file){0};
        return dmc_fail(error, DMC_FAILED, "not enough memory for %s", path);
    }
    MPI_Bcast(file->bytes, size, MPI_BYTE, 0, comm);
    return DMC_OK;
}

static dmc_status load(const char *path, const char *const *overrides, dmc_file_reader *read,
                       void *context, dmc_case **loaded, dmc_error *error)
{
    dmc_case_source source = {.schema = &dmc_models_schema,
                              .path = path,
                              .overrides = overrides,
                              .read = read,
                              .context = context};
    while (overrides && overrides[source.override_count])
        source.override_count++;
    return dmc_case_read(&source, loaded, error);
}

dmc_status dmc_case_load(const void *comm, const char *path, const char *const *overrides,
                         dmc_case **loaded, dmc_error *error)
{
    MPI_Comm ranks = dmc_library_comm(comm);
    const dmc_status status =
        dmc_agree(ranks, load(path, overrides, read_and_share, &ranks, loaded, error), error);
    if (status != DMC_OK) {
        dmc_case_free(*loaded);
        *loaded = NULL;
    }
    return status;
}

static dmc_status read_given(void *context, const char *path, dmc_file *file, dmc_error *error)
{
    const char *const *files = context;
    while (files && files[0] && strcmp(files[0], path) != 0)
        files += 2;
    if (!files || !files[0])
        return read_file(path, file, error);
    *file = (dmc_file){strdup(files[1]), strlen(files[1])};
    return file->bytes ? DMC_OK : dmc_fail(error, DMC_FAILED, "not enough memory for %s", path);
}

dmc_status dmc_case_load_local(const char *path, const char *const *overrides,
                               const char *const *files, dmc_case **loaded, dmc_error *error)
{
    return load(path, overrides, read_given, (void *)files, loaded, error);
}

const char *dmc_case_text(const dmc_case *loaded, int index, const char **path)
{
    const dmc_case_file *file = index < 0 ? NULL : loaded->files;
    while (file && (!file->text || index-- > 0)) /* a large one is read again where it lies */
        file = file->next;
    if (file && path)
        *path = file->path;
    return file ? file->text : NULL;
}

dmc_status dmc_engine_build(const void *comm, const dmc_case *source, dmc_engine **engine,
                            dmc_error *error)
{
    const dmc_job job = {.comm = dmc_library_comm(comm), .source = source};
    const dmc_setup setup = {.nominal = source->input, .at_rest = true};
    return dmc_spell_error(
        dmc_engine_create(&job, dmc_model_of(source->input), setup, engine, error), error);
}

const char *dmc_default_output(dmc_arena *arena, const char *case_path)
{
    const char *slash = strrchr(case_path, '/');
    const char *name = slash ? slash + 1 : case_path;
    const char *dot = strrchr(name, '.');
    /* A case that is itself called .h5 keeps its ending, lest its results replace it. */
    const bool has_ending = dot && dot > name && strcmp(dot, ".h5") != 0;
    return dmc_text_format(arena, "%.*s.h5",
                           (int)(has_ending ? (size_t)(dot - name) : strlen(name)), name);
}

static dmc_command *find_study(const dmc_case *source, const char *command,
                               const dmc_options *options)
{
    static const struct {
        const char *name;
        dmc_command *carry_out;
    } studies[] = {
        {"run", dmc_study_run},
        {"solve", dmc_study_solve},
        {"modes", dmc_study_modes},
        {"static", dmc_study_static},
        {"check", dmc_study_check},
        {"converge", dmc_study_converge},
        {"sensitivity", dmc_study_sensitivity},
        {"compare", dmc_study_compare},
        {"map", dmc_study_map},
        {"drag", dmc_study_drag},
        {"calibrate", dmc_study_calibrate},
        {"risk", dmc_study_risk},
        {"track", dmc_study_track},
    };
    if (options->model && strcmp(command, "converge") == 0)
        return dmc_study_budget;
    if (source->study.of_drag && strcmp(command, "run") == 0)
        return dmc_study_drag;
    for (int i = 0; i < DMC_COUNT(studies); i++)
        if (strcmp(command, studies[i].name) == 0)
            return studies[i].carry_out;
    return NULL;
}

static dmc_status check_job(const dmc_job *job, dmc_error *error)
{
    if (!job->report)
        return dmc_fail(error, DMC_FAILED, "not enough memory for a report");
    if (!(job->time_limit >= 0) || !(job->up_to >= 0 || job->up_to == DMC_ROD_CUTOFF))
        return dmc_fail(error, DMC_BAD_INPUT, "time_limit and up_to must not be negative");
    if (job->loaded && job->up_to != 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "--up-to finds the modes without load; leave out either it or --loaded");
    DMC_TRY(dmc_study_spare_inputs(job, job->output, error));
    char lock[DMC_PATH_SIZE];
    return dmc_disk_path(lock, "%s.lock", job->output) ? dmc_study_spare_inputs(job, lock, error)
                                                       : DMC_OK;
}

static dmc_status carry_out(const dmc_job *job, dmc_command *study, dmc_error *error)
{
    const bool root = dmc_rank(job->comm) == 0;
    if (!study)
        return dmc_fail(error, DMC_BAD_INPUT, "there is no command %s", job->command);
    DMC_TRY(dmc_agree(job->comm, root ? check_job(job, error) : DMC_OK, error));
    for (int i = 0; i < job->source->warning_count; i++)
        dmc_job_warn(job, "%s", job->source->warnings[i]);
    if (job->source->study.of_drag &&
        !dmc_text_is_among(job->command, "run drag compare sensitivity risk check"))
        dmc_job_warn(job, "%s: study.of is not used by `%s`",
                     dmc_case_where(job->source, "study.of"), job->command);
    if (job->source->other && strcmp(job->command, "compare") != 0)
        dmc_job_warn(job, "%s: study.with is not used by `%s`",
                     dmc_case_where(job->source, "study.with"), job->command);
    dmc_verdict_begin(job);
    dmc_case *amended;
    dmc_job resumed = *job;
    dmc_status status = dmc_archive_case(job, &amended, error);
    dmc_arena arena = {0};
    if (status == DMC_OK)
        status = dmc_agree(
            job->comm,
            dmc_sampler_centre(amended ? amended : job->source, &arena, &resumed.source, error),
            error);
    if (job->source->study.posterior.table)
        dmc_report_note(
            job->report,
            "The case's own values are the posterior's medians, for the keys that it has.");
    if (status == DMC_OK)
        status = study(&resumed, error);
    dmc_arena_free(&arena);
    dmc_case_free(amended);
    DMC_TRY(status);
    return dmc_agree(
        job->comm, job->report ? dmc_arena_check(&job->report->arena, "the report", error) : DMC_OK,
        error);
}

dmc_status dmc_study(const dmc_case *source, const char *command, const dmc_options *options,
                     dmc_report **report, dmc_error *error)
{
    static const dmc_options defaults;
    if (!options)
        options = &defaults;
    const bool loaded = strcmp(command, "modes-loaded") == 0;
    command = loaded ? "modes" : command;
    dmc_arena arena = {0};
    dmc_job job = {
        .source = source,
        .command = command,
        .command_line = options->command_line ? options->command_line : "",
        .output = options->output ? options->output : dmc_default_output(&arena, source->name),
        .force = options->force,
        .resume = options->resume,
        .partial = options->partial,
        .time_limit = options->time_limit,
        .up_to = options->up_to,
        .loaded = loaded,
        .stop = options->stop,
        .progress = options->progress,
        .warn = options->warn,
        .context = options->context,
    };
    /* A communicator of its own keeps the study's messages apart from the caller's. */
    MPI_Comm_dup(dmc_library_comm(options->comm), &job.comm);
    job.report = dmc_rank(job.comm) == 0 ? calloc(1, sizeof *job.report) : NULL;
    const dmc_status status = carry_out(&job, find_study(source, command, options), error);
    MPI_Comm_free(&job.comm);
    dmc_arena_free(&arena);
    if (job.report) {
        dmc_verdict_tabulate(job.report);
        dmc_report_spell(job.report, source->in_oilfield);
    }
    if (report)
        *report = job.report;
    else
        dmc_report_free(job.report);
    return dmc_spell_error(status, error);
}
