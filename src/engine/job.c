#include "engine/job.h"

#include "parallel/collective.h"

#include <stdarg.h>
#include <stdio.h>

void dmc_job_warn(const dmc_job *job, const char *format, ...)
{
    if (dmc_rank(job->comm) != 0)
        return;
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (dmc_report_warning(job->report, text) && job->warn)
        job->warn(job->context, text);
}
