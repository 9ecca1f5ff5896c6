/* Compiled once for each instruction set, with KERNEL its name and LANES its width. */
#include "models/beam/rom/kernel/joined.h"

const dmc_kernel OF_KERNEL(dmc_kernel_, KERNEL) = {NAME_OF(KERNEL), LANES, integrate_explicitly,
                                                   join_explicitly};
