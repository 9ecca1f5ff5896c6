/* libFuzzer target for the readers of saved work. The input is a byte of options, then a manifest,
 * a NUL and a journal. The options mend checksums, which a fuzzer could not find by itself. */
#include "case/case.h"
#include "store/disk.h"
#include "store/saved.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define JOURNAL "study-00000001-0.journal"

enum { MEND_MANIFEST = 1, MEND_HEADER = 2, MEND_RECORDS = 4, WITH_VALUES = 8, VALUES = 3 };

static char folder[DMC_PATH_SIZE];

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void remove_folder(void)
{
    dmc_error error;
    dmc_saved_remove(folder, &error);
}

static void put(const char *name, const char *head, const void *bytes, size_t size)
{
    char path[DMC_PATH_SIZE];
    dmc_disk_path(path, "%s/%s", folder, name);
    unlink(path);
    const int file = creat(path, 0600);
    require(dmc_disk_write(file, 0, strlen(head), head) &&
            dmc_disk_write(file, (int64_t)strlen(head), size, bytes));
    close(file);
}

static void mend(uint8_t *journal, size_t size, int options, const dmc_journals *set)
{
    const size_t header = sizeof(dmc_journal_header), word = sizeof(uint32_t);
    if (options & MEND_HEADER && size >= header) {
        const dmc_journal_header sound = {.magic = "DRILLMCJ"};
        memcpy(journal, &sound, sizeof sound.magic);
        const uint32_t checksum = dmc_checksum(0, journal, header - word);
        memcpy(journal + header - word, &checksum, word);
    }
    const size_t record = dmc_record_size(set);
    for (size_t at = header; options & MEND_RECORDS && at + record <= size; at += record) {
        const uint32_t checksum = dmc_checksum(0, journal + at + word, record - word) ^
                                  dmc_checksum(set->study, set->name, strlen(set->name));
        memcpy(journal + at, &checksum, word);
    }
}

static void read_back(const dmc_journals *set)
{
    dmc_arena arena = {0};
    dmc_saved saved;
    dmc_error error;
    require(dmc_saved_scan(folder, &arena, &saved, &error) == DMC_OK && saved.journals);
    require(!saved.journals->has_header ||
            strlen(saved.journals->header.provenance) < DMC_PROVENANCE_SIZE);
    char keys[128];
    if (saved.case_text)
        dmc_case_differences(saved.case_text, "[study]\nseed = 1\n", DMC_COMPARE_MAP_GRID, keys,
                             sizeof keys);

    dmc_journal_reader reader = {.set = set};
    dmc_record *record = malloc(dmc_record_size(set));
    require(record);
    for (dmc_place place = {saved.journals->id, 0};
         place.slot < dmc_journal_slots(&reader, place.journal); place.slot++) {
        if (!dmc_journal_read(&reader, place, record))
            continue;
        float values[VALUES];
        require(record->item >= 0 && record->ending < DMC_NOT_RUN);
        require(dmc_journal_read_values(&reader, place, 0, set->values, values));
    }
    free(record);
    dmc_journal_reader_close(&reader);
    dmc_arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    if (!folder[0]) {
        const char *parent = getenv("TMPDIR");
        dmc_disk_path(folder, "%s/drillmc-fuzz-XXXXXX", parent ? parent : "/tmp");
        require(mkdtemp(folder) && atexit(remove_folder) == 0);
    }
    const int options = data[0];
    const char *manifest = (const char *)data + 1;
    const size_t length = strnlen(manifest, size - 1);
    char first_line[64] = "";
    if (options & MEND_MANIFEST)
        snprintf(first_line, sizeof first_line, "# drillmc saved work, checksum %08x\n",
                 dmc_checksum(0, manifest, length));
    put("case.ini", first_line, manifest, length);

    const dmc_journals set = {folder, "study", 1, options & WITH_VALUES ? VALUES : 0};
    const size_t start = length + 2 < size ? length + 2 : size;
    uint8_t *journal = malloc(size - start + 1);
    require(journal);
    memcpy(journal, data + start, size - start);
    mend(journal, size - start, options, &set);
    put(JOURNAL, "", journal, size - start);
    free(journal);

    char name[DMC_CAMPAIGN_NAME_SIZE], *file_name = strndup(manifest, length);
    require(file_name);
    dmc_journal_parse_name(file_name, name, &(dmc_journal_id){0});
    free(file_name);
    read_back(&set);
    return 0;
}
