/* The cells' damping, taken implicitly where it would else shorten the step.
 *
 * A cell's load gets one more term: a damper on the difference between the changes of speed that
 * its two nodes are about to make. Those changes solve a tridiagonal system, in which the wall and
 * the drive load the nodes as they did in the step before. The bit is at the end of the
 * elimination, so its load is exact. The nodes then move as ever, so what sticks does so exactly,
 * and a steady state is that of the explicit scheme. In a lane without such dampers every term is
 * 0. */
#ifndef DMC_MODELS_ROD_KERNEL_VISCOUS_H
#define DMC_MODELS_ROD_KERNEL_VISCOUS_H

#include "laws/bit.h"
#include "models/rod/kernel/string.h"

enum { ALONG, AROUND, WAYS };

/* One row of the system: a node and the cell above it, along the hole or around it. */
typedef struct row {
    real pull; /* of the cell on the node above: its tension, or minus its torque */
    real damper, mobility;
    real pivot, from_above, from_below;
    real change;   /* of the speed, but for `from_below` times that of the next node */
    real foreseen; /* the speed to which the cells and the bit alone took the node */
} row;

typedef struct viscous {
    int first; /* the node above the first cell that has a damper in any lane; or the last node */
    row (*rows)[WAYS]; /* [cells + 1] */
    real local[WAYS];  /* the change of the last node without the dampers and the bit */
} viscous;

/* The damper is `lead` times the cell's stiffness over the step. Leapfrog with it is stable while
 * lead >= damping_time step / 2 - (crossing^2 - step^2) / 4. A third of the last term cancels the
 * cells' dispersion. */
static inline double lead_of(double crossing, double damping_time, double step)
{
    return fmax(damping_time * step / 2 - (crossing * crossing - step * step) / 12, 0);
}

/* `top` has the mobilities of the first node with the drive, and 0 where its speed is imposed. */
static inline void viscous_set_lane(viscous *v, const string *s, int lane, const dmc_cells *cells,
                                    bool implicit, const double *top)
{
    const double step = LANE(s->step, lane);
    for (int i = 0; i <= s->cells; i++) {
        node *n = &s->nodes[i];
        const dmc_stretch *cell = &cells->springs[i > 0 ? i - 1 : 0];
        const double lead = implicit && i > 0
                                ? lead_of((cell->bottom - cell->top) / cell->wave_speed,
                                          cells->nodes.input->string.damping_time, step)
                                : 0;
        row *own = v->rows[i];
        LANE(own[ALONG].damper, lane) = lead / step * LANE(n->stiffness, lane);
        LANE(own[AROUND].damper, lane) = lead / step * LANE(n->torsional_stiffness, lane);
        LANE(own[ALONG].mobility, lane) = i > 0 ? LANE(n->mobility, lane) : top[ALONG];
        LANE(own[AROUND].mobility, lane) = i > 0 ? LANE(n->turning, lane) : top[AROUND];
        v->first = lead > 0 && i - 1 < v->first ? i - 1 : v->first;
    }
}

/* Once every lane is set and placed. Before the start, the loads are taken to have balanced. */
static inline void viscous_factor(viscous *v, const string *s, const real *bit)
{
    for (int way = 0; way < WAYS; way++)
        for (int i = 0; i <= s->cells; i++) {
            const node *n = &s->nodes[i];
            row *own = &v->rows[i][way];
            const bool last = i == s->cells;
            const real below = last ? splat(0) : v->rows[i + 1][way].damper,
                       above =
                           i > 0 ? own->damper * (1 - v->rows[i - 1][way].from_below) : splat(0);
            own->pivot = 1 / (1 + own->mobility * (below + above));
            own->from_above = own->pivot * own->mobility * own->damper;
            own->from_below = own->pivot * own->mobility * below;
            const real pulled = last           ? bit[way]
                                : way == ALONG ? n[1].tension
                                               : -n[1].torque,
                       held = i == 0         ? splat(0)
                              : way == ALONG ? n->tension
                                             : -n->torque;
            own->foreseen =
                (way == ALONG ? n->velocity : n->spin) + own->mobility * (pulled - held);
        }
}

INLINE real speed_of(const node *n, int way)
{
    return way == ALONG ? n->velocity : n->spin;
}

/* Strains the cells below the first node, whose own cell has the loads `above`, and eliminates down
 * to the bit. Gives the loads of the last cell without its damper. */
static inline loads viscous_eliminate(viscous *v, const string *whole, loads above)
{
    const string s = *whole;
    real pull[WAYS] = {above.tension, -above.torque}, change[WAYS] = {0};
    for (int i = v->first; i <= s.cells; i++) {
        const loads below = i < s.cells ? strain_cell(&s, s.nodes + i + 1) : (loads){0};
#pragma GCC unroll 2
        for (int way = 0; way < WAYS; way++) {
            row *own = &v->rows[i][way];
            const real next = way == ALONG ? below.tension : -below.torque,
                       local = mad(own->mobility, next - pull[way],
                                   speed_of(s.nodes + i, way) - own->foreseen);
            own->change = change[way] = mad(own->from_above, change[way], own->pivot * local);
            own->pull = pull[way];
            pull[way] = next;
            if (i == s.cells)
                v->local[way] = local;
        }
    }
    return (loads){v->rows[s.cells][ALONG].pull, -v->rows[s.cells][AROUND].pull};
}

/* What the dampers make of the last node's approach to the rock. */
INLINE bit_approach viscous_approach(const viscous *v, int cells, bit_approach bare)
{
    const row *end = v->rows[cells];
    return (bit_approach){bare.speed + (end[ALONG].change - v->local[ALONG]),
                          bare.speed_per_force * end[ALONG].pivot,
                          bare.spin + (end[AROUND].change - v->local[AROUND]),
                          bare.spin_per_torque * end[AROUND].pivot};
}

/* Under the loads on the `bit`, substitutes back up and moves each node but the top. If the top is
 * the first node, `top` gets the loads of its cell. */
static inline void viscous_move(viscous *v, const string *whole, const real *bit, loads *top)
{
    const string s = *whole;
    real pull[WAYS], change[WAYS];
    for (int way = 0; way < WAYS; way++) {
        const row *end = &v->rows[s.cells][way];
        pull[way] = bit[way];
        change[way] = mad(end->pivot * end->mobility, bit[way], end->change);
    }
    for (int i = s.cells; i >= v->first; i--) {
        const loads below = {pull[ALONG], -pull[AROUND]};
#pragma GCC unroll 2
        for (int way = 0; way < WAYS; way++) {
            row *own = &v->rows[i][way];
            const row *up = &v->rows[i > v->first ? i - 1 : i][way];
            const real next = mad(up->from_below, change[way], up->change),
                       held = mad(own->damper, change[way] - next, own->pull);
            own->foreseen = mad(own->mobility, pull[way] - held, speed_of(s.nodes + i, way));
            pull[way] = held;
            change[way] = next;
        }
        if (i > 0)
            move_node(&s, i, (loads){pull[ALONG], -pull[AROUND]}, below);
        else
            *top = below;
    }
}

#endif
