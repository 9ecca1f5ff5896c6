/* Open MPI never frees some of what it allocates while it starts and stops. Its plug-ins are
 * unloaded by then, so no suppression can name them; these wrappers keep LeakSanitizer from
 * looking. */
#include <mpi.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

int MPI_Init(int *argc, char ***argv)
{
    __lsan_disable();
    const int code = PMPI_Init(argc, argv);
    __lsan_enable();
    return code;
}

int MPI_Finalize(void)
{
    __lsan_disable();
    const int code = PMPI_Finalize();
    __lsan_enable();
    return code;
}

/* Its helper thread's allocations can then be named in leaks.txt. */
int dlclose(void *handle)
{
    (void)handle;
    return 0;
}
#endif
