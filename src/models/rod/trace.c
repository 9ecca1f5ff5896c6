#include "models/rod/trace.h"

#include "models/common/outputs.h"
#include "models/rod/starts.h"
#include "well/motor.h"

enum { ADVANCE, TWIST, VELOCITY, SPIN, TENSION, TORQUE, FIELDS, MOST_STATIONS = 201 };

static const dmc_output labels[FIELDS] = {
    {"u", "axial displacement", DMC_AS_LENGTH},
    {"twist", "rotation about the axis", DMC_AS_TURNS},
    {"u_rate", "axial velocity", DMC_AS_SPEED},
    {"twist_rate", "angular velocity", DMC_AS_SPIN},
    {"tension", "effective tension", DMC_AS_FORCE},
    {"torque", "torque", DMC_AS_TORQUE},
};

typedef struct trace {
    dmc_rod_watcher watcher;
    const dmc_rod *rod;
    int64_t times, frames, frame_stride;
    int stations;
    dmc_list depths;                                       /* of the probes that are on the rod */
    double *time, *x;                                      /* of the shape */
    double *shape;                                         /* [FIELDS][frames][stations] */
    double *probes;                                        /* [FIELDS][probes][times] */
    double *bit_force, *bit_torque, *end_angle, *end_spin; /* [times] */
    double *moved[2], *start[2]; /* [cells + 1] advance and twist from the top; and at the start */
} trace;

static trace sizes_of(const dmc_rod *rod)
{
    const dmc_input *input = &rod->nominal;
    trace t = {.rod = rod,
               .times = dmc_output_count(input),
               .stations = rod->mesh.count < MOST_STATIONS ? rod->mesh.count + 1 : MOST_STATIONS};
    t.frame_stride = (int64_t)fmax(
        1, fmin(round(input->output.shape_step / input->time.output_step), (double)t.times));
    t.frames = (t.times - 1) / t.frame_stride + 1;
    for (int p = 0; p < input->output.probes.count; p++)
        if (!dmc_is_joined(input) || input->output.probes.values[p] <= dmc_rod_length(input))
            t.depths.values[t.depths.count++] = input->output.probes.values[p];
    return t;
}

double dmc_rod_trace_bytes(const dmc_rod *rod)
{
    const trace t = sizes_of(rod);
    return FIELDS * sizeof(double) *
           ((double)t.frames * t.stations + (double)t.times * t.depths.count);
}

/* Linear, and beyond the ends too. `at` counts entries. */
static double interpolate(const double *values, int count, double at)
{
    const int left = (int)fmin(fmax(at, 0), count - 2);
    return values[left] + (at - left) * (values[left + 1] - values[left]);
}

static double field_at(const trace *t, const dmc_rod_view *view, int field, double x)
{
    const int cells = view->cells->count;
    const double at = dmc_cells_above(view->cells, x);
    const double *const fields[FIELDS] = {t->moved[0], t->moved[1],   view->velocity,
                                          view->spin,  view->tension, view->torque};
    return field < TENSION ? interpolate(fields[field], cells + 1, at)
                           : interpolate(fields[field], cells, at - 0.5);
}

/* The displacements are counted from the start. */
static void integrate_strains(trace *t, const dmc_rod_view *view)
{
    double along[2] = {view->position, view->angle};
    for (int i = 0; i <= view->cells->count; i++) {
        if (i > 0) {
            along[0] += view->tension[i - 1] * view->cells->springs[i - 1].stretching;
            along[1] -= view->torque[i - 1] * view->cells->springs[i - 1].twisting;
        }
        for (int k = 0; k < 2; k++) {
            t->start[k][i] = view->output == 0 ? along[k] : t->start[k][i];
            t->moved[k][i] = along[k] - t->start[k][i];
        }
    }
}

static void see(dmc_rod_watcher *watcher, const dmc_rod_view *view)
{
    trace *t = (trace *)watcher;
    const dmc_list *probes = &t->depths;
    const int64_t now = view->output, frame = now / t->frame_stride;
    t->bit_force[now] = view->bit_force;
    t->bit_torque[now] = view->bit_torque;
    integrate_strains(t, view);
    t->end_angle[now] = t->moved[1][view->cells->count];
    t->end_spin[now] = view->spin[view->cells->count];

    for (int field = 0; field < FIELDS; field++) {
        for (int p = 0; p < probes->count; p++)
            t->probes[(field * probes->count + p) * t->times + now] =
                field_at(t, view, field, probes->values[p]);
        for (int i = 0; now % t->frame_stride == 0 && i < t->stations; i++)
            t->shape[(field * t->frames + frame) * t->stations + i] =
                field_at(t, view, field, t->x[i]);
    }
}

/* What a motion that fails has not reached stays NaN. */
static double *blank(dmc_arena *arena, int64_t count)
{
    double *values = DMC_NEW(arena, double, count);
    for (int64_t i = 0; values && i < count; i++)
        values[i] = NAN;
    return values;
}

dmc_status dmc_rod_trace_create(const dmc_rod *rod, dmc_arena *arena, void **result,
                                dmc_error *error)
{
    trace made = sizes_of(rod), *t = DMC_NEW(arena, trace, 1);
    made.watcher.see = see;
    made.time = DMC_NEW(arena, double, made.frames);
    made.x = DMC_NEW(arena, double, made.stations);
    made.shape = blank(arena, FIELDS * made.frames * made.stations);
    made.probes = blank(arena, FIELDS * made.times * made.depths.count);
    made.bit_force = blank(arena, made.times);
    made.bit_torque = blank(arena, made.times);
    made.end_angle = blank(arena, made.times);
    made.end_spin = blank(arena, made.times);
    for (int k = 0; k < 2; k++) {
        made.moved[k] = blank(arena, rod->mesh.count + 1);
        made.start[k] = blank(arena, rod->mesh.count + 1);
    }
    DMC_TRY(dmc_arena_check(arena, "the nominal motion; raise time.output_step", error));
    *t = made;
    for (int64_t frame = 0; frame < t->frames; frame++)
        t->time[frame] = (double)(frame * t->frame_stride) * rod->nominal.time.output_step;
    for (int i = 0; i < t->stations; i++)
        t->x[i] = dmc_rod_length(&rod->nominal) * i / (t->stations - 1);
    *result = t;
    return DMC_OK;
}

void dmc_rod_add_motor_histories(const void *of_rod, dmc_nominal *nominal)
{
    const trace *t = of_rod;
    if (dmc_slides(&t->rod->nominal))
        dmc_add_history(
            nominal,
            (dmc_output){"toolface", "toolface, from the start", DMC_AS("rad", "deg", 180 / M_PI)},
            t->end_angle);
    else if (dmc_has_motor(&t->rod->nominal))
        dmc_add_history(
            nominal,
            (dmc_output){"string_angular_velocity", "rotation speed above the motor", DMC_AS_SPIN},
            t->end_spin);
}

dmc_status dmc_rod_run_nominal(const void *state, dmc_nominal *nominal, const dmc_poll *poll,
                               dmc_error *error)
{
    const dmc_rod *rod = state;
    dmc_arena *arena = &nominal->arena;
    DMC_TRY(dmc_rod_trace_create(rod, arena, &nominal->outcome.trace, error));
    const trace *t = nominal->outcome.trace;
    dmc_add_history(nominal, dmc_bit_force, t->bit_force);
    dmc_add_history(nominal, dmc_bit_torque, t->bit_torque);
    dmc_rod_add_motor_histories(t, nominal);
    const int with_spectra[] = {DMC_BIT_VELOCITY, DMC_BIT_ANGULAR_VELOCITY, DMC_DRIVE_TORQUE,
                                DMC_HOOK_LOAD};
    for (const int *c = with_spectra; c < with_spectra + DMC_COUNT(with_spectra); c++)
        dmc_add_signal(nominal, dmc_channels[*c],
                       nominal->outcome.channels + dmc_rod_channel_index(*c) * t->times);
    DMC_TRY(
        rod->kernel->integrate(rod, 1, &rod->nominal, NULL, &nominal->outcome, poll, arena, error));
    return dmc_rod_try_starts(rod, 1, &rod->nominal, &nominal->outcome, arena, error);
}

void dmc_rod_trace_write(const dmc_nominal *nominal, dmc_store *store)
{
    const trace *t = nominal->outcome.trace;
    const dmc_list *probes = &t->depths;
    const dmc_output x = {"x", "measured depth", DMC_AS_DEPTH};
    dmc_store_group(store, "/shape");
    dmc_store_axis(store, DMC_LABEL("time", "time", "s"), t->frames, t->time);
    dmc_store_axis(store, &x, t->stations, t->x);
    for (int field = 0; field < FIELDS; field++)
        dmc_store_array(store, &labels[field], "time x",
                        t->shape + field * t->frames * t->stations);
    if (probes->count == 0)
        return;
    dmc_store_group(store, "/probes");
    dmc_store_axis(store, &x, probes->count, probes->values);
    for (int field = 0; field < FIELDS; field++)
        dmc_store_array(store, &labels[field], "x /time",
                        t->probes + field * probes->count * t->times);
}
