/* Uses every function and option of release 1.0.0, through the copy of its header beside this file.
 * Each rank works alone, in the folder rankN, and writes what it sees to seen.txt there, as lines
 * of "name: value". Usage: caller CASE */
#include "drillmc.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct caller {
    MPI_Comm comm;
    dmc_case *well;
    dmc_options *options;
    dmc_error *error;
    const char *step;
    volatile sig_atomic_t stop;
    bool stop_midway;
} caller;

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "caller: %s\n", what);
    exit(EXIT_FAILURE);
}

/* Memory that ends where a forbidden page begins: touching one byte more kills the program. */
static void *before_a_guard(size_t size)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(size <= page && pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0,
            "cannot map a guarded page");
    return pages + page - size;
}

static void on_progress(void *context, const char *stage, double done, double saved, double total)
{
    caller *self = context;
    printf("%s progress: %g %g %g %s\n", self->step, done, saved, total, stage);
    if (self->stop_midway && done > 0 && total > 1)
        self->stop = 1;
}

static void on_warning(void *context, const char *text)
{
    const caller *self = context;
    printf("%s warning: %s\n", self->step, text);
}

/* The padding is left dirty, as on a caller's stack, so no later member can hide in it. */
static dmc_options *reset_options(caller *self, const char *output)
{
    dmc_options *options = memset(self->options, 0xFF, sizeof *options);
    options->comm = &self->comm;
    options->output = output;
    options->force = options->resume = options->partial = options->model = false;
    options->time_limit = options->up_to = 0;
    options->command_line = "a caller of " DMC_VERSION;
    options->stop = &self->stop;
    options->progress = on_progress;
    options->warn = on_warning;
    options->context = self;
    self->stop = 0;
    return options;
}

static const char *or_null(const char *text)
{
    return text ? text : "NULL";
}

static void show_status(const caller *self, const char *step, dmc_status status)
{
    printf("%s status: %d\n", step, (int)status);
    if (status != DMC_OK)
        printf("%s error: %d %s\n", step, (int)self->error->status, self->error->message);
}

static void study(caller *self, const char *step, const char *command)
{
    dmc_report *report = NULL;
    self->step = step;
    show_status(self, step, dmc_study(self->well, command, self->options, &report, self->error));
    require(report != NULL, "rank 0 of the communicator got no report");
    printf("%s rop: %.17g %s\n", step, dmc_report_number(report, "summary", "rop", "mean"),
           or_null(dmc_report_text(report, "summary", "rop", "units")));
    dmc_report_free(report);
}

static void list_modes(caller *self)
{
    dmc_engine *engine;
    require(dmc_engine_build(&self->comm, self->well, &engine, self->error) == DMC_OK,
            self->error->message);
    for (int mode = -1; mode <= dmc_engine_mode_count(engine); mode++)
        printf("mode: %.17g %s\n", dmc_engine_mode_frequency(engine, mode),
               or_null(dmc_engine_mode_family(engine, mode)));
    dmc_engine_free(engine);
}

static void interrupt_and_resume(caller *self)
{
    reset_options(self, "run.h5")->time_limit = 1e-9;
    study(self, "time_limit", "run");

    reset_options(self, "run.h5")->resume = true;
    self->stop_midway = true;
    study(self, "stop", "run");
    self->stop_midway = false;

    reset_options(self, "run.h5")->partial = true;
    study(self, "partial", "run");

    reset_options(self, "run.h5")->resume = true;
    study(self, "resume", "run");

    reset_options(self, "run.h5");
    study(self, "again", "run");

    reset_options(self, "run.h5")->force = true;
    study(self, "force", "run");
}

static void other_commands(caller *self)
{
    reset_options(self, "budget.h5")->model = true;
    study(self, "budget", "converge");

    reset_options(self, "up_to.h5")->up_to = 40;
    study(self, "up_to", "modes");

    reset_options(self, "rod.h5")->up_to = DMC_ROD_CUTOFF;
    study(self, "rod", "modes");

    const char *const commands[] = {"solve", "static", "check", "converge", "sensitivity", "map"};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        char output[32];
        snprintf(output, sizeof output, "%s.h5", commands[i]);
        reset_options(self, output);
        study(self, commands[i], commands[i]);
    }
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    require(argc == 2, "usage: caller CASE");
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    char folder[32];
    snprintf(folder, sizeof folder, "rank%d", rank);
    require(mkdir(folder, 0777) == 0 && chdir(folder) == 0 && freopen("seen.txt", "w", stdout),
            "cannot make the rank's folder");

    caller self = {.comm = MPI_COMM_SELF,
                   .options = before_a_guard(sizeof(dmc_options)),
                   .error = before_a_guard(sizeof(dmc_error))};
    show_status(&self, "missing",
                dmc_case_load(&self.comm, "missing.ini", NULL, &self.well, self.error));
    require(self.well == NULL, "a case that failed to load is not NULL");

    const char *const overrides[] = {rank == 0 ? "study.seed=11" : "study.seed=12",
                                     "time.duration=0.02 s", "map.points=2 2", NULL};
    require(dmc_case_load(&self.comm, argv[1], overrides, &self.well, self.error) == DMC_OK,
            self.error->message);
    list_modes(&self);
    interrupt_and_resume(&self);
    other_commands(&self);
    /* Without options the communicator is the world, on which both ranks must have one case. */
    dmc_case_free(self.well);
    require(dmc_case_load(NULL, argv[1], NULL, &self.well, self.error) == DMC_OK,
            self.error->message);
    show_status(&self, "defaults", dmc_study(self.well, "check", NULL, NULL, self.error));

    dmc_case_free(self.well);
    dmc_case_free(NULL);
    dmc_engine_free(NULL);
    dmc_report_free(NULL);
    MPI_Finalize();
    return 0;
}
