/* The wall's forces on the nodes that touch it. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_CONTACT_H
#define DMC_MODELS_BEAM_ROM_KERNEL_CONTACT_H

#include "models/beam/rom/kernel/search.h"

typedef struct contact {
    search search;
    node_list touching;
    real *v, *w, *normal; /* of each touching node */
    real *along[4];       /* its rates along u, v, w and the twist, and then its loads */
    slip *memory;         /* [nodes] of the friction, or NULL; it moves on by `step` at each call */
    double step;
} contact;

static inline contact contact_create(const dmc_rom *model, dmc_arena *arena)
{
    const int room = model->size.nodes + DMC_GROUP;
    return (contact){
        .search = search_create(model, arena),
        .touching.nodes = DMC_NEW(arena, int, room),
        .v = DMC_NEW(arena, real, room),
        .w = DMC_NEW(arena, real, room),
        .normal = DMC_NEW(arena, real, room),
        .along = {DMC_NEW(arena, real, room), DMC_NEW(arena, real, room),
                  DMC_NEW(arena, real, room), DMC_NEW(arena, real, room)},
    };
}

static inline void find_touching(const drillstring *s, contact *c, const real *flexural)
{
    const node_list suspects = find_suspects(s, &c->search, flexural);
    node_list touching = {c->touching.nodes, 0};
    for (int i = 0; i < suspects.count; i += DMC_GROUP) {
        real v[DMC_GROUP], w[DMC_GROUP];
        gather_planes(deflection_rows(s, suspects.nodes + i), flexural, v, w);
        EACH_OF_GROUP (j) {
            const int node = suspects.nodes[i + j];
            /* A little too eager, so that the wall's law alone decides at the very edge. */
            const real gap = s->wall.hole_radius - (s->model->contact_radius[node] + 1e-12);
            const bool touches = any(less(square(gap), mad(v[j], v[j], square(w[j]))));
            c->v[touching.count] = v[j];
            c->w[touching.count] = w[j];
            append_if(touches & (i + j < suspects.count), &touching, node);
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
