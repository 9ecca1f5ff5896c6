/* The loader's own checks are put to a copy of the case, whose random keys are the columns. */
#include "commands/review.h"

#include "case/loader.h"

#include <locale.h>

typedef struct column {
    const dmc_key *key;
    int64_t rows[2]; /* of its least value other than 0, and of its greatest; or -1 */
    double ends[2];
} column;

static column column_of(const dmc_key *key, int64_t rows, const double *values, int stride)
{
    column found = {key, {-1, -1}, {INFINITY, -INFINITY}};
    for (int64_t row = 0; row < rows; row++) {
        const double value = values[row * stride];
        if (!(value >= key->range[0] && value <= key->range[1]) || value == 0)
            continue;
        if (value < found.ends[0])
            found.ends[0] = value, found.rows[0] = row;
        if (value > found.ends[1])
            found.ends[1] = value, found.rows[1] = row;
    }
    return found;
}

/* Each end is read as a number without a unit, until one draws a warning. An angle would always
 * draw one, but here radians are expected, and only a whole number looks like degrees. */
static void review_units(dmc_loader *loader, const column *given)
{
    const dmc_key *key = given->key;
    const int warnings = loader->result->warning_count;
    for (int end = 1; end >= 0 && loader->result->warning_count == warnings; end--) {
        const double value = given->ends[end];
        const dmc_entry cell = {
            key->name, dmc_text_format(loader->arena, "%g", value),
            .where = dmc_text_format(loader->arena, "row %lld", (long long)given->rows[end])};
        if (strcmp(key->measure->si, "rad") != 0 || value == round(value))
            dmc_read_real(loader, key, &cell, cell.value, &(double){0});
    }
}

/* A copy that has the warnings; NULL if the arena has run out. A row that is no valid case gets
 * its own warning later, so failures are passed over. */
static const dmc_case *settle_again(const dmc_case *source, int count, const column *columns,
                                    dmc_arena *arena)
{
    dmc_case *copy = DMC_NEW(arena, dmc_case, 1);
    void *input = dmc_draw_begin(source, NULL, arena).input;
    if (!copy || !input)
        return NULL;
    *copy = *source;
    copy->input = input;
    copy->parameter_count = copy->warning_count = 0;
    dmc_loader loader = {&(dmc_case_source){.schema = source->schema, .path = source->name}, copy,
                         arena, .error = &(dmc_error){0}};
    for (const column *given = columns; given < columns + count; given++) {
        review_units(&loader, given);
        dmc_add_design_column(&loader, given->key, &(dmc_entry){given->key->name, "", .where = ""},
                              given->ends, 2);
    }
    if (source->schema->settle)
        source->schema->settle(&loader);
    dmc_arena_free(&loader.scratch);
    return copy;
}

static bool has_warning(const dmc_case *loaded, const char *text)
{
    for (int i = 0; i < loaded->warning_count; i++)
        if (strcmp(loaded->warnings[i], text) == 0)
            return true;
    return false;
}

void dmc_review_table(const dmc_job *job, int key_count, const dmc_key *const *keys, int64_t rows,
                      const double *values)
{
    column columns[DMC_MAX_PARAMETERS];
    int count = 0;
    for (int k = 0; k < key_count; k++) {
        columns[count] = column_of(keys[k], rows, values + k, key_count);
        count += columns[count].rows[0] >= 0;
    }
    const locale_t plain = count > 0 ? newlocale(LC_ALL_MASK, "C", (locale_t)0) : (locale_t)0;
    if (!plain)
        return;
    dmc_arena arena = {0};
    const locale_t host = uselocale(plain); /* as when a case is read */
    const dmc_case *with = settle_again(job->source, count, columns, &arena);
    const dmc_case *without =
        with && with->warning_count > 0 ? settle_again(job->source, 0, columns, &arena) : NULL;
    uselocale(host);
    freelocale(plain);
    for (int i = 0; without && i < with->warning_count; i++)
        if (!has_warning(without, with->warnings[i]))
            dmc_job_warn(job, "%s", with->warnings[i]);
    dmc_arena_free(&arena);
}
