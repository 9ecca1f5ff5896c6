#include "models/beam/sliding.h"

double dmc_drive_force(const dmc_input *input)
{
    if (input->drive.control == DMC_BY_WEIGHT_ON_BIT)
        return input->drive.weight_on_bit - dmc_hanging_weight(input);
    return input->drive.axial_force;
}

double dmc_steady_friction(const dmc_input *input)
{
    const bool drags =
        input->wall.friction_model == DMC_FRICTION_SEPARATE || input->drive.rotation_speed == 0;
    return drags ? input->wall.friction : 0;
}

double dmc_steady_bit_load(const dmc_input *input)
{
    const double on_wall = fabs(dmc_string_weight(input) * sin(input->well.inclination));
    return dmc_drive_force(input) + dmc_hanging_weight(input) -
           dmc_steady_friction(input) * on_wall;
}

double dmc_sliding_spin(const dmc_input *input)
{
    return dmc_is_joined(input) ? input->junction.spin : input->drive.rotation_speed;
}

dmc_bit_state dmc_sliding_bit(const dmc_input *input)
{
    if (dmc_is_joined(input))
        return (dmc_bit_state){input->junction.bit_force,
                               input->junction.bit_torque,
                               input->junction.speed,
                               input->junction.depth_of_cut,
                               input->junction.spin + input->junction.motor_speed,
                               input->junction.motor_speed};
    const double spin = input->drive.rotation_speed;
    return input->drive.control == DMC_BY_SPEED
               ? dmc_bit_at_speed(input, input->drive.axial_speed, spin)
               : dmc_bit_at_force(input, dmc_steady_bit_load(input), spin);
}
