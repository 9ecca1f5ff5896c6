/* Prints the scalars of one motion, one "name value" a line.
 * Arguments: the rig's settings, then "exhaustive" to test every node and stress point. */
#include "verify/rig.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    dmc_rig rig = {0};
    dmc_error error;
    dmc_status status = dmc_rig_open(&rig, argc > 1 ? argv[1] : "", &error);
    rig.exhaustive = argc > 2;
    if (status == DMC_OK)
        status = dmc_rig_run(&rig, &error);
    if (status != DMC_OK)
        fprintf(stderr, "%s\n", error.message);
    for (int i = 0; status == DMC_OK && i < DMC_SCALARS; i++)
        printf("%s %.17g\n", dmc_scalars[i].name, rig.outcome.scalars[i]);
    dmc_rig_close(&rig);
    MPI_Finalize();
    return (int)status;
}
