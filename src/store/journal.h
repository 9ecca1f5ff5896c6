/* Journals: files of checksummed packets, one a realization, each appended to by one rank in one
 * attempt and never changed afterwards. Nothing is collective.
 *
 * Format 2. Numbers are in the machine's byte order, and every checksum is CRC-32 as in zlib.
 *
 * case.ini is the resolved case after three comment lines. The checksum, of everything after the
 * first line, identifies the study. The third line lists the keys that were not given. An empty
 * file `forced` records that the study may replace the results file.
 *
 *     # drillmc saved work, checksum 5f3a09c1
 *     # format 2, kind study
 *     # defaults string.length string.outer_diameter ...
 *
 * A journal is CAMPAIGN-ATTEMPT-RANK.journal. A campaign is a numbered set of realizations, or
 * items, of one model. Packets follow a header of 4096 bytes:
 *
 *     0     DRILLMCJ
 *     8     uint32 format version
 *     12    uint32 the study's checksum
 *     16    44 characters: MODEL-REVISION KERNEL FINGERPRINT, the last a checksum of the set-up
 *     60    uint32 checksum of the above
 *     64    the list of fields: the lines `scalars NAME ...`, `channels NAME ...` and
 *           `times COUNT`, padded with NULs
 *     4092  uint32 checksum of that list
 *
 * A packet is:
 *
 *     0     uint32 checksum of the rest, XOR a mask
 *     4     uint32 status, as in /samples/status
 *     8     int64 item
 *     16    float64 scalars, as listed; then any histories as float32, channel after channel
 *
 * The mask is the CRC, started from the study's checksum, of the campaign's name, MODEL-REVISION
 * and the three lines. A packet thus vouches for all of these. It outlives a damaged header or list
 * if they were today's, and is otherwise computed again. A results file has the same packets under
 * /saved/CAMPAIGN, as the datasets status, checksum (without the mask) and one for each scalar,
 * with their histories in /histories and the list in the attribute `fields`.
 *
 * Format 1 has no line of defaults and no list of fields: its packets start at 64, with the beam's
 * 20 scalars and 9 channels (packet.c). Its header has 1.0.0 for beam-1, and its mask covers the
 * campaign's name alone. */
#ifndef DMC_STORE_JOURNAL_H
#define DMC_STORE_JOURNAL_H

#include "base/checksum.h"
#include "base/status.h"
#include "store/packet.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DMC_CAMPAIGN_NAME_SIZE = 32 };

/* What the journals of one campaign have in common. */
typedef struct dmc_journals {
    const char *folder, *name;
    uint32_t study; /* the checksum of the manifest, which no packet of another study passes */
    dmc_layout layout;
    char provenance[DMC_PROVENANCE_SIZE];
    bool bare; /* they are of format 1, with no list of fields after the header */
} dmc_journals;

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
    char provenance[DMC_PROVENANCE_SIZE]; /* the same one gives the same digits */
    uint32_t checksum;
} dmc_journal_header;

/* False if it is damaged, which leaves the packets usable. */
bool dmc_journal_read_header(const char *path, dmc_journal_header *header);

/* Follows the header. */
typedef struct dmc_journal_fields {
    char text[DMC_FIELDS_SIZE];
    uint32_t checksum;
} dmc_journal_fields;

/* `set`, with the layout and the provenance of that journal. One that is too damaged to tell is
 * taken to be of the `format` of its folder, and of today's fields and revision of the model. If it
 * is not, none of its packets passes. */
dmc_journals dmc_journal_as_written(const dmc_journals *set, dmc_journal_id id, uint32_t format);

/* Set `next.journal`, and zero the rest. The file appears with the first packet. */
typedef struct dmc_journal_writer {
    dmc_place next;
    bool open;
    int file;
    int64_t sent; /* bytes that are on their way to the disk */
} dmc_journal_writer;

/* Appends a packet whose checksum is set, at writer->next. From then on it survives the process. */
dmc_status dmc_journal_append(const dmc_journals *set, dmc_journal_writer *writer,
                              dmc_packet *packet, dmc_error *error);

/* From then on the packets survive the node too, and other nodes see them. */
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

/* The packets that a journal has room for, one that is cut short included. */
uint32_t dmc_journal_slots(dmc_journal_reader *reader, dmc_journal_id id);

/* Reads a packet with its histories; false if it is cut short, damaged or another study's. */
bool dmc_journal_read(dmc_journal_reader *reader, dmc_place place, dmc_packet *packet);

/* The same for `count` packets that follow one another, in one read. */
bool dmc_journal_read_run(dmc_journal_reader *reader, dmc_place place, int64_t count,
                          void *packets);

void dmc_journal_reader_close(dmc_journal_reader *reader);

#endif
