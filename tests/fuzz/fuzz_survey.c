/* libFuzzer target for surveys. What is accepted must be a hole that a path can follow. */
#include "base/encoding.h"
#include "well/survey.h"

#include <math.h>
#include <stdlib.h>

static void check_stations(const dmc_survey *survey)
{
    if (survey->count < 2 || survey->stations[0].depth != 0)
        abort();
    for (int i = 0; i < survey->count; i++) {
        const dmc_station *at = &survey->stations[i];
        if (!isfinite(at->depth + at->azimuth) || (i > 0 && !(at->depth > at[-1].depth)) ||
            !(at->inclination >= 0 && at->inclination <= M_PI))
            abort();
    }
}

int LLVMFuzzerTestOneInput(const char *data, size_t size)
{
    dmc_arena arena = {0};
    dmc_error error;
    dmc_survey survey;
    char *text;
    if (dmc_decode(&arena, "a.csv", data, size, &text, &error) == DMC_OK &&
        dmc_survey_read(&arena, "a.csv", text, size % 4 ? NULL : "ft", 1, &survey, &error) ==
            DMC_OK)
        check_stations(&survey);
    dmc_arena_free(&arena);
    return 0;
}
