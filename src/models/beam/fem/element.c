#include "models/beam/fem/element.h"

const double dmc_element_abscissas[DMC_ELEMENT_POINTS] = {0.069431844202973712, 0.33000947820757187,
                                                          0.66999052179242813, 0.93056815579702629};
const double dmc_element_weights[DMC_ELEMENT_POINTS] = {0.17392742256872693, 0.32607257743127307,
                                                        0.32607257743127307, 0.17392742256872693};

dmc_element dmc_element_of(const dmc_input *input, const dmc_mesh *mesh, int index)
{
    const dmc_part *part = &input->parts[mesh->part[index]];
    const dmc_section section = dmc_part_section(input, part);
    return (dmc_element){.section = section,
                         .twisting = section.shear * dmc_torsion_ratio(input),
                         .spinning = dmc_inertia_ratio(input, part),
                         .added_mass = dmc_part_added_mass(input, part),
                         .length = mesh->x[index + 1] - mesh->x[index]};
}

/* With no load along it, an element has a quadratic rotation and a constant shear strain. Both
 * follow from `excess`, by which the chord's slope exceeds the mean of the end rotations. */
dmc_bending dmc_element_bending(const dmc_element *element, double t)
{
    const dmc_section *s = &element->section;
    const double h = element->length;
    const double phi = 12 * s->youngs * s->i4 / (s->shear * s->area * h * h);
    const double excess[4] = {-1 / h, -0.5, 1 / h, -0.5};
    dmc_bending shape = {
        .deflection = {1, h * (t - t * t / 2), 0, h * t * t / 2},
        .slope = {0, 1 - t, 0, t},
        .rotation = {0, 1 - t, 0, t},
        .curvature = {0, -1 / h, 0, 1 / h},
    };
    for (int i = 0; i < 4; i++) {
        const double bulge = excess[i] / (1 + phi);
        shape.deflection[i] += bulge * h * (t * t * (3 - 2 * t) + phi * t);
        shape.slope[i] += bulge * (6 * t * (1 - t) + phi);
        shape.rotation[i] += bulge * 6 * t * (1 - t);
        shape.curvature[i] += bulge * 6 * (1 - 2 * t) / h;
    }
    return shape;
}

/* A field at one point, as weights on the element's unknowns. */
typedef struct row {
    double on[DMC_ELEMENT_UNKNOWNS];
} row;

static row rod_row(int unknown, double left, double right)
{
    row field = {{0}};
    field.on[unknown] = left;
    field.on[DMC_NODE_UNKNOWNS + unknown] = right;
    return field;
}

/* theta_z turns with v', but theta_y against w'. */
static row bending_row(int deflection, const double *weights)
{
    const int rotation = deflection == DMC_V ? DMC_THETA_Z : DMC_THETA_Y;
    const double sense = deflection == DMC_V ? 1 : -1;
    row field = rod_row(deflection, weights[0], weights[2]);
    field.on[rotation] = sense * weights[1];
    field.on[DMC_NODE_UNKNOWNS + rotation] = sense * weights[3];
    return field;
}

/* Adds the matrix of the energy (factor / 2) field^2. */
static void add_square(dmc_element_matrix *matrix, double factor, row field)
{
    for (int i = 0; i < DMC_ELEMENT_UNKNOWNS; i++)
        for (int j = 0; field.on[i] != 0 && j < DMC_ELEMENT_UNKNOWNS; j++)
            matrix->at[i][j] += factor * (field.on[i] * field.on[j]);
}

void dmc_element_matrices(const dmc_element *element, dmc_element_matrix *stiffness,
                          dmc_element_matrix *mass)
{
    const dmc_section *s = &element->section;
    const double h = element->length;
    *stiffness = *mass = (dmc_element_matrix){{{0}}};
    for (int point = 0; point < DMC_ELEMENT_POINTS; point++) {
        const double t = dmc_element_abscissas[point], dx = dmc_element_weights[point] * h;
        add_square(stiffness, dx * s->youngs * s->area, rod_row(DMC_U, -1 / h, 1 / h));
        add_square(stiffness, dx * element->twisting * 2 * s->i4,
                   rod_row(DMC_THETA_X, -1 / h, 1 / h));
        add_square(mass, dx * s->density * s->area, rod_row(DMC_U, 1 - t, t));
        add_square(mass, dx * s->density * 2 * s->i4 * element->spinning,
                   rod_row(DMC_THETA_X, 1 - t, t));

        const dmc_bending shape = dmc_element_bending(element, t);
        double shear[4];
        for (int i = 0; i < 4; i++)
            shear[i] = shape.slope[i] - shape.rotation[i];
        const double lateral_mass = s->density * s->area + element->added_mass;
        for (int plane = DMC_V; plane <= DMC_W; plane++) {
            add_square(stiffness, dx * s->youngs * s->i4, bending_row(plane, shape.curvature));
            add_square(stiffness, dx * s->shear * s->area, bending_row(plane, shear));
            add_square(mass, dx * lateral_mass, bending_row(plane, shape.deflection));
            add_square(mass, dx * s->density * s->i4, bending_row(plane, shape.rotation));
        }
    }
}
