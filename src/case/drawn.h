/* What a draw holds beside the values of its keys. */
#ifndef DMC_CASE_DRAWN_H
#define DMC_CASE_DRAWN_H

#include <stdint.h>

typedef struct dmc_drawn {
    uint64_t noise;
} dmc_drawn;

#endif
