#include "store/saved.h"

#include "base/encoding.h"
#include "store/disk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MANIFEST "case.ini"
#define NEW_MANIFEST "case.ini.tmp"
#define FORCED "forced"

/* The manifest is the case, after comment lines. The first has the checksum of all the rest. */
#define FIRST_LINE "# drillmc saved work, checksum %08x\n"
#define SECOND_LINE "# format %d, kind %s\n"
#define THIRD_LINE "# defaults"

enum { LINE_SIZE = 96 };

static uint32_t add_text(uint32_t checksum, const char *text)
{
    return dmc_checksum(checksum, text, strlen(text));
}

/* All but the first line. */
static const char *write_manifest(dmc_arena *arena, const char *kind, const dmc_case *source)
{
    return dmc_text_format(arena, SECOND_LINE THIRD_LINE "%s\n%s", DMC_SAVED_FORMAT, kind,
                           source->defaults, source->text);
}

uint32_t dmc_saved_study(const char *kind, const dmc_case *source)
{
    dmc_arena arena = {0};
    const uint32_t study = add_text(0, write_manifest(&arena, kind, source));
    dmc_arena_free(&arena);
    return study;
}

static void parse_manifest(const char *text, dmc_arena *arena, dmc_saved *saved)
{
    const char *second = strchr(text, '\n');
    const char *body = second ? strchr(++second, '\n') : NULL;
    if (!body)
        return;
    const uint32_t study = add_text(0, second);
    char line[LINE_SIZE], format[10];
    snprintf(line, sizeof line, FIRST_LINE, study);
    if (strncmp(text, line, strlen(line)) != 0 ||
        sscanf(second, "# format %9[0-9], kind %31[a-z_]", format, saved->kind) != 2)
        return;
    saved->format = (uint32_t)strtoul(format, NULL, 10);
    saved->study = study;
    saved->source.text = ++body;
    if (!dmc_text_starts(body, THIRD_LINE))
        return;
    body += strlen(THIRD_LINE);
    const size_t size = strcspn(body, "\n");
    saved->source =
        (dmc_stored_case){body + size + (body[size] == '\n'), dmc_text_head(arena, body, size)};
}

static void read_manifest(const char *path, dmc_arena *arena, dmc_saved *saved)
{
    int64_t size;
    const int file = dmc_disk_open(path, &size);
    if (file < 0)
        return;
    saved->exists = true;
    char *text = size <= DMC_SMALL_FILE_SIZE ? DMC_NEW(arena, char, size + 1) : NULL;
    if (text && dmc_disk_read(file, 0, (size_t)size, text))
        parse_manifest(text, arena, saved);
    close(file);
}

static void note_journal(const char *folder, const char *file_name, dmc_arena *arena,
                         dmc_saved *saved)
{
    dmc_saved_journal found = {.next = saved->journals};
    char path[DMC_PATH_SIZE];
    if (!dmc_journal_parse_name(file_name, found.name, &found.id) ||
        !dmc_disk_path(path, "%s/%s", folder, file_name))
        return;
    found.has_header = dmc_journal_read_header(path, &found.header);
    if (found.has_header && found.header.format > DMC_SAVED_FORMAT)
        saved->format = found.header.format;
    dmc_saved_journal *kept = DMC_NEW(arena, dmc_saved_journal, 1);
    if (kept) {
        *kept = found;
        saved->journals = kept;
    }
    saved->exists = true;
}

static dmc_status cannot(const char *verb, const char *folder, dmc_error *error)
{
    return dmc_fail(error, DMC_BAD_INPUT, "cannot %s the folder of saved work %s: %s", verb, folder,
                    strerror(errno));
}

dmc_status dmc_saved_scan(const char *folder, dmc_arena *arena, dmc_saved *saved, dmc_error *error)
{
    *saved = (dmc_saved){.format = DMC_SAVED_FORMAT};
    DIR *listing = opendir(folder);
    if (!listing)
        return errno == ENOENT ? DMC_OK : cannot("read", folder, error);
    char path[DMC_PATH_SIZE];
    if (dmc_disk_path(path, "%s/" MANIFEST, folder))
        read_manifest(path, arena, saved);
    saved->forced = dmc_disk_path(path, "%s/" FORCED, folder) && dmc_disk_exists(path);
    for (const struct dirent *entry; (entry = readdir(listing));)
        note_journal(folder, entry->d_name, arena, saved);
    closedir(listing);
    return dmc_arena_check(arena, "the list of saved work", error);
}

static bool make_folder(const char *folder)
{
    if (mkdir(folder, 0777) != 0)
        return errno == EEXIST;
    dmc_disk_sync_name(folder);
    return true;
}

dmc_status dmc_saved_begin(const char *folder, const char *kind, const dmc_case *source,
                           dmc_error *error)
{
    dmc_arena arena = {0};
    const char *rest = write_manifest(&arena, kind, source);
    char head[LINE_SIZE], path[DMC_PATH_SIZE];
    snprintf(head, sizeof head, FIRST_LINE, add_text(0, rest));
    const bool begun = !arena.exhausted && dmc_disk_path(path, "%s/" MANIFEST, folder) &&
                       make_folder(folder) && dmc_disk_replace(path, head, rest);
    const dmc_status status = begun ? DMC_OK : cannot("write", folder, error);
    dmc_arena_free(&arena);
    return status;
}

static bool remove_file(const char *folder, const char *name)
{
    char path[DMC_PATH_SIZE];
    return dmc_disk_path(path, "%s/%s", folder, name) && (unlink(path) == 0 || errno == ENOENT);
}

dmc_status dmc_saved_set_forced(const char *folder, bool forced, dmc_error *error)
{
    char path[DMC_PATH_SIZE];
    const bool done = forced ? dmc_disk_path(path, "%s/" FORCED, folder) && make_folder(folder) &&
                                   dmc_disk_create(path, "", "")
                             : remove_file(folder, FORCED);
    return done ? DMC_OK : cannot("write", folder, error);
}

/* The manifest goes last, so that a kill never leaves journals without it. */
dmc_status dmc_saved_remove(const char *folder, dmc_error *error)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return errno == ENOENT ? DMC_OK : cannot("clear", folder, error);
    bool removed = true;
    for (const struct dirent *entry; removed && (entry = readdir(listing));) {
        char name[DMC_CAMPAIGN_NAME_SIZE];
        dmc_journal_id id;
        if (dmc_journal_parse_name(entry->d_name, name, &id))
            removed = remove_file(folder, entry->d_name);
    }
    removed = removed && remove_file(folder, FORCED) && remove_file(folder, NEW_MANIFEST) &&
              remove_file(folder, MANIFEST);
    const dmc_status status = removed ? DMC_OK : cannot("clear", folder, error);
    closedir(listing);
    rmdir(folder);
    return status;
}
