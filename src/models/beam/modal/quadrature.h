/* The rule that integrates the smooth forces: one Gauss rule over each length of uniform tube. */
#ifndef DMC_MODELS_BEAM_MODAL_QUADRATURE_H
#define DMC_MODELS_BEAM_MODAL_QUADRATURE_H

#include "models/beam/modal/eigen.h"

/* Elements first to last, all of one tube. The mode shapes are smooth inside it. */
typedef struct dmc_span {
    int first, last;
    int points;
} dmc_span;

/* Fills `spans`, which has room for one an element, and returns how many there are. */
int dmc_spans_find(const dmc_input *input, const dmc_mesh *mesh, dmc_span *spans);

/* Gives each span its number of points. Their `total` is a multiple of two groups. Refuses a
 * model.quadrature_points that is far too few for the modes. */
dmc_status dmc_spans_size(const dmc_input *input, const dmc_mesh *mesh, const dmc_modes *modes,
                          dmc_span *spans, int count, int *total, dmc_error *error);

/* The Gauss-Legendre rule of `count` points on [start, end], by rising x. */
void dmc_gauss_rule(int count, double start, double end, double *x, double *weight);

#endif
