/* The verification rig in cmocka tests: `*state` is a rig, and MPI is started. */
#ifndef DMC_TESTS_RIG_H
#define DMC_TESTS_RIG_H

#include "support/check.h"
#include "verify/rig.h"

/* Calls a function whose last argument is an error, and fails the test with its message. */
#define assert_ok(function, ...)                                                                   \
    do {                                                                                           \
        dmc_error error_;                                                                          \
        if (function(__VA_ARGS__, &error_) != DMC_OK)                                              \
            fail_msg("%s", error_.message);                                                        \
    } while (0)

int rig_setup(void **state);
int rig_teardown(void **state);

/* Fails unless opening the settings is refused as bad input, with `text` in the message. */
void assert_refused(dmc_rig *rig, const char *settings, const char *text);

#endif
