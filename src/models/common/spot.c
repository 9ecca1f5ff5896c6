#include "models/common/spot.h"

const char *dmc_spot_words(const dmc_case *source, double spot, dmc_arena *arena)
{
    const dmc_input *input = source->input;
    const int part = (int)fmod(spot, DMC_SPOT_DEPTH) - 1,
              kind = (int)(fmod(spot, DMC_SPOT_WHEN) / DMC_SPOT_KIND);
    const double depth = floor(fmod(spot, DMC_SPOT_KIND) / DMC_SPOT_DEPTH) / 10,
                 when = floor(spot / DMC_SPOT_WHEN);
    dmc_text text = {.arena = arena};
    if (part >= 0 && part < input->part_count)
        dmc_text_add(&text, "in %s at %s", input->parts[part].name,
                     DMC_AMOUNT(depth, DMC_AS_DEPTH));
    else
        dmc_text_add(&text, spot > 0 ? "at the rig" : dmc_is_joined(input) ? "in the beam" : "");
    if (kind == DMC_SPOT_MOTION)
        dmc_text_add(&text, ", %s after the start",
                     DMC_AMOUNT(when / DMC_SPOT_SHARES * input->time.duration, DMC_AS_TIME));
    else if (kind > DMC_OWN_OPERATION && kind < DMC_OPERATIONS)
        dmc_text_add(&text, ", %s with the bit at %s", dmc_operations[kind].when,
                     DMC_AMOUNT(when / 10, DMC_AS_DEPTH));
    return dmc_text_string(&text);
}
