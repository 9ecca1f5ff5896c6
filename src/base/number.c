#include "base/number.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(LDBL_MANT_DIG >= 64, "a long double must hold a 64-bit seed");

enum { MOST_DIGITS = 100 };

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

/* Bytes of a whole number in groups of three such as 1,234,567 at `text`, or 0. */
static size_t grouped_size(const char *text)
{
    const size_t head = count_digits(text);
    const char separator = text[head];
    if (head < 1 || head > 3 || *text == '0' || !separator || !strchr(",. '_", separator))
        return 0;
    size_t size = head;
    while (text[size] == separator && count_digits(text + size + 1) == 3)
        size += 4;
    return size > head ? size : 0;
}

bool dmc_number_is_ambiguous(const char *text)
{
    const size_t head = count_digits(text), size = grouped_size(text);
    return size == head + 4 && strchr(",.", text[head]) &&
           !(strchr(",.", text[size]) && text[size] && count_digits(text + size + 1));
}

static bool has_exponent(const char *text)
{
    return *text && strchr("eEdD", *text) &&
           count_digits(text + 1 + (text[1] == '-' || text[1] == '+'));
}

char dmc_number_mark(const char *text)
{
    text += strspn(text, "+- ");
    const size_t grouped = grouped_size(text);
    if (dmc_number_is_ambiguous(text))
        return 0;
    text += grouped ? grouped : count_digits(text);
    if ((*text != '.' && *text != ',') || !count_digits(text + 1))
        return 0;
    const char next = text[1 + count_digits(text + 1)];
    return (char)(next == *text || next == '/' ? 0 : *text); /* 5.1.2024 and 6.1/2 prove nothing */
}

/* Up to 19 digits and their power of ten are exact, so the quotient is rounded once. */
bool dmc_number_is_plain(const char *text, char mark, long double *value)
{
    const bool negative = *text == '-';
    uint64_t whole = 0, power = 1;
    int digits = 0, point = 0;
    for (text += negative; *text && digits < 19; text++) {
        if (*text >= '0' && *text <= '9') {
            whole = 10 * whole + (uint64_t)(*text - '0');
            power *= point ? 10 : 1;
            digits++;
        } else if (*text == (mark ? mark : '.') && digits && !point) {
            point = digits;
        } else {
            return false;
        }
    }
    *value = (negative && whole ? -1 : 1) * (long double)whole / (long double)power;
    return !*text && digits > point;
}

/* The whole part of a number, without its separators. */
static dmc_status read_whole(const char **text, char mark, char *digits, dmc_error *error)
{
    const char *at = *text;
    size_t size = grouped_size(at);
    if (dmc_number_is_ambiguous(at)) {
        const int head = (int)count_digits(at);
        const char separator = at[head];
        if (separator == (mark ? mark : '.') || has_exponent(at + size))
            size = 0;
        else if (!mark)
            return dmc_fail(error, DMC_BAD_INPUT,
                            "the comma may be a decimal comma or mark thousands; write %.*s.%.3s "
                            "or %.*s%.3s",
                            head, at, at + head + 1, head, at, at + head + 1);
    }
    for (*text += size ? size : count_digits(at); at < *text; at++)
        if (isdigit((unsigned char)*at))
            *digits++ = *at;
    *digits = '\0';
    return DMC_OK;
}

/* Passes an exponent (e5, D-3, *10^5, x 10^5) and returns its value. */
static long read_exponent(const char **text)
{
    const char *at = *text + 1;
    if (!has_exponent(*text)) {
        at = *text + strspn(*text, " ");
        if (!*at || !strchr("xX*", *at))
            return 0;
        at += 1 + strspn(at + 1, " ");
        if (strncmp(at, "10^", 3) != 0 || !count_digits(at + 3 + (at[3] == '-')))
            return 0;
        at += 3;
    }
    return strtol(at, (char **)text, 10);
}

static dmc_status read_decimal(const char **text, char mark, long double *value, dmc_error *error)
{
    if (strspn(*text, "0123456789,. '_") > MOST_DIGITS)
        return dmc_fail(error, DMC_BAD_INPUT, "the number has too many digits");
    if (strncmp(*text, "10^", 3) == 0 && count_digits(*text + 3 + ((*text)[3] == '-'))) {
        *value = powl(10, (long double)strtol(*text + 3, (char **)text, 10));
        return DMC_OK;
    }
    char whole[MOST_DIGITS + 1], plain[2 * MOST_DIGITS];
    DMC_TRY(read_whole(text, mark, whole, error));
    const char *decimals = *text + (**text == '.' || (**text == ',' && count_digits(*text + 1)));
    const int count = decimals > *text ? (int)count_digits(decimals) : 0;
    if (!*whole && !count)
        return dmc_fail(error, DMC_BAD_INPUT, "expected a number");
    *text = decimals + count;
    const long exponent = read_exponent(text);
    /* No decimal mark is passed on, so the locale does not matter. */
    snprintf(plain, sizeof plain, "%s%.*se%ld", whole, count, decimals,
             (long)fmax(-1e4, fmin(1e4, (double)exponent)) - count);
    *value = strtold(plain, NULL);
    return DMC_OK;
}

/* Passes "/7" or " / 7", but not "/s", and returns the divisor; else returns 1. */
static long double read_divisor(const char **text)
{
    const char *at = *text + strspn(*text, " ");
    if (*at != '/')
        return 1;
    at += 1 + strspn(at + 1, " ");
    long double divisor = 1;
    dmc_error ignored;
    if (count_digits(at) && read_decimal(&at, 0, &divisor, &ignored) == DMC_OK)
        *text = at;
    return divisor;
}

/* Passes the " 1/8" or "-1/8" of a mixed number and returns its value; else returns 0. */
static long double read_proper_fraction(const char **text)
{
    const char *top = *text + strspn(*text, " -"), *slash = top + count_digits(top);
    if (top == *text || slash == top || *slash != '/' || !count_digits(slash + 1))
        return 0;
    char *end;
    const long numerator = strtol(top, NULL, 10), denominator = strtol(slash + 1, &end, 10);
    if (numerator >= denominator)
        return 0;
    *text = end;
    return (long double)numerator / (long double)denominator;
}

dmc_status dmc_number_read(const char *text, char mark, long double *value, const char **rest,
                           dmc_error *error)
{
    text += strspn(text, " ");
    const bool negative = *text == '-';
    text += negative || *text == '+';
    text += strspn(text, " ");
    const char *after_whole = text + count_digits(text);
    const long double fraction = after_whole > text ? read_proper_fraction(&after_whole) : 0;
    if (fraction > 0) {
        *value = (long double)strtoull(text, NULL, 10) + fraction;
        text = after_whole;
    } else {
        DMC_TRY(read_decimal(&text, mark, value, error));
        const long double divisor = read_divisor(&text);
        *value = divisor > 0 ? *value / divisor : NAN;
    }
    if (!(*value <= DBL_MAX))
        return dmc_fail(error, DMC_BAD_INPUT, "expected a finite number");
    if (*text == ',' || *text == '.')
        return dmc_fail(error, DMC_BAD_INPUT, "the number has a stray %s",
                        *text == ',' ? "comma" : "point");
    if (negative && *value > 0)
        *value = -*value;
    *rest = text + strspn(text, " ");
    return DMC_OK;
}
