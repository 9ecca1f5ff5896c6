#include "sample/sampler.h"

#include "case/case.h"
#include "sample/law.h"
#include "sample/stream.h"

#include <math.h>
#include <string.h>

/* A key's place here fixes its Sobol' dimensions, whatever else is random. The early dimensions are
 * the most even, so the likeliest keys come first. Never reorder. */
static const char *const sobol_order[DMC_SOBOL_DIMENSIONS / 2] = {
    "bit.force_limit",
    "bit.force_rate",
    "bit.friction",
    "wall.friction",
    "well.diameter",
    "string.damping",
    "mud.density",
    "well.inclination",
    "drive.rotation_speed",
    "drive.axial_speed",
    "drive.weight_on_bit",
    "drive.axial_force",
    "drive.torsional_stiffness",
    "drive.torsional_damping",
    "drive.axial_stiffness",
    "drive.axial_damping",
    "wall.linear_stiffness",
    "wall.cubic_stiffness",
    "wall.damping",
    "mud.drag",
    "string.tensile_strength",
    "wall.slip_speed",
    "well.gravity",
};

/* Keys go by threes, first copy then second, so that the bit's three get dimensions 0 to 5. */
static int sobol_dimension(const char *name, int copy)
{
    for (int place = 0; place < DMC_COUNT(sobol_order) && sobol_order[place]; place++)
        if (strcmp(name, sobol_order[place]) == 0)
            return place / 3 * 6 + copy * 3 + place % 3;
    return -1;
}

bool dmc_sampler_linked(const dmc_case *source, int parameter, int other)
{
    const dmc_parameter *a = &source->parameters[parameter], *b = &source->parameters[other];
    return a == b ||
           (a->law == DMC_LAW_CSV && b->law == DMC_LAW_CSV && strcmp(a->table, b->table) == 0);
}

/* A file's rows are picked by a stream named for its length, which neither moving the file nor
 * using one more of its columns changes. Files of equal length are told apart by their order. */
static uint64_t table_key(const dmc_case *source, const dmc_parameter *column, uint64_t copy)
{
    uint64_t key = dmc_stream_key(source->input.study.seed, "csv", (uint64_t)column->value_count);
    for (const dmc_parameter *p = source->parameters; strcmp(p->name, column->table) != 0; p++)
        if (p->law == DMC_LAW_CSV && p->value_count == column->value_count &&
            strcmp(p->name, p->table) == 0)
            key = dmc_stream_key(key, "next", 0);
    return dmc_stream_key(key, "rows", copy);
}

int dmc_sampler_replicates(const dmc_case *source)
{
    return source->input.study.sampling == DMC_SAMPLING_RANDOM ? 0 : source->replicates;
}

double dmc_sampler_value(const dmc_case *source, int parameter, int64_t index, int copy)
{
    const dmc_parameter *law = &source->parameters[parameter];
    dmc_stream stream = {source->input.study.sampling, dmc_sampler_replicates(source), 0, -1};
    if (law->law == DMC_LAW_CSV) {
        stream.key = table_key(source, law, (uint64_t)copy);
    } else {
        stream.key = dmc_stream_key(source->input.study.seed, law->name, (uint64_t)copy);
        stream.dimension = sobol_dimension(law->name, copy);
    }
    return dmc_law_quantile(law, dmc_stream_uniform(stream, index));
}

void dmc_sampler_set(const dmc_case *source, int parameter, double value, dmc_input *input)
{
    memcpy((char *)input + source->parameters[parameter].offset, &value, sizeof value);
}

bool dmc_sampler_apply(const dmc_case *source, int64_t index, dmc_input *input, double *values)
{
    for (int p = 0; p < source->parameter_count; p++) {
        const double value = dmc_sampler_value(source, p, index, 0);
        dmc_sampler_set(source, p, value, input);
        if (values)
            values[p] = value;
    }
    dmc_error unused;
    return dmc_input_complete(input, &unused) == DMC_OK;
}

bool dmc_sampler_draw(const dmc_case *source, int64_t index, dmc_input *input, double *values)
{
    *input = source->input;
    return dmc_sampler_apply(source, index, input, values);
}

/* The top of a law's range, or its bottom. The nominal value runs too, so it counts. */
static double extreme(const dmc_parameter *law, bool top)
{
    double (*const further)(double, double) = top ? fmax : fmin;
    if (law->law != DMC_LAW_CSV)
        return further(law->mean, dmc_law_quantile(law, top ? 1 - 1e-6 : 1e-6));
    double value = law->mean;
    for (int64_t row = 0; row < law->value_count; row++)
        value = further(value, law->values[row]);
    return value;
}

void dmc_sampler_stiffest(const dmc_case *source, dmc_input *input)
{
    *input = source->input;
    for (int p = 0; p < source->parameter_count; p++) {
        const dmc_parameter *law = &source->parameters[p];
        const bool top = law->offset != offsetof(dmc_input, wall.slip_speed);
        dmc_sampler_set(source, p, extreme(law, top), input);
    }
}
