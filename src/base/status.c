#include "base/status.h"

#include <stdarg.h>
#include <stdio.h>

void dmc_error_set(dmc_error *error, dmc_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
}
