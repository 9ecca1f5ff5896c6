/* libFuzzer target for the readers of saved work. The input is a byte of options, then a manifest,
 * a NUL, a list of fields, a NUL, and the header and packets of a journal. The options mend
 * checksums, which a fuzzer could not find by itself. */
#include "engine/list.h"
#include "store/disk.h"
#include "store/saved.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define JOURNAL "study-00000001-0.journal"

enum { MEND_MANIFEST = 1, MEND_HEADER = 2, MEND_RECORDS = 4, WITH_VALUES = 8, WITH_FIELDS = 16 };
enum { TIMES = 3 };

static char folder[DMC_PATH_SIZE];
static dmc_case *today;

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

/* Gives the packets the checksums that src/store/journal.h describes. */
static void mend_packets(const dmc_journals *set, uint8_t *journal, size_t size)
{
    const dmc_journals written = dmc_journal_as_written(set, (dmc_journal_id){1, 0}, 1);
    uint32_t mask = dmc_checksum(set->study, set->name, strlen(set->name));
    size_t at = sizeof(dmc_journal_header);
    if (!written.bare) {
        char fields[DMC_FIELDS_SIZE];
        dmc_layout_write(&written.layout, fields);
        mask = dmc_checksum(mask, written.provenance, strcspn(written.provenance, " "));
        mask = dmc_checksum(mask, fields, strlen(fields));
        at += sizeof(dmc_journal_fields);
    }
    for (const size_t packet = dmc_packet_size(&written.layout); at + packet <= size;
         at += packet) {
        const uint32_t checksum =
            dmc_checksum(0, journal + at + sizeof mask, packet - sizeof mask) ^ mask;
        memcpy(journal + at, &checksum, sizeof checksum);
    }
}

/* Puts the list of fields after the header, as format 2 has it. */
static void write_journal(const dmc_journals *set, int options, const char *list,
                          const uint8_t *bytes, size_t size)
{
    const size_t header = sizeof(dmc_journal_header), word = sizeof(uint32_t);
    const size_t head = size < header ? size : header;
    dmc_journal_fields fields = {0};
    snprintf(fields.text, sizeof fields.text, "%s", list);
    fields.checksum = dmc_checksum(0, fields.text, sizeof fields.text);
    const size_t added = options & WITH_FIELDS ? sizeof fields : 0;
    uint8_t *journal = malloc(size + added + 1);
    require(journal);
    memcpy(journal, bytes, head);
    memcpy(journal + head, &fields, added);
    memcpy(journal + head + added, bytes + head, size - head);
    size += added;

    if (options & MEND_HEADER && head == header) {
        const dmc_journal_header sound = {.magic = "DRILLMCJ"};
        memcpy(journal, &sound, sizeof sound.magic);
        const uint32_t checksum = dmc_checksum(0, journal, header - word);
        memcpy(journal + header - word, &checksum, word);
    }
    put(JOURNAL, "", journal, size);
    if (options & MEND_RECORDS)
        mend_packets(set, journal, size);
    put(JOURNAL, "", journal, size);
    free(journal);
}

static void read_packets(const dmc_journals *set, const dmc_journals *written, dmc_journal_id id)
{
    dmc_journal_reader reader = {.set = written};
    dmc_packet *packet = malloc(dmc_packet_size(&written->layout));
    dmc_packet *converted = malloc(dmc_packet_size(&set->layout));
    require(packet && converted);
    for (dmc_place place = {id, 0}; place.slot < dmc_journal_slots(&reader, id); place.slot++) {
        if (!dmc_journal_read(&reader, place, packet))
            continue;
        require(packet->item >= 0 && packet->ending < DMC_NOT_RUN);
        dmc_packet_convert(&written->layout, packet, &set->layout, converted);
        require(converted->item == packet->item && converted->ending == packet->ending);
    }
    free(packet);
    free(converted);
    dmc_journal_reader_close(&reader);
}

static void read_back(const dmc_journals *set)
{
    dmc_arena arena = {0};
    dmc_saved saved;
    dmc_error error;
    require(dmc_saved_scan(folder, &arena, &saved, &error) == DMC_OK && saved.journals);
    require(!saved.journals->has_header ||
            strlen(saved.journals->header.provenance) < DMC_PROVENANCE_SIZE);
    if (saved.source.text) {
        char keys[128];
        dmc_case_differences(saved.source.text, today, DMC_COMPARE_MAP_GRID, keys, sizeof keys);
        dmc_case_former_defaults(saved.source, today, DMC_COMPARE_MAP_GRID, &arena);
    }
    const dmc_journals written = dmc_journal_as_written(set, saved.journals->id, saved.format);
    if (written.layout.times == set->layout.times)
        read_packets(set, &written, saved.journals->id);
    dmc_arena_free(&arena);
}

static void set_up(void)
{
    const char *parent = getenv("TMPDIR");
    dmc_disk_path(folder, "%s/drillmc-fuzz-XXXXXX", parent ? parent : "/tmp");
    require(mkdtemp(folder) && atexit(remove_folder) == 0);
    dmc_error error;
    require(dmc_case_read(&(dmc_case_source){&dmc_models_schema, .text = ""}, &today, &error) ==
            DMC_OK);
}

/* A copy of the text up to the next NUL, which is passed. */
static char *take_text(const uint8_t **data, const uint8_t *end)
{
    char *text = strndup((const char *)*data, (size_t)(end - *data));
    require(text);
    *data += strlen(text);
    *data += *data < end;
    return text;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    if (!today)
        set_up();
    const uint8_t *end = data + size;
    const int options = *data++;
    char *manifest = take_text(&data, end), *fields = take_text(&data, end);
    char first_line[64] = "";
    if (options & MEND_MANIFEST)
        snprintf(first_line, sizeof first_line, "# drillmc saved work, checksum %08x\n",
                 dmc_checksum(0, manifest, strlen(manifest)));
    put("case.ini", first_line, manifest, strlen(manifest));

    const dmc_journals set = {
        folder, "study", 1,
        .layout = dmc_layout_of(&today->outputs, options & WITH_VALUES ? TIMES : 0)};
    write_journal(&set, options, fields, data, (size_t)(end - data));
    char name[DMC_CAMPAIGN_NAME_SIZE];
    dmc_journal_parse_name(manifest, name, &(dmc_journal_id){0});
    read_back(&set);
    free(manifest);
    free(fields);
    return 0;
}
