/* The wall's forces, and the search for the nodes that touch it.
 *
 * By Cauchy-Schwarz a node moves at most `reach` times the distance that the flexural coordinates
 * do. An odometer adds up that distance. A node with a clearance c therefore cannot touch before
 * the odometer has gained c / reach, its deadline. Each review looks a short way ahead, the
 * horizon, and only nodes with a deadline inside it are watched at every step. The next review
 * comes as soon as any lane passes its horizon, so no contact is ever missed. */
#ifndef DMC_ROM_KERNEL_CONTACT_H
#define DMC_ROM_KERNEL_CONTACT_H

#include "rom/kernel/drillstring.h"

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
} contact;

static inline contact contact_create(const dmc_model *model, dmc_arena *arena)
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
    };
}

/* Drops what the search knows of a lane whose numbers can no longer be trusted. */
static inline void contact_forget(contact *c, const dmc_model *model, int lane)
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
    const dmc_model *model = s->model;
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
    EACH_OF_GROUP (j) /* the rest of the last group sits on the axis, where there is no force */
        c->v[touching.count + j] = c->w[touching.count + j] = splat(0);
}

/* Adds to `force`, [modes], and leaves the touching nodes and their normal forces in `c`. */
static inline void add_wall_forces(const drillstring *s, contact *c, const real *q,
                                   const real *velocity, real *force)
{
    const dmc_model *model = s->model;
    const int twist = s->rods[DMC_TORSIONAL].first;
    const wall_law wall = s->wall;
    find_touching(s, c, q + s->flexural);
    for (int i = 0; i < c->touching.count; i += DMC_GROUP) {
        const int *nodes = c->touching.nodes + i;
        const group axial = listed_rows(model->nodes.axial, s->rods[DMC_AXIAL].modes, nodes);
        const group torsional =
            listed_rows(model->nodes.twist, s->rods[DMC_TORSIONAL].modes, nodes);
        const group lateral = deflection_rows(s, nodes);
        real u[DMC_GROUP], v[DMC_GROUP], w[DMC_GROUP], turn[DMC_GROUP]; /* rates, then loads */
        gather(axial, velocity, u);
        gather(torsional, velocity + twist, turn);
        gather_planes(lateral, velocity + s->flexural, v, w);
        EACH_OF_GROUP (j) {
            const node_motion node = {c->v[i + j], c->w[i + j], u[j], v[j], w[j], turn[j]};
            const node_load load = wall_load(&wall, model->contact_radius[nodes[j]], node);
            c->normal[i + j] = load.normal;
            u[j] = load.u;
            v[j] = load.v;
            w[j] = load.w;
            turn[j] = load.torque;
        }
        scatter(axial, u, force);
        scatter(torsional, turn, force + twist);
        scatter_planes(lateral, v, w, force + s->flexural);
    }
}

#endif
