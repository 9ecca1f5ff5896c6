/* The syntax of a case. inih's options are fixed when it is built and differ between systems, so it
 * gets each line trimmed, without its comment, and short enough for any build. */
#include "case/loader.h"

#include <ini.h>
#include <stdio.h>
#include <string.h>

enum { MOST_BYTES = 4 << 20, LONGEST_SECTION = DMC_NAME_SIZE };

typedef struct reader {
    dmc_loader *loader;
    const char *rest; /* of the text */
    int number;
    const char *where, *line, *comment;
    bool after_heading, awaits_pair;
    dmc_status status;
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

static dmc_status tidy_heading(reader *in)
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
    in->line = dmc_text_format(scratch, "[%s]", section);
    in->after_heading = true;
    return dmc_section_check(in->loader, section, in->where);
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

static char *give_line(char *buffer, int size, void *context)
{
    reader *in = context;
    if (in->status == DMC_OK && in->awaits_pair)
        in->status = refuse_line(in, "write key = value, or start a comment with #");
    if (in->status != DMC_OK)
        return NULL;
    if (in->after_heading) {
        /* inih reports a section only through its keys; an empty part must not go unseen. */
        snprintf(buffer, size, "=\n");
        return buffer;
    }
    if (!advance(in))
        return NULL;
    in->awaits_pair = *in->line != '[';
    if (!in->awaits_pair)
        in->status = tidy_heading(in);
    snprintf(buffer, size, "%.*s\n", size - 3, in->line);
    return in->status == DMC_OK ? buffer : NULL;
}

static int take_pair(void *context, const char *section, const char *name, const char *cut_value)
{
    (void)cut_value;
    reader *in = context;
    dmc_arena *arena = in->loader->arena;
    const char *separator = strpbrk(in->line, "=:");
    const bool heading = in->after_heading;
    if (!heading && (!separator || !*name))
        return 1;
    in->after_heading = in->awaits_pair = false;
    if (heading && !dmc_name_within(section, "part"))
        return 1;
    const dmc_entry entry = {
        .name = dmc_text_format(arena, "%s%s%s", section, *section ? "." : "",
                                dmc_plain_name(&in->loader->scratch, name)),
        .value = heading || !separator ? "" : dmc_text_trim(dmc_text_copy(arena, separator + 1)),
        .comment = in->comment,
        .where = in->where,
    };
    in->status = dmc_entry_add(in->loader, entry);
    return 1;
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
    reader in = {.loader = loader, .rest = text};
    const int problem = ini_parse_stream(give_line, &in, take_pair, &in);
    DMC_TRY(in.status);
    if (problem)
        return dmc_fail(loader->error, DMC_BAD_INPUT, "%s cannot be read as an INI file",
                        loader->result->name);
    for (int i = 0; i < loader->source->override_count; i++)
        DMC_TRY(read_override(loader, loader->source->overrides[i]));
    return DMC_OK;
}
