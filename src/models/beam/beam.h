/* The paper's model: a Timoshenko beam in a hole, reduced to its lowest modes. */
#ifndef DMC_MODELS_BEAM_BEAM_H
#define DMC_MODELS_BEAM_BEAM_H

#include "engine/model.h"

extern const dmc_model dmc_beam_model;

#endif
