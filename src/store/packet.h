/* The packet of one realization, and the list of fields by which stored packets describe
 * themselves. A packet that an earlier release wrote is read in its own layout, and converted. */
#ifndef DMC_STORE_PACKET_H
#define DMC_STORE_PACKET_H

#include "case/outputs.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DMC_SAVED_FORMAT = 2, DMC_FIELDS_SIZE = 4028, DMC_FIELD_NAME_SIZE = 48 };

/* On disk and in memory its scalars are followed by its histories, [channels][times] floats. */
typedef struct dmc_packet {
    uint32_t checksum; /* CRC-32 of all that follows */
    uint32_t ending;
    int64_t item;
    double scalars[];
} dmc_packet;

typedef struct dmc_layout {
    int scalars, channels;
    int64_t times;                                                       /* 0 without channels */
    char names[DMC_MAX_SCALARS + DMC_MAX_CHANNELS][DMC_FIELD_NAME_SIZE]; /* the scalars first */
} dmc_layout;

/* With `times` 0 it has no channels. */
dmc_layout dmc_layout_of(const dmc_outputs *outputs, int64_t times);
dmc_layout dmc_layout_of_format_1(int64_t times);

/* As the lines "scalars NAME ...", "channels NAME ..." and "times COUNT". */
void dmc_layout_write(const dmc_layout *layout, char fields[DMC_FIELDS_SIZE]);
bool dmc_layout_read(const char *fields, dmc_layout *layout);

bool dmc_layouts_equal(const dmc_layout *a, const dmc_layout *b);

static inline int64_t dmc_layout_values(const dmc_layout *layout)
{
    return layout->channels * layout->times;
}

static inline float *dmc_packet_values(const dmc_layout *layout, const dmc_packet *packet)
{
    return (float *)(packet->scalars + layout->scalars);
}

size_t dmc_packet_size(const dmc_layout *layout);
uint32_t dmc_packet_checksum(const dmc_layout *layout, const void *packet);

/* Copies the fields by name, and gives NaN to those that the old packet lacks. The layouts have the
 * same `times`. */
void dmc_packet_convert(const dmc_layout *old_layout, const dmc_packet *old,
                        const dmc_layout *layout, dmc_packet *packet);

/* A provenance is "MODEL-REVISION KERNEL FINGERPRINT". This gives that of stored work, in which
 * format 1 has drillmc's version for the first word. */
enum { DMC_PROVENANCE_SIZE = 44 };
void dmc_provenance_read(const char *stored, char provenance[DMC_PROVENANCE_SIZE]);
bool dmc_same_revision(const char *provenance, const char *other);

#endif
