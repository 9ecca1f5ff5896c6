#include "models/beam/fields.h"

#include "base/memory.h"

#include <math.h>

enum { U, V, W, TWIST, FIELDS, RADIAL = FIELDS };

/* The modes are smooth: more stations than this would add to the file and not to the picture. */
enum { MOST_SHAPE_INTERVALS = 500 };

static const dmc_output displacements[FIELDS + 1] = {
    {"u", "axial displacement", DMC_AS_LENGTH},
    {"v", "sideways deflection", DMC_AS_LENGTH},
    {"w", "upward deflection", DMC_AS_LENGTH},
    {"twist", "rotation about the axis", DMC_AS_TURNS},
    {"radial_displacement", "radial displacement", DMC_AS_LENGTH},
};

static const dmc_output rates[FIELDS] = {
    {"u_rate", "axial velocity", DMC_AS_SPEED},
    {"v_rate", "sideways velocity", DMC_AS_VELOCITY},
    {"w_rate", "upward velocity", DMC_AS_VELOCITY},
    {"twist_rate", "angular velocity", DMC_AS_SPIN},
};

static double component(dmc_displacement at, int field)
{
    const double fields[FIELDS] = {at.u, at.v, at.w, at.twist};
    return field == RADIAL ? hypot(at.v, at.w) : fields[field];
}

/* `x` may be `values`. */
static void write_axis(dmc_store *store, const dmc_beam *beam, int count, const double *x,
                       double *values)
{
    for (int i = 0; i < count; i++)
        values[i] = beam->nominal.junction.depth + x[i];
    dmc_store_axis(store,
                   beam->model.size.joined ? &(dmc_output){"x", "measured depth", DMC_AS_DEPTH}
                                           : DMC_X_AXIS,
                   count, values);
}

static void write_static(dmc_store *store, const dmc_beam *beam, double *values)
{
    const dmc_rom *model = &beam->model;
    const int nodes = model->size.nodes;
    const double hole_radius = beam->nominal.well.diameter / 2;
    dmc_store_group(store, "%s/static", dmc_beam_root(beam));
    dmc_store_set_number(store, ".", "hole_radius", hole_radius);
    write_axis(store, beam, nodes, model->nodes.x, values);
    for (int field = U; field <= W; field += model->size.joined ? 1 : W - U) {
        for (int node = 0; node < nodes; node++)
            values[node] = component(dmc_rom_at_node(model, node, beam->rest.q), field);
        dmc_store_array(store, &displacements[field], "x", values);
    }
    for (int node = 0; node < nodes; node++)
        values[node] = hole_radius - model->contact_radius[node];
    dmc_store_array(store, &(dmc_output){"gap", "clearance to the wall", DMC_AS_LENGTH}, "x",
                    values);
    dmc_store_array(store,
                    &(dmc_output){"contact_radius", "radius that meets the wall", DMC_AS_LENGTH},
                    "x", model->contact_radius);
    dmc_store_array(store, &(dmc_output){"wall_force", "normal force of the wall", DMC_AS_FORCE},
                    "x", beam->rest.wall_force);
    dmc_store_scalar(store, &dmc_scalars[DMC_MAX_STRESS], beam->rest.stress);
}

dmc_status dmc_fields_write_static(dmc_store *store, const dmc_beam *beam, dmc_error *error)
{
    dmc_arena arena = {0};
    double *values = DMC_NEW(&arena, double, beam->model.size.nodes);
    const dmc_status status = dmc_arena_check(&arena, "the static shape", error);
    if (status == DMC_OK)
        write_static(store, beam, values);
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_fields_write_bending(dmc_store *store, const dmc_beam *beam, const dmc_trace *trace,
                                    dmc_error *error)
{
    const dmc_shapes *at = &beam->model.rule.stress_points;
    int first = 0;
    while (at->x[first] < beam->model.size.clamped)
        first++;
    const int count = DMC_GROUP * beam->model.size.points - first;
    dmc_arena arena = {0};
    double *values = DMC_NEW(&arena, double, count);
    DMC_TRY(dmc_arena_check(&arena, "the bending stress", error));
    dmc_store_group(store, "/beam/bending");
    write_axis(store, beam, count, at->x + first, values);
    for (int i = 0; i < count; i++) {
        const dmc_section *section = &beam->model.sections[at->part[first + i]];
        values[i] = beam->rest.bending[first + i] * section->i4 / section->radius;
    }
    dmc_store_array(store, &(dmc_output){"moment", "bending moment at the start", DMC_AS_TORQUE},
                    "x", values);
    dmc_store_array(store, &(dmc_output){"stress", "bending stress at the start", DMC_AS_STRESS},
                    "x", beam->rest.bending + first);
    if (trace)
        dmc_store_array(
            store,
            &(dmc_output){"peak_stress", "largest bending stress after start-up", DMC_AS_STRESS},
            "x", trace->bending + first);
    dmc_arena_free(&arena);
    return DMC_OK;
}

/* Which outputs and nodes /shape keeps. */
typedef struct shape_grid {
    int64_t frames, frame_stride;
    int stations, elements;
} shape_grid;

static shape_grid grid_of(const dmc_input *input, int elements)
{
    const int64_t times = dmc_output_count(input);
    const double outputs = round(input->output.shape_step / input->time.output_step);
    const int64_t stride = (int64_t)fmax(1, fmin(outputs, (double)times));
    return (shape_grid){
        .frames = (times - 1) / stride + 1,
        .frame_stride = stride,
        .stations = (elements < MOST_SHAPE_INTERVALS ? elements : MOST_SHAPE_INTERVALS) + 1,
        .elements = elements,
    };
}

static int node_of(shape_grid grid, int station)
{
    return (int)((int64_t)station * grid.elements / (grid.stations - 1));
}

static void write_shape(dmc_store *store, const dmc_beam *beam, const dmc_trace *trace,
                        shape_grid grid, double *values)
{
    const dmc_rom *model = &beam->model;
    dmc_store_group(store, "%s/shape", dmc_beam_root(beam));
    for (int64_t frame = 0; frame < grid.frames; frame++)
        values[frame] = (double)(frame * grid.frame_stride) * beam->nominal.time.output_step;
    dmc_store_axis(store, DMC_LABEL("time", "time", "s"), grid.frames, values);
    for (int station = 0; station < grid.stations; station++)
        values[station] = model->nodes.x[node_of(grid, station)];
    write_axis(store, beam, grid.stations, values, values);
    for (int field = 0; field < FIELDS; field++) {
        double *next = values;
        for (int64_t frame = 0; frame < grid.frames; frame++) {
            const double *q = trace->position + frame * grid.frame_stride * model->modes;
            for (int station = 0; station < grid.stations; station++)
                *next++ = component(dmc_rom_at_node(model, node_of(grid, station), q), field);
        }
        dmc_store_array(store, &displacements[field], "time x", values);
    }
}

dmc_status dmc_fields_write_shape(dmc_store *store, const dmc_beam *beam, const dmc_trace *trace,
                                  dmc_error *error)
{
    const shape_grid grid = grid_of(&beam->nominal, beam->model.size.nodes - 1);
    dmc_arena arena = {0};
    double *values = DMC_NEW(&arena, double, grid.frames *grid.stations);
    const dmc_status status =
        dmc_arena_check(&arena, "the shape over time; raise output.shape_step", error);
    if (status == DMC_OK)
        write_shape(store, beam, trace, grid, values);
    dmc_arena_free(&arena);
    return status;
}

/* One field at every probe and time, from modal positions or from modal velocities. */
static const double *sample(const dmc_beam *beam, const double *coordinates, int field,
                            double *values)
{
    const dmc_input *input = &beam->nominal;
    const int64_t times = dmc_output_count(input);
    for (int probe = 0; probe < input->output.probes.count; probe++)
        for (int64_t t = 0; t < times; t++) {
            const double *q = coordinates + t * beam->model.modes;
            values[probe * times + t] =
                component(dmc_rom_at(&beam->model, input->output.probes.values[probe], q), field);
        }
    return values;
}

dmc_status dmc_fields_write_probes(dmc_store *store, const dmc_beam *beam, const dmc_trace *trace,
                                   dmc_error *error)
{
    const dmc_input *input = &beam->nominal;
    if (input->output.probes.count == 0)
        return DMC_OK;
    dmc_arena arena = {0};
    double *values = DMC_NEW(&arena, double, dmc_output_count(input) * input->output.probes.count);
    const dmc_status status = dmc_arena_check(&arena, "the probes", error);
    if (status == DMC_OK) {
        dmc_store_group(store, "%s/probes", dmc_beam_root(beam));
        write_axis(store, beam, input->output.probes.count, input->output.probes.values, values);
        for (int field = 0; field < DMC_COUNT(displacements); field++)
            dmc_store_array(store, &displacements[field], "x /time",
                            sample(beam, trace->position, field, values));
        for (int field = 0; field < DMC_COUNT(rates); field++)
            dmc_store_array(store, &rates[field], "x /time",
                            sample(beam, trace->velocity, field, values));
    }
    dmc_arena_free(&arena);
    return status;
}

static double shape_bytes(const dmc_input *input)
{
    const shape_grid grid = grid_of(input, input->model.elements);
    return (double)grid.frames * grid.stations * sizeof(double);
}

static double probe_bytes(const dmc_input *input)
{
    return (double)dmc_output_count(input) * input->output.probes.count * sizeof(double);
}

double dmc_fields_file_bytes(const dmc_input *input)
{
    const double static_bytes = 6.0 * (input->model.elements + 1) * sizeof(double);
    return static_bytes + FIELDS * shape_bytes(input) +
           (DMC_COUNT(displacements) + DMC_COUNT(rates)) * probe_bytes(input);
}

double dmc_fields_memory_bytes(const dmc_input *input)
{
    return fmax(shape_bytes(input), probe_bytes(input));
}
