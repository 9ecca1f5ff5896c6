/* Uses the functions and commands that release 1.1 added, through the copy of its header beside
 * this file. It prints what it sees as lines of "name: value". Usage: caller CASE */
#include "drillmc.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROWS = 3 };

static dmc_error error;

static void require(dmc_status status)
{
    if (status == DMC_OK)
        return;
    fprintf(stderr, "caller: %s\n", error.message);
    exit(EXIT_FAILURE);
}

static void on_warning(void *context, const char *text)
{
    printf("%s: %s\n", (const char *)context, text);
}

static void show(const char *name, const char *units, const double *values, int64_t count,
                 int64_t stride)
{
    printf("%s:", name);
    for (int64_t i = 0; i < count; i++)
        printf(" %.17g", values[i * stride]);
    printf("\n%s units: %s\n", name, units);
}

/* The first row is the case's own, and the last is impossible. */
static void evaluate(const dmc_case *well)
{
    const char *const keys[] = {"wall.friction", "part.collars.length", NULL}, *name, *units;
    const double values[ROWS][2] = {{0.25, 97}, {0.3, 90}, {0.25, -1}};
    dmc_evaluator *evaluator;
    require(dmc_evaluator_create(well, keys, NULL, &evaluator, &error));
    int scalars = 0, channels = 0, statuses[ROWS];
    while (dmc_evaluator_scalar(evaluator, scalars, &units))
        scalars++;
    while (dmc_evaluator_channel(evaluator, channels, &units))
        channels++;
    double interval;
    const int64_t times = dmc_evaluator_times(evaluator, &interval);
    require(scalars > 0 ? DMC_OK : DMC_FAILED);
    double *results = calloc((size_t)(ROWS * (scalars + channels * times)), sizeof *results);
    require(results ? DMC_OK : DMC_FAILED);
    double *histories = results + ROWS * scalars;
    const dmc_options options = {.warn = on_warning, .context = "evaluate warning"};
    require(dmc_evaluate(evaluator, ROWS, values[0], results, histories, statuses, 2, &options,
                         &error));

    printf("interval: %.17g\n", interval);
    for (int row = 0; row < ROWS; row++)
        printf("row: %d %s\n", statuses[row], dmc_evaluator_status(statuses[row]));
    for (int i = 0; (name = dmc_evaluator_scalar(evaluator, i, &units)); i++)
        show(name, units, results + i, ROWS, scalars);
    for (int i = 0; (name = dmc_evaluator_channel(evaluator, i, &units)); i++)
        show(name, units, histories + i * times, times, 1);
    free(results);
    dmc_evaluator_free(evaluator);
    dmc_evaluator_free(NULL);
}

static void study(const char *path, const char *command, const char *const *overrides,
                  const char *const cell[3])
{
    char output[32];
    snprintf(output, sizeof output, "%s.h5", command);
    dmc_case *well;
    dmc_report *report;
    require(dmc_case_load(NULL, path, overrides, &well, &error));
    require(dmc_study(well, command, &(dmc_options){.output = output}, &report, &error));
    printf("%s: %.17g\n", command, dmc_report_number(report, cell[0], cell[1], cell[2]));
    dmc_report_free(report);
    dmc_case_free(well);
}

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

int main(int argc, char **argv)
{
    const char *path = argc == 2 ? argv[1] : "case.ini", *const few = "study.realizations=16";
    dmc_case *well;
    require(dmc_case_load(NULL, path, NULL, &well, &error));
    evaluate(well);
    dmc_case_free(well);
    study(path, "drag", LIST(few), LIST("loads", "pull", "hook_load"));
    study(path, "calibrate", LIST(few), LIST("posterior", "wall.friction", "median"));
    study(path, "risk", LIST("risk.event=mean_drive_torque > 9 kN.m", "risk.particles=64"),
          LIST("risk", "mean_drive_torque > 9 kN.m", "probability"));
    study(path, "modes-loaded", LIST("model.beam_length=20 m", "random.part.collars.length=none"),
          LIST("modes", "0", "frequency"));
    return 0;
}
