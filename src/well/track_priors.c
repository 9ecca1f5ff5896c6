/* What `track` changes in a case, so that it can learn from a log. */
#include "well/rig_log.h"

#include "well/derived.h"
#include "well/measures.h"
#include "well/motor.h"

enum { MOST_RESTATEMENTS = 40 + DMC_MAX_HOLES + 2 * DMC_MAX_FORMATIONS };

static void restate(dmc_restatements *list, const char *name, const char *value)
{
    list->all[list->count++] = (dmc_restatement){name, value};
}

/* A law that the case gives stands, and so does its `none`. A value that it gives is a better guess
 * than a default. */
static void give_prior(dmc_loader *loader, dmc_restatements *list, const char *key,
                       const char *if_given, const char *otherwise)
{
    const char *name = dmc_text_format(loader->arena, "random.%s", key),
               *law = dmc_case_given(loader->result, key) ? if_given : otherwise;
    if (law && !dmc_entry_find(loader->result, name))
        restate(list, name, law);
}

static void give_rock_priors(dmc_loader *loader, const dmc_input *input, dmc_logged *logged)
{
    dmc_restatements *list = &logged->priors;
    give_prior(loader, list, "bit.specific_energy", "lognormal 80%", "lognormal 200%");
    give_prior(loader, list, "bit.force_ratio", "lognormal 30%", "lognormal 100%");
    if (!dmc_case_given(loader->result, "bit.force_ratio") &&
        !dmc_entry_find(loader->result, "random.bit.force_ratio"))
        restate(list, "bit.force_ratio", "1.3"); /* between a sharp PDC bit and a roller cone */
    give_prior(loader, list, "bit.flat_force", "lognormal 50%", "lognormal 300%");
    for (const dmc_formation *at = input->formations;
         at < input->formations + input->formation_count; at++) {
        if (at->rock.specific_energy > 0)
            give_prior(loader, list,
                       dmc_text_format(loader->arena, "formation.%s.specific_energy", at->name),
                       "lognormal 80%", NULL);
    }
    give_prior(loader, &logged->swing_priors, "bit.static_ratio", "lognormal 30%",
               "uniform 1 .. 2.5");
    give_prior(loader, &logged->swing_priors, "bit.fade_speed", "lognormal 50%", "lognormal 100%");
    give_prior(loader, &logged->swing_priors, "string.damping", "lognormal 50%",
               "uniform 0.01 .. 0.4 1/s");
    logged->swing_keys = "bit.static_ratio bit.fade_speed string.damping wall.static_ratio";
}

/* The log shows that the bit drilled, and a stall is a cliff that would only mislead the filters.
 * So for them the motor's curve goes straight on beyond its rated torque. */
static void spare_motor(dmc_loader *loader, const dmc_input *input, dmc_restatements *list)
{
    static const char *const curve[] = {"random.motor.droop", "random.motor.rated_torque",
                                        "random.motor.stall_torque"};
    for (int i = 0; i < DMC_COUNT(curve); i++)
        if (dmc_entry_find(loader->result, curve[i]))
            return;
    const double stall = fmin(input->motor.rated_torque / input->motor.droop * (1 - 1e-9), 1e8);
    restate(list, "motor.stall_torque",
            dmc_text_copy(loader->arena, dmc_quantity_exact(stall, &dmc_torque).text));
}

/* The log gives what the rig does, and other commands' keys have no bearing. */
static void drop_keys(dmc_restatements *list)
{
    static const char *const dropped[] = {"track.",
                                          "calibrate.",
                                          "map.",
                                          "risk.",
                                          "output.",
                                          "study.target",
                                          "study.design",
                                          "study.posterior",
                                          "drive.schedule",
                                          "drive.repeat",
                                          "drive.axial_speed",
                                          "drive.axial_force",
                                          "random.drive.axial_speed",
                                          "random.drive.axial_force",
                                          "random.drive.weight_on_bit",
                                          "random.drive.rotation_speed",
                                          "random.well.bit_depth",
                                          "random.drag.speed"};
    for (int i = 0; i < DMC_COUNT(dropped); i++)
        restate(list, dropped[i], NULL);
    restate(list, "track.record", "none"); /* with a section [track], the sensors' keys count */
}

dmc_status dmc_give_priors(dmc_loader *loader, dmc_logged *logged)
{
    const dmc_input *input = loader->result->input;
    dmc_arena *arena = loader->arena;
    dmc_restatements *list = &logged->priors;
    list->all = DMC_NEW(arena, dmc_restatement, MOST_RESTATEMENTS);
    logged->swing_priors.all = DMC_NEW(arena, dmc_restatement, 3);
    logged->for_filters.all = DMC_NEW(arena, dmc_restatement, 1);
    DMC_TRY(dmc_arena_check(arena, "the priors", loader->error));
    drop_keys(list);
    if (dmc_has_motor(input))
        spare_motor(loader, input, &logged->for_filters);
    restate(list, "model.beam_length", "none");
    if (input->drive.control != DMC_BY_WEIGHT_ON_BIT)
        restate(list, "drive.weight_on_bit", "50 kN");
    if (!dmc_case_given(loader->result, "study.realizations"))
        restate(list, "study.realizations", "64");
    give_prior(loader, list, "drive.block_weight",
               input->drive.block_weight > 0 ? "normal 15%" : "uniform 0 .. 100 kN",
               "uniform 0 .. 1500 kN");
    give_prior(loader, list, "wall.friction", "lognormal 50%", "lognormal 60%");
    for (const dmc_hole *hole = input->holes; hole < input->holes + input->hole_count; hole++)
        if (hole->friction > 0)
            give_prior(loader, list, dmc_text_format(arena, "hole.%s.friction", hole->name),
                       hole->open ? "lognormal 50%" : "lognormal 25%", NULL);
    give_prior(loader, list,
               input->parts->weight > 0
                   ? dmc_text_format(arena, "part.%s.weight", input->parts->name)
                   : "string.density",
               "normal 5%", "normal 5%");
    bool drills = false;
    for (int i = 0; i < logged->count; i++)
        drills |= logged->stands[i].drilled;
    if (drills)
        give_rock_priors(loader, input, logged);
    return DMC_OK;
}
