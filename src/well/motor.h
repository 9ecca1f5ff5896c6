/* The mud motor of a case, and whether its string slides. */
#ifndef DMC_WELL_MOTOR_H
#define DMC_WELL_MOTOR_H

#include "case/loader.h"
#include "well/input.h"

/* It has nothing to turn off bottom. */
static inline bool dmc_has_motor(const dmc_input *input)
{
    return input->motor.speed_ratio > 0 && input->bit.law != DMC_NO_BIT;
}

/* A motor drills under a string that does not turn, or is only rocked. */
static inline bool dmc_slides(const dmc_input *input)
{
    return dmc_has_motor(input) && input->drive.rotation_speed == 0;
}

/* Without any torque, rad/s; 0 if there is no motor. */
static inline double dmc_motor_free_speed(const dmc_input *input)
{
    return dmc_has_motor(input) ? input->motor.speed_ratio * input->mud.flow_rate : 0;
}

static inline double dmc_stall_torque(const dmc_input *input)
{
    return input->motor.stall_torque > 0 ? input->motor.stall_torque
                                         : 1.5 * input->motor.rated_torque;
}

static inline double dmc_motor_pressure(const dmc_input *input, double torque)
{
    return input->motor.rated_pressure * torque / input->motor.rated_torque;
}

/* The first part of that kind, or NULL. */
static inline const dmc_part *dmc_motor_part(const dmc_input *input)
{
    for (const dmc_part *part = input->parts; part < input->parts + input->part_count; part++)
        if (part->kind == DMC_MOTOR)
            return part;
    return NULL;
}

/* With a motor, or with a part that is named as one. */
static inline bool dmc_can_slide(const dmc_input *input)
{
    return dmc_has_motor(input) || dmc_motor_part(input);
}

/* Once the drive has its speeds: tells rocking from turning, and warns of a part that is a motor in
 * name alone. */
void dmc_motor_settle(dmc_loader *loader);

#endif
