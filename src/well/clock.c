#include "well/clock.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool dmc_clock_read(const char *text, double *seconds)
{
    const char *start = strchr(text, ':');
    if (!start || start == text || !isdigit((unsigned char)start[-1]) ||
        !isdigit((unsigned char)start[1]))
        return false;
    while (start > text && isdigit((unsigned char)start[-1]))
        start--;
    char *rest;
    double hours = (double)strtol(start, &rest, 10);
    *seconds = 60 * (double)strtol(rest + 1, &rest, 10);
    if (*rest == ':')
        *seconds += (double)strtol(rest + 1, &rest, 10);
    if (*rest == '.' || *rest == ',')
        for (double digit = 0.1; isdigit((unsigned char)*++rest); digit /= 10)
            *seconds += digit * (*rest - '0');
    rest += strspn(rest, " ");
    if (strncasecmp(rest, "am", 2) == 0 || strncasecmp(rest, "pm", 2) == 0)
        hours += (hours == 12 ? -12 : 0) + (tolower((unsigned char)*rest) == 'p' ? 12 : 0);
    *seconds += 3600 * hours;
    return true;
}
