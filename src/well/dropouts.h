/* Samples of a log that its sensor lost or garbled. */
#ifndef DMC_WELL_DROPOUTS_H
#define DMC_WELL_DROPOUTS_H

/* Makes a gap, NAN, of a few zeros in a row, and of a lone spike, if the signal jumps to
 * them and back as it does nowhere nearby. Gives their number, and sets `*first` if there is one.
 */
int dmc_clear_dropouts(double *values, int count, int *first);

#endif
