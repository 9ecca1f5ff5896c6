/* One date or time of day, or both, as loggers and spreadsheets write them. */
#ifndef DMC_WELL_STAMP_H
#define DMC_WELL_STAMP_H

#include <stdbool.h>

typedef struct dmc_stamp {
    int date_fields; /* 0 without a date, and other than 3 if it is not understood */
    int date[3];     /* in the order in which they stand */
    int named;       /* the place of a month that is written as a word, or -1 */
    int fields;      /* of the clock: 0, 2 or 3 */
    double seconds;  /* from midnight, if two fields are hours and minutes */
    double fraction; /* what follows the last field's decimal mark, in `seconds` too; or -1 */
    double zone;     /* seconds ahead of UTC */
} dmc_stamp;

/* Reads such as 2024-03-05T10:00:00.5+01:00, 3/5/24 10:00 PM, 10:00:00/05-Mar-2024,
 * 20240305T100000 and 5.3.2024 10.00.00. False if it is neither a date nor a time. */
bool dmc_stamp_read(const char *text, dmc_stamp *stamp);

typedef enum dmc_date_order { DMC_DAY_FIRST, DMC_MONTH_FIRST, DMC_YEAR_FIRST } dmc_date_order;

/* Days since 1970, or NAN if there is no such date in that order. */
double dmc_stamp_day(const dmc_stamp *stamp, dmc_date_order order);

/* The seconds from midnight of a time that is written as the number HHMMSS, or NAN. */
double dmc_packed_time(double number);

#endif
