/* The `init` command. */
#include "cli/local.h"

#include "cli/display.h"
#include "engine/list.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Files of input/, which the build turns into strings. */
extern const char cli_casing_ini[], cli_horizontal_ini[], cli_horizontal_survey_csv[],
    cli_horizontal_parts_csv[], cli_horizontal_log_csv[];

static dmc_status write_new(const char *path, const char *text, dmc_error *error)
{
    FILE *file = fopen(path, "wx");
    if (!file && errno == EEXIST)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s exists; name another file, or use --force to replace it", path);
    if (!file)
        return dmc_fail(error, DMC_BAD_INPUT, "cannot write %s: %s", path, strerror(errno));
    const bool written = fputs(text, file) >= 0;
    if (fclose(file) == 0 && written)
        return DMC_OK;
    dmc_error_set(error, DMC_FAILED, "cannot write %s: %s", path, strerror(errno));
    unlink(path);
    return DMC_FAILED;
}

/* Through a second file, so that a full disk leaves the first one whole. */
static dmc_status replace(const char *path, const char *text, dmc_arena *arena, dmc_error *error)
{
    struct stat old;
    if (stat(path, &old) == 0 && !S_ISREG(old.st_mode))
        return dmc_fail(error, DMC_BAD_INPUT, "%s is not a plain file; name another", path);
    const char *draft = dmc_text_format(arena, "%s.%d.new", path, (int)getpid());
    DMC_TRY(write_new(draft, text, error));
    if (rename(draft, path) == 0)
        return DMC_OK;
    dmc_error_set(error, DMC_FAILED, "cannot replace %s: %s", path, strerror(errno));
    unlink(draft);
    return DMC_FAILED;
}

/* The case comes first. */
typedef struct starter {
    int count;
    const char *paths[4], *texts[4];
} starter;

/* The example's tables are named after the new case, and lie beside it. */
static starter example_at(const char *example, const char *path, dmc_arena *arena)
{
    static const char *const endings[] = {"_survey.csv", "_parts.csv", "_log.csv"};
    const bool casing = strcmp(example, "casing") == 0;
    starter files = {casing                        ? 2
                     : strcmp(example, "log") == 0 ? 4
                                                   : 3,
                     {path},
                     {casing ? cli_casing_ini : cli_horizontal_ini, cli_horizontal_survey_csv,
                      cli_horizontal_parts_csv, cli_horizontal_log_csv}};
    if (files.count == 4)
        files.texts[0] =
            dmc_text_format(arena, "%s\n[track]\nrecord = horizontal_log.csv\n", files.texts[0]);
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path,
               *dot = strrchr(name, '.');
    const int stem = (int)(dot && dot > name ? (size_t)(dot - path) : strlen(path));
    for (int i = 0; i < DMC_COUNT(endings); i++) {
        files.paths[1 + i] = dmc_text_format(arena, "%.*s%s", stem, path, endings[i]);
        const char *own = files.paths[1 + i] + (name - path),
                   *old = dmc_text_format(arena, "horizontal%s", endings[i]);
        const char *text = files.texts[0], *at = strstr(text, old);
        if (at)
            files.texts[0] = dmc_text_format(
                arena, "%.*s%-*s%s", (int)(at - text), text, (int)strlen(old),
                strcmp(cli_quote(arena, own), own) == 0 ? own : dmc_text_quote(arena, own),
                at + strlen(old));
    }
    return files;
}

static dmc_status write_all(const starter *files, bool force, dmc_arena *arena, dmc_error *error)
{
    /* None is written if one is in the way, which write_new then says. */
    for (int i = 0; i < files->count && !force; i++)
        if (access(files->paths[i], F_OK) == 0)
            return write_new(files->paths[i], "", error);
    for (int i = 0; i < files->count; i++)
        DMC_TRY(force ? replace(files->paths[i], files->texts[i], arena, error)
                      : write_new(files->paths[i], files->texts[i], error));
    return DMC_OK;
}

dmc_status cli_init(const cli_request *request, dmc_arena *arena, dmc_error *error)
{
    const char *named = request->given[OPTION_OUTPUT], *example = request->given[OPTION_FROM];
    if (named && request->operand)
        return dmc_fail(error, DMC_BAD_INPUT, "init writes one file: give %s or -o %s, not both",
                        request->operand, named);
    const char *path = named ? named : (request->operand ? request->operand : "case.ini");
    if (example && !dmc_text_is_among(example, "horizontal casing log"))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "--from %s: there is no such example; use horizontal, casing or log",
                        example);
    if (example && strcmp(path, "-") == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "--from writes several files; name the case, as in well.ini");
    const starter files =
        example ? example_at(example, path, arena)
                : (starter){1, {path}, {dmc_case_template(&dmc_models_schema, arena)}};
    DMC_TRY(dmc_arena_check(arena, "the text", error));
    if (strcmp(path, "-") == 0) {
        fputs(files.texts[0], stdout);
        return DMC_OK;
    }
    DMC_TRY(write_all(&files, request->given[OPTION_FORCE], arena, error));
    dmc_text names = {.arena = arena};
    for (int i = 0; i < files.count; i++)
        dmc_text_list(&names, files.paths[i]);
    cli_put_text(dmc_text_format(arena, "Wrote %s. Edit %s, then: drillmc check %s\n",
                                 dmc_text_string(&names), example ? "them" : "it",
                                 cli_quote(arena, path)),
                 stdout);
    return DMC_OK;
}
