#include "models/beam/fem/mesh.h"

#include "well/derived.h"

#include <math.h>

/* Neighbouring parts that the mesh need not tell apart. */
typedef struct run {
    int part;
    double start, end;
} run;

bool dmc_same_tube(const dmc_part *a, const dmc_part *b)
{
    return a->outer_diameter == b->outer_diameter && a->inner_diameter == b->inner_diameter &&
           a->density == b->density && a->youngs_modulus == b->youngs_modulus &&
           a->poisson_ratio == b->poisson_ratio && a->weight == b->weight;
}

static int find_runs(const dmc_input *input, run *runs)
{
    int count = 0;
    double x = 0;
    for (int i = 0; i < input->part_count; i++) {
        const dmc_part *part = &input->parts[i];
        if (i == 0 || !dmc_same_tube(part - 1, part) ||
            part[-1].blade_diameter != part->blade_diameter ||
            part[-1].joint_diameter != part->joint_diameter)
            runs[count++] = (run){.part = i, .start = x};
        x += part->length;
        runs[count - 1].end = x;
    }
    return count;
}

/* Each run gets its share of the elements, and at least one. */
static void place_nodes(const dmc_input *input, const run *runs, int count, dmc_mesh *mesh)
{
    int first = 0;
    for (int r = 0; r < count; r++) {
        const double share = round(mesh->elements * runs[r].end / runs[count - 1].end);
        const int last = (int)fmin(fmax(share, first + 1), mesh->elements - (count - 1 - r));
        const dmc_part *part = &input->parts[runs[r].part];
        const double radius = fmax(part->outer_diameter, part->blade_diameter) / 2;
        for (int node = first; node <= last; node++) {
            const double length = runs[r].end - runs[r].start;
            mesh->x[node] = runs[r].start + length * (node - first) / (last - first);
            mesh->contact_radius[node] = fmax(mesh->contact_radius[node], radius);
            if (node < last)
                mesh->part[node] = runs[r].part;
        }
        first = last;
    }
}

/* A tool joint widens the node nearest to it. In a fitted mesh that node also moves there, unless
 * it marks a change of part or has a joint already. Below a rod they are counted from the bottom of
 * the part, so that they stay where they are however much of it is beam. */
static void place_joints(const dmc_input *input, dmc_mesh *mesh)
{
    int node = 0;
    double start = 0;
    for (int i = 0; i < input->part_count; i++) {
        const dmc_part *part = &input->parts[i];
        const double phase = dmc_is_joined(input) && part->joint_spacing > 0
                                 ? fmod(part->length / part->joint_spacing + 0.5, 1)
                                 : 0.5;
        for (int64_t joint = 0; part->joint_diameter > 0 && part->joint_spacing > 0; joint++) {
            const double offset = ((double)joint + phase) * part->joint_spacing;
            if (offset > part->length)
                break;
            while (node < mesh->elements &&
                   mesh->x[node] + mesh->x[node + 1] < 2 * (start + offset))
                node++;
            if (input->model.fitted_mesh && node > 0 && node < mesh->elements &&
                mesh->part[node - 1] == mesh->part[node] &&
                mesh->contact_radius[node] < part->joint_diameter / 2)
                mesh->x[node] = start + offset;
            mesh->contact_radius[node] = fmax(mesh->contact_radius[node], part->joint_diameter / 2);
        }
        start += part->length;
    }
}

double dmc_part_sag_length(const dmc_input *input, const dmc_part *part, double inclination,
                           double gap)
{
    const dmc_section s = dmc_part_section(input, part);
    const double load = fabs(dmc_part_weight(input, part) * sin(inclination));
    return load > 0 ? pow(72 * s.youngs * s.i4 * gap / load, 0.25) : INFINITY;
}

double dmc_sag_length(const dmc_input *input)
{
    double shortest = input->string.length;
    for (const dmc_part *part = input->parts; part < input->parts + input->part_count; part++)
        shortest =
            fmin(shortest, dmc_part_sag_length(input, part, input->well.inclination,
                                               (input->well.diameter - part->outer_diameter) / 2));
    return shortest;
}

double dmc_half_wave(const dmc_input *input, double frequency)
{
    double shortest = input->string.length;
    for (const dmc_part *part = input->parts; part < input->parts + input->part_count; part++) {
        const dmc_section s = dmc_part_section(input, part);
        const double mass = s.density * s.area + dmc_part_added_mass(input, part);
        if (frequency > 0)
            shortest = fmin(shortest, sqrt(M_PI / (2 * frequency) * sqrt(s.youngs * s.i4 / mass)));
    }
    return shortest;
}

/* The error of a mesh falls as the square of its elements' length. Each half-wave of a mode that
 * the case asks for gets three of them; 10 Hz leaves room for a map up to 240 rpm. The stress at
 * the clamp asks for the most, and below a rod that does not count. */
int dmc_mesh_fit(const dmc_input *input)
{
    const double fineness = dmc_is_joined(input) ? 0.6 : 1;
    const double most = 4000, tolerance = input->model.tolerance;
    const double frequency = fmax(fmax(10, 2.5 * input->drive.rotation_speed / (2 * M_PI)),
                                  input->model.flexural_cutoff);
    const double size =
        fmin(dmc_sag_length(input) / (24 * fineness) * sqrt(fmin(tolerance, 0.1) / 0.03),
             dmc_half_wave(input, frequency) / 4);
    const double modes = fmax(fmax(input->model.flexural_modes,
                                   fmax(input->model.axial_modes, input->model.torsional_modes)),
                              fmax(4 * dmc_rod_cutoff(input), 0.5 / tolerance));
    const double wanted =
        fmax(fmax(ceil(input->string.length / size), 100 * fineness), 3 * (modes + 2));
    return (int)fmin(wanted, most) + input->part_count - 1;
}

dmc_status dmc_mesh_create(const dmc_input *input, dmc_arena *arena, dmc_mesh *mesh,
                           dmc_error *error)
{
    mesh->elements = input->model.elements;
    mesh->x = DMC_NEW(arena, double, mesh->elements + 1);
    mesh->contact_radius = DMC_NEW(arena, double, mesh->elements + 1);
    mesh->part = DMC_NEW(arena, int, mesh->elements);
    mesh->lie = DMC_NEW(arena, dmc_lie, mesh->elements);
    run *runs = DMC_NEW(arena, run, input->part_count);
    DMC_TRY(dmc_arena_check(arena, "the mesh", error));

    const int count = find_runs(input, runs);
    if (count > mesh->elements)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "model.elements: %d elements cannot describe %d different parts; "
                        "give at least one for each",
                        mesh->elements, count);
    place_nodes(input, runs, count, mesh);
    place_joints(input, mesh);
    dmc_path_lie(input, input->junction.depth, mesh->elements, mesh->x, mesh->lie);
    return DMC_OK;
}
