/* Times the core's peak and each kernel on the paper's case, and prints one "name value" a line.
 * They take turns, and each keeps its best time, so that a noisy machine affects them alike.
 * The arguments are settings, and then `work` to print the multiply-adds of a realization too. */
#include "bench/timing.h"
#include "lanes/isa.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 5, MOST_KERNELS = 5 };

/* The kernel's source at one lane, with the instructions of the widest. */
extern const dmc_kernel dmc_kernel_narrow;

/* Those of the modal products and of the steps themselves, which every motion needs. The strains,
 * the laws and the contacts are left out, so this is a lower bound. One in single precision counts
 * as half. */
static double multiply_adds(const dmc_harness *harness)
{
    const dmc_rom *model = harness->model;
    const dmc_stepping *plan = &harness->beam->stepping;
    const int axial = model->size.modes[DMC_AXIAL], torsional = model->size.modes[DMC_TORSIONAL],
              planar = model->size.modes[DMC_FLEXURAL_V];
    const bool published = harness->input->model.formulation == DMC_PUBLISHED;
    const int at_point = 2 * axial + (5 + published) * torsional + 15 * planar,
              in_step = 6 * model->modes + 6 * (axial + torsional);
    return (double)plan->steps *
           (in_step + 0.5 * at_point * model->size.points / plan->smooth_stride);
}

static dmc_status measure(dmc_harness *harness, const char *settings, dmc_error *error)
{
    const dmc_kernel *kernels[MOST_KERNELS] = {&dmc_kernel_narrow};
    double seconds[MOST_KERNELS], peak = 0, setup = INFINITY;
    const int count = dmc_isas_supported();
    for (int i = 0; i < count; i++) {
        kernels[i] = i == 0 ? &dmc_kernel_narrow : dmc_kernel_at(i);
        seconds[i] = INFINITY;
    }
    for (int round = 0; round < ROUNDS; round++) {
        const double started = MPI_Wtime();
        DMC_TRY(dmc_harness_open(harness, settings, error));
        setup = fmin(setup, MPI_Wtime() - started);
        peak = fmax(peak, peak_rate());
        for (int i = 0; i < count; i++)
            DMC_TRY(time_kernel(harness, kernels[i], &seconds[i], error));
    }
    printf("peak %g\nsetup %g\n", peak, setup);
    for (int i = 0; i < count; i++)
        printf("%s %g\n", kernels[i]->name, seconds[i]);
    return DMC_OK;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    dmc_harness harness = {0};
    dmc_error error;
    const dmc_status status = measure(&harness, argc > 1 ? argv[1] : "", &error);
    if (status == DMC_OK && argc > 2)
        printf("work %g\n", multiply_adds(&harness));
    if (status != DMC_OK)
        fprintf(stderr, "%s\n", error.message);
    dmc_harness_close(&harness);
    MPI_Finalize();
    return (int)status;
}
