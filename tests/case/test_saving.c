/* input/paper.ini as people and their editors save it, and the manual against the table of keys.
 * Runs from the top folder. */
#include "engine/list.h"
#include "support/check.h"

#include <ctype.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

static dmc_arena arena;

static char *contents(const char *path)
{
    dmc_file file;
    dmc_error error;
    assert_int_equal(dmc_file_read(NULL, path, &file, &error), DMC_OK);
    char *text = dmc_text_format(&arena, "%.*s", (int)file.size, file.bytes);
    free(file.bytes);
    return text;
}

static const char *recorded(const char *bytes, size_t size)
{
    dmc_case *loaded;
    dmc_error error;
    if (dmc_case_read(&(dmc_case_source){&dmc_models_schema, .text = bytes, .text_size = size},
                      &loaded, &error) != DMC_OK) {
        fail_msg("%s", error.message);
        abort();
    }
    assert_int_equal(loaded->warning_count, 0);
    const char *text = dmc_text_copy(&arena, loaded->text);
    dmc_case_free(loaded);
    return text;
}

static char *replaced(const char *text, const char *old, const char *new)
{
    dmc_text out = {.arena = &arena};
    assert_non_null(strstr(text, old));
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old))
        dmc_text_add(&out, "%.*s%s", (int)(at - text), text, new);
    dmc_text_add(&out, "%s", text);
    return dmc_text_string(&out);
}

static void every_encoding_gives_the_same_case(void **state)
{
    (void)state;
    const char *paper = contents("input/paper.ini"), *clean = recorded(paper, 0);
    const char *typed =
        replaced(replaced(paper, "kg/m3", "kg/m³ # Größe, 20 °C"), "2 ms", "2000 µs");
    static const char *const encodings[][2] = {{"UTF-8", ""},          {"UTF-8", "\uFEFF"},
                                               {"UTF-16LE", ""},       {"UTF-16LE", "\uFEFF"},
                                               {"UTF-16BE", ""},       {"UTF-16BE", "\uFEFF"},
                                               {"UTF-32LE", "\uFEFF"}, {"UTF-32BE", "\uFEFF"},
                                               {"WINDOWS-1252", ""},   {"ISO-8859-15", ""}};
    for (int i = 0; i < DMC_COUNT(encodings); i++) {
        char *in = dmc_text_format(&arena, "%s%s", encodings[i][1], replaced(typed, "\n", "\r\n"));
        char bytes[1 << 14], *out = bytes;
        size_t left = strlen(in), room = sizeof bytes;
        iconv_t converter = iconv_open(encodings[i][0], "UTF-8");
        assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
        iconv_close(converter);
        assert_string_equal(recorded(bytes, out - bytes), clean);
    }
    /* A comment in Shift JIS, whose second bytes are ASCII, in a file that is otherwise UTF-8. */
    assert_string_equal(recorded(replaced(typed, "100 m\n", "100 m ; \x95\x5C\x83\x5B\n"), 0),
                        clean);
}

static void every_way_of_typing_gives_the_same_case(void **state)
{
    (void)state;
    char *paper = contents("input/paper.ini");
    const char *clean = recorded(paper, 0);
    const char *changes[][2] = {
        {"\n", "\r"},
        {"\n", "\n    "},
        {"\n", " \t\n\t"},
        {"\n", dmc_text_format(&arena, " # %5000s = 1\n", "length")},
        {"\n", dmc_text_format(&arena, "\n;%5000s = 1\n", "length")},
        {" = ", "="},
        {" = ", ": "},
        {" = ", dmc_text_format(&arena, " = %500s", "")},
        {" ", "\u00A0"},
        {"[string]", "[ String ]"},
        {"youngs_modulus", "Young’s Modulus"},
        {"outer_diameter", "outer-diameter"},
        {"= 100 m\n", "= \"100 m\"\n"},
        {"= 100 m\n", "= '100 m';long\n"},
        {"= gamma 1%", "= “gamma 1 %”"},
        {"= published", "= \"published\""},
        {"1e10", "1d10"},
        {"0.01 1/s", "1e\u22122 s⁻¹"},
        {"0.25", "0,25"},
        {"0.5%", "0,5%"},
        {"1024", "1,024"},
        {"1024", "1024.0"},
        {"seed = 1\n", "seed = 1\x1A"},
    };
    for (int i = 0; i < DMC_COUNT(changes); i++)
        assert_string_equal(recorded(replaced(paper, changes[i][0], changes[i][1]), 0), clean);
    for (int upper = 0; upper < 2; upper++) {
        for (char *c = paper; *c; c++)
            *c = (char)(upper ? toupper((unsigned char)*c) : tolower((unsigned char)*c));
        assert_string_equal(recorded(paper, 0), clean);
    }
}

static void what_is_no_case_is_refused_at_once(void **state)
{
    (void)state;
    static const char *const cases[][2] = {{"/dev/zero", "limit of 64 MiB"},
                                           {"input", "Is a directory"},
                                           {"input/lost.ini", "No such file"},
                                           {"/proc/self/exe", "/proc/self/exe is"}};
    for (int i = 0; i < DMC_COUNT(cases); i++) {
        dmc_case *loaded;
        dmc_error error;
        assert_int_equal(dmc_case_read(&(dmc_case_source){&dmc_models_schema, .path = cases[i][0]},
                                       &loaded, &error),
                         DMC_BAD_INPUT);
        assert_non_null(strstr(error.message, cases[i][1]));
    }
}

static void assert_row(const char *help, const char *section, const char *name, const dmc_key *key)
{
    const char *start = strstr(help, dmc_text_format(&arena, "\n[%s]", section));
    const char *row =
        dmc_text_format(&arena, "\n  %s = %s", name, key->fallback ? key->fallback : "");
    const char *found = start ? strstr(start, row) : NULL,
               *end = start ? strstr(start, "\n\n") : NULL;
    if (!found || (end && found > end)) {
        fail_msg("`help keys` lacks the row \"%s\" under [%s]", row, section);
        return;
    }
    if (key->range[1] <= key->range[0])
        return;
    const char *most =
        dmc_text_format(&arena, " to %s]", dmc_quantity_rounded(key->range[1], key->measure).text);
    if (!memmem(found + 1, strcspn(found + 1, "\n"), most, strlen(most)))
        fail_msg("in `help keys`, the range of %s should end with \"%s\"", key->name, most);
}

static void the_help_lists_every_key(void **state)
{
    (void)state;
    const char *help = dmc_case_help(&dmc_models_schema, &arena);
    DMC_EACH_KEY (key, &dmc_models_schema) {
        const size_t dot = strcspn(key->name, ".");
        assert_row(help, dmc_text_head(&arena, key->name, dot), key->name + dot + 1, key);
    }
    for (const dmc_case_section *section = dmc_models_schema.sections; section->name; section++)
        for (int i = 0; section->group && section->group->keys[i].name; i++)
            assert_row(help, dmc_text_format(&arena, "%s.NAME", section->name),
                       section->group->keys[i].name, &section->group->keys[i]);
    const char *manual = contents("input/manual/case.md");
    const char *example = strstr(manual, "```ini\n") + strlen("```ini\n");
    assert_non_null(strstr(recorded(example, strcspn(example, "`")), "diameter = 155.575 mm"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_case),
        cmocka_unit_test(every_way_of_typing_gives_the_same_case),
        cmocka_unit_test(what_is_no_case_is_refused_at_once),
        cmocka_unit_test(the_help_lists_every_key),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    dmc_arena_free(&arena);
    return failures;
}
