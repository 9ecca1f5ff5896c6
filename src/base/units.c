#include "base/units.h"

#include "base/encoding.h"
#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LENGTH, MASS, TIME, ANGLE, DIMENSIONS };
enum { LONGEST_TEXT = 200 };

typedef struct unit {
    long double scale;
    int powers[DIMENSIONS];
} unit;

/* Exact by definition (NIST SP 811, appendix B). */
#define INCH 0.0254L
#define FOOT 0.3048L
#define POUND 0.45359237L
#define GRAVITY 9.80665L
#define POUND_FORCE (POUND * GRAVITY)
#define PSI (POUND_FORCE / (INCH * INCH))
#define GALLON (231 * INCH * INCH * INCH)
#define TURN 6.283185307179586476925286766559L

/* Some names have a second meaning, which counts if the first gives the wrong dimension. A name in
 * other letters, as loggers write KN.M, is the first here that is spelt so. */
static const struct named_unit {
    const char *names;
    unit first, second;
} named_units[] = {
    {"m meter meters metre metres", .first = {1, {1}}},
    {"mm", .first = {1e-3L, {1}}},
    {"cm", .first = {1e-2L, {1}}},
    {"um", .first = {1e-6L, {1}}},
    {"km", .first = {1e3L, {1}}},
    {"in inch inches \" ''", .first = {INCH, {1}}},
    {"ft foot feet ' F", .first = {FOOT, {1}}},
    {"usft ftUS", .first = {1200 / 3937.0L, {1}}},
    {"s sec secs second seconds", .first = {1, {0, 0, 1}}},
    {"ms msec", .first = {1e-3L, {0, 0, 1}}},
    {"us", .first = {1e-6L, {0, 0, 1}}},
    {"ns", {1e-9L, {0, 0, 1}}, {1, {1, 1, -1}}},
    {"min mins minute minutes", .first = {60, {0, 0, 1}}},
    {"h hr hrs hour hours", .first = {3600, {0, 0, 1}}},
    {"d day days", .first = {86400, {0, 0, 1}}},
    {"kg", {1, {0, 1}}, {GRAVITY, {1, 1, -2}}},
    {"g", {1e-3L, {0, 1}}, {GRAVITY, {1, 0, -2}}},
    {"t tonne tonnes mt Mg kkg", {1e3L, {0, 1}}, {1e3L * GRAVITY, {1, 1, -2}}},
    {"mg", .first = {1e-6L, {0, 1}}},
    {"lb lbs", {POUND, {0, 1}}, {POUND_FORCE, {1, 1, -2}}},
    {"klb klbs", {1e3L * POUND, {0, 1}}, {1e3L * POUND_FORCE, {1, 1, -2}}},
    {"lbm", .first = {POUND, {0, 1}}},
    {"klbm", {1e3L * POUND, {0, 1}}, {1e3L * POUND_FORCE, {1, 1, -2}}},
    {"slug", .first = {POUND_FORCE / FOOT, {0, 1}}},
    {"N", .first = {1, {1, 1, -2}}},
    {"daN", .first = {10, {1, 1, -2}}},
    {"kN", .first = {1e3L, {1, 1, -2}}},
    {"kdaN KDN", .first = {1e4L, {1, 1, -2}}},
    {"MN", .first = {1e6L, {1, 1, -2}}},
    {"mN", .first = {1e-3L, {1, 1, -2}}},
    {"GN", .first = {1e9L, {1, 1, -2}}},
    {"kgf", .first = {GRAVITY, {1, 1, -2}}},
    {"tf kkgf Mgf", .first = {1e3L * GRAVITY, {1, 1, -2}}},
    {"lbf", .first = {POUND_FORCE, {1, 1, -2}}},
    {"klbf kip kips", .first = {1e3L * POUND_FORCE, {1, 1, -2}}},
    {"kft", .first = {1e3L * FOOT, {1}}},
    {"Nm J", .first = {1, {2, 1, -2}}},
    {"kNm kJ", .first = {1e3L, {2, 1, -2}}},
    {"daNm", .first = {10, {2, 1, -2}}},
    {"ftlb ftlbs ftlbf lbft lbfft FLB", .first = {FOOT * POUND_FORCE, {2, 1, -2}}},
    {"kftlb kftlbs kftlbf klbft klbfft kipft ftkip KFLB",
     .first = {1e3L * FOOT * POUND_FORCE, {2, 1, -2}}},
    {"Ns", .first = {1, {1, 1, -1}}},
    {"Nms", .first = {1, {2, 1, -1}}},
    {"Pa", .first = {1, {-1, 1, -2}}},
    {"kPa kPag KPAA", .first = {1e3L, {-1, 1, -2}}},
    {"MPa", .first = {1e6L, {-1, 1, -2}}},
    {"mPa", .first = {1e-3L, {-1, 1, -2}}},
    {"GPa", .first = {1e9L, {-1, 1, -2}}},
    {"bar barg", .first = {1e5L, {-1, 1, -2}}},
    {"psi psig psia", .first = {PSI, {-1, 1, -2}}},
    {"ksi kpsi", .first = {1e3L * PSI, {-1, 1, -2}}},
    {"Mpsi Msi", .first = {1e6L * PSI, {-1, 1, -2}}},
    {"L liter liters litre litres", .first = {1e-3L, {3}}},
    {"cc mL", .first = {1e-6L, {3}}},
    {"gal galUS USgal", .first = {GALLON, {3}}},
    {"gpm", .first = {GALLON / 60, {3, 0, -1}}},
    {"lpm", .first = {1e-3L / 60, {3, 0, -1}}},
    {"bpm", .first = {42 * GALLON / 60, {3, 0, -1}}},
    {"bbl", .first = {42 * GALLON, {3}}},
    {"ppg", .first = {POUND / GALLON, {-3, 1}}},
    {"pcf", .first = {POUND / (FOOT * FOOT * FOOT), {-3, 1}}},
    {"ppf", .first = {POUND / FOOT, {-1, 1}}},
    {"sg", .first = {1e3L, {-3, 1}}},
    {"fph", .first = {FOOT / 3600, {1, 0, -1}}},
    {"fpm", .first = {FOOT / 60, {1, 0, -1}}},
    {"rad radian radians", .first = {1, {0, 0, 0, 1}}},
    {"deg degs dega degree degrees o", .first = {TURN / 360, {0, 0, 0, 1}}},
    {"rev revs r", .first = {TURN, {0, 0, 0, 1}}},
    {"c", {TURN, {0, 0, 0, 1}}, {1, {0}}},
    {"rpm", {TURN / 60, {0, 0, -1, 1}}, {1 / 60.0L, {0, 0, -1}}},
    {"Hz", {1, {0, 0, -1}}, {TURN, {0, 0, -1, 1}}},
    {"kHz", .first = {1e3L, {0, 0, -1}}},
    {"% percent", .first = {1e-2L, {0}}},
};

typedef int comparison(const char *, const char *, size_t);

static const struct named_unit *find_name(const char *name, size_t size, comparison *compare)
{
    for (int i = 0; i < DMC_COUNT(named_units); i++)
        for (const char *known = named_units[i].names, *end; *known; known = end + (*end == ' ')) {
            for (end = known; *end && *end != ' ';)
                end++;
            if ((size_t)(end - known) == size && ((*known ^ *name) & ~0x20) == 0 &&
                compare(known, name, size) == 0)
                return &named_units[i];
        }
    return NULL;
}

/* Passes the 3 of m3, m^3 or m**3, or the -1 of s-1; 1 if there is none. */
static int read_power(const char **text)
{
    const char *at = *text + (**text == '^' ? 1 : strncmp(*text, "**", 2) == 0 ? 2 : 0);
    const bool negative = *at == '-';
    if (!isdigit((unsigned char)at[negative]))
        return 1;
    *text = at + negative + 1;
    return (negative ? -1 : 1) * (at[negative] - '0');
}

/* Passes one name with its power, and multiplies or divides `product` by it. A divisor may be
 * counted, as in deg/100ft. */
static bool read_factor(const char **text, bool second, int sign, unit *product)
{
    if (sign < 0 && **text >= '1' && **text <= '9') {
        char *name;
        product->scale /= (long double)strtol(*text, &name, 10);
        *text = name + strspn(name, " _");
    }

    size_t size = strspn(*text, "%\"'");
    if (!size)
        while (isalpha((unsigned char)(*text)[size]))
            size++;
    const struct named_unit *named = find_name(*text, size, strncmp);
    named = named ? named : find_name(*text, size, strncasecmp);
    if (!named)
        return false;
    const unit *factor = second && named->second.scale > 0 ? &named->second : &named->first;
    *text += size;
    const int power = sign * read_power(text);
    for (int i = 0; i < abs(power); i++)
        product->scale =
            power > 0 ? product->scale * factor->scale : product->scale / factor->scale;
    for (int i = 0; i < DIMENSIONS; i++)
        product->powers[i] += power * factor->powers[i];
    return true;
}

/* Factors with . * - _ or a space between them. Every one after a slash or a "per" divides. A power
 * of ten may stand in front, as in WITSML's "1000 lbf", or a k. */
static bool read_unit(const char *text, bool second, unit *product)
{
    *product = (unit){.scale = 1};
    int sign = 1;
    const size_t zeros = *text == '1' ? strspn(text + 1, "0") : 0;
    if (zeros && isalpha((unsigned char)text[1 + zeros + strspn(text + 1 + zeros, " _")])) {
        product->scale = powl(10, (long double)zeros);
        text += 1 + zeros;
    } else if ((*text == 'k' || *text == 'K') && text[1] && strchr(" _-", text[1]) &&
               isalpha((unsigned char)text[2])) {
        product->scale = 1000;
        text++;
    }
    text += *text == '1' && (!text[1] || text[1] == '/');
    for (text += strspn(text, " (-_"); *text; text += strspn(text, " ().*-_")) {
        const bool per = strncasecmp(text, "per", 3) == 0 && text[3] && strchr(" _", text[3]);
        if (per || *text == '/') {
            sign = -1;
            text += per ? 3 : 1;
            text += strspn(text, " (_");
        }
        if (!read_factor(&text, second, sign, product))
            return false;
    }
    return true;
}

static long double scale_to(const char *text, const char *si)
{
    static const char *const of_wits[][2] = {{"L/M", "L/min"},
                                             {"M3/M", "m3/min"},
                                             {"KGM3", "kg/m3"},
                                             {"K/M3", "kg/m3"},
                                             {"G/C3", "g/cc"}};
    for (int i = 0; i < DMC_COUNT(of_wits); i++)
        text = strcmp(text, of_wits[i][0]) == 0 ? of_wits[i][1] : text;
    unit given, wanted;
    for (int second = 0; second < 2 && read_unit(text, second, &given); second++) {
        if (!si || !read_unit(si, false, &wanted))
            return si ? 0 : given.scale;
        /* A torsional spring in N.m is per radian; a speed in 1/s could be turns, and is refused.
         */
        if (wanted.powers[ANGLE] < 0 && given.powers[ANGLE] == 0)
            wanted.powers[ANGLE] = 0;
        if (memcmp(given.powers, wanted.powers, sizeof given.powers) == 0)
            return given.scale / wanted.scale;
    }
    return 0;
}

long double dmc_unit_factor(const char *text, const char *si)
{
    char plain[LONGEST_TEXT];
    return dmc_plain_symbols(text, plain, sizeof plain) ? scale_to(plain, si) : 0;
}

double dmc_unit_scale(const char *text, const char *si)
{
    return (double)dmc_unit_factor(text, si);
}

/* The measure's unit number `index`, the shown one first; empty after the last. */
static dmc_label usual_unit(const dmc_measure *measure, int index)
{
    dmc_label all, one;
    snprintf(all.text, sizeof all.text, "%s %s", measure->shown,
             measure->others ? measure->others : "");
    const char *at = all.text + strspn(all.text, " ");
    for (int i = 0; i < index; i++) {
        at += strcspn(at, " ");
        at += *at == ' ';
    }
    snprintf(one.text, sizeof one.text, "%.*s", (int)strcspn(at, " "), at);
    return one;
}

static void extend(dmc_label *list, const char *separator, const char *item)
{
    const size_t used = strlen(list->text);
    if (used + strlen(separator) + strlen(item) < sizeof list->text)
        stpcpy(stpcpy(list->text + used, used ? separator : ""), item);
}

static dmc_status refuse_unit(const char *text, const dmc_measure *measure, dmc_error *error)
{
    if (strcmp(measure->si, "1") == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "expected a plain number or a percentage, but found \"%s\" after it", text);
    dmc_label list = {""};
    for (int i = 0; *usual_unit(measure, i).text; i++)
        extend(&list, ", ", usual_unit(measure, i).text);
    if (scale_to(text, NULL) > 0)
        return dmc_fail(error, DMC_BAD_INPUT, "%s is not a unit of %s; use %s", text, measure->name,
                        list.text);
    return dmc_fail(error, DMC_BAD_INPUT, "unknown unit \"%s\"; for %s use %s", text, measure->name,
                    list.text);
}

/* The trade writes 6.1/2 for 6 1/2. Gives such a fraction of an inch its space. */
static void open_fraction(char *text, const char *implied)
{
    char *point = text + strspn(text, "0123456789"), *slash, *own;
    if (point == text || *text == '0' || !*point || !strchr(".,", *point) ||
        !isdigit((unsigned char)point[1]) || point[1] == '0')
        return;
    const long top = strtol(point + 1, &slash, 10);
    if (*slash != '/')
        return;
    const long bottom = strtol(slash + 1, &own, 10);
    const char *spelt = own[strspn(own, " ")] ? own : implied;
    if (top < bottom && 64 % bottom == 0 && (!*spelt || scale_to(spelt, "in") == 1))
        *point = ' ';
}

/* Reads the number and points `own` at its unit. 279' 6" and 279 ft 6 in come as 279.5 ft. */
static dmc_status read_number(const char *text, char mark, long double *number, const char **own,
                              dmc_error *error)
{
    DMC_TRY(dmc_number_read(text, mark, number, own, error));
    const char *rest = *own + (**own == '\'' ? 1 : strncasecmp(*own, "ft", 2) == 0 ? 2 : 0);
    const char *second = rest + strspn(rest, " -");
    long double inches;
    dmc_error ignored;
    if (rest > *own && isdigit((unsigned char)*second) &&
        dmc_number_read(second, mark, &inches, &rest, &ignored) == DMC_OK && inches < 12 &&
        (*rest ? scale_to(rest, "in") == 1 : **own == '\'')) {
        *number += (*text == '-' ? -inches : inches) / 12;
        *own = "ft";
    }
    return DMC_OK;
}

/* "1", "-" and "1000 lbf" are units in a column's header, but after a number they are slips. */
static bool is_slip(const char *own)
{
    return *own && (!own[strspn(own, "1 ().*-_")] || strncmp(own, "10", 2) == 0);
}

bool dmc_is_quantity(const char *text)
{
    char plain[LONGEST_TEXT];
    long double number;
    const char *own;
    dmc_error ignored;
    if (dmc_number_is_plain(text, '.', &number))
        return true;
    return *text && !isalpha((unsigned char)*text) &&
           dmc_plain_symbols(text, plain, sizeof plain) &&
           read_number(plain, '.', &number, &own, &ignored) == DMC_OK && scale_to(own, NULL) > 0 &&
           !is_slip(own);
}

dmc_status dmc_quantity_read(const char *text, const dmc_measure *measure, dmc_notation notation,
                             dmc_quantity *quantity, dmc_error *error)
{
    char plain[LONGEST_TEXT], implied[LONGEST_TEXT];
    if (!dmc_plain_symbols(text, plain, sizeof plain) ||
        !dmc_plain_symbols(notation.unit ? notation.unit : "", implied, sizeof implied))
        return dmc_fail(error, DMC_BAD_INPUT, "too long for a number and a unit");
    long double number;
    const char *own;
    if (strcmp(measure->si, "m") == 0)
        open_fraction(plain, implied);
    DMC_TRY(read_number(plain, notation.mark, &number, &own, error));
    const char *spelt = *own ? own : implied;
    const long double scale = *spelt ? scale_to(spelt, measure->si) : 1;
    if (!(scale > 0) || is_slip(own))
        return refuse_unit(spelt, measure, error);
    /* Adding 0 turns the -0 of an underflow into 0. */
    *quantity = (dmc_quantity){.value = (double)(number * scale) + 0.0, .bare = !*spelt};
    if (!isfinite(quantity->value))
        return dmc_fail(error, DMC_BAD_INPUT, "expected a finite number");
    return DMC_OK;
}

static dmc_label write_number(long double number, int digits, const char *spelt)
{
    dmc_label label;
    char text[40];
    snprintf(text, sizeof text, "%.*Lg", digits, number);
    char *exponent = strstr(text, "e+");
    const long power = exponent ? strtol(exponent + 1, NULL, 10) : 0;
    if (exponent && power < 6)
        snprintf(text, sizeof text, "%.0Lf", strtold(text, NULL));
    else if (exponent)
        snprintf(exponent, 8, "e%d", (int)(power % 10000));
    snprintf(label.text, sizeof label.text, "%s%s%s", text, *spelt && *spelt != '%' ? " " : "",
             spelt);
    return label;
}

dmc_label dmc_quantity_exact(double value, const dmc_measure *measure)
{
    const long double shown = value / scale_to(measure->shown, measure->si);
    for (int digits = 1; digits <= 18; digits++) {
        const dmc_label label = write_number(shown, digits, measure->shown);
        dmc_quantity back = {0};
        dmc_error ignored;
        if (dmc_quantity_read(label.text, measure, (dmc_notation){0}, &back, &ignored) == DMC_OK &&
            back.value == value)
            return label;
    }
    return write_number(value, 17, strcmp(measure->si, "rad") == 0 ? "rad" : "");
}

dmc_label dmc_quantity_rounded(double value, const dmc_measure *measure)
{
    char text[40];
    snprintf(text, sizeof text, "%.6Lg", value / scale_to(measure->shown, measure->si));
    return write_number(strtold(text, NULL), 6, measure->shown);
}

dmc_label dmc_quantity_suggest(double number, const dmc_measure *measure, double low, double high)
{
    dmc_label list = {""};
    for (int i = 0; *usual_unit(measure, i).text; i++) {
        const dmc_label spelt = usual_unit(measure, i);
        const double value = number * dmc_unit_scale(spelt.text, measure->si);
        if (value >= low && value <= high)
            extend(&list, " or ", write_number(number, 6, spelt.text).text);
    }
    return list;
}
