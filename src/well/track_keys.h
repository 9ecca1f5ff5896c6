/* The keys of [track]. */
#ifndef DMC_WELL_TRACK_KEYS_H
#define DMC_WELL_TRACK_KEYS_H

#include "case/keys.h"

typedef struct dmc_track_keys {
    dmc_table_file record; /* a dmc_logged */
    const char *columns;
    bool of_bit;          /* track.rotation */
    double planned_depth; /* 0 for auto */
} dmc_track_keys;

extern const dmc_key dmc_keys_of_track[];

#endif
