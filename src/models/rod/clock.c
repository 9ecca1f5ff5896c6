/* The step of each realization. */
#include "models/rod/state.h"

#include "models/common/steps.h"

/* Leapfrog carries waves best just under its limit, and the bit, the drive and the friction are
 * implicit. */
dmc_status dmc_rod_clock_choose(const dmc_rod *rod, const dmc_input *input, dmc_rod_clock *clock,
                                dmc_error *error)
{
    const double limit = dmc_stability_limit(input, rod->cells),
                 given = dmc_is_joined(input) ? 0 : input->time.step; /* which is then the beam's */
    DMC_TRY(dmc_divide_time(input, given > 0 && given <= limit ? given : 0.95 * limit,
                            "lengthen model.cell", &clock->step, &clock->output_stride,
                            &clock->steps, error));
    *clock = (dmc_rod_clock){clock->step / rod->division, clock->steps * rod->division,
                             clock->output_stride * rod->division};
    return DMC_OK;
}

dmc_status dmc_rod_clock_of(const dmc_rod *rod, const dmc_input *input, dmc_rod_clock *clock,
                            dmc_error *error)
{
    if (!dmc_is_joined(input))
        return dmc_rod_clock_choose(rod, input, clock, error);
    *clock = rod->clock;
    return dmc_refuse_beyond(dmc_stability_limit(input, rod->cells), "time.step", clock->step,
                             "this draw", error);
}
