#include "models/beam/rom/stepping.h"

#include "base/memory.h"
#include "laws/steady.h"
#include "laws/wall.h"
#include "models/beam/rom/material.h"
#include "models/common/steps.h"

#include <math.h>

/* The fastest terms of the equations, in rad/s or 1/s, with every random key at its stiff end. The
 * modes have unit mass, so a spring k where their shapes are p adds at most k sum(p^2) to any
 * squared frequency. */
typedef struct rates {
    double wall, wall_damping; /* the slopes of its law at an impact, with every node on it */
    double springs;            /* the linear modes, stiffened by the drive */
    double torsion;            /* likewise, those of that family */
    double smooth;             /* what the smooth forces can excite or stiffen */
    double bending;            /* the highest flexural mode */
    double bit;                /* the slope of its force at rest, where that is steepest */
    double friction;           /* likewise, on a tube that lies under its weight */
} rates;

static double sum_of_squares(const double *values, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += values[i] * values[i];
    return sum;
}

/* The squared frequency with a unit spring at every node: the largest eigenvalue of the sum over
 * nodes of shape shape', by power iteration. It is about 1 / (the mass of an element). */
static double lightest_mobility(const dmc_rom *model, double *vector, double *image)
{
    const int count = model->size.modes[DMC_FLEXURAL_V];
    double size = 0;
    for (int k = 0; k < count; k++)
        image[k] = 1 + sin(k * k);
    for (int iteration = 0; iteration <= 30; iteration++) {
        size = sqrt(sum_of_squares(image, count));
        for (int k = 0; k < count; k++) {
            vector[k] = image[k] / size;
            image[k] = 0;
        }
        for (int node = 0; node < model->size.nodes; node++) {
            const double *shape = model->nodes.deflection + (size_t)node * count;
            double deflection = 0;
            for (int k = 0; k < count; k++)
                deflection += shape[k] * vector[k];
            for (int k = 0; k < count; k++)
                image[k] += shape[k] * deflection;
        }
    }
    return size;
}

/* How deep a node of that mass dents the wall when it arrives as fast as the surface of the tube
 * turns, or from a fall across the hole. */
static double impact_depth(const wall_law *wall, const dmc_input *input, double mass)
{
    const double hole = input->well.diameter;
    const double speed =
        fmax(input->drive.rotation_speed * hole / 2, sqrt(2 * input->well.gravity * hole));
    return wall_dent(wall, mass * speed * speed / 2);
}

static double highest_stiffness(const dmc_rom *model, dmc_family family)
{
    return model->stiffness[model->first[family] + model->size.modes[family] - 1];
}

static double mobility_at(const dmc_rom *model, dmc_family family, int gauge)
{
    const int count = model->size.modes[family];
    const double *shapes = family == DMC_AXIAL ? model->gauges.axial : model->gauges.twist;
    return sum_of_squares(shapes + gauge * count, count);
}

/* In `published`, half a turn reverses the slope in the shear strain, which then is twice the slope
 * instead of nearly zero. Taken mode by mode, this is an estimate and no bound. */
static double shear_stiffening(const dmc_rom *model)
{
    const int count = model->size.modes[DMC_FLEXURAL_V];
    double largest = 0;
    for (int k = 0; k < count; k++) {
        double stiffness = 0;
        for (int point = 0; point < model->size.points; point++) {
            const dmc_section *section = &model->sections[model->rule.points.part[point]];
            const double strain = 2 * model->rule.points.slope[(size_t)point * count + k];
            stiffness += model->weight[point] * section->shear * section->area * strain * strain;
        }
        largest = fmax(largest, stiffness);
    }
    return largest;
}

static rates rates_of(const dmc_rom *model, const dmc_input *input, double mobility)
{
    const dmc_material material = dmc_material_of(model, input);
    const double pace = material.modulus / material.lightest,
                 at_bit = mobility_at(model, DMC_AXIAL, DMC_AT_BIT) / material.lightest;
    mobility /= material.lightest;
    wall_law law;
    wall_set_lane(&law, 0, input);
    const double depth = impact_depth(&law, input, 1 / mobility),
                 wall = wall_stiffness(&law, depth);
    const double axial = pace * highest_stiffness(model, DMC_AXIAL) +
                         input->drive.axial_stiffness *
                             mobility_at(model, DMC_AXIAL, DMC_AT_DRIVE) / material.lightest +
                         dmc_bit_stiffness(input) * at_bit;
    const double torsional = pace * highest_stiffness(model, DMC_TORSIONAL) +
                             input->drive.torsional_stiffness *
                                 mobility_at(model, DMC_TORSIONAL, DMC_AT_DRIVE) /
                                 material.lightest;
    const double bending =
        pace * (highest_stiffness(model, DMC_FLEXURAL_V) +
                (input->model.formulation == DMC_PUBLISHED ? shear_stiffening(model) : 0));
    const double rods =
        pace * fmax(highest_stiffness(model, DMC_AXIAL), highest_stiffness(model, DMC_TORSIONAL));
    return (rates){
        .wall = sqrt(wall * mobility + bending),
        .wall_damping = wall_damping(&law, depth) * mobility,
        .springs = sqrt(fmax(fmax(axial, torsional), bending)),
        .torsion = sqrt(torsional),
        .smooth = sqrt(fmax(rods, bending)),
        .bending = sqrt(bending),
        .bit = dmc_bit_damping(input) * at_bit,
        /* Sharper friction is not resolved, but it only chatters, by friction x gravity x step. */
        .friction = input->wall.friction * input->wall.static_ratio * input->well.gravity /
                    fmax(input->wall.slip_speed, 1e-4),
    };
}

/* In `published` the tube is nearly always in flight, so the parts cost little. */
static int impact_steps(const dmc_input *input)
{
    if (input->time.integrator == DMC_IMPLICIT)
        return 1;
    if (input->time.impact_steps > 0)
        return input->time.impact_steps;
    return input->model.formulation == DMC_PUBLISHED && input->time.step == 0 ? 6 : 1;
}

/* No theory fixes the margins below. They stand because the results hold against much smaller
 * steps, in tests/README.md and on the other strings of tests/models/beam. With h the step:
 *
 *   0.6 of the limit    A contact, which is half a period, takes at least 2.6 steps.
 *   0.85 of it          The tube meets no impact, or six impact steps give a contact at least 11.
 *   2.5 / friction      With those shares h x friction is 1.5 or 2.1, where the linear zone is
 *                       stable up to 2. Beyond it the force saturates, and the speed only chatters.
 *   0.15 / springs      The highest mode runs fast by 0.15^2 / 24, under 0.1 %.
 *   4 / bit             The bit is stepped by the trapezoidal rule, which is stable at any h. A
 *                       disturbance is multiplied by (2 - 4) / (2 + 4) = -1/3 a step. */
static double automatic_step(const rates *rate, const dmc_input *input, double limit)
{
    /* With no force that can lift it, the tube stays on the wall and has no impacts to resolve. */
    const bool lies_still = input->model.formulation == DMC_OBJECTIVE &&
                            input->wall.friction_model == DMC_FRICTION_SEPARATE;
    const double contact =
        (lies_still || impact_steps(input) > 1 ? 0.85 : 0.6) * fmin(limit, 2.5 / rate->friction);
    /* The shapes of a correction are the stiffest and move the bit most, but they hardly swing. */
    const double accurate =
        dmc_fully_corrected(input)
            ? fmin(fmin(0.3 / rate->springs, 0.15 / rate->torsion), 24 / rate->bit)
            : fmin(0.15 / rate->springs, 4 / rate->bit);
    double step = fmin(contact, accurate);
    if (input->time.integrator == DMC_IMPLICIT) /* its numerical damping is of first order */
        step /= 4;
    return step;
}

/* In `published` the smooth force is the main stiffness of bending, and in `objective` a small part
 * of each. The tables of "Held forces" in models/beam/README.md give the errors at 0.42 and 0.6,
 * and the stability limit of 1.22, under which `plan` keeps a step that the case gives. */
static double automatic_smooth_step(const rates *rate, const dmc_input *input)
{
    if (input->model.formulation == DMC_PUBLISHED)
        return 0.42 / rate->smooth;
    return dmc_fully_corrected(input)
               ? fmin(0.9 / rate->smooth, 0.6 / fmin(rate->torsion, rate->smooth))
               : 0.6 / rate->smooth;
}

/* Below a rod, string.damping_time lets no mode ring that is faster than its inverse. Those modes
 * then need only be stable, and the held forces cannot feed them. */
static void lengthen_for_damping(const rates *rate, const dmc_input *input, double wall,
                                 double limit, double *step, double *smooth)
{
    const double time = input->string.damping_time;
    const double contact = 0.6 * fmin(2 / wall, 2.5 / rate->friction);
    *step = fmax(*step, fmin(fmin(contact, 0.85 * limit), fmin(0.15 * time, 24 / rate->bit)));
    *smooth = fmax(*smooth, fmin(0.6 * time, 4 / rate->smooth));
}

/* Leapfrog with a damping c taken at the last half step is stable for w^2 h^2 + 2 c h < 4, which is
 * h < 2 / (sqrt(w^2 + c^2 / 4) + c / 2). That holds for the wall, and for the highest mode. */
static dmc_status plan(const rates *rate, const dmc_input *input, dmc_stepping *stepping,
                       dmc_error *error)
{
    const double wall = hypot(rate->wall, rate->wall_damping / 2) + rate->wall_damping / 2;
    const double ratio = dmc_damping_ratio(input, rate->springs);
    const double limit = 2 / fmax(wall, rate->springs * (hypot(1, ratio) + ratio));
    const char *cause = wall > rate->springs ? "the wall's contact" : "the highest mode";
    double step = automatic_step(rate, input, limit), smooth = automatic_smooth_step(rate, input);
    if (dmc_is_joined(input))
        lengthen_for_damping(rate, input, wall, limit, &step, &smooth);
    if (input->time.integrator == DMC_EXPLICIT) {
        DMC_TRY(dmc_refuse_beyond(limit, "time.step", input->time.step, cause, error));
        DMC_TRY(dmc_refuse_beyond(fmax(1 / rate->smooth, smooth), "time.smooth_step",
                                  input->time.smooth_step, "the highest mode", error));
    }

    if (input->time.smooth_step > 0)
        smooth = input->time.smooth_step;
    /* An automatic step divides the smooth one, which is the dearer; any step divides the rod's. */
    double asked = input->time.step > 0   ? input->time.step
                   : dmc_is_joined(input) ? fmin(step, smooth)
                                          : smooth / ceil(smooth / step);
    const double parts = ceil(input->junction.step / asked * (1 - 1e-9));
    if (dmc_is_joined(input))
        asked = input->junction.step / parts;
    *stepping = (dmc_stepping){.stability_limit = limit,
                               .stiffest = cause,
                               .smooth_stride = 1,
                               .impact_steps = impact_steps(input)};
    DMC_TRY(dmc_divide_time(input, asked,
                            wall > rate->springs ? "soften the wall's contact"
                                                 : "soften the highest mode",
                            &stepping->step, &stepping->output_stride, &stepping->steps, error));
    if (input->time.integrator == DMC_EXPLICIT)
        stepping->smooth_stride =
            (int)fmin(fmax(floor(smooth / stepping->step * (1 + 1e-9)), 1), 1e6);
    if (dmc_is_joined(input)) {
        stepping->junction_stride = (int)parts;
        stepping->steps = (int64_t)parts * input->junction.steps;
        stepping->watch_stride = (int)fmin(
            ceil(fmax(0.5 / rate->bending, input->string.damping_time) / stepping->step), 1e6);
    }
    return DMC_OK;
}

dmc_status dmc_stepping_choose(const dmc_rom *model, const dmc_input *stiffest,
                               dmc_stepping *stepping, dmc_error *error)
{
    dmc_arena arena = {0};
    double *vector = DMC_NEW(&arena, double, model->modes),
           *image = DMC_NEW(&arena, double, model->modes);
    dmc_status status = dmc_arena_check(&arena, "choosing the step", error);
    if (status == DMC_OK) {
        const rates rate = rates_of(model, stiffest, lightest_mobility(model, vector, image));
        status = plan(&rate, stiffest, stepping, error);
    }
    dmc_arena_free(&arena);
    return status;
}
