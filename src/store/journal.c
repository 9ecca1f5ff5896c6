#include "store/journal.h"

#include "store/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define MAGIC "DRILLMCJ"
#define FILE_NAME "%s-%08x-%u.journal"

_Static_assert(sizeof(dmc_journal_header) == 64 && sizeof(dmc_record) == 176,
               "a new layout, or a new scalar, needs a new DMC_SAVED_FORMAT");

uint32_t dmc_checksum(uint32_t checksum, const void *bytes, size_t size)
{
    return (uint32_t)crc32_z(checksum, bytes, size);
}

size_t dmc_record_size(const dmc_journals *set)
{
    return sizeof(dmc_record) + (size_t)set->values * sizeof(float);
}

uint32_t dmc_record_checksum(const dmc_journals *set, const dmc_record *record)
{
    const size_t skipped = sizeof record->checksum;
    return dmc_checksum(0, (const char *)record + skipped, dmc_record_size(set) - skipped);
}

/* On disk each checksum is masked with this, so a record vouches for its own study and campaign
 * even when the header of its journal is lost. */
static uint32_t mask(const dmc_journals *set)
{
    return dmc_checksum(set->study, set->name, strlen(set->name));
}

static uint32_t header_checksum(const dmc_journal_header *header)
{
    return dmc_checksum(0, header, offsetof(dmc_journal_header, checksum));
}

static int64_t offset_of(const dmc_journals *set, uint32_t slot)
{
    return (int64_t)(sizeof(dmc_journal_header) + slot * dmc_record_size(set));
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
           header->checksum == header_checksum(header) && !header->maker[DMC_MAKER_SIZE - 1];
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
    dmc_journal_header header = {.magic = MAGIC, .format = DMC_SAVED_FORMAT, .study = set->study};
    snprintf(header.maker, sizeof header.maker, "%s", writer->maker);
    header.checksum = header_checksum(&header);
    if (!writer->open || !dmc_disk_write(writer->file, 0, sizeof header, &header))
        return false;
    dmc_disk_sync_name(path);
    return true;
}

dmc_status dmc_journal_append(const dmc_journals *set, dmc_journal_writer *writer,
                              dmc_record *record, dmc_error *error)
{
    if (!writer->open && !create(set, writer))
        return write_failed(set, error);
    record->checksum ^= mask(set);
    const bool written = dmc_disk_write(writer->file, offset_of(set, writer->next.slot),
                                        dmc_record_size(set), record);
    record->checksum ^= mask(set);
    if (!written)
        return write_failed(set, error);
    writer->next.slot++;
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
    const int64_t slots = bytes > 0 ? 1 + (bytes - 1) / (int64_t)dmc_record_size(reader->set) : 0;
    return slots < UINT32_MAX ? (uint32_t)slots : UINT32_MAX;
}

static bool read_part(dmc_journal_reader *reader, dmc_place place, int64_t offset, size_t size,
                      void *bytes)
{
    const struct dmc_open_journal *journal = find(reader, place.journal);
    return journal &&
           dmc_disk_read(journal->file, offset_of(reader->set, place.slot) + offset, size, bytes);
}

bool dmc_journal_read(dmc_journal_reader *reader, dmc_place place, dmc_record *record)
{
    if (!read_part(reader, place, 0, dmc_record_size(reader->set), record))
        return false;
    record->checksum ^= mask(reader->set);
    return record->checksum == dmc_record_checksum(reader->set, record) && record->item >= 0 &&
           record->fate < DMC_FATES && record->fate != DMC_NOT_RUN;
}

bool dmc_journal_read_values(dmc_journal_reader *reader, dmc_place place, int64_t first,
                             int64_t count, float *values)
{
    return read_part(reader, place, (int64_t)(sizeof(dmc_record) + (size_t)first * sizeof *values),
                     (size_t)count * sizeof *values, values);
}

void dmc_journal_reader_close(dmc_journal_reader *reader)
{
    for (int i = 0; i < DMC_COUNT(reader->cache); i++)
        forget(&reader->cache[i]);
}
