/* [random]: a law for each uncertain key. */
#include "case/loader.h"

#include "case/quantile.h"

#include <math.h>
#include <string.h>

const char *const dmc_law_names[DMC_LAWS] = {
    [DMC_GAMMA] = "gamma",           [DMC_BETA] = "beta",       [DMC_LOGNORMAL] = "lognormal",
    [DMC_NORMAL] = "normal",         [DMC_UNIFORM] = "uniform", [DMC_CSV] = "csv",
    [DMC_TRIANGULAR] = "triangular", [DMC_PERT] = "pert",
};

static const dmc_key dispersion_key = {.measure = &dmc_share, .range = {0, 3}, .usual = {0, 0.99}};

/* One line of [random] while it is read. */
typedef struct line {
    dmc_loader *loader;
    const dmc_key *key;
    const dmc_entry *entry;
    dmc_parameter parameter;
    double percentiles[2]; /* as given; equal if they were not */
} line;

static dmc_status read_name(line *in, const char *word)
{
    dmc_arena *scratch = &in->loader->scratch;
    dmc_guess guess = {.typed = dmc_text_name(scratch, word)};
    dmc_text all = {.arena = scratch};
    for (int law = 0; law < DMC_LAWS; law++) {
        if (strcmp(guess.typed, dmc_law_names[law]) == 0) {
            in->parameter.distribution = law;
            return DMC_OK;
        }
        dmc_guess_offer(&guess, dmc_law_names[law]);
        dmc_text_list(&all, dmc_law_names[law]);
    }
    return dmc_refuse(in->loader, in->entry, "expected a law such as gamma 10%%, or none; %s",
                      dmc_guess_advice(scratch, &guess, "the laws are", &all));
}

static dmc_status read_bounds(line *in, char *text)
{
    double ends[2];
    DMC_TRY(dmc_read_range(in->loader, in->key, in->entry, text, ends));
    if (ends[0] == ends[1])
        return dmc_refuse(in->loader, in->entry, "write the bounds as A .. B, with B more than A");
    in->parameter.lower = ends[0];
    in->parameter.upper = ends[1];
    in->parameter.bounded = true;
    return DMC_OK;
}

/* "A .. B" about the key's own value, or "A .. MODE .. B". */
static dmc_status read_corners(line *in, char *text)
{
    dmc_parameter *law = &in->parameter;
    char *first = strstr(text, ".."), *second = first ? strstr(first + 2, "..") : NULL;
    if (second) {
        double upper[2];
        char *rest = dmc_text_copy(&in->loader->scratch, first + 2);
        DMC_TRY(dmc_read_range(in->loader, in->key, in->entry, dmc_text_trim(rest), upper));
        law->mode = upper[0];
        memmove(first, second, strlen(second) + 1);
    }
    if (!first && !strcasestr(text, " to "))
        return dmc_refuse(in->loader, in->entry,
                          "this law takes its least and greatest value, as in %s 0.15 .. 0.4",
                          dmc_law_names[law->distribution]);
    DMC_TRY(read_bounds(in, text));
    if (law->mode < law->lower || law->mode > law->upper)
        return dmc_refuse(in->loader, in->entry,
                          "the likeliest value, %s, must lie between the ends; it is the key's own "
                          "unless you write A .. LIKELIEST .. B",
                          dmc_amount(law->mode, in->key->measure).text);
    return DMC_OK;
}

/* "p10 A p90 B", in either order. Those who call the low value P90 mean the same law. */
static dmc_status read_percentiles(line *in, char *text)
{
    char *marks[] = {strcasestr(text, "p10"), strcasestr(text, "p90")};
    if (!marks[0] || !marks[1] || strspn(text, " (") != (size_t)(marks[marks[1] < marks[0]] - text))
        return dmc_refuse(
            in->loader, in->entry,
            "give both percentiles and nothing else, as in lognormal p10 0.2 p90 0.35");
    *marks[0] = *marks[1] = '\0';
    for (int i = 0; i < 2; i++) {
        char *piece = marks[i] += 3 + strspn(marks[i] + 3, " =:");
        for (size_t size = strlen(piece); size > 0 && strchr(" ,;)", piece[size - 1]); size--)
            piece[size - 1] = '\0';
    }
    const int first = marks[1] < marks[0];
    DMC_TRY(
        dmc_read_two(in->loader, in->key, in->entry, marks[first], marks[!first], in->percentiles));
    const double low = fmin(in->percentiles[0], in->percentiles[1]);
    in->percentiles[1] = fmax(in->percentiles[0], in->percentiles[1]);
    in->percentiles[0] = low;
    const char *problem = in->percentiles[1] - low > 1e-4 * fabs(low)
                              ? dmc_fit_percentiles(&in->parameter, in->percentiles)
                              : "the two must differ";
    return problem ? dmc_refuse(in->loader, in->entry, "%s", problem) : DMC_OK;
}

/* Cuts "over LENGTH" off the end. */
static dmc_status read_length(line *in, char *text)
{
    static const dmc_key key = {.measure = &dmc_hole_length, .range = {DMC_SHORTEST_FIELD, 1e9}};
    char *over = strcasestr(text, " over ");
    if (!over)
        return DMC_OK;
    if (!(in->key->flags & (DMC_KEY_OF_WALL | DMC_KEY_OF_ROCK)))
        return dmc_refuse(
            in->loader, in->entry,
            "%s is one number for the whole well; only the wall's friction, the tortuosity and the "
            "rock vary along the hole. Leave out \"over\" and the length",
            in->key->name);
    *over = '\0';
    return dmc_read_real(in->loader, &key, in->entry, dmc_text_trim(over + strlen(" over ")),
                         &in->parameter.length);
}

static dmc_status read_numbers(line *in, char *text)
{
    const dmc_distribution law = in->parameter.distribution;
    const bool has_range = strstr(text, "..") || strcasestr(text, " to ");
    if (has_range && law == DMC_UNIFORM)
        return read_bounds(in, text);
    if (has_range) {
        size_t size = strcspn(text, " ");
        size += dmc_text_starts(text + size, " %") ? 2 : 0;
        DMC_TRY(read_bounds(in, dmc_text_trim(text + size)));
        text[size] = '\0';
    }
    dmc_quantity unused;
    dmc_error problem;
    if (dmc_quantity_read(text, &dmc_share, in->entry->notation, &unused, &problem) != DMC_OK)
        return dmc_refuse(in->loader, in->entry,
                          "%s; a law takes the dispersion, which is the standard deviation over "
                          "the mean, as in %s 10%%",
                          problem.message, dmc_law_names[law]);
    return dmc_read_real(in->loader, &dispersion_key, in->entry, text, &in->parameter.dispersion);
}

/* The dispersion must stay under this. */
static double dispersion_limit(const dmc_parameter *parameter)
{
    const double mean = parameter->mean;
    switch (parameter->distribution) {
    case DMC_GAMMA: /* so that the inverse of the value has a variance too */
        return M_SQRT1_2;
    case DMC_BETA: /* so that both shapes are positive */
        return sqrt((1 - mean) / mean);
    case DMC_UNIFORM: /* so that it stays in the key's range */
        return fmin(mean - parameter->lower, parameter->upper - mean) / (sqrt(3) * fabs(mean));
    default:
        return INFINITY;
    }
}

static dmc_status check_dispersion(line *in)
{
    dmc_parameter *parameter = &in->parameter;
    const dmc_distribution law = parameter->distribution;
    const char *name = in->key->name;
    const dmc_label mean = dmc_amount(parameter->mean, in->key->measure);
    if (law == DMC_BETA && (strcmp(parameter->label.units, "1") != 0 || parameter->mean >= 1))
        return dmc_refuse(in->loader, in->entry,
                          "a beta law lies between 0 and 1, but %s is %s; give it a gamma law in "
                          "[random], or none",
                          name, mean.text);
    if (law == DMC_BETA && parameter->bounded && parameter->upper > 1)
        return dmc_refuse(
            in->loader, in->entry,
            "a beta law lies between 0 and 1, and bounds can only cut it; lower them");
    if (parameter->mean < 0 && (law == DMC_GAMMA || law == DMC_LOGNORMAL))
        return dmc_refuse(in->loader, in->entry,
                          "this law is positive, but %s is %s; use normal or uniform", name,
                          mean.text);
    if (parameter->dispersion < 1e-6)
        return dmc_refuse(in->loader, in->entry, "the dispersion must be 0.0001%% or more, or 0");
    const double limit = dispersion_limit(parameter);
    if (parameter->dispersion >= limit)
        return dmc_refuse(in->loader, in->entry,
                          "with a mean of %s, the dispersion of a %s law must be under %s; 0.1 "
                          "and 10%% are the same",
                          mean.text, dmc_law_names[law], dmc_amount(limit, &dmc_share).text);
    if (law == DMC_UNIFORM) {
        const double half_width = sqrt(3) * parameter->dispersion * fabs(parameter->mean);
        parameter->lower = parameter->mean - half_width;
        parameter->upper = parameter->mean + half_width;
    }
    return DMC_OK;
}

static const char *transcribe_law(const line *in)
{
    const dmc_parameter *parameter = &in->parameter;
    dmc_text text = {.arena = &in->loader->scratch};
    dmc_text_add(&text, "%s", dmc_law_names[parameter->distribution]);
    const dmc_measure *measure = in->key->measure;
    if (in->percentiles[0] < in->percentiles[1])
        dmc_text_add(&text, " p10 %s p90 %s", dmc_quantity_exact(in->percentiles[0], measure).text,
                     dmc_quantity_exact(in->percentiles[1], measure).text);
    else if (parameter->dispersion > 0)
        dmc_text_add(&text, " %s", dmc_quantity_exact(parameter->dispersion, &dmc_share).text);
    if (parameter->bounded)
        dmc_text_add(&text, " %s ..", dmc_quantity_exact(parameter->lower, measure).text);
    if (parameter->bounded && parameter->distribution > DMC_CSV)
        dmc_text_add(&text, " %s ..", dmc_quantity_exact(parameter->mode, measure).text);
    if (parameter->bounded)
        dmc_text_add(&text, " %s", dmc_quantity_exact(parameter->upper, measure).text);
    if (parameter->length > 0)
        dmc_text_add(&text, " over %s",
                     dmc_quantity_exact(parameter->length, &dmc_hole_length).text);
    return dmc_text_string(&text);
}

static dmc_parameter describe_key(dmc_loader *loader, const dmc_key *key)
{
    const double mean = dmc_key_number(key, loader->result->input);
    return (dmc_parameter){
        .name = key->name,
        .key = key,
        .label = dmc_key_label(loader->arena, key, key->name),
        .mean = mean,
        .mode = mean,
        .lower = key->flags & DMC_KEY_ONE_WAY && mean >= 0 ? 0 : key->range[0],
        .upper = key->range[1],
    };
}

/* Reads what follows the law's name. Leaves `*transcript` NULL if the key turns out to be fixed. */
static dmc_status read_law(line *in, bool given, char *text, const char **transcript)
{
    dmc_parameter *parameter = &in->parameter;
    if (parameter->distribution == DMC_CSV)
        return dmc_read_draws(in->loader, in->key, in->entry, text, parameter, transcript);
    text = dmc_entry_plain(in->loader, &(dmc_entry){.value = text});
    DMC_TRY(read_length(in, text));
    const bool by_percentiles = strcasestr(text, "p10") || strcasestr(text, "p90");
    const bool peaked = parameter->distribution > DMC_CSV;
    DMC_TRY((by_percentiles ? read_percentiles : peaked ? read_corners : read_numbers)(in, text));
    if (!by_percentiles && !peaked &&
        (parameter->distribution != DMC_UNIFORM || !parameter->bounded)) {
        if (parameter->mean == 0 && given)
            dmc_loader_warn(in->loader, in->entry,
                            "is not used, since %s is 0 and a dispersion is a share of that; "
                            "uniform A .. B needs no mean",
                            in->key->name);
        if (parameter->mean == 0 || parameter->dispersion == 0)
            return DMC_OK;
        if (parameter->mean < parameter->lower || parameter->mean > parameter->upper)
            return dmc_refuse(in->loader, in->entry,
                              "the bounds must include the value of %s, which is %s", in->key->name,
                              dmc_amount(parameter->mean, in->key->measure).text);
        DMC_TRY(check_dispersion(in));
    }
    *transcript = transcribe_law(in);
    return DMC_OK;
}

static dmc_status check_may_vary(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry)
{
    if (key->fixed && key->fixed->holds(loader->result))
        return dmc_refuse(loader, entry, "%s cannot be random, as %s", key->name,
                          key->fixed->reason);
    if (!(key->flags & DMC_KEY_RANDOM))
        return dmc_refuse(loader, entry, "%s cannot be random, as it is no physical quantity",
                          key->name);
    if (key->word && !dmc_key_is_idle(loader->result, key) &&
        describe_key(loader, key).mean == key->word_value)
        return dmc_refuse(loader, entry, "%s is %s; give it a value first", key->name, key->word);
    return DMC_OK;
}

/* Keeps the parameters sorted by name. */
static void insert(dmc_loader *loader, const dmc_parameter *parameter, const char *transcript)
{
    dmc_parameter *parameters = loader->result->parameters;
    int at = loader->result->parameter_count++;
    for (; at > 0 && strcmp(parameters[at - 1].name, parameter->name) > 0; at--) {
        parameters[at] = parameters[at - 1];
        loader->laws[at] = loader->laws[at - 1];
    }
    parameters[at] = *parameter;
    loader->laws[at] = transcript;
}

static dmc_status read_line(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                            bool given)
{
    char *text = dmc_text_unquote(dmc_text_copy(&loader->scratch, entry->value));
    if (strcmp(dmc_text_name(&loader->scratch, text), "none") == 0 ||
        dmc_is_random(loader->result, key->name)) /* by the design or the posterior */
        return DMC_OK;
    DMC_TRY(check_may_vary(loader, key, entry));
    if (dmc_key_is_idle(loader->result, key))
        return given ? dmc_report_idle(loader, key, entry) : DMC_OK;
    if (loader->result->parameter_count == DMC_MAX_PARAMETERS)
        return dmc_refuse(loader, entry, "more than the limit of %d random keys",
                          DMC_MAX_PARAMETERS);
    line in = {loader, key, entry, .parameter = describe_key(loader, key)};
    const size_t size = strcspn(text, " (0123456789");
    const char *transcript = NULL;
    DMC_TRY(read_name(&in, dmc_text_head(&loader->scratch, text, size)));
    DMC_TRY(read_law(&in, given, dmc_text_trim(text + size), &transcript));
    if (transcript)
        insert(loader, &in.parameter, transcript);
    return DMC_OK;
}

static dmc_status member_key(dmc_loader *loader, const dmc_entry *entry, const char *name,
                             const dmc_key **found)
{
    const dmc_case *result = loader->result;
    const dmc_case_section *section = dmc_group_of(result->schema, name);
    const char *rest = dmc_name_within(name, section->name);
    dmc_guess guess = {.typed = dmc_text_head(&loader->scratch, rest, strrchr(rest, '.') - rest)};
    const int index = dmc_group_find(result, section->group, guess.typed);
    if (index < 0) {
        dmc_text all = {.arena = &loader->scratch};
        for (int i = 0; i < dmc_group_count(result, section->group); i++) {
            dmc_guess_offer(&guess, dmc_group_member(result, section->group, i));
            dmc_text_list(&all, dmc_group_member(result, section->group, i));
        }
        return dmc_refuse(
            loader, entry, "%s cannot be random, as there is no such %s; %s", name, section->name,
            all.size ? dmc_guess_advice(all.arena, &guess, "there are", &all) : "add it");
    }
    dmc_key *key = DMC_NEW(loader->arena, dmc_key, 1);
    if (!key)
        return dmc_fail(loader->error, DMC_FAILED, "not enough memory for the case");
    *key = *dmc_key_find(result->schema, name);
    key->name = name;
    key->group = section->group;
    key->offset += (size_t)index * section->group->size;
    *found = key;
    return DMC_OK;
}

dmc_status dmc_find_variable(dmc_loader *loader, const dmc_entry *entry, const char *name,
                             const dmc_key **key)
{
    const dmc_schema *schema = loader->result->schema;
    if (!(*key = dmc_key_find(schema, name))) {
        dmc_guess guess = {.typed = name};
        DMC_EACH_KEY (known, schema)
            dmc_guess_offer(&guess, known->name);
        return dmc_refuse(
            loader, entry, "\"%s\" is no key; %s", dmc_text_excerpt(&loader->scratch, name),
            dmc_guess_advice(&loader->scratch, &guess, "name each as section.key", &(dmc_text){0}));
    }
    if (dmc_group_of(schema, name))
        DMC_TRY(member_key(loader, entry, name, key));
    return check_may_vary(loader, *key, entry);
}

dmc_status dmc_case_variable(const dmc_case *loaded, const char *name, dmc_arena *arena,
                             const dmc_key **key, dmc_error *error)
{
    dmc_loader loader = {
        .result = (dmc_case *)loaded, .arena = arena, .error = error}; /* only read */
    const dmc_entry entry = {name, "", .where = loaded->name};
    dmc_status status = dmc_find_variable(&loader, &entry, dmc_plain_name(arena, name), key);
    if (status == DMC_OK && dmc_key_is_idle(loaded, *key))
        status = dmc_refuse(&loader, &entry, "it has no effect in this case; leave it out");
    dmc_arena_free(&loader.scratch);
    return status;
}

dmc_status dmc_add_design_column(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                 const double *values, int count)
{
    if (dmc_is_random(loader->result, key->name) ||
        loader->result->parameter_count == DMC_MAX_PARAMETERS)
        return dmc_refuse(loader, entry, "it has two columns %s, or more than %d in all", key->name,
                          DMC_MAX_PARAMETERS);
    dmc_parameter parameter = describe_key(loader, key);
    parameter.distribution = DMC_CSV;
    parameter.values = values;
    parameter.value_count = count;
    parameter.table = DMC_DESIGN;
    insert(loader, &parameter, "");
    return DMC_OK;
}

bool dmc_add_learnt(dmc_loader *loader, const dmc_entry *entry, dmc_parameter prior)
{
    const dmc_case *result = loader->result;
    const dmc_entry *own =
        dmc_entry_find(result, dmc_text_format(&loader->scratch, "random.%s", prior.name));
    const dmc_key *key = dmc_key_find(result->schema, prior.name);
    if (dmc_is_random(result, prior.name) || (key && dmc_key_is_idle(result, key)))
        return false;
    if (own && strcmp(dmc_text_name(&loader->scratch, own->value), "none") == 0) {
        if (key && !dmc_default_distribution(result, key)) /* which is transcribed anyway */
            loader->unlearnt =
                dmc_text_format(&loader->scratch, "%s%s = none\n",
                                loader->unlearnt ? loader->unlearnt : "", prior.name);
        return false;
    }
    if (dmc_find_variable(loader, entry, prior.name, &key) != DMC_OK ||
        result->parameter_count == DMC_MAX_PARAMETERS ||
        (prior.length > 0 && !(key->flags & (DMC_KEY_OF_WALL | DMC_KEY_OF_ROCK)))) {
        dmc_loader_warn(loader, entry,
                        "its %s is not used, since this case has no such key that may be random",
                        dmc_text_excerpt(&loader->scratch, prior.name));
        return false;
    }
    prior.key = key;
    prior.label = describe_key(loader, key).label;
    prior.fades = prior.length == 0 && key->flags & DMC_KEY_FADES;
    insert(loader, &prior, "");
    return true;
}

dmc_status dmc_read_distributions(dmc_loader *loader)
{
    const dmc_case *result = loader->result;
    DMC_EACH_KEY (key, result->schema) {
        const char *name = dmc_text_format(&loader->scratch, "random.%s", key->name);
        const dmc_entry *entry = dmc_entry_find(result, name);
        const dmc_entry fallback = dmc_entry_default(loader, name, key->distribution);
        if (entry || dmc_default_distribution(result, key))
            DMC_TRY(read_line(loader, key, entry ? entry : &fallback, entry));
    }
    for (const dmc_entry *entry = result->entries; entry < result->entries + result->entry_count;
         entry++) {
        const char *name = dmc_name_within(entry->name, "random");
        const dmc_key *key = NULL;
        if (name && dmc_group_of(result->schema, name))
            DMC_TRY(member_key(loader, entry, name, &key));
        if (key)
            DMC_TRY(read_line(loader, key, entry, true));
    }
    return DMC_OK;
}

void dmc_likely_span(const dmc_parameter *parameter, double span[2])
{
    const double spread =
        3 * fmax(parameter->deviation, parameter->dispersion * fabs(parameter->mean));
    const bool bounded =
        parameter->distribution >= DMC_UNIFORM && parameter->distribution != DMC_CSV;
    span[0] = bounded ? parameter->lower : fmax(parameter->lower, parameter->mean - spread);
    span[1] = bounded ? parameter->upper : fmin(parameter->upper, parameter->mean + spread);
    for (int64_t i = 0; i < parameter->value_count; i++) {
        span[0] = i ? fmin(span[0], parameter->values[i]) : parameter->values[i];
        span[1] = i ? fmax(span[1], parameter->values[i]) : parameter->values[i];
    }
}

void dmc_review_distributions(dmc_loader *loader)
{
    const dmc_case *result = loader->result;
    for (int i = 0; i < result->parameter_count; i++) {
        const dmc_parameter *parameter = &result->parameters[i];
        const dmc_measure *measure = parameter->key->measure;
        const char *name = dmc_text_format(&loader->scratch, "random.%s", parameter->name);
        const dmc_entry fallback = dmc_entry_default(loader, name, loader->laws[i]);
        const dmc_entry *given = dmc_entry_find(result, name), *entry = given ? given : &fallback;
        double span[2];
        dmc_likely_span(parameter, span);
        const double own = dmc_key_number(parameter->key, result->input);
        if (parameter->learnt)
            continue; /* its prior was reviewed when it was learnt */
        if (dmc_in_design(parameter))
            entry = dmc_entry_find(result, DMC_DESIGN);
        else if (parameter->value_count == result->study.realizations &&
                 parameter->value_count > 1 && strcmp(parameter->table, parameter->name) == 0)
            dmc_loader_warn(loader, entry,
                            "its rows are drawn at random, so some come twice and others "
                            "never; to run each once and in order, name the file as study.design");
        else if (own < span[0] || own > span[1])
            dmc_loader_warn(loader, entry,
                            "the nominal run uses %s, outside the draws of %s to %s; set %s too",
                            dmc_amount(own, measure).text, dmc_amount(span[0], measure).text,
                            dmc_amount(span[1], measure).text, parameter->name);
        for (int end = 0; end < 2; end++) {
            const dmc_draw trial = dmc_draw_begin(result, NULL, &loader->scratch);
            dmc_draw_set(trial, parameter->key, span[end]);
            dmc_error problem;
            if (dmc_draw_complete(trial, &problem) != DMC_OK)
                dmc_loader_warn(loader, entry, "a draw of %s would fail as impossible: %s",
                                dmc_amount(span[end], measure).text, problem.message);
        }
    }
}
