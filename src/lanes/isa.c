#include "lanes/isa.h"

#include "parallel/collective.h"

#include <stdlib.h>
#include <string.h>

#define NAME(isa) #isa,
static const char *const names[] = {DMC_EACH_ISA(NAME)};

int dmc_isas_supported(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? 4 : 3;
#endif
    return 2;
}

static dmc_status choose(const char *name, int supported, int *index, dmc_error *error)
{
    const char *source = name ? "kernel " : "DRILLMC_KERNEL=";
    if (!name)
        name = getenv("DRILLMC_KERNEL");
    *index = supported - 1;
    if (!name || !*name)
        return DMC_OK;
    for (int i = 0; i < supported; i++) {
        if (strcmp(name, names[i]) == 0) {
            *index = i;
            return DMC_OK;
        }
    }
    if (strcmp(name, "avx2") == 0 || strcmp(name, "avx512") == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s%s: a processor of this job lacks these instructions; "
                        "the widest kernel that all can run is %s",
                        source, name, names[*index]);
    return dmc_fail(error, DMC_BAD_INPUT,
                    "%s%s: no such kernel; use generic, avx2 or avx512, or unset it", source, name);
}

dmc_status dmc_isa_choose(MPI_Comm comm, const char *name, int *index, dmc_error *error)
{
    const int supported = dmc_least(comm, dmc_isas_supported());
    /* Rank 0 decides, since a launcher need not pass the environment on to other nodes. */
    DMC_TRY(dmc_agree(comm, dmc_rank(comm) == 0 ? choose(name, supported, index, error) : DMC_OK,
                      error));
    dmc_broadcast(comm, 0, index, sizeof *index);
    return DMC_OK;
}
