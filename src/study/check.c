/* The `check` command: what a case resolves to, and what a study of it would cost. */
#include "study/commands.h"

#include "base/collective.h"
#include "base/text.h"
#include "case/case.h"
#include "sample/sampler.h"
#include "study/footprint.h"
#include "study/modes.h"
#include "study/range.h"
#include "study/setup.h"

#include <string.h>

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

static void report_model(struct dmc_report *report, const dmc_engine *engine)
{
    const dmc_model *model = &engine->model;
    const dmc_stepping *stepping = &engine->stepping;
    dmc_table *table = dmc_report_quantities(report, "model", "The model and its steps");
    dmc_table_quantity(table, "elements", model->size.nodes - 1, "");
    dmc_table_quantity(table, "modes", model->modes, "");
    dmc_table_quantity(table, "quadrature_points", model->size.points, "");
    dmc_table_quantity(table, "step", stepping->step, "s");
    dmc_table_quantity(table, "smooth_step", stepping->step * stepping->smooth_stride, "s");
    dmc_table_quantity(table, "stability_limit", stepping->stability_limit, "s");
    dmc_table_quantity(table, "steps", (double)stepping->steps, "");
    dmc_table_quantity(table, "outputs", (double)dmc_output_count(&engine->nominal), "");
    dmc_report_note(report, "The stability limit of the explicit scheme is set by %s.",
                    stepping->stiffest);
}

static void add_cost(dmc_table *table, const char *command, const dmc_input *input, int64_t items,
                     bool channels, double seconds_each)
{
    const dmc_footprint bytes = dmc_footprint_estimate(input, items, channels);
    const double amounts[] = {(double)items * seconds_each / 3600, 1e-6 * bytes.file,
                              1e-6 * (bytes.file + bytes.saved), 1e-6 * bytes.root_memory,
                              1e-6 * bytes.rank_memory};
    dmc_table_text(table, "%s", command);
    dmc_table_integer(table, items);
    for (int i = 0; i < DMC_COUNT(amounts); i++)
        dmc_table_estimate(table, amounts[i], amounts[i]);
}

static dmc_status report_costs(const dmc_job *job, const dmc_engine *engine, dmc_error *error)
{
    double seconds;
    DMC_TRY(dmc_engine_cost(engine, &seconds, error));
    const dmc_case *source = job->source;
    const int64_t realizations = source->input.study.realizations;
    const int64_t each = realizations > 0 && source->parameter_count > 0 ? realizations : 1;
    dmc_table *table = dmc_report_table(job->report, "cost", "Estimated cost");
    dmc_table_column(table, "command", "");
    dmc_table_column(table, "realizations", "");
    dmc_table_column(table, "core_hours", "");
    dmc_table_column(table, "file_size", "MB");
    dmc_table_column(table, "peak_disk", "MB");
    dmc_table_column(table, "memory_rank_0", "MB");
    dmc_table_column(table, "memory_per_rank", "MB");
    if (realizations > 0)
        add_cost(table, "run", &source->input, realizations, true, seconds);
    add_cost(table, "map", &source->input, each * source->map.points[0] * source->map.points[1],
             false, seconds);
    dmc_report_note(job->report,
                    "A realization takes about %.2g core-seconds here, by a short trial of the %s "
                    "kernel, which steps %d at a time.",
                    seconds, engine->kernel_name, engine->lanes);
    return DMC_OK;
}

static dmc_status describe(const dmc_job *job, const dmc_engine *engine, dmc_error *error)
{
    if (!job->report)
        return DMC_OK;
    dmc_range_check_load(job, &engine->nominal);
    report_case(job->report, job->source->text);
    dmc_modes_report_families(job->report, engine);
    report_model(job->report, engine);
    return report_costs(job, engine, error);
}

dmc_status dmc_study_check(const dmc_job *job, dmc_error *error)
{
    dmc_input stiffest;
    dmc_sampler_stiffest(job->source, &stiffest);
    dmc_engine *engine = NULL;
    dmc_status status = dmc_setup_engine(job, &job->source->input, &stiffest, NULL, &engine, error);
    if (status == DMC_OK)
        status = dmc_agree(job->comm, describe(job, engine, error), error);
    dmc_engine_free(engine);
    return status;
}
