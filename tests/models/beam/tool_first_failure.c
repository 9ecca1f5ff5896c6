/* Runs checks of `drillmc verify`, the quickest to find a wrong sign first, and prints the first
 * that fails. Exit status 0 means that none did. With an argument it stops after the gradients. */
#include "models/beam/verify/steps.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    dmc_status (*const steps[])(dmc_audit *) = {dmc_check_gradients,      dmc_check_static_contact,
                                                dmc_check_shocks,         dmc_check_rotating,
                                                dmc_check_everything,     dmc_check_soft_drive,
                                                dmc_check_vector_friction};
    static dmc_checks checks;
    dmc_error error;
    dmc_audit audit = {.checks = &checks, .error = &error};
    dmc_status status = DMC_OK;
    MPI_Init(&argc, &argv);
    for (int i = 0; i < (argc > 1 ? 1 : DMC_COUNT(steps)) && status == DMC_OK && !checks.failed;
         i++)
        status = steps[i](&audit);
    const dmc_check *row = checks.rows;
    while (row < checks.rows + checks.count && row->passed)
        row++;
    puts(checks.failed ? row->quantity : status != DMC_OK ? error.message : "none");
    dmc_harness_close(&audit.harness);
    MPI_Finalize();
    return status != DMC_OK || checks.failed;
}
