/* Failing with a message, and passing a failure up. */
#ifndef DMC_BASE_STATUS_H
#define DMC_BASE_STATUS_H

#include "drillmc.h"

/* Records a failure in `error` and yields `code`: `return dmc_fail(error, DMC_FAILED, ...)`.
 * A macro, so that static analysis sees the value. */
#define dmc_fail(error, code, ...) (dmc_error_set(error, code, __VA_ARGS__), (code))

void dmc_error_set(dmc_error *error, dmc_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Returns from the calling function if `call` fails. */
#define DMC_TRY(call)                                                                              \
    do {                                                                                           \
        const dmc_status status_ = (call);                                                         \
        if (status_ != DMC_OK)                                                                     \
            return status_;                                                                        \
    } while (0)

#define DMC_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
