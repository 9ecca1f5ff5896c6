/* The `check` command: what a case resolves to, and what a study of it would cost. */
#include "commands/commands.h"

#include "analysis/observer.h"
#include "base/text.h"
#include "campaign/footprint.h"
#include "engine/engine.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"
#include "sample/sampler.h"

#include <math.h>
#include <string.h>
#include <time.h>

/* People get the text, which they can paste into a case; scripts get a row for each key. */
static void report_case(struct dmc_report *report, const char *text)
{
    dmc_report_preamble(report, text);
    dmc_table *table = dmc_report_table(report, "case", "The resolved case");
    dmc_table_for_scripts(table);
    dmc_table_column(table, "key", "");
    dmc_table_column(table, "value", "");
    const char *section = "";
    char *rest = dmc_text_copy(&report->arena, text);
    for (char *line; (line = strsep(&rest, "\n"));) {
        char *value = line;
        if (*line == '[') {
            section = strsep(&value, "]") + 1;
        } else if (*line != '#' && strsep(&value, "=") && value) {
            dmc_table_text(table, "%s.%s", section, dmc_text_trim(line));
            dmc_table_text(table, "%s", dmc_text_trim(value));
        }
    }
}

/* A log may have dozens that are not used, which people get in one sentence. */
static void report_columns(struct dmc_report *report, const dmc_case_column *columns)
{
    if (!columns)
        return;
    dmc_table *table = dmc_report_table(report, "columns", "The columns of the tables");
    dmc_table_column(table, "table", "");
    dmc_table_column(table, "title", "");
    dmc_table_column(table, "read_as", "");
    dmc_table_column(table, "unit", "");
    dmc_text unused = {.arena = &report->arena};
    for (const dmc_case_column *at = columns; at; at = at->next) {
        dmc_table_text(table, "%s", at->key);
        dmc_table_text(table, "%s", at->title);
        dmc_table_text(table, "%s", *at->role ? at->role : "not used");
        dmc_table_text(table, "%s", at->unit);
        if (!*at->role) {
            dmc_table_row_for_scripts(table);
            dmc_text_list(&unused, at->title);
        }
        if (unused.size && (!at->next || strcmp(at->next->key, at->key) != 0)) {
            dmc_report_note(report, "Columns of %s that are not used: %s.", at->key, unused.data);
            unused = (dmc_text){.arena = &report->arena};
        }
    }
}

/* Core-seconds: of the set-up, and of a realization in a full batch. */
typedef struct pace {
    double setup, each;
} pace;

static void add_cost(const dmc_job *job, dmc_table *table, const char *command,
                     const dmc_engine *engine, int64_t items, bool channels, pace seconds)
{
    /* `run` also computes the nominal motion, which takes a batch. */
    const bool is_run = strcmp(command, "map") != 0;
    const double lanes = engine->info.lanes, batches = ceil((double)items / lanes) + is_run;
    const dmc_footprint bytes = dmc_footprint_estimate(job, engine, items, channels, is_run);
    const double amounts[] = {(seconds.setup + batches * lanes * seconds.each) / 3600,
                              1e-6 * bytes.file,
                              1e-6 * (fmax(bytes.file, bytes.scratch) + bytes.saved),
                              1e-6 * bytes.root_memory, 1e-6 * bytes.rank_memory};
    dmc_table_text(table, "%s", command);
    dmc_table_integer(table, items);
    for (int i = 0; i < DMC_COUNT(amounts); i++)
        dmc_table_estimate(table, amounts[i], amounts[i]);
}

/* The study's first draws, since each may have to find its own start; for an impossible one, the
 * case's own values. */
static bool first_draws(void *context, int64_t item, dmc_draw draw)
{
    if (item >= draw.source->study.realizations || !dmc_sampler_apply(context, item, draw))
        dmc_draw_begin(draw.source, draw.input, draw.arena);
    return true;
}

/* The sweeps come before a run. How many there are is known only afterwards. `steady` is the engine
 * of a record of steady points, or NULL. */
static dmc_status add_calibration(const dmc_job *job, dmc_table *table, const dmc_engine *engine,
                                  const dmc_engine *steady, pace seconds, dmc_error *error)
{
    const dmc_case *source = job->source;
    const int sweeps = 30, particles = source->measured->particles;
    double each = seconds.each * source->measured->passage_count;
    if (steady) {
        dmc_features features;
        dmc_observer observer;
        DMC_TRY(dmc_features_choose(source, &job->report->arena, &features, error));
        DMC_TRY(dmc_features_sort(source, &job->report->arena, &features, error));
        dmc_observer_create(&observer, source, steady, &features);
        DMC_TRY(dmc_engine_cost(&observer.engine, source, first_draws, &each, error));
    }
    seconds.setup += (sweeps + 1) * particles * each;
    add_cost(job, table, "calibrate", engine, source->study.realizations, source->envelopes,
             seconds);
    dmc_note_passages(source->measured, job->report);
    dmc_report_note(
        job->report,
        "`calibrate` is reckoned at %d sweeps of %d particles, of %.2g core-seconds each; "
        "it may take a third of that, or three times as many, and more if no draw explains the "
        "record.",
        sweeps, particles, particles * each);
    return DMC_OK;
}

static dmc_status report_costs(const dmc_job *job, const dmc_engine *engine,
                               const dmc_engine *steady, double setup, dmc_error *error)
{
    pace seconds = {.setup = setup};
    DMC_TRY(dmc_engine_cost(engine, job->source, first_draws, &seconds.each, error));
    const dmc_case *source = job->source;
    const int64_t realizations = source->study.realizations;
    const int64_t each = (realizations > 0 && dmc_case_varies(source) ? realizations : 1) *
                         (source->map.depth_count > 0 ? source->map.depth_count : 1);
    dmc_table *table = dmc_report_table(job->report, "cost", "Estimated cost");
    dmc_table_column(table, "command", "");
    dmc_table_column(table, "realizations", "");
    dmc_table_column(table, "core_hours", "");
    dmc_table_column(table, "file_size", "MB");
    dmc_table_column(table, "peak_disk", "MB");
    dmc_table_column(table, "memory_rank_0", "MB");
    dmc_table_column(table, "memory_per_rank", "MB");
    if (realizations > 0)
        add_cost(job, table, "run", engine, realizations, source->envelopes, seconds);
    add_cost(job, table, "map", engine, each * source->map.points[0] * source->map.points[1], false,
             seconds);
    if (source->measured)
        DMC_TRY(add_calibration(job, table, engine, steady, seconds, error));
    dmc_report_note(job->report,
                    "A realization takes about %.2g core-seconds here, by a short trial of the %s "
                    "kernel, which steps %d at a time.",
                    seconds.each, engine->info.kernel, engine->info.lanes);
    return DMC_OK;
}

static dmc_status describe(const dmc_job *job, const dmc_engine *engine, const dmc_engine *steady,
                           double setup, dmc_error *error)
{
    if (!job->report)
        return DMC_OK;
    dmc_engine_warn(engine, NULL, job);
    report_case(job->report, job->source->text);
    DMC_TRY((engine->steady ? dmc_verdict_on_steady_state
                            : dmc_verdict_warn_of_steady_state)(job, engine, error));
    DMC_TRY(dmc_engine_describe(engine, DMC_ABOUT_CHECK, NULL, job, NULL, error));
    report_columns(job->report, job->source->columns);
    return report_costs(job, engine, steady, setup, error);
}

dmc_status dmc_study_check(const dmc_job *job, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_setup setup;
    dmc_engine *engine = NULL, *steady = NULL;
    const clock_t started = clock();
    dmc_status status = dmc_study_setup(job, DMC_RARE_DRAW, &arena, &setup, error);
    if (status == DMC_OK)
        status = dmc_engine_create(job, dmc_model_of(setup.nominal), setup, &engine, error);
    const dmc_measured *record = job->source->measured;
    if (status == DMC_OK && record && record->passage_count == 0) {
        const dmc_draw point = dmc_draw_begin(job->source, NULL, &arena);
        status = dmc_agree(job->comm, dmc_draw_operate(point, record->features->operation, error),
                           error);
        if (status == DMC_OK)
            status = dmc_engine_create(job, dmc_model_of_drag(),
                                       (dmc_setup){.nominal = point.input}, &steady, error);
    }
    if (status == DMC_OK)
        status = dmc_agree(
            job->comm,
            describe(job, engine, steady, (double)(clock() - started) / CLOCKS_PER_SEC, error),
            error);
    dmc_engine_free(steady);
    dmc_engine_free(engine);
    dmc_arena_free(&arena);
    return status;
}
