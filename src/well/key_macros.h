/* Short names for the columns of a table of keys into dmc_input. Include it only to write one. */
#ifndef DMC_WELL_KEY_MACROS_H
#define DMC_WELL_KEY_MACROS_H

#include "well/keys.h"

#define DEGREE (M_PI / 180)
#define RPM (M_PI / 30)
#define PLAIN dmc_plain_number
#define REAL(...) DMC_REAL(dmc_input, __VA_ARGS__)
#define COUNT(...) DMC_WHOLE(dmc_input, __VA_ARGS__)
#define CHOICE(...) DMC_CHOICE(dmc_input, __VA_ARGS__)
#define SWITCH(member) DMC_SWITCH(dmc_input, member)
#define RANDOM DMC_KEY_RANDOM
#define ANALYSIS DMC_KEY_ANALYSIS
#define STARTER DMC_KEY_STARTER
#define REQUIRED DMC_KEY_REQUIRED
#define STIFF_LOW DMC_KEY_STIFF_LOW
#define STATIC DMC_KEY_STATIC

#endif
