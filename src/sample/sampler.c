#include "sample/sampler.h"

#include "sample/quantile.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

/* Keys go by threes, first copy then second, so that the bit's three get dimensions 0 to 5. Those
 * without a place of their own share the last ones, in the order of their names. */
static int sobol_dimension(const dmc_case *source, int parameter, int copy)
{
    int place = source->parameters[parameter].key->sobol - 1;
    if (place < 0) {
        place = DMC_SOBOL_PLACES;
        for (int p = 0; p < parameter; p++)
            place += source->parameters[p].key->sobol == 0;
    }
    if (source->study.sobol_keys > 0 && place >= source->study.sobol_keys)
        return -1;
    return place / 3 * 6 + copy * 3 + place % 3;
}

bool dmc_sampler_linked(const dmc_case *source, int parameter, int other)
{
    const dmc_parameter *a = &source->parameters[parameter], *b = &source->parameters[other];
    return source->copula.group[parameter] == source->copula.group[other] ||
           (a->distribution == DMC_CSV && b->distribution == DMC_CSV &&
            strcmp(a->table, b->table) == 0);
}

/* A file's rows are picked by a stream named for its length, which neither moving the file nor
 * using one more of its columns changes. Files of equal length are told apart by their order. */
static uint64_t table_key(const dmc_case *source, const dmc_parameter *column, uint64_t copy)
{
    uint64_t key = dmc_stream_key(source->study.seed, "csv", (uint64_t)column->value_count);
    for (const dmc_parameter *p = source->parameters;
         !dmc_in_design(column) && strcmp(p->name, column->table) != 0; p++)
        if (p->distribution == DMC_CSV && p->value_count == column->value_count &&
            strcmp(p->name, p->table) == 0)
            key = dmc_stream_key(key, "next", 0);
    return dmc_stream_key(key, "rows", copy);
}

int dmc_sampler_replicates(const dmc_case *source)
{
    return source->study.sampling == DMC_SAMPLING_RANDOM ? 0 : source->study.replicates;
}

static double share_of(const dmc_case *source, int parameter, int64_t index, int copy)
{
    const dmc_parameter *law = &source->parameters[parameter];
    dmc_stream stream = {source->study.sampling, dmc_sampler_replicates(source), 0, -1};
    if (law->distribution == DMC_CSV) {
        stream.key = table_key(source, law, (uint64_t)copy);
    } else {
        stream.key = dmc_stream_key(source->study.seed, law->name, (uint64_t)copy);
        stream.dimension = sobol_dimension(source, parameter, copy);
    }
    return dmc_stream_uniform(stream, index);
}

double dmc_sampler_score(const dmc_case *source, int parameter, const double *scores)
{
    int first = 0;
    while (!dmc_sampler_linked(source, parameter, first))
        first++;
    if (source->parameters[parameter].distribution == DMC_CSV)
        return scores[first];
    double score = 0;
    for (int k = first; k <= parameter; k++)
        score += source->copula.factor[parameter][k] * scores[k];
    return score;
}

double dmc_sampler_value_at(const dmc_case *source, int parameter, const double *scores)
{
    const double score =
        fmin(fmax(dmc_sampler_score(source, parameter, scores), -DMC_FURTHEST_SCORE),
             DMC_FURTHEST_SCORE);
    return dmc_parameter_quantile(&source->parameters[parameter], gsl_cdf_ugaussian_P(score));
}

double dmc_sampler_value(const dmc_case *source, int parameter, int64_t index, int copy)
{
    const dmc_parameter *law = &source->parameters[parameter];
    if (dmc_in_design(law) && copy == 0)
        return law->values[index];
    if (source->copula.factor[parameter][parameter] == 1)
        return dmc_parameter_quantile(law, share_of(source, parameter, index, copy));
    double scores[DMC_MAX_PARAMETERS] = {0};
    for (int k = 0; k <= parameter; k++)
        if (source->copula.factor[parameter][k] != 0)
            scores[k] = gsl_cdf_ugaussian_Pinv(share_of(source, k, index, copy));
    return dmc_sampler_value_at(source, parameter, scores);
}

bool dmc_sampler_apply(void *unused, int64_t index, dmc_draw draw)
{
    (void)unused;
    const dmc_case *source = draw.source;
    for (int p = 0; p < source->parameter_count; p++)
        dmc_draw_set(draw, source->parameters[p].key, dmc_sampler_value(source, p, index, 0));
    return dmc_draw_complete(draw, &(dmc_error){0}) == DMC_OK;
}

/* The top of a law's range, or its bottom. The nominal value runs too, so it counts. */
static double extreme(const dmc_parameter *law, bool top, double chance)
{
    double (*const further)(double, double) = top ? fmax : fmin;
    if (law->distribution != DMC_CSV)
        return further(law->mean, dmc_parameter_quantile(law, top ? 1 - chance : chance));
    double value = law->mean;
    for (int64_t row = 0; row < law->value_count; row++)
        value = further(value, law->values[row]);
    return value;
}

void dmc_sampler_stiffest(dmc_draw draw, double chance)
{
    for (int p = 0; p < draw.source->parameter_count; p++) {
        const dmc_parameter *law = &draw.source->parameters[p];
        dmc_draw_set(draw, law->key, extreme(law, !(law->key->flags & DMC_KEY_STIFF_LOW), chance));
    }
}
