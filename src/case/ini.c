/* The syntax of a case: comments, [section] headings, and key = value or key: value. */
#include "case/loader.h"

#include <string.h>

enum { MOST_BYTES = 4 << 20, LONGEST_SECTION = DMC_NAME_SIZE };

typedef struct reader {
    dmc_loader *loader;
    const char *rest; /* of the text */
    int number;
    const char *section; /* empty before the first heading */
    const char *where, *line, *comment;
} reader;

/* A # or ; that is not in quotes. The mark of 5" or 30' opens none. */
static const char *find_comment(const char *line)
{
    const char *at = line;
    for (; *at && *at != '#' && *at != ';'; at++) {
        const bool may_open = at == line || strchr(" =:", at[-1]);
        const char *closing = may_open ? dmc_text_closing_quote(at) : NULL;
        at = closing ? closing : at;
    }
    return at;
}

static dmc_status refuse_line(const reader *in, const char *remedy)
{
    return dmc_fail(in->loader->error, DMC_BAD_INPUT, "%s: cannot read \"%s\"; %s", in->where,
                    dmc_text_excerpt(&in->loader->scratch, in->line), remedy);
}

static dmc_status add_entry(const reader *in, const char *key, const char *value)
{
    const dmc_entry entry = {
        .name =
            dmc_text_format(in->loader->arena, "%s%s%s", in->section, *in->section ? "." : "", key),
        .value = value,
        .comment = in->comment,
        .where = in->where,
    };
    return dmc_entry_add(in->loader, entry);
}

static dmc_status read_heading(reader *in)
{
    dmc_arena *scratch = &in->loader->scratch;
    const char *closing = strchr(in->line, ']');
    if (!closing || closing[1])
        return refuse_line(in, "a [section] stands alone on its line, in both brackets");
    const char *section = dmc_plain_name(scratch, in->line);
    if (dmc_text_starts(section, "part_"))
        section = dmc_text_format(scratch, "part.%s", section + strlen("part_"));
    if (strlen(section) > LONGEST_SECTION)
        return refuse_line(in, "shorten the name to 40 letters");
    DMC_TRY(dmc_section_check(in->loader, section, in->where));
    in->section = section;
    /* A part's heading is an entry of its own, so that a part without keys does not go unseen. */
    return dmc_name_within(section, "part") ? add_entry(in, "", "") : DMC_OK;
}

static dmc_status read_pair(const reader *in)
{
    dmc_arena *scratch = &in->loader->scratch;
    const char *separator = strpbrk(in->line, "=:");
    if (!separator || separator == in->line)
        return refuse_line(in, "write key = value, or start a comment with #");
    const char *key = dmc_text_head(scratch, in->line, separator - in->line);
    return add_entry(in, dmc_plain_name(scratch, key),
                     dmc_text_trim(dmc_text_copy(in->loader->arena, separator + 1)));
}

/* Moves to the next line that is more than a comment. False at the end. */
static bool advance(reader *in)
{
    dmc_arena *scratch = &in->loader->scratch;
    while (*in->rest) {
        const char *start = in->rest + strspn(in->rest, " \t");
        const size_t size = strcspn(start, "\n");
        in->rest = start + size + (start[size] == '\n');
        in->number++;
        if (strchr("#;\n", *start))
            continue;
        char *line = dmc_plain_spacing(scratch, dmc_text_head(scratch, start, size));
        const size_t comment = find_comment(line) - line;
        in->comment = dmc_text_copy(in->loader->arena, line + comment);
        line[comment] = '\0';
        in->line = dmc_text_trim(line);
        in->where =
            dmc_text_format(in->loader->arena, "%s:%d", in->loader->result->name, in->number);
        if (*in->line)
            return true;
    }
    return false;
}

static dmc_status read_override(dmc_loader *loader, const char *typed)
{
    char *text;
    DMC_TRY(dmc_decode(&loader->scratch, "--set", typed, strlen(typed), &text, loader->error));
    text = dmc_plain_spacing(loader->arena, text);
    char *equals = strchr(text, '=');
    if (!equals || strchr(text, '\n'))
        return dmc_fail(loader->error, DMC_BAD_INPUT,
                        "--set %s: write --set section.key=value, in quotes if it has spaces",
                        dmc_text_excerpt(&loader->scratch, text));
    *equals = '\0';
    const dmc_entry entry = {.name = dmc_plain_name(loader->arena, text),
                             .value = dmc_text_trim(equals + 1),
                             .where = "--set",
                             .from_command = true};
    return dmc_entry_add(loader, entry);
}

dmc_status dmc_read_entries(dmc_loader *loader, const char *text)
{
    if (strlen(text) > MOST_BYTES)
        return dmc_fail(loader->error, DMC_BAD_INPUT, "%s is larger than a case's limit of %d MiB",
                        loader->result->name, MOST_BYTES >> 20);
    reader in = {.loader = loader, .rest = text, .section = ""};
    while (advance(&in))
        DMC_TRY(*in.line == '[' ? read_heading(&in) : read_pair(&in));
    for (int i = 0; i < loader->source->override_count; i++)
        DMC_TRY(read_override(loader, loader->source->overrides[i]));
    return DMC_OK;
}
