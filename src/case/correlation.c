/* [correlation]: rank correlations of random keys, for a Gaussian copula. */
#include "case/loader.h"

#include <gsl/gsl_linalg.h>

static const dmc_key coefficient = {.measure = &dmc_plain_number, .range = {-1, 1}};

/* Sets -1 for a key whose law was put aside, by none, a design or a posterior. */
static dmc_status find_law(dmc_loader *loader, const dmc_entry *entry, const char *name, int *index)
{
    const dmc_case *result = loader->result;
    *index = dmc_parameter_find(result, name);
    if (*index < 0 && !dmc_entry_find(result, dmc_text_format(&loader->scratch, "random.%s", name)))
        return dmc_refuse(loader, entry, "%s is not random; give it a law under [random]", name);
    if (*index < 0)
        dmc_loader_warn(loader, entry, "is not used, since %s is not random", name);
    else if (dmc_in_design(&result->parameters[*index]) || result->parameters[*index].learnt)
        *index = -1;
    else if (result->parameters[*index].length > 0)
        return dmc_refuse(loader, entry,
                          "%s is a field, which is independent of the other keys; remove this "
                          "line, or the field's length",
                          name);
    else if (result->parameters[*index].distribution == DMC_CSV)
        return dmc_refuse(loader, entry,
                          "%s comes from a file, whose rows hold its correlations; "
                          "put both keys into that file",
                          name);
    return DMC_OK;
}

static void join_groups(dmc_case *result, int first, int second)
{
    int *group = result->copula.group;
    const int low = group[first] < group[second] ? group[first] : group[second],
              high = group[first] + group[second] - low;
    for (int p = 0; p < result->parameter_count; p++)
        group[p] = group[p] == high ? low : group[p];
}

static dmc_status read_pair(dmc_loader *loader, const dmc_entry *entry,
                            const dmc_entry *given[][DMC_MAX_PARAMETERS])
{
    const char *names[2];
    int index[2];
    double rank;
    DMC_TRY(dmc_split_pair(loader, entry, names));
    if (strcmp(names[0], names[1]) == 0)
        return dmc_refuse(loader, entry, "name two different keys");
    DMC_TRY(dmc_read_real(loader, &coefficient, entry, dmc_entry_plain(loader, entry), &rank));
    for (int i = 0; i < 2; i++)
        DMC_TRY(find_law(loader, entry, names[i], &index[i]));
    const int row = index[index[1] > index[0]], column = index[0] + index[1] - row;
    if (column < 0)
        return DMC_OK;
    if (given[row][column] && !entry->from_command)
        return dmc_refuse(loader, entry, "this pair is also given at %s; keep one of the two",
                          given[row][column]->where);
    given[row][column] = entry;
    loader->result->copula.rank[row][column] = rank;
    loader->result->copula.factor[row][column] = 2 * sin(M_PI / 6 * rank); /* of normal scores */
    return DMC_OK;
}

static dmc_status refuse_matrix(dmc_loader *loader, int row, const dmc_entry *const *given)
{
    const dmc_case *result = loader->result;
    const dmc_entry *entry = NULL;
    dmc_text keys = {.arena = &loader->scratch};
    for (int p = 0; p <= row; p++) {
        entry = given[p] ? given[p] : entry;
        if (result->copula.group[p] == result->copula.group[row])
            dmc_text_list(&keys, result->parameters[p].name);
    }
    return dmc_refuse(
        loader, entry,
        "the correlations among %s cannot all hold, as their matrix is not "
        "positive definite. A pair that is left out counts as 0: give it, or weaken the "
        "others",
        dmc_text_string(&keys));
}

dmc_status dmc_read_correlation(dmc_loader *loader)
{
    dmc_case *result = loader->result;
    dmc_copula *copula = &result->copula;
    const dmc_entry *given[DMC_MAX_PARAMETERS][DMC_MAX_PARAMETERS] = {0};
    for (int i = 0; i < result->entry_count; i++)
        if (dmc_name_within(result->entries[i].name, "correlation"))
            DMC_TRY(read_pair(loader, &result->entries[i], given));
    gsl_matrix_view all =
        gsl_matrix_view_array(*copula->factor, DMC_COUNT(given), DMC_COUNT(given));
    gsl_matrix_add_diagonal(&all.matrix, 1);
    gsl_error_handler_t *handler = gsl_set_error_handler_off(); /* the default one aborts */
    gsl_linalg_cholesky_decomp1(&all.matrix); /* where it fails, it leaves a pivot of 0 or less */
    gsl_set_error_handler(handler);
    for (int row = 0; row < result->parameter_count; row++) {
        copula->group[row] = row;
        for (int column = 0; column < row; column++)
            if (copula->rank[row][column] != 0)
                join_groups(result, row, column);
        if (!(copula->factor[row][row] > sqrt(1e-9)))
            return refuse_matrix(loader, row, given[row]);
    }
    return DMC_OK;
}
