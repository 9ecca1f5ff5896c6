#include "models/beam/verify/energy.h"
#include "models/beam/modal/eigen.h"

#include <math.h>

static double field(const dmc_rom *model, const double *table, int station, dmc_family family,
                    const double *q)
{
    const int count = model->size.modes[family];
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += table[(size_t)station * count + k] * q[model->first[family] + k];
    return sum;
}

static double sq(double x)
{
    return x * x;
}

/* W - W0 at a quadrature point, term by term as models/beam/README.md has it. */
static double excess_energy(const dmc_rom *model, const dmc_input *input, int i, const double *q)
{
    const bool published = input->model.formulation == DMC_PUBLISHED;
    const double twisting = dmc_torsion_ratio(input);
    const dmc_shapes *at = &model->rule.points;
    const dmc_section *m = &model->sections[at->part[i]];
    const double du = field(model, at->axial_slope, i, DMC_AXIAL, q), p = 1 + du;
    const double dv = field(model, at->slope, i, DMC_FLEXURAL_V, q);
    const double dw = field(model, at->slope, i, DMC_FLEXURAL_W, q);
    const double tx = published ? field(model, at->twist, i, DMC_TORSIONAL, q) : 0;
    const double ty = -field(model, at->rotation, i, DMC_FLEXURAL_W, q);
    const double tz = field(model, at->rotation, i, DMC_FLEXURAL_V, q);
    const double dtx = field(model, at->twist_slope, i, DMC_TORSIONAL, q);
    const double dty = -field(model, at->curvature, i, DMC_FLEXURAL_W, q);
    const double dtz = field(model, at->curvature, i, DMC_FLEXURAL_V, q);
    const double ky = published ? dty : dty + dtx * tz, kz = published ? dtz : dtz - dtx * ty;
    const double c = cos(tx), s = sin(tx);

    const double a0 = du + (sq(du) + sq(dv) + sq(dw)) / 2;
    const double a1 = -p * kz + dtx * (dw * c - dv * s), a2 = p * ky - dtx * (dv * c + dw * s);
    const double b1 = (sq(kz) + sq(dtx)) / 2, b2 = (sq(ky) + sq(dtx)) / 2, b3 = -ky * kz;
    const double g1 = dv * c + dw * s - p * tz, g2 = dw * c - dv * s + p * ty;
    const double normal = m->area * sq(a0) + m->i4 * (sq(a1) + sq(a2) + 2 * a0 * (b1 + b2)) +
                          m->i6 * (3 * sq(b1) + 3 * sq(b2) + 2 * b1 * b2 + sq(b3));
    const double shear =
        m->area * (sq(g1) + sq(g2)) +
        twisting * m->i4 * (sq(tz * kz) + sq(dtx + tz * ky) + sq(dtx - ty * kz) + sq(ty * ky));
    const double linear_normal = m->area * sq(du) + m->i4 * (sq(dty) + sq(dtz));
    const double linear_shear =
        2 * twisting * m->i4 * sq(dtx) + m->area * (sq(ty + dw) + sq(tz - dv));
    return (m->youngs * (normal - linear_normal) + m->shear * (shear - linear_shear)) / 2;
}

double dmc_energy_nonlinear(const dmc_rom *model, const dmc_input *input, const double *q)
{
    double energy = 0;
    for (int i = 0; i < model->size.points; i++)
        energy += model->weight[i] * excess_energy(model, input, i, q);
    return energy;
}

double dmc_energy_coupling(const dmc_rom *model, const dmc_input *input, const double *q,
                           const double *v)
{
    const dmc_shapes *at = &model->rule.points;
    double energy = 0;
    for (int i = 0; i < model->size.points; i++) {
        const dmc_section *m = &model->sections[at->part[i]];
        const double spin = field(model, at->twist, i, DMC_TORSIONAL, v);
        const double tilt = -dmc_gyroscopic_sense(input) *
                            field(model, at->rotation, i, DMC_FLEXURAL_W, q) *
                            field(model, at->rotation, i, DMC_FLEXURAL_V, v);
        energy += model->weight[i] * m->density * m->i4 * (2 * spin + tilt) * tilt;
    }
    for (int e = 0; e < model->size.nodes - 1; e++) /* of the unbalance, by the trapezoidal rule */
        for (int node = e; node <= e + 1; node++) {
            const dmc_section *m = &model->sections[model->nodes.part[e]];
            const dmc_displacement rate = dmc_rom_at_node(model, node, v);
            const double angle = dmc_rom_at_node(model, node, q).twist;
            energy += (model->nodes.x[e + 1] - model->nodes.x[e]) / 2 * m->density * m->area *
                      input->string.eccentricity * rate.twist *
                      (rate.w * cos(angle) - rate.v * sin(angle));
        }
    return energy;
}

/* In a curve: what the slack changes of the strain energy, and the potentials of the weight and of
 * the hole's bending. */
static double curve_energy(const dmc_rom *model, const dmc_input *input, const double *q)
{
    const int first = model->first[DMC_FLEXURAL_V], flexural = model->modes - first;
    double taut[DMC_FAMILIES * (DMC_MAX_FAMILY_MODES + 2)], energy = 0;
    for (int k = 0; k < model->modes; k++) {
        taut[k] = q[k];
        for (int j = 0; k < model->size.modes[DMC_AXIAL] && j < flexural; j++)
            taut[k] -= model->curve.slack[k * flexural + j] * q[first + j];
        energy +=
            model->stiffness[k] * (sq(taut[k]) - sq(q[k])) / 2 - model->curve.bending[k] * q[k];
        for (int part = 0; part < input->part_count; part++)
            energy -= dmc_part_weight(input, &input->parts[part]) *
                      model->curve.fall[part * model->modes + k] * q[k];
    }
    return energy + dmc_energy_nonlinear(model, input, taut) -
           dmc_energy_nonlinear(model, input, q);
}

static double depth_at(const dmc_rom *model, const dmc_input *input, int node, const double *q)
{
    const double v = field(model, model->nodes.deflection, node, DMC_FLEXURAL_V, q);
    const double w = field(model, model->nodes.deflection, node, DMC_FLEXURAL_W, q);
    return fmax(sqrt(v * v + w * w) + model->contact_radius[node] - input->well.diameter / 2, 0);
}

double dmc_energy_total(const dmc_rom *model, const dmc_input *input, const double *q,
                        const double *v)
{
    double energy = dmc_energy_nonlinear(model, input, q) + dmc_energy_coupling(model, input, q, v);
    for (int k = 0; k < model->modes; k++)
        energy += (sq(v[k]) + model->stiffness[k] * sq(q[k])) / 2;
    if (model->size.surveyed)
        energy += curve_energy(model, input, q);
    for (int part = 0; !model->size.surveyed && part < input->part_count; part++) {
        const double advance = field(model, model->axial_integral, part, DMC_AXIAL, q);
        const double rise = field(model, model->deflection_integral, part, DMC_FLEXURAL_W, q);
        energy += dmc_part_weight(input, &input->parts[part]) *
                  (rise * sin(input->well.inclination) - advance * cos(input->well.inclination));
    }
    for (int node = 0; node < model->size.nodes; node++) {
        const double depth = depth_at(model, input, node, q);
        energy += input->wall.linear_stiffness * sq(depth) / 2 +
                  input->wall.cubic_stiffness * sq(sq(depth)) / 4;
    }
    return energy;
}

/* Heat per unit of friction force at a sliding speed. */
static double rubbing(const dmc_input *input, double speed)
{
    if (dmc_is_joined(input))
        return speed * (1 + (input->wall.static_ratio - 1) * exp(-speed / input->wall.fade_speed));
    return sq(speed) / fmax(fabs(speed), input->wall.slip_speed);
}

static void add_wall_losses(const dmc_rom *model, const dmc_input *input, int node, const double *q,
                            const double *v, dmc_losses *losses)
{
    const double depth = depth_at(model, input, node, q);
    if (depth == 0)
        return;
    const dmc_displacement at = dmc_rom_at_node(model, node, q),
                           rate = dmc_rom_at_node(model, node, v);
    const double offset = hypot(at.v, at.w), inward = (at.v * rate.v + at.w * rate.w) / offset;
    const double elastic =
        input->wall.linear_stiffness * depth + input->wall.cubic_stiffness * pow(depth, 3);
    const double normal = fmax(elastic + input->wall.damping * pow(depth, 3) * inward, 0);
    const double around =
        (at.v * rate.w - at.w * rate.v) / offset + rate.twist * model->contact_radius[node];
    const double sliding =
        input->wall.friction_model == DMC_FRICTION_VECTOR
            ? rubbing(input, hypot(rate.u, around))
            : rubbing(input, rate.u) + rubbing(input, rate.twist * input->well.diameter / 2);
    losses->friction += input->wall.friction * normal * sliding;
    losses->damping += (normal - elastic) * inward;
}

dmc_losses dmc_energy_losses(const dmc_rom *model, const dmc_input *input, const double *q,
                             const double *v)
{
    dmc_losses losses = {0};
    for (int k = 0; k < model->modes; k++)
        losses.damping +=
            (input->string.damping +
             2 * dmc_damping_ratio(input, sqrt(model->stiffness[k])) * sqrt(model->stiffness[k])) *
            sq(v[k]);
    for (int node = 0; node < model->size.nodes; node++)
        add_wall_losses(model, input, node, q, v, &losses);
    for (int i = 0; input->mud.density > 0 && i < model->size.points; i++) {
        const double speed =
            hypot(field(model, model->rule.points.deflection, i, DMC_FLEXURAL_V, v),
                  field(model, model->rule.points.deflection, i, DMC_FLEXURAL_W, v));
        const double diameter = 2 * model->sections[model->rule.points.part[i]].radius;
        losses.damping +=
            model->weight[i] * input->mud.density * input->mud.drag * diameter * pow(speed, 3) / 2;
    }
    return losses;
}
