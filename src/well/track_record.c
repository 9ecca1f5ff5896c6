#include "well/track_record.h"

#include "base/amount.h"
#include "well/keys.h"
#include "well/motor.h"
#include "well/path.h"
#include "well/rig_log.h"
#include "well/rig_reading.h"
#include "well/rules.h"
#include "well/stretch.h"

enum { PLANNED_STANDS = 16 };

static double surveyed_depth(const dmc_input *input)
{
    const dmc_path *path = input->well.survey.table;
    return path ? path->stations[path->station_count - 1].depth : NAN;
}

static dmc_status check_stands(dmc_rig_log *log)
{
    dmc_loader *loader = log->loader;
    const dmc_input *input = log->input;
    const char *name = log->table.file.csv.name;
    if (log->count == 0)
        return dmc_refuse(loader, log->table.entry,
                          "%s has no stand: the hole never gets a metre deeper, and the string "
                          "is never moved or turned for long. See with `drillmc check` how a "
                          "longer log's columns are read",
                          name);
    bool drills = false, slides = false;
    double deepest = 0;
    for (dmc_stand *stand = log->stands; stand < log->stands + log->count; stand++) {
        drills |= stand->drilled;
        slides |= dmc_stand_has(stand, DMC_AT_SLIDE);
        deepest = fmax(deepest, fmax(stand->from, stand->to));
    }
    for (dmc_stand *stand = log->stands; stand < log->stands + log->count; stand++)
        stand->listed |= stand->drilled || !drills;
    if (deepest > surveyed_depth(input) + DMC_SURVEY_LAG)
        return dmc_refuse(loader, log->table.entry,
                          "%s reaches %s, but the survey ends at %s; add stations, or check the "
                          "units of both",
                          name, DMC_AMOUNT(deepest, DMC_AS_DEPTH),
                          DMC_AMOUNT(surveyed_depth(input), DMC_AS_DEPTH));
    if (drills && (!dmc_string_drills(input) ||
                   (input->bit.law == DMC_PAPER_BIT && dmc_case_given(loader->result, "bit.law"))))
        return dmc_refuse(loader, log->table.entry,
                          "%s drills, but the case has no bit that cuts; set bit.law = cutting",
                          name);
    if (drills && log->rows > 0 && !log->of[DMC_RIG_WEIGHT])
        dmc_log_warn(log, "it has no weight on bit, which is taken to be what the hook loses on "
                          "bottom; the forecasts of drilling then use the stand's own hook load");
    if (slides && !dmc_has_motor(input) && !input->track.of_bit)
        dmc_log_warn(log, "it slides, but the case has no motor, so the bit is taken to turn at "
                          "drive.rotation_speed then. Give the motor in [motor]");
    return DMC_OK;
}

static dmc_status choose_planned_depth(const dmc_rig_log *log, double deepest, double *planned,
                                       bool *guessed)
{
    const dmc_input *input = log->input;
    const double given = input->track.planned_depth, end = surveyed_depth(input);
    const dmc_entry *entry = dmc_entry_find(log->loader->result, "track.planned_depth");
    if (given > end + DMC_SURVEY_LAG)
        return dmc_refuse(log->loader, entry,
                          "the survey ends at %s; add the planned stations to it",
                          DMC_AMOUNT(end, DMC_AS_DEPTH));
    if (given > 0 && given < deepest)
        dmc_loader_warn(log->loader, entry, "the log has passed it, and is at %s",
                        DMC_AMOUNT(deepest, DMC_AS_DEPTH));
    const double own = given > 0 ? given : dmc_bit_depth(input);
    *guessed = given == 0 && own <= deepest + 1;
    *planned = fmax(deepest, *guessed ? fmin(deepest + 300, end) : own);
    return DMC_OK;
}

/* Each kind of point is as it last was. One that the log never had is as the case has it. */
static dmc_status plan_stands(const dmc_rig_log *log, dmc_logged *logged)
{
    const dmc_input *input = log->input;
    double shallowest = INFINITY, deepest = 0, planned;
    dmc_stand last = dmc_stand_between(input, 0, 0);
    for (int point = DMC_AT_ROTATE; point <= DMC_AT_RUN; point++)
        dmc_stand_set_point(input, &last, point, (dmc_rig_setting){0});
    for (const dmc_stand *stand = log->stands; stand < log->stands + log->count; stand++) {
        shallowest = fmin(shallowest, fmin(stand->from, stand->to));
        deepest = fmax(deepest, fmax(stand->from, stand->to));
        for (int point = 0; point <= DMC_AT_SLIDE; point++)
            last.points[point] = (dmc_stand_has(stand, point) ? stand : &last)->points[point];
    }
    DMC_TRY(choose_planned_depth(log, deepest, &planned, &logged->unplanned));
    dmc_stand *stands = DMC_NEW(log->loader->arena, dmc_stand, PLANNED_STANDS + 1);
    DMC_TRY(dmc_arena_check(log->loader->arena, "the stands", log->loader->error));
    const int half = PLANNED_STANDS / 2;
    logged->planned_count = 1 + (planned > deepest + 1 ? PLANNED_STANDS : half);
    logged->planned = stands;
    for (int i = 0; i < logged->planned_count; i++) {
        const double depth = fmax(
            deepest + (i < half ? deepest - shallowest : planned - deepest) * (i - half) / half, 1);
        stands[i] = dmc_stand_between(input, i > half ? stands[i - 1].to : depth, depth);
        stands[i].drilled = i > half;
        dmc_stand_name_keys(log, &stands[i]);
        for (int point = 0; point <= DMC_AT_SLIDE; point++)
            if (dmc_stand_has(&last, point))
                dmc_stand_copy_point(&stands[i], point, &last.points[point], depth);
    }
    return DMC_OK;
}

static dmc_status read_over_time(dmc_rig_log *log, dmc_logged *logged)
{
    DMC_TRY(dmc_read_log(log));
    DMC_TRY(dmc_find_states(log));
    DMC_TRY(dmc_stands_of_log(log, &logged->settled));
    double *room = DMC_NEW(&log->loader->scratch, double, log->rows);
    DMC_TRY(dmc_arena_check(&log->loader->scratch, "the log", log->loader->error));
    const struct dmc_trace traces[DMC_TRACES] = {
        {{"bit_depth", "depth of the bit", DMC_AS_DEPTH}, log->of[DMC_RIG_DEPTH]},
        {{"hook_load", "hook load", DMC_AS_FORCE}, log->of[DMC_RIG_HOOK_LOAD]},
        {{"drive_torque", "surface torque", DMC_AS_TORQUE}, log->of[DMC_RIG_TORQUE]},
        {{"weight_on_bit", "weight on bit", DMC_AS_FORCE}, log->of[DMC_RIG_WEIGHT]},
        {{"rotation_speed", "rotation speed of the string", DMC_AS_SPIN}, log->spin}};
    memcpy(logged->traces, traces, sizeof traces);
    logged->rows = log->rows;
    logged->time = log->of[DMC_RIG_TIME];
    logged->states = log->states;
    logged->interval = dmc_torque_interval(log, 0, log->rows, room);
    return DMC_OK;
}

dmc_status dmc_load_log(dmc_loader *loader)
{
    if (!dmc_names_file(loader, "track.record"))
        return DMC_OK;
    dmc_input *input = loader->result->input;
    dmc_rig_log log = {.loader = loader, .input = input};
    dmc_logged *logged = DMC_NEW(loader->arena, dmc_logged, 1);
    DMC_TRY(dmc_arena_check(loader->arena, "the log", loader->error));
    DMC_TRY(dmc_rig_open(loader, "track.record", &log.table));
    DMC_TRY(dmc_rig_is_over_time(&log.table) ? read_over_time(&log, logged)
                                             : dmc_stands_of_table(&log, &logged->settled));
    DMC_TRY(check_stands(&log));
    DMC_TRY(plan_stands(&log, logged));
    logged->heft =
        fmax(log.stands->weight, dmc_stand_between(input, 0, dmc_bit_depth(input)).weight / 2);
    logged->count = log.count;
    logged->stands = log.stands;
    logged->period = dmc_torsional_period(input, fmax(dmc_last_listed(logged)->to, 1));
    DMC_TRY(dmc_give_priors(loader, logged));
    logged->weight = dmc_key_in(dmc_well_keys, "drive.weight_on_bit");
    logged->block = dmc_key_in(dmc_well_keys, "drive.block_weight");
    logged->offsets[DMC_OFFSET_HOOK_LOAD] = dmc_key_in(dmc_well_keys, "offset.hook_load");
    logged->offsets[DMC_OFFSET_TORQUE] = dmc_key_in(dmc_well_keys, "offset.torque");
    logged->offsets[DMC_OFFSET_WEIGHT] = dmc_key_in(dmc_well_keys, "offset.weight_on_bit");
    const dmc_csv *csv = &log.table.file.csv;
    dmc_loader_close_table(loader, log.table.entry, &log.table.file);
    input->track.record = dmc_cite_file(loader, log.table.entry, csv->name, logged,
                                        log.stands[log.count - 1].checksum, csv->row_count);
    return DMC_OK;
}
