/* `modes --loaded`: the modes under load and spin, the critical speeds and the Campbell diagram. */
#ifndef DMC_MODELS_BEAM_CAMPBELL_H
#define DMC_MODELS_BEAM_CAMPBELL_H

#include "models/beam/state.h"

/* Local, for rank 0. Writes and reports /modes, /critical and /campbell. The beam has its rest. */
dmc_status dmc_campbell_describe(const dmc_beam *beam, const dmc_job *job, const dmc_poll *poll,
                                 dmc_store *store, dmc_arena *arena, dmc_error *error);

#endif
