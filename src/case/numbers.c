/* The values that are numbers: single ones, ranges and lists. */
#include "base/number.h"
#include "case/loader.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

char *dmc_entry_plain(dmc_loader *loader, const dmc_entry *entry)
{
    const size_t size = 3 * strlen(entry->value) + 1;
    char *plain = DMC_NEW(&loader->scratch, char, size);
    if (!plain)
        return dmc_text_copy(&loader->scratch, "");
    dmc_plain_symbols(entry->value, plain, size);
    plain = dmc_text_unquote(plain);
    plain[strcspn(plain, "#")] = '\0'; /* a tool that quotes values takes the comment along */
    return dmc_text_trim(plain);
}

bool dmc_is_word(const dmc_key *key, const char *text)
{
    return key->word && strcasecmp(text, key->word) == 0;
}

static const char *or_word(dmc_loader *loader, const dmc_key *key)
{
    return key->word ? dmc_text_format(&loader->scratch, ", or %s", key->word) : "";
}

/* The question that ends a message about a number without a unit. */
static const char *suggest_unit(dmc_loader *loader, const dmc_key *key, double number)
{
    const bool has_usual = key->usual[1] > 0;
    const double *bounds = has_usual ? key->usual : key->range;
    const dmc_label units = dmc_quantity_suggest(fabs(number), key->measure, bounds[0], bounds[1]);
    if (*units.text && number > 0)
        return dmc_text_format(&loader->scratch, "; did you mean %s?", units.text);
    return *key->measure->shown && number > 0 ? "; write its unit" : "";
}

static dmc_status refuse_range(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                               dmc_quantity given)
{
    const dmc_measure *measure = key->measure;
    const char *reading = "";
    if (given.bare && *measure->shown)
        reading =
            dmc_text_format(&loader->scratch, "a number without a unit is SI, so this is %s; it ",
                            dmc_quantity_rounded(given.value, measure).text);
    return dmc_refuse(loader, entry, "%smust be from %s to %s%s%s", reading,
                      dmc_quantity_rounded(key->range[0], measure).text,
                      dmc_quantity_rounded(key->range[1], measure).text, or_word(loader, key),
                      given.bare ? suggest_unit(loader, key, given.value) : "");
}

dmc_status dmc_read_real(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                         const char *text, double *value)
{
    dmc_quantity given;
    dmc_error problem;
    if (dmc_quantity_read(text, key->measure, entry->notation, &given, &problem) != DMC_OK)
        return dmc_refuse(loader, entry, "%s%s", problem.message,
                          isalpha((unsigned char)*text) ? or_word(loader, key) : "");
    if (given.value < key->range[0] || given.value > key->range[1])
        return refuse_range(loader, key, entry, given);
    const double size = fabs(given.value);
    /* No size tells a few degrees from as many radians. */
    if (given.bare && size > 0 && strcmp(key->measure->si, "rad") == 0)
        dmc_loader_warn(
            loader, entry,
            "an angle without a unit is in radians, so this is %s; did you mean %g deg? "
            "Write deg or rad",
            dmc_quantity_rounded(given.value, key->measure).text, given.value);
    else if (given.bare && size > 0 && key->usual[1] > 0 &&
             (size < key->usual[0] || size > key->usual[1]))
        dmc_loader_warn(loader, entry, "%s is unusual%s%s",
                        dmc_quantity_rounded(given.value, key->measure).text,
                        *key->measure->shown ? ", but a number without a unit is SI" : "",
                        suggest_unit(loader, key, given.value));
    *value = given.value;
    return DMC_OK;
}

static dmc_status read_real(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                            void *value)
{
    const char *text = dmc_entry_plain(loader, entry);
    if (!dmc_is_word(key, text))
        return dmc_read_real(loader, key, entry, text, value);
    *(double *)value = key->word_value;
    return DMC_OK;
}

static void write_real(const dmc_case *loaded, const dmc_key *key, const void *value, dmc_text *out)
{
    (void)loaded;
    const double real = *(const double *)value;
    dmc_text_add(out, "%s",
                 key->word && real == key->word_value
                     ? key->word
                     : dmc_quantity_exact(real, key->measure).text);
}

const dmc_key_type dmc_real_type = {read_real, write_real};

static dmc_status read_whole(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                             const char *text, uint64_t *value)
{
    const uint64_t most = key->range[1] > 0 ? (uint64_t)key->range[1] : UINT64_MAX;
    long double number, elsewhere;
    const char *rest;
    dmc_error problem;
    const bool is_number = dmc_number_read(text, '.', &number, &rest, &problem) == DMC_OK && !*rest;
    if (is_number && dmc_number_read(text, ',', &elsewhere, &rest, &problem) == DMC_OK &&
        elsewhere > number)
        return dmc_refuse(loader, entry,
                          "the point may be a decimal point or mark thousands; "
                          "write the number without it");
    /* 1.1e3 and 10^4 may miss their whole number by a rounding. */
    if (!is_number || fabsl(number - roundl(number)) > 1e-9L || number < key->range[0] ||
        number > most)
        return dmc_refuse(loader, entry, "must be a whole number from %.0f to %" PRIu64 "%s",
                          key->range[0], most, or_word(loader, key));
    *value = (uint64_t)roundl(number);
    return DMC_OK;
}

dmc_status dmc_read_count(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                          const char *text, int *value)
{
    uint64_t count = 0;
    if (!dmc_is_word(key, text))
        DMC_TRY(read_whole(loader, key, entry, text, &count));
    *value = (int)count;
    return DMC_OK;
}

static dmc_status read_count(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                             void *value)
{
    return dmc_read_count(loader, key, entry, dmc_entry_plain(loader, entry), value);
}

static void write_count(const dmc_case *loaded, const dmc_key *key, const void *value,
                        dmc_text *out)
{
    (void)loaded;
    if (key->word && *(const int *)value == 0)
        dmc_text_add(out, "%s", key->word);
    else
        dmc_text_add(out, "%d", *(const int *)value);
}

const dmc_key_type dmc_count_type = {read_count, write_count};

static dmc_status read_large_count(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                   void *value)
{
    return read_whole(loader, key, entry, dmc_entry_plain(loader, entry), value);
}

static void write_large_count(const dmc_case *loaded, const dmc_key *key, const void *value,
                              dmc_text *out)
{
    (void)loaded, (void)key;
    dmc_text_add(out, "%" PRIu64, *(const uint64_t *)value);
}

const dmc_key_type dmc_large_count_type = {read_large_count, write_large_count};

/* In "45 .. 70 rpm" and "10, 20 ft", numbers without a unit take that of the last. */
static dmc_entry with_unit_of(const dmc_entry *entry, const char *last)
{
    dmc_entry shared = *entry;
    long double number;
    dmc_error ignored;
    if (dmc_number_read(last, '.', &number, &shared.notation.unit, &ignored) != DMC_OK)
        shared.notation.unit = NULL;
    return shared;
}

dmc_status dmc_read_two(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                        const char *first, const char *last, double values[2])
{
    const dmc_entry shared = with_unit_of(entry, last);
    DMC_TRY(dmc_read_real(loader, key, entry, last, &values[1]));
    return dmc_read_real(loader, key, &shared, first, &values[0]);
}

dmc_status dmc_read_range(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                          char *text, double ends[2])
{
    char *dots = strstr(text, ".."), *cut = dots ? dots : strcasestr(text, " to ");
    if (!cut && strstr(text, " - "))
        return dmc_refuse(loader, entry, "write a range as A .. B");
    if (!cut) {
        DMC_TRY(dmc_read_real(loader, key, entry, text, &ends[0]));
        ends[1] = ends[0];
        return DMC_OK;
    }
    const char *last = dmc_text_trim(cut + (dots ? strspn(dots, ".") : strlen(" to ")));
    *cut = '\0';
    DMC_TRY(dmc_read_two(loader, key, entry, dmc_text_trim(text), last, ends));
    if (ends[0] > ends[1])
        return dmc_refuse(loader, entry, "%s is more than %s; write the lower end first",
                          dmc_quantity_rounded(ends[0], key->measure).text,
                          dmc_quantity_rounded(ends[1], key->measure).text);
    return DMC_OK;
}

dmc_status dmc_check_list_end(dmc_loader *loader, const dmc_entry *entry, bool goes_on)
{
    if (goes_on && entry->comment && *entry->comment == ';')
        return dmc_refuse(loader, entry,
                          "a semicolon starts a comment; separate the items by "
                          "commas, or start the comment with #");
    return DMC_OK;
}

static dmc_status read_list(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                            void *value)
{
    dmc_list *list = value;
    char *text = dmc_entry_plain(loader, entry);
    list->count = 0;
    if (dmc_is_word(key, text))
        return DMC_OK;
    const char *comment = entry->comment ? entry->comment : "";
    DMC_TRY(
        dmc_check_list_end(loader, entry, isdigit((unsigned char)comment[strspn(comment, "; ")])));
    const char *last = text;
    for (const char *comma = strchr(text, ','); comma; comma = strchr(last, ',')) {
        if (comma > text && isdigit((unsigned char)comma[-1]) && isdigit((unsigned char)comma[1]) &&
            !(memchr(last, '.', (size_t)(comma - last)) &&
              comma[1 + strspn(comma + 1, "0123456789")] == '.'))
            return dmc_refuse(loader, entry,
                              "a decimal comma cannot be told from the commas of a "
                              "list; write 12.5 m, 50 m");
        last = comma + 1;
    }
    const dmc_entry shared = with_unit_of(entry, last);
    for (char *item; (item = strsep(&text, ","));) {
        if (list->count == DMC_MAX_LIST)
            return dmc_refuse(loader, entry, "more than the limit of %d values", DMC_MAX_LIST);
        DMC_TRY(
            dmc_read_real(loader, key, &shared, dmc_text_trim(item), &list->values[list->count++]));
    }
    return DMC_OK;
}

static void write_list(const dmc_case *loaded, const dmc_key *key, const void *value, dmc_text *out)
{
    (void)loaded;
    const dmc_list *list = value;
    if (list->count == 0)
        dmc_text_add(out, "%s", key->word);
    for (int i = 0; i < list->count; i++)
        dmc_text_add(out, "%s%s", i ? ", " : "",
                     dmc_quantity_exact(list->values[i], key->measure).text);
}

const dmc_key_type dmc_list_type = {read_list, write_list};

char *dmc_cut_item(char *list)
{
    char *comma = strchr(list, ',');
    while (comma && isdigit((unsigned char)comma[1]))
        comma = strchr(comma + 1, ',');
    if (comma)
        *comma++ = '\0';
    return comma;
}
