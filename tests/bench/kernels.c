/* Times the core's peak and each kernel on the paper's case, and prints one "name value" a line.
 * They take turns, and each keeps its best time, so that a noisy machine affects them alike. */
#include "rom/kernel.h"
#include "verify/rig.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 3, MOST_KERNELS = 5 };

/* In peak.c, and the kernel's source at one lane with the instructions of the widest. */
double peak_rate(void);
extern const dmc_kernel dmc_kernel_narrow;

/* Seconds a realization, in a full batch of different rocks, with all channels recorded. */
static dmc_status time_kernel(dmc_rig *rig, const dmc_kernel *kernel, double *seconds,
                              dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_input *inputs = DMC_NEW(&arena, dmc_input, DMC_MAX_LANES);
    dmc_outcome outcomes[DMC_MAX_LANES], *lane_outcomes[DMC_MAX_LANES];
    const dmc_input *lane_inputs[DMC_MAX_LANES];
    const double *starts[DMC_MAX_LANES];
    for (int lane = 0; inputs && lane < kernel->lanes; lane++) {
        inputs[lane] = *rig->input;
        inputs[lane].bit.force_limit *= 1 + 0.014 * sin(2.0 * lane); /* about the case's 1 % */
        outcomes[lane] =
            (dmc_outcome){.channels = DMC_NEW(&arena, double, DMC_CHANNELS * rig->times)};
        lane_inputs[lane] = &inputs[lane];
        lane_outcomes[lane] = &outcomes[lane];
        starts[lane] = rig->start;
    }
    const dmc_request request = {.model = rig->model,
                                 .stepping = &rig->engine->stepping,
                                 .count = kernel->lanes,
                                 .inputs = lane_inputs,
                                 .starts = starts,
                                 .outcomes = lane_outcomes};
    const double started = MPI_Wtime();
    dmc_status status = dmc_arena_check(&arena, "the benchmark", error);
    if (status == DMC_OK)
        status = kernel->integrate(&request, &arena, error);
    *seconds = fmin(*seconds, (MPI_Wtime() - started) / kernel->lanes);
    dmc_arena_free(&arena);
    return status;
}

static dmc_status measure(dmc_rig *rig, const char *settings, dmc_error *error)
{
    const dmc_kernel *kernels[MOST_KERNELS] = {&dmc_kernel_narrow};
    double seconds[MOST_KERNELS], peak = 0, setup = INFINITY;
    const int count = dmc_kernels_supported();
    for (int i = 0; i < count; i++) {
        kernels[i] = i == 0 ? &dmc_kernel_narrow : dmc_kernel_at(i);
        seconds[i] = INFINITY;
    }
    for (int round = 0; round < ROUNDS; round++) {
        const double started = MPI_Wtime();
        DMC_TRY(dmc_rig_open(rig, settings, error));
        setup = fmin(setup, MPI_Wtime() - started);
        peak = fmax(peak, peak_rate());
        for (int i = 0; i < count; i++)
            DMC_TRY(time_kernel(rig, kernels[i], &seconds[i], error));
    }
    printf("peak %g\nsetup %g\n", peak, setup);
    for (int i = 0; i < count; i++)
        printf("%s %g\n", kernels[i]->name, seconds[i]);
    return DMC_OK;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    dmc_rig rig = {0};
    dmc_error error;
    const dmc_status status = measure(&rig, argc > 1 ? argv[1] : "", &error);
    if (status != DMC_OK)
        fprintf(stderr, "%s\n", error.message);
    dmc_rig_close(&rig);
    MPI_Finalize();
    return (int)status;
}
