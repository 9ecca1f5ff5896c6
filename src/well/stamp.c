#include "well/stamp.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Passes a run of digits. A double holds the 14 of 20240305100000. */
static double read_digits(const char **text)
{
    double number = 0;
    for (; is_digit(**text); ++*text)
        number = fmin(10 * number + (**text - '0'), 1e15);
    return number;
}

double dmc_packed_time(double number)
{
    const double hours = floor(number / 1e4), minutes = floor(fmod(number, 1e4) / 100);
    const double seconds = fmod(number, 100);
    return number >= 0 && hours < 24 && minutes < 60 && seconds < 60
               ? 3600 * hours + 60 * minutes + seconds
               : NAN;
}

/* What may follow the last field: its decimals, AM or PM, and a zone. */
static const char *read_clock_end(const char *at, dmc_stamp *stamp)
{
    if (*at && strchr(".,:", *at) && is_digit(at[1])) {
        stamp->fraction = 0;
        for (double digit = 0.1; is_digit(*++at); digit /= 10)
            stamp->fraction += digit * (*at - '0');
        stamp->seconds += stamp->fraction;
    }
    at += strspn(at, " ");
    const int half = tolower((unsigned char)*at);
    if ((half == 'a' || half == 'p') && tolower((unsigned char)at[1 + (at[1] == '.')]) == 'm')
        stamp->seconds = fmod(stamp->seconds, 43200) + (half == 'p' ? 43200 : 0);
    const char *sign = at + strspn(at, "AaPpMm. UTCG");
    const size_t digits = *sign == '+' || *sign == '-' ? strspn(sign + 1, "0123456789") : 0;
    if (digits < 1 || digits > 4 || (sign[1 + digits] && !strchr(": ", sign[1 + digits])))
        return at;
    at = sign + 1;
    double offset = read_digits(&at) * (digits > 2 ? 1 : 100);
    if (*at == ':') {
        at++;
        offset += read_digits(&at);
    }
    stamp->zone = (*sign == '-' ? -1 : 1) * dmc_packed_time(100 * offset);
    return at;
}

static const char *read_clock(const char *at, char mark, dmc_stamp *stamp)
{
    for (int unit = 3600; unit >= 1; unit /= 60) {
        const double field = read_digits(&at);
        stamp->seconds += unit < 3600 && field > 60 ? NAN : unit * field;
        stamp->fields++;
        if (unit == 1 || *at != mark || !is_digit(at[1]))
            break;
        at++;
    }
    return read_clock_end(at, stamp);
}

static void add_field(dmc_stamp *stamp, double field)
{
    if (stamp->date_fields < 3)
        stamp->date[stamp->date_fields] = (int)fmin(field, 1e6);
    stamp->date_fields++;
}

/* Passes a number: a field of the date, all three, or the start of the clock. */
static const char *read_number(const char *start, dmc_stamp *stamp)
{
    const char *at = start;
    double number = read_digits(&at);
    const long digits = at - start;
    const bool dated = stamp->date_fields >= 3;
    if (!stamp->fields && (*at == ':' || (dated && *at == '.' && digits <= 2)) && is_digit(at[1]))
        return read_clock(start, *at, stamp);
    const bool packed_date = !stamp->date_fields && (digits == 6 || digits == 8 || digits == 14);
    if (!stamp->fields && (digits == 14 || (dated && digits == 6))) {
        stamp->seconds = dmc_packed_time(fmod(number, 1e6));
        stamp->fields = 3;
        number = floor(number / 1e6);
        at = read_clock_end(at, stamp);
    } else if (!packed_date) {
        add_field(stamp, number);
    }
    if (packed_date) {
        add_field(stamp, floor(number / 1e4));
        add_field(stamp, floor(fmod(number, 1e4) / 100));
        add_field(stamp, fmod(number, 100));
    }
    return at;
}

bool dmc_stamp_read(const char *text, dmc_stamp *stamp)
{
    static const char months[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    *stamp = (dmc_stamp){.named = -1, .fraction = -1};
    while (*text) {
        if (is_digit(*text)) {
            text = read_number(text, stamp);
            continue;
        }
        for (size_t month = 0; month < 12 && isalpha((unsigned char)*text); month++)
            if (stamp->named < 0 && strncasecmp(text, months + 3 * month, 3) == 0) {
                stamp->named = stamp->date_fields;
                add_field(stamp, (double)month + 1);
            }
        for (const bool word = isalpha((unsigned char)*text++);
             word && isalpha((unsigned char)*text);)
            text++;
    }
    return !isnan(stamp->seconds + stamp->zone) && (stamp->fields || stamp->date_fields == 3);
}

double dmc_stamp_day(const dmc_stamp *stamp, dmc_date_order order)
{
    static const int places[][3] = {{2, 1, 0}, {2, 0, 1}, {0, 1, 2}}; /* year, month, day */
    const int *place = places[order], year = stamp->date[place[0]];
    const int month = stamp->date[place[1]] - 1, day = stamp->date[place[2]];
    if (stamp->date_fields != 3 || (stamp->named >= 0 && stamp->named != place[1]) || year > 9999)
        return NAN;
    struct tm date = {.tm_year = year < 70    ? year + 100
                                 : year < 100 ? year
                                              : year - 1900,
                      .tm_mon = month,
                      .tm_mday = day};
    const double seconds = (double)timegm(&date);
    return date.tm_mon == month && date.tm_mday == day ? seconds / 86400 : NAN;
}
