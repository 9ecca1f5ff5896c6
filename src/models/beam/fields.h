/* The string's displacements along its length, from modal coordinates to the results file. */
#ifndef DMC_MODELS_BEAM_FIELDS_H
#define DMC_MODELS_BEAM_FIELDS_H

#include "models/beam/state.h"
#include "store/store.h"

#define DMC_X_AXIS DMC_LABEL("x", "distance from the drive", "m")

/* All are local, for rank 0. They write /static, /shape and, if the case has any, /probes, each in
 * dmc_beam_root. */
dmc_status dmc_fields_write_static(dmc_store *store, const dmc_beam *beam, dmc_error *error);
dmc_status dmc_fields_write_shape(dmc_store *store, const dmc_beam *beam, const dmc_trace *trace,
                                  dmc_error *error);
dmc_status dmc_fields_write_probes(dmc_store *store, const dmc_beam *beam, const dmc_trace *trace,
                                   dmc_error *error);

/* /beam/bending, for a beam below a rod. `trace` may be NULL. */
dmc_status dmc_fields_write_bending(dmc_store *store, const dmc_beam *beam, const dmc_trace *trace,
                                    dmc_error *error);

/* Bytes in the file, and in memory while they are written. */
double dmc_fields_file_bytes(const dmc_input *input);
double dmc_fields_memory_bytes(const dmc_input *input);

#endif
