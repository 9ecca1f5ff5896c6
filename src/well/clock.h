/* The times of a table's rows, in whichever form its logger writes them. */
#ifndef DMC_WELL_CLOCK_H
#define DMC_WELL_CLOCK_H

#include "base/binder.h"

/* Sets the seconds of each row, or NAN, from the role `time`, and from `date` if that has a
 * column. They count from the first row, unless they are numbers that start near zero. A table
 * that starts with its latest row is turned over, so this comes before the other columns. Each
 * guess draws a warning. */
dmc_status dmc_clock_read(dmc_bound *table, int time, int date, double *times);

#endif
