#include "bench/timing.h"

#include <math.h>

dmc_status time_kernel(dmc_harness *harness, const dmc_kernel *kernel, double *seconds,
                       dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_input *inputs = DMC_NEW(&arena, dmc_input, DMC_MAX_LANES);
    dmc_outcome outcomes[DMC_MAX_LANES], *lane_outcomes[DMC_MAX_LANES];
    const dmc_input *lane_inputs[DMC_MAX_LANES];
    const double *starts[DMC_MAX_LANES];
    for (int lane = 0; inputs && lane < kernel->lanes; lane++) {
        inputs[lane] = *harness->input;
        inputs[lane].bit.force_limit *= 1 + 0.014 * sin(2.0 * lane); /* about the case's 1 % */
        outcomes[lane] =
            (dmc_outcome){.channels = DMC_NEW(&arena, double, DMC_BEAM_CHANNELS * harness->times)};
        lane_inputs[lane] = &inputs[lane];
        lane_outcomes[lane] = &outcomes[lane];
        starts[lane] = harness->start;
    }
    const dmc_request request = {.model = harness->model,
                                 .stepping = &harness->beam->stepping,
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
