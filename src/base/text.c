#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool reserve(dmc_text *text, size_t more)
{
    if (text->size + more < text->capacity)
        return true;
    const size_t capacity = 2 * text->size + more + 1;
    char *data = DMC_NEW(text->arena, char, capacity);
    if (!data)
        return false;
    if (text->data)
        memcpy(data, text->data, text->size);
    text->data = data;
    text->capacity = capacity;
    return true;
}

void dmc_text_append(dmc_text *text, const char *bytes, size_t size)
{
    if (!reserve(text, size))
        return;
    memcpy(text->data + text->size, bytes, size);
    text->size += size;
    text->data[text->size] = '\0';
}

static void add_formatted(dmc_text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int size = vsnprintf(NULL, 0, format, arguments);
    if (size >= 0 && reserve(text, size))
        text->size += vsnprintf(text->data + text->size, (size_t)size + 1, format, again);
    va_end(again);
}

void dmc_text_add(dmc_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_formatted(text, format, arguments);
    va_end(arguments);
}

char *dmc_text_string(const dmc_text *text)
{
    static _Thread_local char empty[1];
    return text->data ? text->data : empty;
}

void dmc_text_list(dmc_text *list, const char *item)
{
    dmc_text_add(list, "%s%s", list->size ? ", " : "", item);
}

char *dmc_text_vformat(dmc_arena *arena, const char *format, va_list arguments)
{
    dmc_text text = {.arena = arena};
    add_formatted(&text, format, arguments);
    return dmc_text_string(&text);
}

char *dmc_text_format(dmc_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = dmc_text_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

char *dmc_text_copy(dmc_arena *arena, const char *string)
{
    return dmc_text_head(arena, string, strlen(string));
}

char *dmc_text_head(dmc_arena *arena, const char *string, size_t size)
{
    size = strnlen(string, size);
    while (size > 0 && (string[size] & 0xC0) == 0x80)
        size--;
    dmc_text text = {.arena = arena};
    dmc_text_append(&text, string, size);
    return dmc_text_string(&text);
}

const char *dmc_text_excerpt(dmc_arena *arena, const char *string)
{
    enum { LONGEST = 100 };
    if (strnlen(string, LONGEST + 1) <= LONGEST)
        return string;
    return dmc_text_format(arena, "%s...", dmc_text_head(arena, string, LONGEST));
}

char *dmc_text_trim(char *string)
{
    string += strspn(string, " \t\n");
    size_t size = strlen(string);
    while (size > 0 && strchr(" \t\n", string[size - 1]))
        size--;
    string[size] = '\0';
    return string;
}

const char *dmc_text_closing_quote(const char *opening)
{
    if (*opening != '"' && *opening != '\'')
        return NULL;
    const char *quote = strchr(opening + 1, *opening);
    while (quote && quote[1] == *opening)
        quote = strchr(quote + 2, *opening);
    return quote;
}

char *dmc_text_unquote(char *string)
{
    string = dmc_text_trim(string);
    const char *closing = dmc_text_closing_quote(string);
    if (!closing || closing[1])
        return string;
    char *to = string;
    for (const char *from = string + 1; from < closing; from += *from == *closing ? 2 : 1)
        *to++ = *from;
    *to = '\0';
    return dmc_text_trim(string);
}

const char *dmc_text_quote(dmc_arena *arena, const char *string)
{
    dmc_text text = {.arena = arena};
    dmc_text_add(&text, "\"");
    for (; *string; string++)
        dmc_text_append(&text, *string == '"' ? "\"\"" : string, *string == '"' ? 2 : 1);
    dmc_text_add(&text, "\"");
    return dmc_text_string(&text);
}

char *dmc_text_name(dmc_arena *arena, const char *string)
{
    char *name = dmc_text_copy(arena, string), *to = name;
    bool gap = false;
    for (const char *from = name; *from; from++) {
        const unsigned char c = *from;
        if (c < 0x80 && !isalnum(c) && c != '.') {
            gap = gap || c != '\'';
            continue;
        }
        if (gap && c != '.' && to > name && to[-1] != '.')
            *to++ = '_';
        *to++ = (char)(c < 0x80 ? tolower(c) : c);
        gap = false;
    }
    *to = '\0';
    return name;
}

bool dmc_text_starts(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

static bool is_among(const char *name, size_t size, const char *words)
{
    for (size_t word_size; *words; words += word_size + strspn(words + word_size, " ")) {
        word_size = strcspn(words, " ");
        if (word_size == size && strncmp(words, name, size) == 0)
            return true;
    }
    return false;
}

bool dmc_text_is_among(const char *name, const char *words)
{
    return is_among(name, strlen(name), words);
}

bool dmc_text_has_word(const char *name, const char *words)
{
    for (size_t size; *name; name += size + (name[size] != '\0')) {
        size = strcspn(name, "_.");
        if (is_among(name, size, words))
            return true;
    }
    return false;
}

enum { LONGEST_WORD = 63 };

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
static int edit_distance(const char *a, int a_size, const char *b, int b_size)
{
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_size; i++)
        for (int j = 0; j <= b_size; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_size][b_size];
}

void dmc_guess_offer(dmc_guess *guess, const char *candidate)
{
    const int typed = (int)strnlen(guess->typed, LONGEST_WORD);
    const int offered = (int)strnlen(candidate, LONGEST_WORD);
    const int distance = edit_distance(guess->typed, typed, candidate, offered);
    const bool contains = least(typed, offered) >= 4 &&
                          (strstr(candidate, guess->typed) || strstr(guess->typed, candidate));
    if ((3 * distance <= typed || contains) && (!guess->best || distance < guess->distance)) {
        guess->best = candidate;
        guess->distance = distance;
    }
}

const char *dmc_guess_advice(dmc_arena *arena, const dmc_guess *guess, const char *introduction,
                             const dmc_text *choices)
{
    if (guess->best)
        return dmc_text_format(arena, "did you mean %s?", guess->best);
    return dmc_text_format(arena, "%s %s", introduction,
                           dmc_text_head(arena, dmc_text_string(choices), 600));
}
