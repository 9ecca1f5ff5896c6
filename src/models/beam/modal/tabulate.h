/* Fills a reduced model's tables from finite element modes. */
#ifndef DMC_MODELS_BEAM_MODAL_TABULATE_H
#define DMC_MODELS_BEAM_MODAL_TABULATE_H

#include "models/beam/modal/quadrature.h"

typedef struct dmc_basis {
    const dmc_input *input;
    dmc_mesh mesh;
    dmc_modes modes[DMC_DISTINCT_FAMILIES];
    bool corrected; /* the last flexural shapes are what the modes lack of the sag */
    dmc_span *spans;
    int span_count;
} dmc_basis;

/* `model` is allocated to the size of the basis. */
void dmc_basis_tabulate(const dmc_basis *basis, dmc_rom *model);

#endif
