/* study.posterior. The text is words and numbers with blanks between:
 *
 *     posterior 1  KEYS ERRORS PARTS  the reach's five numbers  MEMORY
 *     for each key:    its name, its prior, its count of blocks, and their knots
 *     for each error:  its name
 *     for each part:   its share, its means, and the lower half of its covariance by rows
 */
#include "case/joint.h"

#include "base/checksum.h"
#include "case/loader.h"
#include "case/scores.h"

#include <locale.h>
#include <stdlib.h>

#define POSTERIOR "study.posterior"

enum { LAW_NUMBERS = 7 };

static void numbers_of(dmc_parameter *law, double *numbers[LAW_NUMBERS])
{
    double *const all[LAW_NUMBERS] = {&law->mean,  &law->dispersion, &law->deviation, &law->mode,
                                      &law->lower, &law->upper,      &law->length};
    memcpy(numbers, all, sizeof all);
}

static void write_part(const dmc_joint *joint, int part, dmc_text *text)
{
    const int d = joint->dimensions;
    const double *factor = joint->matrices + part * d * d;
    dmc_text_add(text, "\n%.17g\n", joint->shares[part]);
    for (int j = 0; j < d; j++)
        dmc_text_add(text, " %.17g", joint->means[part * d + j]);
    for (int j = 0; j < d; j++)
        for (int k = 0; k <= j; k++) {
            double sum = 0;
            for (int m = 0; m <= k; m++)
                sum += factor[j * d + m] * factor[k * d + m];
            dmc_text_add(text, "%s%.17g", k ? " " : "\n", sum);
        }
}

const char *dmc_joint_text(const dmc_case *source, const dmc_joint *joint, dmc_arena *arena)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), host = uselocale(plain);
    const dmc_reach *reach = &joint->reach;
    dmc_text text = {.arena = arena};
    dmc_text_add(&text, "posterior 1 %d %d %d %.17g %.17g %.17g %.17g %.17g %.17g",
                 source->parameter_count, joint->error_count, joint->parts, reach->hole[0],
                 reach->hole[1], reach->rock[0], reach->rock[1], reach->spacing, joint->memory);
    for (int p = 0; p < source->parameter_count; p++) {
        dmc_parameter law = source->parameters[p];
        double *numbers[LAW_NUMBERS];
        numbers_of(&law, numbers);
        law.length = law.block_count > 0 ? law.length : 0; /* it was learnt as one number */
        dmc_text_add(&text, "\n%s %s %d", law.name, dmc_law_names[law.distribution], law.bounded);
        for (int i = 0; i < LAW_NUMBERS; i++)
            dmc_text_add(&text, " %.17g", *numbers[i]);
        dmc_text_add(&text, " %d", law.block_count);
        for (int b = 0; b < law.block_count; b++)
            dmc_text_add(&text, " %d %d", law.blocks[b].first, law.blocks[b].last);
    }
    for (int e = 0; e < joint->error_count; e++)
        dmc_text_add(&text, "\n%s", joint->errors[e]);
    for (int part = 0; part < joint->parts; part++)
        write_part(joint, part, &text);
    uselocale(host);
    if (plain)
        freelocale(plain);
    return dmc_text_string(&text);
}

typedef struct reader {
    dmc_loader *loader;
    const dmc_entry *entry;
    char *rest;
    bool broken;
    dmc_joint *joint;
    int stored;               /* dimensions in the text */
    int kept[DMC_MAX_SCORES]; /* the joint's for each of those, or -1 */

} reader;

static const char *word(reader *in)
{
    const char *found = strtok_r(NULL, " \n", &in->rest);
    in->broken |= !found;
    return found ? found : "";
}

static double number(reader *in, double least, double most)
{
    char *end;
    const double value = strtod(word(in), &end);
    in->broken |= *end || !(value >= least && value <= most);
    return in->broken ? least : value;
}

static void add_dimension(reader *in, bool kept, const char *name, int block)
{
    in->broken |= in->stored == DMC_MAX_SCORES;
    if (in->broken)
        return;
    in->kept[in->stored++] = kept ? in->joint->dimensions : -1;
    if (kept)
        in->joint->of[in->joint->dimensions++] = (struct dmc_dimension){name, block};
}

static dmc_status read_key(reader *in)
{
    dmc_arena *arena = in->loader->arena;
    dmc_parameter law = {.name = dmc_text_copy(arena, word(in)), .learnt = true};
    const char *kind = word(in);
    while (law.distribution < DMC_LAWS - 1 && strcmp(dmc_law_names[law.distribution], kind) != 0)
        law.distribution++;
    in->broken |= strcmp(dmc_law_names[law.distribution], kind) != 0 || law.distribution == DMC_CSV;
    law.bounded = number(in, 0, 1) > 0;
    double *numbers[LAW_NUMBERS];
    numbers_of(&law, numbers);
    for (int i = 0; i < LAW_NUMBERS; i++)
        *numbers[i] = number(in, -1e30, 1e30);
    law.block_count =
        (int)number(in, law.length != 0, law.length >= DMC_SHORTEST_FIELD ? DMC_MAX_BLOCKS : 0);
    dmc_block *blocks = DMC_NEW(arena, dmc_block, law.block_count);
    DMC_TRY(dmc_arena_check(arena, "the posterior", in->loader->error));
    for (int b = 0; b < law.block_count; b++) {
        blocks[b].first = (int)number(in, 0, 1e7);
        blocks[b].last = (int)number(in, blocks[b].first, 1e7);
    }
    law.blocks = blocks;
    const bool kept = !in->broken && dmc_add_learnt(in->loader, in->entry, law);
    for (int b = 0; b == 0 || b < law.block_count; b++)
        add_dimension(in, kept, law.name, b);
    return DMC_OK;
}

/* Leaving a key out of a normal law is leaving out its row and its column. */
static void read_part(reader *in, int part)
{
    dmc_joint *joint = in->joint;
    const int d = joint->dimensions;
    double *matrix = joint->matrices + part * d * d;
    joint->shares[part] = number(in, 1e-9, 1);
    for (int j = 0; j < in->stored; j++) {
        const double mean = number(in, -1e6, 1e6);
        if (in->kept[j] >= 0)
            joint->means[part * d + in->kept[j]] = mean;
    }
    for (int j = 0; j < in->stored; j++)
        for (int k = 0; k <= j; k++) {
            const double covariance = number(in, -1e12, 1e12);
            if (in->kept[j] >= 0 && in->kept[k] >= 0)
                matrix[in->kept[j] * d + in->kept[k]] = covariance;
        }
    in->broken |= !dmc_cholesky(d, matrix);
}

static void read_head(reader *in, const char *text, int counts[2])
{
    dmc_joint *joint = in->joint;
    char *copy = dmc_text_copy(&in->loader->scratch, text);
    const char *first = strtok_r(copy, " \n", &in->rest);
    in->broken = !first || strcmp(first, "posterior") != 0;
    number(in, 1, 1);
    counts[0] = (int)number(in, 0, DMC_MAX_PARAMETERS);
    counts[1] = (int)number(in, 0, DMC_MAX_ERRORS);
    joint->parts = (int)number(in, 1, DMC_MAX_JOINT_PARTS);
    double *const depths[] = {joint->reach.hole,     joint->reach.hole + 1, joint->reach.rock,
                              joint->reach.rock + 1, &joint->reach.spacing, &joint->memory};
    for (int i = 0; i < DMC_COUNT(depths); i++)
        *depths[i] = number(in, 0, 1e9);
}

dmc_status dmc_read_posterior(dmc_loader *loader)
{
    if (!dmc_names_file(loader, POSTERIOR))
        return DMC_OK;
    dmc_case *result = loader->result;
    reader in = {loader, dmc_entry_find(result, POSTERIOR),
                 .joint = DMC_NEW(loader->arena, dmc_joint, 1)};
    const char *path = dmc_loader_path(loader, in.entry, dmc_file_name(loader, in.entry)), *text;
    DMC_TRY(dmc_arena_check(loader->arena, "the posterior", loader->error));
    DMC_TRY(dmc_loader_open(loader, in.entry, path, &text));
    dmc_joint *joint = in.joint;
    int counts[2];
    read_head(&in, text, counts);
    for (int k = 0; k < counts[0]; k++)
        DMC_TRY(read_key(&in));
    const bool any = joint->dimensions > 0;
    for (int e = 0; e < counts[1]; e++) { /* only another calibration has a use for them */
        joint->errors[joint->error_count] = dmc_text_copy(loader->arena, word(&in));
        add_dimension(&in, result->measured, NULL, joint->error_count);
        joint->error_count += result->measured != NULL;
    }
    const int d = joint->dimensions;
    joint->means = DMC_NEW(loader->arena, double, (joint->parts * d));
    joint->matrices = DMC_NEW(loader->arena, double, (joint->parts * d * d));
    DMC_TRY(dmc_arena_check(loader->arena, "the posterior", loader->error));
    for (int part = 0; any && part < joint->parts; part++)
        read_part(&in, part);
    if (in.broken)
        return dmc_refuse(
            loader, in.entry,
            "this release finds no posterior in %s. Name the results file of `drillmc calibrate` "
            "or `drillmc track`; a table of draws is a study.design",
            path);
    if (!any)
        return dmc_refuse(loader, in.entry,
                          "this case has none of its keys; name the posterior of this well");

    if (joint->memory > 0 && !dmc_entry_find(result, "study.memory"))
        result->study.memory = joint->memory;
    result->study.posterior = dmc_cite_file(loader, in.entry, path, joint,
                                            dmc_checksum(0, text, strlen(text)), in.stored);
    return DMC_OK;
}

/* Its results file lies beside it, unless it was moved. That is no input of this case. */
static bool find_reach(dmc_loader *loader, const char *stem, dmc_reach *reach)
{
    dmc_case_file *files = loader->result->files;
    const char *text;
    dmc_joint joint;
    reader in = {loader, .joint = &joint};
    if (dmc_loader_open(loader, NULL, dmc_text_format(&loader->scratch, "%s.h5", stem), &text) !=
        DMC_OK)
        return false;
    read_head(&in, text, (int[2]){0});
    if (loader->result->files != files && !loader->result->files->large)
        loader->result->files = files;
    *reach = joint.reach;
    return !in.broken;
}

void dmc_review_posterior_design(dmc_loader *loader)
{
    const dmc_case *result = loader->result;
    if (!result->study.design.table || !result->schema->depth)
        return;
    const dmc_entry *entry = dmc_entry_find(result, DMC_DESIGN);
    char *stem = dmc_text_copy(&loader->scratch,
                               dmc_loader_path(loader, entry, dmc_file_name(loader, entry)));
    char *ending = strstr(stem, DMC_POSTERIOR_ROWS);
    bool fades = false;
    for (int p = 0; p < result->parameter_count; p++)
        fades |= dmc_in_design(&result->parameters[p]) &&
                 result->parameters[p].key->flags & DMC_KEY_FADES;
    if (!ending || !fades)
        return;
    *ending = '\0';
    dmc_reach reach;
    const double depth = result->schema->depth(result->input);
    if (!find_reach(loader, stem, &reach))
        dmc_loader_warn(
            loader, entry,
            "these rows are a posterior, which holds only at the depths of its record. At another "
            "depth their band is too narrow; there give the results of `drillmc calibrate` as "
            "study.posterior");
    else if (dmc_distance_from(reach.hole, depth) > result->study.memory / 30)
        dmc_loader_warn(loader, entry,
                        "these rows are the posterior of a record that lies %s from this bit. They "
                        "take the hole and "
                        "the rock to be the same here, so their band is too narrow; give "
                        "study.posterior = %s.h5 in their place",
                        DMC_AMOUNT(dmc_distance_from(reach.hole, depth), DMC_AS_DEPTH), stem);
}
