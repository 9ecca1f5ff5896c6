/* The laws of the random keys, by their inverse distribution functions. */
#ifndef DMC_SAMPLE_QUANTILE_H
#define DMC_SAMPLE_QUANTILE_H

#include "case/parameter.h"

/* The value below which `share` of the law lies, for 0 < share < 1. For a CSV column, the value
 * that far down the file. */
double dmc_parameter_quantile(const dmc_parameter *parameter, double share);

#endif
