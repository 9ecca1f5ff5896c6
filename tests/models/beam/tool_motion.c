/* Prints the scalars of one motion, one "name value" a line.
 * Arguments: the harness's settings, then "exhaustive" to test every node and stress point. */
#include "models/beam/verify/harness.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    dmc_harness harness = {0};
    dmc_error error;
    dmc_status status = dmc_harness_open(&harness, argc > 1 ? argv[1] : "", &error);
    harness.exhaustive = argc > 2;
    if (status == DMC_OK)
        status = dmc_harness_run(&harness, &error);
    if (status != DMC_OK)
        fprintf(stderr, "%s\n", error.message);
    for (int i = 0; status == DMC_OK && i < DMC_BEAM_SCALARS; i++)
        printf("%s %.17g\n", dmc_scalars[i].name, harness.outcome.scalars[i]);
    dmc_harness_close(&harness);
    MPI_Finalize();
    return (int)status;
}
