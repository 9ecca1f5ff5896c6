#include "well/wall.h"

#include "well/derived.h"
#include "well/keys.h"

/* Whether that key of the wall holds in the interval. */
static bool holds_in(const dmc_input *input, const dmc_key *key, int interval)
{
    const bool below = interval == input->hole_count;
    if (key->group)
        return key->offset / sizeof(dmc_hole) == (size_t)interval;
    if (key->offset == offsetof(dmc_input, well.tortuosity))
        return below || input->holes[interval].open;
    return below || input->holes[interval].friction < 0 ||
           key->offset != offsetof(dmc_input, wall.friction);
}

/* A beam in a well has depths of its own, and has been given the mean. */
static const dmc_course *field_in(const dmc_input *input, int interval, bool of_tortuosity)
{
    const dmc_drawn *drawn = input->junction.depth > 0 ? NULL : input->drawn;
    for (int c = 0; drawn && c < drawn->course_count; c++) {
        const dmc_key *key = drawn->courses[c].law->key;
        if (drawn->courses[c].sums && key->flags & DMC_KEY_OF_WALL &&
            holds_in(input, key, interval) &&
            of_tortuosity == (!key->group && key->offset == offsetof(dmc_input, well.tortuosity)))
            return &drawn->courses[c];
    }
    return NULL;
}

const dmc_course *dmc_friction_field(const dmc_input *input, int interval)
{
    return field_in(input, interval, false);
}

const dmc_course *dmc_tortuosity_field(const dmc_input *input, int interval)
{
    return field_in(input, interval, true);
}

dmc_wall dmc_wall_between(const dmc_input *input, double top, double bottom)
{
    const dmc_hole hole = dmc_hole_at(input, (top + bottom) / 2);
    int interval = 0;
    while (interval < input->hole_count && input->holes[interval].bottom < (top + bottom) / 2)
        interval++;
    const dmc_course *frictions = dmc_friction_field(input, interval),
                     *tortuosities = dmc_tortuosity_field(input, interval);
    return (dmc_wall){frictions ? dmc_course_mean(frictions, top, bottom) : hole.friction,
                      tortuosities ? dmc_course_mean(tortuosities, top, bottom)
                      : hole.open  ? input->well.tortuosity
                                   : 0};
}

void dmc_wall_extent(const void *any, const dmc_key *key, double span[2])
{
    const dmc_input *input = any;
    span[0] = INFINITY;
    span[1] = 0;
    for (int i = 0; i <= input->hole_count; i++)
        if (holds_in(input, key, i)) {
            span[0] = fmin(span[0], i > 0 ? input->holes[i - 1].bottom : 0);
            span[1] = i < input->hole_count ? input->holes[i].bottom : INFINITY;
        }
}
