#include "models/beam/campbell.h"

#include "models/beam/modal/loaded.h"
#include "models/beam/modes.h"
#include "models/beam/ranking.h"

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

static dmc_table *describe_criticals(const dmc_whirls *criticals, double top, const dmc_job *job,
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
    return table;
}

/* The lowest critical speed of the BHA, or 0 if it has none. */
static double lowest_of_bha(const dmc_whirls *criticals, const dmc_ranking *ranking)
{
    for (int k = 0; k < criticals->count; k++)
        if (ranking->owner[k] == DMC_OF_BHA)
            return criticals->rate[k];
    return 0;
}

static void write_ranking(const dmc_whirls *criticals, const dmc_ranking *ranking, double top,
                          dmc_store *store)
{
    double rank[DMC_MAX_LOADED];
    for (int k = 0; k < criticals->count; k++)
        rank[k] = dmc_rank_of(ranking, criticals, top, k);
    dmc_store_array(store, DMC_LABEL("rank", "rank: 1 moves the BHA most, 0 is left out", "1"),
                    "order", rank);
    dmc_store_array(store,
                    DMC_LABEL("amplification", "motion of the BHA over its eccentricity", "1"),
                    "order", ranking->amplification);
    dmc_store_array(store, DMC_LABEL("bha_share", "share of the kinetic energy in the BHA", "1"),
                    "order", ranking->share);
    dmc_store_array(store,
                    DMC_LABEL("drift",
                              "relative fall of the speed per relative rise of the beam's length",
                              "1"),
                    "order", ranking->drift);
}

static void report_ranking(const dmc_whirls *criticals, const dmc_ranking *ranking, double top,
                           struct dmc_report *report)
{
    dmc_table *table = dmc_report_table(
        report, "bha_critical",
        "Critical speeds of the BHA, the lowest %s, up to %.4g rpm; the strongest first",
        DMC_AMOUNT(ranking->bha_length, DMC_AS_DEPTH), top * 30 / M_PI);
    dmc_table_column(table, "rank", "");
    dmc_table_column(table, "rotation_speed", "rpm");
    dmc_table_column(table, "whirl", "");
    dmc_table_pure_column(table, "amplification");
    int all = 0, owned[DMC_OWNERS] = {0};
    while (all < criticals->count && criticals->rate[all] <= top)
        owned[ranking->owner[all++]]++;
    for (int rank = 1; rank <= owned[DMC_OF_BHA]; rank++)
        for (int k = 0; k < all; k++)
            if (dmc_rank_of(ranking, criticals, top, k) == rank) {
                dmc_table_integer(table, rank);
                dmc_table_estimate(table, criticals->rate[k] * 30 / M_PI, 0.1);
                add_direction(table, criticals->whirl[k]);
                dmc_table_estimate(table, ranking->amplification[k], 0.1);
            }
    dmc_report_note(report,
                    "The amplification is the BHA's motion over its eccentricity, at %g %% of "
                    "critical damping.",
                    100 * DMC_RANKING_DAMPING);
    if (owned[DMC_OF_BHA] < all)
        dmc_report_note(
            report,
            "Left out are %d of the beam's %d critical speeds, which change with "
            "model.beam_length: %d of the pipe above the BHA, %d set by the clamp at the beam's "
            "top, and %d repeating a listed one. /critical in the results has them all.",
            all - owned[DMC_OF_BHA], all, owned[DMC_OF_PIPE], owned[DMC_OF_CUT],
            owned[DMC_REPEATED]);
}

static void decline_to_judge(const dmc_ranking *ranking, const dmc_job *job)
{
    const char *why = ranking->cut_short ? "The beam ends within the BHA; raise model.beam_length."
                      : ranking->bha_length == 0
                          ? "No part at the bit is of a BHA's kind; set part.NAME.kind."
                          : "The BHA swings with the string above it, as it does in a nearly "
                            "vertical hole. Compare several values of model.beam_length.";
    dmc_job_warn(job, "the critical speeds depend on where the beam is cut. %s", why);
    if (job->report)
        dmc_answer_add(&job->report->answer,
                       (dmc_finding){"critical_speed", DMC_WATCH,
                                     "The critical speeds depend on where the beam is cut, so no "
                                     "speed can be called clear.",
                                     why, .asked = true});
}

/* `ranking` is NULL for a beam alone, all of whose critical speeds count. */
static void judge_speed(const dmc_whirls *criticals, const dmc_ranking *ranking,
                        const dmc_input *input, struct dmc_report *report)
{
    const double speed = input->drive.rotation_speed, distance = input->limits.critical_speed;
    double nearest = INFINITY;
    for (int k = 0; k < criticals->count; k++)
        if ((!ranking || ranking->owner[k] == DMC_OF_BHA) && criticals->whirl[k] > -0.5 &&
            fabs(criticals->rate[k] - speed) < fabs(nearest - speed))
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
                            "The nearest%s that unbalance excites is %.4g rpm. `drillmc "
                            "solve` with an eccentricity shows how hard the string shakes.",
                            ranking ? " of the BHA's own" : "", nearest * 30 / M_PI),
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
    const bool in_well = beam->model.size.joined && criticals.count > 0;
    dmc_ranking ranking = {0};
    if (in_well)
        DMC_TRY(dmc_ranking_find(&beam->model, &beam->nominal, &loaded, &criticals, arena, &ranking,
                                 error));
    const double lowest = in_well ? lowest_of_bha(&criticals, &ranking) : 0,
                 top = fmax(2 * beam->nominal.drive.rotation_speed, 1.5 * criticals.rate[0]),
                 ranked_up_to = fmax(top, 1.5 * lowest);
    dmc_table *all = criticals.count > 0 ? describe_criticals(&criticals, top, job, store) : NULL;
    if (in_well)
        write_ranking(&criticals, &ranking, ranked_up_to, store);
    if (lowest > 0) {
        dmc_table_for_scripts(all);
        report_ranking(&criticals, &ranking, ranked_up_to, job->report);
    }
    if (!loaded.buckled && in_well && !dmc_ranking_holds(&ranking, &criticals, ranked_up_to))
        decline_to_judge(&ranking, job);
    else if (!loaded.buckled)
        judge_speed(&criticals, in_well ? &ranking : NULL, &beam->nominal, job->report);
    return top > 0 ? write_diagram(&loaded, top, poll, store, error) : DMC_OK;
}
