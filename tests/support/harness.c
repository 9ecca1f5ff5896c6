#include "support/harness.h"

#include <string.h>

int harness_setup(void **state)
{
    static dmc_harness harness;
    *state = &harness;
    return MPI_Init(NULL, NULL);
}

int harness_teardown(void **state)
{
    dmc_harness_close(*state);
    return MPI_Finalize();
}

void assert_refused(dmc_harness *harness, const char *settings, const char *text)
{
    dmc_error error = {0};
    assert_int_equal(dmc_harness_open(harness, settings, &error), DMC_BAD_INPUT);
    if (!strstr(error.message, text))
        fail_msg("\"%s\" is not in: %s", text, error.message);
}
