/* Prints a survey as it is read, in m and deg: tool_survey FILE [DEPTH_UNIT] */
#include "base/encoding.h"
#include "well/survey.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static dmc_status print_survey(dmc_arena *arena, const char *path, const char *unit,
                               dmc_error *error)
{
    dmc_file file;
    dmc_survey survey;
    char *text;
    DMC_TRY(dmc_file_read(NULL, path, &file, error));
    const dmc_status decoded = dmc_decode(arena, path, file.bytes, file.size, &text, error);
    free(file.bytes);
    DMC_TRY(decoded);
    DMC_TRY(dmc_survey_read(arena, path, text, unit, 1, &survey, error));
    for (int i = 0; i < survey.table.warning_count; i++)
        fprintf(stderr, "warning: %s\n", survey.table.warnings[i]);
    for (const dmc_station *at = survey.stations; at < survey.stations + survey.count; at++)
        printf("%.10g %.10g %.10g\n", at->depth, at->inclination * 180 / M_PI,
               at->azimuth * 180 / M_PI);
    return DMC_OK;
}

int main(int count, char **words)
{
    if (count < 2)
        return 2;
    dmc_arena arena = {0};
    dmc_error error;
    const dmc_status status = print_survey(&arena, words[1], words[2], &error);
    if (status != DMC_OK)
        fprintf(stderr, "%s\n", error.message);
    dmc_arena_free(&arena);
    return status == DMC_OK ? 0 : 2;
}
