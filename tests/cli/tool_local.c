/* Evaluates a case on a thread of its own, once from its files and once from their texts, and says
 * whether that has started MPI. With a second argument, MPI has come and gone before. */
#include <drillmc.h>
#include <mpi.h>
#include <pthread.h>
#include <stdio.h>

enum { MOST_FILES = 8, MOST_SCALARS = 256 };

static dmc_error error;

static bool print_first_scalar(const dmc_case *well)
{
    dmc_evaluator *evaluator;
    double scalars[MOST_SCALARS];
    const bool done =
        dmc_evaluator_create(well, NULL, NULL, &evaluator, &error) == DMC_OK &&
        dmc_evaluate(evaluator, 1, NULL, scalars, NULL, NULL, 1, NULL, &error) == DMC_OK;
    if (done)
        printf("%s %.17g\n", dmc_evaluator_scalar(evaluator, 0, NULL), scalars[0]);
    dmc_evaluator_free(evaluator);
    return done;
}

static void *evaluate_twice(void *path)
{
    dmc_case *well, *again = NULL;
    if (dmc_case_load_local(path, NULL, NULL, &well, &error) == DMC_OK &&
        print_first_scalar(well)) {
        const char *files[2 * MOST_FILES + 1] = {NULL};
        for (int i = 0;
             i < MOST_FILES && (files[2 * i + 1] = dmc_case_text(well, i, &files[2 * i])); i++)
            remove(files[2 * i]);
        if (dmc_case_load_local(path, NULL, files, &again, &error) == DMC_OK)
            print_first_scalar(again);
    }
    dmc_case_free(again);
    dmc_case_free(well);
    return NULL;
}

int main(int argc, char **argv)
{
    if (argc > 2) {
        MPI_Init(NULL, NULL);
        MPI_Finalize();
    }
    pthread_t thread;
    if (argc < 2 || pthread_create(&thread, NULL, evaluate_twice, argv[1]) != 0)
        return 1;
    pthread_join(thread, NULL);
    int started;
    MPI_Initialized(&started);
    printf("started %d\n", started);
    fputs(error.message, stderr);
    return (int)error.status;
}
