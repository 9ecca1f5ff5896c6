#include "base/amount.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS "0123456789"

/* postproc/drillmc_plot/units.py has the same pairs for the figures. */
static const char *const pairs[][2] = {{"m", "ft"},
                                       {"mm", "in"},
                                       {"m/h", "ft/h"},
                                       {"m/s", "ft/s"},
                                       {"mm/s", "in/s"},
                                       {"kN", "klbf"},
                                       {"kN/m", "lbf/ft"},
                                       {"kg/m", "lb/ft"},
                                       {"deg/30m", "deg/100ft"},
                                       {"kN.m", "kft.lbf"},
                                       {"MPa", "ksi"},
                                       {"bar", "psi"},
                                       {"GPa", "Mpsi"},
                                       {"kg/m3", "ppg"},
                                       {"N.m/rad", "ft.lbf/rad"},
                                       {"N.m.s/rad", "ft.lbf.s/rad"}};

const char *dmc_oilfield_unit(const char *metric, double *factor)
{
    *factor = 1;
    for (int i = 0; i < DMC_COUNT(pairs); i++)
        if (strcmp(metric, pairs[i][0]) == 0) {
            *factor = dmc_unit_scale(metric, NULL) / dmc_unit_scale(pairs[i][1], NULL);
            return pairs[i][1];
        }
    return metric;
}

/* A mark has the style, the bits of both ends in the metric unit, and that unit. */
#define OPEN "\x02"
#define CLOSE "\x03"

typedef union number {
    double value;
    unsigned long long bits;
} number;

dmc_label dmc_amount_styled(dmc_style style, const dmc_output *label, double lower, double upper)
{
    dmc_label mark;
    snprintf(mark.text, sizeof mark.text, OPEN "%c%llx,%llx,%s" CLOSE, style,
             (number){lower * label->shown_scale + 0.0}.bits,
             (number){upper * label->shown_scale + 0.0}.bits, label->shown_units);
    return mark;
}

dmc_label dmc_amount(double value, const dmc_measure *measure)
{
    const double scale = 1 / dmc_unit_scale(measure->shown, measure->si);
    return dmc_amount_styled(DMC_PRECISE, &(dmc_output){DMC_AS(measure->si, measure->shown, scale)},
                             value, value);
}

/* A whole number keeps all of its own digits. */
static void add_number(dmc_text *out, int style, double value, const char *unit)
{
    const int digits = style == DMC_PRECISE ? 6 : dmc_text_is_among(unit, "mm in rpm") ? 4 : 3;
    if (style == DMC_NUMBER_ALONE)
        dmc_text_add(out, "%#.4g", value);
    else if (fabs(value) >= pow(10, digits - 1) && fabs(value) < 1e9)
        dmc_text_add(out, "%.0f", value);
    else
        dmc_text_add(out, "%.*g", digits, value);
}

const char *dmc_spell(dmc_arena *arena, const char *sentence, bool oilfield)
{
    if (!strstr(sentence, OPEN))
        return sentence;
    dmc_text out = {.arena = arena};
    for (const char *mark; (mark = strstr(sentence, OPEN)) && strstr(mark, CLOSE);) {
        dmc_text_append(&out, sentence, (size_t)(mark - sentence));
        sentence = strstr(mark, CLOSE) + 1;
        char *rest = dmc_text_head(arena, mark + 1, (size_t)(sentence - mark - 2));
        const int style = *rest ? *rest++ : 0;
        number ends[2];
        for (int i = 0; i < 2; i++, rest += *rest == ',')
            ends[i].bits = strtoull(rest, &rest, 16);
        double factor = 1;
        const char *unit = oilfield ? dmc_oilfield_unit(rest, &factor) : rest;
        for (int i = ends[0].bits == ends[1].bits; style != DMC_UNIT_ALONE && i < 2; i++) {
            add_number(&out, style, ends[i].value * factor, unit);
            dmc_text_add(&out, "%s",
                         i == 0 ? " to "
                         : style != DMC_NUMBER_ALONE && *unit &&
                                 !(style == DMC_PRECISE && *unit == '%')
                             ? " "
                             : "");
        }
        dmc_text_add(&out, "%s", style == DMC_NUMBER_ALONE ? "" : unit);
    }
    dmc_text_add(&out, "%s", sentence);
    return dmc_text_string(&out);
}

dmc_status dmc_spell_error(dmc_status status, dmc_error *error)
{
    dmc_arena arena = {0};
    if (status != DMC_OK && strstr(error->message, OPEN))
        dmc_error_set(error, status, "%s", dmc_spell(&arena, error->message, false));
    dmc_arena_free(&arena);
    return status;
}

int dmc_oilfield_vote(const char *value)
{
    for (const char *at = value; *(at += strcspn(at, DIGITS));) {
        at += strspn(at, DIGITS "./ ");
        char word[16];
        snprintf(word, sizeof word, "%.*s", (int)strspn(at, LETTERS), at);
        for (char *c = word; *c; c++)
            *c = (char)tolower((unsigned char)*c);
        if (*at == '\'' || dmc_text_is_among(word, "ft feet kft usft fph lb lbs lbf klb klbs klbf "
                                                   "kip kips psi ksi mpsi ppg ppf"))
            return 1;
        if (dmc_text_is_among(word, "m mm cm km n dan kn kdan t tf kg g sg bar pa mpa gpa"))
            return -1;
    }
    return 0;
}
