/* Times of day, as loggers write them. */
#ifndef DMC_WELL_CLOCK_H
#define DMC_WELL_CLOCK_H

#include <stdbool.h>

/* Reads H:MM, H:MM:SS or H:MM:SS.sss as seconds from midnight. A date before it, and AM, PM or a
 * time zone after it, may be there; the date and the zone are passed over, so a record may have no
 * gap of twelve hours. */
bool dmc_clock_read(const char *text, double *seconds);

#endif
