#include "well/motor.h"

#include "well/derived.h"
#include "well/rules.h"

const dmc_part *dmc_motor_part(const dmc_input *input)
{
    for (const dmc_part *part = input->parts; part < input->parts + input->part_count; part++)
        if (part->kind == DMC_MOTOR)
            return part;
    return NULL;
}

dmc_status dmc_motor_check(const dmc_input *input, dmc_error *error)
{
    if (!dmc_has_motor(input))
        return DMC_OK;
    if (input->mud.flow_rate == 0 || input->motor.rated_torque == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s needs mud.flow_rate and motor.rated_torque; give both",
                        dmc_mention_of(input, "motor.speed_ratio").text);
    if (input->motor.rated_torque >= dmc_stall_torque(input))
        return dmc_refuse_order(dmc_mention_of(input, "motor.rated_torque"),
                                dmc_mention_of(input, "motor.stall_torque"), error);
    if (input->motor.droop > input->motor.rated_torque / dmc_stall_torque(input) + 1e-12)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s is more than a straight line to the stall would lose; lower it to "
                        "motor.rated_torque over motor.stall_torque",
                        dmc_mention_of(input, "motor.droop").text);
    return DMC_OK;
}

/* Whether it turns back at least half as far as forward. */
static bool rocks(const dmc_schedule *schedule)
{
    double turned[2] = {0};
    for (int i = 1; i < schedule->count; i++)
        for (const double *speed = schedule->rotation_speed + i - 1;
             speed <= schedule->rotation_speed + i; speed++)
            turned[*speed < 0] += fabs(*speed) * (schedule->time[i] - schedule->time[i - 1]);
    return turned[1] > 0 && turned[1] >= turned[0] / 2;
}

void dmc_motor_settle(dmc_loader *loader)
{
    dmc_input *input = loader->result->input;
    const dmc_schedule *schedule = input->drive.schedule.table;
    if (dmc_has_motor(input) && schedule && rocks(schedule))
        input->drive.rotation_speed = 0;
    if (dmc_slides(input) && input->drive.control != DMC_BY_SPEED) {
        if (!dmc_case_given(loader->result, "time.start"))
            input->time.start = DMC_START_STEADY;
        if (input->time.start != DMC_START_STEADY)
            dmc_loader_warn_of(loader, "time.start",
                               "drops all the weight for sliding at once, as no driller would, "
                               "which may stall the motor; leave it out");
    }
    const dmc_part *part = dmc_motor_part(input);
    if (part && !dmc_has_motor(input) && dmc_string_drills(input))
        dmc_loader_warn_of(
            loader, dmc_text_format(&loader->scratch, "part.%s.length", part->name),
            "this part is a motor, but the case has none, so the bit turns with the string alone "
            "and "
            "its ROP and any fitted rock are wrong. In a whole well, give motor.speed_ratio, "
            "motor.rated_torque and mud.flow_rate; or else give the part kind = tool");
}
