#include "store/journal.h"

#include "store/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAGIC "DRILLMCJ"
#define FILE_NAME "%s-%08x-%u.journal"

_Static_assert(sizeof(dmc_journal_header) == 64 && sizeof(dmc_packet) == 16 &&
                   sizeof(dmc_journal_fields) == 4096 - 64,
               "a new layout needs a new DMC_SAVED_FORMAT");

/* On disk each checksum is masked with this, so a packet vouches for its own study, campaign,
 * revision of the model and fields, even when the front of its journal is lost. */
static uint32_t mask(const dmc_journals *set)
{
    const uint32_t campaign = dmc_checksum(set->study, set->name, strlen(set->name));
    if (set->bare)
        return campaign;
    char fields[DMC_FIELDS_SIZE];
    dmc_layout_write(&set->layout, fields);
    return dmc_checksum(dmc_checksum(campaign, set->provenance, strcspn(set->provenance, " ")),
                        fields, strlen(fields));
}

static uint32_t header_checksum(const dmc_journal_header *header)
{
    return dmc_checksum(0, header, offsetof(dmc_journal_header, checksum));
}

static int64_t offset_of(const dmc_journals *set, uint32_t slot)
{
    return (int64_t)(sizeof(dmc_journal_header) + (set->bare ? 0 : sizeof(dmc_journal_fields)) +
                     slot * dmc_packet_size(&set->layout));
}

static bool path_of(const dmc_journals *set, dmc_journal_id id, char *path)
{
    return dmc_disk_path(path, "%s/" FILE_NAME, set->folder, set->name, id.attempt, id.rank);
}

bool dmc_journal_parse_name(const char *file_name, char name[DMC_CAMPAIGN_NAME_SIZE],
                            dmc_journal_id *id)
{
    const size_t length = strcspn(file_name, "-");
    if (length >= DMC_CAMPAIGN_NAME_SIZE || !file_name[length])
        return false;
    snprintf(name, length + 1, "%s", file_name);
    char *rest, expected[DMC_PATH_SIZE];
    id->attempt = (uint32_t)strtoul(file_name + length + 1, &rest, 16);
    id->rank = *rest ? (uint32_t)strtoul(rest + 1, NULL, 10) : 0;
    return dmc_disk_path(expected, FILE_NAME, name, id->attempt, id->rank) &&
           strcmp(expected, file_name) == 0;
}

bool dmc_journal_read_header(const char *path, dmc_journal_header *header)
{
    int64_t size;
    const int file = dmc_disk_open(path, &size);
    if (file < 0)
        return false;
    const bool whole = dmc_disk_read(file, 0, sizeof *header, header);
    close(file);
    return whole && memcmp(header->magic, MAGIC, sizeof header->magic) == 0 &&
           header->checksum == header_checksum(header) &&
           !header->provenance[DMC_PROVENANCE_SIZE - 1];
}

static bool read_fields(const char *path, dmc_layout *layout)
{
    int64_t size;
    const int file = dmc_disk_open(path, &size);
    if (file < 0)
        return false;
    dmc_journal_fields fields;
    const bool whole = dmc_disk_read(file, sizeof(dmc_journal_header), sizeof fields, &fields);
    close(file);
    return whole && fields.checksum == dmc_checksum(0, fields.text, sizeof fields.text) &&
           !fields.text[DMC_FIELDS_SIZE - 1] && dmc_layout_read(fields.text, layout);
}

dmc_journals dmc_journal_as_written(const dmc_journals *set, dmc_journal_id id, uint32_t format)
{
    char path[DMC_PATH_SIZE];
    dmc_journals written = *set;
    if (!path_of(set, id, path))
        return written;
    dmc_journal_header header;
    if (dmc_journal_read_header(path, &header)) {
        format = header.format;
        memcpy(written.provenance, header.provenance, sizeof written.provenance);
    }
    if (read_fields(path, &written.layout))
        return written;
    written.bare = format == 1;
    written.layout = written.bare ? dmc_layout_of_format_1(set->layout.times) : set->layout;
    return written;
}

static dmc_status write_failed(const dmc_journals *set, dmc_error *error)
{
    return dmc_fail(error, DMC_FAILED,
                    "cannot save work in %s: %s. What was saved before is kept: put that right, "
                    "then go on with --resume",
                    set->folder, strerror(errno));
}

static bool create(const dmc_journals *set, dmc_journal_writer *writer)
{
    char path[DMC_PATH_SIZE];
    if (!path_of(set, writer->next.journal, path))
        return false;
    writer->file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    writer->open = writer->file >= 0;
    dmc_journal_header header = {.format = DMC_SAVED_FORMAT, .study = set->study};
    memcpy(header.magic, MAGIC, sizeof header.magic);
    snprintf(header.provenance, sizeof header.provenance, "%s", set->provenance);
    header.checksum = header_checksum(&header);
    dmc_journal_fields fields = {0};
    dmc_layout_write(&set->layout, fields.text);
    fields.checksum = dmc_checksum(0, fields.text, sizeof fields.text);
    if (!writer->open || !dmc_disk_write(writer->file, 0, sizeof header, &header) ||
        !dmc_disk_write(writer->file, sizeof header, sizeof fields, &fields))
        return false;
    dmc_disk_sync_name(path);
    return true;
}

dmc_status dmc_journal_append(const dmc_journals *set, dmc_journal_writer *writer,
                              dmc_packet *packet, dmc_error *error)
{
    if (!writer->open && !create(set, writer))
        return write_failed(set, error);
    const uint32_t plain = packet->checksum;
    packet->checksum ^= mask(set);
    const bool written = dmc_disk_write(writer->file, offset_of(set, writer->next.slot),
                                        dmc_packet_size(&set->layout), packet);
    packet->checksum = plain;
    if (!written)
        return write_failed(set, error);
    writer->next.slot++;
    /* The disk takes them while the next are computed, so that a sync finds little left to do. */
    const int64_t end = offset_of(set, writer->next.slot), stretch = 1 << 20;
    if (end - writer->sent >= stretch) {
        sync_file_range(writer->file, writer->sent, end - writer->sent, SYNC_FILE_RANGE_WRITE);
        writer->sent = end;
    }
    return DMC_OK;
}

dmc_status dmc_journal_sync(const dmc_journals *set, dmc_journal_writer *writer, dmc_error *error)
{
    return writer->open && fdatasync(writer->file) != 0 ? write_failed(set, error) : DMC_OK;
}

void dmc_journal_close(dmc_journal_writer *writer)
{
    if (writer->open)
        close(writer->file);
    writer->open = false;
}

static void forget(struct dmc_open_journal *journal)
{
    if (journal->open)
        close(journal->file);
    journal->open = false;
}

static const struct dmc_open_journal *find(dmc_journal_reader *reader, dmc_journal_id id)
{
    struct dmc_open_journal *journal =
        &reader->cache[(id.attempt + id.rank) % DMC_COUNT(reader->cache)];
    if (journal->open && journal->id.attempt == id.attempt && journal->id.rank == id.rank)
        return journal;
    forget(journal);
    char path[DMC_PATH_SIZE];
    journal->id = id;
    journal->file = path_of(reader->set, id, path) ? dmc_disk_open(path, &journal->size) : -1;
    journal->open = journal->file >= 0;
    return journal->open ? journal : NULL;
}

uint32_t dmc_journal_slots(dmc_journal_reader *reader, dmc_journal_id id)
{
    const struct dmc_open_journal *journal = find(reader, id);
    const int64_t bytes = journal ? journal->size - offset_of(reader->set, 0) : 0;
    const int64_t slots =
        bytes > 0 ? 1 + (bytes - 1) / (int64_t)dmc_packet_size(&reader->set->layout) : 0;
    return slots < UINT32_MAX ? (uint32_t)slots : UINT32_MAX;
}

/* A packet in a run of them need not be aligned. */
static bool unmask_and_check(const dmc_journals *set, uint32_t masking, char *bytes)
{
    dmc_packet head;
    memcpy(&head, bytes, sizeof head);
    head.checksum ^= masking;
    memcpy(bytes, &head, sizeof head);
    return head.checksum == dmc_packet_checksum(&set->layout, bytes) && head.item >= 0 &&
           head.ending < DMC_ENDINGS && head.ending != DMC_NOT_RUN;
}

bool dmc_journal_read_run(dmc_journal_reader *reader, dmc_place place, int64_t count, void *packets)
{
    const dmc_journals *set = reader->set;
    const struct dmc_open_journal *journal = find(reader, place.journal);
    const size_t size = dmc_packet_size(&set->layout);
    const uint32_t masking = mask(set);
    bool sound = journal && dmc_disk_read(journal->file, offset_of(set, place.slot),
                                          (size_t)count * size, packets);
    for (int64_t i = 0; sound && i < count; i++)
        sound = unmask_and_check(set, masking, (char *)packets + (size_t)i * size);
    return sound;
}

bool dmc_journal_read(dmc_journal_reader *reader, dmc_place place, dmc_packet *packet)
{
    return dmc_journal_read_run(reader, place, 1, packet);
}

void dmc_journal_reader_close(dmc_journal_reader *reader)
{
    for (int i = 0; i < DMC_COUNT(reader->cache); i++)
        forget(&reader->cache[i]);
}
