#include "engine/job.h"

#include "case/case.h"
#include "parallel/collective.h"

void dmc_job_warn(const dmc_job *job, const char *format, ...)
{
    if (dmc_rank(job->comm) != 0)
        return;
    dmc_arena arena = {0};
    va_list arguments;
    va_start(arguments, format);
    const char *text = dmc_text_vformat(&arena, format, arguments);
    va_end(arguments);
    if (dmc_report_warning(job->report, text) && job->warn)
        job->warn(job->context, dmc_spell(&arena, text, job->source->in_oilfield));
    dmc_arena_free(&arena);
}
