#include "base/encoding.h"

#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Returns 0 or an errno. Stops soon after the limit, so that an endless stream is no trap. */
static int read_stream(FILE *stream, size_t expected, size_t limit, dmc_file *file)
{
    for (size_t capacity = expected + (1 << 14);; capacity *= 2) {
        char *bytes = realloc(file->bytes, capacity + 1);
        if (!bytes)
            return ENOMEM;
        file->bytes = bytes;
        file->size += fread(bytes + file->size, 1, capacity + 1 - file->size, stream);
        if (ferror(stream))
            return errno;
        if (file->size > limit)
            return EFBIG;
        if (feof(stream))
            return 0;
    }
}

dmc_status dmc_file_read(void *context, const char *path, dmc_file *file, dmc_error *error)
{
    (void)context;
    *file = (dmc_file){0};
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return dmc_fail(error, DMC_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    struct stat about;
    const bool regular = fstat(fileno(stream), &about) == 0 && S_ISREG(about.st_mode);
    const int limit = regular ? DMC_MAX_FILE_SIZE : DMC_SMALL_FILE_SIZE;
    const int problem = regular && about.st_size > limit
                            ? EFBIG
                            : read_stream(stream, regular ? about.st_size : 0, limit, file);
    fclose(stream);
    if (!problem)
        return DMC_OK;
    free(file->bytes);
    *file = (dmc_file){0};
    if (problem == EFBIG)
        return dmc_fail(
            error, DMC_BAD_INPUT, "%s is larger than the limit of %d MiB%s", path, limit >> 20,
            regular ? "; export fewer days or channels" : " for a pipe; save it as a file");
    return dmc_fail(error, DMC_BAD_INPUT, "cannot read %s: %s", path, strerror(problem));
}

/* Without a mark, the zero bytes of ASCII characters give a wide encoding away. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && !bytes[2] && !bytes[3] && (!bytes[1] || bytes[1] == '\xFE'))
        return "UTF-32LE";
    if (size >= 4 && !bytes[0] && !bytes[1])
        return "UTF-32BE";
    if (size >= 2 && (!bytes[1] || memcmp(bytes, "\xFF\xFE", 2) == 0))
        return "UTF-16LE";
    if (size >= 2 && (!bytes[0] || memcmp(bytes, "\xFE\xFF", 2) == 0))
        return "UTF-16BE";
    return NULL;
}

typedef struct span {
    char *at;
    size_t left;
} span;

/* Advances both spans as far as the input is valid. */
static void convert(const char *encoding, span *in, span *out)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return;
    iconv(converter, &in->at, &in->left, &out->at, &out->left);
    iconv_close(converter);
}

/* Bytes of the well-formed UTF-8 character at the start of `in`, or 0 (RFC 3629, section 4). */
static size_t character_size(const span *in)
{
    const unsigned char *c = (const unsigned char *)in->at;
    if (c[0] < 0x80)
        return 1;
    const size_t size = c[0] >= 0xF0 ? 4 : c[0] >= 0xE0 ? 3 : 2;
    if (c[0] < 0xC2 || c[0] > 0xF4 || size > in->left)
        return 0;
    for (size_t i = 1; i < size; i++)
        if ((c[i] & 0xC0) != 0x80)
            return 0;
    const bool overlong = (c[0] == 0xE0 && c[1] < 0xA0) || (c[0] == 0xF0 && c[1] < 0x90);
    const bool no_character = (c[0] == 0xED && c[1] > 0x9F) || (c[0] == 0xF4 && c[1] > 0x8F);
    return overlong || no_character ? 0 : size;
}

/* Byte by byte, since a UTF-8 file that was edited with an older tool mixes the two. */
static void convert_narrow(span *in, span *out)
{
    char legacy[128][4] = {{0}};
    while (in->left) {
        size_t read = character_size(in), written = read;
        const char *character = in->at;
        if (!read) {
            char *known = legacy[*in->at & 0x7F];
            if (!*known) {
                *known = '?';
                convert("WINDOWS-1252", &(span){in->at, 1}, &(span){known, 3});
            }
            character = known;
            read = 1;
            written = strlen(known);
        }
        memcpy(out->at, character, written);
        *in = (span){in->at + read, in->left - read};
        *out = (span){out->at + written, out->left - written};
    }
}

static void tidy_controls(char *text)
{
    char *to = text;
    const char *from = text;
    while (dmc_text_starts(from, "\uFEFF"))
        from += strlen("\uFEFF");
    for (; *from; from++) {
        if (from[0] == '\r' && from[1] == '\n')
            continue;
        if (*from == '\r' || *from == '\n')
            *to++ = '\n';
        else if (((unsigned char)*from < ' ' && *from != '\t') || *from == '\x7F')
            *to++ = ' ';
        else
            *to++ = *from;
    }
    *to = '\0';
}

static const char *foreign_format(const char *bytes, size_t size)
{
    static const char *const formats[][2] = {
        {"\x89HDF", "an HDF5 file; a results file holds its case in the attribute `case`"},
        {"%PDF", "a PDF document; ask for the table as text or as a spreadsheet"},
        {"{\\rt", "rich text; save it as plain text"},
        {"\x1F\x8B\x08", "compressed; unpack it with gunzip"},
    };
    for (int i = 0; i < DMC_COUNT(formats); i++)
        if (size >= 4 && memcmp(bytes, formats[i][0], strlen(formats[i][0])) == 0)
            return formats[i][1];
    return NULL;
}

static bool is_workbook(const char *bytes, size_t size)
{
    return size >= 4 &&
           (memcmp(bytes, "PK\x03\x04", 4) == 0 || memcmp(bytes, "\xD0\xCF\x11\xE0", 4) == 0);
}

static bool is_xml(const char *text)
{
    text += strspn(text, " \t\n");
    return dmc_text_starts(text, "<?xml") || (*text == '<' && strstr(text, "</"));
}

/* As a shell takes it for one file. */
static const char *shell_word(dmc_arena *arena, const char *path)
{
    bool plain = true;
    dmc_text word = {.arena = arena};
    dmc_text_add(&word, "%s", *path == '-' ? "./" : "");
    for (const char *at = path; *at; at++) {
        plain = plain && (isalnum((unsigned char)*at) || strchr("/._-+", *at));
        dmc_text_append(&word, *at == '\'' ? "'\\''" : at, *at == '\'' ? 4 : 1);
    }
    return dmc_text_format(arena, plain ? "%s" : "'%s'", dmc_text_string(&word));
}

static dmc_status refer_to_converter(const char *name, const char *format, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_error_set(error, DMC_BAD_INPUT,
                  "%s is %s; name instead the CSV file that this command writes: "
                  "drillmc-convert %s",
                  name, format, shell_word(&arena, name));
    dmc_arena_free(&arena);
    return DMC_BAD_INPUT;
}

static bool is_utf8(span in)
{
    for (size_t size; in.left && (size = character_size(&in));)
        in = (span){in.at + size, in.left - size};
    return !in.left;
}

dmc_status dmc_file_decode(const char *name, dmc_file *file, dmc_error *error)
{
    if (is_workbook(file->bytes, file->size))
        return refer_to_converter(name, "a spreadsheet or an archive", error);
    const char *foreign = foreign_format(file->bytes, file->size);
    if (foreign)
        return dmc_fail(error, DMC_BAD_INPUT, "%s is %s", name, foreign);
    span in = {file->bytes, file->size};
    const char *encoding = wide_encoding(in.at, in.left);
    const bool as_it_is = !encoding && is_utf8(in);
    char *text = as_it_is ? realloc(in.at, in.left + 1) : malloc(3 * in.left + 1);
    if (!text)
        return dmc_fail(error, DMC_FAILED, "not enough memory for %s", name);
    span out = {text + (as_it_is ? in.left : 0), 3 * in.left};
    if (!as_it_is) {
        if (encoding)
            convert(encoding, &in, &out);
        else
            convert_narrow(&in, &out);
        free(file->bytes);
    }
    *out.at = '\0';
    file->bytes = text;
    if ((!as_it_is && in.left) || text + strlen(text) != out.at)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s is not text, or is damaged; save it as plain UTF-8 text", name);
    tidy_controls(text);
    file->size = strlen(text);
    return is_xml(text) ? refer_to_converter(name, "XML, such as WITSML", error) : DMC_OK;
}

dmc_status dmc_decode(dmc_arena *arena, const char *name, const char *bytes, size_t size,
                      char **text, dmc_error *error)
{
    dmc_file copy = {malloc(size + 1), size};
    if (!copy.bytes)
        return dmc_fail(error, DMC_FAILED, "not enough memory for %s", name);
    memcpy(copy.bytes, size ? bytes : "", size);
    const dmc_status status = dmc_file_decode(name, &copy, error);
    if (status == DMC_OK)
        *text = dmc_text_copy(arena, copy.bytes);
    free(copy.bytes);
    return status == DMC_OK ? dmc_arena_check(arena, name, error) : status;
}

typedef struct spelling {
    const char *typed, *plain;
} spelling;

static const spelling spacing[] = {
    {"（", "("},     {"）", ")"},     {"［", "["},     {"］", "]"},     {"＝", "="},
    {"＃", "#"},     {"\t", " "},     {"\u00A0", " "}, {"\u2002", " "}, {"\u2003", " "},
    {"\u2007", " "}, {"\u2009", " "}, {"\u202F", " "}, {"\u3000", " "}, {"\u200B", ""},
    {"\u200E", ""},  {"\u200F", ""},  {"\u2060", ""},  {"\uFEFF", ""},  {"\u00AD", ""},
    {"“", "\""},     {"”", "\""},     {"„", "\""},     {"‘", "'"},      {"’", "'"},
    {NULL, NULL},
};

static const spelling symbols[] = {
    {"\u2212", "-"}, {"\u2010", "-"}, {"\u2011", "-"}, {"\u2013", "-"},   {"\u2014", "-"},
    {"\u00B5", "u"}, {"\u03BC", "u"}, {"°", "deg"},    {"\u00BA", "deg"}, {"\u00B7", "*"},
    {"\u22C5", "*"}, {"×", "*"},      {"\u2044", "/"}, {"″", "\""},       {"′", "'"},
    {"…", ".."},     {"≤", "<="},     {"≥", ">="},     {"½", " 1/2"},     {"¼", " 1/4"},
    {"¾", " 3/4"},   {"⅛", " 1/8"},   {"⅜", " 3/8"},   {"⅝", " 5/8"},     {"⅞", " 7/8"},
    {"０", "0"},     {"１", "1"},     {"２", "2"},     {"３", "3"},       {"４", "4"},
    {"５", "5"},     {"６", "6"},     {"７", "7"},     {"８", "8"},       {"９", "9"},
    {"．", "."},     {"－", "-"},     {NULL, NULL},
};

static const spelling superscripts[] = {
    {"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁴", "4"}, {"⁵", "5"},
    {"⁶", "6"}, {"⁷", "7"}, {"⁸", "8"}, {"⁹", "9"}, {"⁻", "-"}, {NULL, NULL},
};

/* The plain form of the character at `*text`, which is then passed; NULL if the table lacks it. */
static const char *respell(const spelling *table, const char **text)
{
    if (**text != '\t' && (unsigned char)**text < 0x80)
        return NULL;
    for (; table->typed; table++)
        if (dmc_text_starts(*text, table->typed)) {
            *text += strlen(table->typed);
            return table->plain;
        }
    return NULL;
}

char *dmc_plain_spacing(dmc_arena *arena, const char *text)
{
    char *plain = dmc_text_copy(arena, text), *to = plain;
    bool quoted = false;
    for (const char *from = plain; *from;) {
        const char *respelt = quoted ? NULL : respell(spacing, &from);
        if (!respelt) {
            quoted ^= *from == '"';
            *to++ = *from++;
        } else if (*respelt) {
            *to++ = *respelt;
        }
    }
    *to = '\0';
    return plain;
}

char *dmc_plain_name(dmc_arena *arena, const char *text)
{
    /* The first pass drops the double quotes, which would shield what is between them. */
    return dmc_text_name(arena, dmc_plain_spacing(arena, dmc_text_name(arena, text)));
}

bool dmc_plain_symbols(const char *text, char *plain, size_t size)
{
    size_t used = 0;
    bool raised = false;
    *plain = '\0';
    while (*text && used < size) {
        const char *respelt = respell(superscripts, &text);
        const char *caret = respelt && !raised ? "^" : "";
        raised = respelt != NULL;
        respelt = respelt ? respelt : respell(spacing, &text);
        respelt = respelt ? respelt : respell(symbols, &text);
        if (respelt) {
            used += snprintf(plain + used, size - used, "%s%s", caret, respelt);
        } else if (++used < size) {
            plain[used - 1] = *text++;
            plain[used] = '\0';
        }
    }
    return used < size;
}
