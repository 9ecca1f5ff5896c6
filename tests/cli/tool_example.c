/* Runs a study through the library. Usage: example CASE RESULTS */
#include <drillmc.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    const char *overrides[] = {"study.realizations=16", NULL};
    const dmc_options options = {.output = argc > 2 ? argv[2] : NULL};
    dmc_case *well;
    dmc_report *report = NULL;
    dmc_error error;
    dmc_status status =
        dmc_case_load(NULL, argc > 1 ? argv[1] : "case.ini", overrides, &well, &error);
    if (status == DMC_OK)
        status = dmc_study(well, "run", &options, &report, &error);
    if (status != DMC_OK)
        fprintf(stderr, "%s\n", error.message);
    else if (report) /* only rank 0 has one */
        printf("mean rop: %.4f m/h\n", dmc_report_number(report, "summary", "rop", "mean"));
    dmc_report_free(report);
    dmc_case_free(well);
    return (int)status;
}
