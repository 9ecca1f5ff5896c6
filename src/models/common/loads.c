#include "models/common/loads.h"

#include "laws/span.h"
#include "models/common/outputs.h"
#include "well/motor.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

_Static_assert(LANES == 1, "here a real is a double");

/* A bit that drills nothing still sets a sliding string moving, if ever so slowly; m/s. */
static const double creeping = 1e-9;

dmc_loads dmc_loads_create(const dmc_input *input, int count, dmc_arena *arena)
{
    return (dmc_loads){input, count, DMC_NEW(arena, dmc_stretch, count),
                       DMC_NEW(arena, double, count + 1),
                       .torque = DMC_NEW(arena, double, count + 1)};
}

dmc_status dmc_loads_along(const dmc_input *input, double bit_depth, dmc_arena *arena,
                           dmc_loads *loads, dmc_error *error)
{
    dmc_edge *edges = DMC_NEW(arena, dmc_edge, dmc_most_edges(input, bit_depth));
    *loads =
        dmc_loads_create(input, edges ? dmc_cut_string(input, bit_depth, NULL, edges) : 0, arena);
    DMC_TRY(dmc_arena_check(arena, "the loads along the string", error));
    for (int i = 0; i < loads->count; i++)
        loads->stretches[i] =
            dmc_stretch_of(input, bit_depth, edges[i].at.depth, edges[i + 1].at.depth);
    return DMC_OK;
}

void dmc_loads_solve(dmc_loads *loads, dmc_movement op)
{
    const dmc_input *input = loads->input;
    weakening law;
    weakening_set_lane(&law, 0, input->wall.static_ratio, input->wall.fade_speed);
    passage p = {op.speed, op.spin, {op.holding, 0}, -op.bit_force, .torque = op.bit_torque};
    double hanging = 0;
    int coils = 1;
    for (int i = loads->count; i >= 0; i--) {
        if (i < loads->count) {
            const span s = span_of(&loads->stretches[i]);
            if (op.speed != 0 || op.spin != 0)
                p.share = steady_friction(&law, (slip){op.speed, s.radius * op.spin});
            coils = p.coiled < 1 && i > 0 ? i : coils;
            hanging += s.weight_along;
            climb(&s, input->string.damping, &p);
        }
        loads->tension[i] = p.tension;
        loads->torque[i] = p.torque;
    }
    loads->locked = is_locked(&p, hanging) ? coils : 0;
    loads->crushed = p.coiled == CRUSHED;
}

dmc_movement dmc_movement_of(const dmc_input *input, int kind, dmc_arena *arena)
{
    const dmc_operation_kind *does = &dmc_operations[kind];
    const double spin = does->turns || !dmc_has_motor(input) ? input->drive.rotation_speed : 0;
    dmc_bit_state bit = {.speed = does->trips * input->drag.speed};
    dmc_loads loads;
    if (does->drills && input->drive.control == DMC_BY_SPEED)
        bit = dmc_bit_at_speed(input, fmax(input->drive.axial_speed, 0), spin);
    else if (does->drills && input->drive.control == DMC_BY_WEIGHT_ON_BIT)
        bit = dmc_bit_at_force(input, input->drive.weight_on_bit, spin);
    else if (does->drills &&
             dmc_loads_along(input, dmc_bit_depth(input), arena, &loads, &(dmc_error){0}) == DMC_OK)
        bit = dmc_bit_at_force(input, dmc_loads_drill(&loads, 0, spin).movement.bit_force, spin);
    if (does->drills && (!does->turns || dmc_slides(input)))
        bit.speed = fmax(bit.speed, creeping);
    return (dmc_movement){bit.speed, does->turns ? spin : 0, .bit_force = bit.force,
                          .bit_torque = bit.torque};
}

double dmc_loads_wind_up(const dmc_loads *loads)
{
    double twist = 0;
    for (int i = 0; i < loads->count; i++)
        twist += (loads->torque[i] + loads->torque[i + 1]) / 2 * loads->stretches[i].twisting;
    return twist;
}

/* The weight on bit is the driller's: what the hook loses from rotating off bottom. While sliding
 * it is what reaches the bit, as far as the hook has weight to give. */
double dmc_loads_held_by(dmc_loads *loads)
{
    const dmc_input *input = loads->input;
    if (input->drive.control == DMC_BY_FORCE)
        return -input->drive.axial_force;
    if (dmc_slides(input)) {
        dmc_loads_solve(loads, dmc_movement_of(input, DMC_SLIDE, NULL));
        return loads->locked || (loads->tension[0] < 0 && input->well.survey.table)
                   ? DMC_LOCKED
                   : loads->tension[0];
    }
    dmc_loads_solve(loads, (dmc_movement){.spin = input->drive.rotation_speed});
    return loads->tension[0] - input->drive.weight_on_bit;
}

/* Where a rising function passes zero; or the end of the range beyond which it does. */
static double root_of(double (*function)(double, void *), void *context, double low, double high)
{
    if (!(function(low, context) < 0))
        return low;
    if (!(function(high, context) > 0))
        return high;
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    const double tolerance = 1e-11 * (high - low);
    gsl_function problem = {function, context};
    gsl_root_fsolver_set(solver, &problem, low, high);
    for (int i = 0;
         i < 100 && gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) > tolerance;
         i++)
        gsl_root_fsolver_iterate(solver);
    const double found = gsl_root_fsolver_root(solver);
    gsl_root_fsolver_free(solver);
    return found;
}

typedef struct search {
    dmc_loads *loads;
    double set_speed, set_spin, hook;
    dmc_drilling found;
} search;

static void put_on_bottom(search *s, dmc_bit_state bit, double holding)
{
    const bool creeps = dmc_slides(s->loads->input) && bit.force > 0 && bit.speed == 0;
    s->found = (dmc_drilling){
        {creeps ? creeping : bit.speed, s->found.movement.spin, bit.force, bit.torque, holding},
        bit};
    dmc_loads_solve(s->loads, s->found.movement);
}

/* A negative force stands for a string that does not turn, and that the wall holds in part. */
static double slack_at(double force, void *context)
{
    search *s = context;
    const dmc_input *input = s->loads->input;
    put_on_bottom(s, dmc_bit_at_force(input, force, s->found.movement.spin),
                  fmin(1 + force, 1) * (dmc_slides(input) ? input->wall.static_ratio : 1));
    return s->hook - s->loads->tension[0];
}

/* Drills at a rotation speed, and gives what a drive without an integral lacks to keep it up. */
static double torque_lacking_at(double spin, void *context)
{
    search *s = context;
    const dmc_input *input = s->loads->input;
    s->found.movement.spin = spin;
    if (input->drive.control == DMC_BY_SPEED) {
        put_on_bottom(s, dmc_bit_at_speed(input, s->set_speed, spin), 0);
    } else if (dmc_slides(input) && spin == 0 && input->drive.control == DMC_BY_WEIGHT_ON_BIT &&
               s->hook != DMC_LOCKED) {
        slack_at(input->drive.weight_on_bit, s);
    } else {
        /* Less than a few times the slack with a free bit can reach the bit. */
        const double most =
            fmin(4 * fmax(-slack_at(0, s), 0), dmc_bit_most_force(input) * (1 - 1e-9));
        slack_at(root_of(slack_at, s, spin == 0 ? -1 : 0, most), s);
    }
    return s->loads->torque[0] - input->drive.torsional_damping * (s->set_spin - spin);
}

dmc_drilling dmc_loads_drill(dmc_loads *loads, double set_speed, double set_spin)
{
    const dmc_input *input = loads->input;
    search s = {loads, set_speed, set_spin,
                .hook = input->drive.control == DMC_BY_SPEED ? 0 : dmc_loads_held_by(loads)};
    const bool droops =
        input->drive.torsional_stiffness == 0 && input->drive.torsional_damping > 0 && set_spin > 0;
    torque_lacking_at(droops ? root_of(torque_lacking_at, &s, 1e-3 * set_spin, set_spin) : set_spin,
                      &s);
    return s.found;
}
