#include "study/setup.h"

#include "case/case.h"
#include "study/range.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The layers below know keys but not files: "time.step: ..." becomes "a.ini:3: time.step: ...". */
static dmc_status place_in_case(const dmc_case *source, dmc_status status, dmc_error *error)
{
    if (status != DMC_BAD_INPUT)
        return status;
    const dmc_error bare = *error;
    const int length = (int)strspn(bare.message, "abcdefghijklmnopqrstuvwxyz_.");
    if (bare.message[length] != ':' || !memchr(bare.message, '.', (size_t)length))
        return status;
    char key[64];
    snprintf(key, sizeof key, "%.*s", length, bare.message);
    return dmc_fail(error, DMC_BAD_INPUT, "%s: %s", dmc_case_where(source, key), bare.message);
}

static dmc_status create(const dmc_job *job, const dmc_input *nominal, const dmc_input *stiffest,
                         const char *kernel, dmc_engine **engine, dmc_error *error)
{
    const dmc_status status =
        dmc_engine_create(job->comm, nominal, stiffest, kernel, engine, error);
    DMC_TRY(place_in_case(job->source, status, error));
    dmc_range_check_mesh(job, &(*engine)->model);
    return DMC_OK;
}

dmc_status dmc_setup_model(const dmc_job *job, dmc_engine **engine, dmc_error *error)
{
    return create(job, &job->source->input, NULL, NULL, engine, error);
}

dmc_status dmc_setup_engine(const dmc_job *job, const dmc_input *nominal, const dmc_input *stiffest,
                            const char *kernel, dmc_engine **engine, dmc_error *error)
{
    DMC_TRY(create(job, nominal, stiffest, kernel, engine, error));
    const double fastest =
        fmax(nominal->drive.rotation_speed, stiffest ? stiffest->drive.rotation_speed : 0);
    dmc_range_check_basis(job, &(*engine)->model, fastest);

    const double asked = nominal->time.step, used = (*engine)->stepping.step;
    if (used < asked * (1 - 1e-9))
        dmc_report_note(job->report,
                        "The step is %.6g s, not the %.6g s asked for, so that it divides "
                        "time.output_step.",
                        used, asked);
    if (nominal->model.formulation == DMC_PUBLISHED)
        dmc_report_note(
            job->report,
            "formulation = published reproduces the paper, whose tube is lifted off "
            "the wall once a turn by a spurious energy; use objective for a real well.");
    return DMC_OK;
}
