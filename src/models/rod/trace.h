/* The nominal motion all along the string: its shape over time, and its probes. */
#ifndef DMC_MODELS_ROD_TRACE_H
#define DMC_MODELS_ROD_TRACE_H

#include "models/rod/state.h"

/* Room for it, to which an outcome's `trace` is to point. */
dmc_status dmc_rod_trace_create(const dmc_rod *rod, dmc_arena *arena, void **result,
                                dmc_error *error);

/* Its dmc_model's. */
dmc_status dmc_rod_run_nominal(const void *state, dmc_nominal *nominal, const dmc_poll *poll,
                               dmc_error *error);

/* Writes /shape and, if the case has any on the rod, /probes. */
void dmc_rod_trace_write(const dmc_nominal *nominal, dmc_store *store);

double dmc_rod_trace_bytes(const dmc_rod *rod);

/* What a trace has of the rod's lower end, if there is a motor. */
void dmc_rod_add_motor_histories(const void *trace, dmc_nominal *nominal);

#endif
