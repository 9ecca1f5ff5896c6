#include "cli/process.h"

#include "base/text.h"
#include "commands/library.h"
#include "parallel/collective.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static volatile sig_atomic_t stop_requested;

static bool under_mpirun(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("HYDI_CONTROL_FD");
}

static bool under_srun(void)
{
    return getenv("SLURM_STEP_NUM_TASKS") && !under_mpirun();
}

bool cli_launched(void)
{
    return under_mpirun() || under_srun() || getenv("PMIX_RANK") || getenv("PMI_RANK");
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

int cli_start_mpi(void)
{
    keep_to_one_thread();
    /* A file-size limit must be a failed write that is reported, not the end of the process. */
    signal(SIGXFSZ, SIG_IGN);
    if (!cli_launched()) {
        /* Alone, Open MPI needs neither a daemon nor a search for networks; nor its scratch folder,
         * which lone processes would share and remove under each other. */
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
        setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
        setenv("OMPI_MCA_pml", "ob1", 0);
        setenv("OMPI_MCA_btl", "self", 0);
    }
    return dmc_rank(dmc_library_comm(NULL));
}

const char *cli_launcher(dmc_arena *arena)
{
    if (!cli_launched())
        return "";
    return under_srun() ? "srun "
                        : dmc_text_format(arena, "mpirun -n %d ", dmc_ranks(MPI_COMM_WORLD));
}

int cli_stray_tasks(void)
{
    const char *tasks = getenv("SLURM_STEP_NUM_TASKS");
    if (!tasks || !under_srun() || dmc_ranks(MPI_COMM_WORLD) > 1)
        return 0;
    const int count = (int)strtol(tasks, NULL, 10);
    return count > 1 ? count : 0;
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
