#include "models/beam/modal/quadrature.h"

#include "models/beam/fem/element.h"

#include <math.h>

int dmc_spans_find(const dmc_input *input, const dmc_mesh *mesh, dmc_span *spans)
{
    int count = 0;
    for (int e = 0; e < mesh->elements; e++) {
        if (e == 0 ||
            !dmc_same_tube(&input->parts[mesh->part[e - 1]], &input->parts[mesh->part[e]]))
            spans[count++] = (dmc_span){.first = e};
        spans[count - 1].last = e;
    }
    return count;
}

static double highest(const dmc_modes *modes)
{
    return sqrt(modes->stiffness[modes->count - 1]);
}

/* The points that the span needs. The energy multiplies four bending shapes, or two and a rod's;
 * a Gauss rule resolves a wavenumber k over a length l with k l / 4 points and a few to spare. */
static double needed(const dmc_input *input, const dmc_mesh *mesh, const dmc_modes *modes,
                     const dmc_span *span)
{
    const dmc_element element = dmc_element_of(input, mesh, span->first);
    const dmc_section *s = &element.section;
    const double omega = highest(&modes[DMC_FLEXURAL_V]);
    const double mass = s->density * s->area + element.added_mass;
    const double bending = sqrt(omega * sqrt(mass / (s->youngs * s->i4)) +
                                omega * omega * mass / (s->shear * s->area));
    const double rod = fmax(highest(&modes[DMC_AXIAL]) * sqrt(s->density / s->youngs),
                            highest(&modes[DMC_TORSIONAL]) * sqrt(s->density / element.twisting));
    const double wavenumber = fmax(4 * bending, 2 * (bending + rod));
    const double points = wavenumber * (mesh->x[span->last + 1] - mesh->x[span->first]) / 4;
    return points + 1 + 0.3 * cbrt(points);
}

dmc_status dmc_spans_size(const dmc_input *input, const dmc_mesh *mesh, const dmc_modes *modes,
                          dmc_span *spans, int count, int *total, dmc_error *error)
{
    double all_needed = 0;
    for (int i = 0; i < count; i++)
        all_needed += needed(input, mesh, modes, &spans[i]);
    const int asked = input->model.quadrature_points;
    const int fewest = (int)ceil(0.75 * all_needed);
    if (asked > 0 && asked < fewest)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "model.quadrature_points: %d cannot integrate the forces of these modes; "
                        "give at least %d, or auto",
                        asked, fewest);
    const double scale = asked > 0 ? asked / all_needed : 1;

    int sum = 0, largest = 0;
    for (int i = 0; i < count; i++) {
        spans[i].points = (int)fmax(2, round(scale * needed(input, mesh, modes, &spans[i])));
        sum += spans[i].points;
        if (spans[i].points > spans[largest].points)
            largest = i;
    }
    const int unit = 2 * DMC_GROUP, spare = (unit - sum % unit) % unit;
    spans[largest].points += spare;
    *total = sum + spare;
    return DMC_OK;
}

/* Newton's method on the Legendre polynomial, from the asymptotic roots. */
void dmc_gauss_rule(int count, double start, double end, double *x, double *weight)
{
    for (int i = 0; i < count; i++) {
        double root = -cos(M_PI * (i + 0.75) / (count + 0.5)), slope = 1;
        for (int iteration = 0; iteration < 6; iteration++) {
            double before = 1, value = root;
            for (int n = 2; n <= count; n++) {
                const double next = ((2 * n - 1) * root * value - (n - 1) * before) / n;
                before = value;
                value = next;
            }
            slope = count * (root * value - before) / (root * root - 1);
            root -= value / slope;
        }
        x[i] = start + (end - start) * (1 + root) / 2;
        weight[i] = (end - start) / ((1 - root * root) * slope * slope);
    }
}
