/* The search for the nodes that touch the wall. It misses none, and so changes no bit of a motion.
 *
 * A fine mesh has many nodes to a wave, so only every few are looked at: the posts. Between two of
 * them the string strays from their chord by no more than the `bow`, and the hole is convex. So a
 * node can touch only beside a post that is within that of the wall.
 *
 * By Cauchy-Schwarz a post moves at most `reach` times the distance that the flexural coordinates
 * do. An odometer adds up that distance. A post with a clearance c therefore cannot come near
 * before the odometer has gained c / reach, its deadline. Each review looks a short way ahead, the
 * horizon, and only posts with a deadline inside it are watched at every step. The next review
 * comes as soon as any lane passes its horizon. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_SEARCH_H
#define DMC_MODELS_BEAM_ROM_KERNEL_SEARCH_H

#include "models/beam/rom/kernel/drillstring.h"

#include <string.h>

enum {
    REVIEW_PERIOD = 16,   /* the horizon is about this many calls ahead */
    POSTS_A_HALF_WAVE = 9 /* of the highest mode */
};

/* Rising node numbers. Past `count` there is room for a group, always filled with valid nodes. */
typedef struct node_list {
    int *nodes;
    int count;
} node_list;

typedef struct search {
    int stride;       /* from one post to the next */
    double *bowing;   /* [plane modes] the most that a mode's shape strays from a chord */
    double bow_reach; /* the norm of that */
    real odometer, horizon;
    real *deadline; /* [posts] */
    real *reviewed; /* the flexural coordinates at the last review */
    real near;      /* the squared offset from which a post may have a touching neighbour */
    int calls_since_review;
    bool crowded; /* most watched posts are near, so `suspects` stands until the next review */
    node_list watched, suspects;
} search;

/* The string must be equally wide all along, or the posts would always be near. */
static inline int post_stride(const dmc_rom *model)
{
    const int nodes = model->size.nodes,
              stride = nodes / (POSTS_A_HALF_WAVE * model->size.modes[DMC_FLEXURAL_V]);
    for (int node = 1; node < nodes; node++)
        if (model->contact_radius[node] != model->contact_radius[0])
            return 1;
    return stride < 3 ? 1 : stride;
}

static inline void measure_bowing(search *f, const dmc_rom *model)
{
    const int modes = model->size.modes[DMC_FLEXURAL_V], last = model->size.nodes - 1;
    const double *x = model->nodes.x;
    for (int k = 0; k < modes; k++) {
        const double *shape = model->nodes.deflection + k;
        for (int node = 0; node < last; node++) {
            const int a = node - node % f->stride, b = a + f->stride < last ? a + f->stride : last;
            const double t = (x[node] - x[a]) / (x[b] - x[a]),
                         chord = (1 - t) * shape[(size_t)a * modes] + t * shape[(size_t)b * modes];
            f->bowing[k] = fmax(f->bowing[k], fabs(shape[(size_t)node * modes] - chord));
        }
        f->bow_reach = hypot(f->bow_reach, f->bowing[k]);
    }
}

static inline search search_create(const dmc_rom *model, dmc_arena *arena)
{
    const int room = model->size.nodes + DMC_GROUP;
    search f = {.stride = post_stride(model),
                .bowing = DMC_NEW(arena, double, model->modes),
                .deadline = DMC_NEW(arena, real, room),
                .reviewed = DMC_NEW(arena, real, model->modes),
                .calls_since_review = 2 * REVIEW_PERIOD,
                .watched.nodes = DMC_NEW(arena, int, room),
                .suspects.nodes = DMC_NEW(arena, int, room)};
    if (f.bowing && f.stride > 1)
        measure_bowing(&f, model);
    return f;
}

/* Drops what the search knows of a lane whose numbers can no longer be trusted. */
static inline void search_forget(search *f, const dmc_rom *model, int lane)
{
    for (int node = 0; node < model->size.nodes; node++)
        LANE(f->deadline[node], lane) = 0;
    for (int k = 0; k < model->modes; k++)
        LANE(f->reviewed[k], lane) = 0;
    LANE(f->odometer, lane) = LANE(f->horizon, lane) = 0;
    f->calls_since_review = 2 * REVIEW_PERIOD;
}

/* Without a branch, which would be unpredictable. */
INLINE void append_if(bool wanted, node_list *list, int node)
{
    list->nodes[list->count] = node;
    list->count += wanted;
}

INLINE group deflection_rows(const drillstring *s, const int *nodes)
{
    return listed_rows(s->model->nodes.deflection, s->plane_modes, nodes);
}

/* Adds the nodes up to the posts on either side, but for those that the list has. The ends of the
 * string cannot move. */
INLINE void suspect_around(search *f, const dmc_rom *model, int post)
{
    node_list *list = &f->suspects;
    const int listed = list->count > 0 ? list->nodes[list->count - 1] : 0,
              last = model->size.nodes - 1, end = post + f->stride < last ? post + f->stride : last;
    int count = list->count;
    for (int node = 1 + (post - f->stride > listed ? post - f->stride : listed); node < end; node++)
        list->nodes[count++] = node;
    list->count = count;
}

/* The most that the bow can be before the horizon. */
INLINE real bow_ahead(const drillstring *s, const search *f, const real *flexural)
{
    real bow = f->bow_reach * f->horizon;
    for (int k = 0; f->stride > 1 && k < s->plane_modes; k++)
        bow += f->bowing[k] * norm(flexural[k], flexural[s->plane_modes + k]);
    return bow;
}

static inline void review(const drillstring *s, search *f, const real *flexural, real moved)
{
    const dmc_rom *model = s->model;
    f->odometer += moved;
    f->horizon = moved * ((double)REVIEW_PERIOD / f->calls_since_review);
    f->calls_since_review = 0;
    memcpy(f->reviewed, flexural, 2 * (size_t)s->plane_modes * sizeof(real));

    const double safety = 1e-10; /* m; far more than the round-off in any of this */
    const real room = s->wall.hole_radius - safety - bow_ahead(s, f, flexural),
               near = room - model->contact_radius[0],
               ahead = s->exhaustive ? splat(INFINITY) : f->odometer + f->horizon;
    f->near = near * magnitude(near);
    node_list due = {f->suspects.nodes, 0}, watched = {f->watched.nodes, 0};
    for (int post = 0, node = 0; node < model->size.nodes - 1; post++, node += f->stride)
        append_if(any(less(f->deadline[post], ahead)), &due, node);

    int near_now = 0;
    for (int i = 0; i < due.count; i += DMC_GROUP) {
        real v[DMC_GROUP], w[DMC_GROUP];
        gather_planes(deflection_rows(s, due.nodes + i), flexural, v, w);
        for (int j = 0; j < DMC_GROUP && i + j < due.count; j++) {
            const int node = due.nodes[i + j];
            const real clearance = room - model->contact_radius[node] - norm(v[j], w[j]),
                       deadline =
                           f->odometer + clearance * (1 / (model->reach[node] + f->bow_reach));
            f->deadline[node / f->stride] = deadline;
            append_if(any(less(deadline, ahead)), &watched, node);
            near_now += any(less(clearance, splat(0)));
        }
    }
    f->watched = watched;
    f->crowded = f->stride == 1 || s->exhaustive || 4 * near_now > 3 * watched.count;
    f->suspects.count = 0;
    for (int i = 0; f->crowded && i < watched.count; i++)
        suspect_around(f, model, watched.nodes[i]);
}

/* Lists the nodes that may touch. */
INLINE node_list find_suspects(const drillstring *s, search *f, const real *flexural)
{
    const real moved_squared = squared_distance(flexural, f->reviewed, 2 * s->plane_modes);
    if (++f->calls_since_review > 2 * REVIEW_PERIOD || any(less(square(f->horizon), moved_squared)))
        review(s, f, flexural, root(moved_squared));
    if (f->crowded)
        return f->suspects;

    const node_list watched = f->watched;
    f->suspects.count = 0;
    for (int i = 0; i < watched.count; i += DMC_GROUP) {
        real v[DMC_GROUP], w[DMC_GROUP], offset[DMC_GROUP];
        gather_planes(deflection_rows(s, watched.nodes + i), flexural, v, w);
        EACH_OF_GROUP (j)
            offset[j] = mad(v[j], v[j], square(w[j]));
        if (!any(less(f->near, larger(larger(offset[0], offset[1]), larger(offset[2], offset[3])))))
            continue;
        for (int j = 0; j < DMC_GROUP && i + j < watched.count; j++)
            if (any(less(f->near, offset[j])))
                suspect_around(f, s->model, watched.nodes[i + j]);
    }
    return f->suspects;
}

#endif
