/* Counts what one rank does, for a command that has this library in LD_PRELOAD. The counts go to
 * the file COUNTS-RANK when MPI ends.
 *
 * A collective call counts as the messages of its usual algorithm: one to each rank that gets data
 * in an all-to-all, and a tree for the others. Processor time outside MPI is noted from one
 * collective call to the next, so that the ranks can be compared stretch by stretch. */
#include <dlfcn.h>
#include <mpi.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
#define REAL(function) ((__typeof__(&(function)))dlsym(RTLD_NEXT, #function))

enum { OWN_JOURNAL, OTHER_JOURNAL, SCRATCH, RESULTS, KINDS, MOST_STRETCHES = 1 << 16 };
static const char *const kinds[KINDS] = {"own_journal", "other_journal", "scratch", "results"};

typedef struct count {
    double calls, bytes;
} count;

static count reads[KINDS], writes[KINDS], direct, all_to_all, trees;
static struct stretch {
    double seconds;
    bool dealing; /* batches were dealt in it */
} stretches[MOST_STRETCHES];
static int stretch, own_rank = -1;
static double since;

static double processor_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void enter(void)
{
    stretches[stretch].seconds += since > 0 ? processor_time() - since : 0;
}

static int leave(int result)
{
    since = processor_time();
    return result;
}

static void add(count *sum, double calls, double bytes)
{
    sum->calls += calls;
    sum->bytes += bytes;
}

static ssize_t note(count *table, int file, ssize_t bytes)
{
    char link[64], path[4096] = "", own[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    snprintf(own, sizeof own, "-%d.journal", own_rank);
    if (bytes <= 0 || readlink(link, path, sizeof path - 1) < 0 || !strstr(path, ".h5."))
        return bytes;
    const int kind = strstr(path, own)           ? OWN_JOURNAL
                     : strstr(path, ".journal")  ? OTHER_JOURNAL
                     : strstr(path, "(deleted)") ? SCRATCH
                                                 : RESULTS;
    add(&table[kind], 1, (double)bytes);
    return bytes;
}

ssize_t pread(int file, void *bytes, size_t size, off_t offset)
{
    return note(reads, file, REAL(pread)(file, bytes, size, offset));
}

ssize_t pwrite(int file, const void *bytes, size_t size, off_t offset)
{
    return note(writes, file, REAL(pwrite)(file, bytes, size, offset));
}

ssize_t pread64(int file, void *bytes, size_t size, off64_t offset)
{
    return pread(file, bytes, size, offset);
}

ssize_t pwrite64(int file, const void *bytes, size_t size, off64_t offset)
{
    return pwrite(file, bytes, size, offset);
}

ssize_t pwritev(int file, const struct iovec *pieces, int number, off_t offset)
{
    return note(writes, file, REAL(pwritev)(file, pieces, number, offset));
}

/* Waiting is no work: this drops what a doze costs, and the test of a request after it. */
int nanosleep(const struct timespec *wanted, struct timespec *left)
{
    return leave(REAL(nanosleep)(wanted, left));
}

static double bytes_of(int number, MPI_Datatype type)
{
    int size;
    PMPI_Type_size(type, &size);
    return (double)number * size;
}

/* Returns the ranks. PETSc's calls, on one rank alone, do not count. */
static int begin_collective(MPI_Comm comm)
{
    int ranks;
    PMPI_Comm_size(comm, &ranks);
    PMPI_Comm_rank(MPI_COMM_WORLD, &own_rank);
    enter();
    stretch += ranks > 1 && stretch < MOST_STRETCHES - 1;
    return ranks;
}

static void begin_tree(MPI_Comm comm, double bytes)
{
    if (begin_collective(comm) > 1)
        add(&trees, 1, bytes);
}

int MPI_Request_get_status(MPI_Request request, int *done, MPI_Status *status)
{
    enter();
    return leave(PMPI_Request_get_status(request, done, status));
}

int MPI_Send(const void *data, int number, MPI_Datatype type, int to, int tag, MPI_Comm comm)
{
    enter();
    add(&direct, 1, bytes_of(number, type));
    return leave(PMPI_Send(data, number, type, to, tag, comm));
}

int MPI_Recv(void *data, int number, MPI_Datatype type, int from, int tag, MPI_Comm comm,
             MPI_Status *status)
{
    enter();
    return leave(PMPI_Recv(data, number, type, from, tag, comm, status));
}

int MPI_Isend(const void *data, int number, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request *request)
{
    add(&direct, 1, bytes_of(number, type));
    stretches[stretch].dealing = true;
    return PMPI_Isend(data, number, type, to, tag, comm, request);
}

int MPI_Bcast(void *data, int number, MPI_Datatype type, int root, MPI_Comm comm)
{
    begin_tree(comm, bytes_of(number, type));
    return leave(PMPI_Bcast(data, number, type, root, comm));
}

int MPI_Iallreduce(const void *from, void *to, int number, MPI_Datatype type, MPI_Op operation,
                   MPI_Comm comm, MPI_Request *request)
{
    begin_tree(comm, bytes_of(number, type));
    return leave(PMPI_Iallreduce(from, to, number, type, operation, comm, request));
}

int MPI_Gather(const void *from, int number, MPI_Datatype type, void *to, int each, MPI_Datatype as,
               int root, MPI_Comm comm)
{
    begin_tree(comm, bytes_of(number, type));
    return leave(PMPI_Gather(from, number, type, to, each, as, root, comm));
}

int MPI_Alltoallv(const void *from, const int *sent, const int *sent_from, MPI_Datatype type,
                  void *to, const int *received, const int *received_at, MPI_Datatype as,
                  MPI_Comm comm)
{
    const int ranks = begin_collective(comm);
    for (int rank = 0; rank < ranks; rank++)
        if (rank != own_rank && sent[rank] > 0)
            add(&all_to_all, 1, bytes_of(sent[rank], type));
    return leave(PMPI_Alltoallv(from, sent, sent_from, type, to, received, received_at, as, comm));
}

int MPI_Finalize(void)
{
    enter();
    char path[4096];
    snprintf(path, sizeof path, "%s-%d", getenv("COUNTS"), own_rank);
    FILE *file = fopen(path, "w");
    if (!file)
        return PMPI_Finalize();
    for (int kind = 0; kind < KINDS; kind++)
        fprintf(file, "read_%s %.0f %.0f\nwrite_%s %.0f %.0f\n", kinds[kind], reads[kind].calls,
                reads[kind].bytes, kinds[kind], writes[kind].calls, writes[kind].bytes);
    fprintf(file, "direct %.0f %.0f\nall_to_all %.0f %.0f\ntrees %.0f %.0f\n", direct.calls,
            direct.bytes, all_to_all.calls, all_to_all.bytes, trees.calls, trees.bytes);
    for (int i = 0; i <= stretch; i++)
        fprintf(file, "stretch %.6f %d\n", stretches[i].seconds, stretches[i].dealing);
    fclose(file);
    return PMPI_Finalize();
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
