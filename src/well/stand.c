/* A stand, whichever kind of record it comes from. */
#include "well/rig_log.h"

#include "base/checksum.h"
#include "well/keys.h"
#include "well/motor.h"
#include "well/rock.h"
#include "well/stretch.h"

dmc_stand dmc_stand_between(const dmc_input *input, double from, double to)
{
    const double depth = fmax(to, 1);
    const dmc_stretch whole = dmc_stretch_of(input, depth, 0, depth);
    dmc_stand stand = {from,
                       to,
                       .time = NAN,
                       .weight = hypot(whole.weight_along, whole.weight_across),
                       .radius = whole.radius,
                       .swing = NAN,
                       .stick_slip_index = NAN};
    for (int q = 0; q < DMC_MEASUREMENTS; q++)
        stand.measured[q] = NAN;
    return stand;
}

static void set_if_known(dmc_operation *operation, const char *name, double value)
{
    const dmc_key *key = dmc_key_in(dmc_well_keys, name);
    if (value > 0 && value >= key->range[0])
        dmc_operation_set(operation, key, fmin(value, key->range[1]));
}

/* Without a motor in the case, the drive turns the bit at the bit's own speed. A weight that reads
 * next to nothing still drills, so it is the zero that is wrong. */
void dmc_stand_set_point(const dmc_input *input, dmc_stand *stand, int point, dmc_rig_setting set)
{
    static const int kinds[] = {DMC_ROTATE, DMC_PULL, DMC_RUN, DMC_DRILL, DMC_SLIDE};
    const dmc_operation_kind *does = &dmc_operations[kinds[point]];
    const bool motor = dmc_has_motor(input);
    const double weight = isnan(set.weight) ? input->drive.weight_on_bit : set.weight;
    dmc_stand_point *made = &stand->points[point];
    *made = (dmc_stand_point){{.kind = kinds[point]},
                              fmax(set.depth, 1),
                              does->drills ? fmax(weight, 0.003 * stand->weight) : 0,
                              !does->turns   ? 0
                              : set.spin > 0 ? set.spin
                                             : input->drive.rotation_speed,
                              .flow = fmax(set.flow, 0)};
    dmc_operation *operation = &made->operation;
    set_if_known(operation, "well.bit_depth", made->depth);
    set_if_known(operation, "drive.weight_on_bit", made->weight);
    set_if_known(operation, "drive.rotation_speed",
                 does->drills && !motor && set.bit_spin > 0 ? set.bit_spin : made->spin);
    set_if_known(operation, "drag.speed", does->trips ? set.speed : 0);
    set_if_known(operation, "mud.flow_rate", does->drills && motor ? set.flow : 0);
    set_if_known(operation, "mud.density", set.mud);
}

void dmc_stand_copy_point(dmc_stand *stand, int point, const dmc_stand_point *other, double depth)
{
    dmc_stand_point *copy = &stand->points[point];
    *copy = *other;
    copy->depth = copy->operation.settings[0].value = depth;
}

void dmc_stand_name_keys(const dmc_rig_log *log, dmc_stand *stand)
{
    const dmc_input *input = log->input;
    dmc_arena *arena = log->loader->arena;
    const double middle = (stand->from + stand->to) / 2;
    const dmc_formation *formation = dmc_formation_at(input, middle);
    const dmc_hole *hole = input->holes;
    while (hole < input->holes + input->hole_count && hole->bottom < middle)
        hole++;
    stand->friction = hole < input->holes + input->hole_count && hole->friction >= 0
                          ? dmc_text_format(arena, "hole.%s.friction", hole->name)
                          : "wall.friction";
    stand->rock = formation && formation->rock.specific_energy >= 0
                      ? dmc_text_format(arena, "formation.%s.specific_energy", formation->name)
                      : "bit.specific_energy";
    stand->wear = formation && formation->rock.force_ratio >= 0
                      ? dmc_text_format(arena, "formation.%s.force_ratio", formation->name)
                      : "bit.force_ratio";
}

static uint32_t checksum_of(const dmc_stand *stand, uint32_t sum)
{
    const double ends[] = {stand->from, stand->to};
    sum = dmc_checksum(sum, ends, sizeof ends);
    for (int q = 0; q < DMC_MEASUREMENTS; q++)
        if (!isnan(stand->measured[q]))
            sum = dmc_checksum(sum + q, &stand->measured[q], sizeof(double));
    for (const dmc_stand_point *at = stand->points; at < stand->points + DMC_STAND_POINTS; at++) {
        sum = dmc_checksum(sum, &at->flow, sizeof(double));
        for (int i = 0; i < at->operation.count; i++)
            sum = dmc_checksum(sum, &at->operation.settings[i].value, sizeof(double));
    }
    return sum;
}

static void recall(const dmc_rig_log *log, dmc_stand *stand, int point, int former)
{
    int last = log->count - 1;
    while (last >= 0 && !dmc_stand_has(&log->stands[last], point))
        last--;
    if (last >= 0 && dmc_stand_has(stand, point))
        dmc_stand_copy_point(stand, former, &log->stands[last].points[point],
                             stand->points[point].depth);
}

dmc_status dmc_add_stand(dmc_rig_log *log, dmc_stand stand)
{
    bool tells = stand.drilled;
    for (int q = 0; q < DMC_FORECASTS; q++)
        tells |= !isnan(stand.measured[q]);
    if (!tells)
        return DMC_OK;
    if (log->count == log->capacity) {
        log->capacity = 2 * log->capacity + 16;
        dmc_stand *more = DMC_NEW(log->loader->arena, dmc_stand, log->capacity);
        DMC_TRY(dmc_arena_check(log->loader->arena, "the stands", log->loader->error));
        for (int i = 0; i < log->count; i++)
            more[i] = log->stands[i];
        log->stands = more;
    }
    dmc_stand_name_keys(log, &stand);
    recall(log, &stand, DMC_AT_DRILL, DMC_AT_FORMER_DRILL);
    recall(log, &stand, DMC_AT_SLIDE, DMC_AT_FORMER_SLIDE);
    stand.checksum = checksum_of(&stand, log->count ? log->stands[log->count - 1].checksum : 0);
    log->stands[log->count++] = stand;
    return DMC_OK;
}
