/* src/sample for test_draws.py. It writes doubles:
 *
 *     tool_sample law LAW MEAN DISPERSION LOWER UPPER < shares    the law's quantiles
 *     tool_sample sobol COUNT                                     unscrambled points
 *     tool_sample draws CASE COUNT                                draws, then the stiffest values
 */
#include "case/quantile.h"
#include "engine/list.h"
#include "sample/sampler.h"
#include "sample/stream.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void put(double value)
{
    fwrite(&value, sizeof value, 1, stdout);
}

static int quantiles(char **words)
{
    const dmc_parameter law = {.distribution = (dmc_distribution)strtol(words[0], NULL, 10),
                               .mean = strtod(words[1], NULL),
                               .dispersion = strtod(words[2], NULL),
                               .lower = strtod(words[3], NULL),
                               .upper = strtod(words[4], NULL)};
    for (double share = 0; fread(&share, sizeof share, 1, stdin) == 1;)
        put(dmc_parameter_quantile(&law, share));
    return 0;
}

static int sobol_points(long count)
{
    for (long point = 0; point < count; point++)
        for (int dimension = 0; dimension < DMC_SOBOL_DIMENSIONS; dimension++)
            put(dmc_sobol_point(dimension, (uint32_t)point) * 0x1p-32);
    return 0;
}

static int draws(const char *path, long count)
{
    dmc_case *source = NULL;
    dmc_error error;
    if (dmc_case_read(&(dmc_case_source){&dmc_models_schema, .path = path}, &source, &error) !=
        DMC_OK) {
        fputs(error.message, stderr);
        return 2;
    }
    for (long index = 0; index <= count; index++) {
        dmc_arena arena = {0};
        const dmc_draw draw = dmc_draw_begin(source, NULL, &arena);
        if (index < count)
            dmc_sampler_apply(NULL, index, draw);
        else
            dmc_sampler_stiffest(draw, DMC_RARE_DRAW);
        for (int p = 0; p < source->parameter_count; p++)
            fwrite(&(double){dmc_key_number(source->parameters[p].key, draw.input)}, sizeof(double),
                   1, stdout);
        dmc_arena_free(&arena);
    }
    dmc_case_free(source);
    return 0;
}

int main(int argc, char **argv)
{
    if (argc == 7 && strcmp(argv[1], "law") == 0)
        return quantiles(argv + 2);
    if (argc == 3 && strcmp(argv[1], "sobol") == 0)
        return sobol_points(strtol(argv[2], NULL, 10));
    if (argc == 4 && strcmp(argv[1], "draws") == 0)
        return draws(argv[2], strtol(argv[3], NULL, 10));
    return 2;
}
