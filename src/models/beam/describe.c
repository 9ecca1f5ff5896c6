#include "models/beam/describe.h"

#include "models/beam/campbell.h"
#include "models/beam/fields.h"
#include "models/beam/modes.h"
#include "models/beam/warnings.h"
#include "models/common/warnings.h"

dmc_status dmc_beam_run_nominal(const void *state, dmc_nominal *nominal, const dmc_poll *poll,
                                dmc_error *error)
{
    const dmc_beam *beam = state;
    dmc_trace made = dmc_trace_create(beam, &nominal->arena),
              *trace = DMC_NEW(&nominal->arena, dmc_trace, 1);
    DMC_TRY(dmc_arena_check(&nominal->arena, "the nominal motion; raise time.output_step", error));
    *trace = made;
    nominal->outcome.trace = trace;
    DMC_TRY(dmc_beam_run(beam, 1, &beam->nominal, &nominal->outcome, poll, error));
    return dmc_beam_add_histories(beam, trace, nominal, error);
}

dmc_status dmc_beam_add_histories(const dmc_beam *beam, const dmc_trace *trace,
                                  dmc_nominal *nominal, dmc_error *error)
{
    const dmc_rom *model = &beam->model;
    const int64_t times = dmc_output_count(&beam->nominal);
    double *radial = DMC_NEW(&nominal->arena, double, 3 * times);
    DMC_TRY(dmc_arena_check(&nominal->arena, "the nominal motion; raise time.output_step", error));
    const double middle = beam->nominal.string.length / 2, *channels = nominal->outcome.channels;
    double *spin = radial + times, *shock_rate = spin + times;
    for (int64_t t = 0; t < times; t++) {
        const dmc_displacement at = dmc_rom_at(model, middle, trace->position + t * model->modes);
        radial[t] = hypot(at.v, at.w);
        spin[t] = dmc_rom_at(model, middle, trace->velocity + t * model->modes).twist;
        shock_rate[t] = trace->shocks[t] / beam->nominal.time.output_step;
    }
    const dmc_output shocks = {"shocks", "shocks since the previous output", DMC_AS_NUMBER};
    const dmc_output mid_spin = {"mid_angular_velocity", "angular velocity at mid-length",
                                 DMC_AS_SPIN};
    dmc_add_history(nominal, dmc_bit_force, trace->bit_force);
    dmc_add_history(nominal, dmc_bit_torque, trace->bit_torque);
    dmc_add_history(
        nominal,
        (dmc_output){"mid_radial_displacement", "radial displacement at mid-length", DMC_AS_LENGTH},
        radial);
    dmc_add_history(nominal, mid_spin, spin);
    dmc_add_history(nominal, shocks, trace->shocks);
    const int with_spectra[] = {DMC_BIT_VELOCITY, DMC_BIT_ANGULAR_VELOCITY,
                                DMC_MID_DEFLECTION_VELOCITY};
    for (int i = 0; i < DMC_COUNT(with_spectra); i++)
        dmc_add_signal(nominal, dmc_channels[with_spectra[i]], channels + with_spectra[i] * times);
    dmc_add_signal(nominal, mid_spin, spin);
    dmc_add_signal(nominal, shocks, shock_rate);
    return DMC_OK;
}

static void report_model(struct dmc_report *report, const dmc_beam *beam)
{
    const dmc_rom *model = &beam->model;
    const dmc_stepping *stepping = &beam->stepping;
    dmc_table *table = model->size.joined
                           ? dmc_report_quantities(report, "beam", "The beam and its steps")
                           : dmc_report_quantities(report, "model", "The model and its steps");
    dmc_table_quantity(table, "elements", model->size.nodes - 1, "");
    dmc_table_quantity(table, "modes", model->modes, "");
    dmc_table_quantity(table, "quadrature_points", model->size.points, "");
    dmc_table_quantity(table, "step", stepping->step, "s");
    dmc_table_quantity(table, "smooth_step", stepping->step * stepping->smooth_stride, "s");
    dmc_table_quantity(table, "impact_steps", stepping->impact_steps, "");
    dmc_table_quantity(table, "stability_limit", stepping->stability_limit, "s");
    dmc_table_quantity(table, "steps", (double)stepping->steps, "");
    dmc_table_quantity(table, "outputs", (double)dmc_output_count(&beam->nominal), "");
    dmc_report_note(report, "The stability limit of the explicit scheme is set by %s.",
                    stepping->stiffest);
}

static void report_accuracy(struct dmc_report *report, const dmc_beam *beam)
{
    dmc_table *table =
        dmc_report_quantities(report, "accuracy", "Errors of the basis and the mesh");
    dmc_table_quantity(table, "tolerance", 100 * beam->nominal.model.tolerance, "%");
    if (beam->rest.q) {
        dmc_table_quantity(table, "static_stress", 100 * beam->rest.stress_error, "%");
        dmc_table_quantity(table, "sag", 100 * beam->rest.sag_error, "%");
    }
    dmc_table_quantity(table, "sag_of_the_modes_alone", 100 * beam->choice.shape_error, "%");
    dmc_table_quantity(table, "first_frequencies", 100 * beam->choice.frequency_error, "%");
}

static void note_accuracy(struct dmc_report *report, const dmc_beam *beam)
{
    if (beam->nominal.model.formulation == DMC_OBJECTIVE && !isnan(beam->rest.stress_error))
        dmc_report_note(
            report,
            "The basis of %d modes is within %.2g %% of the static stress, %.2g %% of the "
            "sag and %.2g %% of the first frequencies.",
            beam->model.modes, 100 * beam->rest.stress_error, 100 * beam->rest.sag_error,
            100 * beam->choice.frequency_error);
}

static void report_equilibrium(struct dmc_report *report, const dmc_beam *beam)
{
    const dmc_rom *model = &beam->model;
    double total_force = 0, largest_force = 0, lowest = 0;
    int touching = 0;
    for (int node = 0; node < model->size.nodes; node++) {
        total_force += beam->rest.wall_force[node];
        largest_force = fmax(largest_force, beam->rest.wall_force[node]);
        touching += beam->rest.wall_force[node] > 0;
        lowest = fmin(lowest, dmc_rom_at_node(model, node, beam->rest.q).w);
    }
    const double length = beam->nominal.string.length;
    dmc_table *table =
        dmc_report_quantities(report, "static",
                              model->size.joined ? "The beam in its hole, without friction"
                                                 : "Equilibrium under gravity");
    if (model->size.joined)
        dmc_table_quantity(table, "weight_on_bit", 1e-3 * beam->rest.weight_on_bit, "kN");
    dmc_table_quantity(table, "weight", 1e-3 * dmc_string_weight(&beam->nominal), "kN");
    dmc_table_quantity(table, "wall_force", 1e-3 * total_force, "kN");
    dmc_table_quantity(table, "largest_wall_force", 1e-3 * largest_force, "kN");
    dmc_table_quantity(table, "nodes_in_contact", touching, "");
    dmc_table_quantity(table, "mid_deflection", 1e3 * dmc_rom_at(model, length / 2, beam->rest.q).w,
                       "mm");
    dmc_table_quantity(table, "lowest_deflection", 1e3 * lowest, "mm");
    dmc_table_quantity(table, "bit_displacement", 1e3 * dmc_rom_at(model, length, beam->rest.q).u,
                       "mm");
    dmc_table_quantity(table, "max_stress", 1e-6 * beam->rest.stress, "MPa");
}

static dmc_status describe_modes(const dmc_beam *beam, const dmc_job *job, dmc_store *store,
                                 dmc_error *error)
{
    DMC_TRY(dmc_modes_write(store, beam, error));
    dmc_table *basis = dmc_modes_report(job->report, beam);
    if (job->up_to != 0) {
        dmc_table_for_scripts(basis);
        DMC_TRY(dmc_modes_up_to(job, &beam->nominal, store, error));
    }
    dmc_modes_report_families(job->report, beam);
    dmc_range_check_accuracy(job, beam);
    return DMC_OK;
}

/* `static` and `modes --loaded`, whose set-up has left the equilibrium out. */
static dmc_status describe_rest(const dmc_beam *built, dmc_topic topic, const dmc_job *job,
                                dmc_store *store, dmc_arena *arena, dmc_error *error)
{
    dmc_beam *beam = DMC_NEW(arena, dmc_beam, 1);
    DMC_TRY(dmc_arena_check(arena, "the static equilibrium", error));
    *beam = *built;
    const dmc_poll poll = {dmc_keep_waiting, &(dmc_wait){job, MPI_Wtime()}};
    DMC_TRY(dmc_rest_find(&beam->model, &beam->nominal, &beam->choice, &poll, arena, &beam->rest,
                          error));
    dmc_range_check_accuracy(job, beam);
    if (topic == DMC_ABOUT_MODES)
        return dmc_campbell_describe(beam, job, &poll, store, arena, error);
    DMC_TRY(dmc_modes_write(store, beam, error));
    report_equilibrium(job->report, beam);
    report_accuracy(job->report, beam);
    if (beam->model.size.joined)
        DMC_TRY(dmc_fields_write_bending(store, beam, NULL, error));
    return dmc_fields_write_static(store, beam, error);
}

static dmc_status write_motion(const dmc_beam *beam, const dmc_trace *trace, dmc_store *store,
                               dmc_error *error)
{
    DMC_TRY(dmc_modes_write(store, beam, error));
    DMC_TRY(dmc_fields_write_static(store, beam, error));
    if (beam->model.size.joined)
        DMC_TRY(dmc_fields_write_bending(store, beam, trace, error));
    dmc_store_group(store, "%s/nominal", dmc_beam_root(beam));
    dmc_store_array(store, &(dmc_output){"node_shocks", "shocks at the node", DMC_AS_NUMBER},
                    beam->model.size.joined ? "/beam/static/x" : "/static/x", trace->node_shocks);
    DMC_TRY(dmc_fields_write_shape(store, beam, trace, error));
    return dmc_fields_write_probes(store, beam, trace, error);
}

static void note_shocks(struct dmc_report *report, const dmc_beam *beam, const dmc_trace *trace)
{
    double shocks = 0;
    for (int node = 0; node < beam->model.size.nodes; node++)
        shocks += trace->node_shocks[node];
    dmc_report_note(report, "Shocks against the wall%s: %.0f.",
                    beam->model.size.joined ? "" : ", counted node by node", shocks);
}

static dmc_status describe(const dmc_beam *beam, dmc_topic topic, const dmc_nominal *nominal,
                           const dmc_job *job, dmc_store *store, dmc_arena *arena, dmc_error *error)
{
    switch (topic) {
    case DMC_ABOUT_FILE:
        dmc_store_set_text(store, "/", "formulation",
                           beam->nominal.model.formulation == DMC_PUBLISHED ? "published"
                                                                            : "objective");
        break;
    case DMC_ABOUT_CHECK:
        dmc_modes_report_families(job->report, beam);
        report_model(job->report, beam);
        report_accuracy(job->report, beam);
        if (!beam->model.size.joined) /* else the rod does, as with the drift */
            dmc_note_defaults(job);
        break;
    case DMC_ABOUT_MODES:
        return job->loaded ? describe_rest(beam, topic, job, store, arena, error)
                           : describe_modes(beam, job, store, error);
    case DMC_ABOUT_STATIC:
        return describe_rest(beam, topic, job, store, arena, error);
    case DMC_ABOUT_MOTION:
        /* The chaos of `published` never settles. */
        if (beam->nominal.model.formulation == DMC_OBJECTIVE && !beam->model.size.joined)
            dmc_warn_of_drift(job, &beam->nominal, &nominal->outcome);
        if (beam->nominal.model.formulation == DMC_OBJECTIVE)
            dmc_warn_of_growth(job, &beam->nominal, &nominal->outcome);
        note_accuracy(job->report, beam);
        return write_motion(beam, nominal->outcome.trace, store, error);
    case DMC_ABOUT_SOLVE:
        note_shocks(job->report, beam, nominal->outcome.trace);
        break;
    }
    return DMC_OK;
}

dmc_status dmc_beam_describe(const void *state, dmc_topic topic, const dmc_nominal *nominal,
                             const dmc_job *job, dmc_store *store, dmc_error *error)
{
    dmc_arena arena = {0};
    const dmc_status status = describe(state, topic, nominal, job, store, &arena, error);
    dmc_arena_free(&arena);
    return status;
}
