/* The constants of the equations of motion, one realization a lane. */
#ifndef DMC_MODELS_BEAM_ROM_KERNEL_DRILLSTRING_H
#define DMC_MODELS_BEAM_ROM_KERNEL_DRILLSTRING_H

#include "base/memory.h"
#include "laws/bit.h"
#include "laws/drive.h"
#include "laws/wall.h"
#include "models/beam/rom/kernel/project.h"
#include "models/beam/rom/material.h"
#include "models/beam/sliding.h"
#include "models/common/ends.h"

/* DMC_AXIAL and DMC_TORSIONAL. */
enum { RODS = 2 };

typedef struct rod {
    int first, modes;
    const double *at_drive, *at_bit; /* mode shapes */
    /* Acceleration of one end per unit load on an end. */
    double drive_on_drive, drive_on_bit, bit_on_bit;
    real inverse_mass; /* of each of its modes */
    drive_law drive;
} rod;

typedef struct drillstring {
    const dmc_rom *model;
    bool published, in_mud;
    bool plain; /* every lane has the model's stiffnesses and masses, and `mass_damping` alone */
    bool exhaustive;           /* search every node and every stress point, every time */
    int flexural, plane_modes; /* where the flexural coordinates start; how many a plane has */
    rod rods[RODS];
    wall_law wall;
    bit_law bit;
    real mass_damping, drag;
    /* Over the model's: the modulus, the rotary inertia, and roughly each squared frequency. */
    real modulus, inertia, pace;
    real *stiffness; /* [modes] */
    real *damping;   /* [modes] per unit mass: `mass_damping`, and the share of critical */
    real *gravity;   /* [modes] */
    real
        *inverse_mass; /* [modes] 1, unless a lane's density or added mass is not the nominal one */
    double torsion, sense; /* dmc_torsion_ratio and dmc_gyroscopic_sense */
    /* [nodes], in whole groups: mass times eccentricity, kg m. NULL if no lane has any. */
    real *unbalance;
    real fall;  /* gravity across the hole, m/s2 */
    real *taut; /* [modes] room for coordinates without the slack of a curve */
} drillstring;

static inline rod rod_of(const dmc_rom *model, dmc_family family)
{
    const double *shapes = family == DMC_AXIAL ? model->gauges.axial : model->gauges.twist;
    rod r = {.first = model->first[family], .modes = model->size.modes[family]};
    r.at_drive = shapes + DMC_AT_DRIVE * r.modes;
    r.at_bit = shapes + DMC_AT_BIT * r.modes;
    for (int k = 0; k < r.modes; k++) {
        r.drive_on_drive += r.at_drive[k] * r.at_drive[k];
        r.drive_on_bit += r.at_drive[k] * r.at_bit[k];
        r.bit_on_bit += r.at_bit[k] * r.at_bit[k];
    }
    return r;
}

static inline void set_drive(drillstring *s, int lane, const dmc_input *input)
{
    drive_law *push = &s->rods[DMC_AXIAL].drive, *turn = &s->rods[DMC_TORSIONAL].drive;
    const bool by_speed = input->drive.control == DMC_BY_SPEED;
    const bool driven = !dmc_is_joined(input);
    push->rigid = driven && by_speed && input->drive.axial_stiffness == 0;
    push->by_force = !by_speed;
    LANE(push->speed, lane) = dmc_sliding_bit(input).speed;
    /* A spring starts out carrying the string's weight. */
    LANE(push->preload, lane) = by_speed ? -dmc_hanging_weight(input) : dmc_drive_force(input);
    LANE(push->spring, lane) = input->drive.axial_stiffness;
    LANE(push->damper, lane) = input->drive.axial_damping;
    turn->rigid = driven && input->drive.torsional_stiffness == 0;
    LANE(turn->speed, lane) = dmc_sliding_spin(input);
    LANE(turn->spring, lane) = input->drive.torsional_stiffness;
    LANE(turn->damper, lane) = input->drive.torsional_damping;
}

static inline void set_material(drillstring *s, int lane, const dmc_input *input)
{
    const dmc_material material = dmc_material_of(s->model, input);
    LANE(s->modulus, lane) = material.modulus;
    LANE(s->inertia, lane) = material.mass[DMC_TORSIONAL];
    LANE(s->pace, lane) = material.modulus / material.mass[DMC_AXIAL];
    for (int k = 0; k < s->model->modes; k++)
        LANE(s->stiffness[k], lane) = material.modulus * s->model->stiffness[k];
    for (int family = 0; family < RODS; family++)
        LANE(s->rods[family].inverse_mass, lane) = 1 / material.mass[family];
}

/* A lane whose mud or steel is not the nominal one keeps the nominal mode shapes, with its own
 * modal masses. For a uniform string that is exact but for the rotary inertia. */
static inline void set_weight_and_mass(drillstring *s, int lane, const dmc_input *input)
{
    const dmc_rom *model = s->model;
    const int axial = model->size.modes[DMC_AXIAL], planar = s->plane_modes;
    const dmc_curve *curve = &model->curve;
    const double along = curve->fall ? 0 : sin(M_PI / 2 - input->well.inclination),
                 across = curve->fall ? 0 : sin(input->well.inclination);
    real *v_gravity = s->gravity + s->flexural, *w_gravity = v_gravity + planar;
    real *mass = s->inverse_mass;
    const double heavier = LANE(s->inertia, lane) - 1;
    for (int k = s->flexural; k < model->modes; k++)
        LANE(mass[k], lane) = 1 + heavier;
    for (int p = 0; p < input->part_count; p++) {
        const double weight = dmc_part_weight(input, &input->parts[p]);
        const dmc_section *nominal = &model->sections[p];
        const double density = dmc_part_section(input, &input->parts[p]).density;
        /* Beyond the share by which the whole mode, with its rotary inertia, is heavier. */
        const double extra = dmc_part_added_mass(input, &input->parts[p]) -
                             (1 + heavier) * model->added_mass[p] +
                             (density - (1 + heavier) * nominal->density) * nominal->area;
        for (int k = 0; k < axial; k++)
            LANE(s->gravity[k], lane) += weight * along * model->axial_integral[p * axial + k];
        for (int k = 0; k < planar; k++)
            LANE(w_gravity[k], lane) -=
                weight * across * model->deflection_integral[p * planar + k];
        for (int k = 0; curve->fall && k < model->modes; k++)
            LANE(s->gravity[k], lane) += weight * curve->fall[p * model->modes + k] +
                                         (p == 0 ? LANE(s->modulus, lane) * curve->bending[k] : 0);
        /* Of the weight on earth, so that a string without gravity buckles too. */
        const double sideways = input->string.imperfection * 9.81 * density * nominal->area;
        for (int k = 0; k < planar; k++)
            LANE(v_gravity[k], lane) += sideways * model->deflection_integral[p * planar + k];
        for (int k = 0; k < 2 * planar; k++)
            LANE(mass[s->flexural + k], lane) +=
                extra * model->deflection_square[p * planar + k % planar];
    }
    for (int k = 0; k < model->modes; k++)
        LANE(mass[k], lane) = k < s->flexural
                                  ? LANE(s->rods[dmc_rom_family(model, k)].inverse_mass, lane)
                                  : 1 / LANE(mass[k], lane);
}

/* A node takes the unbalance of the half elements beside it. */
static inline void set_unbalance(drillstring *s, int lane, const dmc_input *input)
{
    const double *x = s->model->nodes.x;
    const int nodes = s->model->size.nodes;
    double top = 0;
    for (int p = 0; p < input->part_count; top += input->parts[p++].length) {
        const dmc_section section = dmc_part_section(input, &input->parts[p]);
        const double bottom = top + input->parts[p].length,
                     per_length = section.density * section.area * dmc_part_eccentricity(input, p);
        for (int e = dmc_interval_of(x, nodes, top); e < nodes - 1 && x[e] < bottom; e++) {
            const double middle = (x[e] + x[e + 1]) / 2;
            LANE(s->unbalance[e], lane) +=
                per_length * fmax(fmin(middle, bottom) - fmax(x[e], top), 0);
            LANE(s->unbalance[e + 1], lane) +=
                per_length * fmax(fmin(x[e + 1], bottom) - fmax(middle, top), 0);
        }
    }
    LANE(s->fall, lane) = input->well.gravity * sin(input->well.inclination);
}

static inline bool any_eccentric(int count, const dmc_input *const *inputs)
{
    bool found = false;
    for (int i = 0; i < count; i++)
        found |= dmc_is_unbalanced(inputs[i]);
    return found;
}

static inline void set_lane(drillstring *s, int lane, const dmc_input *input)
{
    wall_set_lane(&s->wall, lane, input);
    bit_set_lane(&s->bit, lane, input);
    LANE(s->mass_damping, lane) = input->string.damping;
    LANE(s->drag, lane) = input->mud.density * input->mud.drag;
    s->in_mud |= LANE(s->drag, lane) > 0;
    set_drive(s, lane, input);
    set_material(s, lane, input);
    set_weight_and_mass(s, lane, input);
    if (s->unbalance)
        set_unbalance(s, lane, input);
    for (int k = 0; k < s->model->modes; k++) {
        const double omega = sqrt(LANE(s->stiffness[k], lane) * LANE(s->inverse_mass[k], lane));
        LANE(s->damping[k], lane) =
            input->string.damping + 2 * dmc_damping_ratio(input, omega) * omega;
        s->plain &= LANE(s->modulus, lane) == 1 && LANE(s->inverse_mass[k], lane) == 1 &&
                    LANE(s->damping[k], lane) == input->string.damping;
    }
}

/* Lanes beyond `count` repeat the first, so they add no contacts to look for. */
static inline dmc_status drillstring_create(drillstring *s, const dmc_rom *model, int count,
                                            const dmc_input *const *inputs, dmc_arena *arena,
                                            dmc_error *error)
{
    *s = (drillstring){
        .model = model,
        .published = inputs[0]->model.formulation == DMC_PUBLISHED,
        .plain = true,
        .flexural = model->first[DMC_FLEXURAL_V],
        .plane_modes = model->size.modes[DMC_FLEXURAL_V],
        .rods = {rod_of(model, DMC_AXIAL), rod_of(model, DMC_TORSIONAL)},
        .torsion = dmc_torsion_ratio(inputs[0]),
        .sense = dmc_gyroscopic_sense(inputs[0]),
        .unbalance = any_eccentric(count, inputs)
                         ? DMC_NEW(arena, real, model->size.nodes + DMC_GROUP)
                         : NULL,
        .stiffness = DMC_NEW(arena, real, model->modes),
        .damping = DMC_NEW(arena, real, model->modes),
        .gravity = DMC_NEW(arena, real, model->modes),
        .taut = DMC_NEW(arena, real, model->modes),
        .inverse_mass = DMC_NEW(arena, real, model->modes),
    };
    DMC_TRY(dmc_arena_check(arena, "a batch of realizations", error));
    EACH_LANE (lane)
        set_lane(s, lane, inputs[lane < count ? lane : 0]);
    return DMC_OK;
}

static inline motion motion_create(const dmc_rom *model, dmc_arena *arena)
{
    return (motion){DMC_NEW(arena, real, model->modes), DMC_NEW(arena, real, model->modes),
                    DMC_NEW(arena, real, model->modes)};
}

INLINE real at_drive(const rod *r, const real *modal)
{
    return expand(r->at_drive, modal + r->first, r->modes);
}

INLINE real at_bit(const rod *r, const real *modal)
{
    return expand(r->at_bit, modal + r->first, r->modes);
}

INLINE void add_end_loads(const rod *r, real drive, real bit, real *modal)
{
    const double *on_drive = r->at_drive, *on_bit = r->at_bit;
    modal += r->first;
    for (int k = 0, modes = r->modes; k < modes; k++)
        modal[k] = mad(splat(on_drive[k]), drive, mad(splat(on_bit[k]), bit, modal[k]));
}

#endif
