#include "well/motor.h"

#include "well/derived.h"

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
    if (dmc_has_motor(input) && dmc_has_beam(input) && dmc_is_unbalanced(input))
        dmc_loader_warn_of(loader, "motor.speed_ratio",
                           "turns the bit alone. Every eccentricity turns with the string, so the "
                           "shaking of the motor's rotor and of the parts below it is left out");
    const dmc_part *part = dmc_motor_part(input);
    if (part && !dmc_has_motor(input) && dmc_string_drills(input))
        dmc_loader_warn_of(
            loader, dmc_text_format(&loader->scratch, "part.%s.length", part->name),
            "this part is a motor, but the case has none, so the bit turns with the string alone "
            "and "
            "its ROP and any fitted rock are wrong. In a whole well, give motor.speed_ratio, "
            "motor.rated_torque and mud.flow_rate; or else give the part kind = tool");
}
