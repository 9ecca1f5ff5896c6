#include "support/rig.h"

#include <string.h>

int rig_setup(void **state)
{
    static dmc_rig rig;
    *state = &rig;
    return MPI_Init(NULL, NULL);
}

int rig_teardown(void **state)
{
    dmc_rig_close(*state);
    return MPI_Finalize();
}

void assert_refused(dmc_rig *rig, const char *settings, const char *text)
{
    dmc_error error = {0};
    assert_int_equal(dmc_rig_open(rig, settings, &error), DMC_BAD_INPUT);
    if (!strstr(error.message, text))
        fail_msg("\"%s\" is not in: %s", text, error.message);
}
