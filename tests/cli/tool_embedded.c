/* A program that owns MPI and gives each rank a library job of its own. Usage: embedded CASE */
#include <drillmc.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>

static dmc_status describe(const MPI_Comm *comm, const dmc_case *well, int rank, dmc_error *error)
{
    dmc_engine *engine;
    dmc_status status = dmc_engine_build(comm, well, &engine, error);
    if (status != DMC_OK)
        return status;
    char output[32];
    snprintf(output, sizeof output, "rank%d.h5", rank);
    dmc_report *report;
    status =
        dmc_study(well, "solve", &(dmc_options){.comm = comm, .output = output}, &report, error);
    const int modes = dmc_engine_mode_count(engine);
    const bool bounded = !dmc_engine_mode_family(engine, modes) &&
                         isnan(dmc_engine_mode_frequency(engine, -1)) &&
                         isnan(dmc_report_number(report, "summary", "no such row", "nominal"));
    if (status == DMC_OK)
        printf("%d %d %s %.17g %.17g %s %d\n", rank, modes, dmc_engine_mode_family(engine, 1),
               dmc_engine_mode_frequency(engine, 1),
               dmc_report_number(report, "summary", "rop", "nominal"),
               dmc_report_text(report, "summary", "rop", "units"), bounded);
    dmc_report_free(report);
    dmc_engine_free(engine);
    return status;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm alone;
    MPI_Comm_split(MPI_COMM_WORLD, rank, 0, &alone);
    const char *overrides[] = {rank == 0 ? "string.length=100" : "string.length=50", NULL};
    dmc_case *well;
    dmc_error error;
    dmc_status status = dmc_case_load(&alone, argv[1], overrides, &well, &error);
    if (status == DMC_OK)
        status = describe(&alone, well, rank, &error);
    if (status != DMC_OK)
        fprintf(stderr, "%s\n", error.message);
    dmc_case_free(well);
    MPI_Comm_free(&alone);
    MPI_Finalize();
    return (int)status;
}
