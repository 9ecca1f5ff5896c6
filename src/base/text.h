/* Strings that live in an arena. None of these functions returns NULL for want of memory: each
 * gives an empty string and leaves the arena marked as exhausted. */
#ifndef DMC_BASE_TEXT_H
#define DMC_BASE_TEXT_H

#include "base/memory.h"

#include <stdarg.h>

/* Text that grows. Starts as {.arena = arena}. */
typedef struct dmc_text {
    dmc_arena *arena;
    char *data;
    size_t size, capacity;
} dmc_text;

void dmc_text_append(dmc_text *text, const char *bytes, size_t size);
void dmc_text_add(dmc_text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *dmc_text_string(const dmc_text *text);

/* Appends `item` to a list of words that are separated by commas. */
void dmc_text_list(dmc_text *list, const char *item);

char *dmc_text_format(dmc_arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
char *dmc_text_vformat(dmc_arena *arena, const char *format, va_list arguments);
char *dmc_text_copy(dmc_arena *arena, const char *string);

/* At most `size` bytes of UTF-8, without a broken character at the end. */
char *dmc_text_head(dmc_arena *arena, const char *string, size_t size);

/* Short enough to be quoted in a message. */
const char *dmc_text_excerpt(dmc_arena *arena, const char *string);

/* Without blanks at either end. In place. */
char *dmc_text_trim(char *string);

/* Trimmed, and without a pair of quotes around the whole; inside, two stand for one. In place. */
char *dmc_text_unquote(char *string);

/* The quote that closes the one at `opening`, or NULL. */
const char *dmc_text_closing_quote(const char *opening);

/* In double quotes, as dmc_text_unquote reads it. */
const char *dmc_text_quote(dmc_arena *arena, const char *string);

/* The form in which names are compared: "Young's Modulus" is youngs_modulus. Dots stay. */
char *dmc_text_name(dmc_arena *arena, const char *string);

bool dmc_text_starts(const char *string, const char *prefix);

/* Whether `name` is one of the `words`, which have spaces between. */
bool dmc_text_is_among(const char *name, const char *words);

/* Whether `name`, as dmc_text_name gives it, has one of those `words` among its own. */
bool dmc_text_has_word(const char *name, const char *words);

/* The search for "did you mean". Starts as {.typed = word}; `best` stays NULL if none is close. */
typedef struct dmc_guess {
    const char *typed, *best;
    int distance;
} dmc_guess;

void dmc_guess_offer(dmc_guess *guess, const char *candidate);

/* "did you mean X?", or else "`introduction` `choices`". */
const char *dmc_guess_advice(dmc_arena *arena, const dmc_guess *guess, const char *introduction,
                             const dmc_text *choices);

#endif
