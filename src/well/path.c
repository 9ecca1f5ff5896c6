#include "well/path.h"

#include <math.h>

static const double spacing = 3; /* m; a dogleg of 10 degrees in 30 m then sags 7 mm */

typedef struct tangent {
    double north, east, down;
} tangent;

static tangent tangent_of(double inclination, double azimuth)
{
    return (tangent){sin(inclination) * cos(azimuth), sin(inclination) * sin(azimuth),
                     cos(inclination)};
}

static tangent combine(double a, tangent t, double b, tangent u)
{
    return (tangent){a * t.north + b * u.north, a * t.east + b * u.east, a * t.down + b * u.down};
}

static double length_of(tangent t)
{
    return sqrt(t.north * t.north + t.east * t.east + t.down * t.down);
}

static double sinc(double x)
{
    return x == 0 ? 1 : sin(x) / x;
}

/* The point at `depth` on the arc that leaves `from` and has the direction of `to` at its depth. */
static dmc_path_point along_arc(const dmc_path_point *from, dmc_station to, double depth)
{
    const tangent first = tangent_of(from->inclination, from->azimuth),
                  last = tangent_of(to.inclination, to.azimuth);
    const double dogleg =
        2 * atan2(length_of(combine(1, first, -1, last)), length_of(combine(1, first, 1, last)));
    const double run = depth - from->depth, share = run / (to.depth - from->depth),
                 turned = share * dogleg;
    const tangent here = combine((1 - share) * sinc(dogleg - turned) / sinc(dogleg), first,
                                 share * sinc(turned) / sinc(dogleg), last);
    /* The chord lies along the sum of the tangents at its ends. */
    const double half = run / 2 * sinc(turned / 2) / cos(turned / 2);
    const tangent chord = combine(half, first, half, here);
    const double level = hypot(here.north, here.east), azimuth = atan2(here.east, here.north);
    return (dmc_path_point){
        .depth = depth,
        .inclination = atan2(level, here.down),
        .azimuth = level < 1e-12 ? to.azimuth : azimuth + (azimuth < -1e-12 ? 2 * M_PI : 0),
        .north = from->north + chord.north,
        .east = from->east + chord.east,
        .tvd = from->tvd + chord.down,
        .turning = from->turning + turned,
    };
}

static int pieces_above(const dmc_survey *survey, int station)
{
    const double deepest = 2e4; /* no string reaches further */
    const double top = survey->stations[station - 1].depth,
                 run = survey->stations[station].depth - top;
    return top > deepest ? 1 : (int)ceil(fmin(run, deepest) / spacing);
}

const dmc_path *dmc_path_create(const dmc_survey *survey, dmc_arena *arena)
{
    int count = 1;
    for (int i = 1; i < survey->count; i++)
        count += pieces_above(survey, i);
    dmc_path *path = DMC_NEW(arena, dmc_path, 1);
    dmc_path_point *stations = DMC_NEW(arena, dmc_path_point, survey->count),
                   *point = DMC_NEW(arena, dmc_path_point, count);
    if (!path || !stations || !point)
        return NULL;
    *path = (dmc_path){survey->count, count, stations, point};
    *point = stations[0] = (dmc_path_point){.inclination = survey->stations[0].inclination,
                                            .azimuth = survey->stations[0].azimuth};
    for (int i = 1; i < survey->count; i++) {
        const dmc_station to = survey->stations[i];
        for (int left = pieces_above(survey, i); left > 0; left--, point++) {
            point[1] = along_arc(&stations[i - 1], to,
                                 to.depth - (to.depth - point->depth) * (left - 1) / left);
            point[1].level =
                point->level + hypot(point[1].north - point->north, point[1].east - point->east);
        }
        stations[i] = *point;
    }
    return path;
}

/* The last of `count` points that is not below `depth`. */
static const dmc_path_point *point_above(const dmc_path_point *points, int count, double depth)
{
    for (int half; (half = count / 2) > 0; count -= half)
        if (points[half].depth <= depth)
            points += half;
    return points;
}

double dmc_arc_end(const dmc_input *input, double top, double bottom)
{
    const double shortest = 1; /* m */
    const dmc_path *path = input->well.survey.table;
    if (!path)
        return bottom;
    const dmc_path_point *next =
        point_above(path->stations, path->station_count, top + shortest) + 1;
    return next < path->stations + path->station_count && next->depth < bottom - shortest
               ? next->depth
               : bottom;
}

static dmc_path_point straight_on(dmc_path_point from, double depth)
{
    const double run = depth - from.depth;
    const tangent ahead = tangent_of(from.inclination, from.azimuth);
    from.depth = depth;
    from.north += run * ahead.north;
    from.east += run * ahead.east;
    from.tvd += run * ahead.down;
    from.level += run * sin(from.inclination);
    return from;
}

dmc_path_point dmc_path_exactly(const dmc_path *path, double depth)
{
    const dmc_path_point *from = point_above(path->stations, path->station_count, depth);
    if (from == path->stations + path->station_count - 1)
        return straight_on(*from, depth);
    return along_arc(from, (dmc_station){from[1].depth, from[1].inclination, from[1].azimuth},
                     depth);
}

dmc_path_point dmc_path_at(const dmc_input *input, double depth)
{
    const dmc_path *path = input->well.survey.table;
    if (!path)
        return straight_on((dmc_path_point){.inclination = input->well.inclination}, depth);
    const dmc_path_point *from = point_above(path->points, path->point_count, depth),
                         *to = from + 1;
    if (to == path->points + path->point_count)
        return straight_on(*from, depth);
    const double share = (depth - from->depth) / (to->depth - from->depth);
    return (dmc_path_point){.depth = depth,
                            .inclination =
                                from->inclination + share * (to->inclination - from->inclination),
                            .tvd = from->tvd + share * (to->tvd - from->tvd),
                            .turning = from->turning + share * (to->turning - from->turning),
                            .level = from->level + share * (to->level - from->level)};
}

static double dot(tangent t, tangent u)
{
    return t.north * u.north + t.east * u.east + t.down * u.down;
}

static tangent unit(tangent t)
{
    return combine(1 / length_of(t), t, 0, t);
}

void dmc_path_lie(const dmc_input *input, double top, int count, const double *x, dmc_lie *lie)
{
    const dmc_path *path = input->well.survey.table;
    if (!path) {
        for (int i = 0; i < count; i++)
            lie[i] = (dmc_lie){.along = sin(M_PI / 2 - input->well.inclination),
                               .across = {0, -sin(input->well.inclination)}};
        return;
    }
    const dmc_path_point bit = dmc_path_exactly(path, top + x[count]);
    tangent below = tangent_of(bit.inclination, bit.azimuth),
            up = tangent_of(bit.inclination + M_PI / 2, bit.azimuth);
    for (int i = count - 1; i >= 0; i--) {
        const dmc_path_point from = dmc_path_exactly(path, top + x[i]);
        const double length = x[i + 1] - x[i];
        const tangent above = tangent_of(from.inclination, from.azimuth),
                      ahead = unit(combine(1, above, 1, below)),
                      bend = combine(1 / length, below, -1 / length, above);
        up = unit(combine(1, up, -dot(up, ahead), ahead));
        const tangent left = {up.east * ahead.down - up.down * ahead.east,
                              up.down * ahead.north - up.north * ahead.down,
                              up.north * ahead.east - up.east * ahead.north};
        const double fall =
            dmc_path_at(input, top + x[i + 1]).tvd - dmc_path_at(input, top + x[i]).tvd;
        lie[i] = (dmc_lie){fall / length, {left.down, up.down}, {dot(bend, left), dot(bend, up)}};
        below = above;
    }
}
