/* Compiled once for each instruction set, with KERNEL its name and LANES its width. */
#include "rom/kernel/explicit.h"

#define QUOTE(name) #name
#define NAME_OF(name) QUOTE(name)

const dmc_kernel OF_KERNEL(dmc_kernel_, KERNEL) = {NAME_OF(KERNEL), LANES, integrate_explicitly};
