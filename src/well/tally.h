/* A tally: the parts of the string as the rows of a table. */
#ifndef DMC_WELL_TALLY_H
#define DMC_WELL_TALLY_H

#include "case/loader.h"

/* Adds a part, and an entry for each of its cells, for every row of the file that `entry` names. */
dmc_status dmc_read_tally(dmc_loader *loader, const dmc_entry *entry);

/* The kind of part that the words of a name tell, or DMC_AUTO. */
int dmc_kind_named(const char *name);

#endif
