/* Times the core's peak and each of the rod's kernels on the case that is named, and prints one
 * "name value" a line. The times are those of a simulated minute of one realization. They take
 * turns, and each keeps its best time, so that a noisy machine affects them alike. */
#include "models/rod/rod.h"
#include "bench/timing.h"
#include "engine/engine.h"
#include "lanes/isa.h"
#include "models/rod/state.h"

#include <stdio.h>
#include <string.h>

enum { ROUNDS = 5, MOST_KERNELS = 5 };

/* The kernel's source at one lane, with the instructions of the widest. */
extern const dmc_rod_kernel dmc_rod_kernel_narrow;

static dmc_status time_batch(const dmc_engine *engine, const dmc_rod_kernel *kernel,
                             double *seconds, dmc_error *error)
{
    static dmc_input inputs[DMC_MAX_LANES];
    dmc_outcome outcomes[DMC_MAX_LANES];
    dmc_arena arena = {0};
    for (int lane = 0; lane < kernel->lanes; lane++) {
        inputs[lane] = *(const dmc_input *)engine->nominal;
        inputs[lane].wall.friction *= 1 + 0.2 * sin(2.0 * lane);
        outcomes[lane] =
            (dmc_outcome){.channels = DMC_NEW(&arena, double,
                                              engine->outputs.channel_count * engine->info.times)};
    }
    const double started = MPI_Wtime();
    const dmc_status status = kernel->integrate(engine->state, kernel->lanes, inputs, NULL,
                                                outcomes, NULL, &arena, error);
    *seconds = fmin(*seconds, (MPI_Wtime() - started) / kernel->lanes * 60 / engine->info.duration);
    dmc_arena_free(&arena);
    return status;
}

static dmc_status measure(const dmc_engine *engine, bool counted, dmc_error *error)
{
    const dmc_rod_kernel *kernels[MOST_KERNELS];
    double seconds[MOST_KERNELS], peak = 0;
    const int count = dmc_isas_supported();
    for (int i = 0; i < count; i++) {
        kernels[i] = i == 0 ? &dmc_rod_kernel_narrow : dmc_rod_kernel_at(i);
        seconds[i] = INFINITY;
    }
    for (int round = 0; round < ROUNDS; round++) {
        peak = fmax(peak, peak_rate());
        for (int i = 0; i < count; i++)
            DMC_TRY(time_batch(engine, kernels[i], &seconds[i], error));
    }
    printf("peak %g\n", peak);
    if (counted) {
        const dmc_rod *rod = engine->state;
        printf("node_steps %g\n", rod->mesh.count * 60 / rod->clock.step);
    }
    for (int i = 0; i < count; i++)
        printf("%s %g\n", kernels[i]->name, seconds[i]);
    return DMC_OK;
}

/* The arguments are a case, and any overrides. --count before them adds the nodes times the steps
 * of that minute. */
int main(int argc, char **argv)
{
    const bool counted = argc > 1 && strcmp(argv[1], "--count") == 0;
    argc -= counted, argv += counted;
    dmc_case *source = NULL;
    dmc_engine *engine = NULL;
    dmc_error error = {.message = "name a case"};
    dmc_status status =
        argc > 1 ? dmc_case_load(NULL, argv[1], (const char *const *)argv + 2, &source, &error)
                 : DMC_BAD_INPUT;
    if (status == DMC_OK)
        status = dmc_engine_build(NULL, source, &engine, &error);
    if (status == DMC_OK)
        status = measure(engine, counted, &error);
    if (status != DMC_OK)
        fprintf(stderr, "%s\n", error.message);
    dmc_engine_free(engine);
    dmc_case_free(source);
    return (int)status;
}
