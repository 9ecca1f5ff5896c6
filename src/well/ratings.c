#include "well/ratings.h"

#include "well/derived.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static dmc_status read_word(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                            void *value)
{
    (void)key;
    snprintf(value, DMC_WORD_SIZE, "%s",
             dmc_text_trim(dmc_text_head(&loader->scratch, dmc_entry_plain(loader, entry),
                                         DMC_WORD_SIZE - 1)));
    return DMC_OK;
}

static void write_word(const dmc_case *loaded, const dmc_key *key, const void *value, dmc_text *out)
{
    const char *word = value;
    dmc_text_type.write(loaded, key, &word, out);
}

const dmc_key_type dmc_word_type = {read_word, write_word};

/* An API grade is letters and then its yield strength in ksi, as S-135, P110 and 13Cr L-80 are.
 * Drill pipe also goes by the letter alone, and collars by their steel (API Spec 7-1). */
static double ksi_of_grade(const char *name)
{
    static const struct {
        const char *words;
        double ksi;
    } named[] = {{"e", 75},   {"x", 95}, {"g", 105}, {"s", 135}, {"4145 4145h 4145hm 4145m", 100},
                 {"1340", 55}};
    for (const char *at = name; *at; at++) {
        const char *digits = at + 1 + (at[1] == '_');
        const long ksi = isalpha((unsigned char)*at) && isdigit((unsigned char)*digits)
                             ? strtol(digits, NULL, 10)
                             : 0;
        if (ksi >= 40 && ksi <= 180 && ksi % 5 == 0)
            return (double)ksi;
    }
    for (int i = 0; i < DMC_COUNT(named); i++)
        if (dmc_text_has_word(name, named[i].words))
            return named[i].ksi;
    return 0;
}

/* API RP 7G's share of the wall. */
static double wall_of_class(const char *name)
{
    return dmc_text_has_word(name, "premium prem p")     ? 0.8
           : dmc_text_has_word(name, "2 ii class2")      ? 0.7
           : dmc_text_has_word(name, "new n 1 i class1") ? 1
                                                         : 0;
}

static void warn_of(dmc_loader *loader, const dmc_part *part, const char *key, const char *message)
{
    dmc_loader_warn_of(loader, dmc_text_format(&loader->scratch, "part.%s.%s", part->name, key),
                       message);
}

void dmc_read_ratings(dmc_loader *loader, dmc_part *part)
{
    const char *grade = dmc_text_name(&loader->scratch, part->grade);
    const double ksi = dmc_unit_scale("ksi", "Pa");
    part->yield_of_grade = ksi * ksi_of_grade(grade);
    part->wall_of_class =
        *part->wear_class ? wall_of_class(dmc_text_name(&loader->scratch, part->wear_class)) : 1;
    if (*grade && strcmp(grade, "none") != 0 && dmc_part_yield(part) == 0)
        warn_of(loader, part, "grade",
                "is not used, since it is no grade that drillmc knows, as S-135 and P-110 are; "
                "give the part's yield_strength");
    if (part->yield_of_grade > 0 && fabs(dmc_part_yield(part) - part->yield_of_grade) > ksi)
        warn_of(loader, part, "grade", "is not used, since the part has another yield_strength");
    if (part->wall_of_class == 0 && part->wall_left == 0)
        warn_of(loader, part, "class",
                "is not used, since it is not new, premium or 2; give the part's wall_left");
    if (part->wall_of_class > 0 && part->wall_of_class < 1 && part->wall_left > 0 &&
        fabs(part->wall_left - part->wall_of_class) > 1e-6)
        warn_of(loader, part, "class", "is not used, since the part has another wall_left");
    part->wall_of_class = part->wall_of_class > 0 ? part->wall_of_class : 1;
}

double dmc_string_strength(const dmc_input *input)
{
    double least = INFINITY;
    for (int i = 0; i < input->part_count; i++)
        least = fmin(least, dmc_part_strength(input, &input->parts[i]));
    return least;
}

/* For S-135 this is API RP 7G's line, from 20 ksi to nothing at the tensile strength of 145 ksi. A
 * lower grade gets a line to its own tensile strength, from the 18 ksi of grade E or in between. */
void dmc_part_endurance(const dmc_input *input, const dmc_part *part, double limit[2])
{
    const double ksi = 6.894757e6, yield = dmc_part_strength(input, part) / ksi;
    const double tensile = fmax(yield + 10, fmin(100, 4 * yield / 3));
    const double unloaded = yield < 75 ? 0.18 * tensile : fmin(20, 18 + (yield - 75) / 30);
    const bool judged = (part->kind == DMC_PIPE || part->kind == DMC_HEAVY_WEIGHT) &&
                        dmc_part_with_material(input, *part).youngs_modulus > 150e9;
    limit[0] = judged ? unloaded * ksi : INFINITY;
    limit[1] = unloaded / tensile;
}
