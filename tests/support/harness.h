/* The verification harness in cmocka tests: `*state` is a harness, and MPI is started. */
#ifndef DMC_TESTS_HARNESS_H
#define DMC_TESTS_HARNESS_H

#include "models/beam/verify/harness.h"
#include "support/check.h"

/* Calls a function whose last argument is an error, and fails the test with its message. */
#define assert_ok(function, ...)                                                                   \
    do {                                                                                           \
        dmc_error error_;                                                                          \
        if (function(__VA_ARGS__, &error_) != DMC_OK)                                              \
            fail_msg("%s", error_.message);                                                        \
    } while (0)

int harness_setup(void **state);
int harness_teardown(void **state);

/* Fails unless opening the settings is refused as bad input, with `text` in the message. */
void assert_refused(dmc_harness *harness, const char *settings, const char *text);

#endif
