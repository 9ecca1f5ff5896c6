/* Prints the core-seconds that a simulated minute of one realization takes, in a full batch of the
 * case that is named. The arguments after it are overrides. */
#include "engine/engine.h"
#include "engine/list.h"
#include "well/input.h"

#include <stdio.h>
#include <time.h>

static dmc_status time_batch(const dmc_engine *engine, dmc_error *error)
{
    static dmc_input inputs[DMC_MAX_LANES];
    dmc_outcome outcomes[DMC_MAX_LANES] = {0};
    const int lanes = engine->info.lanes;
    for (int lane = 0; lane < lanes; lane++) {
        inputs[lane] = *(const dmc_input *)engine->nominal;
        inputs[lane].wall.friction *= 1 + 0.2 * sin(2.0 * lane);
    }
    const clock_t started = clock();
    DMC_TRY(engine->model->run(engine->state, lanes, inputs, outcomes, NULL, error));
    for (int lane = 0; lane < lanes; lane++)
        if (outcomes[lane].ending != DMC_FINISHED)
            return dmc_fail(error, DMC_FAILED, "a realization did not finish");
    printf("%g\n",
           (double)(clock() - started) / CLOCKS_PER_SEC / lanes * 60 / engine->info.duration);
    return DMC_OK;
}

int main(int argc, char **argv)
{
    dmc_case *source = NULL;
    dmc_engine *engine = NULL;
    dmc_error error = {.message = "name a case"};
    dmc_status status =
        argc > 1 ? dmc_case_load(NULL, argv[1], (const char *const *)argv + 2, &source, &error)
                 : DMC_BAD_INPUT;
    if (status == DMC_OK)
        status = dmc_engine_create(&(dmc_job){.comm = MPI_COMM_SELF, .source = source},
                                   dmc_model_of(source->input),
                                   (dmc_setup){.nominal = source->input}, &engine, &error);
    if (status == DMC_OK)
        status = time_batch(engine, &error);
    if (status != DMC_OK)
        fprintf(stderr, "%s\n", error.message);
    dmc_engine_free(engine);
    dmc_case_free(source);
    return (int)status;
}
