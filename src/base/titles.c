#include "base/titles.h"

#include "base/encoding.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* What each fault of a title adds to its rank. */
enum { OTHER_NAME = 1, NEAR = 2, NO_UNIT = 8, LOWER_TIER = 20, WRONG_UNIT = 1000 };

#define DATUMS "md tvd rkb kb brt rt bdf df"
#define REMARKS                                                                                    \
    "avg ave average mean surface surf measured actual data value true grid magnetic gn tn utc "   \
    "gmt local"

static const char separators[] = " _,.:/-([{";

static bool is_among(const char *word, size_t size, const char *words)
{
    char lower[16] = "";
    for (size_t i = 0; i < size && size < sizeof lower; i++)
        lower[i] = (char)tolower((unsigned char)word[i]);
    return dmc_text_is_among(lower, words);
}

/* `text` without the `words`, among those that `marks` set apart. */
static char *without(dmc_arena *arena, const char *text, const char *marks, const char *words)
{
    dmc_text kept = {.arena = arena};
    for (size_t size; *(text += strspn(text, marks)); text += size) {
        size = strcspn(text, marks);
        if (is_among(text, size - (text[size - 1] == '.'), words))
            continue;
        dmc_text_append(&kept, marks, kept.size > 0);
        dmc_text_append(&kept, text, size);
    }
    return dmc_text_string(&kept);
}

dmc_title dmc_title_cut(dmc_arena *arena, dmc_csv_column column)
{
    enum { LONGEST = 120 };
    dmc_title title = {column.title, .unit = column.unit};
    const char *text = column.title, *end = text + strlen(text), *opening = NULL;
    if (end - text > LONGEST)
        return title;
    for (const char *at = end; at >= text && title.count < DMC_MOST_CUTS; at--) {
        if (at < end && !strchr(separators, *at))
            continue;
        const bool opens = at < end && strchr("([{", *at) && strchr(")]}", end[-1]);
        opening = opening || !opens ? opening : at;
        const char *name = dmc_text_name(arena, dmc_text_head(arena, text, (size_t)(at - text)));
        title.cuts[title.count++] =
            (struct dmc_cut){name, without(arena, name, "_.", "in of " REMARKS " " DATUMS),
                             at + (at < end), opening == at};
    }
    return title;
}

static bool fits(const char *unit, const dmc_measure *measure)
{
    return *unit && measure && dmc_unit_scale(unit, measure->si) > 0;
}

/* Reports add a datum or a north to a unit, as in "m RKB", "ftMD" or "deg true". */
static const char *bare_unit(dmc_arena *arena, const char *text, const dmc_measure *measure)
{
    char *unit = without(arena, text, " ()[]{}", REMARKS " " DATUMS);
    for (size_t i = 1, size = strlen(unit); i < size; i++)
        if (is_among(unit + i, size - i, DATUMS) && !fits(unit, measure))
            unit[size = i] = '\0';
    return unit;
}

const char *dmc_title_unit(dmc_arena *arena, const dmc_title *title, const dmc_measure *measure)
{
    const char *unit = bare_unit(arena, title->unit, measure);
    if (*unit)
        return unit;
    for (const struct dmc_cut *cut = title->cuts; cut < title->cuts + title->count; cut++) {
        const char *tail = bare_unit(arena, cut->tail, measure);
        if (cut->bracketed && *tail)
            return tail;
        unit = fits(tail, measure) ? tail : unit;
    }
    return !*unit && fits(title->text, measure) ? title->text : unit;
}

/* Whether `name` is the `size` bytes of `known`, but for dots and underscores. */
static bool is_spelt(const char *name, const char *known, size_t size)
{
    for (const char *end = known + size;; name++, known++) {
        while (*name == '_' || *name == '.')
            name++;
        while (known < end && (*known == '_' || *known == '.' || *known == ' '))
            known++;
        if (known == end || *name != *known)
            return known == end && !*name;
    }
}

static bool is_start(const char *name, const char *known, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (name[i] != known[i] && !(name[i] && strchr("._", name[i]) && strchr("._", known[i])))
            return false;
    return true;
}

/* `open` lets a title with a * match. */
static dmc_match match_name(const struct dmc_cut *cut, const dmc_role *role, bool open)
{
    dmc_match best = {0};
    const char *known = role->titles ? role->titles : "";
    int tier = 0;
    bool ranked = false;
    size_t size;
    for (int order = 1; *known; order++, known += size + (known[size] == ' ')) {
        for (size = 0; known[size] && known[size] != ' ';)
            size++;
        tier += *known == '|';
        if (!size || (*known != *cut->name && *known != *cut->core && *known != *role->name))
            continue;
        ranked |= strncmp(known, role->name, size) == 0 && !role->name[size];
        const bool exact = is_spelt(cut->name, known, size);
        const bool near = known[size - 1] == '*' ? open && is_start(cut->name, known, size - 1)
                                                 : is_spelt(cut->core, known, size);
        const int rank = LOWER_TIER * (role->measure ? tier : order) + OTHER_NAME + NEAR * !exact;
        if ((exact || near) && (!best.likeness || rank < best.rank))
            best = (dmc_match){exact ? DMC_EXACT : DMC_NEAR, rank, order, ""};
    }
    if (!ranked && is_spelt(cut->name, role->name, strlen(role->name)))
        return (dmc_match){DMC_EXACT, 0, 0, ""};
    if (!ranked && best.likeness != DMC_EXACT &&
        is_spelt(cut->core, role->name, strlen(role->name)))
        return (dmc_match){DMC_NEAR, NEAR, 0, ""};
    return best;
}

/* Whether the tail can be the unit of the name before it, if only a wrong one. */
static bool is_unit(dmc_arena *arena, const struct dmc_cut *cut, const char *unit)
{
    if (dmc_text_has_word(dmc_text_name(arena, unit),
                          "min max minimum maximum peak std sd limit set setpoint target") &&
        !strstr(unit, "min/") && !strstr(unit, "/min"))
        return false;
    return cut->bracketed || (strlen(unit) > 1 && dmc_unit_scale(unit, NULL) > 0);
}

/* The user may write the title with or without its unit. */
static dmc_match match_given(dmc_arena *arena, const dmc_title *title, const dmc_role *role)
{
    const char *given = dmc_plain_name(arena, role->given);
    const char *stem =
        dmc_plain_name(arena, dmc_text_head(arena, role->given, strcspn(role->given, "([")));
    for (int i = 0; i < title->count; i++) {
        const struct dmc_cut *cut = &title->cuts[i];
        const bool whole = is_spelt(cut->name, given, strlen(given));
        if (!whole && !(*stem && is_spelt(cut->name, stem, strlen(stem))))
            continue;
        const char *unit = bare_unit(arena, cut->tail, role->measure);
        if (!*cut->tail || fits(unit, role->measure) || is_unit(arena, cut, unit))
            return (dmc_match){DMC_EXACT, -WRONG_UNIT + LOWER_TIER * ((i > 0) + !whole), 0,
                               dmc_title_unit(arena, title, role->measure)};
    }
    return (dmc_match){0};
}

dmc_match dmc_title_match(dmc_arena *arena, const dmc_title *title, const dmc_role *role)
{
    dmc_match best = role->given ? match_given(arena, title, role) : (dmc_match){0};
    if ((strcasestr(title->text, "tvd") || strcasestr(title->unit, "tvd")) && role->measure &&
        !(role->titles && strstr(role->titles, "tvd")))
        return best;  /* a vertical depth is no depth along the hole */
    bool open = true; /* no * swallows a unit in brackets */
    for (int i = 0; i < title->count; i++)
        open &= !title->cuts[i].bracketed;
    for (const struct dmc_cut *cut = title->cuts; cut < title->cuts + title->count; cut++) {
        open |= cut->bracketed;
        dmc_match match = *cut->name ? match_name(cut, role, open) : (dmc_match){0};
        if (!match.likeness)
            continue;
        const char *tail = bare_unit(arena, cut->tail, role->measure),
                   *under = bare_unit(arena, title->unit, role->measure);
        if (*tail && !fits(tail, role->measure) && !is_unit(arena, cut, tail))
            continue;
        match.unit = *under ? under : tail;
        if (match.likeness == DMC_NEAR && role->measure && *match.unit &&
            !fits(match.unit, role->measure) && dmc_unit_scale(match.unit, NULL) > 0)
            continue;
        if (!*match.unit && !*cut->tail) { /* the name may be its own unit, as in "surface rpm" */
            const char *own = dmc_title_unit(arena, title, role->measure);
            match.unit = fits(own, role->measure) ? own : "";
        }
        if (role->measure && !fits(match.unit, role->measure))
            match.rank += *match.unit ? WRONG_UNIT : NO_UNIT;
        const bool remarks =
            strlen(dmc_text_name(arena, cut->tail)) > strlen(dmc_text_name(arena, tail));
        match.rank += remarks && match.likeness == DMC_EXACT ? NEAR : 0;
        if (remarks || (*tail && !fits(tail, role->measure)))
            match.likeness = DMC_NEAR;
        if (!best.likeness || match.rank < best.rank)
            best = match;
    }
    return best;
}

bool dmc_title_suggests(dmc_arena *arena, const dmc_title *title, const dmc_role *role)
{
    if (title->count == 0)
        return false;
    const char *unit = dmc_title_unit(arena, title, role->measure), *name = title->cuts[0].name;
    if (*unit && !fits(unit, role->measure) && dmc_unit_scale(unit, NULL) > 0)
        return false;
    dmc_guess guess = {.typed = dmc_text_name(
                           arena, dmc_text_head(arena, title->text, strcspn(title->text, "([")))};
    dmc_guess_offer(&guess, role->name);
    const char *words = dmc_text_format(arena, "_%s_", name);
    char *rest = dmc_text_format(arena, "%s %s", role->name, role->titles ? role->titles : "");
    rest[strcspn(rest, "|")] = '\0';
    for (const char *known; (known = strsep(&rest, " "));)
        if (strlen(known) > 1 && strstr(words, dmc_text_format(arena, "_%s_", known)))
            return true;
    return guess.best && guess.distance <= 2;
}
