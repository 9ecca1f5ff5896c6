#include "models/beam/campbell.h"

#include "models/beam/modal/loaded.h"
#include "models/beam/modes.h"

enum { SPEEDS = 13 }; /* the curves are nearly straight */

#define WHIRL_LABEL DMC_LABEL("whirl", "whirl: 1 forward, 0 in a plane, -1 backward", "1")

/* A circle lies in neither plane; the backward one then counts as v, and the forward one as w. */
static dmc_family family_of(const dmc_whirls *whirls, int k)
{
    const bool upward =
        fabs(whirls->upward[k] - 0.5) < 0.01 ? whirls->whirl[k] > 0 : whirls->upward[k] > 0.5;
    return upward ? DMC_FLEXURAL_W : DMC_FLEXURAL_V;
}

static void add_direction(dmc_table *table, double whirl)
{
    dmc_table_text(table, "%s", fabs(whirl) < 0.5 ? "planar" : whirl > 0 ? "forward" : "backward");
}

static dmc_status describe_modes(const dmc_beam *beam, const dmc_loaded *loaded, const dmc_job *job,
                                 dmc_store *store, dmc_arena *arena, dmc_error *error)
{
    const double speed = beam->nominal.drive.rotation_speed;
    dmc_whirls whirls;
    DMC_TRY(dmc_loaded_whirls(loaded, speed, arena, &whirls, error));
    dmc_mode_list list = dmc_modes_list(&beam->model, INFINITY, arena);
    double *whirl = DMC_NEW(arena, double, beam->model.modes);
    DMC_TRY(dmc_arena_check(arena, "the loaded modes", error));
    /* No load changes the axial and torsional modes. Below a rod they are the whole well's. */
    list.count = beam->model.size.joined ? 0 : beam->model.first[DMC_FLEXURAL_V];
    for (dmc_family family = DMC_FLEXURAL_V; family <= DMC_FLEXURAL_W; family++)
        for (int k = 0, order = 0; k < whirls.count; k++)
            if (family_of(&whirls, k) == family) {
                list.family[list.count] = (int)family;
                list.order[list.count] = order++;
                whirl[list.count] = whirls.whirl[k];
                list.frequency[list.count++] = whirls.rate[k] / (2 * M_PI);
            }
    dmc_modes_write_list(store, beam, &list);
    dmc_store_array(store, WHIRL_LABEL, "mode", whirl);
    dmc_store_set_number(store, ".", "weight_on_bit", loaded->weight_on_bit);
    dmc_store_set_number(store, ".", "rotation_speed", speed);
    dmc_modes_report_list(
        dmc_report_table(job->report, beam->model.size.joined ? "beam_modes" : "modes",
                         "Modes under %s on the bit, at %.4g rpm",
                         DMC_AMOUNT(loaded->weight_on_bit, DMC_AS_FORCE), speed * 30 / M_PI),
        &list);
    return DMC_OK;
}

static void describe_criticals(const dmc_whirls *criticals, double top, const dmc_job *job,
                               dmc_store *store)
{
    dmc_store_group(store, "/critical");
    dmc_store_index_axis(store, "order", "order of the critical speed", 1, criticals->count);
    dmc_store_array(store, &(dmc_output){"rotation_speed", "critical rotation speed", DMC_AS_SPIN},
                    "order", criticals->rate);
    dmc_store_array(store, WHIRL_LABEL, "order", criticals->whirl);
    dmc_table *table = dmc_report_table(
        job->report, "critical",
        "Critical speeds up to %.4g rpm; unbalance excites all but the backward ones",
        top * 30 / M_PI);
    dmc_table_column(table, "order", "");
    dmc_table_column(table, "rotation_speed", "rpm");
    dmc_table_column(table, "whirl", "");
    for (int k = 0; k < criticals->count && criticals->rate[k] <= top; k++) {
        dmc_table_integer(table, k + 1);
        dmc_table_estimate(table, criticals->rate[k] * 30 / M_PI, 0.1);
        add_direction(table, criticals->whirl[k]);
    }
    if (criticals->rate[criticals->count - 1] < top)
        dmc_report_note(job->report,
                        "These are the critical speeds of the lowest %d lateral modes; there are "
                        "more above %.4g rpm.",
                        criticals->count, criticals->rate[criticals->count - 1] * 30 / M_PI);
}

static void judge_speed(const dmc_whirls *criticals, const dmc_input *input,
                        struct dmc_report *report)
{
    const double speed = input->drive.rotation_speed, distance = input->limits.critical_speed;
    double nearest = INFINITY;
    for (int k = 0; k < criticals->count; k++)
        if (criticals->whirl[k] > -0.5 && fabs(criticals->rate[k] - speed) < fabs(nearest - speed))
            nearest = criticals->rate[k];
    if (!report || !isfinite(nearest) || !(speed > 0) ||
        speed > criticals->rate[criticals->count - 1])
        return;
    const bool near = fabs(speed - nearest) < distance * nearest;
    dmc_answer_add(
        &report->answer,
        (dmc_finding){
            "critical_speed", near ? DMC_WATCH : DMC_NOTE,
            near ? dmc_text_format(&report->arena,
                                   "The rotation speed is within %g %% of a critical speed.",
                                   100 * distance)
                 : "The rotation speed is clear of the critical speeds.",
            dmc_text_format(&report->arena,
                            "The nearest that unbalance excites is %.4g rpm. `drillmc "
                            "solve` with an eccentricity shows how hard the string shakes.",
                            nearest * 30 / M_PI),
            .asked = true});
}

static dmc_status write_diagram(const dmc_loaded *loaded, double top, const dmc_poll *poll,
                                dmc_store *store, dmc_error *error)
{
    double speeds[SPEEDS], frequency[SPEEDS * DMC_MAX_LOADED], whirl[SPEEDS * DMC_MAX_LOADED];
    for (int i = 0; i < SPEEDS; i++) {
        DMC_TRY(dmc_poll_at(poll, 1, error));
        dmc_arena arena = {0};
        dmc_whirls whirls;
        speeds[i] = top * i / (SPEEDS - 1);
        const dmc_status status = dmc_loaded_whirls(loaded, speeds[i], &arena, &whirls, error);
        dmc_arena_free(&arena);
        DMC_TRY(status);
        for (int k = 0; k < loaded->count; k++) {
            frequency[i * loaded->count + k] = whirls.rate[k] / (2 * M_PI);
            whirl[i * loaded->count + k] = whirls.whirl[k];
        }
    }
    dmc_store_group(store, "/campbell");
    dmc_store_axis(store, &(dmc_output){"rotation_speed", "rotation speed", DMC_AS_SPIN}, SPEEDS,
                   speeds);
    dmc_store_index_axis(store, "order", "order of the lateral mode", 1, loaded->count);
    dmc_store_array(store, DMC_LABEL("frequency", "natural frequency", "Hz"),
                    "rotation_speed order", frequency);
    dmc_store_array(store, WHIRL_LABEL, "rotation_speed order", whirl);
    return DMC_OK;
}

dmc_status dmc_campbell_describe(const dmc_beam *beam, const dmc_job *job, const dmc_poll *poll,
                                 dmc_store *store, dmc_arena *arena, dmc_error *error)
{
    dmc_loaded loaded;
    dmc_whirls criticals;
    DMC_TRY(
        dmc_loaded_find(&beam->model, &beam->nominal, beam->rest.q, poll, arena, &loaded, error));
    if (loaded.buckled)
        dmc_job_warn(job,
                     "the string buckles under %s on the bit: %d lateral modes have lost "
                     "their stiffness. "
                     "They are listed at 0 Hz, and the others are those of a shape that it will "
                     "not keep. Lower the weight on bit.",
                     DMC_AMOUNT(loaded.weight_on_bit, DMC_AS_FORCE), loaded.buckled);
    DMC_TRY(describe_modes(beam, &loaded, job, store, arena, error));
    DMC_TRY(dmc_loaded_criticals(&loaded, arena, &criticals, error));
    const double top = fmax(2 * beam->nominal.drive.rotation_speed, 1.5 * criticals.rate[0]);
    if (criticals.count > 0)
        describe_criticals(&criticals, top, job, store);
    if (!loaded.buckled)
        judge_speed(&criticals, &beam->nominal, job->report);
    return top > 0 ? write_diagram(&loaded, top, poll, store, error) : DMC_OK;
}
