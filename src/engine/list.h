/* The list of models, which models/list.c defines. A program that defines these itself, and
 * dmc_verify, has every command for models of its own: tests/engine/tool_oscillator.c does. */
#ifndef DMC_ENGINE_LIST_H
#define DMC_ENGINE_LIST_H

#include "engine/model.h"

extern const dmc_schema dmc_models_schema;

/* The model of a case's motion. */
const dmc_model *dmc_model_of(const void *input);

/* That of its steady loads against depth; NULL if there is none. */
const dmc_model *dmc_model_of_drag(void);

/* That of what study.of asks for. */
static inline const dmc_model *dmc_model_of_study(const dmc_case *source)
{
    return source->study.of_drag && dmc_model_of_drag() ? dmc_model_of_drag()
                                                        : dmc_model_of(source->input);
}

#endif
