#include "base/las.h"

#include "base/number.h"
#include "base/text.h"

#include <string.h>
#include <strings.h>

typedef enum section { OTHER, SETTINGS, CURVES, DATA } section;

typedef struct las {
    dmc_arena *arena;
    bool inclinometry; /* the file has such a section, so its log is not the survey */
    section section;
    char separator;
    bool wrapped;
    double null;
    const char *index_unit; /* that of STRT */
    int curves;
    int values; /* so far in a wrapped row */
    dmc_text header, table;
    int lines_behind; /* of the table, against the file */
} las;

bool dmc_is_las(const char *text)
{
    while (*(text += strspn(text, " \t\n")) == '#')
        text += strcspn(text, "\n");
    return strncasecmp(text, "~V", 2) == 0;
}

/* `title` follows the tilde. Version 2 goes by its first letter. */
static section section_of(const las *file, const char *title)
{
    const char *name =
        dmc_text_name(file->arena, dmc_text_head(file->arena, title, strcspn(title, "|")));
    const bool defines = dmc_text_has_word(name, "definition");
    if (*name == 'v' || *name == 'w')
        return SETTINGS;
    if (dmc_text_starts(name, file->inclinometry ? "inclinometry" : "log"))
        return defines ? CURVES : dmc_text_has_word(name, "parameter") ? OTHER : DATA;
    if (file->inclinometry || dmc_text_starts(name, "core"))
        return OTHER;
    return *name == 'c' ? CURVES : *name == 'a' ? DATA : OTHER;
}

/* A line "MNEMONIC.UNIT VALUE : DESCRIPTION". */
static void read_item(las *file, char *line)
{
    line[strcspn(line, ":")] = '\0';
    const char *mnemonic = dmc_text_trim(strsep(&line, "."));
    if (!line)
        return;
    if (file->section == CURVES) {
        /* A curve has no value of use, and its unit often strays from the dot. */
        const char *unit = line + strspn(line, " \t");
        if (unit > line && *unit < 'A')
            unit = "";
        if (!*unit && file->curves == 0)
            unit = file->index_unit;
        dmc_text_add(&file->header, "%.*s%s(%.*s)", file->curves++ > 0, &file->separator, mnemonic,
                     (int)strcspn(unit, " \t"), unit);
        return;
    }
    if (strcasecmp(mnemonic, "STRT") == 0)
        file->index_unit = dmc_text_head(file->arena, line, strcspn(line, " \t"));
    const char *value = dmc_text_trim(line + strcspn(line, " \t"));
    long double number;
    dmc_error ignored;
    if (strcasecmp(mnemonic, "WRAP") == 0)
        file->wrapped = strcasecmp(value, "YES") == 0;
    else if (strcasecmp(mnemonic, "DLM") == 0 && strcasecmp(value, "COMMA") == 0)
        file->separator = ',';
    else if (strcasecmp(mnemonic, "DLM") == 0 && strcasecmp(value, "TAB") == 0)
        file->separator = '\t';
    else if (strcasecmp(mnemonic, "NULL") == 0 &&
             dmc_number_read(value, '.', &number, &value, &ignored) == DMC_OK)
        file->null = (double)number;
}

static void write_line(las *file, const char *line, size_t size)
{
    for (; file->lines_behind > 0 && file->values == 0; file->lines_behind--)
        dmc_text_append(&file->table, "\n", 1);
    dmc_text_append(&file->table, line, size);
    dmc_text_append(&file->table, " ", 1);
}

static void read_data(las *file, const char *line, size_t size)
{
    write_line(file, line, size);
    for (; file->wrapped && !strchr("\n", *line); line += strspn(line, " \t"), file->values++)
        line += strcspn(line, " \t\n");
    if (file->values >= file->curves)
        file->values = 0;
}

const char *dmc_las_table(dmc_arena *arena, const char *text, bool survey, double *null)
{
    const size_t room = strlen(text) / 8 * 9 + 1; /* so that a long log is not copied as it grows */
    char *table = DMC_NEW(arena, char, room);
    las file = {.arena = arena,
                .inclinometry = survey && strcasestr(text, "~Inclinometry") != NULL,
                .separator = ' ',
                .null = *null,
                .index_unit = "",
                .header = {.arena = arena},
                .table = {arena, table, .capacity = table ? room : 0}};
    for (size_t size; *text; text += size + (text[size] == '\n'), file.lines_behind++) {
        text += strspn(text, " \t");
        size = strcspn(text, "\n");
        if (*text == '~') {
            file.section = section_of(&file, dmc_text_head(arena, text + 1, size - 1));
            if (file.section == DATA)
                write_line(&file, dmc_text_string(&file.header), file.header.size);
        } else if (*text != '#' && file.section == DATA) {
            read_data(&file, text, size);
        } else if (*text != '#' && file.section != OTHER) {
            read_item(&file, dmc_text_head(arena, text, size));
        }
    }
    *null = file.null;
    return dmc_text_string(&file.table);
}
