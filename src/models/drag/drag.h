/* Torque and drag: the steady loads of tripping and rotating, off bottom. Its channels run over the
 * depth of the bit, not over time, and are named OPERATION_QUANTITY. */
#ifndef DMC_MODELS_DRAG_DRAG_H
#define DMC_MODELS_DRAG_DRAG_H

#include "engine/model.h"

extern const dmc_model dmc_drag_model;

#endif
