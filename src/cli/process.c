#include "cli/process.h"

#include "base/text.h"
#include "commands/library.h"
#include "parallel/collective.h"
#include "store/store.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static volatile sig_atomic_t stop_requested;

static long number_in(const char *variable)
{
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

static bool under_mpirun(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("HYDI_CONTROL_FD") || getenv("MPI_LOCALNRANKS");
}

/* A command that is typed in a shell under srun inherits the variables of that shell's task. */
static bool in_shell_of_srun(void)
{
    const long tasks = number_in("SLURM_STEP_NUM_TASKS");
    return number_in("SLURM_TASK_PID") != getpid() && number_in("PMI_SIZE") <= tasks &&
           (getenv("SLURM_PTY_PORT") || tasks == 1);
}

static bool under_srun(void)
{
    return getenv("SLURM_STEP_NUM_TASKS") && !under_mpirun() && !in_shell_of_srun();
}

/* How many tasks the launcher says that it has started; 0 if there is none, or it does not say. */
static long launched_tasks(void)
{
    if (under_srun())
        return number_in("SLURM_STEP_NUM_TASKS");
    return !under_mpirun()
               ? 0
               : number_in(getenv("OMPI_COMM_WORLD_SIZE") ? "OMPI_COMM_WORLD_SIZE" : "PMI_SIZE");
}

static bool has_process_manager(void)
{
    return getenv("PMIX_RANK") || getenv("PMI_RANK");
}

static bool launched(void)
{
    return under_mpirun() || under_srun() || (has_process_manager() && !in_shell_of_srun());
}

int cli_launched_rank(void)
{
    static const char *const variables[] = {"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK",
                                            "SLURM_PROCID"};
    for (int i = 0; launched() && i < DMC_COUNT(variables); i++)
        if (getenv(variables[i]))
            return (int)number_in(variables[i]);
    return 0;
}

/* Threads would fight the ranks for cores, and make sums depend on their number. A BLAS has read
 * its environment before main starts, so it is told directly, whichever one was linked. */
static void keep_to_one_thread(void)
{
    static const char *const setters[] = {"openblas_set_num_threads", "MKL_Set_Num_Threads",
                                          "flexiblas_set_num_threads", "omp_set_num_threads"};
    for (int i = 0; i < DMC_COUNT(setters); i++) {
        void (*set_threads)(int) = (void (*)(int))dlsym(RTLD_DEFAULT, setters[i]);
        if (set_threads)
            set_threads(1);
    }
}

/* MPI would take the variables of SLURM for a launcher, and abort when that does not answer. Alone,
 * Open MPI needs neither a daemon nor a search for networks; nor its scratch folder, which lone
 * processes would share and remove under each other. */
static void prepare_to_run_alone(void)
{
    const bool inherited = in_shell_of_srun();
    for (char **entry = environ; *entry;) {
        char name[128];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(*entry, "="), *entry);
        const bool of_launcher =
            dmc_text_starts(name, "SLURM_") ||
            (inherited && dmc_text_starts(name, "PMI") && !dmc_text_starts(name, "PMIX_MCA_"));
        entry = of_launcher && getenv(name) && unsetenv(name) == 0 ? environ : entry + 1;
    }
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
}

static dmc_status refuse_strays(dmc_error *error)
{
    char library[MPI_MAX_LIBRARY_VERSION_STRING];
    MPI_Get_library_version(library, &(int){0});
    return dmc_fail(error, DMC_BAD_INPUT,
                    "%s started %ld tasks, but MPI has not joined them, so each would compute "
                    "everything alone. This drillmc was built with %.*s. %s",
                    under_srun() ? "srun" : "mpirun", launched_tasks(),
                    (int)strcspn(library, ",\n"), library,
                    under_srun() ? "Give srun --mpi=pmix for Open MPI, or --mpi=pmi2 for MPICH"
                                 : "Use the mpirun of that MPI");
}

dmc_status cli_start_mpi(dmc_error *error)
{
    keep_to_one_thread();
    /* A file-size limit must be a failed write that is reported, not the end of the process. */
    signal(SIGXFSZ, SIG_IGN);
    dmc_store_skip_exit_cleanup();
#ifdef OPEN_MPI /* it would abort */
    if (under_srun() && launched_tasks() > 1 && !has_process_manager())
        return refuse_strays(error);
#endif
    if (!launched() || (under_srun() && launched_tasks() == 1 && !has_process_manager()))
        prepare_to_run_alone();
    const int ranks = dmc_ranks(dmc_library_comm(NULL));
    return ranks == 1 && launched_tasks() > 1 ? refuse_strays(error) : DMC_OK;
}

const char *cli_launcher(dmc_arena *arena)
{
    if (!launched())
        return "";
    return under_srun() ? "srun "
                        : dmc_text_format(arena, "mpirun -n %d ", dmc_ranks(MPI_COMM_WORLD));
}

static void request_stop(int number)
{
    (void)number;
    stop_requested = 1;
}

const volatile sig_atomic_t *cli_catch_signals(void)
{
    struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
    action.sa_flags |= (int)SA_RESETHAND;
    sigaction(SIGINT, &action, NULL);
    return &stop_requested;
}

static int width_of(int descriptor)
{
    struct winsize size;
    if (!isatty(descriptor))
        return 0;
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/* mpirun hands its ranks a pipe, and copies what they write to its own standard error. */
static int width_behind_mpirun(void)
{
    char link[64], device[64] = "";
    snprintf(link, sizeof link, "/proc/%d/fd/%d", (int)getppid(), STDERR_FILENO);
    if (readlink(link, device, sizeof device - 1) < 0 ||
        !(dmc_text_starts(device, "/dev/pts/") || dmc_text_starts(device, "/dev/tty")))
        return 0;
    const int descriptor = open(device, O_WRONLY | O_NOCTTY | O_NONBLOCK);
    if (descriptor < 0)
        return 0;
    const int width = width_of(descriptor);
    close(descriptor);
    return width;
}

int cli_terminal_width(void)
{
    const char *kind = getenv("TERM");
    if (kind && strcmp(kind, "dumb") == 0)
        return 0;
    const int width = width_of(STDERR_FILENO);
    return width == 0 && under_mpirun() ? width_behind_mpirun() : width;
}
