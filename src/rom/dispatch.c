#include "rom/kernel.h"

#include <stdlib.h>
#include <string.h>

extern const dmc_kernel dmc_kernel_scalar, dmc_kernel_generic, dmc_kernel_avx2, dmc_kernel_avx512;

static const dmc_kernel *const kernels[] = {
    &dmc_kernel_scalar,
    &dmc_kernel_generic,
#ifdef __x86_64__
    &dmc_kernel_avx2,
    &dmc_kernel_avx512,
#endif
};

int dmc_kernels_supported(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? 4 : 3;
#endif
    return 2;
}

const dmc_kernel *dmc_kernel_at(int index)
{
    return kernels[index];
}

dmc_status dmc_kernel_choose(const char *name, int supported, int *index, dmc_error *error)
{
    const char *source = name ? "kernel " : "DRILLMC_KERNEL=";
    if (!name)
        name = getenv("DRILLMC_KERNEL");
    *index = supported - 1;
    if (!name || !*name)
        return DMC_OK;
    for (int i = 0; i < supported; i++) {
        if (strcmp(name, kernels[i]->name) == 0) {
            *index = i;
            return DMC_OK;
        }
    }
    if (strcmp(name, "avx2") == 0 || strcmp(name, "avx512") == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s%s: a processor of this job lacks these instructions; "
                        "the widest kernel that all can run is %s",
                        source, name, kernels[*index]->name);
    return dmc_fail(error, DMC_BAD_INPUT,
                    "%s%s: no such kernel; use generic, avx2 or avx512, or unset it", source, name);
}
