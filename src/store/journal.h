/* Journals: files of checksummed records, one a realization, each appended to by one rank in one
 * attempt and never changed afterwards. jobs/saved-work.md gives the format. Nothing is collective.
 */
#ifndef DMC_STORE_JOURNAL_H
#define DMC_STORE_JOURNAL_H

#include "base/status.h"
#include "case/outputs.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DMC_SAVED_FORMAT = 1, DMC_MAKER_SIZE = 44, DMC_CAMPAIGN_NAME_SIZE = 32 };

/* On disk and in memory it is followed by its histories, if the campaign keeps them. */
typedef struct dmc_record {
    uint32_t checksum; /* CRC-32 of all that follows */
    uint32_t fate;
    int64_t item;
    double scalars[DMC_SCALARS];
} dmc_record;

static inline float *dmc_record_values(dmc_record *record)
{
    return (float *)(record + 1);
}

/* What the journals of one campaign have in common. */
typedef struct dmc_journals {
    const char *folder, *name;
    uint32_t study; /* the checksum of the manifest, which no record of another study passes */
    int64_t values; /* floats after each record: [DMC_CHANNELS][times], or none */
} dmc_journals;

size_t dmc_record_size(const dmc_journals *set);
uint32_t dmc_record_checksum(const dmc_journals *set, const dmc_record *record);

/* The CRC-32 of `size` bytes, carried on from `checksum`, which is 0 at first. */
uint32_t dmc_checksum(uint32_t checksum, const void *bytes, size_t size);

typedef struct dmc_journal_id {
    uint32_t attempt, rank;
} dmc_journal_id;

typedef struct dmc_place {
    dmc_journal_id journal;
    uint32_t slot;
} dmc_place;

/* Whether a file name is a journal's; if so gives its campaign's name and its id. */
bool dmc_journal_parse_name(const char *file_name, char name[DMC_CAMPAIGN_NAME_SIZE],
                            dmc_journal_id *id);

typedef struct dmc_journal_header {
    char magic[8];
    uint32_t format, study;
    char maker[DMC_MAKER_SIZE]; /* version, kernel and model: the same maker gives the same bits */
    uint32_t checksum;
} dmc_journal_header;

/* False if it is damaged, which leaves the records usable. */
bool dmc_journal_read_header(const char *path, dmc_journal_header *header);

/* Set `next.journal` and `maker`, and zero the rest. The file appears with the first record. */
typedef struct dmc_journal_writer {
    dmc_place next;
    const char *maker;
    bool open;
    int file;
} dmc_journal_writer;

/* Appends a record whose checksum is set, at writer->next. From then on it survives the process. */
dmc_status dmc_journal_append(const dmc_journals *set, dmc_journal_writer *writer,
                              dmc_record *record, dmc_error *error);

/* From then on the records survive the node too, and other nodes see them. */
dmc_status dmc_journal_sync(const dmc_journals *set, dmc_journal_writer *writer, dmc_error *error);
void dmc_journal_close(dmc_journal_writer *writer);

/* Keeps a few journals open. Set `set` and zero the rest. */
typedef struct dmc_journal_reader {
    const dmc_journals *set;
    struct dmc_open_journal {
        dmc_journal_id id;
        bool open;
        int file;
        int64_t size;
    } cache[64];
} dmc_journal_reader;

/* The records that a journal has room for, one that is cut short included. */
uint32_t dmc_journal_slots(dmc_journal_reader *reader, dmc_journal_id id);

/* Reads a record with its histories; false if it is cut short, damaged or another study's. */
bool dmc_journal_read(dmc_journal_reader *reader, dmc_place place, dmc_record *record);

/* Reads a run of a record's histories, without checking them. */
bool dmc_journal_read_values(dmc_journal_reader *reader, dmc_place place, int64_t first,
                             int64_t count, float *values);

void dmc_journal_reader_close(dmc_journal_reader *reader);

#endif
