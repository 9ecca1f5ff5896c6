/* Compiled once for each instruction set, with KERNEL its name and LANES its width. */
#include "rom/kernel/explicit.h"

#ifndef KERNEL
#define KERNEL scalar
#endif
#define DEFINE_KERNEL(name) const dmc_kernel dmc_kernel_##name = {#name, LANES, integrate}
#define DEFINE(name) DEFINE_KERNEL(name)

static dmc_status integrate(const dmc_request *request, dmc_arena *arena, dmc_error *error)
{
    return integrate_explicitly(request, arena, error);
}

DEFINE(KERNEL);
