/* The wall's forces, and the search for the nodes that touch it.
 *
 * By Cauchy-Schwarz a node moves at most `reach` times the distance that the flexural coordinates
 * do. An odometer adds up that distance. A node with a clearance c therefore cannot touch before
 * the odometer has gained c / reach, its deadline. Each review looks a short way ahead, the
 * horizon, and only nodes with a deadline inside it are watched at every step. The next review
 * comes as soon as any lane passes its horizon, so no contact is ever missed. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_CONTACT_H
#define DMC_MODELS_BEAM_ROM_KERNEL_CONTACT_H

#include "models/beam/rom/kernel/drillstring.h"

#include <string.h>

/* The horizon is about this many calls ahead. */
enum { REVIEW_PERIOD = 24 };

/* Rising node numbers. Past `count` there is room for a group, always filled with valid nodes. */
typedef struct node_list {
    int *nodes;
    int count;
} node_list;

typedef struct contact {
    real odometer, horizon;
    real *deadline; /* [nodes] */
    real *reviewed; /* the flexural coordinates at the last review */
    int calls_since_review;
    node_list watched, touching;
    real *v, *w, *normal; /* of each touching node */
    real *along[4];       /* its rates along u, v, w and the twist, and then its loads */
    slip *memory;         /* [nodes] of the friction, or NULL; it moves on by `step` at each call */
    double step;
} contact;

static inline contact contact_create(const dmc_rom *model, dmc_arena *arena)
{
    const int room = model->size.nodes + DMC_GROUP;
    return (contact){
        .deadline = DMC_NEW(arena, real, room),
        .reviewed = DMC_NEW(arena, real, model->modes),
        .calls_since_review = 2 * REVIEW_PERIOD,
        .watched.nodes = DMC_NEW(arena, int, room),
        .touching.nodes = DMC_NEW(arena, int, room),
        .v = DMC_NEW(arena, real, room),
        .w = DMC_NEW(arena, real, room),
        .normal = DMC_NEW(arena, real, room),
        .along = {DMC_NEW(arena, real, room), DMC_NEW(arena, real, room),
                  DMC_NEW(arena, real, room), DMC_NEW(arena, real, room)},
    };
}

/* Drops what the search knows of a lane whose numbers can no longer be trusted. */
static inline void contact_forget(contact *c, const dmc_rom *model, int lane)
{
    for (int node = 0; node < model->size.nodes; node++)
        LANE(c->deadline[node], lane) = 0;
    for (int k = 0; k < model->modes; k++)
        LANE(c->reviewed[k], lane) = 0;
    LANE(c->odometer, lane) = LANE(c->horizon, lane) = 0;
    c->calls_since_review = 2 * REVIEW_PERIOD;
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

static inline void review(const drillstring *s, contact *c, const real *flexural, real moved)
{
    const dmc_rom *model = s->model;
    c->odometer += moved;
    c->horizon = moved * ((double)REVIEW_PERIOD / c->calls_since_review);
    c->calls_since_review = 0;
    memcpy(c->reviewed, flexural, 2 * (size_t)s->plane_modes * sizeof(real));

    const real ahead = s->exhaustive ? splat(INFINITY) : c->odometer + c->horizon;
    node_list due = {c->touching.nodes, 0}, watched = {c->watched.nodes, 0};
    for (int node = 1; node < model->size.nodes - 1; node++) /* the ends cannot move */
        append_if(any(less(c->deadline[node], ahead)), &due, node);

    for (int i = 0; i < due.count; i += DMC_GROUP) {
        real v[DMC_GROUP], w[DMC_GROUP];
        gather_planes(deflection_rows(s, due.nodes + i), flexural, v, w);
        for (int j = 0; j < DMC_GROUP && i + j < due.count; j++) {
            const int node = due.nodes[i + j];
            const double safety = 1e-10; /* m; far more than the round-off in any of this */
            const real gap = s->wall.hole_radius - (model->contact_radius[node] + safety);
            c->deadline[node] = c->odometer + (gap - norm(v[j], w[j])) * (1 / model->reach[node]);
            append_if(any(less(c->deadline[node], ahead)), &watched, node);
        }
    }
    c->watched = watched;
}

static inline void find_touching(const drillstring *s, contact *c, const real *flexural)
{
    const real moved_squared = squared_distance(flexural, c->reviewed, 2 * s->plane_modes);
    if (++c->calls_since_review > 2 * REVIEW_PERIOD || any(less(square(c->horizon), moved_squared)))
        review(s, c, flexural, root(moved_squared));

    const node_list watched = c->watched;
    node_list touching = {c->touching.nodes, 0};
    for (int i = 0; i < watched.count; i += DMC_GROUP) {
        real v[DMC_GROUP], w[DMC_GROUP];
        gather_planes(deflection_rows(s, watched.nodes + i), flexural, v, w);
        EACH_OF_GROUP (j) {
            const int node = watched.nodes[i + j];
            /* A little too eager, so that the wall's law alone decides at the very edge. */
            const real gap = s->wall.hole_radius - (s->model->contact_radius[node] + 1e-12);
            const bool touches = any(less(square(gap), mad(v[j], v[j], square(w[j]))));
            c->v[touching.count] = v[j];
            c->w[touching.count] = w[j];
            append_if(touches & (i + j < watched.count), &touching, node);
        }
    }
    c->touching = touching;
}

INLINE group rod_rows_at(const drillstring *s, dmc_family family, const int *nodes)
{
    const dmc_shapes *at = &s->model->nodes;
    return listed_rows(family == DMC_AXIAL ? at->axial : at->twist, s->rods[family].modes, nodes);
}

/* Adds to `force`, [modes], and leaves the touching nodes and their normal forces in `c`. Each pass
 * goes over all of them, so that the processor can overlap one node's square root with the next. */
static inline void add_wall_forces(const drillstring *s, contact *c, const real *q,
                                   const real *velocity, real *force)
{
    find_touching(s, c, q + s->flexural);
    const int twist = s->rods[DMC_TORSIONAL].first, count = c->touching.count,
              *nodes = c->touching.nodes;
    const wall_law wall = s->wall;
    real *u = c->along[0], *v = c->along[1], *w = c->along[2], *turn = c->along[3];
    for (int i = 0; i < count; i += DMC_GROUP) {
        gather(rod_rows_at(s, DMC_AXIAL, nodes + i), velocity, u + i);
        gather(rod_rows_at(s, DMC_TORSIONAL, nodes + i), velocity + twist, turn + i);
        gather_planes(deflection_rows(s, nodes + i), velocity + s->flexural, v + i, w + i);
    }
    for (int i = 0; i < count; i++) {
        const node_motion node = {c->v[i], c->w[i], u[i], v[i], w[i], turn[i]};
        const double radius = s->model->contact_radius[nodes[i]];
        const node_load load = c->memory
                                   ? wall_load(&wall, radius, node, c->memory + nodes[i], c->step)
                                   : wall_load(&wall, radius, node, NULL, 0);
        c->normal[i] = load.normal;
        u[i] = load.u;
        v[i] = load.v;
        w[i] = load.w;
        turn[i] = load.torque;
    }
    for (int i = count; i % DMC_GROUP; i++)
        u[i] = v[i] = w[i] = turn[i] = splat(0);
    for (int i = 0; i < count; i += DMC_GROUP) {
        scatter(rod_rows_at(s, DMC_AXIAL, nodes + i), u + i, force);
        scatter(rod_rows_at(s, DMC_TORSIONAL, nodes + i), turn + i, force + twist);
        scatter_planes(deflection_rows(s, nodes + i), v + i, w + i, force + s->flexural);
    }
}

#endif
